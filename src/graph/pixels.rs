//! From pixels or voxels to a graph.
//!
//! A first pass counts each cell's arcs, so that a second can write them in place, with rows in parallel.

use rayon::prelude::*;

use super::steps::{CELLS_FOR_A_THREAD, Ruler, Shift, Step, steps};
use super::{Graph, Grid, Image, Metric, PixelOptions, Volume};
use crate::{Error, Result};

impl Graph {
    /// The graph whose vertices are an image's pixels.
    pub fn from_image(image: &Image, options: &PixelOptions) -> Result<Graph> {
        Graph::from_cells(image, None, options)
    }

    /// The graph whose vertices are a volume's voxels, with 6, 18 or by default 26 neighbours.
    pub fn from_volume(volume: &Volume, options: &PixelOptions) -> Result<Graph> {
        Graph::from_cells(volume.stack(), Some(volume.shape().0), options)
    }

    fn from_cells(image: &Image, planes: Option<usize>, options: &PixelOptions) -> Result<Graph> {
        let (grid, ruler) = options.lay_out(image, planes)?;
        let open = grid.walls.iter().filter(|&&is_wall| !is_wall).count();
        Graph::require_room(grid.walls.len() as u128, open as u128 * grid.connectivity.count() as u128)?;
        check_cells(image, &grid, |pixel| options.metric.objection(pixel))?;
        let steps = [false, true].map(|odd_row| steps(&grid, odd_row, options.no_corner_cutting));
        let cells = Cells { image, grid: &grid, ruler, steps, metric: options.metric };

        let first = cells.count_arcs();
        let arc_count = first[grid.walls.len()];
        let (mut heads, mut costs) = (vec![0; arc_count], vec![0.0; arc_count]);
        cells.write_arcs(0, &first, &mut heads, &mut costs);
        Graph::assemble(first, heads, costs, Some(grid))
    }
}

/// Refuses the first cell that is no wall and meets with an `objection`.
pub(super) fn check_cells(
    image: &Image,
    grid: &Grid,
    objection: impl Fn(&[f64]) -> Option<String> + Sync,
) -> Result<()> {
    let vertices = (0..grid.walls.len()).into_par_iter().with_min_len(CELLS_FOR_A_THREAD);
    let cause = |vertex: usize| if grid.walls[vertex] { None } else { objection(image.pixel(vertex)) };
    let Some((vertex, cause)) = vertices.find_map_first(|vertex| Some((vertex, cause(vertex)?))) else { return Ok(()) };
    let [plane, row, column] = grid.cell(vertex);
    Err(Error::Pixel { row, column, cause: if grid.is_volume { format!("of plane {plane} {cause}") } else { cause } })
}

struct Cells<'a> {
    image: &'a Image,
    grid: &'a Grid,
    ruler: Ruler,
    /// From even rows and from odd rows.
    steps: [Vec<Step>; 2],
    metric: Metric,
}

impl Cells<'_> {
    /// Calls `visit(tail, head, the step's number, the cells that a knight's move crosses)` for each arc
    /// from the row that begins at vertex `start`.
    #[inline(always)]
    fn visit_row(&self, start: usize, mut visit: impl FnMut(usize, usize, usize, Option<[usize; 2]>)) {
        let (grid, walls) = (self.grid, &self.grid.walls[..]);
        let [plane, row, _] = grid.cell(start);
        let is_inner = |place: usize, side: usize| place >= grid.reach() && place + grid.reach() < side;
        let is_inner_row = is_inner(row, grid.height) && (!grid.is_volume || is_inner(plane, grid.depth));
        for (column, tail) in (start..start + grid.width).enumerate().filter(|&(_, tail)| !walls[tail]) {
            let is_inner_cell = is_inner_row && is_inner(column, grid.width);
            let open = |shift: &Shift| {
                let vertex = match is_inner_cell {
                    true => tail.wrapping_add_signed(shift.offset),
                    false => grid.shifted([plane, row, column], shift.by)?,
                };
                (!walls[vertex]).then_some(vertex)
            };
            for (number, step) in self.steps[row % 2].iter().enumerate() {
                let Some(head) = open(&step.to) else { continue };
                if step.ways.is_empty() {
                    visit(tail, head, number, None);
                } else if let Some(way) = step.ways.iter().find_map(|[a, b]| Some([open(a)?, open(b)?])) {
                    visit(tail, head, number, step.is_knight.then_some(way));
                }
            }
        }
    }

    /// Where the arcs of each vertex begin, and where the last end.
    fn count_arcs(&self) -> Vec<usize> {
        let width = self.grid.width;
        let mut first = vec![0; self.grid.walls.len() + 1];
        let rows = first[1..].par_chunks_mut(width).with_min_len(CELLS_FOR_A_THREAD.div_ceil(width));
        rows.enumerate().for_each(|(row, degrees)| {
            self.visit_row(row * width, |tail, _, _, _| degrees[tail - row * width] += 1);
        });
        for vertex in 1..first.len() {
            first[vertex] += first[vertex - 1];
        }
        first
    }

    /// Writes the arcs of whole rows from vertex `start` on. Each slice is those rows' part of the graph's.
    fn write_arcs(&self, start: usize, first: &[usize], heads: &mut [u32], costs: &mut [f64]) {
        let (width, count) = (self.grid.width, first.len() - 1);
        if count == width {
            return self.write_row(start, first, heads, costs);
        }
        let half = count / width / 2 * width;
        let (heads, later_heads) = heads.split_at_mut(first[half] - first[0]);
        let (costs, later_costs) = costs.split_at_mut(first[half] - first[0]);
        let mut earlier = || self.write_arcs(start, &first[..=half], heads, costs);
        let mut later = || self.write_arcs(start + half, &first[half..], later_heads, later_costs);
        if count > CELLS_FOR_A_THREAD {
            rayon::join(earlier, later);
        } else {
            earlier();
            later();
        }
    }

    fn write_row(&self, start: usize, first: &[usize], heads: &mut [u32], costs: &mut [f64]) {
        let (image, values) = (self.image, self.image.values());
        // With the metric and the number of bands known, a cost compiles to an addition or two.
        match (self.metric, image.bands()) {
            (Metric::Sum, 1) => {
                self.write_costs(start, heads, costs, |a, b| Metric::Sum.cost(&[values[a]], &[values[b]]))
            }
            (Metric::Mean, 1) => {
                self.write_costs(start, heads, costs, |a, b| Metric::Mean.cost(&[values[a]], &[values[b]]))
            }
            (metric, _) => self.write_costs(start, heads, costs, |a, b| metric.cost(image.pixel(a), image.pixel(b))),
        }
        if self.grid.wraps {
            // Steps across the seam come out of order.
            for ends in first.windows(2) {
                let arcs = ends[0] - first[0]..ends[1] - first[0];
                sort_by_head(&mut heads[arcs.clone()], &mut costs[arcs]);
            }
        }
    }

    fn write_costs(&self, start: usize, heads: &mut [u32], costs: &mut [f64], cost: impl Fn(usize, usize) -> f64) {
        let [_, row, _] = self.grid.cell(start);
        let lengths: Vec<f64> = self.steps[row % 2].iter().map(|step| self.ruler.length(row, step.vector)).collect();
        // The other metrics measure a change of value, which the two ends settle.
        let counts_crossed_cells = matches!(self.metric, Metric::Sum | Metric::Mean);
        let mut arc = 0;
        self.visit_row(start, |tail, head, step, crossed| {
            let cost = match crossed {
                Some([a, b]) if counts_crossed_cells => (cost(tail, head) + cost(a, b)) / 2.0,
                _ => cost(tail, head),
            };
            // `abs` turns the sum of two -0 into 0.
            (heads[arc], costs[arc]) = (head as u32, (cost * lengths[step]).abs());
            arc += 1;
        });
    }
}

fn sort_by_head(heads: &mut [u32], costs: &mut [f64]) {
    if !heads.is_sorted() {
        let mut arcs: Vec<(u32, f64)> = heads.iter().copied().zip(costs.iter().copied()).collect();
        arcs.sort_unstable_by_key(|&(head, _)| head);
        for (place, arc) in arcs.into_iter().enumerate() {
            (heads[place], costs[place]) = arc;
        }
    }
}
