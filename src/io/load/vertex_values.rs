//! A value for each vertex of a mesh: its mask, or labels.

use std::path::Path;

use crate::Result;
use crate::io::mesh::{freesurfer, gifti};
use crate::io::raster::{grid, npy};
use crate::io::text::encoding;
use crate::io::text::table::Table;
use crate::io::{Source, file};

/// Whether each of the `count` vertices of `mesh` is kept. Zero and NaN leave one out.
pub(super) fn read_mask(path: &Path, mesh: &Source, count: usize) -> Result<Vec<bool>> {
    let (source, name) = (Source::companion(path, mesh.text), mesh.path.display().to_string());
    let values = parse(&source, &file::read(&source, |_| Ok(6))?, count, ["the --mask", &name])?;
    mesh.add_notes(source.notes.take());
    Ok(values.iter().map(|&value| value != 0.0 && !value.is_nan()).collect())
}

/// `[own, host]` name the file and the mesh in a refusal.
pub(super) fn parse(source: &Source, bytes: &[u8], count: usize, [own, host]: [&str; 2]) -> Result<Vec<f64>> {
    let not_a_list =
        || source.error(format_args!("{own} of a mesh must be one column or one row, with a value for each vertex"));
    let values = if gifti::detect(bytes) {
        gifti::read_values(source, bytes)?
    } else if bytes.starts_with(b"\x93NUMPY") {
        let array = npy::Array::open(source, bytes)?;
        if array.shape.iter().filter(|&&side| side != 1).count() > 1 {
            return Err(not_a_list());
        }
        let length = array.shape.iter().product();
        source.admit_image(length, 1, 1)?;
        array.into_raster(length, 1, 1).values
    } else if freesurfer::has_values(bytes) {
        freesurfer::read_values(source, bytes)?
    } else if let name @ ("annot" | "mgh" | "mgz" | "nii") = source.extension().as_str() {
        let advice = "read it with nibabel, and save a value for each vertex as NPY";
        return Err(source.error(format_args!("{own} of a mesh cannot be a .{name} file; {advice}")));
    } else {
        let text = encoding::decode(source, bytes)?;
        if freesurfer::is_label(&text) {
            return Ok(freesurfer::read_label(source, &text, count)?.into_iter().map(f64::from).collect());
        }
        // pandas and R write a boolean column in words.
        let spellings = [("True", "1"), ("TRUE", "1"), ("true", "1"), ("False", "0"), ("FALSE", "0"), ("false", "0")];
        let text = spellings.iter().fold(text.into_owned(), |text, (word, digit)| text.replace(word, digit));
        let table = grid::read(source, &Table::new(source, &text)?)?;
        if table.height.min(table.width) != 1 {
            return Err(not_a_list());
        }
        table.values
    };
    if values.len() != count {
        return Err(source.error(format_args!("{own} has {} values, but {host} has {count} vertices", values.len())));
    }
    Ok(values)
}
