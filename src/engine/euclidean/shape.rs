//! The open pixels of a mask, as spans that are joined by openings.
//!
//! ```text
//!     # # . . . . . . #      A span is a longest run of open pixels in a row.
//!         c=====c   c=       An opening (=) is where two spans of neighbouring rows touch. Each end of it
//!     . . . . . # # . #      is a corner (c) of a wall, unless both spans end there.
//! ```
//!
//! Where two walls touch diagonally, the opening has no width, and a corner of each wall lies on that one point.

use std::ops::Range;

use crate::engine::spans::{Span, for_each_contact};
use crate::graph::{Cells, Field, power_of_two_below};
use crate::{Error, Result};

/// A sideways move by one part in this many lengthens a string by 5e-15 of itself, which f64 still tells.
const MOST_PIXEL_SIDES: f64 = 1e7;

/// In half pixels from the top left of the image. So the centres of pixels are odd, and their corners are even.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    pub x: i64,
    pub y: i64,
}

impl Point {
    pub fn centre(row: u32, column: u32) -> Point {
        Point { x: 2 * i64::from(column) + 1, y: 2 * i64::from(row) + 1 }
    }
}

/// Towards the row before, or the row after.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Heading {
    Up,
    Down,
}

impl Heading {
    pub fn opposite(self) -> Heading {
        if self == Heading::Up { Heading::Down } else { Heading::Up }
    }

    pub fn sign(self) -> i64 {
        if self == Heading::Up { -1 } else { 1 }
    }
}

#[derive(Debug)]
pub(super) struct LinkedSpan {
    pub span: Span,
    /// The shape's pixels are numbered from 0, span by span.
    pub first_pixel: u32,
    /// Its openings for each [`Heading`].
    pub openings: [Range<u32>; 2],
}

impl LinkedSpan {
    /// The number of its pixel in this column.
    #[inline(always)]
    pub fn pixel(&self, column: u32) -> usize {
        (self.first_pixel + (column - self.span.start)) as usize
    }
}

/// The left end of opening k is corner 2k, and its right end is corner 2k + 1.
#[derive(Debug)]
pub(super) struct Opening {
    /// The x of its two ends, and its y.
    pub ends: [u32; 2],
    pub y: u32,
    /// The span that it leads to for each [`Heading`].
    pub spans: [u32; 2],
    /// On which side of each end the wall lies, if that end is a corner.
    pub walls: [Option<Heading>; 2],
}

#[derive(Debug)]
pub(in crate::engine) struct Shape {
    pub(super) spans: Vec<LinkedSpan>,
    pub(super) openings: Vec<Opening>,
    pub(super) pixel_count: usize,
    /// The width of the image.
    pub(super) width: usize,
    /// Lengths are held in this unit, so that no square overflows. It is a power of two, which loses no digit.
    pub unit: f64,
    /// Half a pixel's width and height, in that unit.
    pub(super) half_width: f64,
    pub(super) half_height: f64,
}

impl Shape {
    /// Fails if a move by one pixel could be lost in the rounding of a string across the image.
    pub fn admit(cells: &Cells) -> Result<()> {
        let [_, height, width] = cells.sides_of_a_cell();
        let longer_side = f64::max(height * cells.grid.height as f64, width * cells.grid.width as f64);
        if longer_side / height.min(width) > MOST_PIXEL_SIDES {
            let limit = "an image at most 10 million times as long as the shorter side of a pixel";
            return Err(Error::Argument(format!("exact lengths need {limit}; check the spacing")));
        }
        Ok(())
    }

    /// From spans in the order of their pixels, on the cells of an image.
    pub fn new(spans: &[Span], field: &Field) -> Shape {
        let Field { cells, options, .. } = field;
        let [_, height, width] = cells.sides_of_a_cell();
        let unit = power_of_two_below(height.max(width));
        let mut shape = Shape {
            spans: Vec::with_capacity(spans.len()),
            openings: Vec::new(),
            pixel_count: 0,
            width: cells.grid.width,
            unit,
            half_width: width / unit / 2.0,
            half_height: height / unit / 2.0,
        };
        for &span in spans {
            shape.spans.push(LinkedSpan { span, first_pixel: shape.pixel_count as u32, openings: [0..0, 0..0] });
            shape.pixel_count += span.len();
        }

        let mut above = 0..0;
        for row in spans.chunk_by(|a, b| a.row == b.row) {
            let below = above.end..above.end + row.len();
            if !above.is_empty() && spans[above.start].row + 1 == row[0].row {
                let numbered = |places: Range<usize>| places.map(|place| (place, spans[place]));
                let join = |upper, lower| shape.add_opening(upper, lower, options.no_corner_cutting);
                for_each_contact(numbered(above), numbered(below.clone()), join);
            }
            above = below;
        }
        shape
    }

    fn add_opening(&mut self, upper_place: usize, lower_place: usize, no_corner_cutting: bool) {
        let upper = self.spans[upper_place].span;
        let lower = self.spans[lower_place].span;
        let ends = [2 * upper.start.max(lower.start), 2 * upper.end.min(lower.end)];
        if no_corner_cutting && ends[0] == ends[1] {
            return;
        }

        // At each end, the wall is beside the span that stops there.
        let wall = |upper_stops: bool| if upper_stops { Heading::Up } else { Heading::Down };
        let left_wall = (upper.start != lower.start).then(|| wall(upper.start > lower.start));
        let right_wall = (upper.end != lower.end).then(|| wall(upper.end < lower.end));

        let number = self.openings.len() as u32;
        let spans = [upper_place as u32, lower_place as u32];
        self.openings.push(Opening { ends, y: 2 * lower.row, spans, walls: [left_wall, right_wall] });
        for (place, heading) in [(upper_place, Heading::Down), (lower_place, Heading::Up)] {
            let openings = &mut self.spans[place].openings[heading as usize];
            *openings = if Range::is_empty(openings) { number } else { openings.start }..number + 1;
        }
    }

    /// The ends of the openings. Some of them are no corners, and are never reached.
    pub(super) fn corner_count(&self) -> usize {
        2 * self.openings.len()
    }

    pub(super) fn corner(&self, corner: usize) -> Point {
        let opening = &self.openings[corner / 2];
        Point { x: opening.ends[corner % 2].into(), y: opening.y.into() }
    }

    /// The place of the span that has a pixel, unless that is a wall.
    pub(super) fn span_at(&self, row: u32, column: u32) -> Option<usize> {
        let place = self.spans.partition_point(|linked| (linked.span.row, linked.span.end) <= (row, column));
        let span = self.spans.get(place)?.span;
        (span.row == row && span.start <= column).then_some(place)
    }

    /// The number of the pixel that is this vertex of the image, unless it is a wall.
    pub(super) fn pixel_of(&self, vertex: usize) -> Option<usize> {
        let [row, column] = self.row_and_column(vertex);
        Some(self.spans[self.span_at(row, column)?].pixel(column))
    }

    pub(super) fn vertex_of(&self, pixel: usize) -> usize {
        let linked = &self.spans[self.spans.partition_point(|linked| linked.first_pixel as usize <= pixel) - 1];
        linked.span.vertices(self.width).start + (pixel - linked.first_pixel as usize)
    }

    pub(super) fn row_and_column(&self, vertex: usize) -> [u32; 2] {
        [(vertex / self.width) as u32, (vertex % self.width) as u32]
    }

    /// The length of a move by so many half pixels, in the shape's unit.
    #[inline(always)]
    pub(super) fn length(&self, x: i64, y: i64) -> f64 {
        let across = x as f64 * self.half_width;
        let down = y as f64 * self.half_height;
        (across * across + down * down).sqrt()
    }
}
