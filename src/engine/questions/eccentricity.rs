//! Each vertex's greatest distance, which is Lantuéjoul's propagation function.
//!
//! The row of a source s bounds the eccentricity e of every vertex v: it is at least d(s, v) and e(s) − d(s, v), and
//! at most d(s, v) + e(s) (Takes and Kosters, 2013). Sums are exact, so the bounds meet, and few rows are needed.

use rayon::prelude::*;

use crate::base::pool::Pool;
use crate::base::progress::Meter;
use crate::base::random::Random;
use crate::base::simd::dispatch;
use crate::engine::Engine;
use crate::engine::scan::{Reader, Scanner};
use crate::engine::searches::Searches;
use crate::engine::sweep::Columns;
use crate::graph::Areas;
use crate::{Result, Watch};

/// In a component this small, a search from each vertex costs less than one whole row of a large graph.
const SMALL_COMPONENT: u32 = 32;

/// Vertices go by their positions in the scanner's order.
#[derive(Clone, Copy)]
struct Open {
    position: usize,
    lower: f64,
    upper: f64,
}

/// A source's eccentricity, and a vertex that is so far from it.
#[derive(Clone, Copy)]
struct Farthest {
    distance: f64,
    position: usize,
}

pub(super) fn reduce(engine: &Engine, watch: Watch) -> Result<Vec<f64>> {
    engine.eccentricity(watch)
}

impl Engine {
    /// Each vertex's greatest distance to those that it reaches, itself included. It is NaN on a wall.
    pub fn eccentricity(&self, watch: Watch) -> Result<Vec<f64>> {
        let (graph, sizes) = (self.graph(), self.graph.component_sizes());
        let count = graph.vertex_count();
        let is_small = |vertex: usize| sizes[vertex] <= SMALL_COMPONENT;
        let scanner = self.scanner_for_all_rows(watch)?;
        let mut wanted = Vec::from_iter((0..count).filter(|&v| !is_small(v)).map(|vertex| scanner.position(vertex)));
        wanted.sort_unstable();
        let meter = Meter::new(watch, "eccentricity", wanted.len() as u64);
        // The bounds need symmetry.
        let find = if graph.is_directed() { Engine::by_every_row } else { Engine::by_bounds };
        let coarse = find(self, &scanner, &wanted, &meter)?;

        let (meter, searches) = (Meter::new(watch, "searching", 0), Searches::new(self, count)?);
        let finish = |vertex: usize| match coarse[scanner.position(vertex)] {
            _ if graph.is_wall(vertex) => Ok(f64::NAN),
            distance if !is_small(vertex) && !graph.may_be_refined(distance) => Ok(distance),
            _ => searches.from(&[vertex], None, &meter, |found| found.farthest().1),
        };
        (0..count).into_par_iter().map(finish).collect()
    }

    /// The eccentricities at the wanted positions, in the graph's own unit.
    fn by_every_row(&self, scanner: &Scanner, wanted: &[usize], meter: &Meter) -> Result<Vec<f64>> {
        let (readers, mut settled) = (Pool::default(), vec![f64::NAN; self.graph.vertex_count()]);
        let read = |sources: &[usize]| {
            let farthest =
                readers.lend(|| scanner.reader(), |reader| self.farthest(scanner, reader, sources, meter))?;
            meter.advance(sources.len() as u64).map(|()| farthest)
        };
        let blocks = wanted.par_chunks(scanner.lanes()).map(read).collect::<Result<Vec<_>>>()?;
        wanted.iter().zip(blocks.iter().flatten()).for_each(|(&source, farthest)| settled[source] = farthest.distance);
        Ok(settled)
    }

    /// The same from a batch of rows at a time, until the bounds have met everywhere.
    fn by_bounds(&self, scanner: &Scanner, wanted: &[usize], meter: &Meter) -> Result<Vec<f64>> {
        let (count, lanes) = (self.graph.vertex_count(), scanner.lanes());
        let mut open =
            Vec::from_iter(wanted.iter().map(|&position| Open { position, lower: 0.0, upper: f64::INFINITY }));
        let (mut settled, mut was_source) = (vec![f64::NAN; count], vec![false; count]);
        let (mut far_ends, mut random, readers) = (Vec::new(), Random::new(0, 0), Pool::default());
        while !open.is_empty() {
            let sources = choose(&open, &far_ends, lanes * rayon::current_num_threads(), &mut was_source, &mut random);
            let bounded = scanner.select(open.iter().map(|open| open.position));
            let read = |sources: &[usize], reader: &mut Reader| {
                let farthest = self.farthest(scanner, reader, sources, meter)?;
                Ok((self.bounds(reader, bounded.columns(), &farthest, meter)?, farthest))
            };
            let blocks = sources.par_chunks(lanes).map(|block| readers.lend(|| scanner.reader(), |r| read(block, r)));
            let (bounds, farthest): (Vec<_>, Vec<_>) = blocks.collect::<Result<Vec<_>>>()?.into_iter().unzip();

            far_ends.clear();
            for (&source, farthest) in sources.iter().zip(farthest.iter().flatten()) {
                settled[source] = farthest.distance;
                far_ends.push(farthest.position);
            }
            for bounds in bounds {
                for (open, (lower, upper)) in open.iter_mut().zip(bounds) {
                    (open.lower, open.upper) = (open.lower.max(lower), open.upper.min(upper));
                }
            }
            let before = open.len();
            open.iter().filter(|open| open.lower == open.upper).for_each(|open| settled[open.position] = open.lower);
            open.retain(|open| settled[open.position].is_nan());
            meter.advance((before - open.len()) as u64)?;
        }
        Ok(settled)
    }

    /// Starts a block of sources, and finds what is farthest in each lane.
    fn farthest(
        &self,
        scanner: &Scanner,
        reader: &mut Reader,
        sources: &[usize],
        meter: &Meter,
    ) -> Result<Vec<Farthest>> {
        let (all, lanes) = (scanner.first(self.graph.vertex_count()), scanner.lanes());
        reader.start(&Areas::points(sources), meter)?;
        let (mut distances, mut positions) = (vec![-1.0; lanes], vec![0; lanes]);
        reader.scan(all, meter, &mut |first, slab| {
            dispatch!(self.level, _ => {
                for (position, row) in (first..).zip(slab.chunks_exact(lanes)) {
                    let is_farther = |distance: f64, most: f64| (distance > most) & (distance < f64::INFINITY);
                    // Few rows hold a record, and asking first is quick.
                    if row.iter().zip(&distances).fold(false, |any, (&new, &most)| any | is_farther(new, most)) {
                        for ((&distance, most), place) in row.iter().zip(&mut distances).zip(&mut positions) {
                            *place = if is_farther(distance, *most) { position } else { *place };
                            *most = if is_farther(distance, *most) { distance } else { *most };
                        }
                    }
                }
            });
        })?;
        Ok(distances.into_iter().zip(positions).map(|(distance, position)| Farthest { distance, position }).collect())
    }

    /// The best lower and upper bound that a block of sources gives each of the columns.
    fn bounds(
        &self,
        reader: &mut Reader,
        open: Columns,
        farthest: &[Farthest],
        meter: &Meter,
    ) -> Result<Vec<(f64, f64)>> {
        let (reaches, mut bounds) = (Vec::from_iter(farthest.iter().map(|far| far.distance)), Vec::new());
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        let lesser = |a: f64, b: f64| if a < b { a } else { b };
        reader.scan(open, meter, &mut |_, slab| {
            dispatch!(self.level, _ => {
                for row in slab.chunks_exact(reaches.len()) {
                    let (mut lower, mut upper) = ([0.0; 8], [f64::INFINITY; 8]);
                    for (distances, reaches) in row.as_chunks::<8>().0.iter().zip(reaches.as_chunks::<8>().0) {
                        for lane in 0..8 {
                            let (distance, reach) = (distances[lane], reaches[lane]);
                            let least = if distance < f64::INFINITY { greater(distance, reach - distance) } else { 0.0 };
                            lower[lane] = greater(least, lower[lane]);
                            upper[lane] = lesser(distance + reach, upper[lane]);
                        }
                    }
                    bounds.push((lower.into_iter().fold(0.0, greater), upper.into_iter().fold(f64::INFINITY, lesser)));
                }
            });
        })?;
        Ok(bounds)
    }
}

/// The next sources. Far ends raise the lower bounds, central vertices settle those behind them, and some chosen by
/// lot keep the batch from crowding in one place.
fn choose(open: &[Open], far_ends: &[usize], most: usize, was_source: &mut [bool], random: &mut Random) -> Vec<usize> {
    let mut central = open.to_vec();
    let by_lower = |a: &Open, b: &Open| a.lower.total_cmp(&b.lower);
    if most < central.len() {
        central.select_nth_unstable_by(most, by_lower);
        central.truncate(most);
    }
    central.sort_unstable_by(by_lower);
    let by_lot = (0..most / 2).map(|_| open[random.below(open.len())].position);
    let candidates = far_ends.iter().copied().chain(by_lot).chain(central.iter().map(|open| open.position));
    let is_new = |&position: &usize| !std::mem::replace(&mut was_source[position], true);
    let mut sources = Vec::from_iter(candidates.filter(is_new).take(most));
    sources.sort_unstable();
    sources
}
