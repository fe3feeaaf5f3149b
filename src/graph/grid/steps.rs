//! The steps from a cell to its neighbours, and their lengths, in images and volumes alike.

use super::{Connectivity, Globe, Grid};

/// What measures a step.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ruler {
    Unit,
    /// The distances between planes, rows and columns.
    Flat([f64; 3]),
    Globe(Globe),
}

impl Ruler {
    /// The length of a move from a cell of `row`, in planes, rows and columns. The way back has the same bits.
    pub fn length(&self, row: usize, [planes, rows, columns]: [f64; 3]) -> f64 {
        self.between([0.0, row as f64, 0.0], [planes, row as f64 + rows, columns])
    }

    /// The distance between two places, each a plane, a row and a column.
    pub fn between(&self, from: [f64; 3], to: [f64; 3]) -> f64 {
        let [planes, rows, columns] = [0, 1, 2].map(|axis| to[axis] - from[axis]);
        match *self {
            Ruler::Unit => 1.0,
            Ruler::Flat([z, y, x]) => libm::hypot(planes * z, libm::hypot(rows * y, columns * x)),
            Ruler::Globe(globe) => globe.metres(from[1], to[1], columns),
        }
    }
}

/// From one cell to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    /// In planes, rows and columns.
    pub by: [isize; 3],
    /// In vertex numbers, away from the sides of the grid.
    pub offset: isize,
}

/// A move to a neighbour.
#[derive(Debug)]
pub(crate) struct Step {
    pub to: Shift,
    /// The ways round by the sides of cells, each through two cells or twice through one. Unless there
    /// are none, the step needs one that is free of walls. A knight's move has one: the cells that it crosses.
    pub ways: Vec<[Shift; 2]>,
    pub is_knight: bool,
}

impl Step {
    /// The move between the cells' centres. On the hexagonal grid it may be by half a column, and two of the eight
    /// steps are missing from each row.
    pub fn vector(&self, grid: &Grid, row: usize) -> Option<[f64; 3]> {
        let mut vector = self.to.by.map(|cells| cells as f64);
        if grid.is_hexagonal() && self.to.by[1] != 0 {
            vector[2] += if row % 2 == 1 { -0.5 } else { 0.5 };
        }
        (!grid.is_hexagonal() || vector[2].abs() <= 1.0).then_some(vector)
    }
}

/// The steps from a cell, in the order of their vertex numbers. So the k-th from the end undoes the k-th.
pub(super) fn steps(grid: &Grid, no_corner_cutting: bool) -> Vec<Step> {
    let shift = |by: [isize; 3]| Shift { by, offset: grid.offset(by) };
    let mut steps = Vec::new();
    let planes = if grid.is_volume { -1..=1 } else { 0..=0 };
    for by in planes.flat_map(|z| (-2..=2).flat_map(move |y| (-2..=2).map(move |x: isize| [z, y, x]))) {
        let square: isize = by.iter().map(|cells| cells * cells).sum();
        let is_neighbour = match grid.connectivity {
            Connectivity::Six if grid.is_hexagonal() => matches!(square, 1 | 2),
            Connectivity::Four | Connectivity::Six => square == 1,
            Connectivity::Eight | Connectivity::Eighteen => matches!(square, 1 | 2),
            Connectivity::TwentySix => matches!(square, 1..=3),
            Connectivity::Sixteen => matches!(square, 1 | 2 | 5),
        };
        // Half way round the globe or more, another step reaches the same cell.
        if !is_neighbour || grid.wraps && 2 * by[2].unsigned_abs() >= grid.width {
            continue;
        }
        let ways = match square {
            5 => vec![[by.map(|cells| cells / 2), by.map(|cells| cells - cells / 2)]],
            2 | 3 if no_corner_cutting && !grid.is_hexagonal() => ways_round(by),
            _ => Vec::new(),
        };
        let ways = ways.iter().map(|way| way.map(shift)).collect();
        steps.push(Step { to: shift(by), ways, is_knight: square == 5 });
    }
    steps
}

/// The first and last cells between the ends of a diagonal step, for each order of moving along one axis at a time.
fn ways_round(by: [isize; 3]) -> Vec<[[isize; 3]; 2]> {
    let axes = || (0..3).filter(|&axis| by[axis] != 0);
    let orders = axes().flat_map(|first| axes().filter(move |&last| last != first).map(move |last| (first, last)));
    let along = |keep: &dyn Fn(usize) -> bool| [0, 1, 2].map(|axis| if keep(axis) { by[axis] } else { 0 });
    orders.map(|(first, last)| [along(&|axis| axis == first), along(&|axis| axis != last)]).collect()
}
