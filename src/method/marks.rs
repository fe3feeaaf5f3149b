//! Which entries of the distances array are known: the paper's D_mrk, with τ and τ(x).

use crate::base::bits::ones;

/// A symmetric N×N array of bits, with its diagonal set.
#[derive(Clone, Debug)]
pub struct Marks {
    words_per_row: usize,
    bits: Vec<u64>,
    known: Vec<u32>,
    known_pairs: u64,
}

impl Marks {
    pub(crate) fn bytes(vertices: usize) -> u128 {
        vertices as u128 * vertices.div_ceil(64) as u128 * 8
    }

    pub(crate) fn new(vertices: usize) -> Marks {
        let words_per_row = vertices.div_ceil(64);
        let mut bits = vec![0; vertices * words_per_row];
        (0..vertices).for_each(|vertex| bits[vertex * words_per_row + vertex / 64] = 1 << (vertex % 64));
        Marks { words_per_row, bits, known: vec![0; vertices], known_pairs: 0 }
    }

    /// N.
    pub fn vertex_count(&self) -> usize {
        self.known.len()
    }

    /// Whether the distance between `a` and `b` is known.
    pub fn is_known(&self, a: usize, b: usize) -> bool {
        a.max(b) < self.vertex_count() && self.row(a)[b / 64] >> (b % 64) & 1 == 1
    }

    /// The paper's a: the known pairs of distinct vertices, each counted once.
    pub fn known_pairs(&self) -> u64 {
        self.known_pairs
    }

    /// τ, the share of pairs that are known.
    pub fn filling_rate(&self) -> f64 {
        filling_rate(self.known_pairs, self.vertex_count())
    }

    /// τ(x), the share of the other vertices whose distance from `vertex` is known.
    pub fn filling_rate_of(&self, vertex: usize) -> f64 {
        if self.is_filled(vertex) { 1.0 } else { f64::from(self.known[vertex]) / (self.vertex_count() - 1) as f64 }
    }

    /// Whether τ(x) = 1. A vertex that does not exist has nothing left to fill.
    pub fn is_filled(&self, vertex: usize) -> bool {
        self.known.get(vertex).is_none_or(|&known| known as usize == self.vertex_count() - 1)
    }

    /// The vertices with τ(x) < 1, in rising order.
    pub fn unfilled(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.vertex_count()).filter(|&vertex| !self.is_filled(vertex))
    }

    /// For each vertex, how many others it has a known distance to.
    pub fn known(&self) -> &[u32] {
        &self.known
    }

    /// The numerator of τ(x), which sorts the same way.
    pub(crate) fn known_of(&self, vertex: usize) -> u32 {
        self.known[vertex]
    }

    pub(crate) fn row(&self, vertex: usize) -> &[u64] {
        &self.bits[vertex * self.words_per_row..][..self.words_per_row]
    }

    /// Marks `vertex` with each member of a bit set that starts at `first_word`,
    /// and calls `found` with the members that were not known.
    #[inline]
    pub(crate) fn mark(&mut self, vertex: usize, first_word: usize, others: &[u64], mut found: impl FnMut(usize)) {
        let start = vertex * self.words_per_row + first_word;
        // After the first few propagations most branches bring nothing new, and this test has no jumps.
        if self.bits[start..][..others.len()].iter().zip(others).fold(0, |new, (old, bits)| new | bits & !old) == 0 {
            return;
        }
        for (index, &word) in others.iter().enumerate() {
            let new = word & !self.bits[start + index];
            self.bits[start + index] |= new;
            self.known[vertex] += new.count_ones();
            self.known_pairs += u64::from(new.count_ones());
            for other in ones(new).map(|bit| (first_word + index) * 64 + bit) {
                self.bits[other * self.words_per_row + vertex / 64] |= 1 << (vertex % 64);
                self.known[other] += 1;
                found(other);
            }
        }
    }
}

/// τ. An array of one vertex is filled from the start.
pub(crate) fn filling_rate(known_pairs: u64, vertices: usize) -> f64 {
    let pairs = vertices as u64 * (vertices as u64).saturating_sub(1) / 2;
    if pairs == 0 { 1.0 } else { known_pairs as f64 / pairs as f64 }
}
