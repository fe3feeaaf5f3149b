//! Fills the distances array from one propagation.

mod along_tree;
mod every_geodesic;

use along_tree::AlongTree;
use every_geodesic::EveryGeodesic;

use super::blocks::Blocks;
use super::marks::Subset;
use super::{GeodesicTree, Instance, Marks};
use crate::Graph;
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
pub(crate) struct Filler<'a> {
    graph: &'a Graph,
    blocks: &'a Blocks,
    along_tree: AlongTree,
    /// It holds N² bits, so it is made only when it is needed.
    every_geodesic: Option<EveryGeodesic>,
}

impl<'a> Filler<'a> {
    pub fn new(instance: &'a Instance) -> Filler<'a> {
        let graph = instance.graph();
        let along_tree = AlongTree::new(graph.vertex_count());
        Filler { graph, blocks: instance.blocks(), along_tree, every_geodesic: None }
    }

    /// The source's own row and column, unreachable vertices included.
    pub fn row(&self, tree: &GeodesicTree, marks: &mut Marks, mut found: impl FnMut(usize, usize, f64)) {
        let mut marker = marks.marker(|source, other| found(source, other, tree.distances[other]));
        for block in 0..self.blocks.count() {
            marker.mark(self.blocks.place(tree.source()), Subset { block, bits: u64::MAX });
        }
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
        let by_difference = |a: usize, b: usize| found(a, b, (tree.distances[a] - tree.distances[b]).abs());
        match fill {
            Fill::Tree => self.along_tree.fill(tree, self.blocks, marks, by_difference),
            Fill::All => {
                let filler = self.every_geodesic.get_or_insert_with(|| EveryGeodesic::new(self.graph, self.blocks));
                filler.fill(self.graph, tree, self.blocks, &mut marks.marker(by_difference));
            }
        }
    }
}
