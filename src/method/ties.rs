//! Lets a strategy choose among geodesics of equal length, and nothing else.

use std::borrow::Cow;

use super::GeodesicTree;
use super::tree::tied_parents;
use crate::Graph;

/// A geodesic tree whose parents may be exchanged for others that give the same distances.
pub struct Ties<'a> {
    graph: &'a Graph,
    given: &'a GeodesicTree,
    tree: Cow<'a, GeodesicTree>,
}

impl<'a> Ties<'a> {
    pub(super) fn new(graph: &'a Graph, tree: &'a GeodesicTree) -> Ties<'a> {
        Ties { graph, given: tree, tree: Cow::Borrowed(tree) }
    }

    /// The vertices reached, the source first, and each after all of its [`parents`](Self::parents).
    pub fn nearest_first(&self) -> Vec<u32> {
        // The sort is stable, so a vertex stays after the parent that it reaches for free.
        let mut vertices = self.given.depth_first(self.graph);
        vertices.sort_by_key(|&vertex| self.tree.distances[vertex as usize].to_bits());
        vertices
    }

    /// The parents that a vertex may have, its present one first.
    pub fn parents(&self, vertex: usize) -> impl Iterator<Item = usize> + '_ {
        self.tree.parent(vertex).into_iter().flat_map(move |present| {
            let others = tied_parents(self.graph, &self.tree.distances, vertex).filter(move |&other| other != present);
            std::iter::once(present).chain(others)
        })
    }

    /// Does nothing unless `parent` is one of the vertex's [`parents`](Self::parents).
    pub fn choose(&mut self, vertex: usize, parent: usize) {
        if self.tree.parent(vertex) != Some(parent) && self.parents(vertex).any(|tied| tied == parent) {
            self.tree.to_mut().parents[vertex] = parent as u32;
        }
    }

    /// Every tied parent is settled before its child, so the order of the vertices holds for the new tree too.
    pub(super) fn into_tree(self) -> Cow<'a, GeodesicTree> {
        self.tree
    }
}
