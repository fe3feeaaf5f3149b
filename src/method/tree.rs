//! One geodesic propagation, and its tree.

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
    /// The vertices reached, depth first, so that the fill can keep the current branch as it goes.
    pub(crate) order: Vec<u32>,
    /// The same vertices, as the search settled them.
    pub(crate) settled: Vec<u32>,
}

impl GeodesicTree {
    /// The root.
    pub fn source(&self) -> usize {
        self.order[0] as usize
    }

    /// Each vertex's distance from the source, or infinity, over the costs that [`Graph::neighbours`] gives.
    pub fn distances(&self) -> &[f64] {
        &self.distances
    }

    /// The vertex before this one on its geodesic. The source and unreachable vertices have none.
    pub fn parent(&self, vertex: usize) -> Option<usize> {
        self.parents.get(vertex).filter(|&&parent| parent != NONE).map(|&parent| parent as usize)
    }

    /// Sets `order` from the parents. `settled` must have each vertex after its parent.
    /// `counters` hold first the size of each subtree, then the place of each vertex's next child.
    pub(super) fn order_depth_first(&mut self, counters: &mut [u32]) {
        let settled = &self.settled;
        counters.fill(1);
        for &vertex in settled[1..].iter().rev() {
            counters[self.parents[vertex as usize] as usize] += counters[vertex as usize];
        }
        self.order.clear();
        self.order.resize(settled.len(), settled[0]);
        counters[settled[0] as usize] = 1;
        for &vertex in &settled[1..] {
            let parent = self.parents[vertex as usize] as usize;
            let place = counters[parent];
            counters[parent] += std::mem::replace(&mut counters[vertex as usize], place + 1);
            self.order[place as usize] = vertex;
        }
    }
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
    tree: GeodesicTree,
    counters: Vec<u32>,
    pub(crate) tie_rule: Option<TieRule>,
}

impl<'g> Propagator<'g> {
    /// Allocates the buffers.
    pub fn new(graph: &'g Graph) -> Propagator<'g> {
        let count = graph.vertex_count();
        let (order, settled) = Default::default();
        let tree = GeodesicTree { distances: vec![0.0; count], parents: vec![NONE; count], order, settled };
        let search = Search::new(graph, true);
        Propagator { graph, search, tree, counters: vec![0; count], tie_rule: None }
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
        // Vertices are settled nearest first, then lowest first, so the first to offer a vertex its
        // final distance is the parent that the rule asks for.
        let reach = |vertex: u32, parent: u32| parents[vertex as usize] = parent;
        self.search.run(&[source as u32], distances, reach, |vertex, _| settled.push(vertex));
        if let Some(rule) = self.tie_rule {
            for &vertex in settled.iter() {
                if let Some(parent) = rule(self.graph, distances, vertex as usize) {
                    parents[vertex as usize] = parent as u32;
                }
            }
        }
        self.tree.order_depth_first(&mut self.counters);
        &self.tree
    }
}
