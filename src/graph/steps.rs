//! The steps from a cell to its neighbours, and their lengths, in images and volumes alike.

use rayon::prelude::*;

use super::{Connectivity, Globe, Grid, Image, Metric};
use crate::base::named::named_enum;
use crate::{Error, Result};

named_enum! {
    /// Whether a step's cost depends on its length.
    pub enum StepLength as "step length" {
        /// Every step counts once, diagonals included.
        Unit = "unit",
        /// A step's cost is multiplied by its length.
        Euclidean = "euclidean",
    }
}

/// How an image or a volume becomes a graph. The default is the paper's: every cell that touches is a
/// neighbour, and a step costs the sum of two grey levels.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PixelOptions {
    /// The cost of a step.
    pub metric: Metric,
    /// Which pixels are neighbours.
    pub connectivity: Connectivity,
    /// If unset: Euclidean when there is a spacing, a `globe` or 16 neighbours, else unit.
    pub step_length: Option<StepLength>,
    /// The distance between rows and between columns. If unset: 1 and 1.
    pub spacing: Option<(f64, f64)>,
    /// Forbids a diagonal step between two walls that touch at a corner. In a volume, a diagonal step
    /// then needs an open way through the faces of the voxels that it passes.
    pub no_corner_cutting: bool,
    /// For an image of longitude and latitude, in place of a `spacing`: steps are in metres.
    pub globe: Option<Globe>,
    /// The distance between the planes of a volume. If unset: 1.
    pub plane_spacing: Option<f64>,
}

/// What measures a step.
#[derive(Clone, Copy, Debug)]
pub(super) enum Ruler {
    Unit,
    /// The distances between planes, rows and columns.
    Flat([f64; 3]),
    Globe(Globe),
}

impl PixelOptions {
    /// The cells of an image, or with `planes` of a volume that is stacked in one, and their ruler.
    pub(super) fn lay_out(&self, image: &Image, planes: Option<usize>) -> Result<(Grid, Ruler)> {
        let (depth, is_volume) = (planes.unwrap_or(1), planes.is_some());
        let (height, width) = (image.height() / depth, image.width());
        let connectivity = match (self.connectivity, is_volume) {
            (other @ (Connectivity::Four | Connectivity::Sixteen), true) => {
                return Err(Error::Argument(format!("a volume has 6, 18 or 26 neighbours, not {other}")));
            }
            (Connectivity::Eight, true) => Connectivity::TwentySix,
            (Connectivity::Eighteen | Connectivity::TwentySix, false) => Connectivity::Eight,
            (connectivity, _) => connectivity,
        };
        let ruler = self.ruler(is_volume)?;
        self.globe.map_or(Ok(()), |globe| globe.check(height))?;
        let wraps = self.globe.is_some_and(|globe| globe.wraps(width));
        let vertices = (0..depth * height * width).into_par_iter().with_min_len(CELLS_FOR_A_THREAD);
        let walls = vertices.map(|vertex| image.is_wall(vertex)).collect();
        Ok((Grid { depth, height, width, is_volume, connectivity, walls, wraps }, ruler))
    }

    fn ruler(&self, is_volume: bool) -> Result<Ruler> {
        let refuse = |cause: &str| Err(Error::Argument(cause.into()));
        let is_length = |length: f64| length > 0.0 && length.is_finite();
        let is_spaced = self.spacing.is_some() || self.plane_spacing.is_some();
        let (z, (y, x)) = (self.plane_spacing.unwrap_or(1.0), self.spacing.unwrap_or((1.0, 1.0)));
        match (self.step_length, self.globe) {
            (Some(StepLength::Unit), globe) if is_spaced || globe.is_some() => {
                refuse("a spacing implies the euclidean step length, not unit")
            }
            _ if self.plane_spacing.is_some() && !is_volume => refuse("an image has no spacing between planes"),
            (_, Some(_)) if is_spaced || is_volume => refuse("a globe is for an image with no other spacing"),
            (_, Some(globe)) => Ok(Ruler::Globe(globe)),
            _ if ![z, y, x].into_iter().all(is_length) => refuse(&match is_volume {
                true => format!("the spacing must be three positive numbers, not {z},{y},{x}"),
                false => format!("the spacing must be two positive numbers, not {y},{x}"),
            }),
            (Some(StepLength::Unit), _) => Ok(Ruler::Unit),
            (None, _) if !is_spaced && self.connectivity != Connectivity::Sixteen => Ok(Ruler::Unit),
            _ => Ok(Ruler::Flat([z, y, x])),
        }
    }
}

/// Fewer cells than this are not worth handing to another thread.
pub(super) const CELLS_FOR_A_THREAD: usize = 1 << 14;

impl Ruler {
    /// The length of a move from a cell of `row`, in planes, rows and columns. The way back has the same bits.
    pub fn length(&self, row: usize, [planes, rows, columns]: [f64; 3]) -> f64 {
        match *self {
            Ruler::Unit => 1.0,
            Ruler::Flat([z, y, x]) => libm::hypot(planes * z, libm::hypot(rows * y, columns * x)),
            Ruler::Globe(globe) => globe.metres(row, row.saturating_add_signed(rows as isize), columns),
        }
    }
}

/// From one cell to another.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    /// In planes, rows and columns.
    pub by: [isize; 3],
    /// In vertex numbers, away from the sides of the grid.
    pub offset: isize,
}

/// A move to a neighbour.
pub(super) struct Step {
    pub to: Shift,
    /// The move between the cells' centres, which on the hexagonal grid may be by half a column.
    pub vector: [f64; 3],
    /// The ways round by the sides of cells, each through two cells or twice through one. Unless there
    /// are none, the step needs one that is free of walls. A knight's move has one: the cells that it crosses.
    pub ways: Vec<[Shift; 2]>,
    pub is_knight: bool,
}

/// The steps from a cell of an even or an odd row, in the order of their vertex numbers.
pub(super) fn steps(grid: &Grid, odd_row: bool, no_corner_cutting: bool) -> Vec<Step> {
    let is_hexagonal = grid.connectivity == Connectivity::Six && !grid.is_volume;
    let shift = |by: [isize; 3]| Shift { by, offset: grid.offset(by) };
    let mut steps = Vec::new();
    let planes = if grid.is_volume { -1..=1 } else { 0..=0 };
    for by in planes.flat_map(|z| (-2..=2).flat_map(move |y| (-2..=2).map(move |x: isize| [z, y, x]))) {
        let mut vector = by.map(|cells| cells as f64);
        if is_hexagonal && by[1] != 0 {
            vector[2] += if odd_row { -0.5 } else { 0.5 };
        }
        let square: isize = by.iter().map(|cells| cells * cells).sum();
        let is_neighbour = match grid.connectivity {
            Connectivity::Six if is_hexagonal => matches!(square, 1 | 2) && vector[2].abs() <= 1.0,
            Connectivity::Four | Connectivity::Six => square == 1,
            Connectivity::Eight | Connectivity::Eighteen => matches!(square, 1 | 2),
            Connectivity::TwentySix => matches!(square, 1..=3),
            Connectivity::Sixteen => matches!(square, 1 | 2 | 5),
        };
        // Half way round the globe or more, another step reaches the same cell.
        if !is_neighbour || grid.wraps && 2 * by[2].unsigned_abs() >= grid.width {
            continue;
        }
        let is_knight = square == 5;
        let ways = match square {
            5 => vec![[by.map(|cells| cells / 2), by.map(|cells| cells - cells / 2)]],
            2 | 3 if no_corner_cutting && !is_hexagonal => ways_round(by),
            _ => Vec::new(),
        };
        steps.push(Step { to: shift(by), vector, ways: ways.iter().map(|way| way.map(shift)).collect(), is_knight });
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
