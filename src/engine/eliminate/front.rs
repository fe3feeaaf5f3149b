//! The dense table of costs among the vertices of one front.

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ops::Range;

use super::spares::Spares;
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
    /// A front of this size, with any content. Rows are lowered four at a time, so it may have some more.
    pub(super) fn new(size: usize, sides: usize, spares: &mut Spares) -> Result<Front<L>> {
        let sides = (0..sides).map(|_| spares.take(Self::start(size.next_multiple_of(4)))).collect::<Result<_>>()?;
        Ok(Front { size, sides, lane: PhantomData })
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
}
