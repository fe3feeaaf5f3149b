//! The distances among a few vertices, by eliminating all the others.

use fearless_simd::Level;
use rayon::prelude::*;

use super::eliminate::{Elimination, Front, Part, sites_under};
use super::lanes::{Lane, Width, with_lanes};
use super::rank::{Hierarchy, Tally};
use crate::base::progress::Meter;
use crate::graph::Unit;
use crate::{Distance, Graph, Result, Watch};

pub(super) struct AmongSites<'a> {
    graph: &'a Graph,
    hierarchy: &'a Hierarchy,
    /// The ranks of the sources and the targets, each once, in rising order.
    ranks: Vec<u32>,
    /// The place in that list of each source, and of each target.
    places: [Vec<usize>; 2],
    pub tally: Tally,
}

impl<'a> AmongSites<'a> {
    pub fn new(graph: &'a Graph, hierarchy: &'a Hierarchy, ends: [&[usize]; 2]) -> AmongSites<'a> {
        let mut ranks = Vec::from_iter(ends.iter().copied().flatten().map(|&vertex| hierarchy.ranks[vertex]));
        ranks.sort_unstable();
        ranks.dedup();
        let place = |&vertex: &usize| ranks.partition_point(|&rank| rank < hierarchy.ranks[vertex]);
        let places = ends.map(|vertices| vertices.iter().map(place).collect());
        let tally = Tally::of(hierarchy, |group| sites_under(hierarchy, &ranks, group).len());
        AmongSites { graph, hierarchy, ranks, places, tally }
    }

    /// Writes the distances in the graph's own unit, or corrects those that a `finer` unit reaches.
    pub fn write<T: Distance>(&self, finer: Option<Unit>, level: Level, out: &mut [T], watch: Watch) -> Result<()> {
        let scale = self.graph.measure(watch)?;
        let width = if finer.is_some() { Width::F64 } else { Width::of(scale.longest, scale.unit) };
        let meter = &Meter::new(watch, "eliminating", self.tally.relaxations as u64);
        let (graph, hierarchy, sites) = (self.graph, self.hierarchy, &self.ranks[..]);
        let unit = finer.unwrap_or(scale.own);
        let elimination = Elimination { graph, hierarchy, unit, sites, keeps_rows: false, level, meter };
        let radius = finer.map(|finer| finer.radius);
        with_lanes!(width, L => self.copy(&elimination.run::<L>(&mut Part::whole(hierarchy))?, radius, out, meter))
    }

    fn copy<L: Lane, T: Distance>(
        &self,
        root: &Front<L>,
        radius: Option<f64>,
        out: &mut [T],
        meter: &Meter,
    ) -> Result<()> {
        let ([sources, targets], unit) = (&self.places, self.graph.scale().unit);
        // In order of rank, the rows of a few sources read the same lines of the triangle.
        let mut rows = Vec::from_iter(sources.iter().copied().zip(out.chunks_exact_mut(targets.len())));
        rows.sort_unstable_by_key(|row| row.0);
        rows.par_chunks_mut(16).try_for_each(|rows| {
            for (column, &target) in targets.iter().enumerate() {
                for (source, row) in &mut *rows {
                    let lane = match target.cmp(source) {
                        std::cmp::Ordering::Less => root.row(0, *source)[target],
                        std::cmp::Ordering::Equal => L::zeroed(),
                        std::cmp::Ordering::Greater => root.row(root.opposite(0), target)[*source],
                    };
                    let distance: f64 = lane.distance(unit);
                    if radius.is_none_or(|radius| distance < radius) {
                        row[column] = T::from_f64(distance);
                    }
                }
            }
            meter.advance(0)
        })
    }
}
