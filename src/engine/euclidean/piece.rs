//! A shape that is one connected piece, as the bounds on its diameter see it.

use super::propagation::Propagation;
use crate::base::progress::Meter;
use crate::engine::bounds::Space;
use crate::graph::Goal;
use crate::{Geodesic, Result};

impl Space for Propagation<'_> {
    fn unit(&self) -> f64 {
        self.shape.unit
    }

    /// Without holes, the distance is convex along any line. So a pixel that lies between two others of its row or
    /// its column is never farther than both.
    fn possible_far_ends(&self) -> Vec<usize> {
        let shape = self.shape;
        // Without holes, the spans and their openings make a tree.
        let has_holes = shape.openings.len() >= shape.spans.len();
        if has_holes {
            return (0..shape.pixel_count).collect();
        }
        let mut ends = Vec::new();
        for linked in &shape.spans {
            let row = linked.span.row;
            let is_between =
                |column: u32| [row.wrapping_sub(1), row + 1].iter().all(|&row| shape.span_at(row, column).is_some());
            let columns = [linked.span.start, linked.span.end - 1].into_iter().filter(|&column| !is_between(column));
            ends.extend(columns.map(|column| linked.pixel(column)));
        }
        ends.dedup();
        ends
    }

    fn distances_from(&mut self, cell: usize, meter: &Meter) -> Result<&[f64]> {
        self.run(Goal::from(&[self.shape.vertex_of(cell)]), meter)?;
        Ok(&self.distances)
    }

    fn geodesic(&mut self, from: usize, to: usize, meter: &Meter) -> Result<Geodesic> {
        self.distances_from(from, meter)?;
        Ok(self.geodesic_to(to))
    }
}
