//! The formats, and the options that each can use.

use super::reading::Reading;
use crate::Result;
use crate::base::wording::{COLUMNS, ENCODING, MASK, PAGE, SLOPE, Setting, UNSCALE, VOLUME};
use crate::io::graph::edges::Edges;
use crate::io::mesh::surface::Surface;
use crate::io::raster::pixels::Raster;
use crate::io::volume::Stack;

/// What a file holds, before it becomes a graph.
pub(super) enum Content {
    Pixels(Raster),
    Voxels(Stack),
    Mesh(Surface),
    Edges(Edges),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Png,
    Jpeg,
    Tiff,
    Netpbm,
    Npy,
    Esri,
    Grid,
    EdgeList,
    Market,
    Dimacs,
    Nifti,
    Gifti,
    FreeSurfer,
    Obj,
    Off,
    Ply,
}

impl Format {
    fn description(self) -> &'static str {
        match self {
            Format::Png => "a PNG image",
            Format::Jpeg => "a JPEG image",
            Format::Tiff => "a TIFF image",
            Format::Netpbm => "a Netpbm image",
            Format::Npy => "an NPY image",
            Format::Esri => "an ESRI grid",
            Format::Grid => "a grid of pixels",
            Format::EdgeList => "an edge list",
            Format::Market => "a Matrix Market graph",
            Format::Dimacs => "a DIMACS graph",
            Format::Nifti => "a NIfTI volume",
            Format::Gifti => "a GIFTI file",
            Format::FreeSurfer => "a FreeSurfer surface",
            Format::Obj => "an OBJ mesh",
            Format::Off => "an OFF mesh",
            Format::Ply => "a PLY mesh",
        }
    }

    /// Refuses an option that would have no effect, since the user expects one.
    pub fn check_options(self, Reading { source, options, has_tables, role }: &Reading) -> Result<()> {
        let is_graph = matches!(self, Format::EdgeList | Format::Market | Format::Dimacs);
        let is_text_mesh = matches!(self, Format::Obj | Format::Off | Format::Ply);
        let is_mesh = is_text_mesh || matches!(self, Format::Gifti | Format::FreeSurfer);
        // The mask of a mesh may be a table.
        let is_table = matches!(self, Format::Grid | Format::EdgeList) || is_mesh && options.mask.is_some();
        let may_be_volume = matches!(self, Format::Npy | Format::Tiff | Format::Nifti);
        if source.is_companion && options.volume && !may_be_volume {
            return Err(source.error(format_args!("{role} of a volume must be a NIfTI, NPY or TIFF volume")));
        }
        let reads_text = is_graph
            || is_text_mesh
            || is_table
            || self == Format::Esri
            || *has_tables
            || options.costs.is_some()
            || options.slope_table().is_some();
        let unless = |applies: bool, given: bool, flag| (given && !applies).then_some(flag);
        let misplaced = [
            (options.image_flag().filter(|_| is_graph || is_mesh), "images"),
            (unless(!options.volume && self != Format::Nifti, options.slope.is_some(), SLOPE), "images, not volumes"),
            (unless(!is_graph, options.mask.is_some(), MASK), "images, volumes and meshes"),
            (unless(may_be_volume, options.volume, VOLUME), "NPY arrays and TIFF stacks"),
            (unless(is_mesh, options.edges_only, Setting::named("edges-only")), "meshes"),
            (unless(is_mesh, options.tolerance.is_some(), Setting::named("tolerance")), "meshes"),
            (unless(self != Format::Nifti, options.unscale, UNSCALE), "rasters, whose scale is optional"),
            (unless(!options.volume, options.page.is_some(), PAGE), "one image, not a volume"),
            (options.graph_flag().filter(|_| !is_graph), "graphs"),
            (unless(self == Format::Tiff, options.page.is_some(), PAGE), "TIFF files"),
            (unless(self == Format::EdgeList, !options.columns.is_empty(), COLUMNS), "edge lists"),
            (unless(is_table, options.header.is_some(), Setting::named("header")), "tables"),
            (unless(is_table, options.row_names.is_some(), Setting::named("row-names")), "tables"),
            // A mask in text shares the decimal mark.
            (
                unless(
                    reads_text || options.files().next().is_some() || source.is_companion,
                    options.decimal.is_some(),
                    Setting::named("decimal"),
                ),
                "text",
            ),
            (unless(reads_text, options.encoding.is_some(), ENCODING), "text"),
        ];
        match misplaced.into_iter().find_map(|(flag, purpose)| Some((flag?, purpose))) {
            Some((flag, purpose)) => {
                Err(source
                    .error(format_args!("this is {}, and {flag} is for {purpose}; leave it out", self.description())))
            }
            None => Ok(()),
        }
    }
}
