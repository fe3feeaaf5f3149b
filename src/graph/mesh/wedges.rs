//! Straight lines across many triangles, which bring a mesh's distances within a tolerance.
//!
//! From a vertex, each of its triangles opens a *wedge* of directions. The triangles beyond are unfolded into the same
//! plane, one at a time. A vertex that lands inside the wedge is in sight: it gets a line, and splits the wedge in two.
//!
//! ```text
//!     left ------- new          The triangle beyond the edge left-right brings the vertex `new`.
//!       \ `-.    / |            One wedge goes on through the edge left-new,
//!        \   `-./  |            and the other through the edge new-right.
//!         \    / `-right
//!          \  / .-'
//!         source
//! ```
//!
//! Once neighbouring lines are less than an angle θ apart, every direction is within θ/2 of one. So on flat ground a
//! long path is at most about 1/cos(θ/2) times as long as it should be. Just behind the ends of the two lines, the way
//! round by either may still be too long. The wedge goes on through that part, and adds only the lines that are needed.
//! The result is near the discrete geodesic graph of Wang, Fang, Wu, Xin and He (2017).

use rayon::prelude::*;

use super::{Point, Side, Unfolded, difference, norm, unfold};
use crate::{Error, Graph, Result};

/// In percent. At the least of these a vertex has about two thousand lines.
const TOLERANCES: std::ops::RangeInclusive<f64> = 0.001..=100.0;

/// A vertex that is within this angle of a wedge's side is on it, and so already served by a shorter line.
const COLLINEAR: f64 = 1e-10;

/// Flat faces could lead a wedge in a circle for ever.
const MOST_TRIANGLES_CROSSED: u32 = 1 << 14;

/// A narrow wedge ends after this many triangles with no new line. Among slivers it would otherwise cross thousands,
/// and split at each vertex that it meets.
const MOST_TRIANGLES_IN_VAIN: u32 = 12;

/// After each batch of so many vertices, the size of the whole graph is foreseen.
const VERTICES_AT_A_TIME: usize = 1024;

/// A place in the plane of the unfolding, whose origin is the source.
type Flat = [f64; 2];

/// The directions in which the source sees through an edge.
#[derive(Clone, Copy)]
struct Wedge {
    /// The edge's two vertices, the right one first, and their places.
    ends: [u32; 2],
    places: [Flat; 2],
    /// The third corner of the triangle on the source's side of the edge.
    behind: u32,
    /// The directions that bound the wedge, of length 1.
    right: Flat,
    left: Flat,
    lines: Lines,
    triangles_crossed: u32,
    /// Whether it has crossed an edge of three triangles or more. Each such edge multiplies the wedges, so a line
    /// may cross only one.
    has_branched: bool,
}

/// The nearest lines to the right and the left of a wedge.
#[derive(Clone, Copy)]
struct Lines {
    ends: [Flat; 2],
    /// Whether the angle between them is more than θ.
    are_far_apart: bool,
    /// Beyond this distance from the source, the way round by one of them is short enough.
    reach: f64,
    /// The triangles that the wedge has crossed since it got these lines.
    age: u32,
}

impl Wedge {
    /// It is false, too, if an edge has no length and a direction is therefore NaN.
    fn may_need_lines(&self) -> bool {
        let is_within_reach = |side: Flat| self.distance_to_edge(side) < self.lines.reach;
        let is_young = self.lines.age < MOST_TRIANGLES_IN_VAIN;
        self.lines.are_far_apart || is_young && (is_within_reach(self.right) || is_within_reach(self.left))
    }

    fn distance_to_edge(&self, direction: Flat) -> f64 {
        let edge = between(self.places[0], self.places[1]);
        cross(self.places[0], edge) / cross(direction, edge)
    }
}

struct Unfolding<'a> {
    vertices: &'a [Point],
    sides: &'a [Side],
    /// Where the sides start whose lower end is each vertex.
    first_side: Vec<usize>,
    /// Each triangle three times, as a corner and the edge that faces it, sorted by that corner.
    corners: Vec<(u32, [u32; 2])>,
    /// As a share of a length.
    tolerance: f64,
}

/// Adds the lines to a mesh's `edges`.
pub(super) fn add_lines(
    vertices: &[Point],
    sides: &[Side],
    percent: f64,
    edges: &mut Vec<(usize, usize, f64)>,
) -> Result<()> {
    if !TOLERANCES.contains(&percent) {
        let (least, most) = TOLERANCES.into_inner();
        return Err(Error::Argument(format!("the tolerance must be from {least} to {most} percent, not {percent}")));
    }
    let unfolding = Unfolding::new(vertices, sides, percent);

    let count = vertices.len();
    let edges_before = edges.len();
    for first in (0..count).step_by(VERTICES_AT_A_TIME) {
        let done = count.min(first + VERTICES_AT_A_TIME);
        edges.par_extend((first..done).into_par_iter().flat_map_iter(|source| unfolding.lines_from(source)));

        // A line is held in two lists, and then as two arcs.
        let foreseen_lines = (edges.len() - edges_before) as u128 * count as u128 / done as u128;
        Graph::require_room(count as u128, 6 * foreseen_lines).map_err(with_advice)?;
    }
    Ok(())
}

fn with_advice(mut error: Error) -> Error {
    if let Error::TooLarge { advice, .. } = &mut error {
        *advice = "choose a greater tolerance, or use a smaller input";
    }
    error
}

impl<'a> Unfolding<'a> {
    fn new(vertices: &'a [Point], sides: &'a [Side], percent: f64) -> Unfolding<'a> {
        let first_of = |vertex: usize| sides.partition_point(|side| (side.ends[0] as usize) < vertex);
        let first_side = (0..=vertices.len()).map(first_of).collect();

        let mut corners = Vec::from_iter(sides.iter().filter_map(|side| Some((side.corner?, side.ends))));
        corners.par_sort_unstable();

        Unfolding { vertices, sides, first_side, corners, tolerance: percent / 100.0 }
    }

    /// The shortest line that was found to each vertex in sight.
    fn lines_from(&self, source: usize) -> Vec<(usize, usize, f64)> {
        let first = self.corners.partition_point(|&(corner, _)| (corner as usize) < source);
        let own = self.corners[first..].iter().take_while(|&&(corner, _)| corner as usize == source);
        let mut wedges = Vec::from_iter(own.map(|&(corner, ends)| self.first_wedge(corner, ends)));

        let mut lines = Vec::new();
        while let Some(wedge) = wedges.pop() {
            if wedge.may_need_lines() && wedge.triangles_crossed < MOST_TRIANGLES_CROSSED {
                self.cross_edge(wedge, &mut wedges, |vertex, length| lines.push((source, vertex as usize, length)));
            }
        }

        lines.sort_unstable_by(|a, b| a.1.cmp(&b.1).then(a.2.total_cmp(&b.2)));
        lines.dedup_by_key(|line| line.1);
        lines
    }

    fn lines(&self, ends: [Flat; 2]) -> Lines {
        let [right, left] = ends.map(direction);
        let cosine_of_half = length([right[0] + left[0], right[1] + left[1]]) / 2.0;
        let excess = 1.0 / cosine_of_half - 1.0;
        // At a distance d, the way round by a line of length l is too long by about excess × l / (d − l).
        let reach = length(ends[0]).max(length(ends[1])) * (1.0 + excess / self.tolerance);
        Lines { ends, are_far_apart: excess > self.tolerance, reach, age: 0 }
    }

    fn needs_line(&self, wedge: &Wedge, place: Flat) -> bool {
        let is_too_long =
            |&end: &Flat| length(end) + length(between(end, place)) > length(place) * (1.0 + self.tolerance);
        wedge.lines.are_far_apart || wedge.lines.ends.iter().all(is_too_long)
    }

    /// The wedge of one of the source's own triangles.
    fn first_wedge(&self, source: u32, ends: [u32; 2]) -> Wedge {
        let (length, left) = self.unfold_on([source, ends[0]], ends[1]);
        let places = [[length, 0.0], [left.along, left.height]];
        let [right, left] = places.map(direction);
        Wedge {
            ends,
            places,
            behind: source,
            right,
            left,
            lines: self.lines(places),
            triangles_crossed: 0,
            has_branched: false,
        }
    }

    /// Unfolds each triangle beyond a wedge's edge. `see` hears of a vertex that gets a line, and of its distance.
    fn cross_edge(&self, wedge: Wedge, onward: &mut Vec<Wedge>, mut see: impl FnMut(u32, f64)) {
        let corners = self.corners_at(wedge.ends);
        let branches = corners.clone().count() > 2;
        if branches && wedge.has_branched {
            return;
        }
        let has_branched = wedge.has_branched || branches;
        let lines = Lines { age: wedge.lines.age + 1, ..wedge.lines };
        let crossed = Wedge { lines, has_branched, triangles_crossed: wedge.triangles_crossed + 1, ..wedge };
        let [right_end, left_end] = wedge.ends;
        let [right_place, left_place] = wedge.places;

        for new in corners.filter(|&corner| corner != wedge.behind) {
            let place = self.place_beyond(&wedge, new);
            let by_right = Wedge { ends: [right_end, new], places: [right_place, place], behind: left_end, ..crossed };
            let by_left = Wedge { ends: [new, left_end], places: [place, left_place], behind: right_end, ..crossed };

            let towards = direction(place);
            let is_past_right = cross(wedge.right, towards) > COLLINEAR;
            let is_before_left = cross(towards, wedge.left) > COLLINEAR;
            match (is_past_right, is_before_left) {
                (true, true) if self.needs_line(&wedge, place) => {
                    see(new, length(place));
                    onward.push(Wedge { left: towards, lines: self.lines([wedge.lines.ends[0], place]), ..by_right });
                    onward.push(Wedge { right: towards, lines: self.lines([place, wedge.lines.ends[1]]), ..by_left });
                }
                (true, true) => {
                    onward.push(Wedge { left: towards, ..by_right });
                    onward.push(Wedge { right: towards, ..by_left });
                }
                (true, false) => onward.push(by_right),
                (false, true) => onward.push(by_left),
                (false, false) => {}
            }
        }
    }

    /// The third corners of the triangles that have an edge.
    fn corners_at(&self, [a, b]: [u32; 2]) -> impl Iterator<Item = u32> + Clone {
        let ends = [a.min(b), a.max(b)];
        let lower = ends[0] as usize;
        let sides = &self.sides[self.first_side[lower]..self.first_side[lower + 1]];
        let first = sides.partition_point(|side| side.ends < ends);
        sides[first..].iter().take_while(move |side| side.ends == ends).filter_map(|side| side.corner)
    }

    /// Where the third corner of a triangle on the wedge's edge lies, once that is unfolded away from the source.
    fn place_beyond(&self, wedge: &Wedge, corner: u32) -> Flat {
        let (_, unfolded) = self.unfold_on(wedge.ends, corner);
        let [start, end] = wedge.places;
        let [x, y] = direction(between(start, end));
        [start[0] + unfolded.along * x + unfolded.height * y, start[1] + unfolded.along * y - unfolded.height * x]
    }

    /// The length of an edge, and where a triangle's third `corner` lies as seen from its start.
    fn unfold_on(&self, [start, end]: [u32; 2], corner: u32) -> (f64, Unfolded) {
        let from_start = |vertex: u32| difference(self.vertices[vertex as usize], self.vertices[start as usize]);
        let edge = from_start(end);
        let length = norm(edge.into_iter());
        (length, unfold(from_start(corner), edge.map(|part| part / length)))
    }
}

fn between(from: Flat, to: Flat) -> Flat {
    [to[0] - from[0], to[1] - from[1]]
}

fn length(vector: Flat) -> f64 {
    norm(vector.into_iter())
}

fn direction(vector: Flat) -> Flat {
    let length = length(vector);
    vector.map(|part| part / length)
}

/// Positive if `b` is to the left of `a`.
fn cross(a: Flat, b: Flat) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
