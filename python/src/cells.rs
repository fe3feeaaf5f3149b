//! Images and volumes from NumPy arrays.

use geopairs::{Image, PixelOptions, Volume, nodata_matcher};
use numpy::PyReadonlyArray4;
use pyo3::prelude::*;

use crate::errors::parse;
use crate::matrix::copy;
use crate::work::Work;

/// The attributes of `geopairs._inputs.Steps`.
#[derive(FromPyObject)]
struct Steps {
    metric: String,
    connectivity: String,
    step_length: Option<String>,
    spacing: Option<(f64, f64)>,
    plane_spacing: Option<f64>,
    no_corner_cutting: bool,
}

/// The attributes of `geopairs._inputs.Cells`.
#[derive(FromPyObject)]
pub struct Cells<'py> {
    /// Planes × rows × columns × bands.
    values: PyReadonlyArray4<'py, f64>,
    is_volume: bool,
    nodata: Option<f64>,
    precision: String,
    steps: Steps,
}

type Builder<Input, T> = fn(&Input, &PixelOptions) -> geopairs::Result<T>;

impl Cells<'_> {
    /// Calls the builder that fits, with walls where there is no data.
    pub fn build<T: Send + 'static>(
        &self,
        from_image: Builder<Image, T>,
        from_volume: Builder<Volume, T>,
        work: &Work,
    ) -> PyResult<T> {
        let (steps, mut options) = (&self.steps, PixelOptions::default());
        options.metric = parse(&steps.metric)?;
        options.connectivity = parse(&steps.connectivity)?;
        options.step_length = steps.step_length.as_deref().map(parse).transpose()?;
        (options.spacing, options.plane_spacing) = (steps.spacing, steps.plane_spacing);
        options.no_corner_cutting = steps.no_corner_cutting;
        let (precision, is_volume) = (parse(&self.precision)?, self.is_volume);
        let is_nodata = self.nodata.map(|nodata| nodata_matcher(nodata, precision));
        let ((depth, height, width, bands), mut values) = (self.values.as_array().dim(), copy(&self.values)?);
        work.run(self.values.py(), "building the graph", move |_| {
            if let Some(mut is_nodata) = is_nodata {
                values.iter_mut().filter(|value| is_nodata(**value)).for_each(|value| *value = f64::NAN);
            }
            match is_volume {
                true => from_volume(&Volume::new(depth, height, width, bands, values)?, &options),
                false => from_image(&Image::new(height, width, bands, values)?, &options),
            }
        })
    }
}
