//! Runs an experiment on all threads.
//!
//! Its tasks form one queue, input by input, and each thread takes the next. So the threads work on the same few
//! inputs and share their trees, which are freed when an input's last task ends.

mod input;
mod outcome;
mod sample;
mod task;

use std::sync::Arc;

use rayon::prelude::*;

use input::Input;
pub use outcome::Outcome;
use task::Task;

use super::experiment::{Contender, Experiment, Plan, Wanted};
use super::kept::Store;
use super::manifest;
use super::subject::Subject;
use crate::Result;
use crate::base::memory;
use crate::base::progress::Meter;
use crate::method::{Instance, Run, TreeBudget};

/// An experiment whose inputs have all been read, so that a bad one fails before any run.
pub struct Study<'a> {
    experiment: Experiment,
    /// Of all the inputs, even if only a sample is run.
    manifest: Vec<(String, String)>,
    inputs: Vec<Input>,
    store: Option<&'a Store>,
}

impl<'a> Study<'a> {
    /// The runs that are in the `store` count as finished, and new ones are kept there.
    pub fn new(mut experiment: Experiment, store: Option<&'a Store>) -> Result<Study<'a>> {
        experiment.list_files()?;
        let wanted = |subject: Subject| (experiment.wanted_on(subject.generated()), subject);
        let subjects = Vec::from_iter(Subject::all_of(&experiment).into_iter().map(wanted));
        refuse_early(&experiment, &subjects)?;
        let load = |(wanted, subject): (Wanted, Subject)| Ok(Input::new(subject.load(&experiment, &wanted)?, wanted));
        let mut inputs = subjects.into_iter().map(load).collect::<Result<Vec<_>>>()?;
        let manifest = manifest::of(&experiment, inputs.iter().map(|input| &input.loaded.case))?;
        if experiment.is_sampled {
            inputs = sample::of(inputs);
        }
        require_room(bytes_of_all_traces(&inputs), &experiment)?;
        if let Some(store) = store {
            inputs.iter().for_each(|input| input.recall(store));
        }
        Ok(Study { experiment, manifest, inputs, store })
    }

    /// What the readers had to say about the files.
    pub fn notes(&self) -> impl Iterator<Item = &String> {
        self.experiment.notes.iter().chain(self.inputs.iter().flat_map(|input| &input.loaded.notes))
    }

    /// For each run, whether it is finished.
    pub fn runs_finished(&self) -> impl Iterator<Item = bool> {
        self.inputs.iter().flat_map(|input| {
            input.tasks().filter(|task| matches!(task, Task::Run { .. })).map(|task| input.is_finished(task))
        })
    }

    /// How far [`run`](Self::run) will advance its meter.
    pub fn work(&self) -> u64 {
        self.inputs.iter().map(Input::work).fold(0, u64::saturating_add)
    }

    pub fn run(self, meter: &Meter) -> Result<Outcome> {
        let budget = TreeBudget::beside(self.bytes_of_runs());
        let perform = |(input, task, instance): Queued| input.perform(task, &instance, self.store, meter);
        // A user's own strategy may keep state, so its runs go one after another.
        let (own, built_in) = rayon::join(
            || self.queue(is_own, &budget).try_for_each(perform),
            || self.queue(|task| !is_own(task), &budget).par_bridge().try_for_each(perform),
        );
        own.and(built_in)?;
        if let Some(store) = self.store {
            self.inputs.iter().try_for_each(|input| store.tidy(&input.fingerprint))?;
        }
        Outcome::of(self.experiment, self.manifest, self.inputs)
    }

    fn queue(&self, is_chosen: fn(&Task) -> bool, budget: &TreeBudget) -> impl Iterator<Item = Queued<'_>> + Send {
        self.inputs.iter().flat_map(move |input| {
            let tasks: Vec<Task> = input.unfinished().filter(is_chosen).collect();
            let graph = &input.loaded.graph;
            let are_several = tasks.iter().filter(|task| !matches!(task, Task::Bound(_))).count() > 1;
            let instance =
                if are_several { Instance::sharing_trees_within(graph, budget) } else { Instance::new(graph) };
            let instances = std::iter::repeat_n(Arc::new(instance), tasks.len());
            tasks.into_iter().zip(instances).map(move |(task, instance)| (input, task, instance))
        })
    }

    /// The most memory that the runs and their traces will take.
    fn bytes_of_runs(&self) -> u128 {
        let largest = |input: &Input| {
            let bytes = |plan: &Plan| Run::bytes(input.loaded.case.vertices, plan.contender.kind(), plan.options.fill);
            input.wanted.plans.iter().map(bytes).max()
        };
        let at_once = self.inputs.iter().filter_map(largest).max().unwrap_or(0) * rayon::current_num_threads() as u128;
        at_once + bytes_of_all_traces(&self.inputs)
    }
}

type Queued<'a> = (&'a Input, Task<'a>, Arc<Instance<'a>>);

/// Generated images may be very many, so what cannot fit is refused before they are all drawn.
fn refuse_early(experiment: &Experiment, subjects: &[(Wanted, Subject)]) -> Result<()> {
    let pixels = |subject: &Subject| subject.generated().map_or(0, |member| u128::from(member.size).pow(2));
    let generated = subjects.iter().filter(|(_, subject)| subject.generated().is_some());
    if let Some((wanted, largest)) = generated.max_by_key(|(_, subject)| pixels(subject)) {
        largest.load(experiment, wanted)?;
    }
    let bytes = subjects.iter().map(|(wanted, subject)| bytes_of_traces(pixels(subject), wanted));
    require_room(bytes.fold(0, u128::saturating_add), experiment)
}

fn is_own(task: &Task) -> bool {
    matches!(task, Task::Run { plan: Plan { contender: Contender::Own(_), .. }, .. })
}

/// With the graph itself.
fn bytes_of_traces(vertices: u128, wanted: &Wanted) -> u128 {
    let runs: u128 = wanted.plans.iter().map(|plan| u128::from(plan.seeds)).sum();
    vertices.saturating_mul(16 * runs + 120)
}

fn bytes_of_all_traces(inputs: &[Input]) -> u128 {
    inputs.iter().map(|input| bytes_of_traces(input.loaded.case.vertices as u128, &input.wanted)).sum()
}

fn require_room(bytes: u128, experiment: &Experiment) -> Result<()> {
    memory::require(bytes, || format!("{}: keeping its traces", experiment.path.display()), "use fewer seeds or images")
}
