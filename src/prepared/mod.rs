//! The one object that answers every question and chooses the method. The commands and Python are thin over it.

mod options;
mod sites;

use std::ops::Range;

pub use options::{Dtype, PreparedOptions, Way};

use crate::base::progress::Meter;
use crate::graph::distance::check_buffer;
use crate::graph::{Areas, Limit};
use crate::method::{Instance, Run, StrategyKind};
use crate::{Distance, DistanceMap, Engine, EngineOptions, Error, Extremes, FastMarching, Geodesic, Graph, Image};
use crate::{MapOptions, Matrix, Method, Neighbourhoods, Operator, PixelOptions, Reach, Reduction, Result, Sites};
use crate::{Volume, Watch};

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
    engine: Engine,
    marching: Option<FastMarching>,
    options: PreparedOptions,
}

impl Prepared {
    /// For any graph. Fast marching needs that of an image or a volume.
    pub fn new(graph: Graph, options: &PreparedOptions) -> Result<Prepared> {
        let marching = (options.way == Way::FastMarching).then(|| FastMarching::new(&graph)).transpose()?;
        let graph = marching.as_ref().map_or(graph, |marching| marching.graph().clone());
        let method = if let Way::Engine(method) = options.way { method } else { Method::Auto };
        let engine = Engine::new(graph, &EngineOptions { method, expected_rows: Some(0), simd: options.simd })?;
        Ok(Prepared { engine, marching, options: options.clone() })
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
        let pixels = match options.way {
            Way::FastMarching => &pixels.for_marching(image.bands(), planes.is_some())?,
            _ => pixels,
        };
        Prepared::new(Graph::from_cells(image, planes, pixels)?, options)
    }

    /// The graph. Under fast marching it has the front's own ways, through the sides of cells.
    pub fn graph(&self) -> &Graph {
        self.engine.graph()
    }

    /// The engine, for a `question` that fast marching cannot answer. Under that, it is refused by this name.
    pub fn engine(&self, question: &str) -> Result<&Engine> {
        let refusal = || format!("fast marching gives only rows and nearest; choose another method for {question}");
        if self.marching.is_some() { Err(Error::Argument(refusal())) } else { Ok(&self.engine) }
    }

    /// The type for a matrix, which is never [`Dtype::Auto`]. To prove that f32 will do may take one search.
    pub fn dtype(&self, watch: Watch) -> Result<Dtype> {
        Ok(match self.options.dtype {
            Dtype::Auto if self.is_exact_in_f32(watch)? => Dtype::F32,
            Dtype::Auto => Dtype::F64,
            chosen => chosen,
        })
    }

    /// Whether f32 was asked for, and may not hold the distances exactly.
    pub fn loses_digits(&self, watch: Watch) -> Result<bool> {
        Ok(self.options.dtype == Dtype::F32 && !self.is_exact_in_f32(watch)?)
    }

    fn is_exact_in_f32(&self, watch: Watch) -> Result<bool> {
        Ok(self.marching.is_none() && self.graph().is_proven_in_f32(watch)?)
    }

    /// Prepares for the whole rows that are expected, and tells the way that they will take.
    pub fn prepare_rows(&self, watch: Watch) -> Result<Way> {
        let Way::Engine(_) = self.options.way else { return Ok(self.options.way) };
        self.engine.expect_rows(self.options.expected_rows.unwrap_or(self.graph().vertex_count()), watch)?;
        Ok(Way::Engine(self.engine.method()))
    }

    /// How many rows to ask for at a time, or a multiple of that. It is `None` if one call for all is the fastest.
    pub fn batch_rows(&self, has_targets: bool) -> Option<usize> {
        match self.options.way {
            Way::Engine(_) if !has_targets => Some(self.engine.batch_rows()),
            // With fewer, threads would wait for each other.
            Way::FastMarching => Some(4 * rayon::current_num_threads()),
            _ => None,
        }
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
        let every = || Areas::points(Vec::from_iter(0..self.graph().vertex_count()));
        match (&self.marching, self.options.way, sources.as_points(), targets) {
            (Some(marching), ..) => marching.fill(sources, targets, out, watch),
            (_, Way::Strategy(kind), ..) => self.fill_by(kind, sources, targets.unwrap_or(&every()), out, watch),
            (.., Some(targets)) => self.engine.block_into_buffer(sources, targets, T::buffer(out), watch),
            (.., None, None) => self.engine.block_into_buffer(sources, &every(), T::buffer(out), watch),
            (.., Some(sources), None) => {
                self.prepare_rows(watch).and_then(|_| self.engine.rows_into_buffer(sources, T::buffer(out), watch))
            }
        }
    }

    /// A strategy fills the whole matrix, whatever part of it is wanted.
    fn fill_by<T: Distance>(
        &self,
        kind: StrategyKind,
        sources: &Areas,
        targets: &Areas,
        out: &mut [T],
        watch: Watch,
    ) -> Result<()> {
        let (graph, count, columns) = (self.graph(), self.graph().vertex_count(), targets.len());
        graph.check_areas(sources)?;
        graph.check_areas(targets)?;
        check_buffer(graph, [sources.len(), columns], out)?;
        let (instance, meter) = (Instance::new(graph), Meter::new(watch, "filling", 0));
        let run = Run::new(&instance, kind, &self.options.run)?;
        let fill = |all: &mut [T]| run.fill_matrix(all, |marks| meter.tell(marks.filling_rate()).is_ok()).map(drop);
        if sources.are_all(count) && targets.are_all(count) {
            return fill(out);
        }
        let mut all = Matrix::zeroed(count, count)?;
        fill(&mut all)?;
        for (place, entry) in out.iter_mut().enumerate() {
            let (from, to) = (sources.get(place / columns), targets.get(place % columns));
            let pairs = from.iter().flat_map(|from| to.iter().map(move |to| from * count + to));
            *entry = T::from_f64(pairs.map(|pair| all[pair].into()).fold(f64::INFINITY, f64::min));
        }
        Ok(())
    }

    /// The distance from the first vertex of each pair to the second, or infinity where there is no path.
    pub fn pairs(&self, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<f64>> {
        self.marching.as_ref().map_or_else(|| self.engine.pairs(pairs, watch), |marching| marching.pairs(pairs, watch))
    }

    /// Puts infinity for each of some `distances` that is beyond `max_cost`, by the rule that a [`map`](Self::map) has.
    pub fn cut_off<T: Distance>(&self, distances: &mut [T], max_cost: Option<f64>) -> Result<()> {
        if max_cost.is_none() {
            return Ok(());
        }
        let max_cost = Limit::checked(max_cost)?;
        let limit = if self.marching.is_some() { Limit::rounded(max_cost) } else { Limit::new(self.graph(), max_cost) };
        // A distance within the limit stays so when both are rounded to f32.
        let greatest: f64 = T::from_f64(limit.greatest()).into();
        let beyond = distances.iter_mut().filter(|distance| (**distance).into() > greatest);
        beyond.for_each(|distance| *distance = T::from_f64(f64::INFINITY));
        Ok(())
    }

    /// The distance to every vertex from the nearest site, and which that is, from one propagation.
    pub fn map(&self, sites: &Sites, options: &MapOptions, watch: Watch) -> Result<DistanceMap> {
        match &self.marching {
            Some(marching) => marching.map(sites, options, watch),
            None => self.engine.map(sites, options, watch),
        }
    }

    /// See [`Graph::geodesics`].
    pub fn geodesics(&self, from: usize, targets: &[usize], watch: Watch) -> Result<Vec<Option<Geodesic>>> {
        self.engine("paths")?.geodesics(&[from], &Areas::points(targets), 1, watch)
    }

    /// See [`Graph::neighbourhoods`].
    pub fn neighbourhoods(&self, reach: Reach, watch: Watch) -> Result<Neighbourhoods> {
        self.engine("neighbours")?.graph().neighbourhoods(reach, watch)
    }

    /// One number for each vertex, from its distances to those that it reaches. It is NaN on a wall.
    pub fn reduce(&self, by: Reduction, watch: Watch) -> Result<Vec<f64>> {
        by.of(self.engine(by.quantity())?, watch)
    }

    /// See [`Engine::extremes`].
    pub fn extremes(&self, eccentricity: &[f64]) -> Result<Option<Extremes>> {
        self.engine("extremes")?.extremes(eccentricity)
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
