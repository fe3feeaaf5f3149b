//! Dijkstra's algorithm from each source, in parallel.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use crate::base::pool::Pool;
use crate::base::progress::Meter;
use crate::graph::{Explorer, Wanted};
use crate::{Distance, Graph, Result, Watch};

/// Whole rows, in the graph's own unit.
pub(super) fn rows<T: Distance>(graph: &Graph, sources: &[usize], out: &mut [T], meter: &Meter) -> Result<()> {
    let explorers = Pool::default();
    out.par_chunks_mut(graph.vertex_count()).zip(sources).try_for_each(|(row, &source)| {
        let copy = |distances: &[f64]| row.iter_mut().zip(distances).for_each(|(to, &from)| *to = T::from_f64(from));
        explorers.lend(|| Explorer::new(graph, false), |explorer| explorer.coarse_row(source, meter, copy))?;
        meter.advance(1)
    })
}

/// Some columns of some rows, by searches that stop at their last target.
pub(super) fn block<T: Distance>(
    graph: &Graph,
    [sources, targets]: [&[usize]; 2],
    out: &mut [T],
    watch: Watch,
) -> Result<()> {
    let (meter, searchers) = (Meter::new(watch, "searching", sources.len() as u64), Pool::default());
    let (columns, is_mirrored) = (targets.len(), sources == targets && !graph.is_directed());
    out.par_chunks_mut(columns).zip(sources).enumerate().with_max_len(1).try_for_each(|(index, (row, &source))| {
        row.fill(T::from_f64(f64::INFINITY));
        let wanted = targets[..if is_mirrored { index + 1 } else { columns }].iter().copied().zip(0..);
        find(graph, &searchers, source, wanted, &meter, |column, distance| row[column] = T::from_f64(distance))
    })?;
    if is_mirrored {
        // A band of rows at a time, so that each line of the cache is fetched once.
        for first in (0..columns).step_by(16) {
            meter.advance(0)?;
            let end = columns.min(first + 16);
            for column in 0..end {
                (first.max(column + 1)..end).for_each(|row| out[column * columns + row] = out[row * columns + column]);
            }
        }
    }
    Ok(())
}

/// Corrects a block where it is too short for the graph's own unit. It gives up, and returns `false`, once it has
/// settled more than `budget` vertices.
pub(super) fn refine_block<T: Distance>(
    graph: &Graph,
    [sources, targets]: [&[usize]; 2],
    budget: u64,
    out: &mut [T],
    watch: Watch,
) -> Result<bool> {
    let (meter, explorers) = (Meter::new(watch, "refining", sources.len() as u64), Pool::default());
    let (mut wanted, spent) = (Wanted::new(graph), AtomicU64::new(0));
    wanted.set(targets.iter().copied().zip(0..));
    out.par_chunks_mut(targets.len()).zip(sources).try_for_each(|(row, &source)| {
        // The row may have been rounded to f32, and that may have been upwards, or to zero.
        let least = |distance: f64| (distance * (1.0 - 1e-6) - 1e-44).max(f64::from_bits(1));
        let is_near =
            |(&distance, &target): (&T, &usize)| target != source && graph.may_be_refined(least(distance.into()));
        if spent.load(Ordering::Relaxed) <= budget && row.iter().zip(targets).any(is_near) {
            let (mut settled, mut watch) =
                (0, wanted.watch_for(|column, distance| row[column] = T::from_f64(distance)));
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
    graph: &Graph,
    pairs: &[(usize, usize)],
    mut chosen: Vec<usize>,
    out: &mut [f64],
    watch: Watch,
) -> Result<()> {
    chosen.par_sort_unstable_by_key(|&pair| pairs[pair].0);
    let runs = Vec::from_iter(chosen.chunk_by(|&a, &b| pairs[a].0 == pairs[b].0));
    let (meter, searchers) = (Meter::new(watch, "searching", runs.len() as u64), Pool::default());
    let search = |run: &&[usize]| {
        let (mut found, wanted) = (vec![f64::INFINITY; run.len()], run.iter().map(|&pair| pairs[pair].1).zip(0..));
        find(graph, &searchers, pairs[run[0]].0, wanted, &meter, |place, distance| found[place] = distance)?;
        Ok(found)
    };
    let found = runs.par_iter().with_max_len(1).map(search).collect::<Result<Vec<_>>>()?;
    chosen.iter().zip(found.into_iter().flatten()).for_each(|(&pair, distance)| out[pair] = distance);
    Ok(())
}

/// Calls `found(place, distance)` for each `(target, place)` that `source` reaches.
fn find<'g>(
    graph: &'g Graph,
    searchers: &Pool<(Explorer<'g>, Wanted)>,
    source: usize,
    targets: impl Iterator<Item = (usize, usize)>,
    meter: &Meter,
    found: impl FnMut(usize, f64),
) -> Result<()> {
    let new = || (Explorer::new(graph, false), Wanted::new(graph));
    searchers.lend(new, |(explorer, wanted)| {
        wanted.set(targets);
        explorer.explore(source, meter, wanted.watch_for(found))
    })?;
    meter.advance(1)
}
