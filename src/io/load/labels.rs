//! A file with a label for each cell or vertex of an input.

use super::companion::Footprint;
use super::format::Format;
use super::{decode, values, vertex_values};
use crate::Result;
use crate::io::mesh::freesurfer;
use crate::io::raster::esri;
use crate::io::text::encoding;
use crate::io::text::lines::Lines;
use crate::io::{Input, Source};

/// Whether the file that opens with `head` is a raster, a volume or a mesh's values, and cannot be a table.
pub(crate) fn is_layer(source: &Source, head: &[u8]) -> bool {
    let (text, extension) = (encoding::detect(head).decode(head).0, source.extension());
    match decode::binary_format(head) {
        // A list of labels may start with P1.
        Some(Format::Netpbm) => {
            head[1] > b'3' && head.contains(&0) || ["pbm", "pgm", "pnm", "ppm"].contains(&&*extension)
        }
        Some(_) => true,
        None => {
            freesurfer::has_values(head)
                || freesurfer::is_label(&text)
                || Lines::new(&text).content().next().is_some_and(esri::opens)
                || extension == "annot"
        }
    }
}

/// The label of each vertex, with NaN where the file has none.
pub(crate) fn labels(source: &Source, bytes: &[u8], input: &Input) -> Result<Vec<f64>> {
    let Some(footprint) = Footprint::of_input(input) else {
        if input.labels.is_some() {
            return Err(source.error("the vertices of an edge list go by name; give the columns label and group"));
        }
        return vertex_values::parse(source, bytes, input.graph.vertex_count(), ["the list of labels", "the input"]);
    };
    let mut raster = footprint.read(source, Some(bytes), ["the grid of labels", "the input"])?;
    if decode::binary_format(bytes) == Some(Format::Jpeg) {
        source.note("JPEG blurs labels into many others; save them as PNG");
    }
    // The numbers are the labels, whatever colours they are shown in.
    raster.palette = None;
    values::interpret_companion(&mut raster, source, false)?;
    match raster.bands {
        1 => Ok(raster.values),
        bands => Err(source.error(format_args!(
            "labels are one band of whole numbers, but there are {bands}; save strokes with a palette or in greys"
        ))),
    }
}
