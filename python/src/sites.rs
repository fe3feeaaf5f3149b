//! Vertices or sites, as they pass between Rust and NumPy.

use geopairs::Sites;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// `geopairs._sites.Packed`.
#[derive(FromPyObject)]
pub enum Places<'py> {
    Points(PyReadonlyArray1<'py, usize>),
    /// The vertices of one site after another, and where those of each end.
    Areas(PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, usize>),
}

impl Places<'_> {
    /// Python keeps the names.
    pub fn to_sites(&self) -> PyResult<Sites> {
        let (vertices, ends) = match self {
            Places::Points(vertices) => return Ok(Sites::new(vertices.as_slice()?.iter().map(|&at| ("", [at])))),
            Places::Areas(vertices, ends) => (vertices.as_slice()?, ends.as_slice()?),
        };
        let areas =
            [0].iter().chain(ends).zip(ends).map(|(&start, &end)| Some(("", vertices.get(start..end)?.to_vec())));
        areas.collect::<Option<Vec<_>>>().map(Sites::new).ok_or_else(|| PyValueError::new_err("the sites are damaged"))
    }
}

/// The ids, the vertices of one site after another, and where those of each end.
pub type Unpacked<'py> = (Vec<String>, Bound<'py, PyArray1<usize>>, Vec<usize>);

pub fn unpack<'py>(py: Python<'py>, sites: &Sites) -> Unpacked<'py> {
    let ends = (0..sites.len()).scan(0, |end, site| {
        *end += sites.vertices_of(site).len();
        Some(*end)
    });
    (sites.names().to_vec(), sites.vertices().to_vec().into_pyarray(py), ends.collect())
}
