//! Follows the rays from one root, a row at a time.
//!
//! A *beam* is all the rays between two, as they enter a span. It lights the centres that it covers there, and goes on
//! through each opening on the far side, narrowed to fit. Rays are exact fractions, so none slips through a wall.

use super::propagation::{Propagation, ROUNDING};
use super::shape::{Heading, LinkedSpan, Point};
use crate::engine::spans::Span;

/// The root that the rays come from.
pub(super) struct Origin {
    pub root: u32,
    pub place: Point,
    pub distance: f64,
    pub zone: u32,
}

impl Origin {
    /// The rays to the two ends of a span that it borders or lies in, half a pixel deep. No flatter ray leads anywhere.
    pub fn rays_to_ends(&self, span: Span) -> [Ray; 2] {
        [span.start, span.end].map(|column| Ray { across: 2 * i64::from(column) - self.place.x, depth: 1 })
    }

    fn ray_to_centre(&self, column: i64, depth: i64) -> Ray {
        Ray { across: 2 * column + 1 - self.place.x, depth }
    }

    /// The columns whose centres are next to a ray at this depth, on its left and right. They are one if it hits it.
    #[inline(always)]
    fn columns_around(&self, ray: Ray, depth: i64) -> [i64; 2] {
        let numerator = ray.across * depth + (self.place.x - 1) * ray.depth;
        let denominator = 2 * ray.depth;
        let before = numerator.div_euclid(denominator);
        [before, before + i64::from(before * denominator != numerator)]
    }
}

/// It goes so many half pixels to the right for so many, above zero, in the beam's heading.
#[derive(Clone, Copy)]
pub(super) struct Ray {
    pub across: i64,
    pub depth: i64,
}

impl Ray {
    pub const ACROSS_ROWS: Ray = Ray { across: 0, depth: 1 };

    #[inline(always)]
    pub fn is_left_of(self, other: Ray) -> bool {
        self.across * other.depth < other.across * self.depth
    }
}

#[derive(Clone, Copy)]
pub(super) struct Beam {
    pub span: u32,
    /// The half pixels from the root to the near side of the span.
    pub depth: i64,
    /// Both belong to the beam.
    pub left: Ray,
    pub right: Ray,
}

impl Propagation<'_> {
    pub(super) fn follow_beams(&mut self, origin: &Origin, heading: Heading) {
        while let Some(beam) = self.beams.pop() {
            let is_within_limit = origin.distance + beam.depth as f64 * self.shape.half_height <= self.limit;
            if is_within_limit && let Some(beam) = self.cross_span(origin, beam) {
                self.leave_span(origin, heading, beam);
            }
        }
    }

    /// Lights the centres that a beam covers. Returns what is left of it, without the rays at its sides that have lost
    /// to a shorter way: such a ray would lose everywhere beyond, too.
    #[inline(always)]
    fn cross_span(&mut self, origin: &Origin, mut beam: Beam) -> Option<Beam> {
        let shape = self.shape;
        let linked = &shape.spans[beam.span as usize];
        let start = i64::from(linked.span.start);
        let last = i64::from(linked.span.end) - 1;
        let depth = beam.depth + 1;
        let [before_left, after_left] = origin.columns_around(beam.left, depth);
        let [before_right, after_right] = origin.columns_around(beam.right, depth);

        // Gap k lies between the centres of columns k and k + 1.
        let mut first_gap = before_left.clamp(start - 1, last);
        let mut last_gap = (after_right - 1).clamp(start - 1, last);
        while self.has_lost(origin, linked, first_gap, depth) {
            first_gap += 1;
            if first_gap > last_gap {
                return None;
            }
            beam.left = origin.ray_to_centre(first_gap, depth);
        }
        while last_gap > first_gap && self.has_lost(origin, linked, last_gap, depth) {
            beam.right = origin.ray_to_centre(last_gap, depth);
            last_gap -= 1;
        }

        let first_lit = after_left.max(first_gap).max(start);
        let last_lit = before_right.min(last_gap + 1).min(last);
        for column in first_lit..last_lit + 1 {
            let distance = self.offer(origin, column, depth);
            self.offer_to_pixel(linked.pixel(column as u32), distance, origin);
        }
        Some(beam)
    }

    /// The length of the string that goes straight from the origin to a centre.
    #[inline(always)]
    fn offer(&self, origin: &Origin, column: i64, depth: i64) -> f64 {
        origin.distance + self.shape.length(2 * column + 1 - origin.place.x, depth)
    }

    /// Whether every point of a gap is sure to have a shorter way than that from the origin.
    ///
    /// Only the two centres have distances. The margins say how far below the straight line between two offers the
    /// offer can sag, and how far above that between two distances the distance can rise.
    #[inline(always)]
    fn has_lost(&self, origin: &Origin, linked: &LinkedSpan, gap: i64, depth: i64) -> bool {
        let left_column = gap.max(linked.span.start.into());
        let right_column = (gap + 1).min(i64::from(linked.span.end) - 1);
        let [left, right] = [left_column, right_column].map(|column| linked.pixel(column as u32));
        let [at_left, at_right] = [self.distances[left], self.distances[right]];
        if at_left.max(at_right) == f64::INFINITY {
            return false;
        }

        let width = 2.0 * self.shape.half_width;
        let sag = width * width / (8.0 * depth as f64 * self.shape.half_height);
        let rise = if left == right {
            // Beside a wall there is one centre, and each length may change by half a pixel from there.
            width
        } else if self.seen_from[left] == self.seen_from[right] {
            // No wall fits between two rays that end a pixel apart. So that root sees the whole gap, and its
            // distance is convex there.
            0.0
        } else {
            // At worst, the way goes along the row from either centre.
            let difference = at_right - at_left;
            (width * width - difference * difference).max(0.0) / (2.0 * width)
        };
        let loses =
            |column: i64, known: f64| self.offer(origin, column, depth) * (1.0 - 2.0 * ROUNDING) > known + sag + rise;
        loses(left_column, at_left) && loses(right_column, at_right)
    }

    /// Sends a beam through the openings on the far side of its span, and makes offers to the corners that it meets.
    #[inline(always)]
    pub(super) fn leave_span(&mut self, origin: &Origin, heading: Heading, beam: Beam) {
        let shape = self.shape;
        let depth = beam.depth + 2;
        let ray_to = |x: u32| Ray { across: i64::from(x) - origin.place.x, depth };
        let numbers = &shape.spans[beam.span as usize].openings[heading as usize];
        let openings = &shape.openings[numbers.start as usize..numbers.end as usize];
        let passed = openings.partition_point(|opening| ray_to(opening.ends[1]).is_left_of(beam.left));

        for (number, opening) in (numbers.start as usize + passed..).zip(&openings[passed..]) {
            let [mut left, mut right] = opening.ends.map(ray_to);
            if beam.right.is_left_of(left) {
                break;
            }
            if left.is_left_of(beam.left) {
                left = beam.left;
            } else {
                self.offer_to_corner(2 * number, origin);
            }
            if beam.right.is_left_of(right) {
                right = beam.right;
            } else {
                self.offer_to_corner(2 * number + 1, origin);
            }
            // A beam of no width has just touched a corner, whose own beam will go on in its place.
            if left.is_left_of(right) {
                self.beams.push(Beam { span: opening.spans[heading as usize], depth, left, right });
            }
        }
    }
}
