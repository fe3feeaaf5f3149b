//! The error that rounding leaves in a distance.

use super::Unit;
use super::unit::PROMISE;
use crate::Graph;

/// How far the rounding of the costs may move a distance. The default is not at all.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slack {
    /// The error of a path is at most this share of its length,
    relative: f64,
    /// and at most this,
    absolute: f64,
    /// beside this share from before the costs were rounded.
    pub rounding: f64,
}

impl Slack {
    pub fn of(graph: &Graph, unit: Unit) -> Slack {
        if unit.size == 0.0 {
            return Slack::default();
        }
        // Each step's cost moved by half a unit at most, and was perhaps a few roundings off before.
        let relative = (unit.size / 2.0 / unit.round(graph.survey().cheapest)).min(PROMISE);
        Slack { relative, absolute: unit.size * graph.vertex_count() as f64, rounding: 2.0 * f64::EPSILON }
    }

    /// For lengths whose only error is this share of them.
    pub fn of_share(rounding: f64) -> Slack {
        Slack { rounding, ..Slack::default() }
    }

    pub fn at(self, distance: f64) -> f64 {
        (distance * self.relative).min(self.absolute) + distance * self.rounding
    }
}
