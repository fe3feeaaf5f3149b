//! Settles the vertices that some smallest cover is sure to hold, or to leave out.

use super::certificate::Forced;
use super::stuck::Stuck;
use crate::base::bits;

/// Later passes find next to nothing, and a limit keeps the worst case in check.
const PASSES: usize = 8;

/// The forced sources, and the vertices that still have a stuck pair after them, fewest pairs first.
pub(super) fn reduce(stuck: &Stuck) -> (Vec<Forced>, Vec<usize>) {
    let mut order: Vec<usize> = (0..stuck.vertex_count()).collect();
    order.sort_by_cached_key(|&vertex| stuck.degree(vertex));
    let mut open = stuck.everyone();
    let mut forced = Vec::new();
    for _ in 0..PASSES {
        let before = forced.len();
        for &rival in &order {
            if !bits::contains(&open, rival) {
                continue;
            }
            let mut partners = stuck.row(rival).to_vec();
            bits::intersect(&mut partners, &open);
            for source in bits::members(&partners.clone()) {
                bits::remove(&mut partners, source);
                if partners.iter().zip(stuck.row(source)).all(|(partners, row)| partners & !row == 0) {
                    bits::remove(&mut open, source);
                    forced.push(Forced { source, rival });
                } else {
                    bits::insert(&mut partners, source);
                }
            }
        }
        if forced.len() == before {
            break;
        }
    }
    let has_pair = |vertex: usize| stuck.row(vertex).iter().zip(&open).any(|(row, open)| row & open != 0);
    order.retain(|&vertex| bits::contains(&open, vertex) && has_pair(vertex));
    (forced, order)
}
