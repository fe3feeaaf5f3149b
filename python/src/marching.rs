//! Fast marching, with the same calls as the graph's and the engine's.

use std::sync::Arc;

use geopairs::{Distance, Result};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::cells::Cells;
use crate::graph::{Zones, zones};
use crate::matrix::{Filler, Output, copy};
use crate::work::{Link, Work};

#[pyclass(frozen, module = "geopairs._native")]
pub struct FastMarching(Arc<geopairs::FastMarching>);

#[pymethods]
impl FastMarching {
    #[new]
    fn new(cells: Cells<'_>, work: Work) -> PyResult<Self> {
        let marching = cells.build(geopairs::FastMarching::from_image, geopairs::FastMarching::from_volume, &work)?;
        Ok(FastMarching(marching.into()))
    }

    fn fill(
        &self,
        sources: PyReadonlyArray1<'_, usize>,
        targets: Option<PyReadonlyArray1<'_, usize>>,
        out: Output<'_>,
        work: Work,
    ) -> PyResult<()> {
        out.fill(&*self.0, sources, targets, &work)
    }

    fn nearest<'py>(&self, sources: PyReadonlyArray1<'py, usize>, work: Work) -> PyResult<Zones<'py>> {
        let (py, marching, sources) = (sources.py(), self.0.clone(), copy(&sources)?);
        Ok(zones(py, work.run(py, "marching", move |link| marching.nearest(&sources, &link.watch()))?))
    }
}

impl Filler for geopairs::FastMarching {
    fn rows<T: Distance>(&self, sources: &[usize], out: &mut [T], link: &Link) -> Result<()> {
        self.rows_into(sources, out, &link.watch())
    }

    fn block<T: Distance>(&self, sources: &[usize], targets: &[usize], out: &mut [T], link: &Link) -> Result<()> {
        self.block_into(sources, targets, out, &link.watch())
    }
}
