//! Random masks, and their distances by a plain visibility graph that shares nothing with the crate.

use geopairs::{Image, PixelOptions};
use proptest::prelude::*;
use proptest::sample::select;

/// A row and a column in half pixels, so that centres are odd and corners are even.
pub type Point = [i64; 2];

#[derive(Clone)]
pub struct Mask {
    pub width: usize,
    pub is_open: Vec<bool>,
    pub spacing: (f64, f64),
    pub no_corner_cutting: bool,
}

impl std::fmt::Debug for Mask {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        writeln!(formatter, "{:?}, no corner cutting: {}", self.spacing, self.no_corner_cutting)?;
        let draw = |row: &[bool]| String::from_iter(row.iter().map(|&is_open| if is_open { '.' } else { '#' }));
        self.is_open.chunks(self.width).try_for_each(|row| writeln!(formatter, "{}", draw(row)))
    }
}

impl Mask {
    pub fn drawn(side: usize, is_inside: impl Fn(f64, f64) -> bool) -> Mask {
        let from_middle = |place: usize| place as f64 - (side / 2) as f64;
        let is_open = (0..side * side).map(|at| is_inside(from_middle(at / side), from_middle(at % side))).collect();
        Mask { width: side, is_open, spacing: (1.0, 1.0), no_corner_cutting: false }
    }

    pub fn image(&self) -> Image {
        let values = self.is_open.iter().map(|&is_open| if is_open { 255.0 } else { f64::NAN });
        Image::new(self.is_open.len() / self.width, self.width, 1, values.collect()).unwrap()
    }

    pub fn options(&self) -> PixelOptions {
        let mut options = PixelOptions::default();
        options.spacing = Some(self.spacing);
        options.no_corner_cutting = self.no_corner_cutting;
        options
    }

    pub fn centre(&self, vertex: usize) -> Point {
        [vertex / self.width, vertex % self.width].map(|place| 2 * place as i64 + 1)
    }

    fn has(&self, row: i64, column: i64) -> bool {
        let is_inside = row >= 0 && (0..self.width as i64).contains(&column);
        is_inside && self.is_open.get(row as usize * self.width + column as usize) == Some(&true)
    }

    /// Whether a curve may pass the point `scaled / scale`.
    fn admits(&self, scaled: Point, scale: i64) -> bool {
        let [[above, below], [left, right]] =
            scaled.map(|part| [part - 1, part].map(|part| part.div_euclid(2 * scale)));
        let around = [self.has(above, left), self.has(above, right), self.has(below, left), self.has(below, right)];
        let is_pinch = around == [true, false, false, true] || around == [false, true, true, false];
        around.contains(&true) && !(is_pinch && self.no_corner_cutting)
    }

    /// It tries each point where the line has a whole coordinate, and one just after that.
    pub fn sees(&self, from: Point, to: Point) -> bool {
        let [rows, columns] = [0, 1].map(|axis| (to[axis] - from[axis]).abs().max(1));
        let scale = 2 * rows * columns;
        let point = |step: i64| [0, 1].map(|axis| from[axis] * scale + (to[axis] - from[axis]) * step);
        let mut steps = (0..rows).map(|row| 2 * row * columns).chain((0..columns).map(|column| 2 * column * rows));
        steps.all(|step| self.admits(point(step), scale) && self.admits(point(step + 1), scale))
    }

    pub fn straight(&self, from: Point, to: Point) -> f64 {
        ((to[0] - from[0]) as f64 * self.spacing.0).hypot((to[1] - from[1]) as f64 * self.spacing.1) / 2.0
    }

    /// A row of distances for each source.
    pub fn oracle(&self, sources: &[usize]) -> Vec<Vec<f64>> {
        let height = (self.is_open.len() / self.width) as i64;
        let lattice = (1..height).flat_map(|row| (1..self.width as i64).map(move |column| [row, column]));
        let touches_wall = |&[row, column]: &Point| (0..4).any(|cell| !self.has(row - cell / 2, column - cell % 2));
        let corners = lattice.filter(touches_wall).map(|point| point.map(|part| 2 * part));
        let corners = Vec::from_iter(corners.filter(|&corner| self.admits(corner, 1)));

        let link = |from: Point, to: Point| if self.sees(from, to) { self.straight(from, to) } else { f64::INFINITY };
        let links_from = |from: Point| Vec::from_iter(corners.iter().map(|&to| link(from, to)));
        let among_corners = Vec::from_iter(corners.iter().map(|&corner| links_from(corner)));
        let to_corners = Vec::from_iter((0..self.is_open.len()).map(|vertex| links_from(self.centre(vertex))));

        let row = |&source: &usize| {
            let mut reached = to_corners[source].clone();
            let mut waiting = Vec::from_iter(0..corners.len());
            while let Some(place) =
                (0..waiting.len()).min_by(|&a, &b| reached[waiting[a]].total_cmp(&reached[waiting[b]]))
            {
                let corner = waiting.swap_remove(place);
                for &other in &waiting {
                    reached[other] = reached[other].min(reached[corner] + among_corners[corner][other]);
                }
            }
            let distance = |target: usize| {
                let direct = if target == source { 0.0 } else { link(self.centre(source), self.centre(target)) };
                reached.iter().zip(&to_corners[target]).map(|(there, on)| there + on).fold(direct, f64::min)
            };
            (0..self.is_open.len()).map(distance).collect()
        };
        sources.iter().map(row).collect()
    }
}

/// Specks from sparse to dense, blocks with holes between them, and lines one pixel wide.
pub fn masks(side: usize) -> impl Strategy<Value = Mask> {
    let spacing = select(&[(1.0, 1.0), (1.0, 1.0), (0.3, 0.3), (1.0, 2.7), (9.0, 0.5)][..]);
    let walls = select(&[0.01, 0.04, 0.1, 0.25, 0.45][..]);
    let noise = proptest::collection::vec(0.0..1.0, side * side);
    let lines = proptest::collection::vec([0..side, 0..side, 0..side, 0..side], 1..6);
    let kind = (0..5, walls, noise, lines);
    (1..=side, 1..=side, kind, spacing, any::<bool>()).prop_map(
        move |(height, width, kind, spacing, no_corner_cutting)| {
            let (kind, walls, noise, lines) = kind;
            let is_on_line = |row: usize, column: usize| {
                lines.iter().any(|&[a, b, c, d]| {
                    let steps = a.abs_diff(c).max(b.abs_diff(d)).max(1);
                    let between =
                        |from: usize, to: usize, step: usize| (from * (steps - step) + to * step + steps / 2) / steps;
                    (0..=steps).any(|step| (between(a, c, step), between(b, d, step)) == (row, column))
                })
            };
            let is_open = |vertex: usize| match (kind, vertex / width, vertex % width) {
                (0, row, column) => is_on_line(row, column),
                (1, row, column) => !is_on_line(row, column),
                (2, row, column) => noise[row / 3 * side + column / 2] > walls,
                _ => noise[vertex] > walls,
            };
            Mask { width, is_open: (0..height * width).map(is_open).collect(), spacing, no_corner_cutting }
        },
    )
}
