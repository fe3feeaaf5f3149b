//! What a thread keeps from one pass of whole rows for the next.

use bytemuck::Zeroable;

use super::climb::Starts;
use super::schedule::STRIP;
use super::shortcuts::{Block, Tree};
use crate::engine::lanes::{Lane, Line};

/// The transposed lanes of one vector over a strip: for each word of the vector, a run of columns.
/// The extra line keeps the runs from falling in the same sets of the cache.
pub(super) type Runs = [[Line; STRIP / 16 + 1]; 16];

/// One thread's memory.
pub(super) struct Workspace {
    pub starts: Starts,
    pub blocks: Vec<Block>,
    pub runs: Box<Runs>,
}

impl Workspace {
    pub fn new<L: Lane>(tree: &Tree, places: usize) -> Workspace {
        Workspace {
            starts: Starts::new::<L>(tree),
            blocks: vec![Block::zeroed(); places],
            runs: Box::new(Runs::zeroed()),
        }
    }
}
