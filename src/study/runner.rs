//! Runs an experiment on all threads.

use std::io::Write;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::experiment::{Experiment, Plan};
use super::journal::Journal;
use super::results::{Count, Results, TurnBounds, rounded};
use super::subject::{Loaded, Subject};
use super::{accuracy, curves, manifest};
use crate::io::output::Output;
use crate::method::readings::Reading;
use crate::method::turn_bound::turn_bound;
use crate::method::{Bound, Effort, Fill, Instance, Run, RunOptions, Step, Trace};
use crate::{Error, Graph, Result};

/// An experiment whose inputs have all been read, so that a bad one fails before any run.
pub struct Study {
    pub experiment: Experiment,
    inputs: Vec<Loaded>,
    plans: Vec<Plan>,
}

/// The results, and every run's trace in the order of `runs.csv`.
pub struct Outcome {
    pub results: Results,
    pub traces: Vec<Trace>,
}

/// What was found on one input.
struct Done {
    /// The bound's two ends, if it has any.
    bound: Vec<u64>,
    turn_bounds: Option<TurnBounds>,
    /// By plan and seed.
    traces: Vec<Vec<Trace>>,
}

impl Study {
    pub fn new(mut experiment: Experiment) -> Result<Study> {
        experiment.list_files()?;
        let mut inputs = Vec::new();
        let plans = experiment.plans();
        let runs: u128 = plans.iter().map(|plan| u128::from(plan.seeds)).sum();
        let subjects = Subject::all_of(&experiment);
        for subject in &subjects {
            let input = subject.load(&experiment)?;
            if inputs.is_empty() {
                let bytes = subjects.len() as u128 * input.case.vertices as u128 * (16 * runs + 120);
                let job = || format!("{}: keeping its traces", experiment.path.display());
                crate::base::memory::require(bytes, job, "use fewer seeds or images")?;
            }
            inputs.push(input);
        }
        Ok(Study { experiment, inputs, plans })
    }

    /// What the readers had to say about the files.
    pub fn notes(&self) -> impl Iterator<Item = &String> {
        self.experiment.notes.iter().chain(self.inputs.iter().flat_map(|input| &input.notes))
    }

    /// The total that `advance` will be called with.
    pub fn work(&self) -> u64 {
        let jobs = self.plans.iter().map(|plan| plan.seeds).sum::<u64>() + self.bound_weight();
        self.inputs.iter().map(|input| jobs.saturating_mul(weight(&input.graph))).fold(0, u64::saturating_add)
    }

    /// About how many runs a bound takes the time of.
    fn bound_weight(&self) -> u64 {
        self.experiment.effort().map_or(0, |effort| if effort == Effort::Quick { 8 } else { 80 })
    }

    /// With `resume_in`, finished jobs are kept under that folder until [`forget`](Self::forget).
    pub fn run(&self, resume_in: Option<&Path>, advance: &(dyn Fn(u64) + Sync)) -> Result<Outcome> {
        let name = self.experiment.name();
        let journal = resume_in.map_or(Ok(Journal::default()), |folder| Journal::open(Journal::path(folder, &name)))?;
        let variants = self.plans.iter().map(Plan::variant).collect();
        let manifest = manifest::of(&self.experiment, &self.inputs)?;
        let mut results = Results { name, manifest, variants, ..Results::default() };
        let mut traces = Vec::new();
        for batch in self.batches() {
            let done: Result<Vec<_>> = batch.par_iter().map(|input| self.run_input(input, &journal, advance)).collect();
            for (input, Done { bound, turn_bounds, traces: by_plan }) in batch.iter().zip(done?) {
                let (index, mut case) = (results.cases.len(), input.case.clone());
                (case.lower_bound, case.best_cover) =
                    (bound.first().map(|&n| n as usize), bound.get(1).map(|&n| n as usize));
                for (plan, runs) in self.plans.iter().zip(by_plan) {
                    let bound = case.lower_bound.max(turn_bounds.as_ref().and_then(|bounds| plan.turn_bound(bounds)));
                    if let Some(trace) = runs.iter().find(|trace| Some(trace.propagations()) < bound) {
                        let (variant, count, input) = (plan.variant(), trace.propagations(), &case.group.input);
                        return Err(Error::Failed(format!(
                            "{variant} took {count} propagations on {input}, under its bound"
                        )));
                    }
                    results.counts.insert((index, plan.variant()), (0..).zip(&runs).map(count).collect());
                    traces.extend(runs);
                }
                if self.experiment.maps {
                    results.pixels.extend(input.pixels()?.into_iter().map(|pixel| (index, pixel)));
                }
                results.turn_bounds.extend(turn_bounds.map(|bounds| (index, bounds)));
                results.cases.push(case);
            }
        }
        if self.experiment.accuracy {
            results.accuracy = accuracy::measure()?;
        }
        results.curves = curves::of(&results, &traces);
        Ok(Outcome { results, traces })
    }

    /// Removes what was kept for resuming.
    pub fn forget(&self, folder: &Path) {
        let path = Journal::path(folder, &self.experiment.name());
        // Either may be missing, and the folder may hold another experiment's journal.
        std::fs::remove_file(&path).ok();
        path.parent().map(std::fs::remove_dir);
    }

    /// Inputs run side by side only as far as their shared trees fit in the budget for one.
    fn batches(&self) -> impl Iterator<Item = &[Loaded]> {
        let tie_rules = 1 + self.experiment.readings.iter().filter(|reading| reading.tie_rule().is_some()).count();
        let mut rest = &self.inputs[..];
        std::iter::from_fn(move || {
            let mut bytes = 0;
            let fits = |input: &&Loaded| {
                bytes += Instance::tree_bytes(input.case.vertices) * tie_rules as u128;
                bytes <= Instance::SHARED_TREE_BYTES
            };
            rest.split_off(..rest.iter().take_while(fits).count().max(1))
        })
    }

    fn run_input(&self, input: &Loaded, journal: &Journal, advance: &(dyn Fn(u64) + Sync)) -> Result<Done> {
        let (graph, hash) = (&input.graph, input.fingerprint());
        let mut instances = vec![(None, Instance::sharing_trees(graph))];
        for &reading in self.experiment.readings.iter().filter(|reading| reading.tie_rule().is_some()) {
            let mut instance = Instance::sharing_trees(graph);
            instance.tie_rule = reading.tie_rule();
            instances.push((Some(reading), instance));
        }
        let run = |plan: &Plan, seed: u64| {
            let (_, instance) = instances.iter().find(|(reading, _)| *reading == plan.reading).unwrap_or(&instances[0]);
            let job = format!("{hash} {:?} {seed}", plan.variant());
            let numbers = journal.recall(&job, || run_once(instance, plan, seed).map(|trace| to_numbers(&trace)))?;
            advance(weight(graph));
            Ok(from_numbers(&numbers, graph.vertex_count()))
        };
        let bound = || {
            let Some(effort) = self.experiment.effort() else { return Ok(Vec::new()) };
            let ends = journal.recall(&format!("{hash} bound {effort}"), || checked_bound(graph, effort));
            advance(self.bound_weight() * weight(graph));
            ends
        };
        let by_seed = |plan: &Plan| (0..plan.seeds).into_par_iter().map(|seed| run(plan, seed)).collect();
        let (bound, traces) = rayon::join(bound, || self.plans.par_iter().map(by_seed).collect::<Result<_>>());
        let (bound, traces, plain) = (bound?, traces?, &instances[0].1);
        let turn_bounds = self
            .experiment
            .turn_bound
            .then(|| TurnBounds { our_ties: turn_bound(plain, Fill::Tree), any_ties: turn_bound(plain, Fill::All) });
        Ok(Done { bound, turn_bounds, traces })
    }
}

/// A run's time grows about as N².
fn weight(graph: &Graph) -> u64 {
    (graph.vertex_count() as u64).pow(2)
}

fn run_once(instance: &Instance, plan: &Plan, seed: u64) -> Result<Trace> {
    let options = RunOptions { seed, ..plan.options };
    let as_read =
        |reading: Reading| Run::with_strategy(instance, reading.build(plan.kind, instance, &options), options.fill);
    plan.reading.map_or_else(|| Run::new(instance, plan.kind, &options), as_read)?.finish(|_| true)
}

fn checked_bound(graph: &Graph, effort: Effort) -> Result<Vec<u64>> {
    let Some(bound) = Bound::find(graph, effort)? else { return Ok(Vec::new()) };
    bound.verify(graph)?;
    Ok(vec![bound.lower() as u64, bound.cover().len() as u64])
}

fn to_numbers(trace: &Trace) -> Vec<u64> {
    trace.steps.iter().flat_map(|step| [step.source as u64, step.known_pairs]).chain([trace.setup as u64]).collect()
}

fn from_numbers(numbers: &[u64], vertex_count: usize) -> Trace {
    let (steps, setup) = numbers.as_chunks();
    let steps = steps.iter().map(|&[source, known_pairs]| Step { source: source as usize, known_pairs }).collect();
    Trace { vertex_count, setup: setup.iter().sum::<u64>() as usize, steps }
}

fn count((seed, trace): (u64, &Trace)) -> Count {
    let early_rate = rounded(curves::rate_after(trace, trace.vertex_count.div_ceil(50)), 4);
    let [to_90, to_99, to_99_9] = [900, 990, 999].map(|thousandths| Some(curves::needed_for(trace, thousandths)));
    Count { seed, propagations: trace.propagations(), corrected: trace.corrected(), early_rate, to_90, to_99, to_99_9 }
}

impl Outcome {
    /// Writes every propagation of every run, ready to commit.
    pub fn traces_file(&self, results: &Path) -> Result<Output> {
        let path: PathBuf = results.join(&self.results.name).join("traces.csv");
        let mut output = Output::create(&path)?;
        output.write(b"run,propagation,source,known_pairs,filling_rate\n")?;
        let lines = |(run, trace): (usize, &Trace)| {
            let mut lines = Vec::new();
            for ((step, rate), number) in trace.steps.iter().zip(trace.filling_rates()).zip(1..) {
                // Writing to a vector cannot fail.
                writeln!(lines, "{run},{number},{},{},{}", step.source, step.known_pairs, rounded(rate, 9)).ok();
            }
            lines
        };
        let runs: Vec<(usize, &Trace)> = self.traces.iter().enumerate().collect();
        for some in runs.chunks(64) {
            let texts: Vec<Vec<u8>> = some.par_iter().copied().map(lines).collect();
            texts.iter().try_for_each(|text| output.write(text))?;
        }
        Ok(output)
    }
}
