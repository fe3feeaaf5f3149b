//! From a raster to an input: the user's mask, costs, friction and spacing.

use super::companion::Footprint;
use super::{spacing, values};
use crate::io::raster::pixels::Raster;
use crate::io::{Input, ReadOptions, Source};
use crate::{Graph, Result};

pub(super) fn into_input(raster: Raster, source: &Source, given: &ReadOptions) -> Result<Input> {
    let (ground, footprint) = (raster.declared.ground.clone(), Footprint::of_raster(&raster));
    let options = spacing::pixel_options(source, given, &ground, raster.height, raster.width)?;
    let image = values::of(raster, source, given, &footprint)?;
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
