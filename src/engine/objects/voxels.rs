//! One piece of a volume, as a graph of its own with 26 neighbours.

use crate::base::memory;
use crate::base::progress::Meter;
use crate::engine::Engine;
use crate::engine::bounds::Space;
use crate::graph::{Areas, Field};
use crate::{Error, Geodesic, Graph, MapOptions, Result, Sites, Volume};

/// A piece that fills less than one part in so many of its box, as a slanting fibre does, gets a list of edges.
const EMPTIEST_BOX: usize = 16;

pub(super) struct Voxels {
    engine: Engine,
    /// Each voxel's vertex in the whole volume, and in the piece's own graph. Both rise.
    in_volume: Vec<usize>,
    in_graph: Vec<usize>,
    distances: Vec<f64>,
}

impl Voxels {
    pub fn new(field: &Field, in_volume: Vec<usize>) -> Result<Voxels> {
        let grid = &field.cells.grid;
        let mut least = [usize::MAX; 3];
        let mut most = [0; 3];
        for cell in in_volume.iter().map(|&vertex| grid.cell(vertex)) {
            least = [0, 1, 2].map(|axis| least[axis].min(cell[axis]));
            most = [0, 1, 2].map(|axis| most[axis].max(cell[axis]));
        }
        let sides = [0, 1, 2].map(|axis| most[axis] - least[axis] + 1);

        let (graph, in_graph) = if sides.iter().product::<usize>() <= EMPTIEST_BOX * in_volume.len() {
            in_box(field, &in_volume, least, sides)?
        } else {
            (by_edges(field, &in_volume)?, Vec::from_iter(0..in_volume.len()))
        };
        Ok(Voxels { engine: Engine::on_demand(&graph), in_volume, in_graph, distances: Vec::new() })
    }
}

/// The graph of a box with these `sides` and this first `corner`, and the vertices of the voxels there.
fn in_box(field: &Field, voxels: &[usize], corner: [usize; 3], sides: [usize; 3]) -> Result<(Graph, Vec<usize>)> {
    let [depth, height, width] = sides;
    let count = depth * height * width;
    memory::require(24 * count as u128, || format!("an object in a box of {count} voxels"), "use a smaller input")?;
    let vertex_in_box = |&vertex: &usize| {
        let [plane, row, column] = field.cells.grid.cell(vertex);
        ((plane - corner[0]) * height + row - corner[1]) * width + column - corner[2]
    };
    let vertices = Vec::from_iter(voxels.iter().map(vertex_in_box));
    let mut values = vec![f64::NAN; count];
    vertices.iter().for_each(|&vertex| values[vertex] = 1.0);
    Ok((Graph::from_volume(&Volume::new(depth, height, width, 1, values)?, &field.options)?, vertices))
}

fn by_edges(field: &Field, voxels: &[usize]) -> Result<Graph> {
    Graph::require_room(voxels.len() as u128, 2 * (voxels.len() * field.cells.steps.len()) as u128)?;
    let mut edges = Vec::new();
    for (tail, &vertex) in voxels.iter().enumerate() {
        let is_own = |other: usize| voxels.binary_search(&other).is_ok();
        field.cells.for_each_step_among(is_own, vertex, |step| {
            if step.head < vertex {
                edges.push((tail, voxels.partition_point(|&other| other < step.head), step.length));
            }
        });
    }
    Graph::from_edges(voxels.len(), edges)
}

impl Space for Voxels {
    fn unit(&self) -> f64 {
        1.0
    }

    fn possible_far_ends(&self) -> Vec<usize> {
        (0..self.in_graph.len()).collect()
    }

    fn distances_from(&mut self, cell: usize, meter: &Meter) -> Result<&[f64]> {
        let source = Sites::from_vertices(&[self.in_graph[cell]]);
        let options = MapOptions { zones: false, ..MapOptions::default() };
        let map = self.engine.map(&source, &options, &|_| meter.advance(0).is_ok())?;
        self.distances = self.in_graph.iter().map(|&vertex| map.distances[vertex]).collect();
        Ok(&self.distances)
    }

    fn all_at_once(&mut self, meter: &Meter) -> Result<Option<Vec<f64>>> {
        let eccentricity = self.engine.eccentricity(&|_| meter.advance(0).is_ok())?;
        Ok(Some(self.in_graph.iter().map(|&vertex| eccentricity[vertex]).collect()))
    }

    fn geodesic(&mut self, from: usize, to: usize, meter: &Meter) -> Result<Geodesic> {
        let end = Areas::points(&self.in_graph[to..=to]);
        let mut found = self.engine.geodesics(&[self.in_graph[from]], &end, 1, &|_| meter.advance(0).is_ok())?;
        let mut geodesic = found.pop().flatten().ok_or_else(|| Error::Failed("an object fell apart".into()))?;
        for vertex in &mut geodesic.vertices {
            *vertex = self.in_volume[self.in_graph.partition_point(|other| other < vertex)];
        }
        Ok(geodesic)
    }
}
