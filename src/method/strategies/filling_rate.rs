//! The filling rate method: the least filled vertex, then the farthest from the centroid.

use std::cmp::Reverse;

use super::{Marks, Strategy, StrategyKind};

pub(super) const KIND: StrategyKind = StrategyKind {
    name: "filling-rate",
    is_random: false,
    bytes_per_entry: 0,
    build: |instance, _| Box::new(FillingRate { from_centroid: &instance.extrema().from_centroid }),
};

struct FillingRate<'a> {
    from_centroid: &'a [f64],
}

impl Strategy for FillingRate<'_> {
    fn next_source(&mut self, marks: &Marks) -> Option<usize> {
        marks.unfilled().min_by_key(|&x| (marks.known_of(x), Reverse(self.from_centroid[x].to_bits())))
    }

    fn setup_propagations(&self) -> usize {
        2
    }
}
