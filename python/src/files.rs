//! The command line's options for reading, the place of a raster, and the command line itself.

use std::ffi::OsString;

use geopairs::Slope;
use geopairs::io::{Georeference, ReadOptions, SlopeSource};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use serde_json::{Map, Value};

use crate::errors::exception;

/// The attributes of `geopairs._files.Options`. JSON has no place for a number that is not finite.
#[derive(FromPyObject)]
pub struct Options {
    json: String,
    nodata: Option<f64>,
    snap: Option<f64>,
    speeds: Option<Vec<(f64, f64)>>,
}

impl Options {
    pub fn parse(&self) -> PyResult<ReadOptions> {
        let given: Map<String, Value> = serde_json::from_str(&self.json).unwrap_or_default();
        let read = |given: Map<String, Value>| serde_json::from_value::<ReadOptions>(given.into());
        // Each is first read alone, so that its error can name it.
        for (name, value) in &given {
            let Err(cause) = read(Map::from_iter([(name.clone(), value.clone())])) else { continue };
            return Err(match cause.to_string() {
                text if text.starts_with("unknown field") => {
                    PyTypeError::new_err(text.replace("field", "option").replace('-', "_"))
                }
                text => PyValueError::new_err(format!("{}: {text}", name.replace('-', "_"))),
            });
        }
        let mut options = read(given).map_err(|cause| PyValueError::new_err(cause.to_string()))?;
        (options.nodata, options.snap) = (self.nodata, self.snap);
        options.slope = self.speeds.clone().map(|rows| SlopeSource::Rule(Slope::Table(rows))).or(options.slope);
        Ok(options)
    }
}

/// `geopairs._xarray.Place`: GDAL's six numbers, and a coordinate system.
#[derive(FromPyObject, IntoPyObject)]
pub struct Place(pub [f64; 6], pub Option<String>);

impl Place {
    pub fn of(place: &Georeference) -> Place {
        Place(place.transform(), place.epsg().map(|code| format!("EPSG:{code}")).or_else(|| place.crs_name()))
    }

    fn georeference(&self) -> PyResult<Georeference> {
        Georeference::from_transform(self.0, self.1.as_deref()).map_err(exception)
    }
}

/// How an array at `own` lies otherwise than the input at `other`, if it does.
#[pyfunction]
pub fn mismatch(own: Place, other: Place, rows: usize, columns: usize) -> PyResult<Option<String>> {
    Ok(own.georeference()?.mismatch(&other.georeference()?, "the input", rows, columns))
}

/// Returns the exit code.
#[pyfunction]
pub fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| geopairs::cli::run(arguments))
}
