//! Starts a front from what is left of its children's.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::front::Front;
use super::{Elimination, Remainder};
use crate::Result;
use crate::base::parallel;
use crate::base::simd::dispatch;
use crate::engine::lanes::{Lane, Line};

/// Runs that are shorter than this on average are merged an entry at a time.
const LONG_RUN: usize = 8;
/// The rows that are filled and lowered in one visit to the cache.
const ROWS_IN_TASK: usize = 32;
/// Fewer rows than this are not worth sharing among threads.
const WORTH_SHARING: usize = 1024;

/// Where the vertices of a child's front lie in its parent's.
#[derive(Default)]
struct Layout {
    /// They rise.
    places: Vec<usize>,
    /// The same, as runs without a gap. A separator is one, since its vertices lie side by side in both fronts.
    runs: Vec<Range<usize>>,
}

/// One thread's scratch memory.
#[derive(Default)]
pub(super) struct Merger {
    layouts: Vec<Layout>,
}

impl Merger {
    /// Gives each entry of a `front` the least that any child has. The front starts with these `sites`.
    pub fn merge<L: Lane>(
        &mut self,
        elimination: &Elimination,
        front: &mut Front<L>,
        sites: &[u32],
        children: &[Remainder<L>],
    ) -> Result<()> {
        let Elimination { hierarchy, level, meter, .. } = *elimination;
        self.layouts.resize_with(children.len().max(self.layouts.len()), Layout::default);
        for (Layout { places, runs }, child) in self.layouts.iter_mut().zip(children) {
            places.clear();
            places.extend(child.sites.iter().map(|site| sites.partition_point(|other| other < site)));
            places.extend(hierarchy.places_in_parent(child.group).map(|place| sites.len() + place));
            runs.clear();
            runs.extend(places.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()));
        }
        let height = front.size.next_multiple_of(4);
        let is_shared = height >= WORTH_SHARING;
        for (side, lines) in front.sides.iter_mut().enumerate() {
            let mut rest = &mut lines[..];
            let tasks = (0..height).step_by(ROWS_IN_TASK).map(|first| {
                let rows = first..height.min(first + ROWS_IN_TASK);
                (rest.split_off_mut(..Front::<L>::lines(rows.clone()).len()).unwrap_or_default(), rows)
            });
            parallel::try_each(tasks, is_shared, |(lines, rows)| {
                dispatch!(level, simd => {
                    lines.fill(Line::unreached::<L>());
                    for (layout, child) in self.layouts.iter().zip(children) {
                        layout.merge_rows(simd, lines, rows.clone(), &child.front, side);
                    }
                });
                if is_shared { meter.advance(0) } else { Ok(()) }
            })?;
        }
        Ok(())
    }
}

impl Layout {
    /// Lowers some `rows` of the parent's front to the child's costs. `lines` starts with the first.
    #[inline(always)]
    fn merge_rows<S: Simd, L: Lane>(
        &self,
        simd: S,
        lines: &mut [Line],
        rows: Range<usize>,
        child: &Front<L>,
        side: usize,
    ) {
        let has_long_runs = self.places.len() >= LONG_RUN * self.runs.len();
        let first = self.places.partition_point(|&place| place < rows.start);
        for (index, &place) in self.places.iter().enumerate().skip(first).take_while(|(_, place)| **place < rows.end) {
            let row: &mut [L] = bytemuck::cast_slice_mut(&mut lines[Front::<L>::lines(rows.start..place).len()..]);
            let mut costs = child.row(side, index);
            if !has_long_runs {
                self.places.iter().zip(costs).for_each(|(&column, cost)| row[column] = cost.least(row[column]));
                continue;
            }
            for run in self.runs.iter().take_while(|run| run.start < place) {
                let costs = costs.split_off(..run.len().min(costs.len())).unwrap_or_default();
                lower(simd, &mut row[run.start..][..costs.len()], costs);
            }
        }
    }
}

/// `best = min(best, costs)`, for two lists of one length.
#[inline(always)]
fn lower<S: Simd, L: Lane>(simd: S, best: &mut [L], costs: &[L]) {
    let Some(last) = costs.len().checked_sub(L::PER_LINE) else {
        return best.iter_mut().zip(costs).for_each(|(best, cost)| *best = cost.least(*best));
    };
    // The last vector may overlap the one before, which does no harm.
    let end = L::Lanes::from_slice(simd, &best[last..]).min(L::Lanes::from_slice(simd, &costs[last..]));
    for (best, costs) in best.chunks_exact_mut(L::PER_LINE).zip(costs.chunks_exact(L::PER_LINE)) {
        L::Lanes::from_slice(simd, best).min(L::Lanes::from_slice(simd, costs)).store_slice(best);
    }
    end.store_slice(&mut best[last..]);
}
