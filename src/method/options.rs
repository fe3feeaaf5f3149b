//! What a caller may choose about a run.

use super::{Fill, Reading};

/// The settings of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunOptions {
    /// For the random strategies. The default is 0.
    pub seed: u64,
    /// The repulsion distance h, at least 1. The default is the paper's 3.
    pub repulsion: usize,
    /// Which pairs a propagation fills.
    pub fill: Fill,
    /// Another way to read the paper. The default is none, for the plain rules.
    pub reading: Option<Reading>,
}

impl Default for RunOptions {
    fn default() -> RunOptions {
        RunOptions { seed: 0, repulsion: 3, fill: Fill::Tree, reading: None }
    }
}
