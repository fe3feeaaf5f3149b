//! A layer, which is one value for each vertex, in the shape of the input and in any format.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tiff::encoder::colortype::{Gray32, Gray32Float, Gray64Float};

use super::digits::Digits;
use super::file::{Output, extension};
use super::geotiff::{self, Band};
use super::picture::{self, Colour};
use super::{brain, matrix, npy, table};
use crate::io::Input;
use crate::{Error, Result};

pub(crate) const FORMATS: &[&str] = &["tif", "tiff", "png", "npy", "csv", "nii", "nii.gz", "gii"];

#[derive(Clone, Copy)]
pub(crate) enum Layer<'a> {
    /// Infinity or NaN where there is none.
    Distances(&'a [f64]),
    /// Weights of pairs, with NaN on a wall.
    Traffic(&'a [f64]),
    /// Sites counted from 1, with 0 for none.
    Zones(&'a [u32]),
}

/// Fails if a layer of this input cannot take the format that `path` names.
pub(crate) fn check(path: &Path, input: &Input) -> Result<&'static str> {
    match extension(path, FORMATS)? {
        "tif" | "tiff" | "png" if input.image_grid().is_none() => {
            Err(Error::content(path, "only the result for an image is a raster; ask for a .npy or .csv file"))
        }
        "nii" | "nii.gz" if input.nifti.is_none() => {
            Err(Error::content(path, "only the result for a NIfTI input is NIfTI; ask for a .npy or .csv file"))
        }
        "gii" if !input.graph.is_mesh() => {
            Err(Error::content(path, "only the result for a mesh is GIFTI; ask for a .npy or .csv file"))
        }
        format => Ok(format),
    }
}

/// Whether the input has a coordinate system that a GeoTIFF at `path` cannot name.
pub(crate) fn loses_crs(path: &Path, input: &Input) -> bool {
    extension(path, &["tif", "tiff"]).is_ok() && input.crs().is_some_and(|crs| crs.keys().is_none())
}

/// The user's own files that would pass for a description of a GeoTIFF at `path`.
pub(crate) fn strangers_beside(path: &Path) -> impl Iterator<Item = PathBuf> {
    let is_geotiff = extension(path, &["tif", "tiff"]).is_ok();
    geotiff::sidecars(path).filter_map(move |(sidecar, is_gdals)| (is_geotiff && !is_gdals).then_some(sidecar))
}

impl Layer<'_> {
    /// The file, ready to commit. `name` heads the column of a table, and `marks` are drawn on a picture.
    pub fn file(self, path: &Path, input: &Input, name: &str, marks: &[(usize, Colour)]) -> Result<Output> {
        let (shape, format) = (input.shape(), check(path, input)?);
        let digits =
            || if let Layer::Distances(_) = self { Digits::of::<f64>(&input.graph) } else { Digits::default() };
        if let ("nii" | "nii.gz", Some(header)) = (format, &input.nifti) {
            return brain::nifti(path, header, format == "nii.gz", |vertex| self.value(vertex));
        }
        match (format, self, &shape[..]) {
            ("gii", ..) => brain::gifti(path, name, input.graph.vertex_count(), |vertex| self.value(vertex)),
            ("npy", Layer::Distances(values) | Layer::Traffic(values), _) => array(path, 'f', &shape, values),
            ("npy", Layer::Zones(zones), _) => array(path, 'i', &shape, zones),
            ("csv", Layer::Distances(values) | Layer::Traffic(values), &[_, width]) => {
                grid(path, values, width, digits())
            }
            ("csv", Layer::Zones(zones), &[_, width]) => grid(path, zones, width, digits()),
            ("png", _, &[height, width]) => self.png(path, height, width, marks),
            (_, _, &[height, width]) => self.geotiff(path, input, height, width),
            (_, Layer::Distances(values) | Layer::Traffic(values), _) => list(path, input, name, values, digits()),
            (_, Layer::Zones(zones), _) => list(path, input, name, zones, digits()),
        }
    }

    /// A number with NaN for none, or a site.
    fn value(self, vertex: usize) -> f64 {
        match self {
            Layer::Distances(values) | Layer::Traffic(values) => finite_or_nan(values[vertex]),
            Layer::Zones(zones) => zones[vertex].into(),
        }
    }

    fn png(self, path: &Path, height: usize, width: usize, marks: &[(usize, Colour)]) -> Result<Output> {
        let mut colours = match self {
            Layer::Distances(values) => picture::colours_from(values.iter().copied().fold(f64::MAX, f64::min), values),
            Layer::Traffic(counts) => picture::log_colours(counts),
            Layer::Zones(zones) => picture::zone_colours(zones),
        };
        marks.iter().for_each(|&(vertex, colour)| colours[vertex] = colour);
        Output::holding(path, &picture::png(height, width, colours.as_flattened())?)
    }

    fn geotiff(self, path: &Path, input: &Input, height: usize, width: usize) -> Result<Output> {
        let georeference = input.georeference.as_ref();
        let values = match self {
            Layer::Distances(values) | Layer::Traffic(values) => values,
            Layer::Zones(values) => {
                let band = Band { height, width, values, nodata: "0", georeference };
                return geotiff::file::<Gray32, _>(path, &band, |zone| zone);
            }
        };
        let band = Band { height, width, values, nodata: "nan", georeference };
        if values.iter().all(|&value| !value.is_finite() || f64::from(value as f32) == value) {
            geotiff::file::<Gray32Float, _>(path, &band, |value| finite_or_nan(value) as f32)
        } else {
            geotiff::file::<Gray64Float, _>(path, &band, finite_or_nan)
        }
    }
}

fn finite_or_nan(distance: f64) -> f64 {
    if distance.is_finite() { distance } else { f64::NAN }
}

fn array<T: bytemuck::Pod>(path: &Path, kind: char, shape: &[usize], values: &[T]) -> Result<Output> {
    let mut output = Output::create(path)?;
    npy::array(&mut output, kind, shape, values).map(|()| output)
}

/// A line for each row of an image.
fn grid<T: Copy + Into<f64> + Sync>(path: &Path, values: &[T], width: usize, digits: Digits) -> Result<Output> {
    let mut output = Output::create(path)?;
    for some in values.chunks(width * (1usize << 20).div_ceil(width)) {
        let lines: String = some.par_chunks(width).map(|row| matrix::line(None, row, digits)).collect();
        output.write(lines.as_bytes())?;
    }
    Ok(output)
}

/// A header, and a line for each vertex.
fn list<T: Copy + Into<f64>>(path: &Path, input: &Input, name: &str, values: &[T], digits: Digits) -> Result<Output> {
    let mut output = Output::holding(path, format!("{},{name}\n", input.vertex_columns()).as_bytes())?;
    for (vertex, &value) in values.iter().enumerate() {
        let place = table::fields(input.vertex_fields(vertex));
        output.write(format!("{place},{}\n", digits.show(value.into())).as_bytes())?;
    }
    Ok(output)
}
