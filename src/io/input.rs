//! What reading a file gives.

use super::Georeference;
use super::volume::nifti_header::Header;
use crate::{Error, FastMarching, Graph, Image, PixelOptions, Result, Volume};

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The graph to measure distances on.
    pub graph: Graph,
    /// The pixels, with NaN for walls, if the file is an image.
    pub image: Option<Image>,
    /// The label of each vertex, if the file is an edge list.
    pub labels: Option<Vec<String>>,
    /// What the user should hear about how the file was read. Empty for an ordinary file.
    pub notes: Vec<String>,
    /// Where the pixels lie on the ground, if the file or one beside it says.
    pub georeference: Option<Georeference>,
    /// The voxels, with NaN for walls, if the file is a volume.
    pub volume: Option<Volume>,
    /// How the image or the volume became the graph, with any spacing that came from the file.
    pub pixel_options: Option<PixelOptions>,
    /// The header of a NIfTI file, so that a result can lie where its voxels do.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the commands write results"))]
    pub(crate) nifti: Option<Header>,
}

impl Input {
    /// A graph of which nothing more is known.
    pub(crate) fn of(graph: Graph) -> Input {
        let (image, labels, notes, georeference, volume, pixel_options, nifti) = Default::default();
        Input { graph, image, labels, notes, georeference, volume, pixel_options, nifti }
    }

    /// Fast marching on the image or the volume, with the same walls and spacing as the graph.
    pub fn fast_marching(&self) -> Result<FastMarching> {
        match (&self.image, &self.volume, &self.pixel_options) {
            (Some(image), _, Some(options)) => FastMarching::from_image(image, options),
            (_, Some(volume), Some(options)) => FastMarching::from_volume(volume, options),
            _ => Err(Error::Argument("fast marching is for images and volumes, not for meshes or graphs".into())),
        }
    }
}
