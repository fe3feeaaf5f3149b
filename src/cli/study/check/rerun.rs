//! Runs experiments again, and sets each beside its baseline.

use std::path::Path;

use super::differences::Differences;
use crate::cli::study::terminal::Terminal;
use crate::harness::{self, RESULTS};
use crate::method::StrategyKind;
use crate::study::Files;
use crate::study::baseline::verdicts::{self, Stated};
use crate::study::baseline::{Baseline, Changes};
use crate::study::experiment::Experiment;
use crate::study::results::{self, BASELINES, Results};
use crate::study::runner::Outcome;
use crate::{Result, report};

#[derive(Default)]
pub struct Rerun {
    pub differences: Differences,
    pub results: Vec<Results>,
    /// As they would now be written.
    pub baselines: Files,
}

impl Rerun {
    /// For an update it also writes the results.
    pub fn of(experiments: Vec<Experiment>, is_update: bool) -> Result<Rerun> {
        let mut rerun = Rerun::default();
        let terminal = Terminal::new();
        let mut finished = |outcome: Outcome| {
            let name = &outcome.results.name;
            let path = Baseline::path(Path::new(RESULTS), name);
            match Baseline::read(&path) {
                Ok(stored) => rerun.differences.add(name, changes(&stored, &outcome, &terminal)),
                Err(_) if !path.exists() => {
                    rerun.differences.files.push(format!("{name} is new: there was no {}", path.display()))
                }
                Err(error) => rerun.differences.files.push(error.to_string()),
            }
            rerun.baselines.push(Baseline::of(&outcome).file(path)?);
            if is_update {
                harness::write(&outcome, Path::new(RESULTS))?;
            }
            rerun.results.push(outcome.results);
            Ok(())
        };
        terminal.listen(|listener| harness::run_all(experiments, None, listener, &mut finished))?;
        Ok(rerun)
    }

    /// Returns the verdicts that its results give together with the `others`.
    pub fn compare_verdicts(&mut self, old: Result<Vec<Stated>>, others: Vec<Results>) -> Vec<Stated> {
        self.results.extend(others);
        let new = report::verdicts(&self.results);
        match old {
            Ok(old) => self.differences.verdicts = verdicts::moved(&old, &new),
            Err(error) => self.differences.files.push(error.to_string()),
        }
        new
    }

    /// Lists the stored baselines that are not among its own.
    pub fn list_orphans(&mut self) {
        let stored = results::entries(&Path::new(RESULTS).join(BASELINES)).unwrap_or_default();
        let orphans = stored.iter().filter(|&path| path.is_file() && self.baselines.iter().all(|file| file.0 != *path));
        self.differences.files.extend(orphans.map(|path| format!("{} has no experiment; delete it", path.display())));
    }
}

fn changes(stored: &Baseline, outcome: &Outcome, terminal: &Terminal) -> Changes {
    let Outcome { results, experiment, .. } = outcome;
    // A strategy that a later release adds to "all" moves none of the user's numbers.
    let added = if experiment.strategies == StrategyKind::ALL { stored.lacks(outcome) } else { Vec::new() };
    if !added.is_empty() {
        terminal.note(&format!("{}: its baseline has no {}; `check --update` adds it", results.name, added.join(", ")));
    }
    let mut changes = Changes::between(stored, &Baseline::without(outcome, &added), &experiment.path);
    if changes.numbers.is_empty() && results.has_another_text_than_stored(Path::new(RESULTS)) {
        changes.causes.push(format!("{} has changed, but no number moved.", experiment.path.display()));
    }
    changes
}
