//! A search that reports each vertex as it is settled, for questions about what lies near a source.

use super::dijkstra::{Next, Search};
use super::labels::Labels;
use crate::base::progress::Meter;
use crate::graph::NONE;
use crate::{Graph, Result};

/// Explores one graph any number of times.
pub(crate) struct Explorer<'g> {
    /// One for each unit, from the finest to the graph's own.
    searches: Vec<Search<'g>>,
    labels: Labels,
    /// What a finer unit has settled already; empty if there is none.
    is_reported: Vec<bool>,
}

impl<'g> Explorer<'g> {
    /// With `in_order`, vertices come strictly nearest first. That is slower.
    pub fn new(graph: &'g Graph, in_order: bool) -> Explorer<'g> {
        let (count, scale) = (graph.vertex_count(), graph.scale());
        let units = scale.finer.iter().rev().chain([&scale.own]);
        Explorer {
            searches: units.map(|&unit| Search::in_unit(graph, unit, in_order)).collect(),
            labels: Labels::new(count, true),
            is_reported: vec![false; if scale.has_finer_units() { count } else { 0 }],
        }
    }

    /// Calls `settle(vertex, distance)` once for each vertex that `source` reaches, until it returns `false`.
    pub fn explore(&mut self, source: usize, meter: &Meter, settle: impl FnMut(usize, f64) -> bool) -> Result<()> {
        self.explore_units(self.searches.len(), &[source], meter, settle)
    }

    /// Like `explore`, but from the nearest of some sources, and only for the vertices that are too near for the graph's own unit.
    pub fn explore_near(
        &mut self,
        sources: &[usize],
        meter: &Meter,
        settle: impl FnMut(usize, f64) -> bool,
    ) -> Result<()> {
        self.explore_units(self.searches.len() - 1, sources, meter, settle)
    }

    fn explore_units(
        &mut self,
        units: usize,
        sources: &[usize],
        meter: &Meter,
        mut settle: impl FnMut(usize, f64) -> bool,
    ) -> Result<()> {
        let (Explorer { searches, labels, is_reported }, mut reported) = (self, Vec::new());
        let (mut is_wanted, mut status) = (true, Ok(()));
        for search in &mut searches[..units] {
            let radius = search.unit().radius;
            labels.clear();
            sources.iter().for_each(|&source| labels.seed(source, 0));
            status = search.spread(sources, labels, meter, |vertex, distance, _| {
                if distance >= radius {
                    return Next::Skip;
                }
                if let Some(is_reported) = is_reported.get_mut(vertex) {
                    if std::mem::replace(is_reported, true) {
                        return Next::Expand;
                    }
                    reported.push(vertex);
                }
                is_wanted = settle(vertex, distance);
                if is_wanted { Next::Expand } else { Next::Stop }
            });
            if !is_wanted || status.is_err() {
                break;
            }
        }
        reported.into_iter().for_each(|vertex| is_reported[vertex] = false);
        status
    }
}

/// Corrects the distances between vertices that are too near for the graph's own unit.
pub(crate) struct Refiner<'g>(Option<Explorer<'g>>);

impl<'g> Refiner<'g> {
    pub fn new(graph: &'g Graph) -> Refiner<'g> {
        Refiner(graph.scale().has_finer_units().then(|| Explorer::new(graph, false)))
    }

    /// Calls `correct(vertex, distance from source)` for each such vertex.
    pub fn refine(&mut self, source: usize, mut correct: impl FnMut(usize, f64)) {
        let settle = |vertex, distance| {
            correct(vertex, distance);
            true
        };
        // Unwatched, the search cannot fail.
        self.0.as_mut().map(|explorer| explorer.explore_near(&[source], &Meter::unwatched(), settle));
    }
}

/// The vertices that a search is looking for, each with the places in a list that ask for it.
pub(crate) struct Wanted {
    /// For each vertex, the first of its entries, or `NONE`.
    firsts: Vec<u32>,
    /// A vertex and a place, sorted.
    entries: Vec<(usize, usize)>,
}

impl Wanted {
    pub fn new(graph: &Graph) -> Wanted {
        Wanted { firsts: vec![NONE; graph.vertex_count()], entries: Vec::new() }
    }

    /// Replaces the list with these pairs of a vertex and a place.
    pub fn set(&mut self, entries: impl Iterator<Item = (usize, usize)>) {
        self.entries.drain(..).for_each(|(vertex, _)| self.firsts[vertex] = NONE);
        self.entries.extend(entries);
        self.entries.sort_unstable();
        self.entries.iter().enumerate().rev().for_each(|(index, &(vertex, _))| self.firsts[vertex] = index as u32);
    }

    /// A `settle` for one search, which calls `found(place, distance)` and stops after the last.
    pub fn watch_for(&self, mut found: impl FnMut(usize, f64)) -> impl FnMut(usize, f64) -> bool {
        let mut missing = self.entries.len();
        move |vertex, distance| {
            let entries = self.entries.get(self.firsts[vertex] as usize..).unwrap_or_default();
            for &(_, place) in entries.iter().take_while(|entry| entry.0 == vertex) {
                found(place, distance);
                missing -= 1;
            }
            missing > 0
        }
    }
}
