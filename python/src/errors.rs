//! The crate's errors as Python's.

use std::str::FromStr;

use geopairs::{Error, Remedy};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

pub fn exception(error: Error) -> PyErr {
    match error {
        // Without files, the only thing that can fail is a request for memory.
        Error::TooLarge { .. } | Error::Failed(_) => PyMemoryError::new_err(error.to_string()),
        Error::OneWay { from, to, .. } => PyValueError::new_err(format!(
            "the arc from {from} to {to} has no equal reverse; \
             pass directed=True to keep directions, or symmetrize=True to take the cheaper one"
        )),
        _ => PyValueError::new_err(error.worded(in_keywords).to_string()),
    }
}

fn in_keywords(remedy: &Remedy) -> String {
    match remedy {
        Remedy::Metric(names) => format!("pass metric=\"{}\"", names.join("\" or \"")),
        Remedy::Wall => "make it a wall with nodata or mask".into(),
        other => other.to_string(),
    }
}

/// An option, by the name that it has on the command line.
pub fn parse<T: FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(exception)
}
