//! Gathers finished tasks into an experiment's results.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::input::Input;
use crate::io::output::Output;
use crate::method::Trace;
use crate::study::experiment::{Experiment, Plan};
use crate::study::results::{Case, Count, Results, rounded};
use crate::study::{accuracy, curves};
use crate::{Error, Result};

/// The results, and every run's trace in the order of `runs.csv`.
pub struct Outcome {
    pub results: Results,
    pub traces: Vec<Trace>,
    pub experiment: Experiment,
}

impl Outcome {
    pub(super) fn of(experiment: Experiment, manifest: Vec<(String, String)>, inputs: Vec<Input>) -> Result<Outcome> {
        let results =
            Results { name: experiment.name(), manifest, text: experiment.text.clone(), ..Results::default() };
        let mut outcome = Outcome { results, traces: Vec::new(), experiment };
        for input in inputs {
            outcome.add(&input)?;
        }

        let Outcome { results, traces, experiment } = &mut outcome;
        results.variants = experiment.plans().iter().map(Plan::variant).collect();
        results.variants.retain(|variant| results.counts.keys().any(|key| key.1 == *variant));
        if experiment.accuracy {
            results.accuracy = accuracy::measure()?;
        }
        results.curves = curves::of(results, traces);
        Ok(outcome)
    }

    fn add(&mut self, input: &Input) -> Result<()> {
        let index = self.results.cases.len();
        let (lower_bound, best_cover) = input.bound().unzip();
        let case = Case { lower_bound, best_cover, ..input.loaded.case.clone() };
        let turn_bounds = input.turn_bounds();

        for plan in &input.wanted.plans {
            let traces = input.traces(plan);
            let bound = lower_bound.max(turn_bounds.as_ref().and_then(|bounds| plan.turn_bound(bounds)));
            if let Some(count) = traces.iter().map(Trace::propagations).find(|&count| Some(count) < bound) {
                let variant = plan.variant();
                return Err(Error::Failed(format!("{variant} took {count} propagations on {case}, under its bound")));
            }
            self.results.counts.insert((index, plan.variant()), (0..).zip(&traces).map(count).collect());
            self.traces.extend(traces);
        }
        if self.experiment.maps {
            self.results.pixels.extend(input.loaded.pixels()?.into_iter().map(|pixel| (index, pixel)));
        }
        self.results.turn_bounds.extend(turn_bounds.map(|bounds| (index, bounds)));
        self.results.geodesics.extend(input.geodesics().map(|geodesics| (index, geodesics)));
        self.results.cases.push(case);
        Ok(())
    }

    /// Writes every propagation of every run, ready to commit.
    pub fn traces_file(&self, results: &Path) -> Result<Output> {
        let path: PathBuf = results.join(&self.results.name).join("traces.csv");
        let mut output = Output::create(&path)?;
        output.write(b"run,propagation,source,known_pairs,filling_rate\n")?;
        for (run, trace) in self.traces.iter().enumerate() {
            for ((step, rate), number) in trace.steps.iter().zip(trace.filling_rates()).zip(1..) {
                let rate = rounded(rate, 9);
                writeln!(output.writer(), "{run},{number},{},{},{rate}", step.source, step.known_pairs)
                    .map_err(Error::file(&path))?;
            }
        }
        Ok(output)
    }
}

fn count((seed, trace): (u64, &Trace)) -> Count {
    let early_rate = rounded(curves::rate_after(trace, trace.vertex_count.div_ceil(50)), 4);
    let [to_90, to_99, to_99_9] = [900, 990, 999].map(|thousandths| Some(curves::needed_for(trace, thousandths)));
    Count { seed, propagations: trace.propagations(), corrected: trace.corrected(), early_rate, to_90, to_99, to_99_9 }
}
