//! A search that may stop early, costs only what it visits, and gives the very bits of the matrix.

use super::queue::Heap;
use super::scale::{Level, round};
use super::search::{Search, dijkstra};
use super::{Graph, NONE};
use crate::Result;
use crate::base::progress::Meter;

/// A long search asks whether to go on after this many vertices.
const VERTICES_BETWEEN_CHECKS: u64 = 1 << 16;

/// Explores one graph any number of times.
pub(crate) struct Explorer<'g> {
    graph: &'g Graph,
    search: Search<'g>,
    heap: Heap,
    /// Infinite between searches.
    distances: Vec<f64>,
    /// The vertices whose distance a search has lowered, some of them twice.
    touched: Vec<u32>,
    /// What a finer level has settled already; empty if there is none.
    is_reported: Vec<bool>,
}

impl<'g> Explorer<'g> {
    /// With `in_order`, vertices come strictly nearest first. That is slower.
    pub fn new(graph: &'g Graph, in_order: bool) -> Explorer<'g> {
        let count = graph.vertex_count();
        let is_reported = vec![false; if graph.scale.has_finer_levels() { count } else { 0 }];
        let (search, distances) = (Search::new(graph, in_order), vec![f64::INFINITY; count]);
        Explorer { graph, search, heap: Heap::default(), distances, touched: Vec::new(), is_reported }
    }

    /// Calls `settle(vertex, distance)` once for each vertex that `source` reaches, until it returns `false`.
    pub fn explore(&mut self, source: usize, meter: &Meter, settle: impl FnMut(usize, f64) -> bool) -> Result<()> {
        self.explore_levels(self.graph.levels().rev(), source, meter, |_, _| (), settle)
    }

    /// Like `explore`, but only for the vertices that are too near for the graph's own unit.
    pub fn explore_near(&mut self, source: usize, meter: &Meter, settle: impl FnMut(usize, f64) -> bool) -> Result<()> {
        self.explore_levels(self.graph.levels().skip(1).rev(), source, meter, |_, _| (), settle)
    }

    /// The lowest of the vertices that are farthest from `source`, and its distance.
    pub fn farthest(&mut self, source: usize, meter: &Meter) -> Result<(usize, f64)> {
        let mut farthest = (source, 0.0);
        self.explore(source, meter, |vertex, distance| {
            if distance > farthest.1 || distance == farthest.1 && vertex < farthest.0 {
                farthest = (vertex, distance);
            }
            true
        })?;
        Ok(farthest)
    }

    /// Shows `read` the distance from `source` to every vertex, in the graph's own unit.
    pub fn coarse_row(&mut self, source: usize, meter: &Meter, read: impl FnOnce(&[f64])) -> Result<()> {
        let (mut settled, mut status) = (0, Ok(()));
        let settle = |_, _| {
            settled += 1;
            settled % VERTICES_BETWEEN_CHECKS != 0 || {
                status = meter.advance(0);
                status.is_ok()
            }
        };
        self.search.run_while(&[source as u32], &mut self.distances, |_, _| (), settle);
        read(&self.distances);
        self.distances.fill(f64::INFINITY);
        status
    }

    /// Like `explore`, and calls `reach(vertex, from)` whenever it finds a better last step.
    pub(super) fn explore_levels(
        &mut self,
        fine_to_coarse: impl Iterator<Item = Option<Level>>,
        source: usize,
        meter: &Meter,
        mut reach: impl FnMut(u32, u32),
        mut settle: impl FnMut(usize, f64) -> bool,
    ) -> Result<()> {
        let (mut is_reported, mut reported) = (std::mem::take(&mut self.is_reported), Vec::new());
        let mut is_wanted = Ok(true);
        for level in fine_to_coarse {
            is_wanted = self.search_level(level, &[source as u32], meter, &mut reach, |vertex, distance| {
                if let Some(is_reported) = is_reported.get_mut(vertex) {
                    if std::mem::replace(is_reported, true) {
                        return true;
                    }
                    reported.push(vertex);
                }
                settle(vertex, distance)
            });
            if !matches!(is_wanted, Ok(true)) {
                break;
            }
        }
        reported.into_iter().for_each(|vertex| is_reported[vertex] = false);
        self.is_reported = is_reported;
        is_wanted.map(drop)
    }

    /// One search in one level's unit, within its radius. Returns whether `settle` let it run to its end.
    pub(super) fn search_level(
        &mut self,
        level: Option<Level>,
        sources: &[u32],
        meter: &Meter,
        mut reach: impl FnMut(u32, u32),
        mut settle: impl FnMut(usize, f64) -> bool,
    ) -> Result<bool> {
        let Explorer { graph, search, heap, distances, touched, .. } = self;
        // Past this many, it is quicker to wipe every distance than to list them.
        let most_listed = distances.len() / 8 + sources.len();
        touched.extend(sources);
        let reach = |vertex: u32, from: u32| {
            if touched.len() < most_listed {
                touched.push(vertex);
            }
            reach(vertex, from);
        };
        let (mut settled, mut status) = (0, Ok(()));
        let settle = |vertex: u32, distance: f64| {
            settled += 1;
            if settled % VERTICES_BETWEEN_CHECKS == 0 {
                status = meter.advance(0);
            }
            status.is_ok() && settle(vertex as usize, distance)
        };
        let is_complete = match level {
            None => search.run_while(sources, distances, reach, settle),
            Some(Level { unit, radius }) => {
                let extend = |distance: f64, cost: f64| {
                    Some(distance + round(cost, unit)).filter(|&sum| sum < radius).unwrap_or(f64::INFINITY)
                };
                dijkstra(graph, &graph.scale.given, extend, heap, sources, distances, reach, settle)
            }
        };
        if touched.len() >= most_listed {
            distances.fill(f64::INFINITY);
        }
        touched.drain(..).for_each(|vertex| distances[vertex as usize] = f64::INFINITY);
        status.map(|()| is_complete)
    }
}

/// Corrects the distances between vertices that are too near for the graph's own unit.
pub(crate) struct Refiner<'g>(Option<Explorer<'g>>);

impl<'g> Refiner<'g> {
    pub fn new(graph: &'g Graph) -> Refiner<'g> {
        Refiner(graph.scale.has_finer_levels().then(|| Explorer::new(graph, false)))
    }

    /// Calls `correct(vertex, distance from source)` for each such vertex.
    pub fn refine(&mut self, source: usize, mut correct: impl FnMut(usize, f64)) {
        let settle = |vertex, distance| {
            correct(vertex, distance);
            true
        };
        // Unwatched, the search cannot fail.
        self.0.as_mut().map(|explorer| explorer.explore_near(source, &Meter::unwatched(), settle));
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
