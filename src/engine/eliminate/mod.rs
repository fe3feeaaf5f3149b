//! Step 2: takes the vertices out from the bottom up, and joins their neighbours so that no distance changes.
//!
//! This is a multifrontal solver (Duff and Reid, 1983) in the min-plus algebra. A group's [`Front`] starts from its
//! members' arcs and from what is left of its children's fronts, and the members are then eliminated from it.
//!
//! A *site* hangs on each of its vertices by a free edge, and is never eliminated, so no path goes through it. It comes
//! first in every front above it, so the root's front is the matrix of distances among the sites.

mod front;
mod hooks;
mod panel;
mod part;

use super::lanes::Lane;
use super::pages::Pages;
use super::rank::Hierarchy;
use crate::base::parallel;
use crate::base::progress::Meter;
use crate::base::simd::dispatch;
use crate::graph::{Arcs, Unit};
use crate::{Graph, Result};
use fearless_simd::{Level, prelude::*};
pub(super) use front::Front;
pub(super) use hooks::Hooks;
use panel::{PANEL, Panel};
pub(super) use part::Part;

/// Progress is counted in relaxations, and told after this many.
const BETWEEN_REPORTS: u64 = 1 << 20;

pub(super) struct Elimination<'a> {
    pub graph: &'a Graph,
    pub hierarchy: &'a Hierarchy,
    /// The graph's own, or a finer one. That needs lanes of f64.
    pub unit: Unit,
    pub hooks: &'a Hooks,
    /// Whether each [`Part`] is to keep its members' rows.
    pub keeps_rows: bool,
    pub level: Level,
    pub meter: &'a Meter<'a>,
}

/// What is left of a group's front, until its parent takes it in.
pub(super) struct Remainder<L> {
    pub group: usize,
    /// In rising order.
    pub sites: Vec<u32>,
    pub front: Front<L>,
}

/// Has a say in an elimination, and sees its fronts, from any thread.
pub(super) trait Observer<L>: Sync {
    /// What it notes of a group's children until the group is eliminated.
    type Note;

    /// What stands for the cost of the arc between two vertices. The lanes of a plain elimination count in `unit`.
    fn lane(&self, ends: [usize; 2], cost: f64, unit: f64) -> L;

    fn before(&self, group: usize, sites: &[u32], children: &[Remainder<L>]) -> Self::Note;

    /// The members' rows are still in the front, past its size.
    fn after(&self, note: Self::Note, front: &Front<L>);
}

impl<L: Lane> Observer<L> for () {
    type Note = ();

    #[inline(always)]
    fn lane(&self, _: [usize; 2], cost: f64, unit: f64) -> L {
        L::new(cost, unit)
    }

    fn before(&self, _: usize, _: &[u32], _: &[Remainder<L>]) {}

    fn after(&self, (): (), _: &Front<L>) {}
}

impl Elimination<'_> {
    /// Returns the distances among the sites.
    pub fn run<L: Lane>(&self, whole: &mut Part) -> Result<Front<L>> {
        self.observed(whole, &())
    }

    pub fn observed<L: Lane>(&self, part: &mut Part, observer: &impl Observer<L>) -> Result<Front<L>> {
        Ok(self.eliminate(part, observer)?.pop().map_or_else(|| Front::new(self.sides()), |top| top.front))
    }

    fn sides(&self) -> usize {
        1 + usize::from(self.graph.is_directed())
    }

    fn eliminate<L: Lane>(&self, part: &mut Part, observer: &impl Observer<L>) -> Result<Vec<Remainder<L>>> {
        let below = parallel::try_map(&mut part.below, |part| self.eliminate(part, observer))?;
        let mut waiting = below.into_iter().flatten().collect();
        self.eliminate_groups(part, &mut waiting, observer)?;
        Ok(waiting)
    }

    #[inline(never)]
    fn eliminate_groups<L: Lane>(
        &self,
        part: &mut Part,
        waiting: &mut Vec<Remainder<L>>,
        observer: &impl Observer<L>,
    ) -> Result<()> {
        let hierarchy = self.hierarchy;
        let member_lines = |number: usize| {
            let (outer, size) = hierarchy.sizes(number);
            Front::<L>::lines(outer..size)
        };
        if self.keeps_rows {
            let lines: usize = part.groups.clone().map(|number| member_lines(number).len()).sum();
            part.rows = Some(Pages::zeroed(lines * self.sides())?);
        }
        // The groups come last to first, so their rows are written from the back.
        let mut unwritten = part.rows.as_deref_mut();
        let (mut spare, mut panel, mut places, mut runs) = (Vec::new(), Panel::default(), Vec::new(), Vec::new());
        let (reversed, mut work) = (self.graph.reversed(), 0);
        let mut arcs = [self.graph, &reversed].map(|graph| graph.arcs(self.unit));
        dispatch!(self.level, simd => {
            for number in part.groups.clone().rev() {
                let (hooks, (outer, size)) = (self.hooks.of_group(hierarchy, number), hierarchy.sizes(number));
                let is_child = |child: &Remainder<L>| hierarchy.groups[child.group].parent as usize == number;
                let children = &waiting[waiting.iter().rposition(|other| !is_child(other)).map_or(0, |last| last + 1)..];
                let below = children.iter().flat_map(|child| &child.sites);
                let mut sites = Vec::from_iter(hooks.iter().map(|hook| hook.1).chain(below.copied()));
                sites.sort();
                sites.dedup();
                let note = observer.before(number, &sites, children);
                let column = |site: &u32| sites.partition_point(|other| other < site);
                let mut front = spare.pop().unwrap_or_else(|| Front::new(self.sides()));
                front.reset(sites.len() + size)?;
                self.add_arcs(number, sites.len(), &mut arcs[..self.sides()], &mut front, observer);
                for (rank, site) in hooks {
                    let row = sites.len() + hierarchy.place(number, *rank);
                    (0..self.sides()).for_each(|side| front.row_mut(side, row)[column(site)] = L::zeroed());
                }
                while let Some(child) = waiting.pop_if(|child| is_child(child)) {
                    places.clear();
                    places.extend(child.sites.iter().map(column));
                    places.extend(hierarchy.places_in_parent(child.group).map(|place| sites.len() + place));
                    front.merge(&child.front, &places, &mut runs);
                    if places.len() > 1 << 10 {
                        self.meter.advance(0)?;
                    }
                    // Small fronts are many, and are used again. Large ones would only hold memory.
                    spare.extend(Some(child.front).filter(|front| front.size < 2 * PANEL));
                }
                self.eliminate_members(simd, &mut front, sites.len() + outer, &mut panel, &mut work)?;
                if let Some(unwritten) = &mut unwritten {
                    for side in front.sides.iter().rev() {
                        let rows = &side[member_lines(number)];
                        unwritten.split_off_mut(unwritten.len() - rows.len()..).unwrap_or_default().copy_from_slice(rows);
                    }
                }
                observer.after(note, &front);
                waiting.push(Remainder { group: number, sites, front });
            }
            self.meter.advance(work)
        })
    }

    #[inline(always)]
    fn eliminate_members<S: Simd, L: Lane>(
        &self,
        simd: S,
        front: &mut Front<L>,
        kept: usize,
        panel: &mut Panel,
        work: &mut u64,
    ) -> Result<()> {
        while front.size > kept {
            let members = front.size - kept;
            // Panels of like height, so that the last is no sliver.
            let rest = front.size - members.div_ceil(members.div_ceil(PANEL)).next_multiple_of(4).min(members);
            *work += ((front.size as u64).pow(3) - (rest as u64).pow(3)) / 6;
            panel.eliminate(simd, self.level, front, rest, self.meter)?;
            if *work > BETWEEN_REPORTS {
                self.meter.advance(std::mem::take(work))?;
            }
        }
        Ok(())
    }

    /// Enters the arcs between each member and the vertices above it, which come after so many `sites`.
    #[inline(always)]
    fn add_arcs<L: Lane>(
        &self,
        number: usize,
        sites: usize,
        sides: &mut [Arcs],
        front: &mut Front<L>,
        observer: &impl Observer<L>,
    ) {
        let (unit, hierarchy) = (self.graph.scale().unit, self.hierarchy);
        let (members, place) = (&hierarchy.groups[number].members, |rank| sites + hierarchy.place(number, rank));
        for (side, arcs) in sides.iter_mut().enumerate() {
            for rank in members.clone() {
                let (vertex, row) = (hierarchy.vertices[rank as usize] as usize, front.row_mut(side, place(rank)));
                arcs.for_each(vertex, |head, cost| {
                    if hierarchy.ranks[head] < rank {
                        row[place(hierarchy.ranks[head])] = observer.lane([vertex, head], cost, unit);
                    }
                });
            }
        }
    }
}
