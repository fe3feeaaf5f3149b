//! Files, read as the command line reads them, and the command line itself.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use geopairs::io::{Georeference, Input, ReadOptions};
use geopairs::job::Job;
use geopairs::{Prepared, PreparedOptions, Result};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use serde_json::{Map, Value};

use crate::errors::{exception, in_keywords};
use crate::work::Work;

/// What the user should know, in Python's words.
pub type Notes = Vec<String>;

/// Runs a job, and keeps its notes.
pub fn noting<T>(job: impl FnOnce(&(dyn Fn(&str) + Sync)) -> Result<T>) -> Result<(T, Notes)> {
    let notes = Mutex::new(Vec::new());
    let result = job(&|text| notes.lock().unwrap_or_else(PoisonError::into_inner).push(in_keywords(text)))?;
    Ok((result, notes.into_inner().unwrap_or_else(PoisonError::into_inner)))
}

/// The attributes of `geopairs._files.Options`. JSON has no place for a number that is not finite.
#[derive(FromPyObject)]
pub struct Options {
    json: String,
    nodata: Option<f64>,
    snap: Option<f64>,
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
        Ok(options)
    }
}

/// The attributes of `geopairs._files.File`.
#[derive(FromPyObject)]
pub struct File {
    path: PathBuf,
    options: Options,
}

impl File {
    pub fn prepare(&self, py: Python<'_>, how: PreparedOptions, work: &Work) -> PyResult<((Input, Prepared), Notes)> {
        let (path, options) = (self.path.clone(), self.options.parse()?);
        work.run(py, "reading", move |link| {
            noting(|note| {
                let (mut job, watch) = (Job::new(path), link.watch());
                (job.options, job.note, job.watch) = (options, note, &watch);
                job.prepare(&how)
            })
        })
    }
}

/// `geopairs._xarray.Place`: GDAL's six numbers, and a coordinate system.
#[derive(FromPyObject, IntoPyObject)]
pub struct Place([f64; 6], Option<String>);

impl Place {
    pub fn of(place: &Georeference) -> Place {
        Place(place.transform(), place.epsg().map(|code| format!("EPSG:{code}")).or_else(|| place.crs_name()))
    }

    pub fn georeference(&self) -> PyResult<Georeference> {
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
