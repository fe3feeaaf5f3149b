//! The dense table of costs among the vertices of one front.

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::Range;

use crate::Result;
use crate::engine::lanes::{Lane, Line};
use crate::engine::pages::Pages;

/// Only the lower triangle is held. Each row is padded to whole lines, and what lies in the padding means nothing.
///
/// Side 0 has the cost from a row's vertex to a column's. A directed graph has a side 1, for the way back.
pub(in crate::engine) struct Front<L> {
    pub size: usize,
    pub sides: Vec<Pages<Line>>,
    lane: PhantomData<L>,
}

impl<L: Lane> Front<L> {
    pub fn new(sides: usize) -> Front<L> {
        Front { size: 0, sides: (0..sides).map(|_| Pages::default()).collect(), lane: PhantomData }
    }

    /// Makes it a front of this size with no arcs. Rows are updated four at a time, so there may be some spare.
    #[inline(always)]
    pub fn reset(&mut self, size: usize) -> Result<()> {
        self.size = size;
        for side in &mut self.sides {
            side.reuse(Self::start(size.next_multiple_of(4)))?;
            side.fill(Line::unreached::<L>());
        }
        Ok(())
    }

    /// The lines in a row.
    #[inline(always)]
    pub fn length(row: usize) -> usize {
        row / L::PER_LINE + 1
    }

    /// The line at which a row starts.
    #[inline(always)]
    pub fn start(row: usize) -> usize {
        let length = Self::length(row);
        L::PER_LINE / 2 * (length - 1) * length + row % L::PER_LINE * length
    }

    #[inline(always)]
    pub fn lines(rows: Range<usize>) -> Range<usize> {
        Self::start(rows.start)..Self::start(rows.end)
    }

    /// The costs between a vertex and those before it.
    #[inline(always)]
    pub fn row(&self, side: usize, row: usize) -> &[L] {
        &bytemuck::cast_slice(&self.sides[side][Self::start(row)..])[..row]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, side: usize, row: usize) -> &mut [L] {
        &mut bytemuck::cast_slice_mut(&mut self.sides[side][Self::start(row)..])[..row]
    }

    /// The cost from one vertex to another.
    #[inline(always)]
    pub fn between(&self, from: usize, to: usize) -> L {
        match to.cmp(&from) {
            Ordering::Less => self.row(0, from)[to],
            Ordering::Equal => L::zeroed(),
            Ordering::Greater => self.row(self.opposite(0), to)[from],
        }
    }

    /// The side for the other direction, which in an undirected graph is the same.
    #[inline(always)]
    pub fn opposite(&self, side: usize) -> usize {
        self.sides.len() - 1 - side
    }

    /// Takes in the costs of a child's front, whose vertices are at these rising `places` here.
    #[inline(always)]
    pub fn merge(&mut self, child: &Front<L>, places: &[usize], runs: &mut Vec<(usize, usize)>) {
        // Long separators lie side by side in both fronts, and can be merged a vector at a time.
        runs.clear();
        runs.extend(places.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run.len())));
        let has_long_runs = places.len() > 12 * runs.len();
        for side in 0..self.sides.len() {
            for (index, &place) in places.iter().enumerate() {
                let (row, mut costs) = (self.row_mut(side, place), child.row(side, index));
                if !has_long_runs {
                    places.iter().zip(costs).for_each(|(&column, cost)| row[column] = cost.least(row[column]));
                    continue;
                }
                for &(start, length) in runs.iter().take_while(|run| run.0 < place) {
                    let (run, rest) = costs.split_at(length.min(costs.len()));
                    row[start..].iter_mut().zip(run).for_each(|(best, cost)| *best = cost.least(*best));
                    costs = rest;
                }
            }
        }
    }
}
