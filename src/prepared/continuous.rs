//! What the two continuous methods can answer.

use super::solver::Solver;
use crate::engine::Euclidean;
use crate::graph::Areas;
use crate::graph::distance::sealed::Buffer;
use crate::{DistanceMap, Engine, Error, Extremes, FastMarching, Geodesic, Graph, MapOptions, Reduction, Result};
use crate::{Sites, Watch};

impl Solver for FastMarching {
    fn graph(&self) -> &Graph {
        self.graph()
    }

    fn engine(&self, question: &str) -> Result<&Engine> {
        Err(Error::Argument(format!("fast marching gives only rows and nearest; choose another method for {question}")))
    }

    fn fill(&self, sources: &Areas, targets: Option<&Areas>, out: Buffer, watch: Watch) -> Result<()> {
        match out {
            Buffer::F32(out) => self.fill(sources, targets, out, watch),
            Buffer::F64(out) => self.fill(sources, targets, out, watch),
        }
    }

    fn pairs(&self, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<f64>> {
        self.pairs(pairs, watch)
    }

    fn map(&self, sites: &Sites, options: &MapOptions, watch: Watch) -> Result<DistanceMap> {
        self.map(sites, options, watch)
    }
}

fn euclidean_refusal(question: &str) -> Error {
    let answers = "distances, maps, paths and the eccentricity";
    Error::Argument(format!("the euclidean method gives only {answers}; choose another method for {question}"))
}

impl Solver for Euclidean {
    fn graph(&self) -> &Graph {
        self.graph()
    }

    fn engine(&self, question: &str) -> Result<&Engine> {
        Err(euclidean_refusal(question))
    }

    fn check(&self, question: &str) -> Result<()> {
        let is_answered = matches!(question, "pairs" | "paths" | "eccentricity" | "extremes");
        if is_answered { Ok(()) } else { Err(euclidean_refusal(question)) }
    }

    fn fill(&self, sources: &Areas, targets: Option<&Areas>, out: Buffer, watch: Watch) -> Result<()> {
        match out {
            Buffer::F32(out) => self.fill(sources, targets, out, watch),
            Buffer::F64(out) => self.fill(sources, targets, out, watch),
        }
    }

    fn batch_rows(&self, has_targets: bool) -> Option<usize> {
        // The distances among sites are made symmetric, which takes them all at once.
        (!has_targets).then(|| 4 * rayon::current_num_threads())
    }

    fn pairs(&self, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<f64>> {
        self.pairs(pairs, watch)
    }

    fn map(&self, sites: &Sites, options: &MapOptions, watch: Watch) -> Result<DistanceMap> {
        self.map(sites, options, watch)
    }

    fn geodesics(
        &self,
        from: &[usize],
        to: &Areas,
        side_by_side: usize,
        watch: Watch,
    ) -> Result<Vec<Option<Geodesic>>> {
        self.geodesics(from, to, side_by_side, watch)
    }

    fn reduce(&self, by: Reduction, watch: Watch) -> Result<Vec<f64>> {
        if by == Reduction::Max { self.eccentricity(watch) } else { Err(euclidean_refusal(by.quantity())) }
    }

    fn extremes(&self, eccentricity: &[f64]) -> Result<Option<Extremes>> {
        self.extremes(eccentricity)
    }
}
