//! The graph of stuck pairs: those that only a propagation from one of their ends can fill.

use crate::Graph;
use crate::base::bits;
use crate::method::Propagator;

/// A symmetric array of bits with an empty diagonal.
pub(super) struct Stuck {
    rows: Vec<Vec<u64>>,
}

impl Stuck {
    /// Makes all N propagations.
    pub fn new(graph: &Graph) -> Stuck {
        let count = graph.vertex_count();
        let mut rows = vec![vec![0; count.div_ceil(64)]; count];
        let mut propagator = Propagator::for_many(graph);
        for source in 0..count {
            let tree = propagator.grow(source);
            let is_dead_end = |vertex: usize| tree.is_dead_end(vertex, graph);
            // A pair's lower end proposes it, and its higher end confirms it.
            let mut row = vec![0; count.div_ceil(64)];
            (source + 1..count).filter(|&vertex| is_dead_end(vertex)).for_each(|vertex| bits::insert(&mut row, vertex));
            for (vertex, earlier) in rows[..source].iter_mut().enumerate() {
                if bits::contains(earlier, source) && is_dead_end(vertex) {
                    bits::insert(&mut row, vertex);
                } else {
                    bits::remove(earlier, source);
                }
            }
            rows[source] = row;
        }
        Stuck { rows }
    }

    /// The pairs among `vertices`, each numbered by its place there.
    pub fn among(&self, vertices: &[usize]) -> Stuck {
        let row_of = |&vertex: &usize| vertices.chunks(64).map(|others| self.word(vertex, others)).collect();
        Stuck { rows: vertices.iter().map(row_of).collect() }
    }

    /// Which of up to 64 `others` are stuck with `vertex`, a bit for each.
    pub fn word(&self, vertex: usize, others: &[usize]) -> u64 {
        others.iter().rfold(0, |word, &other| word << 1 | u64::from(bits::contains(&self.rows[vertex], other)))
    }

    /// A set that holds every vertex, and the spare bits of its last word.
    pub fn everyone(&self) -> Vec<u64> {
        vec![u64::MAX; self.rows.len().div_ceil(64)]
    }

    pub fn partners_of_any(&self, vertices: impl Iterator<Item = usize>) -> Vec<u64> {
        let mut partners = vec![0; self.rows.len().div_ceil(64)];
        vertices.for_each(|vertex| bits::unite(&mut partners, &self.rows[vertex]));
        partners
    }

    pub fn vertex_count(&self) -> usize {
        self.rows.len()
    }

    /// The vertices that `vertex` is stuck with.
    pub fn row(&self, vertex: usize) -> &[u64] {
        &self.rows[vertex]
    }

    pub fn degree(&self, vertex: usize) -> usize {
        self.rows[vertex].iter().map(|word| word.count_ones() as usize).sum()
    }
}
