//! Which cells make each object.

use super::ObjectOptions;
use crate::engine::spans::{self, Piece};
use crate::graph::{Field, LABEL_RULE, is_label};
use crate::{Error, Result};

/// An object's label, and its pieces with the largest first.
pub(super) struct Labelled {
    pub label: i64,
    pub pieces: Vec<Piece<f64>>,
}

/// The objects whose largest pieces have at least so many cells, in the order of their labels.
pub(super) fn objects(field: &Field, options: &ObjectOptions, fewest_cells: f64) -> Result<Vec<Labelled>> {
    let image = &field.cells.image;
    if let bands @ 2.. = image.bands() {
        let remedy = "save a picture in greys and labels as numbers or with a palette, or read a stack as a volume";
        return Err(Error::Argument(format!("objects are found in one band, but there are {bands}; {remedy}")));
    }
    let threshold = options.level();
    let label = |&value: &f64| match threshold {
        _ if !value.is_finite() => None,
        Some(threshold) => ((value > threshold) != options.dark).then_some(1.0),
        None => (value != 0.0).then_some(value),
    };
    let spans = spans::spans(image.values(), image.width(), label)?;

    let is_mask = spans.iter().all(|&(_, label)| label == spans[0].1);
    if !is_mask && let Some(label) = spans.iter().map(|&(_, label)| label).find(|&label| !is_label(label)) {
        let cause = format!("{LABEL_RULE}, but one is {label:?}");
        return Err(Error::Argument(format!("{cause}; a grey picture needs a threshold")));
    }

    let mut pieces = spans::pieces(&spans, &field.cells.grid, field.options.no_corner_cutting);
    let is_large = |piece: &Piece<f64>| piece.cell_count as f64 >= fewest_cells;
    if is_mask {
        let parts = pieces.into_iter().filter(is_large);
        return Ok(parts.zip(1..).map(|(piece, label)| Labelled { label, pieces: vec![piece] }).collect());
    }

    // The sort is stable, so of pieces that are equally large, the first counts.
    pieces.sort_by(|a, b| a.label.total_cmp(&b.label).then(b.cell_count.cmp(&a.cell_count)));
    let mut objects: Vec<Labelled> = Vec::new();
    for piece in pieces {
        match objects.last_mut() {
            Some(object) if object.label == piece.label as i64 => object.pieces.push(piece),
            _ => objects.push(Labelled { label: piece.label as i64, pieces: vec![piece] }),
        }
    }
    objects.retain(|object| is_large(&object.pieces[0]));
    Ok(objects)
}
