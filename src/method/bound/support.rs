//! The vertices that the linear program spares in part, and the pieces that they overfill.

use std::cmp::Reverse;

use super::certificate::Piece;
use super::stuck::Stuck;
use super::{cliques, cycles};
use crate::base::bits;
use crate::base::random::Random;

/// A fraction, or an excess of fractions, too small to be worth a piece.
const NEGLIGIBLE: f64 = 0.01;
/// A cycle costs far more than a clique, so a round seeks one from one vertex in this many.
const VERTICES_PER_CYCLE: usize = 12;

pub(super) struct Support<'a> {
    stuck: &'a Stuck,
    fractions: &'a [f64],
    /// The vertices with a fraction, largest first, but shaken so that each round finds other pieces.
    order: Vec<usize>,
    /// The stuck pairs among them, in the same order.
    partners: Vec<Vec<u32>>,
}

impl<'a> Support<'a> {
    pub fn new(stuck: &'a Stuck, fractions: &'a [f64], random: &mut Random, spent: &mut u64) -> Support<'a> {
        let mut order: Vec<usize> = (0..fractions.len()).filter(|&vertex| fractions[vertex] > NEGLIGIBLE).collect();
        order.sort_by_cached_key(|&vertex| Reverse((fractions[vertex] + random.below(1000) as f64 / 1e4).to_bits()));
        let mut set = vec![0; fractions.len().div_ceil(64)];
        order.iter().for_each(|&vertex| bits::insert(&mut set, vertex));
        let mut partners = vec![Vec::new(); fractions.len()];
        for &vertex in &order {
            let mut row = stuck.row(vertex).to_vec();
            bits::intersect(&mut row, &set);
            bits::members(&row).for_each(|other| partners[other].push(vertex as u32));
        }
        *spent += order.iter().map(|&vertex| 200 + set.len() + 4 * partners[vertex].len()).sum::<usize>() as u64;
        Support { stuck, fractions, order, partners }
    }

    fn partners_of(&self, vertex: usize) -> impl Iterator<Item = usize> + '_ {
        self.partners[vertex].iter().map(|&partner| partner as usize)
    }

    /// Pieces whose members' fractions add up to more than they may spare.
    pub fn overfull(&self, with_cycles: bool, random: &mut Random, spent: &mut u64) -> Vec<Piece> {
        let everyone = self.stuck.everyone();
        let mut pieces = Vec::new();
        // A member of a new clique would mostly find the same one again.
        let mut is_in_clique = vec![false; self.fractions.len()];
        for &root in self.order.iter().filter(|&&root| !self.partners[root].is_empty()) {
            let partners = &self.partners[root];
            if !is_in_clique[root] {
                for second in [partners[0], partners[random.below(partners.len())]] {
                    let preferred = [root, second as usize].into_iter().chain(self.partners_of(root));
                    let clique = cliques::maximal(self.stuck, everyone.clone(), preferred);
                    *spent += (100 + partners.len() + clique.members.len() * (everyone.len() / 2 + 20)) as u64;
                    if self.is_overfull(&clique) {
                        clique.members.iter().for_each(|&member| is_in_clique[member] = true);
                        pieces.push(clique);
                    }
                }
            }
            if with_cycles && random.below(VERTICES_PER_CYCLE) == 0 {
                let cycle = cycles::tight_cycle(self.fractions, &self.partners, root, spent);
                let piece = cycle.map(|cycle| cycles::grow(self.stuck, cycle, &self.order, spent));
                pieces.extend(piece.filter(|piece| self.is_overfull(piece)));
            }
        }
        pieces.iter_mut().for_each(|piece| piece.members.sort_unstable());
        pieces.sort_by(|a, b| a.members.cmp(&b.members));
        pieces.dedup_by(|a, b| a.members == b.members);
        pieces
    }

    fn is_overfull(&self, piece: &Piece) -> bool {
        piece.members.iter().map(|&member| self.fractions[member]).sum::<f64>() > piece.spared as f64 + NEGLIGIBLE
    }
}
