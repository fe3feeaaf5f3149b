//! One geodesic propagation, and its tree.

use super::dial::Dial;
use crate::graph::{NONE, Search};
use crate::{Graph, Result};

/// The distances from one source, and one geodesic to each vertex.
///
/// Of the neighbours through which a vertex gets its distance, its parent is the one nearest the
/// source, then the lowest. With zero-cost steps it is the first to be settled, where the next
/// vertex settled is always the nearest one reached, then the lowest.
#[derive(Clone, Debug)]
pub struct GeodesicTree {
    pub(crate) distances: Vec<f64>,
    pub(crate) parents: Vec<u32>,
    /// The vertices reached, as they were settled. Each comes after every neighbour that gives it its distance at a cost.
    pub(crate) settled: Vec<u32>,
}

impl GeodesicTree {
    /// The root.
    pub fn source(&self) -> usize {
        self.settled[0] as usize
    }

    /// Each vertex's distance from the source, or infinity, over the costs that [`Graph::neighbours`] gives.
    pub fn distances(&self) -> &[f64] {
        &self.distances
    }

    /// The vertex before this one on its geodesic. The source and unreachable vertices have none.
    pub fn parent(&self, vertex: usize) -> Option<usize> {
        self.parents.get(vertex).filter(|&&parent| parent != NONE).map(|&parent| parent as usize)
    }

    /// Whether no geodesic from the source goes on beyond this vertex, even among tied ones.
    pub(crate) fn is_dead_end(&self, vertex: usize, graph: &Graph) -> bool {
        let here = self.distances[vertex];
        here.is_infinite() || graph.table().neighbours(vertex).all(|(next, cost)| self.distances[next] != here + cost)
    }

    /// The memory that one tree takes.
    pub(super) fn bytes(vertices: usize) -> u64 {
        16 * vertices as u64
    }

    /// The same distances, with the parents that a rule chooses.
    pub(super) fn under(&self, rule: TieRule, graph: &Graph) -> GeodesicTree {
        let mut tree = self.clone();
        for vertex in self.settled.iter().map(|&vertex| vertex as usize) {
            if let Some(parent) = rule(graph, &self.distances, vertex) {
                tree.parents[vertex] = parent as u32;
            }
        }
        tree
    }

    /// The vertices reached, depth first. The children of each go from the nearest, and then from the lowest.
    pub(super) fn depth_first(&self, graph: &Graph) -> Vec<u32> {
        let mut vertices = self.settled.clone();
        // With free steps they were settled in order, and a sort could put a child before its parent.
        if !graph.survey().has_zero {
            vertices.sort_by_key(|&vertex| (self.distances[vertex as usize].to_bits(), vertex));
        }
        let mut ranks = vec![0; self.parents.len()];
        for (rank, &vertex) in vertices.iter().enumerate() {
            ranks[vertex as usize] = rank;
        }
        let order = depth_first(vertices.len(), |rank| ranks[self.parents[vertices[rank] as usize] as usize]);
        order.into_iter().map(|rank| vertices[rank as usize]).collect()
    }
}

/// The nodes of any tree, depth first. They must be numbered so that each comes after its parent.
pub(super) fn depth_first(count: usize, parent: impl Fn(usize) -> usize) -> Vec<u32> {
    let mut sizes = vec![1u32; count];
    for node in (1..count).rev() {
        sizes[parent(node)] += sizes[node];
    }

    let mut order = vec![0; count];
    let mut next_child_at = vec![1u32; count];
    for node in 1..count {
        let index = next_child_at[parent(node)];
        order[index as usize] = node as u32;
        next_child_at[parent(node)] += sizes[node];
        next_child_at[node] = index + 1;
    }
    order
}

/// The neighbours through which `vertex` gets its distance. Free steps are left out, since a choice
/// among them could close a cycle.
pub(super) fn tied_parents(graph: &Graph, distances: &[f64], vertex: usize) -> impl Iterator<Item = usize> {
    let is_tight = move |&(parent, cost): &(usize, f64)| cost > 0.0 && distances[parent] + cost == distances[vertex];
    graph.table().neighbours(vertex).filter(is_tight).map(|(parent, _)| parent)
}

/// Another choice of parent: given the distances and a vertex, one of its nearer neighbours on a geodesic.
pub(crate) type TieRule = fn(&Graph, &[f64], usize) -> Option<usize>;

/// Runs propagations on one graph, reusing its buffers.
pub struct Propagator<'g> {
    graph: &'g Graph,
    search: Search<'g>,
    /// Takes the place of the search where it can.
    dial: Option<Dial>,
    tree: GeodesicTree,
}

impl<'g> Propagator<'g> {
    /// Allocates the buffers.
    pub fn new(graph: &'g Graph) -> Propagator<'g> {
        let count = graph.vertex_count();
        let tree = GeodesicTree { distances: vec![0.0; count], parents: vec![NONE; count], settled: Vec::new() };
        let search = Search::new(graph, true);
        Propagator { graph, search, tree, dial: None }
    }

    /// For so many propagations that it pays to store the arcs.
    pub(super) fn for_many(graph: &'g Graph) -> Propagator<'g> {
        graph.table();
        Propagator { dial: Dial::new(graph), ..Propagator::new(graph) }
    }

    /// The geodesic tree from `source`.
    pub fn propagate(&mut self, source: usize) -> Result<&GeodesicTree> {
        self.graph.check_vertex(source)?;
        Ok(self.grow(source))
    }

    pub(super) fn grow(&mut self, source: usize) -> &GeodesicTree {
        let GeodesicTree { distances, parents, settled, .. } = &mut self.tree;
        distances.fill(f64::INFINITY);
        parents.fill(NONE);
        settled.clear();
        if let Some(dial) = &mut self.dial {
            dial.grow(source, &mut self.tree);
            return &self.tree;
        }
        // Vertices are settled nearest first, then lowest first, so the first to offer a vertex its
        // final distance is the parent that the rule asks for.
        let reach = |vertex: u32, parent: u32| parents[vertex as usize] = parent;
        self.search.run(&[source as u32], distances, reach, |vertex, _| settled.push(vertex));
        &self.tree
    }
}
