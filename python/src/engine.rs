//! The engine's questions.

use std::sync::Arc;

use geopairs::{Distance, EngineOptions, Operator, Result};
use numpy::{IntoPyArray, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::errors::parse;
use crate::graph::{Graph, Vector};
use crate::matrix::{Filler, Output, copy};
use crate::work::{Link, Work};

/// The diameter, its two ends, the radius and the centre.
type Extremes = (f64, (usize, usize), f64, usize);

#[pyclass(frozen, module = "geopairs._native")]
pub struct Engine(Arc<geopairs::Engine>);

#[pymethods]
impl Engine {
    #[new]
    fn new(py: Python<'_>, graph: &Graph, method: &str, rows: Option<usize>, work: Work) -> PyResult<Self> {
        let (graph, mut options) = (graph.0.clone(), EngineOptions::default());
        (options.method, options.expected_rows) = (parse(method)?, rows);
        let engine =
            work.run(py, "preparing", move |link| geopairs::Engine::watched(graph, &options, &link.watch()))?;
        Ok(Engine(engine.into()))
    }

    #[getter]
    fn method(&self) -> &'static str {
        self.0.method().name()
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

    fn pairs<'py>(&self, ends: PyReadonlyArray2<'py, usize>, work: Work) -> PyResult<Vector<'py, f64>> {
        let pairs = Vec::from_iter(ends.as_slice()?.as_chunks().0.iter().map(|&[from, to]| (from, to)));
        self.ask(ends.py(), "pairs", &work, move |engine, link| engine.pairs(&pairs, &link.watch()))
    }

    fn eccentricity<'py>(&self, py: Python<'py>, work: Work) -> PyResult<Vector<'py, f64>> {
        self.ask(py, "eccentricity", &work, |engine, link| engine.eccentricity(&link.watch()))
    }

    fn extremes(&self, eccentricity: PyReadonlyArray1<'_, f64>, work: Work) -> PyResult<Option<Extremes>> {
        let (py, engine, eccentricity) = (eccentricity.py(), self.0.clone(), copy(&eccentricity)?);
        let extremes = work.run(py, "searching", move |_| engine.extremes(&eccentricity))?;
        Ok(extremes.map(|found| (found.diameter, found.ends, found.radius, found.centre)))
    }

    fn mean_distance<'py>(&self, py: Python<'py>, rows: (usize, usize), work: Work) -> PyResult<Vector<'py, f64>> {
        self.ask(py, "summing", &work, move |engine, link| engine.mean_distance_of(rows.0..rows.1, &link.watch()))
    }

    /// Those rows of the product, one after the other. `kernel` is its name, its scale and whether to transpose.
    fn apply<'py>(
        &self,
        kernel: (String, f64, bool),
        x: PyReadonlyArray2<'py, f64>,
        rows: (usize, usize),
        work: Work,
    ) -> PyResult<Vector<'py, f64>> {
        let mut operator = Operator::default();
        (operator.kernel, operator.scale, operator.transposed) = (parse(&kernel.0)?, kernel.1, kernel.2);
        operator.rows = Some(rows.0..rows.1);
        let (py, columns, x) = (x.py(), x.as_array().ncols(), copy(&x)?);
        self.ask(py, "summing", &work, move |engine, link| engine.apply(&operator, &x, columns, &link.watch()))
    }
}

impl Engine {
    fn ask<'py>(
        &self,
        py: Python<'py>,
        stage: &'static str,
        work: &Work,
        question: impl FnOnce(&geopairs::Engine, &Link) -> Result<Vec<f64>> + Send + 'static,
    ) -> PyResult<Vector<'py, f64>> {
        let engine = self.0.clone();
        Ok(work.run(py, stage, move |link| question(&engine, link))?.into_pyarray(py))
    }
}

impl Filler for geopairs::Engine {
    fn rows<T: Distance>(&self, sources: &[usize], out: &mut [T], link: &Link) -> Result<()> {
        // Unlike `rows_into`, this tells its progress.
        self.block(sources, &Vec::from_iter(0..self.graph().vertex_count()), out, link)
    }

    fn block<T: Distance>(&self, sources: &[usize], targets: &[usize], out: &mut [T], link: &Link) -> Result<()> {
        self.block_into(sources, targets, out, &link.watch())
    }
}
