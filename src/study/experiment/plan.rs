//! The runs that an experiment asks for on each input.

use super::Experiment;
use crate::method::readings::Reading;
use crate::method::{Fill, RunOptions, StrategyKind};
use crate::study::results::{TurnBounds, Variant};

/// One line of an experiment's tables: a way to run, to be repeated over seeds.
pub struct Plan {
    pub kind: StrategyKind,
    pub reading: Option<Reading>,
    pub options: RunOptions,
    pub seeds: u64,
}

impl Plan {
    /// The bound that holds for these runs, if they work turn by turn under the plain rules.
    pub fn turn_bound(&self, bounds: &TurnBounds) -> Option<usize> {
        let applies = ["spiral", "repulsion"].contains(&self.kind.name()) && self.reading.is_none();
        applies.then_some(if self.options.fill == Fill::Tree { bounds.our_ties } else { bounds.any_ties })
    }

    pub fn variant(&self) -> Variant {
        Variant {
            strategy: self.kind.name().to_owned(),
            repulsion: self.kind.takes_repulsion().then_some(self.options.repulsion),
            fill: self.options.fill,
            reading: self.reading.map_or("", Reading::name).to_owned(),
        }
    }
}

impl Experiment {
    pub fn plans(&self) -> Vec<Plan> {
        let mut plans = Vec::new();
        let readings = || std::iter::once(None).chain(self.readings.iter().copied().map(Some));
        for (&fill, reading) in self.fills.iter().flat_map(|fill| readings().map(move |reading| (fill, reading))) {
            for &kind in self.strategies.iter().filter(|&&kind| reading.is_none_or(|reading| reading.concerns(kind))) {
                for &h in self.repulsion.iter().take(if kind.takes_repulsion() { usize::MAX } else { 1 }) {
                    let options = RunOptions { seed: 0, repulsion: h as usize, fill };
                    plans.push(Plan { kind, reading, options, seeds: if kind.is_random() { self.seeds } else { 1 } });
                }
            }
        }
        plans
    }
}
