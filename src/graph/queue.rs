//! The two priority queues of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::scale::{Scale, power_of_two_below};

/// Yields `(distance, vertex)` entries, each only once no other entry can improve it.
pub(super) trait Queue {
    fn push(&mut self, distance: f64, vertex: u32);
    fn pop(&mut self) -> Option<(f64, u32)>;
    fn clear(&mut self);
}

/// Non-negative floats sort as their bits do, so one integer orders by distance and then by vertex.
type Entry = u128;

fn pack(distance: f64, vertex: u32) -> Entry {
    u128::from(distance.to_bits()) << 64 | u128::from(vertex)
}

fn unpack(entry: Entry) -> (f64, u32) {
    (f64::from_bits((entry >> 64) as u64), entry as u32)
}

/// For any costs. Yields the nearest entry, then the lowest vertex.
#[derive(Default)]
pub(super) struct Heap(BinaryHeap<Reverse<Entry>>);

impl Queue for Heap {
    #[inline]
    fn push(&mut self, distance: f64, vertex: u32) {
        self.0.push(Reverse(pack(distance, vertex)));
    }

    #[inline]
    fn pop(&mut self) -> Option<(f64, u32)> {
        self.0.pop().map(|Reverse(entry)| unpack(entry))
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

/// Dial's ring of buckets, for costs within a small factor of each other, such as grey levels.
/// A bucket is no wider than the cheapest step, so its entries cannot improve one another.
pub(super) struct Buckets {
    ring: Vec<Vec<Entry>>,
    /// One bit a bucket, to leap over the empty ones.
    occupied: Vec<u64>,
    per_width: f64,
    cursor: usize,
    /// The bucket being emptied.
    current: Vec<Entry>,
    in_order: bool,
}

impl Buckets {
    /// Past this, the ring falls out of the cache and the heap wins.
    const MOST: f64 = 4094.0;

    /// `None` if the costs do not suit. With `in_order`, entries come in the same order as from a [`Heap`].
    pub fn new(scale: &Scale, in_order: bool) -> Option<Buckets> {
        let width = if scale.has_zero { scale.unit } else { power_of_two_below(scale.cheapest) };
        let span = scale.dearest / width;
        // A free step adds to the bucket being emptied, which sorting it beforehand cannot foresee.
        if span > Self::MOST || !width.is_normal() || in_order && scale.has_zero {
            return None;
        }
        let length = (span as usize + 2).next_power_of_two().max(64);
        let (ring, occupied) = (vec![Vec::new(); length], vec![0; length / 64]);
        Some(Buckets { ring, occupied, per_width: 1.0 / width, cursor: 0, current: Vec::new(), in_order })
    }

    fn next_occupied(&self) -> Option<usize> {
        let (word, words) = (self.cursor / 64, self.occupied.len());
        let ahead = self.occupied[word] >> (self.cursor % 64);
        if ahead != 0 {
            return Some(self.cursor + ahead.trailing_zeros() as usize);
        }
        let word = (1..=words).map(|step| (word + step) & (words - 1)).find(|&word| self.occupied[word] != 0)?;
        Some(word * 64 + self.occupied[word].trailing_zeros() as usize)
    }
}

impl Queue for Buckets {
    #[inline]
    fn push(&mut self, distance: f64, vertex: u32) {
        let bucket = (distance * self.per_width) as i64 as usize & (self.ring.len() - 1);
        self.ring[bucket].push(pack(distance, vertex));
        self.occupied[bucket / 64] |= 1 << (bucket % 64);
    }

    #[inline]
    fn pop(&mut self) -> Option<(f64, u32)> {
        if self.current.is_empty() {
            let next = self.next_occupied();
            // An empty queue rewinds, since the next search starts at distance 0.
            self.cursor = next.unwrap_or(0);
            let bucket = next?;
            self.occupied[bucket / 64] &= !(1 << (bucket % 64));
            std::mem::swap(&mut self.current, &mut self.ring[bucket]);
            if self.in_order {
                self.current.sort_unstable_by_key(|&entry| Reverse(entry));
            }
        }
        self.current.pop().map(unpack)
    }

    fn clear(&mut self) {
        crate::base::bits::members(&self.occupied).for_each(|bucket| self.ring[bucket].clear());
        self.occupied.fill(0);
        self.current.clear();
        self.cursor = 0;
    }
}
