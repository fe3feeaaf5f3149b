//! A copy of the rows that have been eliminated from a front, laid out for the product.

use fearless_simd::prelude::*;

use super::spares::Spares;
use super::tile::{Band, Tile};
use crate::Result;
use crate::engine::lanes::{Lane, Line};
use crate::engine::pages::Pages;

/// The costs between the pivots and the other vertices, in one direction.
#[derive(Default)]
pub(super) struct Pivots {
    /// How many there are so far.
    pub count: usize,
    /// The first line of every pivot's row, then the second of every one, and so on.
    lines: Pages<Line>,
    /// From a line of a row to its next.
    stride: usize,
    /// For each band, each pivot's least cost in it. It is empty unless pivots are to be skipped.
    minima: Pages<Line>,
    minima_stride: usize,
}

impl Pivots {
    /// Empties it, and makes room for so many `pivots` from a front of this size.
    #[inline(always)]
    pub fn reset<L: Lane>(
        &mut self,
        size: usize,
        pivots: usize,
        keeps_minima: bool,
        spares: &mut Spares,
    ) -> Result<()> {
        let bands = size / Tile::<L>::SIDE + 1;
        // A panel is padded to four rows. An odd stride keeps a row from falling in a few sets of the cache.
        self.stride = (pivots + 3) | 1;
        self.lines = spares.take(bands * Tile::<L>::LINES * self.stride)?;
        self.minima_stride = if keeps_minima { pivots.div_ceil(L::PER_LINE) } else { 0 };
        self.minima.reuse(bands * self.minima_stride)?;
        self.clear::<L>();
        Ok(())
    }

    pub fn clear<L: Lane>(&mut self) {
        self.count = 0;
        self.minima.fill(Line::unreached::<L>());
    }

    pub fn release(&mut self, spares: &mut Spares) {
        spares.give(std::mem::take(&mut self.lines));
    }

    /// For each line of a row, the room for that line of the next `height` pivots.
    #[inline(always)]
    pub fn room(&mut self, height: usize) -> impl Iterator<Item = &mut [Line]> {
        let next = self.count..self.count + height;
        self.lines.chunks_exact_mut(self.stride).map(move |column| &mut column[next.clone()])
    }

    /// Takes in so many `pivots` that have been written to the [`room`](Self::room), as far as so many `bands`.
    #[inline(always)]
    pub fn add<S: Simd, L: Lane>(&mut self, simd: S, pivots: usize, bands: usize) {
        let first = self.count;
        self.count += pivots;
        if self.minima_stride == 0 {
            return;
        }
        let columns = self.lines.chunks_exact(Tile::<L>::LINES * self.stride);
        for (columns, minima) in columns.zip(self.minima.chunks_exact_mut(self.minima_stride)).take(bands) {
            let band = Band::new::<L>(columns, self.stride, self.count);
            let minima: &mut [L] = bytemuck::cast_slice_mut(minima);
            for (pivot, minimum) in (first..self.count).zip(&mut minima[first..]) {
                let [low, high] = band.costs::<S, L>(simd, pivot);
                *minimum = low.min(high).reduce_min();
            }
        }
    }

    /// Their costs in one band of the front.
    #[inline(always)]
    pub fn band<L: Lane>(&self, band: usize) -> Band<'_> {
        Band::new::<L>(&self.lines[band * Tile::<L>::LINES * self.stride..], self.stride, self.count)
    }

    /// The least of each one's costs in a band, in whole lines.
    #[inline(always)]
    pub fn minima<L: Lane>(&self, band: usize) -> &[Line] {
        &self.minima[band * self.minima_stride..][..self.count.div_ceil(L::PER_LINE)]
    }
}
