//! Eliminates the last vertices of a front, a *panel* of them at a time.
//!
//! Taking out a vertex p joins every two others, i and j, at the cost (i, p) + (p, j). For a whole panel that is a
//! min-plus product of matrices, which is blocked for the registers and the cache as an ordinary product would be.

use std::ops::Range;

use fearless_simd::{Level, prelude::*};
use rayon::prelude::*;

use super::front::Front;
use crate::Result;
use crate::base::progress::Meter;
use crate::base::simd::dispatch;
use crate::engine::lanes::{Lane, Line, Vector, relax_lines};

/// The most vertices in a panel. One line of each then takes 4 kB.
pub(super) const PANEL: usize = 64;
/// The lines of a row that are updated before the next rows. The panel's part for them stays in the second cache.
const CHUNK: usize = 48;
/// The rows that one thread takes at a time.
const TASK: usize = 64;
/// A front with more rows than this is shared among threads.
const SHARED: usize = 512;

/// A copy of a panel's rows, with the same line of every row side by side.
#[derive(Default)]
pub(super) struct Panel {
    /// The rows in it, with padding up to a multiple of four.
    height: usize,
    sides: [Vec<Line>; 2],
    /// In the same form, the costs among the panel's own vertices.
    corner: Vec<Line>,
}

impl Panel {
    /// Eliminates the last vertices, from `rest` on. Their rows are left with the cheapest ways through one another.
    #[inline(always)]
    pub fn eliminate<S: Simd, L: Lane>(
        &mut self,
        simd: S,
        level: Level,
        front: &mut Front<L>,
        rest: usize,
        meter: &Meter,
    ) -> Result<()> {
        let pivots = rest..front.size;
        self.height = pivots.len().next_multiple_of(4);
        settle_corner(simd, front, pivots.clone());
        for side in 0..front.sides.len() {
            self.settle_rows(simd, front, side, pivots.clone());
        }
        for side in 0..front.sides.len() {
            let (left, right) = (&self.sides[front.opposite(side)], &self.sides[side]);
            let product = Product { left, right, height: self.height, pivots: pivots.len() };
            let (lines, end) = (&mut front.sides[side][..], rest.next_multiple_of(4));
            if end <= SHARED {
                product.update::<S, L>(simd, lines, 0..end);
                continue;
            }
            product.share::<L>(level, lines, end, meter)?;
        }
        front.size = rest;
        Ok(())
    }

    /// Copies the panel's rows, brings each up to date with those after it, and copies them back.
    #[inline(always)]
    fn settle_rows<S: Simd, L: Lane>(&mut self, simd: S, front: &mut Front<L>, side: usize, pivots: Range<usize>) {
        let (height, rest, unreached) = (self.height, pivots.start, Line::unreached::<L>());
        let (packed, corner) = (&mut self.sides[side], &mut self.corner);
        packed.clear();
        packed.resize(height * Front::<L>::length(rest), unreached);
        corner.clear();
        corner.resize(height * height.div_ceil(L::PER_LINE), unreached);
        for (index, pivot) in pivots.clone().enumerate() {
            let lines = &front.sides[side][Front::<L>::start(pivot)..];
            packed.chunks_exact_mut(height).zip(lines).for_each(|(column, line)| column[index] = *line);
            for (other, &cost) in front.row(front.opposite(side), pivot)[rest..].iter().enumerate() {
                corner[other / L::PER_LINE * height + index].lanes_mut()[other % L::PER_LINE] = cost;
            }
        }
        // The last line is the corner's too, and is settled already. Only its lanes before the panel may be used.
        let (whole, last) = packed.split_at_mut(rest / L::PER_LINE * height);
        last.iter_mut().for_each(|line| line.lanes_mut()[rest % L::PER_LINE..].fill(L::UNREACHED));
        for column in whole.chunks_exact_mut(height) {
            for first in (0..height).step_by(4).rev() {
                let costs = &corner[first / L::PER_LINE * height..][first..height];
                let mut best = load_four(simd, &column[first..], 1);
                relax_four::<S, L>(simd, &mut best, &costs[4..], first, &column[first + 4..]);
                for (from, to) in [(3, 2), (3, 1), (3, 0), (2, 1), (2, 0), (1, 0)] {
                    let cost: L = costs[from].lanes()[(first + to) % L::PER_LINE];
                    best[to] = L::relax(best[to], best[from], cost.splat(simd));
                }
                store_four(best, &mut column[first..], 1);
            }
        }
        for (index, pivot) in pivots.enumerate() {
            let lines = &mut front.sides[side][Front::<L>::start(pivot)..];
            whole.chunks_exact(height).zip(lines).for_each(|(column, line)| *line = column[index]);
        }
    }
}

/// Eliminates the pivots one by one from the lines that hold the costs among themselves.
#[inline(always)]
fn settle_corner<S: Simd, L: Lane>(simd: S, front: &mut Front<L>, pivots: Range<usize>) {
    let skipped = pivots.start / L::PER_LINE;
    for pivot in pivots.clone().rev() {
        for side in 0..front.sides.len() {
            let mut costs = [L::UNREACHED; PANEL];
            let row = &front.row(front.opposite(side), pivot)[pivots.start..];
            costs[..row.len()].copy_from_slice(row);
            let (above, onward) = front.sides[side].split_at_mut(Front::<L>::start(pivot));
            let mut start = Front::<L>::start(pivots.start);
            for (row, &cost) in (pivots.start..pivot).zip(&costs) {
                let end = start + Front::<L>::length(row);
                relax_lines(simd, &mut above[start + skipped..end], cost, &onward[skipped..]);
                start = end;
            }
        }
    }
}

/// The ways from each row's vertex to the pivots, times the ways from the pivots to each column's.
struct Product<'a> {
    left: &'a [Line],
    right: &'a [Line],
    height: usize,
    pivots: usize,
}

impl Product<'_> {
    /// Updates the rows up to `end` on all threads. It takes a level, so that its loop is not compiled for each.
    fn share<L: Lane>(&self, level: Level, mut lines: &mut [Line], end: usize, meter: &Meter) -> Result<()> {
        let mut tasks = Vec::new();
        for rows in (0..end).step_by(TASK).map(|start| start..end.min(start + TASK)) {
            let (own, others) = lines.split_at_mut(Front::<L>::lines(rows.clone()).len());
            tasks.push((own, rows));
            lines = others;
        }
        // The longest rows go first, so that the threads finish together.
        tasks.into_iter().rev().par_bridge().try_for_each(|(lines, rows)| {
            self.dispatch::<L>(level, lines, rows);
            meter.advance(0)
        })
    }

    fn dispatch<L: Lane>(&self, level: Level, lines: &mut [Line], rows: Range<usize>) {
        dispatch!(level, simd => self.update::<_, L>(simd, lines, rows));
    }

    /// Lowers some `rows` of a front, which start and end at multiples of four. `lines` starts with the first.
    #[inline(always)]
    fn update<S: Simd, L: Lane>(&self, simd: S, lines: &mut [Line], rows: Range<usize>) {
        let offset = Front::<L>::start(rows.start);
        for chunk in (0..rows.end.div_ceil(L::PER_LINE)).step_by(CHUNK) {
            for row in (rows.start.max(chunk * L::PER_LINE)..rows.end).step_by(4) {
                let (length, start) = (Front::<L>::length(row), Front::<L>::start(row) - offset);
                let costs = &self.left[(length - 1) * self.height..][..self.pivots];
                for column in chunk..length.min(chunk + CHUNK) {
                    let lines = &mut lines[start + column..];
                    let mut best = load_four(simd, lines, length);
                    relax_four::<S, L>(simd, &mut best, costs, row, &self.right[column * self.height..]);
                    store_four(best, lines, length);
                }
            }
        }
    }
}

/// The inner loop. For each pivot, `costs` has a line with the costs of four rows from `row` on.
#[inline(always)]
fn relax_four<S: Simd, L: Lane>(simd: S, best: &mut [Vector<S>; 4], costs: &[Line], row: usize, onward: &[Line]) {
    let first = row % L::PER_LINE / 4 * 4;
    for (costs, onward) in costs.iter().zip(onward) {
        let (costs, onward) = (&costs.lanes::<L>()[first..first + 4], onward.load(simd));
        for index in 0..4 {
            best[index] = L::relax(best[index], onward, costs[index].splat(simd));
        }
    }
}

#[inline(always)]
fn load_four<S: Simd>(simd: S, lines: &[Line], stride: usize) -> [Vector<S>; 4] {
    [lines[0].load(simd), lines[stride].load(simd), lines[2 * stride].load(simd), lines[3 * stride].load(simd)]
}

#[inline(always)]
fn store_four<S: Simd>(four: [Vector<S>; 4], lines: &mut [Line], stride: usize) {
    for index in 0..4 {
        lines[index * stride].store(four[index]);
    }
}
