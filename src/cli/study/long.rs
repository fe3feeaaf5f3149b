//! Long experiments, which are run whole only under `--all`, and otherwise stand on their stored results.

use std::path::Path;

use super::folder_of;
use crate::cli::shared;
use crate::harness::RESULTS;
use crate::study::baseline::Baseline;
use crate::study::experiment::Experiment;
use crate::study::results::Results;
use crate::{Error, Result};

/// The experiments to run whole, and the long ones that have something stored. A note names any others.
pub fn set_apart(experiments: Vec<Experiment>, runs_all: bool) -> (Vec<Experiment>, Vec<Experiment>) {
    let (long, whole): (Vec<_>, Vec<_>) = experiments.into_iter().partition(|experiment| experiment.long && !runs_all);
    let (stored, never_run): (Vec<_>, Vec<_>) = long.into_iter().partition(is_stored);
    if !never_run.is_empty() {
        shared::note(format_args!("left out as long and never run here: {}; --all runs them", names(&never_run)));
    }
    (whole, stored)
}

pub fn is_stored(experiment: &Experiment) -> bool {
    folder_of(experiment).exists() || Baseline::path(Path::new(RESULTS), &experiment.name()).exists()
}

/// To be called before any run, so that missing or damaged results fail at once.
pub fn results_of(experiment: &Experiment) -> Result<Results> {
    let advice = |cause| Error::Failed(format!("{cause}; it is long, so `geopairs reproduce --all` makes it again"));
    Results::read(&folder_of(experiment)).map_err(advice)
}

pub fn names(experiments: &[Experiment]) -> String {
    Vec::from_iter(experiments.iter().map(Experiment::name)).join(", ")
}
