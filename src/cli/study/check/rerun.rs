//! Runs experiments again, and sets each beside its baseline.

use std::path::{Path, PathBuf};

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
    /// The long experiments whose sample has shown a difference.
    pub stale_long: Vec<String>,
    /// The baselines of all the experiments, sampled or not.
    compared: Vec<PathBuf>,
}

impl Rerun {
    /// For an update it also writes the results.
    pub fn of(experiments: Vec<Experiment>, is_update: bool) -> Result<Rerun> {
        let mut rerun = Rerun::default();
        let terminal = Terminal::new();
        let mut finished = |outcome: Outcome| {
            let path = Baseline::path(Path::new(RESULTS), &outcome.results.name);
            let before = rerun.differences.count();
            rerun.compare(&path, &outcome, &terminal);
            if outcome.experiment.is_sampled {
                rerun.stale_long.extend((rerun.differences.count() > before).then_some(outcome.results.name));
                return Ok(());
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

    fn compare(&mut self, path: &Path, outcome: &Outcome, terminal: &Terminal) {
        let name = &outcome.results.name;
        self.compared.push(path.to_owned());
        match Baseline::read(path) {
            Ok(stored) if outcome.experiment.is_sampled => {
                self.differences.files.extend(why_stale(&stored, outcome));
                let changes = changes(&stored.on_inputs_of(&outcome.results), outcome, terminal);
                // A sample's means would pass for the experiment's.
                self.differences.add(name, Changes { means: Vec::new(), ..changes });
            }
            Ok(stored) => self.differences.add(name, changes(&stored, outcome, terminal)),
            Err(_) if !path.exists() => {
                self.differences.files.push(format!("{name} is new: there was no {}", path.display()))
            }
            Err(error) => self.differences.files.push(error.to_string()),
        }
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
        let orphans = stored.iter().filter(|&path| path.is_file() && !self.compared.contains(path));
        self.differences.files.extend(orphans.map(|path| format!("{} has no experiment; delete it", path.display())));
    }
}

/// What a sample's runs cannot show: whether a long experiment's stored results and baseline are still its own.
fn why_stale(baseline: &Baseline, Outcome { results: sample, experiment, .. }: &Outcome) -> Option<String> {
    let folder = Path::new(RESULTS).join(&sample.name);
    let stored = match Results::read(&folder) {
        Ok(stored) => stored,
        Err(error) => return Some(error.to_string()),
    };
    let cause = if sample.has_another_text_than_stored(Path::new(RESULTS)) || !baseline.has_settings_of(experiment) {
        format!("{} has changed", experiment.path.display())
    } else if sample.fact("inputs") != stored.fact("inputs") {
        "its inputs have changed".to_owned()
    } else if !baseline.agrees_with(&stored) {
        "its numbers are not those of its baseline".to_owned()
    } else if !stored.include(sample) {
        "the sample gives other numbers".to_owned()
    } else {
        return None;
    };
    Some(format!("{} is stale: {cause}", folder.display()))
}

fn changes(stored: &Baseline, outcome: &Outcome, terminal: &Terminal) -> Changes {
    let Outcome { results, experiment, .. } = outcome;
    // A strategy that a later release adds to "all" moves none of the user's numbers.
    let added = if experiment.strategies == StrategyKind::ALL { stored.lacks(outcome) } else { Vec::new() };
    if !added.is_empty() {
        terminal.note(&format!("{}: its baseline has no {}; `check --update` adds it", results.name, added.join(", ")));
    }
    let mut changes = Changes::between(stored, &Baseline::without(outcome, &added), &experiment.path);
    if changes.numbers.is_empty() && !experiment.is_sampled && results.has_another_text_than_stored(Path::new(RESULTS))
    {
        changes.causes.push(format!("{} has changed, but no number moved.", experiment.path.display()));
    }
    changes
}
