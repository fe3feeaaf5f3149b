//! Exact lengths inside a mask: the shortest curve between two pixels' centres that stays within the open pixels, taken
//! as closed squares.
//!
//! Such a curve is a taut string. It runs straight, and bends only at the corner of a wall:
//!
//! ```text
//!     a . . . . . .      From a, the string runs to the corner c, along the wall to the corner d, and on to b.
//!     . . c---d . .
//!     . . # # # . .
//!     . . # # # . b
//! ```
//!
//! A [`propagation`] lights all that the source sees, with a [`beam`] that goes through the [`shape`] row by row. The
//! corners that it meets wait in a queue. The nearest of them then lights the part of the shadow that lies behind it,
//! and so on. This is the continuous Dijkstra of Mitchell, Mount and Papadimitriou (1987), on the rows of a grid as in
//! the Anya of Harabor and Grastien (2013).

mod beam;
mod piece;
mod propagation;
mod shape;
mod string;

use std::sync::Arc;

pub(super) use propagation::{Propagation, ROUNDING};
pub(super) use shape::Shape;

use super::bounds;
use super::searches::pairs_by_rows;
use super::spans;
use crate::base::pool::Pool;
use crate::base::progress::Meter;
use crate::base::{memory, parallel};
use crate::graph::distance::check_shape;
use crate::graph::{Areas, Field, Goal, Limit};
use crate::{Distance, DistanceMap, Error, Extremes, Geodesic, Graph, MapOptions, Result, Sites, Watch};

/// The questions that the method answers. As in a graph, a wall is at distance 0 from itself alone.
pub(crate) struct Euclidean {
    /// Its 8 neighbours join the same pixels as the strings do.
    graph: Graph,
    field: Arc<Field>,
    shape: Shape,
}

impl Euclidean {
    /// On the cells of a graph, with its walls and its spacing.
    pub fn new(graph: &Graph) -> Result<Euclidean> {
        let refusal = || Error::Argument("the euclidean method is for 2-D images, not for meshes or graphs".into());
        let field = graph.shared_field().ok_or_else(refusal)?;
        let options = field.options.for_lines(field.cells.grid.is_volume)?;
        if options != field.options {
            return Euclidean::new(&Graph::from_image(&field.cells.image, &options)?);
        }
        Shape::admit(&field.cells)?;
        let grid = &field.cells.grid;
        let open = spans::spans(&grid.walls, grid.width, |&is_wall| (!is_wall).then_some(()))?;
        let shape = Shape::new(&Vec::from_iter(open.into_iter().map(|(span, ())| span)), field);
        Ok(Euclidean { graph: graph.clone(), field: field.clone(), shape })
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub fn map(&self, sites: &Sites, options: &MapOptions, watch: Watch) -> Result<DistanceMap> {
        let count = self.graph.vertex_count();
        let limit = Limit::rounded(Limit::checked(options.max_cost)?);
        let sources = sites.vertices();
        self.graph.check_vertices(sources)?;
        memory::require(24 * count as u128, || format!("a map of {count} pixels"), "use a smaller input")?;
        Propagation::admit(&self.shape, 1)?;

        let meter = Meter::of_one_search(watch, "measuring", self.shape.corner_count());
        meter.advance(0)?;
        let source_zones = sites.zones();
        let mut found = Propagation::new(&self.shape);
        found.run(Goal { zones: &source_zones, limit, ..Goal::from(sources) }, &meter)?;

        let mut distances = memory::filled(count, f64::INFINITY, false);
        let mut zones = memory::zeroed(if options.zones { count } else { 0 });
        for (vertex, pixel) in self.open_pixels() {
            let distance = found.distances[pixel] * self.shape.unit;
            if distance.is_finite() && limit.admits(distance) {
                distances[vertex] = distance;
                if options.zones {
                    zones[vertex] = found.zone(pixel);
                }
            }
        }
        // A source on a wall is in its own zone, too.
        for (&source, &zone) in sources.iter().zip(&source_zones).rev() {
            distances[source] = 0.0;
            if options.zones {
                zones[source] = zone;
            }
        }
        Ok(DistanceMap { distances, zones })
    }

    /// The vertex of each open pixel, and its number in the shape.
    fn open_pixels(&self) -> impl Iterator<Item = (usize, usize)> {
        self.shape.spans.iter().flat_map(|linked| linked.span.vertices(self.shape.width)).zip(0..)
    }

    /// A row for each source, and a column for each target or else for every vertex.
    pub fn fill<T: Distance>(
        &self,
        sources: &Areas,
        targets: Option<&Areas>,
        out: &mut [T],
        watch: Watch,
    ) -> Result<()> {
        let count = self.graph.vertex_count();
        let columns = targets.map_or(count, Areas::len);
        targets.into_iter().chain([sources]).try_for_each(|areas| self.graph.check_areas(areas))?;
        check_shape([sources.len(), columns], out)?;
        self.graph.check_type::<T>()?;
        Propagation::admit(&self.shape, sources.len())?;

        // The two ways of a pair could differ in their last bits, so a square matrix takes one for both.
        let is_square = targets.map_or(sources.are_all(count), |targets| targets == sources);
        let meter = Meter::new(watch, "measuring", sources.len() as u64);
        let idle = Pool::default();
        parallel::try_map(out.chunks_mut(columns.max(1)).enumerate(), |(place, row)| {
            let from = sources.get(place);
            let wanted = targets.map(|targets| targets.before(if is_square { place + 1 } else { columns }));
            idle.lend(
                || Propagation::new(&self.shape),
                |found| {
                    found.run(Goal { targets: wanted, ..Goal::from(from) }, &meter)?;
                    self.write_row(found, from, targets, row);
                    meter.advance(1)
                },
            )
        })?;
        if is_square {
            for row in 0..columns {
                meter.advance(0)?;
                for column in row + 1..columns {
                    out[row * columns + column] = out[column * columns + row];
                }
            }
        }
        Ok(())
    }

    fn write_row<T: Distance>(&self, found: &Propagation, from: &[usize], targets: Option<&Areas>, row: &mut [T]) {
        let Some(targets) = targets else {
            row.fill(T::from_f64(f64::INFINITY));
            for (vertex, pixel) in self.open_pixels() {
                row[vertex] = T::from_f64(found.distances[pixel] * self.shape.unit);
            }
            return from.iter().for_each(|&source| row[source] = T::from_f64(0.0));
        };
        for (entry, target) in row.iter_mut().zip(targets.iter()) {
            *entry = T::from_f64(self.nearest(found, from, target).map_or(f64::INFINITY, |(_, distance)| distance));
        }
    }

    /// The first of the vertices `to` that are nearest to those `from` which a propagation ran, and its distance.
    fn nearest(&self, found: &Propagation, from: &[usize], to: &[usize]) -> Option<(usize, f64)> {
        let distance = |vertex: usize| match self.shape.pixel_of(vertex) {
            Some(pixel) => found.distances[pixel] * self.shape.unit,
            None if from.contains(&vertex) => 0.0,
            None => f64::INFINITY,
        };
        let reached = to.iter().map(|&vertex| (vertex, distance(vertex))).filter(|(_, distance)| distance.is_finite());
        reached.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub fn pairs(&self, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<f64>> {
        Propagation::admit(&self.shape, pairs.len())?;
        pairs_by_rows(pairs, watch, |source, targets, row, watch| self.fill(source, Some(targets), row, watch))
    }

    /// From the nearest vertex of one area to the nearest of each other. The caller makes so many calls `side_by_side`.
    pub fn geodesics(
        &self,
        from: &[usize],
        to: &Areas,
        side_by_side: usize,
        watch: Watch,
    ) -> Result<Vec<Option<Geodesic>>> {
        self.graph.check_vertices(from)?;
        self.graph.check_areas(to)?;
        Propagation::admit(&self.shape, side_by_side)?;
        let meter = Meter::of_one_search(watch, "paths", self.shape.corner_count());
        meter.advance(0)?;
        let mut found = Propagation::new(&self.shape);
        found.run(Goal { targets: Some(to.vertices()), ..Goal::from(from) }, &meter)?;

        let geodesic_to = |(end, length): (usize, f64)| match self.shape.pixel_of(end) {
            Some(pixel) => found.geodesic_to(pixel),
            None => {
                Geodesic { vertices: vec![end], length, corners: vec![self.shape.row_and_column(end).map(f64::from)] }
            }
        };
        Ok(to.iter().map(|target| self.nearest(&found, from, target).map(geodesic_to)).collect())
    }

    /// Each pixel's greatest distance within its connected piece. It is NaN on a wall.
    pub fn eccentricity(&self, watch: Watch) -> Result<Vec<f64>> {
        let Field { cells, options, .. } = &*self.field;
        let count = self.graph.vertex_count();
        memory::require(40 * count as u128, || format!("the eccentricity of {count} pixels"), "use a smaller input")?;
        let open = Vec::from_iter(self.shape.spans.iter().map(|linked| (linked.span, ())));
        let pieces = spans::pieces(&open, &cells.grid, options.no_corner_cutting);
        let meter = Meter::new(watch, "eccentricity", self.shape.pixel_count as u64);
        let found = parallel::try_map(&pieces, |piece| {
            let shape = Shape::new(&piece.spans, &self.field);
            bounds::eccentricity(&mut Propagation::new(&shape), piece.cell_count, &meter)
        })?;
        Ok(spans::paint(&cells.grid, pieces.iter().zip(found)))
    }

    pub fn extremes(&self, eccentricity: &[f64]) -> Result<Option<Extremes>> {
        Extremes::of(&self.graph, eccentricity, |start| {
            let options = MapOptions { zones: false, ..MapOptions::default() };
            Ok(bounds::farthest(&self.map(&Sites::from_vertices(&[start]), &options, &|_| true)?.distances))
        })
    }
}
