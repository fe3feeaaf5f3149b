//! What a search knows of each vertex. To use it again costs only as much as the last search touched.

use std::ops::Range;

use crate::base::memory;

pub(super) struct Labels {
    /// Infinite where nothing is known.
    pub distances: Vec<f64>,
    /// The source of each distance, counted from 1, or 0. It is empty if zones are not wanted.
    pub zones: Vec<u32>,
    pub touched: Touched,
}

/// The vertices that may have a label, in runs that can overlap.
pub(super) struct Touched {
    runs: Vec<Range<u32>>,
    vertex_count: usize,
    is_all: bool,
}

impl Touched {
    #[inline(always)]
    pub fn add(&mut self, run: Range<usize>) {
        if !self.is_all {
            self.push(run);
        }
    }

    fn push(&mut self, run: Range<usize>) {
        self.runs.push(run.start as u32..run.end as u32);
        // Past this many, it is quicker to go over every vertex than to list them.
        if self.runs.len() > self.vertex_count / 64 {
            self.runs.clear();
            self.runs.push(0..self.vertex_count as u32);
            self.is_all = true;
        }
    }

    pub fn is_all(&self) -> bool {
        self.is_all
    }

    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        self.runs.iter().map(|run| run.start as usize..run.end as usize)
    }
}

/// The labels of the touched vertices, put aside.
#[derive(Default)]
pub(super) struct Kept {
    runs: Vec<Range<usize>>,
    distances: Vec<f64>,
    zones: Vec<u32>,
}

impl Labels {
    /// Unless it `is_alone`, other threads help to fill it.
    pub fn new(vertex_count: usize, is_alone: bool) -> Labels {
        let touched = Touched { runs: Vec::new(), vertex_count, is_all: false };
        Labels { distances: memory::filled(vertex_count, f64::INFINITY, is_alone), zones: Vec::new(), touched }
    }

    pub fn clear(&mut self) {
        for run in self.touched.runs() {
            self.distances[run.clone()].fill(f64::INFINITY);
            self.zones.get_mut(run).unwrap_or_default().fill(0);
        }
        self.touched.runs.clear();
        self.touched.is_all = false;
    }

    /// Makes a vertex a source, unless it is one already.
    pub fn seed(&mut self, vertex: usize, zone: u32) {
        if std::mem::replace(&mut self.distances[vertex], 0.0) != 0.0 {
            self.zones.get_mut(vertex).into_iter().for_each(|own| *own = zone);
            self.touched.add(vertex..vertex + 1);
        }
    }

    #[inline(always)]
    pub fn zone(&self, vertex: usize) -> u32 {
        self.zones.get(vertex).copied().unwrap_or(0)
    }

    /// Forgets every distance that is not under `bound`, and returns the least of them.
    pub fn cut(&mut self, bound: f64) -> f64 {
        let mut least = f64::INFINITY;
        for vertex in self.touched.runs().flatten() {
            if (bound..f64::INFINITY).contains(&self.distances[vertex]) {
                least = least.min(std::mem::replace(&mut self.distances[vertex], f64::INFINITY));
                self.zones.get_mut(vertex).into_iter().for_each(|zone| *zone = 0);
            }
        }
        least
    }

    pub fn keep(&self) -> Kept {
        let mut kept = Kept { runs: self.touched.runs().collect(), ..Kept::default() };
        for run in self.touched.runs() {
            kept.distances.extend_from_slice(&self.distances[run.clone()]);
            kept.zones.extend_from_slice(self.zones.get(run).unwrap_or_default());
        }
        kept
    }

    /// Puts back the labels of the vertices that had been reached.
    pub fn restore(&mut self, kept: Kept) {
        for (place, (vertex, distance)) in kept.runs.iter().cloned().flatten().zip(kept.distances).enumerate() {
            if distance.is_finite() {
                self.distances[vertex] = distance;
                self.zones.get_mut(vertex).into_iter().for_each(|zone| *zone = kept.zones[place]);
            }
        }
        kept.runs.into_iter().for_each(|run| self.touched.add(run));
    }
}
