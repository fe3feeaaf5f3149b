//! From a raster to an input: the user's mask, costs and spacing.

use std::path::Path;

use super::format::Content;
use crate::io::raster::declared::Ground;
use crate::io::raster::pixels::Raster;
use crate::io::raster::{costs, spacing};
use crate::io::{Georeference, Input, Kind, ReadOptions, Source};
use crate::{Error, Graph, Image, Precision, Result};

/// Files round their coordinates, so two of one grid may differ by this share of a cell.
const SLACK: f64 = 0.1;

pub(super) fn into_input(raster: Raster, source: &Source) -> Result<Input> {
    let ground = raster.declared.ground.clone();
    let options = spacing::pixel_options(source, &ground, raster.height, raster.width)?;
    let image = values(raster, source, |image, path| apply_mask(image, &ground, path, source))?;
    if let count @ (18 | 26) = options.connectivity.count() {
        source.note(format_args!("this is read as an image, so a pixel has 8 neighbours; {count} are for a --volume"));
    }
    let graph = Graph::from_image(&image, &options).map_err(|error| explain(error, source))?;
    if (0..graph.vertex_count()).all(|vertex| image.is_wall(vertex)) {
        source.note("every pixel is a wall");
    }
    let (georeference, notes) = (ground.georeference(), source.notes.take());
    Ok(Input { image: Some(image), pixel_options: Some(options), georeference, notes, ..Input::of(graph) })
}

/// The values to measure on. A class under the mask needs no cost.
pub(super) fn values(
    raster: Raster,
    source: &Source,
    mask: impl FnOnce(&mut Image, &Path) -> Result<()>,
) -> Result<Image> {
    let precision = if source.options.unscale { Precision::Double } else { raster.precision };
    let mut image = raster.into_image(source)?;
    if let Some(path) = &source.options.mask {
        mask(&mut image, path)?;
    }
    match &source.options.costs {
        Some(path) => costs::apply(source, path, &image, precision),
        None => Ok(image),
    }
}

/// Puts the file's name, and the flags that help, in an error about its pixels.
pub(super) fn explain(error: Error, source: &Source) -> Error {
    match error {
        Error::Pixel { .. } => {
            let text = match source.options.is_for_marching {
                true => {
                    error.to_string().replace("the mean metric", "fast marching").replace("choose l1 or l2, or ", "")
                }
                false => error.to_string().replace("choose l", "choose --metric l"),
            };
            source.error(text.replace("a no-data value or a mask", "--nodata or --mask"))
        }
        other => source.named(other),
    }
}

/// Makes a wall wherever the mask is zero in every band, or has a wall of its own.
pub(super) fn add_walls(image: &mut Image, mask: &Image) {
    image.add_walls(|vertex, _| mask.is_wall(vertex) || mask.pixel(vertex).iter().all(|&value| value == 0.0));
}

fn apply_mask(image: &mut Image, ground: &Ground, path: &Path, source: &Source) -> Result<()> {
    let options = ReadOptions { kind: Some(Kind::Image), decimal: source.options.decimal, ..ReadOptions::default() };
    let mask_source = Source::mask(path, &options);
    let Content::Pixels(mask) = super::load(&mask_source)? else {
        return Err(mask_source.error("a --mask must be an image"));
    };
    let places = mask.declared.ground.georeference().zip(ground.georeference());
    let mask = mask.into_image(&mask_source)?;
    let name = source.path.display();
    let shape = |image: &Image| format!("{} rows and {} columns", image.height(), image.width());
    if shape(&mask) != shape(image) {
        return Err(mask_source.error(format_args!(
            "the --mask has {}, but {name} has {}",
            shape(&mask),
            shape(image)
        )));
    }
    if let Some(difference) = places.and_then(|(own, other)| difference(&own, &other, image)) {
        let remedy = "put it on the same grid with gdalwarp";
        return Err(mask_source.error(format_args!("the --mask {difference} {name}; {remedy}")));
    }
    add_walls(image, &mask);
    source.notes.borrow_mut().extend(mask_source.notes.take());
    Ok(())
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
