//! The runs that an experiment asks for on each input.

use std::sync::Arc;

use super::{BoundEffort, Experiment, Member};
use crate::method::{Effort, Fill, Reading, RunOptions, StrategyKind};
use crate::study::own::OwnStrategy;
use crate::study::results::{TurnBounds, Variant};

/// A strategy in an experiment.
#[derive(Clone)]
pub enum Contender {
    BuiltIn(StrategyKind),
    Own(Arc<dyn OwnStrategy>),
}

impl Contender {
    pub fn kind(&self) -> Option<StrategyKind> {
        if let Contender::BuiltIn(kind) = self { Some(*kind) } else { None }
    }

    fn name(&self) -> &str {
        match self {
            Contender::BuiltIn(kind) => kind.name(),
            Contender::Own(own) => own.name(),
        }
    }

    fn takes_repulsion(&self) -> bool {
        self.kind().is_some_and(StrategyKind::takes_repulsion)
    }

    /// Whether a user's own strategy is random shows only once it has run.
    fn may_be_random(&self) -> bool {
        self.kind().is_none_or(StrategyKind::is_random)
    }

    fn is_changed_by(&self, reading: Reading) -> bool {
        self.kind().map_or(reading.is_about_parents(), |kind| reading.concerns(kind))
    }
}

/// One line of an experiment's tables: a way to run, to be repeated over seeds.
pub struct Plan {
    pub contender: Contender,
    pub options: RunOptions,
    pub seeds: u64,
}

impl Plan {
    /// The bound that holds for these runs, if they work turn by turn under the plain rules.
    pub fn turn_bound(&self, bounds: &TurnBounds) -> Option<usize> {
        let applies = ["spiral", "repulsion"].contains(&self.contender.name()) && self.options.reading.is_none();
        applies.then_some(if self.options.fill == Fill::Tree { bounds.our_ties } else { bounds.any_ties })
    }

    pub fn variant(&self) -> Variant {
        Variant::of(self.contender.name(), self.contender.takes_repulsion(), &self.options)
    }
}

/// What an experiment asks for on one input.
pub struct Wanted {
    pub plans: Vec<Plan>,
    /// For the bound.
    pub effort: Option<Effort>,
    pub turn_bound: bool,
    pub geodesics: bool,
}

impl Experiment {
    /// Every way to run, in the order of the tables.
    pub fn plans(&self) -> Vec<Plan> {
        let built_in = self.strategies.iter().copied().map(Contender::BuiltIn);
        let contenders: Vec<Contender> = built_in.chain(self.own.iter().cloned().map(Contender::Own)).collect();
        let readings = || std::iter::once(None).chain(self.readings.iter().copied().map(Some));
        let mut plans = Vec::new();
        for (&fill, reading) in self.fills.iter().flat_map(|fill| readings().map(move |reading| (fill, reading))) {
            for contender in contenders.iter().filter(|one| reading.is_none_or(|reading| one.is_changed_by(reading))) {
                let seeds = if contender.may_be_random() { self.seeds } else { 1 };
                for &h in self.repulsion.iter().take(if contender.takes_repulsion() { usize::MAX } else { 1 }) {
                    let options = RunOptions { seed: 0, repulsion: h as usize, fill, reading };
                    plans.push(Plan { contender: contender.clone(), options, seeds });
                }
            }
        }
        plans
    }

    /// For an input that may be a `member` of a family.
    pub fn wanted_on(&self, member: Option<Member>) -> Wanted {
        let mut wanted = Wanted {
            plans: self.plans(),
            effort: self.bound.effort(),
            turn_bound: self.turn_bound,
            geodesics: self.geodesics,
        };
        if self.parts.is_empty() {
            return wanted;
        }
        let parts = Vec::from_iter(self.parts.iter().filter(|part| member.is_some_and(|member| part.has(member))));
        wanted.effort = parts.iter().map(|part| part.bound).max().and_then(BoundEffort::effort);
        for plan in &mut wanted.plans {
            let asking =
                parts.iter().filter(|part| plan.contender.kind().is_none_or(|kind| part.runs(kind, &plan.options)));
            plan.seeds = plan.seeds.min(asking.map(|part| part.seeds).max().unwrap_or(0));
        }
        wanted.plans.retain(|plan| plan.seeds > 0);
        wanted
    }
}
