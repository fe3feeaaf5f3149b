//! The paper's method: its strategies, a user's own, the bound and the test images.

use std::sync::Arc;

use geopairs::method::{Bound as LowerBound, Family, Instance, Run, RunOptions, Trace};
use geopairs::{Distance, Graph, Result};
use numpy::{Element, PyArray1, PyArray2};
use pyo3::prelude::*;

use crate::engine::Engine;
use crate::errors::{exception, parse};
use crate::matrix::{Output, borrow};
use crate::own::Asking;
use crate::work::Work;

/// A strategy's name, or a `geopairs._trace.Start`.
#[derive(FromPyObject)]
pub enum Chooser {
    Name(String),
    Function(Py<PyAny>),
}

/// The sources, the filling rate after each, and the set-up propagations.
#[pyfunction]
pub fn run_strategy(
    engine: &Bound<'_, Engine>,
    strategy: Chooser,
    options: (u64, usize, String, Option<String>),
    out: Option<Output<'_>>,
    work: Work,
) -> PyResult<(Vec<usize>, Vec<f64>, usize)> {
    let (seed, repulsion, fill, reading) = options;
    let mut options = RunOptions::default();
    (options.seed, options.repulsion, options.fill) = (seed, repulsion, parse(&fill)?);
    options.reading = reading.as_deref().map(parse).transpose()?;
    let (py, graph) = (engine.py(), engine.get().prepared.graph());
    let trace = match out {
        None => run::<f64>(py, graph, strategy, &options, None, &work),
        Some(Output::Single(out)) => run(py, graph, strategy, &options, Some(&out), &work),
        Some(Output::Double(out)) => run(py, graph, strategy, &options, Some(&out), &work),
    }?;
    Ok((trace.steps.iter().map(|step| step.source).collect(), trace.filling_rates().collect(), trace.setup))
}

fn run<T: Distance + Element>(
    py: Python<'_>,
    graph: &Graph,
    chooser: Chooser,
    options: &RunOptions,
    out: Option<&Bound<'_, PyArray2<T>>>,
    work: &Work,
) -> PyResult<Trace> {
    let mut out = out.map(borrow).transpose()?;
    let out = out.as_mut().map(|out| out.as_slice_mut()).transpose()?;
    let instance = &Instance::new(graph);
    work.run_in_place(py, "propagating", |link| {
        let run = match chooser {
            Chooser::Name(name) => Run::new(instance, name.parse()?, options)?,
            Chooser::Function(start) => {
                let strategy = Asking::start(&Arc::new(start), "", options.seed, instance, link)?;
                Run::with_options(instance, Box::new(strategy), options)?
            }
        };
        match out {
            Some(matrix) => run.fill_matrix(matrix, |_| link.proceed()),
            None => run.finish(|_| link.proceed()),
        }
    })
}

/// The lower bound and the best cover's sources, both verified. There are none if a step is free.
#[pyfunction]
pub fn bound(engine: &Bound<'_, Engine>, effort: &str, work: Work) -> PyResult<Option<(usize, Vec<usize>)>> {
    let (prepared, effort) = (engine.get().prepared.clone(), parse(effort)?);
    work.run(engine.py(), "bounding", move |_| -> Result<_> {
        let Some(bound) = LowerBound::find(prepared.graph(), effort)? else { return Ok(None) };
        bound.verify(prepared.graph())?;
        Ok(Some((bound.lower(), bound.cover().to_vec())))
    })
}

/// The grey levels, row by row.
#[pyfunction]
pub fn generate<'py>(py: Python<'py>, family: &str, size: usize, seed: u64) -> PyResult<Bound<'py, PyArray1<u8>>> {
    let family: Family = parse(family)?;
    let image = py.detach(|| family.image(size, seed)).map_err(exception)?;
    Ok(PyArray1::from_iter(py, image.values().iter().map(|&level| level as u8)))
}
