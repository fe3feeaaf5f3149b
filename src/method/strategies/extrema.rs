//! The geodesic extrema method: the unfilled vertex farthest from the centroid, then the least filled.

use std::cmp::Reverse;

use super::{Marks, Strategy, StrategyKind};

pub(super) const KIND: StrategyKind = StrategyKind {
    name: "extrema",
    is_random: false,
    bytes_per_entry: 0,
    build: |instance, _| Box::new(Extrema { from_centroid: &instance.extrema().from_centroid }),
};

struct Extrema<'a> {
    from_centroid: &'a [f64],
}

impl Strategy for Extrema<'_> {
    // Distances sort as their bits do. Of equal keys the first is kept, which is the lowest vertex.
    fn next_source(&mut self, marks: &Marks) -> Option<usize> {
        marks.unfilled().min_by_key(|&x| (Reverse(self.from_centroid[x].to_bits()), marks.known_of(x)))
    }

    fn setup_propagations(&self) -> usize {
        2
    }
}
