//! Measures each object of a mask or of a picture of labels by its geodesics.

mod labels;
mod voxels;

use std::f64::consts::PI;

use labels::Labelled;
use voxels::Voxels;

use super::bounds::{self, Space};
use super::euclidean::{Propagation, ROUNDING, Shape};
use super::spans::Piece;
use crate::base::progress::Meter;
use crate::base::{memory, parallel};
use crate::graph::{Field, Motion};
use crate::{Error, Geodesic, Graph, Image, PixelOptions, Result, Volume, Watch};

/// The memory that measuring takes for each cell of an object, and that an object's row takes.
const BYTES_FOR_A_CELL: u128 = 48;
const BYTES_FOR_AN_OBJECT: u128 = 512;

/// Which cells are objects, and what is wanted beside their table.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ObjectOptions {
    /// If set, the values are no labels: the cells above this one make a mask.
    pub threshold: Option<f64>,
    /// Makes a mask of the cells at or below the threshold instead, which is then 0 by default.
    pub dark: bool,
    /// Leaves out the objects of a smaller area.
    pub min_area: f64,
    /// Whether to give [`Objects::numbers`].
    pub numbers: bool,
    /// Whether to give [`Objects::propagation`], which takes several times as long.
    pub propagation: bool,
}

/// One object. All but `pieces` is of its largest connected piece. Lengths run between the centres of cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// Its label. The parts of a mask are numbered from 1, in the order of their first cells.
    pub label: i64,
    /// The area of its pixels, or the volume of its voxels.
    pub area: f64,
    /// The length of its longest geodesic.
    pub diameter: f64,
    /// The greatest distance from the centre.
    pub radius: f64,
    /// The vertices at the ends of the longest geodesic, the lower one first.
    pub ends: (usize, usize),
    /// A vertex whose greatest distance is the least.
    pub centre: usize,
    /// Lantuéjoul's π·diameter²/(4·area), which is 1 for a disc. In a volume it is π·diameter³/(6·volume).
    pub elongation: f64,
    /// The diameter over the straight distance between its ends. It is 1 for a single cell.
    pub tortuosity: f64,
    /// How many connected pieces have its label.
    pub pieces: usize,
    /// Whether it has a cell in the first or last row, column or plane.
    pub touches_frame: bool,
    /// The longest geodesic.
    pub geodesic: Geodesic,
}

/// The objects of a picture of labels, in which 0 and walls are the background, or the connected parts of a mask.
///
/// Lengths in an image are exact, as by [`Way::Euclidean`](crate::Way::Euclidean). In a volume they are those of the
/// 26 neighbours, unless it is one cell thick and so counts as an image. No path leaves its object, even where
/// two objects touch.
///
/// ```
/// use geopairs::{Image, ObjectOptions, Objects, PixelOptions};
///
/// let labels = Image::new(2, 4, 1, vec![7.0, 7.0, 7.0, 7.0, 0.0, 9.0, 9.0, 0.0])?;
/// let objects = Objects::of_image(&labels, &PixelOptions::default(), &ObjectOptions::default(), &|_| true)?;
/// assert_eq!(Vec::from_iter(objects.table.iter().map(|object| (object.label, object.diameter))), [(7, 3.0), (9, 1.0)]);
/// # Ok::<(), geopairs::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Objects {
    /// In the order of their labels.
    pub table: Vec<Object>,
    /// For each vertex, its object's place in the table, counted from 1, or else 0. It is empty unless it was wanted.
    pub numbers: Vec<u32>,
    /// For each vertex, its greatest distance within its piece, or else NaN. It is empty unless it was wanted.
    pub propagation: Vec<f64>,
}

impl Objects {
    /// Of the `pixels`, the spacing and `no_corner_cutting` count. Those that mean other costs or steps are refused.
    pub fn of_image(labels: &Image, pixels: &PixelOptions, options: &ObjectOptions, watch: Watch) -> Result<Objects> {
        Objects::of_graph(&Graph::from_image(labels, &for_lengths(pixels)?)?, options, watch)
    }

    /// The same for a volume.
    pub fn of_volume(labels: &Volume, pixels: &PixelOptions, options: &ObjectOptions, watch: Watch) -> Result<Objects> {
        Objects::of_graph(&Graph::from_volume(labels, &for_lengths(pixels)?)?, options, watch)
    }

    /// For a graph under the length metric, whose cells hold the labels.
    pub(crate) fn of_graph(graph: &Graph, options: &ObjectOptions, watch: Watch) -> Result<Objects> {
        options.check()?;
        let refusal = || Error::Argument("objects are found in images and volumes, not in meshes or graphs".into());
        let field = graph.field().ok_or_else(refusal)?;
        for_lengths(&field.options)?;
        if let Some(slice) = as_image(field)? {
            let mut objects = Objects::of_graph(&slice, options, watch)?;
            // They would be rows and columns of another grid.
            objects.table.iter_mut().for_each(|object| object.geodesic.corners.clear());
            return Ok(objects);
        }
        check_spacing(field)?;
        let fewest_cells = options.min_area / field.cells.cell_area() * (1.0 - ROUNDING);
        let objects = labels::objects(field, options, fewest_cells)?;

        let cell_count: usize = objects.iter().map(|object| object.pieces[0].cell_count).sum();
        let count = graph.vertex_count();
        let layers = count * (4 * usize::from(options.numbers) + 16 * usize::from(options.propagation));
        let bytes =
            BYTES_FOR_A_CELL * cell_count as u128 + BYTES_FOR_AN_OBJECT * objects.len() as u128 + layers as u128;
        memory::require(bytes, || format!("measuring {} objects", objects.len()), "use a smaller input")?;

        let meter = Meter::new(watch, "measuring", cell_count as u64);
        meter.advance(0)?;
        Ok(Objects {
            table: parallel::try_map(&objects, |object| measure(field, object, &meter))?,
            numbers: if options.numbers { numbers(field, &objects) } else { Vec::new() },
            propagation: if options.propagation { propagation(field, &objects, watch)? } else { Vec::new() },
        })
    }
}

impl ObjectOptions {
    /// The grey level that parts the objects from the rest, unless the values are labels.
    pub(crate) fn level(&self) -> Option<f64> {
        self.threshold.or(self.dark.then_some(0.0))
    }

    pub(crate) fn check(&self) -> Result<()> {
        if let Some(threshold) = self.threshold.filter(|threshold| !threshold.is_finite()) {
            return Err(Error::Argument(format!("the threshold must be a finite number, not {threshold}")));
        }
        if !(0.0..f64::INFINITY).contains(&self.min_area) {
            return Err(Error::Argument(format!("the least area must be zero or more, not {}", self.min_area)));
        }
        Ok(())
    }
}

/// Objects refuse what the euclidean method does, but for a volume.
fn for_lengths(pixels: &PixelOptions) -> Result<PixelOptions> {
    Ok(PixelOptions { motion: Motion::Steps, ..pixels.for_lines(false)? })
}

/// A volume that is one cell thick, as an image with the same vertex numbers. A slice in NIfTI comes so.
fn as_image(field: &Field) -> Result<Option<Graph>> {
    let cells = &field.cells;
    let sides = cells.grid.sides();
    let Some(thin) = sides.iter().position(|&side| side == 1).filter(|_| cells.grid.is_volume) else { return Ok(None) };
    let [down, across] = [[1, 2], [0, 2], [0, 1]][thin];
    let image = Image::new(sides[down], sides[across], cells.image.bands(), cells.image.values().to_vec())?;
    let spacing = Some((cells.sides_of_a_cell()[down], cells.sides_of_a_cell()[across]));
    Graph::from_image(&image, &PixelOptions { spacing, plane_spacing: None, ..field.options.clone() }).map(Some)
}

fn check_spacing(field: &Field) -> Result<()> {
    // Beyond these, an area or the cube of a diameter could overflow or vanish.
    if let Some(side) = field.cells.sides_of_a_cell().into_iter().find(|side| !(1e-50..=1e50).contains(side)) {
        return Err(Error::Argument(format!("the spacing of objects must be from 1e-50 to 1e50, not {side:e}")));
    }
    if field.cells.grid.is_volume { Ok(()) } else { Shape::admit(&field.cells) }
}

/// Asks a question of the space inside one piece.
fn inside<T>(field: &Field, piece: &Piece<f64>, ask: impl FnOnce(&mut dyn Space) -> Result<T>) -> Result<T> {
    let grid = &field.cells.grid;
    if grid.is_volume {
        ask(&mut Voxels::new(field, piece.vertices(grid.width).collect())?)
    } else {
        ask(&mut Propagation::new(&Shape::new(&piece.spans, field)))
    }
}

fn measure(field: &Field, object: &Labelled, meter: &Meter) -> Result<Object> {
    let grid = &field.cells.grid;
    let piece = &object.pieces[0];
    let (extremes, geodesic) = inside(field, piece, |space| {
        let extremes = bounds::extremes(space, piece.cell_count, meter)?;
        Ok((extremes, space.geodesic(extremes.ends.0, extremes.ends.1, meter)?))
    })?;
    let vertex_of = |cell: usize| piece.vertices(grid.width).nth(cell).unwrap_or_default();
    let ends = (vertex_of(extremes.ends.0), vertex_of(extremes.ends.1));

    let diameter = extremes.diameter;
    let area = piece.cell_count as f64 * field.cells.cell_area();
    let of_a_ball = if grid.is_volume { PI * diameter.powi(3) / 6.0 } else { PI * diameter.powi(2) / 4.0 };
    let [start, end] = [ends.0, ends.1].map(|vertex| grid.cell(vertex).map(|place| place as f64));
    let straight = field.cells.ruler.between(start, end);

    let is_on_frame = |vertex: usize| {
        let places = grid.cell(vertex).into_iter().zip(grid.sides());
        places.skip(usize::from(!grid.is_volume)).any(|(place, side)| place == 0 || place + 1 == side)
    };
    let mut spans = piece.spans.iter().map(|span| span.vertices(grid.width));
    Ok(Object {
        label: object.label,
        area,
        diameter,
        radius: extremes.radius,
        ends,
        centre: vertex_of(extremes.centre),
        elongation: of_a_ball / area,
        // Rounding must not make a straight object shorter than straight.
        tortuosity: if diameter > 0.0 { (diameter / straight).max(1.0) } else { 1.0 },
        pieces: object.pieces.len(),
        touches_frame: spans.any(|span| is_on_frame(span.start) || is_on_frame(span.end - 1)),
        geodesic,
    })
}

fn numbers(field: &Field, objects: &[Labelled]) -> Vec<u32> {
    let grid = &field.cells.grid;
    let mut numbers = memory::zeroed(grid.walls.len());
    for (object, number) in objects.iter().zip(1..) {
        for span in object.pieces.iter().flat_map(|piece| &piece.spans) {
            numbers[span.vertices(grid.width)].fill(number);
        }
    }
    numbers
}

fn propagation(field: &Field, objects: &[Labelled], watch: Watch) -> Result<Vec<f64>> {
    let grid = &field.cells.grid;
    let pieces = Vec::from_iter(objects.iter().flat_map(|object| &object.pieces));
    let meter = Meter::new(watch, "propagation function", pieces.iter().map(|piece| piece.cell_count as u64).sum());
    let found = parallel::try_map(&pieces, |piece| {
        inside(field, piece, |space| bounds::eccentricity(space, piece.cell_count, &meter))
    })?;
    Ok(super::spans::paint(grid, pieces.into_iter().zip(found)))
}
