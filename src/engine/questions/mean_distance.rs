//! Each vertex's mean distance to the others.

use std::ops::Range;

use crate::engine::{Engine, Kernel};
use crate::{Result, Watch};

pub(super) fn reduce(engine: &Engine, watch: Watch) -> Result<Vec<f64>> {
    engine.mean_distance(watch)
}

impl Engine {
    /// Each vertex's mean distance to the others that it reaches. It is NaN on a wall, and wherever none is reached.
    ///
    /// The result does not depend on the number of threads.
    pub fn mean_distance(&self, watch: Watch) -> Result<Vec<f64>> {
        self.mean_distance_of(0..self.graph.vertex_count(), watch)
    }

    /// The same for some vertices only. Machines can then share the work, though they cannot use the symmetry.
    pub fn mean_distance_of(&self, rows: Range<usize>, watch: Watch) -> Result<Vec<f64>> {
        self.check_rows(&rows)?;
        self.by_pieces(rows, 1, f64::NAN, watch, &|share, watch| share.engine.means_in_piece(share.rows.clone(), watch))
    }

    fn means_in_piece(&self, rows: Range<usize>, watch: Watch) -> Result<Vec<f64>> {
        let graph = self.graph();
        let ones = vec![1.0; graph.vertex_count()];
        let sums = self.multiply(Kernel::Distance, 1.0, rows.clone(), &ones, 1, watch)?;
        let sizes = graph.component_sizes();
        let reached = if graph.is_directed() && graph.strong_component_sizes() != sizes {
            // At an endless scale, the kernel is 1 for every pair that a path joins.
            self.multiply(Kernel::Exponential, 0.0, rows, &ones, 1, watch)?
        } else {
            sizes[rows].iter().map(|&size| f64::from(size)).collect()
        };
        let mean = |(sum, reached): (f64, f64)| if reached > 1.0 { sum / (reached - 1.0) } else { f64::NAN };
        Ok(sums.into_iter().zip(reached).map(mean).collect())
    }
}
