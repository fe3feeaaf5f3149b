//! From a file or an array to an input. This is the only place where the user's options meet a file's content.
//!
//! [`decode`] gives each decoder the few values that it needs, and gets back what the file stores and declares.
//! A file for each kind of input then applies the rest of the options.

mod array;
mod companion;
mod cost_columns;
mod costs;
mod decode;
mod format;
mod graph;
mod image;
mod kind;
mod labels;
mod mesh;
mod pinches;
mod reading;
mod slope;
mod spacing;
mod text;
mod undeclared;
mod values;
mod vertex_values;
mod volume;

use format::Content;
pub(super) use labels::{is_layer, labels};
pub(super) use mesh::into_input as mesh;
pub(super) use reading::Reading;

use super::{Input, Stored};
use crate::Result;

/// The `companions` are the mask and the friction, if the options name those.
pub(super) fn read(reading: &Reading, stored: Stored, companions: [Stored; 2]) -> Result<Input> {
    let Reading { source, options, .. } = reading;
    slope::check_options(options)?;
    match decode::content(reading, stored)? {
        Content::Pixels(raster) => image::into_input(raster, companions, source, options),
        Content::Voxels(stack) => volume::into_input(stack, companions, source, options),
        Content::Mesh(surface) => {
            let [mask, _] = companions;
            mesh::into_input(surface, mask, source, options)
        }
        Content::Edges(edges) => graph::into_input(edges, source, options),
    }
}
