//! The rule of least-cost analysis: half of a step lies in each of its cells.

use super::sum::Sum;
use super::{Objection, StepRule};

#[derive(Debug)]
pub struct Mean;

impl StepRule for Mean {
    const COUNTS_CROSSED_CELLS: bool = true;

    #[inline(always)]
    fn cost(&self, from: &[f64], to: &[f64], length: f64) -> f64 {
        Sum.cost(from, to, 0.5) * length
    }

    #[inline(always)]
    fn objection(&self, cell: &[f64]) -> Option<Objection> {
        Objection::to_negative(cell, "the mean metric", &["l1", "l2"])
    }
}

/// The same costs for the graph that stands beside fast marching, where no other metric is a way out.
#[derive(Debug)]
pub struct Marching;

impl StepRule for Marching {
    #[inline(always)]
    fn cost(&self, from: &[f64], to: &[f64], length: f64) -> f64 {
        Mean.cost(from, to, length)
    }

    #[inline(always)]
    fn objection(&self, cell: &[f64]) -> Option<Objection> {
        Objection::to_negative(cell, "fast marching", &[])
    }
}
