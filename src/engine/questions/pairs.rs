//! The distances of listed pairs.

use crate::base::progress::Meter;
use crate::engine::{Engine, searches};
use crate::{Result, Watch};

impl Engine {
    /// The distance from the first vertex of each pair to the second, or infinity where there is no path.
    pub fn pairs(&self, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<f64>> {
        pairs.iter().try_for_each(|&(from, to)| self.graph.check_vertices(&[from, to]))?;
        let mut sources = Vec::from_iter(pairs.iter().map(|pair| pair.0));
        sources.sort_unstable();
        sources.dedup();
        let plan = self.plan();
        let rival = self.rival(plan.searches(sources.len(), pairs.len() as f64 / sources.len().max(1) as f64));
        let Some(sweep) = self.sweep(&plan, rival, |tally| plan.climbs(tally, pairs.len()), watch)? else {
            return searches::pairs(self, pairs, watch);
        };
        let mut distances = vec![f64::INFINITY; pairs.len()];
        sweep.pairs(pairs, &mut distances, &Meter::new(watch, "pairs", pairs.len() as u64))?;

        self.in_finer_units(&mut distances, watch, &mut |finer, farthest, distances| {
            let places = Vec::from_iter((0..pairs.len()).filter(|&place| distances[place] <= farthest));
            let found = finer.pairs(&Vec::from_iter(places.iter().map(|&place| pairs[place])), watch)?;
            places.iter().zip(found).for_each(|(&place, found)| finer.graph.write(&mut distances[place], found));
            Ok(())
        })?;
        Ok(distances)
    }
}
