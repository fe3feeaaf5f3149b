//! The weighted graph that every other part works on.

mod components;
pub(crate) mod distance;
mod edges;
mod explorer;
mod geodesic;
mod globe;
mod grid;
mod image;
mod marching;
mod mesh;
mod metric;
mod nearest;
mod neighbourhoods;
pub(crate) mod nodata;
mod pixels;
mod queue;
mod rounding;
mod scale;
mod search;
mod steps;

mod volume;

use std::ops::Range;

pub(crate) use explorer::{Explorer, Refiner, Wanted};
pub use geodesic::Geodesic;
pub use globe::Globe;
pub use grid::Connectivity;
pub(crate) use grid::Grid;
pub use image::Image;
pub use marching::FastMarching;
pub use mesh::MeshOptions;
pub use metric::Metric;
pub use nearest::Nearest;
pub use neighbourhoods::{Neighbourhoods, Reach};
pub(crate) use scale::{Level, Scale};
pub(crate) use search::Search;
pub use steps::{PixelOptions, StepLength};

pub use volume::Volume;

use crate::base::memory;
use crate::{Error, Result};

/// Stands for "no vertex" in arrays of vertex numbers.
pub(crate) const NONE: u32 = u32::MAX;

/// A graph with costs of zero or more. It is undirected unless it was made by [`Graph::directed`].
///
/// Whole-number and half-number costs are kept as they are. Other costs are rounded very slightly,
/// so that every sum is exact: distances are then within 5e-10 (relative) of the true ones, exactly
/// symmetric, and the same bits from every method.
#[derive(Clone, Debug)]
pub struct Graph {
    /// The arcs of `v` are `first[v]..first[v + 1]`, sorted by head. Each edge is two arcs.
    /// So is a one-way arc, whose reverse has an infinite cost.
    first: Vec<usize>,
    heads: Vec<u32>,
    costs: Vec<f64>,
    grid: Option<Grid>,
    scale: Scale,
    is_directed: bool,
    /// The vertices that a mesh's mask leaves out, or empty. An image's walls are in its grid.
    walls: Vec<bool>,
    /// Where each vertex lies, or empty. It guides the ranking, and never changes a distance.
    positions: Vec<[f64; 3]>,
    /// Which vertices of a mesh lie on an edge of fewer than two triangles, or empty.
    pub(crate) rim: Vec<bool>,
}

impl Graph {
    /// The most vertices that a graph may have.
    pub(crate) const MAX_VERTICES: usize = 1 << 30;

    fn assemble(first: Vec<usize>, heads: Vec<u32>, costs: Vec<f64>, grid: Option<Grid>) -> Result<Graph> {
        Graph { grid, ..Graph::unscaled(first, heads, costs) }.scaled()
    }

    fn unscaled(first: Vec<usize>, heads: Vec<u32>, costs: Vec<f64>) -> Graph {
        let (scale, walls, positions, rim) = Default::default();
        Graph { first, heads, costs, grid: None, scale, is_directed: false, walls, positions, rim }
    }

    fn scaled(mut self) -> Result<Graph> {
        rounding::make_sums_exact(&mut self)?;
        Ok(self)
    }

    pub(crate) fn with_walls(self, walls: Vec<bool>) -> Graph {
        Graph { walls, ..self }
    }

    pub(crate) fn with_positions(self, positions: Vec<[f64; 3]>) -> Graph {
        Graph { positions, ..self }
    }

    /// Fails if a graph of this size cannot be built here.
    pub(crate) fn require_room(vertices: u128, arcs: u128) -> Result<()> {
        let bytes = vertices.saturating_mul(32).saturating_add(arcs.saturating_mul(12));
        memory::require(bytes, || format!("a graph of {vertices} vertices"), "use a smaller input")?;
        if vertices == 0 || vertices > Self::MAX_VERTICES as u128 {
            let most = Self::MAX_VERTICES;
            return Err(Error::Argument(format!("a graph has from 1 to {most} vertices, not {vertices}")));
        }
        Ok(())
    }

    /// The number of vertices, N.
    pub fn vertex_count(&self) -> usize {
        self.first.len() - 1
    }

    /// The number of edges. Two opposite arcs count as one, and so does a one-way arc.
    pub fn edge_count(&self) -> usize {
        self.heads.len() / 2
    }

    /// Height and width, if the graph was made from an image.
    pub fn shape(&self) -> Option<(usize, usize)> {
        self.grid.as_ref().filter(|grid| !grid.is_volume).map(|grid| (grid.height, grid.width))
    }

    /// Planes, rows and columns, if the graph was made from a volume.
    pub fn volume_shape(&self) -> Option<(usize, usize, usize)> {
        self.grid.as_ref().filter(|grid| grid.is_volume).map(|grid| (grid.depth, grid.height, grid.width))
    }

    /// The neighbours of a vertex in rising order, each with the cost of the step as it is held,
    /// after any rounding. A vertex that does not exist has none.
    pub fn neighbours(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let arcs = if vertex < self.vertex_count() { self.arcs(vertex) } else { 0..0 };
        let steps = self.heads[arcs.clone()].iter().zip(&self.costs[arcs]).map(|(&head, &cost)| (head as usize, cost));
        steps.filter(|step| step.1 < f64::INFINITY)
    }

    /// Whether the way back may differ from the way there.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    /// Whether a vertex is a wall of an image or lies outside a mask.
    pub fn is_wall(&self, vertex: usize) -> bool {
        self.grid.as_ref().map_or(&self.walls, |grid| &grid.walls).get(vertex) == Some(&true)
    }

    /// Whether f32 is proven to hold every distance exactly.
    pub fn is_exact_in_f32(&self) -> bool {
        self.scale.is_exact_in_f32()
    }

    pub(crate) fn arcs(&self, vertex: usize) -> Range<usize> {
        self.first[vertex]..self.first[vertex + 1]
    }

    /// The arc that goes the other way from an arc of `tail`.
    pub(crate) fn reverse(&self, tail: usize, arc: usize) -> usize {
        let head = self.heads[arc] as usize;
        self.first[head] + self.heads(head).partition_point(|&other| (other as usize) < tail)
    }

    /// `None` for the graph's own unit, and then the finer levels from coarse to fine.
    pub(crate) fn levels(&self) -> impl DoubleEndedIterator<Item = Option<Level>> + ExactSizeIterator + '_ {
        (0..self.scale.finer.len() + 1).map(|index| index.checked_sub(1).map(|index| self.scale.finer[index]))
    }

    #[inline]
    pub(crate) fn cost_at(&self, level: Option<Level>, arc: usize) -> f64 {
        level.map_or(self.costs[arc], |level| scale::round(self.scale.given[arc], level.unit))
    }

    /// Whether a distance in the graph's own unit could be replaced by one from a finer level.
    pub(crate) fn may_be_refined(&self, distance: f64) -> bool {
        let slack = self.scale.unit * self.vertex_count() as f64;
        self.scale.finer.first().is_some_and(|level| distance > 0.0 && distance < level.radius + slack)
    }

    pub(crate) fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// The vertices joined to this one, in either direction.
    pub(crate) fn heads(&self, vertex: usize) -> &[u32] {
        &self.heads[self.arcs(vertex)]
    }

    pub(crate) fn grid(&self) -> Option<&Grid> {
        self.grid.as_ref()
    }

    pub(crate) fn scale(&self) -> &Scale {
        &self.scale
    }

    pub(crate) fn check_vertex(&self, vertex: usize) -> Result<()> {
        let count = self.vertex_count();
        if vertex < count { Ok(()) } else { Err(Error::Vertex { vertex, count }) }
    }

    pub(crate) fn check_vertices(&self, vertices: &[usize]) -> Result<()> {
        vertices.iter().try_for_each(|&vertex| self.check_vertex(vertex))
    }

    /// The same graph with every arc turned round.
    pub(crate) fn reversed(&self) -> Graph {
        let turned = |costs: &[f64]| if costs.is_empty() { Vec::new() } else { self.turned(costs) };
        let scale = Scale { given: turned(&self.scale.given), ..self.scale.clone() };
        Graph { costs: turned(&self.costs), scale, ..self.clone() }
    }

    /// For each arc, the entry of `costs` for its reverse.
    fn turned(&self, costs: &[f64]) -> Vec<f64> {
        let reverses = |tail: usize| self.arcs(tail).map(move |arc| costs[self.reverse(tail, arc)]);
        (0..self.vertex_count()).flat_map(reverses).collect()
    }
}
