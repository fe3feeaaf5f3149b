//! The vertices, ranked and grouped in a tree, such that every edge joins a group to itself or to an ancestor.

use std::ops::Range;

use crate::base::progress::Meter;
use crate::graph::NONE;
use crate::{Graph, Result};

/// The most vertices in a group that has no others below it. Smaller ones cost more to set up than to eliminate.
pub(super) const LEAF: usize = 16;

/// Vertices that are eliminated together, such as one separator.
pub(in crate::engine) struct Group {
    /// `NONE` for the root.
    pub parent: u32,
    /// The number that follows those of all its descendants.
    pub end: u32,
    /// The ranks of its vertices.
    pub members: Range<u32>,
    border: Range<usize>,
}

/// Groups are numbered, and vertices ranked, in preorder: rank 0 is the top, and a subtree is a range of each.
///
/// Group 0 is the root. It alone has no members, and it joins the components in one tree.
pub(in crate::engine) struct Hierarchy {
    pub groups: Vec<Group>,
    /// The vertex of each rank.
    pub vertices: Vec<u32>,
    /// The rank of each vertex.
    pub ranks: Vec<u32>,
    borders: Vec<u32>,
}

impl Hierarchy {
    pub(super) const ROOT: u32 = 0;

    pub(super) fn new(count: usize) -> Hierarchy {
        let groups = vec![Group { parent: NONE, end: 1, members: 0..0, border: 0..0 }];
        Hierarchy { groups, vertices: Vec::with_capacity(count), ranks: Vec::new(), borders: Vec::new() }
    }

    /// Adds the next group in preorder, unless it is empty. Returns the parent for the groups below it.
    pub(super) fn push(&mut self, parent: u32, members: impl IntoIterator<Item = u32>) -> u32 {
        let (number, start) = (self.groups.len() as u32, self.vertices.len() as u32);
        self.vertices.extend(members);
        let members = start..self.vertices.len() as u32;
        if members.is_empty() {
            return parent;
        }
        self.groups.push(Group { parent, end: number + 1, members, border: 0..0 });
        number
    }

    /// Works out the ranks and the borders. Every vertex that has an edge must be in a group by now.
    pub(super) fn finish(mut self, graph: &Graph, meter: &Meter) -> Result<Hierarchy> {
        let count = graph.vertex_count();
        self.ranks = vec![NONE; count];
        (0..).zip(&self.vertices).for_each(|(rank, &vertex)| self.ranks[vertex as usize] = rank);
        // Walls would only widen the fronts, so they have groups of their own.
        let alone = Vec::from_iter((0..count as u32).filter(|&vertex| self.ranks[vertex as usize] == NONE));
        (self.vertices.len() as u32..).zip(&alone).for_each(|(rank, &vertex)| self.ranks[vertex as usize] = rank);
        alone.chunks(LEAF).for_each(|some| _ = self.push(Hierarchy::ROOT, some.iter().copied()));

        let (mut seen_by, mut border) = (vec![NONE; count], Vec::new());
        for number in (1..self.groups.len()).rev() {
            if number % (1 << 12) == 0 {
                meter.advance(0)?;
            }
            let Group { parent, end, ref members, .. } = self.groups[number];
            let mut add = |rank: u32| {
                if rank < members.start
                    && std::mem::replace(&mut seen_by[rank as usize], number as u32) != number as u32
                {
                    border.push(rank);
                }
            };
            self.children(number).flat_map(|child| self.border(child)).for_each(|&rank| add(rank));
            for &vertex in &self.vertices[members.start as usize..members.end as usize] {
                graph.for_each_head(vertex as usize, |head| add(self.ranks[head]));
            }
            // This sort gains from the children's borders being sorted already.
            border.sort();
            self.groups[number].border = self.borders.len()..self.borders.len() + border.len();
            self.borders.append(&mut border);
            self.groups[parent as usize].end = end.max(self.groups[parent as usize].end);
        }
        self.borders.shrink_to_fit();
        Ok(self)
    }

    /// The ranks, in rising order, of the ancestors' vertices that touch a group or its descendants.
    pub fn border(&self, number: usize) -> &[u32] {
        &self.borders[self.groups[number].border.clone()]
    }

    pub fn children(&self, number: usize) -> impl Iterator<Item = usize> + '_ {
        let within = move |child: usize| Some(child).filter(|&child| child < self.groups[number].end as usize);
        std::iter::successors(within(number + 1), move |&child| within(self.groups[child].end as usize))
    }

    /// A group and all its descendants.
    pub fn subtree(&self, number: usize) -> Range<usize> {
        number..self.groups[number].end as usize
    }

    /// The ranks in a range of groups.
    pub fn ranks_in(&self, groups: Range<usize>) -> Range<u32> {
        self.groups[groups.start].members.start..self.groups[groups.end - 1].members.end
    }

    /// The sizes of a group's border, and of its *front*, which is the border and then the members.
    pub fn sizes(&self, number: usize) -> (usize, usize) {
        let group = &self.groups[number];
        (group.border.len(), group.border.len() + group.members.len())
    }

    /// Where a vertex is in a group's front.
    #[inline]
    pub fn place(&self, number: usize, rank: u32) -> usize {
        let group = &self.groups[number];
        match rank.checked_sub(group.members.start) {
            Some(member) => group.border.len() + member as usize,
            None => self.border(number).partition_point(|&other| other < rank),
        }
    }

    /// Where the vertices of a group's border are in its parent's front.
    pub fn places_in_parent(&self, number: usize) -> impl Iterator<Item = usize> + '_ {
        let parent = self.groups[number].parent as usize;
        let (outer, start, mut place) = (self.border(parent), self.groups[parent].members.start, 0);
        self.border(number).iter().map(move |&rank| match rank.checked_sub(start) {
            Some(member) => outer.len() + member as usize,
            None => {
                place += outer[place..].iter().take_while(|&&other| other < rank).count();
                place
            }
        })
    }
}
