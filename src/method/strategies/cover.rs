//! The cover method: guess the stuck pairs from earlier trees, and cover them greedily.
//!
//! One end of every stuck pair must be a source. So the next source is the vertex that is stuck with
//! the most vertices that could otherwise be spared. `docs/bound.md` gives the reasons.

mod guess;

use std::cmp::Reverse;

use super::{GeodesicTree, Marks, Strategy, StrategyKind};
use crate::Graph;
use guess::Guess;

pub(super) const KIND: StrategyKind = StrategyKind {
    name: "cover",
    is_random: false,
    bytes_per_entry: 3,
    build: |instance, _| Box::new(Cover::new(instance.graph())),
};

pub(super) struct Cover<'a> {
    guess: Guess<'a>,
    /// For each vertex, the sum of its stuck partners' chances.
    need: Vec<f64>,
    /// Each vertex's chance of being spared, which falls as its need rises.
    pub chance: Vec<f64>,
    /// Propagations in all, and since the guess was revised.
    made: u64,
    waited: u64,
}

impl<'a> Cover<'a> {
    pub fn new(graph: &'a Graph) -> Cover<'a> {
        let zeros = vec![0.0; graph.vertex_count()];
        Cover { guess: Guess::new(graph), need: zeros.clone(), chance: zeros, made: 0, waited: 0 }
    }

    /// A revision reads every unknown pair, so it waits for about as much work in propagations.
    /// The first trees change the guess so much that it cannot wait as long for them.
    fn is_stale(&self, marks: &Marks) -> bool {
        let count = marks.vertex_count() as u64;
        let unknown_pairs = count * (count - 1) / 2 - marks.known_pairs();
        self.waited > (unknown_pairs / (12 * count)).min(self.made / 5)
    }

    fn revise(&mut self, marks: &Marks) {
        let Cover { guess, need, chance, made, .. } = self;
        guess.revise(marks);
        // Early needs are too rough to tell who will be spared, so all chances start alike.
        let confidence = 4.0 * *made as f64 / marks.vertex_count() as f64;
        for x in marks.unfilled() {
            chance[x] = libm::pow(1.0 + need[x], -confidence);
            need[x] = 0.0;
        }
        guess.for_each_pair(marks, |a, b, belief| {
            need[a] += belief * chance[b];
            need[b] += belief * chance[a];
        });
        self.waited = 0;
    }
}

impl Strategy for Cover<'_> {
    fn next_source(&mut self, marks: &Marks) -> Option<usize> {
        if self.is_stale(marks) {
            self.revise(marks);
        }
        let source = marks.unfilled().min_by_key(|&x| Reverse(self.need[x].to_bits()))?;
        marks.unknown_from(source).for_each(|x| {
            self.need[x] = (self.need[x] - self.guess.belief(source, x) * self.chance[source]).max(0.0);
        });
        Some(source)
    }

    fn observe(&mut self, tree: &GeodesicTree) {
        self.guess.observe(tree);
        self.made += 1;
        self.waited += 1;
    }
}
