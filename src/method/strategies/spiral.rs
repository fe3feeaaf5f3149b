//! The spiral method of Bertelli et al.: draw sources at random, turn by turn from the outside in.

use super::{Instance, Marks, RunOptions, Strategy, StrategyKind};
use crate::base::random::Random;
use crate::method::turns::Turns;

pub(super) const KIND: StrategyKind = StrategyKind {
    name: "spiral",
    is_random: true,
    bytes_per_entry: 0,
    build: |instance, options| Box::new(Spiral::new(instance, options)),
};

pub(super) struct Spiral<'a> {
    turns: &'a Turns,
    turn: usize,
    /// The paper's list S.
    pub candidates: Vec<u32>,
    random: Random,
}

impl<'a> Spiral<'a> {
    pub fn new(instance: &'a Instance<'a>, options: &RunOptions) -> Spiral<'a> {
        Spiral { turns: instance.turns(), turn: 0, candidates: Vec::new(), random: instance.random(options.seed) }
    }
}

impl Strategy for Spiral<'_> {
    fn next_source(&mut self, marks: &Marks) -> Option<usize> {
        let is_unfilled = |vertex: &u32| !marks.is_filled(*vertex as usize);
        self.candidates.retain(is_unfilled);
        while self.candidates.is_empty() {
            // Select the most exterior turn not yet filled.
            self.candidates.extend(self.turns.lists.get(self.turn)?.iter().copied().filter(is_unfilled));
            self.turn += usize::from(self.candidates.is_empty());
        }
        Some(self.candidates[self.random.below(self.candidates.len())] as usize)
    }
}
