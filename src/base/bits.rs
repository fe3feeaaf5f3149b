//! Sets of small numbers, held as the bits of words.

/// The places of a word's set bits, in rising order.
#[inline(always)]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// A set's members, in rising order.
#[inline(always)]
pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> + '_ {
    set.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit))
}

#[inline(always)]
pub(crate) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline(always)]
pub(crate) fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

/// Adds the members of `other` to `set`.
#[inline(always)]
pub(crate) fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// Keeps only the members of `set` that are in `other`.
#[inline(always)]
pub(crate) fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

#[inline(always)]
pub(crate) fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

/// The first member from `start` on, going round. The set's length must be a power of two.
#[inline(always)]
pub(crate) fn next_in_ring(set: &[u64], start: usize) -> Option<usize> {
    let ahead = set[start / 64] >> (start % 64);
    if ahead != 0 {
        return Some(start + ahead.trailing_zeros() as usize);
    }
    let word = (1..=set.len()).map(|step| (start / 64 + step) & (set.len() - 1)).find(|&word| set[word] != 0)?;
    Some(word * 64 + set[word].trailing_zeros() as usize)
}
