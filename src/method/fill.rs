//! Fills the distances array from one propagation.

use super::{GeodesicTree, Marks};
use crate::Graph;
use crate::base::bits;
use crate::base::named::named_enum;

named_enum! {
    /// Which pairs one propagation fills.
    #[derive(Default)]
    pub enum Fill as "fill" {
        /// The pairs on a branch of its tree, as in the paper.
        #[default]
        Tree = "tree",
        /// The pairs on any geodesic from its source, where several tie.
        All = "all",
    }
}

/// The fills and their buffers. Each calls `found(a, b, distance)` once for a pair that it marks.
pub(crate) struct Filler<'g> {
    graph: &'g Graph,
    everyone: Vec<u64>,
    /// The current vertex's ancestors.
    branch: Vec<u64>,
    /// The same, from the root down, each with the range of words that `branch` takes up to there.
    stack: Vec<(u32, u32, u32)>,
    /// For [`Fill::All`]: vertices joined by free steps lie on each other's geodesics, so they form
    /// one group, known by its lowest vertex.
    groups: Vec<u32>,
    /// For each group, the vertices on any geodesic to it.
    upstream: Vec<u64>,
    nearest_first: Vec<u32>,
}

impl<'g> Filler<'g> {
    pub fn new(graph: &'g Graph) -> Filler<'g> {
        let branch = vec![0; graph.vertex_count().div_ceil(64)];
        let mut everyone = branch.clone();
        (0..graph.vertex_count()).for_each(|vertex| bits::insert(&mut everyone, vertex));
        let (stack, groups, upstream, nearest_first) = Default::default();
        Filler { graph, everyone, branch, stack, groups, upstream, nearest_first }
    }

    /// The source's own row and column, unreachable vertices included.
    pub fn row(&self, tree: &GeodesicTree, marks: &mut Marks, mut found: impl FnMut(usize, usize, f64)) {
        let source = tree.source();
        marks.mark(source, 0, &self.everyone, |other| found(source, other, tree.distances[other]));
    }

    /// The source's row, and the pairs along its geodesics by the paper's Property 1.
    pub fn fill(
        &mut self,
        fill: Fill,
        tree: &GeodesicTree,
        marks: &mut Marks,
        mut found: impl FnMut(usize, usize, f64),
    ) {
        self.row(tree, marks, &mut found);
        self.beyond_row(fill, tree, marks, found);
    }

    /// The pairs along its geodesics that do not end at the source.
    pub fn beyond_row(
        &mut self,
        fill: Fill,
        tree: &GeodesicTree,
        marks: &mut Marks,
        mut found: impl FnMut(usize, usize, f64),
    ) {
        let by_difference = |far: usize, near: usize| found(far, near, tree.distances[far] - tree.distances[near]);
        match fill {
            Fill::Tree => self.along_tree(tree, marks, by_difference),
            Fill::All => self.along_every_geodesic(tree, marks, by_difference),
        }
    }

    fn along_tree(&mut self, tree: &GeodesicTree, marks: &mut Marks, mut found: impl FnMut(usize, usize)) {
        let Filler { branch, stack, .. } = self;
        for &vertex in &tree.order[1..] {
            let parent = tree.parents[vertex as usize];
            while let Some((done, _, _)) = stack.pop_if(|top| top.0 != parent) {
                bits::remove(branch, done as usize);
            }
            let word = vertex / 64;
            let (_, low, high) = stack.last().copied().unwrap_or((vertex, word, word));
            let ancestors = &branch[low as usize..=high as usize];
            if !marks.is_filled(vertex as usize) {
                marks.mark(vertex as usize, low as usize, ancestors, |ancestor| found(vertex as usize, ancestor));
            }
            bits::insert(branch, vertex as usize);
            stack.push((vertex, low.min(word), high.max(word)));
        }
        stack.clear();
        branch.fill(0);
    }

    fn along_every_geodesic(&mut self, tree: &GeodesicTree, marks: &mut Marks, mut found: impl FnMut(usize, usize)) {
        let Filler { graph, branch, groups, upstream, nearest_first, .. } = self;
        let (words, distances) = (branch.len(), &tree.distances);
        if groups.is_empty() {
            *groups = graph.free_components();
            *upstream = vec![0; words * graph.vertex_count()];
        }
        let row_of = |vertex: usize| groups[vertex] as usize * words..(groups[vertex] as usize + 1) * words;
        // Without free steps they are in this order already, which the sort finds in one pass.
        nearest_first.clone_from(&tree.settled);
        nearest_first.sort_unstable_by_key(|&vertex| (distances[vertex as usize].to_bits(), groups[vertex as usize]));
        for group in nearest_first.chunk_by(|&a, &b| groups[a as usize] == groups[b as usize]) {
            let members = || group.iter().map(|&vertex| vertex as usize);
            for vertex in members() {
                if vertex != tree.source() {
                    bits::insert(branch, vertex);
                }
                for (neighbour, cost) in graph.table().neighbours(vertex) {
                    if cost > 0.0 && distances[neighbour] + cost == distances[vertex] {
                        bits::unite(branch, &upstream[row_of(neighbour)]);
                    }
                }
            }
            members().for_each(|vertex| marks.mark(vertex, 0, branch, |other| found(vertex, other)));
            upstream[row_of(group[0] as usize)].copy_from_slice(branch);
            branch.fill(0);
        }
    }
}
