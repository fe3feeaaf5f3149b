//! The loop that all strategies share: choose a source, propagate, fill.

use super::fill::Filler;
use super::marks::filling_rate;
use super::{Fill, Instance, Marks, Propagator, RunOptions, Strategy, StrategyKind, Ties, require_symmetry};
use crate::base::memory;
use crate::graph::Refiner;
use crate::graph::distance::check_buffer;
use crate::{Distance, Error, Result};

/// One propagation of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Where it started.
    pub source: usize,
    /// How many pairs were known after it.
    pub known_pairs: u64,
}

/// The record of a complete run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// N.
    pub vertex_count: usize,
    /// The propagations spent beforehand, which fill nothing: the paper's "+2".
    pub setup: usize,
    /// The other propagations, in order.
    pub steps: Vec<Step>,
}

impl Trace {
    /// The count without the set-up.
    pub fn propagations(&self) -> usize {
        self.steps.len()
    }

    /// The count with the set-up.
    pub fn corrected(&self) -> usize {
        self.steps.len() + self.setup
    }

    /// τ after each step.
    pub fn filling_rates(&self) -> impl Iterator<Item = f64> + '_ {
        self.steps.iter().map(|step| filling_rate(step.known_pairs, self.vertex_count))
    }
}

/// A strategy at work on a graph.
pub struct Run<'a> {
    instance: &'a Instance<'a>,
    strategy: Box<dyn Strategy + 'a>,
    fill: Fill,
    propagator: Propagator<'a>,
    filler: Filler<'a>,
    marks: Marks,
    steps: Vec<Step>,
}

impl<'a> Run<'a> {
    /// Starts one of the built-in strategies. Fails on a directed graph, or if the N² marks cannot fit in memory.
    pub fn new(instance: &'a Instance<'a>, kind: StrategyKind, options: &RunOptions) -> Result<Run<'a>> {
        if options.repulsion == 0 {
            return Err(Error::Argument("the repulsion distance must be at least 1".into()));
        }
        require_symmetry(instance.graph())?;
        Self::require_room(instance.graph().vertex_count(), &[kind], options.fill, 1, 0)?;
        Self::with_strategy(instance, kind.build(instance, options), options.fill)
    }

    /// Starts a strategy of your own.
    pub fn with_strategy(instance: &'a Instance<'a>, strategy: Box<dyn Strategy + 'a>, fill: Fill) -> Result<Run<'a>> {
        let graph = instance.graph();
        require_symmetry(graph)?;
        Self::require_room(graph.vertex_count(), &[], fill, 1, 0)?;
        let (propagator, filler, marks) = (instance.propagator(), Filler::new(graph), Marks::new(graph.vertex_count()));
        Ok(Run { instance, strategy, fill, propagator, filler, marks, steps: Vec::new() })
    }

    /// Fails unless this many runs at once, of any of the `kinds`, fit in memory, beside `other` bytes.
    pub(crate) fn require_room(
        vertices: usize,
        kinds: &[StrategyKind],
        fill: Fill,
        runs: usize,
        other: u128,
    ) -> Result<()> {
        let arrays = if fill == Fill::All { 2 } else { 1 };
        let own = kinds.iter().map(|kind| kind.bytes_per_entry).max().unwrap_or(0);
        memory::require(
            Marks::bytes(vertices).saturating_mul((arrays + 8 * u128::from(own)) * runs as u128).saturating_add(other),
            || format!("a strategy's {vertices}×{vertices} array"),
            "use a smaller input, or get distances with the auto method",
        )
    }

    /// What is known so far.
    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    /// Makes one propagation, or returns `None` if the strategy has ended.
    pub fn step(&mut self) -> Result<Option<Step>> {
        self.advance(|_, _, _| ())
    }

    /// Runs to the end, setting the marks alone. `proceed` is asked before each step, and may stop the run.
    pub fn finish(self, proceed: impl FnMut(&Marks) -> bool) -> Result<Trace> {
        self.complete(|_, _, _| (), proceed)
    }

    /// Like [`finish`](Self::finish), for a run that has made no step, and fills an N×N `matrix` as it goes.
    pub fn fill_matrix<T: Distance>(self, matrix: &mut [T], proceed: impl FnMut(&Marks) -> bool) -> Result<Trace> {
        let graph = self.instance.graph();
        let count = graph.vertex_count();
        check_buffer(graph, [count; 2], matrix)?;
        if !self.steps.is_empty() {
            return Err(Error::Argument("a matrix must be filled from a run's first step".into()));
        }
        let store = |a: usize, b: usize, distance: f64| {
            matrix[a * count + b] = T::from_f64(distance);
            matrix[b * count + a] = T::from_f64(distance);
        };
        let trace = self.complete(store, proceed)?;
        let mut refiner = Refiner::new(graph);
        for (source, row) in matrix.chunks_exact_mut(count).enumerate() {
            row[source] = T::from_f64(0.0);
            refiner.refine(source, |vertex, distance| row[vertex] = T::from_f64(distance));
        }
        Ok(trace)
    }

    fn advance(&mut self, found: impl FnMut(usize, usize, f64)) -> Result<Option<Step>> {
        let Some(source) = self.strategy.next_source(&self.marks) else { return Ok(None) };
        self.instance.graph().check_vertex(source)?;
        let tree = self.instance.tree(source, &mut self.propagator);
        let mut ties = Ties::new(self.instance.graph(), tree);
        if self.fill == Fill::Tree {
            self.strategy.break_ties(&mut ties, &self.marks);
        }
        let chosen = ties.into_tree();
        if self.strategy.uses_geodesics() {
            self.filler.fill(self.fill, &chosen, &mut self.marks, found);
        } else {
            self.filler.row(tree, &mut self.marks, found);
        }
        self.strategy.observe(tree);
        let step = Step { source, known_pairs: self.marks.known_pairs() };
        self.steps.push(step);
        Ok(Some(step))
    }

    fn complete(
        mut self,
        mut found: impl FnMut(usize, usize, f64),
        mut proceed: impl FnMut(&Marks) -> bool,
    ) -> Result<Trace> {
        loop {
            if !proceed(&self.marks) {
                return Err(Error::Interrupted);
            }
            if self.advance(&mut found)?.is_none() {
                break;
            }
        }
        if let Some(vertex) = self.marks.unfilled().next() {
            return Err(Error::Argument(format!("the strategy ended before vertex {vertex} was filled")));
        }
        let (vertex_count, setup) = (self.marks.vertex_count(), self.strategy.setup_propagations());
        Ok(Trace { vertex_count, setup, steps: self.steps })
    }
}
