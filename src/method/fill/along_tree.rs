//! Marks each vertex of a tree with its ancestors, a block of them at a time.
//!
//! The borders of the [`Blocks`] cut the tree into *pieces*. A piece hangs from the parent of its root, so all of its
//! vertices have the same ancestors outside it. Here the piece `e f g` hangs from `d`:
//!
//! ```text
//! source - a - b | c - d | e - f
//!                |  \    |  \
//!                |   h   |   g
//! ```
//!
//! So `{e, f, g}` is marked with `{c, d}` and with `{a, b}`. Each of these takes one test, unless some of those
//! ancestors still have an unknown distance to the piece's block.

use std::hint::select_unpredictable;

use crate::base::memory;
use crate::method::blocks::{Blocks, bit_of, block_of};
use crate::method::marks::Subset;
use crate::method::tree::depth_first;
use crate::method::{GeodesicTree, Marks};

const PARENTS_IN_A_CACHE_LINE: usize = 16;

/// The end of a geodesic: a vertex and its ancestors in its piece.
#[derive(Clone, Copy, Default)]
struct Branch {
    bits: u64,
    block: u32,
    piece: u32,
}

/// A connected part of the tree that lies in one block.
#[derive(Clone, Copy, Default)]
struct Piece {
    bits: u64,
    block: u32,
    /// How many pieces it hangs below.
    depth: u32,
    /// That of the vertex that it hangs from.
    above: Branch,
}

/// The source is piece 0, and has no bit, since its row is filled apart.
const SOURCE: Branch = Branch { bits: 0, block: u32::MAX, piece: 0 };

pub(super) struct AlongTree {
    /// By vertex.
    branches: Vec<Branch>,
    /// Each after the one that it hangs from.
    pieces: Vec<Piece>,
}

impl AlongTree {
    pub fn new(vertices: usize) -> AlongTree {
        AlongTree { branches: vec![Branch::default(); vertices], pieces: vec![Piece::default(); vertices + 1] }
    }

    /// Leaves out the pairs of the source.
    pub fn fill(&mut self, tree: &GeodesicTree, blocks: &Blocks, marks: &mut Marks, found: impl FnMut(usize, usize)) {
        let count = self.cut_into_pieces(tree, blocks);
        let pieces = &self.pieces[..count];
        let mut marker = marks.marker(found);
        // The present piece's ancestors, a piece at a time, and those of them that may bring new pairs.
        let mut ancestors: Vec<Subset> = Vec::new();
        let mut open = vec![Subset::default(); count];

        for &piece in &depth_first(count, |piece| pieces[piece].above.piece as usize)[1..] {
            let Piece { bits, block, depth, above } = pieces[piece as usize];
            let vertices = Subset { block: block as usize, bits };
            ancestors.truncate(depth as usize - 1);
            ancestors.push(Subset { block: above.block as usize, bits: above.bits });

            let summary = marker.open_towards(vertices.block);
            let open_within = Subset { bits: bits & summary[vertices.block], ..vertices };
            let mut open_count = 0;
            for subset in &ancestors[1..] {
                // Each is written, and counted only if it is open, which spares a jump.
                open[open_count] = Subset { bits: subset.bits & summary[subset.block], ..*subset };
                open_count += usize::from(open[open_count].bits != 0);
            }

            for place in open_within.places() {
                marker.mark(place, Subset { bits: self.branches[blocks.vertex(place)].bits, ..vertices });
            }
            for place in open[..open_count].iter().flat_map(|subset| subset.places()) {
                marker.mark(place, vertices);
            }
        }
    }

    /// Returns the number of pieces.
    fn cut_into_pieces(&mut self, tree: &GeodesicTree, blocks: &Blocks) -> usize {
        // A shared tree is not in the cache, and its parents are read out of order.
        tree.parents.iter().step_by(PARENTS_IN_A_CACHE_LINE).for_each(memory::prefetch);

        self.branches[tree.source()] = SOURCE;
        let mut count = 1;
        for &vertex in &tree.settled[1..] {
            let place = blocks.place(vertex as usize);
            let block = block_of(place) as u32;
            let parent = self.branches[tree.parents[vertex as usize] as usize];

            // No processor could predict a jump here, so a new piece is always made, but not always counted.
            let is_root = parent.block != block;
            self.pieces[count] = Piece { bits: 0, block, depth: 0, above: parent };
            let piece = select_unpredictable(is_root, count as u32, parent.piece);
            let ancestors = select_unpredictable(is_root, 0, parent.bits);
            count += usize::from(is_root);

            self.pieces[piece as usize].bits |= bit_of(place);
            self.branches[vertex as usize] = Branch { bits: ancestors | bit_of(place), block, piece };
        }
        for piece in 1..count {
            self.pieces[piece].depth = self.pieces[self.pieces[piece].above.piece as usize].depth + 1;
        }
        count
    }
}
