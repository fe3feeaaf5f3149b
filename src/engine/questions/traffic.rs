//! How many pairs of sites pass through each vertex.

use crate::engine::routes::{Ledger, Pairs, Sums};
use crate::{Engine, Result, Sites, TrafficOptions, Watch, Weights};

/// Where the geodesics of all pairs of sites run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrafficMap {
    /// For each vertex, the weight of the pairs whose geodesic starts there, ends there or passes. It is NaN on a wall.
    pub counts: Vec<f64>,
    /// How many pairs were counted. The others weigh nothing, have no path, or are too far apart.
    pub pairs: u64,
}

struct Visits(Sums);

impl Ledger for Visits {
    fn visit(&self, vertex: usize, weight: i128) {
        self.0.add(vertex, weight);
    }
}

impl Engine {
    pub(crate) fn traffic(
        &self,
        sites: &Sites,
        weights: Weights,
        options: &TrafficOptions,
        watch: Watch,
    ) -> Result<TrafficMap> {
        let (pairs, visits) =
            (Pairs::new(self.graph(), sites, weights, 126, false, watch)?, Visits(Sums::new(self.graph())?));
        let routed = self.route(&pairs, options, &visits, watch)?;
        Ok(TrafficMap { counts: visits.0.values(self.graph(), |sum| sum * pairs.unit), pairs: routed })
    }
}
