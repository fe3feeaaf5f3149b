//! From a raster to an input: the user's mask, costs and spacing.

use std::path::Path;

use super::format::Content;
use super::reading::Reading;
use super::{decode, spacing, values};
use crate::io::raster::declared::Ground;
use crate::io::raster::pixels::Raster;
use crate::io::{Georeference, Input, Kind, ReadOptions, Source};
use crate::{Graph, Image, Result};

/// Files round their coordinates, so two of one grid may differ by this share of a cell.
const SLACK: f64 = 0.1;

pub(super) fn into_input(raster: Raster, source: &Source, given: &ReadOptions) -> Result<Input> {
    let (ground, sides) = (raster.declared.ground.clone(), [raster.height, raster.width]);
    let options = spacing::pixel_options(source, given, &ground, raster.height, raster.width)?;
    let image = values::of(raster, source, given, |path| read_mask(path, sides, &ground, source))?;
    if let count @ (18 | 26) = options.connectivity.count() {
        source.note(format_args!("this is read as an image, so a pixel has 8 neighbours; {count} are for a --volume"));
    }
    let graph = Graph::from_image(&image, &options).map_err(|error| source.named(error))?;
    if (0..graph.vertex_count()).all(|vertex| graph.is_wall(vertex)) {
        source.note("every pixel is a wall");
    }
    let (georeference, notes) = (ground.georeference(), source.notes.take());
    Ok(Input { image: Some(image), pixel_options: Some(options), georeference, notes, ..Input::of(graph) })
}

/// The mask at `path`, if it lies on the input's grid of so many rows and columns.
fn read_mask(path: &Path, sides: [usize; 2], ground: &Ground, source: &Source) -> Result<Image> {
    let options = ReadOptions { kind: Some(Kind::Image), decimal: source.text.decimal, ..ReadOptions::default() };
    let reading = Reading::mask(path, &options);
    let mask_source = &reading.source;
    let Content::Pixels(mask) = decode::file(&reading)? else {
        return Err(mask_source.error("a --mask must be an image"));
    };
    let places = mask.declared.ground.georeference().zip(ground.georeference());
    let mask = values::of_mask(mask, mask_source)?;
    let name = source.path.display();
    let [own, wanted] =
        [[mask.height(), mask.width()], sides].map(|[rows, columns]| format!("{rows} rows and {columns} columns"));
    if own != wanted {
        return Err(mask_source.error(format_args!("the --mask has {own}, but {name} has {wanted}")));
    }
    if let Some(difference) = places.and_then(|(own, other)| difference(&own, &other, &mask)) {
        let remedy = "put it on the same grid with gdalwarp";
        return Err(mask_source.error(format_args!("the --mask {difference} {name}; {remedy}")));
    }
    source.add_notes(mask_source.notes.take());
    Ok(mask)
}

/// How the mask's georeferencing differs from the input's, if it does.
fn difference(mask: &Georeference, input: &Georeference, image: &Image) -> Option<String> {
    let codes_differ = mask.epsg().zip(input.epsg()).is_some_and(|(own, other)| own != other);
    if codes_differ || mask.crs.is_some() && input.crs.is_some() && mask.is_geographic() != input.is_geographic() {
        return Some("is in another coordinate system than".into());
    }
    let (height, width) = (image.height() as f64, image.width() as f64);
    let shifts = [(0.0, 0.0), (height, 0.0), (0.0, width), (height, width)].map(|(row, column)| {
        let (x, y) = mask.to_world(row, column);
        let there = input.to_cell(x, y);
        (there.0 - row).abs().max((there.1 - column).abs())
    });
    let shift = shifts.into_iter().fold(0.0, f64::max);
    (shift > SLACK).then(|| format!("lies up to {shift:.1} cells away from"))
}
