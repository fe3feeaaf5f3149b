//! Divides a hierarchy among threads.

use std::ops::Range;

use crate::engine::lanes::Line;
use crate::engine::pages::Pages;
use crate::engine::rank::Hierarchy;

/// Parts are visited by recursion, which the stack limits. A deeper subtree is one part, however large.
const DEEPEST: usize = 48;

/// Groups that one thread works through: either some whole subtrees, or one group above other parts.
pub(in crate::engine) struct Part {
    pub groups: Range<usize>,
    pub below: Vec<Part>,
    /// If the sweep wants them, the rows of the members after elimination: group by group, and side by side.
    pub rows: Option<Pages<Line>>,
}

impl Part {
    pub fn whole(hierarchy: &Hierarchy) -> Part {
        let most = (hierarchy.vertices.len() / (4 * rayon::current_num_threads())).clamp(128, 1 << 14);
        Part::new(hierarchy, 0, most, DEEPEST)
    }

    /// A group and all its descendants, for one thread.
    pub fn subtree(hierarchy: &Hierarchy, number: usize) -> Part {
        Part { groups: hierarchy.subtree(number), below: Vec::new(), rows: None }
    }

    fn new(hierarchy: &Hierarchy, number: usize, most: usize, depth: usize) -> Part {
        let is_small = |groups: Range<usize>| hierarchy.ranks_in(groups).len() <= most;
        if depth == 0 || is_small(hierarchy.subtree(number)) {
            return Part::subtree(hierarchy, number);
        }
        let mut below: Vec<Part> = Vec::new();
        for child in hierarchy.children(number) {
            let end = hierarchy.subtree(child).end;
            match below.last_mut() {
                Some(last) if is_small(last.groups.start..end) => last.groups.end = end,
                _ => below.push(Part::new(hierarchy, child, most, depth - 1)),
            }
        }
        Part { groups: number..number + 1, below, rows: None }
    }
}
