//! One propagation from each source, in parallel.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::Engine;
use crate::base::parallel;
use crate::base::pool::Pool;
use crate::base::progress::Meter;
use crate::graph::{Areas, Explorer, Goal, Propagation, Wanted};
use crate::{Distance, Graph, Result, Watch};

/// Propagations for threads to share.
pub(super) struct Searches<'g> {
    engine: &'g Engine,
    sources: usize,
    idle: Pool<Propagation<'g>>,
}

impl<'g> Searches<'g> {
    /// Fails unless there is memory for a propagation on each thread, as far as there are `sources` for them.
    pub fn new(engine: &'g Engine, sources: usize) -> Result<Searches<'g>> {
        Propagation::admit(engine.graph(), size_of::<f64>(), sources)?;
        Ok(Searches { engine, sources, idle: Pool::default() })
    }

    /// Shows `read` a propagation from one area, which stops at the last of the `targets` if there are any.
    pub fn from<R>(
        &self,
        source: &[usize],
        targets: Option<&[usize]>,
        meter: &Meter,
        read: impl FnOnce(&Propagation) -> R,
    ) -> Result<R> {
        self.idle.lend(
            || Propagation::new(self.engine.graph(), self.engine.level, self.sources),
            |propagation| {
                propagation.run(Goal { targets, ..Goal::from(source) }, meter)?;
                let result = read(propagation);
                meter.advance(1).map(|()| result)
            },
        )
    }
}

pub(super) fn rows<T: Distance>(engine: &Engine, sources: &[usize], out: &mut [T], meter: &Meter) -> Result<()> {
    let searches = Searches::new(engine, sources.len())?;
    out.par_chunks_mut(engine.graph.vertex_count()).zip(sources).try_for_each(|(row, &source)| {
        searches.from(&[source], None, meter, |found| {
            row.iter_mut().zip(found.distances()).for_each(|(to, &from)| *to = T::from_f64(from));
        })
    })
}

/// Some columns of some rows, by searches that stop at their last target.
pub(super) fn block<T: Distance>(
    engine: &Engine,
    [sources, targets]: [&Areas; 2],
    out: &mut [T],
    watch: Watch,
) -> Result<()> {
    if sources == targets && !engine.graph.is_directed() {
        return among(engine, sources, out, watch);
    }
    let (meter, searches) =
        (Meter::new(watch, "searching", sources.len() as u64), Searches::new(engine, sources.len())?);
    out.par_chunks_mut(targets.len()).enumerate().with_max_len(1).try_for_each(|(source, row)| {
        searches.from(sources.get(source), Some(targets.vertices()), &meter, |found| {
            (0..).zip(row).for_each(|(target, to)| *to = T::from_f64(targets.least(target, found.distances())));
        })
    })
}

/// The symmetric block among some sites. Each searches only for those that are nearer the middle, which on a
/// photograph covers a third less ground than the order of the rows does.
fn among<T: Distance>(engine: &Engine, sites: &Areas, out: &mut [T], watch: Watch) -> Result<()> {
    let (count, order) = (sites.len(), from_the_middle(engine.graph(), sites));
    let (in_order, mut turns) = (sites.pick(&order), vec![0; count]);
    order.iter().enumerate().for_each(|(turn, &site)| turns[site] = turn);
    // The first has nothing to search for.
    let (meter, searches) = (Meter::new(watch, "searching", count as u64 - 1), Searches::new(engine, count - 1)?);
    out[order[0] * (count + 1)] = T::from_f64(0.0);
    let rows = out.par_chunks_mut(count).zip(&turns).with_max_len(1).filter(|row| *row.1 > 0);
    rows.try_for_each(|(row, &turn)| {
        searches.from(in_order.get(turn), Some(in_order.before(turn)), &meter, |found| {
            order[..=turn].iter().for_each(|&site| row[site] = T::from_f64(sites.least(site, found.distances())));
        })
    })?;
    // A band of rows at a time, so that each line of the cache is fetched once.
    for first in (0..count).step_by(16) {
        meter.advance(0)?;
        for column in 0..count {
            let lacking = (first..count.min(first + 16)).filter(|&row| turns[row] < turns[column]);
            lacking.for_each(|row| out[row * count + column] = out[column * count + row]);
        }
    }
    Ok(())
}

/// The places in a list of sites, from the nearest to their mean outward. Without a grid they stay in order.
fn from_the_middle(graph: &Graph, sites: &Areas) -> Vec<usize> {
    let cells = Vec::from_iter(sites.iter().map(|site| graph.grid().map_or([0; 3], |grid| grid.cell(site[0]))));
    let middle = [0, 1, 2].map(|axis| cells.iter().map(|cell| cell[axis] as u64).sum::<u64>() / cells.len() as u64);
    let mut order = Vec::from_iter(0..sites.len());
    order.sort_by_key(|&site| (0..3).map(|axis| middle[axis].abs_diff(cells[site][axis] as u64).pow(2)).sum::<u64>());
    order
}

/// Corrects a block where it is too short for the graph's own unit. It gives up, and returns `false`, once it has
/// settled more than `budget` vertices.
pub(super) fn refine_block<T: Distance>(
    graph: &Graph,
    [sources, targets]: [&Areas; 2],
    budget: u64,
    out: &mut [T],
    watch: Watch,
) -> Result<bool> {
    let (meter, explorers) = (Meter::new(watch, "refining", sources.len() as u64), Pool::default());
    let (mut wanted, spent) = (Wanted::new(graph), AtomicU64::new(0));
    wanted.set(targets.members());
    out.par_chunks_mut(targets.len()).enumerate().try_for_each(|(source, row)| {
        let source = sources.get(source);
        // The row may have been rounded to f32, and that may have been upwards, or to zero.
        let least = |distance: f64| (distance * (1.0 - 1e-6) - 1e-44).max(f64::from_bits(1));
        let is_near =
            |(&distance, target): (&T, &[usize])| target != source && graph.may_be_refined(least(distance.into()));
        if spent.load(Ordering::Relaxed) <= budget && row.iter().zip(targets.iter()).any(is_near) {
            let (mut settled, mut nearest) = (0, vec![f64::INFINITY; row.len()]);
            let mut watch = wanted.watch_for(|column, distance| {
                nearest[column] = distance.min(nearest[column]);
                row[column] = T::from_f64(nearest[column]);
            });
            let settle = |vertex: usize, distance: f64| {
                settled += 1;
                watch(vertex, distance)
            };
            explorers.lend(|| Explorer::new(graph, false), |explorer| explorer.explore_near(source, &meter, settle))?;
            spent.fetch_add(settled, Ordering::Relaxed);
        }
        meter.advance(1)
    })?;
    Ok(spent.into_inner() <= budget)
}

/// Sets the distances of the `chosen` pairs, with one search for each distinct source among them.
pub(super) fn pairs(
    engine: &Engine,
    pairs: &[(usize, usize)],
    chosen: Vec<usize>,
    out: &mut [f64],
    watch: Watch,
) -> Result<()> {
    let sources = HashSet::<usize>::from_iter(chosen.iter().map(|&pair| pairs[pair].0)).len();
    let searches = Searches::new(engine, sources)?;
    by_source(pairs, chosen, out, watch, |source, targets, meter| {
        searches
            .from(&[source], Some(targets), meter, |found| targets.iter().map(|&at| found.distances()[at]).collect())
    })
}

/// Asks `search(source, targets, meter)` once for each distinct source of the `chosen` pairs.
pub(super) fn by_source(
    pairs: &[(usize, usize)],
    mut chosen: Vec<usize>,
    out: &mut [f64],
    watch: Watch,
    search: impl Fn(usize, &[usize], &Meter) -> Result<Vec<f64>> + Sync,
) -> Result<()> {
    chosen.par_sort_unstable_by_key(|&pair| pairs[pair].0);
    let runs = Vec::from_iter(chosen.chunk_by(|&a, &b| pairs[a].0 == pairs[b].0));
    let meter = Meter::new(watch, "searching", runs.len() as u64);
    let search =
        |run: &&[usize]| search(pairs[run[0]].0, &Vec::from_iter(run.iter().map(|&pair| pairs[pair].1)), &meter);
    let found = parallel::try_map(&runs, search)?;
    chosen.iter().zip(found.into_iter().flatten()).for_each(|(&pair, distance)| out[pair] = distance);
    Ok(())
}
