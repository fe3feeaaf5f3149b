//! Runs an elimination backward, from the distances among the sites down to single steps.
//!
//! A *flow* is some pairs on their way between two vertices of a front. It splits in two at the first pivot whose
//! halves add up to its distance, and equal halves merge. A flow that no pivot splits goes on to a child, and one that
//! no child can take is a single step. So each stretch of road is followed once, however many pairs use it.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::Routing;
use super::columns::{Columns, FIRST_RANK, Keeper};
use super::ties::Band;
use crate::base::progress::Meter;
use crate::base::simd::dispatch;
use crate::engine::eliminate::{Elimination, Front, Hooks, Part};
use crate::engine::plan::Plan;
use crate::engine::prepare::Ranked;
use crate::engine::rank::{Hierarchy, Tally};
use crate::engine::{Matrix, Result};
use crate::graph::distance::sealed::Buffer;

/// A subtree of up to this many vertices is a *region*. Its columns are not kept, but made again when its turn comes.
/// Each halving would save a little time, and take 34 more bytes for each cell of an image.
const REGION: usize = 1 << 13;
/// The flows that one thread tries at a time.
const TASK: usize = 1 << 10;

#[derive(Clone, Copy)]
struct Flow {
    /// The names of its first and last vertex.
    ends: [u32; 2],
    distance: i64,
    weight: i128,
}

/// Where a flow goes from a front.
#[derive(Clone, Copy)]
enum Turn {
    /// With the places of its ends in the front.
    Pivot {
        member: u32,
        ends: [u32; 2],
    },
    Child(u32),
    Step,
}

/// The flows for each of some groups.
type Wave = BTreeMap<u32, Vec<Flow>>;

pub(super) struct Flows<'a> {
    routing: Routing<'a>,
    hierarchy: &'a Hierarchy,
    hooks: Hooks,
    /// Of each site, in the root's front.
    numbers: Vec<usize>,
    /// The sites under each group.
    counts: Vec<isize>,
    /// With the sites, and without.
    tallies: [Tally; 2],
}

impl<'a> Flows<'a> {
    pub fn new(routing: Routing<'a>, Ranked { hierarchy, tally }: &'a Ranked) -> Flows<'a> {
        let (hooks, numbers) = Hooks::new(hierarchy, routing.sites.iter());
        let counts = hooks.counts(hierarchy);
        let tallies = [Tally::of(hierarchy, |group| counts[group] as usize), *tally];
        Flows { routing, hierarchy, hooks, numbers, counts, tallies }
    }

    pub fn time(&self, plan: &Plan) -> f64 {
        plan.flows(&self.tallies[0], self.routing.pairs.count())
    }

    /// The columns, and beside them first the fronts and then the flows, which are copied on their way down.
    pub fn bytes(&self, plan: &Plan) -> u128 {
        let sides = 1 + usize::from(self.routing.engine.graph.is_directed());
        let columns = |group| Columns::bytes(self.hierarchy, group, self.counts[group] as usize, sides);
        let kept: u128 = (0..self.counts.len()).filter(|&group| self.is_kept(group)).map(columns).sum();
        let flows = self.routing.pairs.count() as u128 * (2 * size_of::<Flow>() + size_of::<Turn>()) as u128;
        kept + kept / 4 + flows.max(plan.elimination_bytes(&self.tallies[0], &self.tallies[1]))
    }

    fn vertices_under(&self, group: usize) -> usize {
        self.hierarchy.ranks_in(self.hierarchy.subtree(group)).len()
    }

    /// Even a small graph has enough regions for the threads.
    fn is_kept(&self, group: usize) -> bool {
        self.vertices_under(group) > REGION.min(self.hierarchy.vertices.len() / 16)
    }

    /// Returns how many pairs went their way.
    pub fn run(&self) -> Result<u64> {
        let Routing { engine, sites, pairs, bands, watch, .. } = self.routing;
        // In the order of the root's front, flows that follow each other read the same columns.
        let mut order = Vec::from_iter(0..sites.len());
        order.sort_unstable_by_key(|&site| self.numbers[site]);
        let all = order.iter().flat_map(|&from| order.iter().map(move |&to| (from, to)));
        let (mut routed, mut left) = self.route(&bands[0], all, bands.len() > 1)?;
        if left.is_empty() {
            return Ok(routed);
        }
        // Most bands have no pair, and a pair that is left may have no path at all. The matrix tells.
        let mut distances = Matrix::<f64>::zeroed(sites.len(), sites.len())?;
        engine.block_into_buffer(sites, sites, Buffer::F64(&mut distances), watch)?;
        for band in &bands[1..] {
            let distance = |&(from, to): &(usize, usize)| distances[from * pairs.sites.len() + to];
            if left.iter().map(distance).any(|distance| distance.is_finite() && distance <= band.radius) {
                let (more, rest) = self.route(band, left.into_iter(), true)?;
                (routed, left) = (routed + more, rest);
            }
        }
        Ok(routed)
    }

    /// Sends those of some pairs that a band reaches. Returns how many went, and if it `lists` them, the others.
    fn route(
        &self,
        band: &Band,
        pairs: impl Iterator<Item = (usize, usize)>,
        lists: bool,
    ) -> Result<(u64, Vec<(usize, usize)>)> {
        let Routing { sites, ledger, watch, .. } = self.routing;
        let meter = Meter::new(watch, "eliminating", self.tallies[0].relaxations as u64);
        let (root, kept) = self.eliminate(band, Part::whole(self.hierarchy), &|group| self.is_kept(group), &meter)?;

        let meter = &Meter::new(watch, "routing", self.hierarchy.vertices.len() as u64);
        let (mut flows, mut routed, mut left) = (Vec::new(), 0, Vec::new());
        for (count, (from, to)) in pairs.enumerate() {
            if count % (TASK * TASK) == 0 {
                meter.advance(0)?;
            }
            let (weight, ends) = (self.routing.pairs.weight(from, to), [self.numbers[from], self.numbers[to]]);
            if weight == 0 {
                continue;
            }
            let distance = root.between(ends[0], ends[1]);
            if distance > band.limit {
                left.extend(lists.then_some((from, to)));
                continue;
            }
            routed += 1;
            // Two sites with the same vertices are one in the front.
            match sites.get(from).iter().filter(|_| ends[0] == ends[1]).min_by_key(|&&at| self.hierarchy.ranks[at]) {
                Some(&vertex) => ledger.visit(vertex, weight),
                None => flows.push(Flow { ends: ends.map(|end| end as u32), distance, weight }),
            }
        }
        drop(root);

        let mut wave = vec![(0, flows)];
        while !wave.is_empty() {
            let descend = |(group, flows): (u32, Vec<Flow>)| match kept.get(&(group as usize)) {
                Some(columns) => self.split(columns, flows, meter).and_then(|wave| {
                    meter.advance(columns.members() as u64)?;
                    Ok(wave)
                }),
                None => self.finish_region(band, group, flows, meter).map(|()| Wave::new()),
            };
            let waves = wave.into_par_iter().with_max_len(1).map(descend).collect::<Result<Vec<_>>>()?;
            wave = waves.into_iter().flatten().collect();
        }
        Ok((routed, left))
    }

    fn eliminate(
        &self,
        band: &Band,
        mut part: Part,
        is_kept: &(dyn Fn(usize) -> bool + Sync),
        meter: &Meter,
    ) -> Result<(Front<i64>, HashMap<usize, Columns>)> {
        let (engine, hierarchy, hooks) = (self.routing.engine, self.hierarchy, &self.hooks);
        let (graph, keeper) = (engine.graph(), Keeper::new(hierarchy, band, is_kept));
        let (unit, level) = (graph.finest_unit(), engine.level);
        let elimination = Elimination { graph, hierarchy, unit, hooks, keeps_rows: false, level, meter };
        Ok((elimination.observed(&mut part, &keeper)?, keeper.into_columns()))
    }

    fn finish_region(&self, band: &Band, top: u32, flows: Vec<Flow>, meter: &Meter) -> Result<()> {
        let (part, goes_on) = (Part::subtree(self.hierarchy, top as usize), |_| meter.advance(0).is_ok());
        let (_, columns) = self.eliminate(band, part, &|_| true, &Meter::new(&goes_on, "", 0))?;
        let mut stack = vec![(top, flows)];
        while let Some((group, flows)) = stack.pop() {
            stack.extend(self.split(&columns[&(group as usize)], flows, meter)?);
        }
        meter.advance(self.vertices_under(top as usize) as u64)
    }

    /// Takes the flows that reach a group through all its pivots. Returns those for its children.
    fn split(&self, columns: &Columns, mut flows: Vec<Flow>, meter: &Meter) -> Result<Wave> {
        let (ledger, members, size) = (self.routing.ledger, columns.members(), columns.names.len());
        let vertex = |name: u32| Some(self.hierarchy.vertices[name.checked_sub(FIRST_RANK)? as usize] as usize);
        // For each pivot, the halves that end at it. Each has a slot, with its place in that list, counted from 1.
        let (mut halves, mut slots) =
            (vec![Vec::<Flow>::new(); members], vec![0; (columns.inward() + 1) * size * members]);
        let (mut wave, mut turns) = (Wave::new(), Vec::new());
        // A half splits only at later pivots, so by its turn it has all its weight.
        for next in 0..=members {
            self.choose(columns, &flows, &mut turns, meter)?;
            for (&flow, &turn) in flows.iter().zip(&turns) {
                let (member, [from, to]) = match turn {
                    Turn::Pivot { member, ends } => (member as usize, ends),
                    Turn::Child(child) => {
                        wave.entry(child).or_default().push(flow);
                        continue;
                    }
                    Turn::Step => {
                        // From a site to its vertex is no step on the ground.
                        if let [Some(tail), Some(head)] = flow.ends.map(vertex) {
                            ledger.step(tail, head, flow.weight);
                        }
                        continue;
                    }
                };
                let (pivot, halves) = (columns.names[columns.outer + member], &mut halves[member]);
                vertex(pivot).into_iter().for_each(|vertex| ledger.visit(vertex, flow.weight));
                for (side, end, ends) in
                    [(columns.inward(), from, [flow.ends[0], pivot]), (0, to, [pivot, flow.ends[1]])]
                {
                    let slot: &mut u32 = &mut slots[(side * size + end as usize) * members + member];
                    if *slot == 0 {
                        halves.push(Flow { ends, distance: columns.cost(side, end as usize, member), weight: 0 });
                        *slot = halves.len() as u32;
                    }
                    halves[*slot as usize - 1].weight += flow.weight;
                }
            }
            flows = halves.get_mut(next).map(std::mem::take).unwrap_or_default();
        }
        Ok(wave)
    }

    /// Finds the turn that each flow takes.
    fn choose(&self, columns: &Columns, flows: &[Flow], turns: &mut Vec<Turn>, meter: &Meter) -> Result<()> {
        turns.clear();
        turns.resize(flows.len(), Turn::Step);
        let choose = |flows: &[Flow], turns: &mut [Turn]| {
            dispatch!(self.routing.engine.level, simd => {
                for (flow, turn) in flows.iter().zip(turns) {
                    let [Ok(from), Ok(to)] = flow.ends.map(|name| columns.names.binary_search(&name)) else { continue };
                    *turn = match columns.pivot(simd, [from, to], flow.distance) {
                        Some(member) => Turn::Pivot { member: member as u32, ends: [from as u32, to as u32] },
                        None => columns.child([from, to]).map_or(Turn::Step, Turn::Child),
                    };
                }
            })
        };
        if flows.len() <= TASK {
            choose(flows, turns);
            return Ok(());
        }
        flows.par_chunks(TASK).zip(turns.par_chunks_mut(TASK)).try_for_each(|(flows, turns)| {
            choose(flows, turns);
            meter.advance(0)
        })
    }
}
