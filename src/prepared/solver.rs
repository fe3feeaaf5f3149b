//! The one shape that every way of finding distances has, so that no question needs to know which it is.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::graph::distance::sealed::Buffer;
use crate::graph::{Areas, Limit};
use crate::{DistanceMap, Engine, Extremes, Geodesic, Graph, MapOptions, Reduction, Result, Sites, Watch, Way};

/// The defaults suit a continuous method: its distances are rounded, each row is a propagation of its own, and
/// a question that it has no answer of its own to goes to [`engine`](Self::engine), which refuses it.
pub(super) trait Solver: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn graph(&self) -> &Graph;

    /// The engine, or a refusal that names the `question`.
    fn engine(&self, question: &str) -> Result<&Engine>;

    /// A row for each source, and a column for each target or else for every vertex.
    fn fill(&self, sources: &Areas, targets: Option<&Areas>, out: Buffer, watch: Watch) -> Result<()>;

    fn pairs(&self, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<f64>>;

    fn map(&self, sites: &Sites, options: &MapOptions, watch: Watch) -> Result<DistanceMap>;

    /// Refuses a question by its name, before any work.
    fn check(&self, question: &str) -> Result<()> {
        self.engine(question).map(drop)
    }

    /// From the nearest vertex of one area to the nearest of each other. The caller makes so many calls `side_by_side`.
    fn geodesics(
        &self,
        from: &[usize],
        to: &Areas,
        side_by_side: usize,
        watch: Watch,
    ) -> Result<Vec<Option<Geodesic>>> {
        self.engine("paths")?.geodesics(from, to, side_by_side, watch)
    }

    fn reduce(&self, by: Reduction, watch: Watch) -> Result<Vec<f64>> {
        by.of(self.engine(by.quantity())?, watch)
    }

    fn extremes(&self, eccentricity: &[f64]) -> Result<Option<Extremes>> {
        self.engine("extremes")?.extremes(eccentricity)
    }

    /// Prepares for whole rows, and tells the way that they will take, if there was a choice.
    fn prepare_rows(&self, _watch: Watch) -> Result<Option<Way>> {
        Ok(None)
    }

    /// See [`Prepared::batch_rows`](super::Prepared::batch_rows).
    fn batch_rows(&self, _has_targets: bool) -> Option<usize> {
        // With fewer, threads would wait for each other.
        Some(4 * rayon::current_num_threads())
    }

    fn is_exact_in_f32(&self, _watch: Watch) -> Result<bool> {
        Ok(false)
    }

    fn limit(&self, max_cost: f64) -> Limit {
        Limit::rounded(max_cost)
    }
}
