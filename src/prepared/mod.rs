//! The one object that answers every question and chooses the method. The commands and Python are thin over it.

mod continuous;
mod on_graph;
mod options;
mod sites;
mod solver;

use std::ops::Range;

use on_graph::OnGraph;
pub use options::{Dtype, PreparedOptions, Way};
use solver::Solver;

use crate::engine::Euclidean;
use crate::graph::{Areas, Limit, Motion};
use crate::{Distance, DistanceMap, Engine, Extremes, FastMarching, Geodesic, Graph, Image, MapOptions};
use crate::{Neighbourhoods, Operator, PixelOptions, Reach, Reduction, Result, Sites, Volume, Watch};

/// The distance matrix of an image, a volume, a mesh or a graph, which is never stored.
///
/// Each question prepares what it needs, and later ones reuse that, from any thread. It works on the current
/// [rayon](https://docs.rs/rayon) thread pool.
///
/// ```
/// use geopairs::{Image, MapOptions, PixelOptions, Prepared, PreparedOptions, Sites};
///
/// let image = Image::new(1, 4, 1, vec![1.0, 2.0, 3.0, 4.0])?;
/// let prepared = Prepared::from_image(&image, &PixelOptions::default(), &PreparedOptions::default())?;
/// let map = prepared.map(&Sites::from_vertices(&[0, 3]), &MapOptions::default(), &|_| true)?;
/// assert_eq!((map.distances, map.zones), (vec![0.0, 3.0, 7.0, 0.0], vec![1, 1, 2, 2]));
/// assert_eq!(prepared.pairs(&[(0, 3)], &|_| true)?, [15.0]);
/// # Ok::<(), geopairs::Error>(())
/// ```
pub struct Prepared {
    solver: Box<dyn Solver>,
    options: PreparedOptions,
}

impl Prepared {
    /// For any graph. Fast marching needs that of an image or a volume, and the euclidean method that of an image.
    pub fn new(graph: Graph, options: &PreparedOptions) -> Result<Prepared> {
        let solver: Box<dyn Solver> = match options.way.motion() {
            Motion::Steps => Box::new(OnGraph::new(graph, options)?),
            Motion::Front => Box::new(FastMarching::new(&graph)?),
            Motion::Lines => Box::new(Euclidean::new(&graph)?),
        };
        Ok(Prepared { solver, options: options.clone() })
    }

    /// For an image, whose values it shares.
    pub fn from_image(image: &Image, pixels: &PixelOptions, options: &PreparedOptions) -> Result<Prepared> {
        Prepared::from_cells(image, None, pixels, options)
    }

    /// For a volume, whose values it shares.
    pub fn from_volume(volume: &Volume, pixels: &PixelOptions, options: &PreparedOptions) -> Result<Prepared> {
        Prepared::from_cells(volume.stack(), Some(volume.shape().0), pixels, options)
    }

    fn from_cells(
        image: &Image,
        planes: Option<usize>,
        pixels: &PixelOptions,
        options: &PreparedOptions,
    ) -> Result<Prepared> {
        let pixels = match options.way.motion() {
            Motion::Steps => pixels,
            Motion::Front => &pixels.for_marching(image.bands(), planes.is_some())?,
            Motion::Lines => &pixels.for_lines(planes.is_some())?,
        };
        Prepared::new(Graph::from_cells(image, planes, pixels)?, options)
    }

    /// The graph. Under fast marching it has the front's own ways, through the sides of cells.
    pub fn graph(&self) -> &Graph {
        self.solver.graph()
    }

    /// The engine, for a `question` that needs a graph. Fast marching and the euclidean method refuse it by this name.
    pub fn engine(&self, question: &str) -> Result<&Engine> {
        self.solver.engine(question)
    }

    /// Refuses a `question` that the method cannot answer, before any work.
    #[doc(hidden)]
    pub fn check(&self, question: &str) -> Result<()> {
        self.solver.check(question)
    }

    /// The type for a matrix, which is never [`Dtype::Auto`]. To prove that f32 will do may take one search.
    pub fn dtype(&self, watch: Watch) -> Result<Dtype> {
        Ok(match self.options.dtype {
            Dtype::Auto if self.solver.is_exact_in_f32(watch)? => Dtype::F32,
            Dtype::Auto => Dtype::F64,
            chosen => chosen,
        })
    }

    /// Whether f32 was asked for, and may not hold the distances exactly.
    pub fn loses_digits(&self, watch: Watch) -> Result<bool> {
        Ok(self.options.dtype == Dtype::F32 && !self.solver.is_exact_in_f32(watch)?)
    }

    /// Prepares for the whole rows that are expected, and tells the way that they will take.
    pub fn prepare_rows(&self, watch: Watch) -> Result<Way> {
        Ok(self.solver.prepare_rows(watch)?.unwrap_or(self.options.way))
    }

    /// How many rows to ask for at a time, or a multiple of that. It is `None` if one call for all is the fastest.
    pub fn batch_rows(&self, has_targets: bool) -> Option<usize> {
        self.solver.batch_rows(has_targets)
    }

    /// Fills `out` with a row for each source, and a column for each target or else for every vertex.
    pub fn rows_into<T: Distance>(
        &self,
        sources: &[usize],
        targets: Option<&[usize]>,
        out: &mut [T],
        watch: Watch,
    ) -> Result<()> {
        self.fill(&Areas::points(sources), targets.map(Areas::points).as_ref(), out, watch)
    }

    pub(crate) fn fill<T: Distance>(
        &self,
        sources: &Areas,
        targets: Option<&Areas>,
        out: &mut [T],
        watch: Watch,
    ) -> Result<()> {
        self.solver.fill(sources, targets, T::buffer(out), watch)
    }

    /// The distance from the first vertex of each pair to the second, or infinity where there is no path.
    pub fn pairs(&self, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<f64>> {
        self.solver.pairs(pairs, watch)
    }

    /// Puts infinity for each of some `distances` that is beyond `max_cost`, by the rule that a [`map`](Self::map) has.
    pub fn cut_off<T: Distance>(&self, distances: &mut [T], max_cost: Option<f64>) -> Result<()> {
        if max_cost.is_none() {
            return Ok(());
        }
        let limit = self.solver.limit(Limit::checked(max_cost)?);
        // A distance within the limit stays so when both are rounded to f32.
        let greatest: f64 = T::from_f64(limit.greatest()).into();
        let beyond = distances.iter_mut().filter(|distance| (**distance).into() > greatest);
        beyond.for_each(|distance| *distance = T::from_f64(f64::INFINITY));
        Ok(())
    }

    /// The distance to every vertex from the nearest site, and which that is, from one propagation.
    pub fn map(&self, sites: &Sites, options: &MapOptions, watch: Watch) -> Result<DistanceMap> {
        self.solver.map(sites, options, watch)
    }

    /// See [`Graph::geodesics`].
    pub fn geodesics(&self, from: usize, targets: &[usize], watch: Watch) -> Result<Vec<Option<Geodesic>>> {
        self.trace(&[from], &Areas::points(targets), 1, watch)
    }

    /// From the nearest vertex of one area to the nearest of each other. The caller makes so many calls `side_by_side`.
    pub(crate) fn trace(
        &self,
        from: &[usize],
        to: &Areas,
        side_by_side: usize,
        watch: Watch,
    ) -> Result<Vec<Option<Geodesic>>> {
        self.solver.geodesics(from, to, side_by_side, watch)
    }

    /// See [`Graph::neighbourhoods`].
    pub fn neighbourhoods(&self, reach: Reach, watch: Watch) -> Result<Neighbourhoods> {
        self.engine("neighbours")?.graph().neighbourhoods(reach, watch)
    }

    /// One number for each vertex, from its distances to those that it reaches. It is NaN on a wall.
    pub fn reduce(&self, by: Reduction, watch: Watch) -> Result<Vec<f64>> {
        self.solver.reduce(by, watch)
    }

    /// See [`Engine::extremes`].
    pub fn extremes(&self, eccentricity: &[f64]) -> Result<Option<Extremes>> {
        self.solver.extremes(eccentricity)
    }

    /// See [`Engine::mean_distance_of`].
    pub fn mean_distance_of(&self, rows: Range<usize>, watch: Watch) -> Result<Vec<f64>> {
        self.engine("mean_distance")?.mean_distance_of(rows, watch)
    }

    /// See [`Engine::apply`].
    pub fn apply(&self, operator: &Operator, x: &[f64], columns: usize, watch: Watch) -> Result<Vec<f64>> {
        self.engine("operator")?.apply(operator, x, columns, watch)
    }
}
