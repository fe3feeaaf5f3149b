//! The paper's strategies.

use geopairs::method::{Run, RunOptions, StrategyKind, Terrain, Trace};
use geopairs::{Distance, Graph};
use numpy::{Element, PyArray2};
use pyo3::prelude::*;

use crate::engine::Engine;
use crate::errors::parse;
use crate::matrix::{Output, borrow};
use crate::work::Work;

/// The sources, the filling rate after each, and the set-up propagations.
#[pyfunction]
pub fn run_strategy(
    engine: &Bound<'_, Engine>,
    strategy: &str,
    seed: u64,
    repulsion: usize,
    fill: &str,
    out: Option<Output<'_>>,
    work: Work,
) -> PyResult<(Vec<usize>, Vec<f64>, usize)> {
    let mut options = RunOptions::default();
    (options.seed, options.repulsion, options.fill) = (seed, repulsion, parse(fill)?);
    let (py, graph, kind) = (engine.py(), engine.get().0.graph(), parse(strategy)?);
    let trace = match out {
        None => run::<f64>(py, graph, kind, &options, None, &work),
        Some(Output::Single(out)) => run(py, graph, kind, &options, Some(&out), &work),
        Some(Output::Double(out)) => run(py, graph, kind, &options, Some(&out), &work),
    }?;
    Ok((trace.steps.iter().map(|step| step.source).collect(), trace.filling_rates().collect(), trace.setup))
}

fn run<T: Distance + Element>(
    py: Python<'_>,
    graph: &Graph,
    kind: StrategyKind,
    options: &RunOptions,
    out: Option<&Bound<'_, PyArray2<T>>>,
    work: &Work,
) -> PyResult<Trace> {
    let mut out = out.map(borrow).transpose()?;
    let out = out.as_mut().map(|out| out.as_slice_mut()).transpose()?;
    work.run_in_place(py, "propagating", |link| {
        let terrain = Terrain::new(graph);
        let run = Run::new(&terrain, kind, options)?;
        match out {
            Some(matrix) => run.fill_matrix(matrix, |_| link.proceed()),
            None => run.finish(|_| link.proceed()),
        }
    })
}
