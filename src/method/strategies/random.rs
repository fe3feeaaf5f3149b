//! A control: any unfilled vertex. What it saves owes nothing to an order.

use super::{Marks, Strategy, StrategyKind};
use crate::base::random::Random;

pub(super) const KIND: StrategyKind = StrategyKind {
    name: "random",
    is_random: true,
    bytes_per_entry: 0,
    build: |instance, options| Box::new(Anywhere(instance.random(options.seed))),
};

struct Anywhere(Random);

impl Strategy for Anywhere {
    fn next_source(&mut self, marks: &Marks) -> Option<usize> {
        marks.unfilled().nth(self.0.below(marks.unfilled().count()))
    }
}
