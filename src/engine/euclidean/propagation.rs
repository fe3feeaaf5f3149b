//! One propagation: Dijkstra's algorithm over the corners of the walls, each of which casts a [`beam`](super::beam).

use super::beam::{Beam, Origin, Ray};
use super::shape::{Heading, Point, Shape};
use crate::Result;
use crate::base::memory;
use crate::base::progress::Meter;
use crate::base::random::mix;
use crate::graph::{Entry, Goal, Heap, NONE, Queue};

/// Two lengths that differ by less than this share are equal but for rounding.
pub(in crate::engine) const ROUNDING: f64 = 1e-13;

/// A propagation asks whether to go on after this many corners.
const CORNERS_BETWEEN_CHECKS: usize = 1 << 10;

/// How a corner or a source was reached. Both are *roots*, from which strings run straight. The corners come first.
#[derive(Clone, Copy)]
pub(super) struct Root {
    pub distance: f64,
    pub zone: u32,
    /// The root before it on its string, or `NONE` for a source.
    pub previous: u32,
}

impl Root {
    const UNREACHED: Root = Root { distance: f64::INFINITY, zone: 0, previous: NONE };
}

/// One thread's memory. Its lengths are in the shape's unit.
pub(in crate::engine) struct Propagation<'s> {
    pub(super) shape: &'s Shape,
    /// For each pixel of the shape, its distance so far, and the root that sees it at that distance.
    pub(super) distances: Vec<f64>,
    pub(super) seen_from: Vec<u32>,
    pub(super) roots: Vec<Root>,
    /// The places of the roots that are sources.
    sources: Vec<Point>,
    pub(super) limit: f64,
    /// The beams of one root that have yet to be followed.
    pub(super) beams: Vec<Beam>,
    queue: Heap,
    /// The corners that were first reached since progress was last told.
    newly_reached: u64,
}

impl<'s> Propagation<'s> {
    /// Fails unless so many fit in memory `side_by_side`.
    pub fn admit(shape: &Shape, side_by_side: usize) -> Result<()> {
        let pixels = shape.pixel_count * (size_of::<f64>() + size_of::<u32>());
        let bytes = (pixels + shape.corner_count() * size_of::<Root>()) as u128;
        let at_a_time = side_by_side.min(rayon::current_num_threads()) as u128;
        let job = || format!("the euclidean method on {} pixels", shape.pixel_count);
        memory::require(bytes * at_a_time, job, "use fewer threads or a smaller input")
    }

    pub fn new(shape: &'s Shape) -> Propagation<'s> {
        Propagation {
            shape,
            distances: memory::zeroed(shape.pixel_count),
            seen_from: memory::zeroed(shape.pixel_count),
            roots: Vec::new(),
            sources: Vec::new(),
            limit: f64::INFINITY,
            beams: Vec::new(),
            queue: Heap::default(),
            newly_reached: 0,
        }
    }

    /// Sources that are walls are passed over. Without zones, all are in zone 1. The caller cuts off at the limit.
    pub(super) fn run(&mut self, goal: Goal, meter: &Meter) -> Result<()> {
        let shape = self.shape;
        self.distances.fill(f64::INFINITY);
        self.roots.clear();
        self.roots.resize(shape.corner_count(), Root::UNREACHED);
        self.queue.clear();
        self.limit = goal.limit.greatest() / shape.unit;
        self.start(goal, meter)?;

        let targets = goal.targets.map(|targets| targets.iter().filter_map(|&target| shape.pixel_of(target)));
        let mut waiting = targets.map(Iterator::peekable);
        let mut settled = 0;
        while let Some(entry) = self.queue.pop().filter(|entry| entry.distance() <= self.limit) {
            if let Some(waiting) = &mut waiting {
                while waiting.next_if(|&target| self.distances[target] <= entry.distance()).is_some() {}
                if waiting.peek().is_none() {
                    break;
                }
            }
            let corner = entry.place();
            let root = self.roots[corner];
            if (root.distance, root.zone) == (entry.distance(), entry.zone()) {
                self.cast_from_corner(corner);
                settled += 1;
                if settled % CORNERS_BETWEEN_CHECKS == 0 {
                    meter.reach(std::mem::take(&mut self.newly_reached))?;
                }
            }
        }
        Ok(())
    }

    /// Makes a root of each source, and lights what those see.
    fn start(&mut self, goal: Goal, meter: &Meter) -> Result<()> {
        self.sources.clear();
        let mut starts = Vec::new();
        for (place, &vertex) in goal.sources.iter().enumerate() {
            let [row, column] = self.shape.row_and_column(vertex);
            let Some(span) = self.shape.span_at(row, column) else { continue };
            let zone = goal.zones.get(place).copied().unwrap_or(1);
            let root = self.roots.len();
            self.sources.push(Point::centre(row, column));
            self.roots.push(Root { distance: 0.0, zone, previous: NONE });
            if self.offer_to_pixel(self.shape.spans[span].pixel(column), 0.0, &self.origin(root)) {
                starts.push((root, span, column));
            }
        }

        // In the order of the rows, each source would take over half of what the last one lit.
        starts.sort_unstable_by_key(|&(root, ..)| mix(0, root as u64));
        for (root, span, column) in starts {
            if !self.is_amid_sources(span, column) {
                self.cast_from_source(root, span, column);
            }
            if self.sources.len() > 1 {
                meter.advance(0)?;
            }
        }
        Ok(())
    }

    /// Whether all eight neighbours of a pixel are sources. Then one of them is nearer to any other pixel.
    fn is_amid_sources(&self, span: usize, column: u32) -> bool {
        let row = self.shape.spans[span].span.row;
        let are_sources = |row: u32| {
            let linked = &self.shape.spans[self.shape.span_at(row, column)?];
            let is_inside = linked.span.start < column && column + 1 < linked.span.end;
            is_inside.then(|| self.distances[linked.pixel(column - 1)..][..3] == [0.0; 3])
        };
        [row, row.wrapping_sub(1), row + 1].into_iter().all(|row| are_sources(row) == Some(true))
    }

    fn cast_from_source(&mut self, root: usize, span: usize, column: u32) {
        let origin = self.origin(root);
        let linked = &self.shape.spans[span];

        // Past a pixel that has a shorter way, all of the row has.
        let mut light = |other: &u32| {
            let distance = self.shape.length(2 * i64::from(other.abs_diff(column)), 0);
            self.offer_to_pixel(linked.pixel(*other), distance, &origin)
        };
        (linked.span.start..column).rev().take_while(&mut light).for_each(drop);
        (column + 1..linked.span.end).take_while(&mut light).for_each(drop);

        let [left, right] = origin.rays_to_ends(linked.span);
        for heading in [Heading::Up, Heading::Down] {
            // The source lies half a pixel inside its row.
            self.leave_span(&origin, heading, Beam { span: span as u32, depth: -1, left, right });
            self.follow_beams(&origin, heading);
        }
    }

    /// A taut string goes on from a corner only between the direction in which it came and the edge of the wall.
    fn cast_from_corner(&mut self, corner: usize) {
        let Some(turn) = self.turn_at(corner) else { return };
        let origin = self.origin(corner);
        let span = self.shape.openings[corner / 2].spans[turn.heading as usize];
        let [to_start, to_end] = origin.rays_to_ends(self.shape.spans[span as usize].span);

        let along_row = if turn.is_rightward { to_end } else { to_start };
        let steepest = turn.steepest.unwrap_or(Ray::ACROSS_ROWS);
        let flattest = turn.flattest.unwrap_or(along_row);
        if turn.flattest.is_none() {
            self.offer_along_line(&origin, &turn, span);
        }
        let [left, right] = if turn.is_rightward { [steepest, flattest] } else { [flattest, steepest] };
        if left.is_left_of(right) {
            self.beams.push(Beam { span, depth: 0, left, right });
            self.follow_beams(&origin, turn.heading);
        }
    }

    /// How the string that has reached a corner may go on. It ends there if it points into the wall.
    ///
    /// ```text
    ///     B | #      The corner c has its wall in the quarter #. A string that arrives heading into the quarter A
    ///     --c--      may turn further, up to the wall's edge between A and #. Likewise for B.
    ///       | A
    /// ```
    fn turn_at(&self, corner: usize) -> Option<Turn> {
        let wall = self.shape.openings[corner / 2].walls[corner % 2]?;
        let is_wall_on_right = corner % 2 == 1;
        let here = self.shape.corner(corner);
        let before = self.place(self.roots[corner].previous as usize);
        let arrival = Ray { across: here.x - before.x, depth: (here.y - before.y).abs() };

        let toward_wall_x = if is_wall_on_right { arrival.across } else { -arrival.across };
        let toward_wall_y = (here.y - before.y) * wall.sign();
        // A string that came along a row or a column gets a whole quarter, since a beam must have some width.
        let bound = (toward_wall_x != 0 && toward_wall_y != 0).then_some(arrival);
        if toward_wall_x >= 0 && toward_wall_y <= 0 {
            Some(Turn { heading: wall.opposite(), is_rightward: is_wall_on_right, steepest: bound, flattest: None })
        } else if toward_wall_x <= 0 && toward_wall_y >= 0 {
            Some(Turn { heading: wall, is_rightward: !is_wall_on_right, steepest: None, flattest: bound })
        } else {
            None
        }
    }

    /// No beam runs along the line between two rows, so the next corner on that line gets its offer here.
    fn offer_along_line(&mut self, origin: &Origin, turn: &Turn, span: u32) {
        let shape = self.shape;
        // A span's openings on one side are numbered from left to right, and so are their corners.
        let step = if turn.is_rightward { 1 } else { -1 };
        let next = |corner: &usize| corner.checked_add_signed(step).filter(|&next| next < shape.corner_count());
        let borders_span = |corner: &usize| shape.openings[corner / 2].spans[turn.heading as usize] == span;

        let mut onward = std::iter::successors(Some(origin.root as usize), next).take_while(borders_span);
        if let Some(corner) = onward.find(|&corner| shape.corner(corner) != origin.place) {
            self.offer_to_corner(corner, origin);
        }
    }

    /// For the end of an opening that the `origin` sees.
    pub(super) fn offer_to_corner(&mut self, corner: usize, origin: &Origin) {
        if self.shape.openings[corner / 2].walls[corner % 2].is_none() {
            return;
        }
        let place = self.shape.corner(corner);
        let distance = origin.distance + self.shape.length(place.x - origin.place.x, place.y - origin.place.y);
        let known = self.roots[corner];
        // However little shorter a way is, it may be the only taut one, and so the only one with the right beam.
        let is_shorter_in_zone = origin.zone == known.zone && distance < known.distance;
        if is_shorter_in_zone || is_better(distance, known.distance, || origin.zone < known.zone) {
            self.newly_reached += u64::from(known.previous == NONE);
            self.roots[corner] = Root { distance, zone: origin.zone, previous: origin.root };
            if self.turn_at(corner).is_some() {
                self.queue.push(Entry::new(distance, origin.zone, corner));
            }
        }
    }

    /// Tells whether the pixel takes the offer.
    #[inline(always)]
    pub(super) fn offer_to_pixel(&mut self, pixel: usize, distance: f64, origin: &Origin) -> bool {
        let is_taken = is_better(distance, self.distances[pixel], || origin.zone < self.zone(pixel));
        if is_taken {
            self.distances[pixel] = distance;
            self.seen_from[pixel] = origin.root;
        }
        is_taken
    }

    /// That of a pixel that has been reached.
    pub(super) fn zone(&self, pixel: usize) -> u32 {
        self.roots[self.seen_from[pixel] as usize].zone
    }

    pub(super) fn place(&self, root: usize) -> Point {
        match root.checked_sub(self.shape.corner_count()) {
            Some(source) => self.sources[source],
            None => self.shape.corner(root),
        }
    }

    fn origin(&self, root: usize) -> Origin {
        let Root { distance, zone, .. } = self.roots[root];
        Origin { root: root as u32, place: self.place(root), distance, zone }
    }
}

/// Of two ways that are equally long, that from the earlier site wins.
#[inline(always)]
fn is_better(offer: f64, known: f64, has_lower_zone: impl FnOnce() -> bool) -> bool {
    offer < known * (1.0 - ROUNDING) || offer <= known * (1.0 + ROUNDING) && has_lower_zone()
}

/// The directions in which a string may leave a corner. They lie in one quarter of the plane.
struct Turn {
    heading: Heading,
    is_rightward: bool,
    /// Their bounds, where those are not the quarter's own.
    steepest: Option<Ray>,
    flattest: Option<Ray>,
}
