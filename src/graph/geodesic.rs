//! The geodesics themselves, as lists of vertices.

use std::cell::Cell;

use super::explorer::{Explorer, Wanted};
use super::{Graph, NONE};
use crate::base::progress::Meter;
use crate::{Result, Watch};

/// A shortest path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Geodesic {
    /// From the source to the target, both included.
    pub vertices: Vec<usize>,
    /// The distance from the one to the other, as the matrix has it.
    pub length: f64,
}

impl Graph {
    /// The vertices of a geodesic, both ends included, or `None` if no path joins them.
    pub fn geodesic(&self, from: usize, to: usize) -> Result<Option<Vec<usize>>> {
        Ok(self.geodesics(from, &[to], &|_| true)?.pop().flatten().map(|geodesic| geodesic.vertices))
    }

    /// A geodesic to each target, or `None` where no path leads there, from a search that stops at the last.
    pub fn geodesics(&self, from: usize, targets: &[usize], watch: Watch) -> Result<Vec<Option<Geodesic>>> {
        self.check_vertices(&[from])?;
        self.check_vertices(targets)?;
        let meter = Meter::new(watch, "paths", targets.len() as u64);
        meter.advance(0)?;
        let mut wanted = Wanted::new(self);
        wanted.set(targets.iter().copied().zip(0..));
        let (parents, mut geodesics) = (vec![Cell::new(NONE); self.vertex_count()], vec![None; targets.len()]);
        // Each is traced as soon as it is found, before a coarser level can replace its steps.
        let trace = |place: usize, length: f64| {
            let parent = |&vertex: &usize| (vertex != from).then(|| parents[vertex].get() as usize);
            let mut vertices: Vec<usize> = std::iter::successors(Some(targets[place]), parent).collect();
            vertices.reverse();
            geodesics[place] = Some(Geodesic { vertices, length });
        };
        let reach = |vertex: u32, parent: u32| parents[vertex as usize].set(parent);
        Explorer::new(self, true).explore_levels(self.levels().rev(), from, &meter, reach, wanted.watch_for(trace))?;
        Ok(geodesics)
    }
}
