//! The paper's method: its strategies, a user's own, the bound and the test images.

use std::sync::mpsc::{self, Receiver, Sender};

use geopairs::method::{Bound as LowerBound, Family, GeodesicTree, Instance, Marks, Run, RunOptions, Strategy, Trace};
use geopairs::{Distance, Graph, Result};
use numpy::{Element, IntoPyArray, PyArray1, PyArray2};
use pyo3::prelude::*;

use crate::engine::Engine;
use crate::errors::{exception, parse};
use crate::matrix::{Output, borrow};
use crate::work::{Attend, Link, Work};

/// A strategy's name, or a function from the parts of a [`State`] to the next source.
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
    seed: u64,
    repulsion: usize,
    fill: &str,
    out: Option<Output<'_>>,
    work: Work,
) -> PyResult<(Vec<usize>, Vec<f64>, usize)> {
    let mut options = RunOptions::default();
    (options.seed, options.repulsion, options.fill) = (seed, repulsion, parse(fill)?);
    let (py, graph) = (engine.py(), engine.get().prepared.graph());
    let trace = match out {
        None => run::<f64>(py, graph, &strategy, &options, None, &work),
        Some(Output::Single(out)) => run(py, graph, &strategy, &options, Some(&out), &work),
        Some(Output::Double(out)) => run(py, graph, &strategy, &options, Some(&out), &work),
    }?;
    Ok((trace.steps.iter().map(|step| step.source).collect(), trace.filling_rates().collect(), trace.setup))
}

fn run<T: Distance + Element>(
    py: Python<'_>,
    graph: &Graph,
    chooser: &Chooser,
    options: &RunOptions,
    out: Option<&Bound<'_, PyArray2<T>>>,
    work: &Work,
) -> PyResult<Trace> {
    let mut out = out.map(borrow).transpose()?;
    let out = out.as_mut().map(|out| out.as_slice_mut()).transpose()?;
    let finish = |run: Run, link: &Link| match out {
        Some(matrix) => run.fill_matrix(matrix, |_| link.proceed()),
        None => run.finish(|_| link.proceed()),
    };
    let instance = &Instance::new(graph);
    match chooser {
        Chooser::Name(name) => {
            let kind = parse(name)?;
            work.run_in_place(py, "propagating", |link| finish(Run::new(instance, kind, options)?, link))
        }
        Chooser::Function(function) => {
            let ((states, asked), (chosen, sources)) = (mpsc::channel(), mpsc::channel());
            let strategy = Box::new(Asking { states, sources, distances: None });
            let job = |link: &_| finish(Run::with_strategy(instance, strategy, options.fill)?, link);
            work.run_beside(py, "propagating", job, |attend| answer(function, asked, chosen, attend))
        }
    }
}

/// Each vertex's count of known distances, the last propagation's distances, and τ.
type State = (Vec<u32>, Option<Vec<f64>>, f64);

/// Asks the caller's thread for each source, since only there do Ctrl-C and a debugger reach a user's function.
struct Asking {
    states: Sender<State>,
    sources: Receiver<usize>,
    distances: Option<Vec<f64>>,
}

impl Strategy for Asking {
    fn next_source(&mut self, marks: &Marks) -> Option<usize> {
        marks.unfilled().next()?;
        self.states.send((marks.known().to_vec(), self.distances.take(), marks.filling_rate())).ok()?;
        self.sources.recv().ok()
    }

    fn observe(&mut self, tree: &GeodesicTree) {
        self.distances = Some(tree.distances().to_vec());
    }
}

/// If the function raises, the channels close and the run ends.
fn answer(function: &Py<PyAny>, states: Receiver<State>, sources: Sender<usize>, attend: Attend) -> PyResult<()> {
    for (known, distances, rate) in states {
        let source = Python::attach(|py| {
            attend(py)?;
            let state = (known.into_pyarray(py), distances.map(|distances| distances.into_pyarray(py)), rate);
            function.call1(py, state)?.extract(py)
        })?;
        sources.send(source).ok();
    }
    Ok(())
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
