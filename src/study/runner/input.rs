//! One input of a study, with the tasks that are wanted on it and those that are finished.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::task::{self, Task};
use crate::Result;
use crate::base::progress::Meter;
use crate::method::{Instance, Trace};
use crate::study::experiment::{Plan, Wanted};
use crate::study::kept::{Finished, Store};
use crate::study::results::{Geodesics, TurnBounds};
use crate::study::subject::Loaded;

pub struct Input {
    pub loaded: Loaded,
    pub wanted: Wanted,
    pub fingerprint: String,
    finished: Mutex<Finished>,
}

impl Input {
    pub fn new(loaded: Loaded, wanted: Wanted) -> Input {
        Input { fingerprint: loaded.fingerprint(), loaded, wanted, finished: Mutex::default() }
    }

    /// Takes from the store what is wanted.
    pub fn recall(&self, store: &Store) {
        let mut kept = store.recall(&self.fingerprint);
        let tasks = self.measurements().chain(self.wanted.plans.iter().flat_map(every_seed));
        self.finished().extend(tasks.filter_map(|task| kept.remove_entry(&task.key())));
    }

    /// The bounds come first, since they take longest.
    pub fn tasks(&self) -> impl Iterator<Item = Task<'_>> {
        self.measurements().chain(self.wanted.plans.iter().flat_map(|plan| self.runs(plan)))
    }

    pub fn unfinished(&self) -> impl Iterator<Item = Task<'_>> {
        self.tasks().filter(|&task| !self.is_finished(task))
    }

    /// The cost of its unfinished tasks.
    pub fn work(&self) -> u64 {
        self.unfinished().map(|task| task.cost(self.loaded.case.vertices)).fold(0, u64::saturating_add)
    }

    /// The tasks that are not runs.
    fn measurements(&self) -> impl Iterator<Item = Task<'_>> {
        let Wanted { effort, turn_bound, geodesics, .. } = self.wanted;
        [effort.map(Task::Bound), turn_bound.then_some(Task::TurnBounds), geodesics.then_some(Task::Geodesics)]
            .into_iter()
            .flatten()
    }

    /// A run for each seed, unless the first has shown that the seed makes no difference.
    fn runs<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = Task<'a>> {
        every_seed(plan).filter(|&task| !self.is_needless(task))
    }

    fn is_needless(&self, task: Task) -> bool {
        let Task::Run { plan, seed: 1.. } = task else { return false };
        self.finished().get(&Task::Run { plan, seed: 0 }.key()).is_some_and(|first| !task::is_random_run(first))
    }

    pub fn is_finished(&self, task: Task) -> bool {
        self.finished().contains_key(&task.key())
    }

    pub fn perform(&self, task: Task, instance: &Instance, store: Option<&Store>, meter: &Meter) -> Result<()> {
        if self.is_needless(task) {
            return meter.advance(task.cost(self.loaded.case.vertices));
        }
        let numbers = task.perform(&self.loaded.case, instance, meter)?;
        if let Some(store) = store.filter(|_| task.can_be_kept()) {
            store.keep(&self.fingerprint, &task.key(), &numbers)?;
        }
        self.finished().insert(task.key(), numbers);
        Ok(())
    }

    /// By seed.
    pub fn traces(&self, plan: &Plan) -> Vec<Trace> {
        let trace = |task: Task| task::trace_of(self.finished().get(&task.key())?, self.loaded.case.vertices);
        self.runs(plan).filter_map(trace).collect()
    }

    /// The lower bound and the size of the best cover.
    pub fn bound(&self) -> Option<(usize, usize)> {
        self.two_numbers(Task::Bound(self.wanted.effort?))
    }

    pub fn turn_bounds(&self) -> Option<TurnBounds> {
        self.two_numbers(Task::TurnBounds).map(|(our_ties, any_ties)| TurnBounds { our_ties, any_ties })
    }

    pub fn geodesics(&self) -> Option<Geodesics> {
        bytemuck::try_cast_slice(self.finished().get(&Task::Geodesics.key())?).ok()?.first().copied()
    }

    fn two_numbers(&self, task: Task) -> Option<(usize, usize)> {
        let &[first, second] = self.finished().get(&task.key())?.first_chunk()?;
        Some((first as usize, second as usize))
    }

    fn finished(&self) -> MutexGuard<'_, Finished> {
        self.finished.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn every_seed(plan: &Plan) -> impl Iterator<Item = Task<'_>> {
    (0..plan.seeds).map(move |seed| Task::Run { plan, seed })
}
