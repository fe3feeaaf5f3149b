//! Hands out the distances from a block of sources a slab at a time, from the sweep or else from searches.
//!
//! Vertices come in the order that suits the method, and go by their *positions* in it.

use super::Engine;
use super::sweep::{Columns, Descent, SLAB, Sweep, Take};
use crate::base::memory;
use crate::base::progress::Meter;
use crate::graph::{Areas, Explorer, Propagation};
use crate::{Graph, Result, Watch};

pub(super) struct Scanner<'a> {
    graph: &'a Graph,
    level: fearless_simd::Level,
    sweep: Option<&'a Sweep>,
    /// Every position.
    all: Vec<u32>,
}

/// Some positions, ready to be scanned.
pub(super) struct Selection {
    wanted: Vec<u32>,
    route: Vec<u32>,
}

impl Selection {
    pub fn columns(&self) -> Columns<'_> {
        Columns { wanted: &self.wanted, route: &self.route }
    }
}

impl<'a> Scanner<'a> {
    pub fn new(engine: &'a Engine, sweep: Option<&'a Sweep>, watch: Watch) -> Result<Scanner<'a>> {
        let (graph, level) = (engine.graph(), engine.level);
        let (count, threads) = (graph.vertex_count(), rayon::current_num_threads());
        let per_vertex = if sweep.is_some() { size_of::<u32>() } else { size_of::<[f64; SLAB + 1]>() };
        let job = || format!("a pass over {count} vertices on {threads} threads");
        memory::require(count as u128 * (per_vertex * threads) as u128, job, "use fewer threads")?;
        graph.measure(watch)?;
        Ok(Scanner { graph, level, sweep, all: (0..count as u32).collect() })
    }

    /// The sources in a block, which is a multiple of the vertices in a slab.
    pub fn lanes(&self) -> usize {
        self.sweep.map_or(SLAB, Sweep::lanes)
    }

    pub fn position(&self, vertex: usize) -> usize {
        self.sweep.map_or(vertex, |sweep| sweep.hierarchy().ranks[vertex] as usize)
    }

    fn vertex(&self, position: usize) -> usize {
        self.sweep.map_or(position, |sweep| sweep.hierarchy().vertices[position] as usize)
    }

    pub fn first(&self, count: usize) -> Columns<'_> {
        Columns { wanted: &self.all[..count], route: &self.all[..count] }
    }

    /// The positions must rise.
    pub fn select(&self, positions: impl Iterator<Item = usize>) -> Selection {
        let wanted = Vec::from_iter(positions.map(|position| position as u32));
        Selection { route: self.sweep.map_or(Vec::new(), |sweep| sweep.route(&wanted)), wanted }
    }

    pub fn reader(&'a self) -> Reader<'a> {
        let descent = self.sweep.map(|sweep| (sweep, sweep.descent()));
        Reader {
            scanner: self,
            descent,
            propagation: None,
            explorer: None,
            searched: Vec::new(),
            corrections: Vec::new(),
        }
    }
}

/// One thread's block of sources.
pub(super) struct Reader<'a> {
    scanner: &'a Scanner<'a>,
    descent: Option<(&'a Sweep, Descent)>,
    propagation: Option<Propagation<'a>>,
    explorer: Option<Explorer<'a>>,
    /// Without the sweep, the distances at every position.
    searched: Vec<[f64; SLAB]>,
    /// Positions in rising order, each with a lane and its distance in a finer unit.
    corrections: Vec<(u32, u32, f64)>,
}

impl Reader<'_> {
    /// Starts a block, whose distances are in the graph's own unit. Spare lanes reach nothing.
    pub fn start(&mut self, sources: &Areas, meter: &Meter) -> Result<()> {
        self.corrections.clear();
        if let Some((sweep, descent)) = &mut self.descent {
            sweep.climb(sources, descent);
            return Ok(());
        }
        let Scanner { graph, level, .. } = *self.scanner;
        let propagation = self.propagation.get_or_insert_with(|| Propagation::new(graph, level, usize::MAX));
        self.searched.clear();
        self.searched.resize(self.scanner.all.len(), [f64::INFINITY; SLAB]);
        sources.iter().enumerate().try_for_each(|(lane, source)| {
            propagation.run_in(graph.scale().own, source, meter)?;
            self.searched.iter_mut().zip(propagation.distances()).for_each(|(lanes, &found)| lanes[lane] = found);
            meter.advance(0)
        })
    }

    /// Makes the block's distances those of the matrix, where some are too short for the graph's own unit.
    pub fn refine(&mut self, sources: &Areas, meter: &Meter) -> Result<()> {
        let scanner = self.scanner;
        if !scanner.graph.scale().has_finer_units() {
            return Ok(());
        }
        let explorer = self.explorer.get_or_insert_with(|| Explorer::new(scanner.graph, false));
        for (lane, source) in (0..).zip(sources.iter()) {
            let source = Vec::from_iter(source.iter().map(|&position| scanner.vertex(position)));
            explorer.explore_near(&source, meter, |vertex, distance| {
                self.corrections.push((scanner.position(vertex) as u32, lane, distance));
                true
            })?;
            meter.advance(0)?;
        }
        self.corrections.sort_unstable_by_key(|correction| correction.0);
        Ok(())
    }

    pub fn scan(&mut self, columns: Columns, meter: &Meter, take: Take) -> Result<()> {
        let (lanes, mut corrections) = (self.scanner.lanes(), self.corrections.iter().peekable());
        let mut correct = |first: usize, slab: &mut [f64]| {
            if corrections.peek().is_some() {
                for (row, &position) in slab.chunks_exact_mut(lanes).zip(&columns.wanted[first..]) {
                    while let Some(&(at, lane, distance)) = corrections.next_if(|correction| correction.0 <= position) {
                        row[lane as usize] = if at == position { distance } else { row[lane as usize] };
                    }
                }
            }
            take(first, slab);
        };
        if let Some((sweep, descent)) = &mut self.descent {
            return sweep.scan(descent, columns, meter, &mut correct);
        }
        let mut slab = [[0.0; SLAB]; SLAB];
        for (index, positions) in columns.wanted.chunks(SLAB).enumerate() {
            slab.iter_mut().zip(positions).for_each(|(row, &position)| *row = self.searched[position as usize]);
            correct(index * SLAB, slab[..positions.len()].as_flattened_mut());
        }
        Ok(())
    }
}
