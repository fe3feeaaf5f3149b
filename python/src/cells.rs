//! Images and volumes from NumPy arrays.

use std::path::PathBuf;

use geopairs::io::{self, Input, SlopeSource};
use geopairs::{Image, PixelOptions, Prepared, PreparedOptions, Slope, Volume, nodata_matcher};
use numpy::{Element, PyReadonlyArray2, PyReadonlyArray3, PyReadonlyArray4};
use pyo3::prelude::*;

use crate::errors::{exception, parse};
use crate::files::{Notes, Place, noting};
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
    spacing_from_file: bool,
    slope: Option<Pace>,
}

#[derive(FromPyObject)]
enum Pace {
    /// Of a rule or of a file.
    Name(PathBuf),
    Table(Vec<(f64, f64)>),
}

/// Planes × rows × columns × bands.
#[derive(FromPyObject)]
enum Values<'py> {
    Single(PyReadonlyArray4<'py, f32>),
    Double(PyReadonlyArray4<'py, f64>),
}

/// The attributes of `geopairs._inputs.Cells`.
#[derive(FromPyObject)]
pub struct Cells<'py> {
    values: Values<'py>,
    walls: Option<PyReadonlyArray3<'py, bool>>,
    is_volume: bool,
    nodata: Option<f64>,
    precision: String,
    steps: Steps,
    friction: Option<PyReadonlyArray2<'py, f64>>,
    place: Option<Place>,
}

enum Grid {
    Image(Image),
    Volume(Volume),
}

impl Cells<'_> {
    pub fn prepare(
        &self,
        py: Python<'_>,
        options: PreparedOptions,
        work: &Work,
    ) -> PyResult<((Input, Prepared), Notes)> {
        let (steps, mut pixels) = (&self.steps, PixelOptions::default());
        pixels.metric = parse(&steps.metric)?;
        pixels.connectivity = parse(&steps.connectivity)?;
        pixels.step_length = steps.step_length.as_deref().map(parse).transpose()?;
        (pixels.spacing, pixels.plane_spacing) = (steps.spacing, steps.plane_spacing);
        pixels.no_corner_cutting = steps.no_corner_cutting;
        let grid = match &self.values {
            Values::Single(values) => self.grid(values, work),
            Values::Double(values) => self.grid(values, work),
        }?;
        let slope = steps.slope.as_ref().map(|pace| match pace {
            Pace::Name(name) => SlopeSource::from(name),
            Pace::Table(rows) => SlopeSource::Rule(Slope::Table(rows.clone())),
        });
        let place = self.place.as_ref().map(Place::georeference).transpose()?;
        let (friction, ruler) = (self.friction()?, place.clone().filter(|_| steps.spacing_from_file));
        let has_walls = self.walls.is_some() || self.nodata.is_some();
        work.run(py, "building the graph", move |_| {
            noting(|note| {
                pixels.slope = slope.map(|slope| slope.read(&Default::default(), note)).transpose()?;
                let cells = match &grid {
                    Grid::Image(image) => image,
                    Grid::Volume(volume) => volume.stack(),
                };
                let metric = pixels.slope.is_none().then_some(pixels.metric);
                if let Some(doubt) = io::doubt_values(cells.values(), cells.bands(), metric, has_walls) {
                    note(&doubt);
                }
                let prepared = match grid {
                    Grid::Volume(volume) => Prepared::from_volume(&volume, &pixels, &options)?,
                    Grid::Image(mut image) => {
                        if let Some(place) = ruler {
                            let shape = (image.height(), image.width());
                            pixels = io::with_spacing(pixels, "the array", &place, shape, note)?;
                        }
                        if let Some(friction) = friction {
                            image = image.with_friction(&friction)?;
                        }
                        Prepared::from_image(&image, &pixels, &options)?
                    }
                };
                let mut input = Input::of(prepared.graph().clone());
                input.georeference = place;
                Ok((input, prepared))
            })
        })
    }

    fn friction(&self) -> PyResult<Option<Image>> {
        let Some(friction) = &self.friction else { return Ok(None) };
        let (height, width) = friction.as_array().dim();
        Image::new(height, width, 1, copy(friction)?).map(Some).map_err(exception)
    }

    /// A copy of the values, with walls where there is no data.
    fn grid<T: Element + Copy + Into<f64>>(&self, values: &PyReadonlyArray4<'_, T>, work: &Work) -> PyResult<Grid> {
        let ((depth, height, width, bands), is_volume) = (values.as_array().dim(), self.is_volume);
        let (py, values, precision) = (values.py(), values.as_slice()?, parse(&self.precision)?);
        let walls = self.walls.as_ref().map(|walls| walls.as_slice()).transpose()?;
        let mut is_nodata = self.nodata.map(|nodata| nodata_matcher(nodata, precision));
        let has_walls = walls.is_some() || is_nodata.is_some();
        let is_wall = move |vertex: usize, cell: &[f64]| {
            walls.is_some_and(|walls| walls.get(vertex) == Some(&true))
                || is_nodata.as_mut().is_some_and(|is_nodata| cell.iter().any(|&value| is_nodata(value)))
        };
        work.run_in_place(py, "building the graph", move |_| {
            let mut grid = match is_volume {
                true => Grid::Volume(Volume::from_slice(depth, height, width, bands, values)?),
                false => Grid::Image(Image::from_slice(height, width, bands, values)?),
            };
            match &mut grid {
                Grid::Image(image) if has_walls => image.add_walls(is_wall),
                Grid::Volume(volume) if has_walls => volume.add_walls(is_wall),
                _ => (),
            }
            Ok(grid)
        })
    }
}
