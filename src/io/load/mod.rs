//! From a file to an input. This is the only place where the user's options meet a file's content.
//!
//! [`decode`] gives each decoder the few values that it needs, and gets back what the file stores and declares.
//! A file for each kind of input then applies the rest of the options.

mod costs;
mod decode;
mod format;
mod graph;
mod image;
mod kind;
mod mesh;
mod reading;
mod spacing;
mod text;
mod values;
mod vertex_mask;
mod volume;

use format::Content;
pub(super) use reading::Reading;

use super::Input;
use crate::Result;

pub(super) fn read(reading: &Reading) -> Result<Input> {
    into_input(decode::file(reading)?, reading)
}

#[cfg(fuzzing)]
pub(super) fn read_bytes(reading: &Reading, bytes: &[u8]) -> Result<Input> {
    into_input(decode::bytes(reading, bytes)?, reading)
}

#[cfg(fuzzing)]
pub(super) fn read_vertex_mask(source: &super::Source, bytes: &[u8]) -> Result<Vec<bool>> {
    vertex_mask::parse(source, bytes, 100)
}

fn into_input(content: Content, Reading { source, options, .. }: &Reading) -> Result<Input> {
    match content {
        Content::Pixels(raster) => image::into_input(raster, source, options),
        Content::Voxels(stack) => volume::into_input(stack, source, options),
        Content::Mesh(surface) => mesh::into_input(surface, source, options),
        Content::Edges(edges) => graph::into_input(edges, source, options),
    }
}
