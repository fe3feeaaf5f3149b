//! A pass that stores nothing: it comes down in order of rank, and hands out the distances a *slab* at a time.
//!
//! In that order a thread needs only the blocks of the current vertex's ancestors, which stay in the cache.

use bytemuck::Zeroable;

use super::climb::Starts;
use super::shortcuts::Block;
use super::sweeper::Sweeper;
use crate::Result;
use crate::base::progress::Meter;
use crate::base::simd::dispatch;
use crate::engine::lanes::Lane;
use crate::graph::Areas;

/// The vertices in a full slab. Each has a row of distances, one from each source.
pub(in crate::engine) const SLAB: usize = 16;

/// Takes the index of a slab's first vertex among those wanted, and the slab, which it may overwrite.
pub(in crate::engine) type Take<'a> = &'a mut dyn FnMut(usize, &mut [f64]);

/// Two rising lists of ranks.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Columns<'a> {
    pub wanted: &'a [u32],
    /// The wanted vertices and all their ancestors.
    pub route: &'a [u32],
}

/// One thread's memory.
pub(in crate::engine) struct Descent {
    starts: Starts,
    path: Vec<Block>,
}

impl<L: Lane> Sweeper<L> {
    pub fn route(&self, wanted: &[u32]) -> Vec<u32> {
        let way_up = |index: usize| self.tree.way_up(wanted[index], wanted[..index].last().copied());
        let mut route = Vec::from_iter((0..wanted.len()).rev().flat_map(way_up));
        route.reverse();
        route
    }

    pub fn descent(&self) -> Descent {
        Descent { starts: Starts::new::<L>(&self.tree), path: vec![Block::zeroed(); self.tree.height] }
    }

    /// Starts a block from these areas, in which ranks stand for the vertices.
    pub fn climb(&self, ranks: &Areas, descent: &mut Descent) {
        let sources = ranks.members().map(|(rank, lane)| (rank as u32, lane));
        dispatch!(self.level, simd => descent.starts.climb(simd, &self.tree, self.up(), sources, |rank| rank));
    }

    pub fn scan(&self, descent: &mut Descent, columns: Columns, meter: &Meter, take: Take) -> Result<()> {
        let (mut lines, mut taken) = (vec![Block::zeroed(); SLAB * size_of::<f64>() / size_of::<L>()], 0);
        let slab: &mut [f64] = bytemuck::cast_slice_mut(&mut lines);
        let (down, depths, unit) = (self.down(), &self.tree.depths[..], self.unit);
        let (starts, path) = (&descent.starts, &mut descent.path[..]);
        dispatch!(self.level, simd => {
            for ranks in columns.route.chunks(1 << 17) {
                meter.advance(0)?;
                for &rank in ranks {
                    let depth = depths[rank as usize] as usize;
                    down.settle(simd, rank as usize, starts.at(rank as usize), path, depth);
                    if columns.wanted.get(taken) == Some(&rank) {
                        let (row, lanes) = (taken % SLAB, bytemuck::cast_slice::<_, L>(&path[depth]));
                        let distances = &mut slab[row * Self::LANES..][..Self::LANES];
                        distances.iter_mut().zip(lanes).for_each(|(distance, lane)| *distance = lane.distance(unit));
                        taken += 1;
                        if row + 1 == SLAB || taken == columns.wanted.len() {
                            take(taken - row - 1, &mut slab[..(row + 1) * Self::LANES]);
                        }
                    }
                }
            }
            Ok(())
        })
    }

    /// No two vertices of an undirected graph are farther apart than by way of a landmark. `is_joined` takes a vertex.
    pub fn bound_on_distances(&self, is_joined: impl Fn(usize) -> bool, meter: &Meter) -> Result<f64> {
        let (vertices, mut descent) = (&self.hierarchy.vertices, self.descent());
        let all =
            Vec::from_iter((0..vertices.len() as u32).filter(|&rank| is_joined(vertices[rank as usize] as usize)));
        let (landmarks, route) =
            (Vec::from_iter((0..Self::LANES).map(|at| all[at * all.len() / Self::LANES] as usize)), self.route(&all));
        let (columns, mut reaches) = (Columns { wanted: &all, route: &route }, vec![0.0; Self::LANES]);
        self.climb(&Areas::points(&landmarks), &mut descent);
        self.scan(&mut descent, columns, meter, &mut |_, slab| {
            for row in slab.chunks_exact(Self::LANES) {
                for (reach, &distance) in reaches.iter_mut().zip(row) {
                    *reach = if (distance > *reach) & (distance < f64::INFINITY) { distance } else { *reach };
                }
            }
        })?;
        let mut bound = 0.0;
        self.scan(&mut descent, columns, meter, &mut |_, slab| {
            for row in slab.chunks_exact(Self::LANES) {
                let by_landmarks = row.iter().zip(&reaches).map(|(distance, reach)| distance + reach);
                if by_landmarks.clone().all(|way| way > bound) {
                    bound = by_landmarks.fold(f64::INFINITY, f64::min);
                }
            }
        })?;
        Ok(bound)
    }
}
