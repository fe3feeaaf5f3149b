//! From a file to an input. This is the only place where the user's options meet a file's content.
//!
//! [`decode`] gives each decoder the few values that it needs, and gets back what the file stores and declares.
//! A file for each kind of input then applies the rest of the options.

mod companion;
mod costs;
mod decode;
mod format;
mod graph;
mod image;
mod kind;
mod labels;
mod mesh;
mod reading;
mod slope;
mod spacing;
mod text;
pub(super) mod undeclared;
mod values;
mod vertex_values;
mod volume;

use format::Content;
pub(super) use labels::{is_layer, labels};
pub(super) use reading::Reading;
pub(super) use spacing::from_file as spacing_from_file;

use super::Input;
use crate::Result;

pub(super) fn read(reading: &Reading) -> Result<Input> {
    slope::check_options(reading.options)?;
    into_input(decode::file(reading)?, reading)
}

#[cfg(fuzzing)]
pub(super) fn read_bytes(reading: &Reading, bytes: &[u8]) -> Result<Input> {
    into_input(decode::bytes(reading, bytes)?, reading)
}

#[cfg(fuzzing)]
pub(super) fn read_vertex_mask(source: &super::Source, bytes: &[u8]) -> Result<Vec<f64>> {
    vertex_values::parse(source, bytes, 100, ["the mask", "the mesh"])
}

fn into_input(content: Content, Reading { source, options, .. }: &Reading) -> Result<Input> {
    match content {
        Content::Pixels(raster) => image::into_input(raster, source, options),
        Content::Voxels(stack) => volume::into_input(stack, source, options),
        Content::Mesh(surface) => mesh::into_input(surface, source, options),
        Content::Edges(edges) => graph::into_input(edges, source, options),
    }
}
