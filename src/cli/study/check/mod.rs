mod differences;

use std::path::{Path, PathBuf};

use differences::Differences;

use super::reproduce;
use super::terminal::Terminal;
use crate::cli::shared;
use crate::harness::{self, REPORT, RESULTS, pages};
use crate::io::output;
use crate::method::StrategyKind;
use crate::study::Files;
use crate::study::baseline::{Baseline, Changes, verdicts};
use crate::study::experiment::Experiment;
use crate::study::results::{self, BASELINES, Results};
use crate::study::runner::Outcome;
use crate::{Error, Result, report};

/// Run the experiments again, and say what differs from results/baselines/, and why
///
/// Also fails if images/, results/ or report/ is not what `reproduce` would write. It never uses a kept run.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  geopairs check size repulsion\n  geopairs check --update")]
pub struct Args {
    /// Only these experiments, and not the images or the report
    #[arg(value_name = "NAME")]
    names: Vec<String>,

    /// Accept the new numbers: write the baselines, the results and the report
    #[arg(long)]
    update: bool,

    /// List every number and file that differs, and not just the first few
    #[arg(short, long)]
    verbose: bool,
}

/// What a check has found so far.
#[derive(Default)]
struct Found {
    differences: Differences,
    /// The experiments that were run again.
    results: Vec<Results>,
    baselines: Files,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let results = Path::new(RESULTS);
        let experiments = reproduce::experiments()?;
        let folders = reproduce::folders_of(&experiments);
        let experiments = self.chosen(experiments)?;
        self.prepare(&experiments)?;
        let chosen = reproduce::folders_of(&experiments);
        let others =
            Vec::from_iter(folders.iter().filter(|folder| folder.exists() && !chosen.contains(folder)).cloned());
        let mut current = pages::read(&others)?;

        // An update replaces the results, from which older baselines take their verdicts.
        let old_verdicts =
            verdicts::read(results).transpose().unwrap_or_else(|| Ok(report::verdicts(&stored(&folders))));
        let Found { mut differences, results: fresh, mut baselines } = self.run_again(experiments)?;
        let checked = fresh.len();
        let mut files = if self.names.is_empty() { reproduce::images()? } else { Files::new() };
        if !self.update {
            fresh.iter().try_for_each(|fresh| fresh.files(results).map(|written| files.extend(written)))?;
        }

        current.extend(fresh);
        let new_verdicts = report::verdicts(&current);
        match old_verdicts {
            Ok(old) => differences.verdicts = verdicts::moved(&old, &new_verdicts),
            Err(error) => differences.files.push(error.to_string()),
        }
        if self.names.is_empty() {
            differences.files.extend(orphans(&baselines));
        }

        if self.update {
            baselines.extend(verdicts::file(results, &new_verdicts)?);
            output::write_all(&[baselines, files].concat())?;
            let page = pages::write(&report_files(&[others, chosen].concat())?, Path::new(REPORT))?;
            shared::print(differences.text(self.verbose))?;
            if differences.need_a_new_version() {
                shared::note(
                    "the same version now gives other numbers; raise `version` in Cargo.toml, and update again",
                );
            }
            return super::print_path(&page);
        }
        if self.names.is_empty() {
            match report_files(&folders) {
                Ok(pages) => {
                    let leftovers = pages::leftovers(&pages, Path::new(REPORT));
                    differences.files.extend(leftovers.iter().map(|path| format!("{} is left over", path.display())));
                    files.extend(pages);
                }
                Err(error) => differences.files.push(error.to_string()),
            }
        }
        let is_stale = |(path, bytes): &&(PathBuf, Vec<u8>)| std::fs::read(path).ok().as_ref() != Some(bytes);
        differences.files.extend(files.iter().filter(is_stale).map(|(path, _)| format!("{} is stale", path.display())));
        self.conclude(&differences, checked)
    }

    /// A name may also be given as the experiment's file.
    fn chosen(&self, mut experiments: Vec<Experiment>) -> Result<Vec<Experiment>> {
        let is_called = |experiment: &Experiment, name: &String| {
            experiment.name().eq_ignore_ascii_case(name) || Path::new(name).file_name() == experiment.path.file_name()
        };
        if let Some(name) = self.names.iter().find(|name| !experiments.iter().any(|one| is_called(one, name))) {
            let names = Vec::from_iter(experiments.iter().map(Experiment::name)).join(", ");
            return Err(Error::Argument(format!("there is no experiment called {name:?}; choose from {names}")));
        }
        experiments.retain(|one| self.names.is_empty() || self.names.iter().any(|name| is_called(one, name)));
        Ok(experiments)
    }

    /// Fails before any run if the check could not end well.
    fn prepare(&self, experiments: &[Experiment]) -> Result<()> {
        let photographs = reproduce::missing_photographs(experiments);
        if self.update {
            pages::protect(Path::new(REPORT))?;
            return output::write_all(&photographs);
        }
        let baselines = Path::new(RESULTS).join(BASELINES);
        if !baselines.is_dir() {
            return Err(Error::content(&baselines, "is missing; `geopairs check --update` writes it"));
        }
        photographs
            .first()
            .map_or(Ok(()), |(path, _)| Err(Error::content(path, "is missing; `geopairs reproduce` writes it")))
    }

    fn run_again(&self, experiments: Vec<Experiment>) -> Result<Found> {
        let mut described =
            Vec::from_iter(experiments.iter().map(|one| (one.path.clone(), one.strategies == StrategyKind::ALL)))
                .into_iter();
        let mut found = Found::default();
        let terminal = Terminal::new();
        let mut compare = |outcome: Outcome| {
            let (file, has_all_strategies) = described.next().unwrap_or_default();
            let name = &outcome.results.name;
            let path = Baseline::path(Path::new(RESULTS), name);
            match Baseline::read(&path) {
                Ok(stored) => {
                    // A strategy that a later release adds to "all" moves none of the user's numbers.
                    let new = if has_all_strategies { stored.lacks(&outcome) } else { Vec::new() };
                    if !new.is_empty() {
                        let remedy = if self.update { "it is added" } else { "`check --update` adds it" };
                        terminal.note(&format!("{name}: its baseline has no {}; {remedy}", new.join(", ")));
                    }
                    found.differences.add(name, Changes::between(&stored, &Baseline::without(&outcome, &new), &file));
                }
                Err(_) if !path.exists() => {
                    found.differences.files.push(format!("{name} is new: there was no {}", path.display()))
                }
                Err(error) => found.differences.files.push(error.to_string()),
            }
            found.baselines.push(Baseline::of(&outcome).file(path)?);
            if self.update {
                harness::write(&outcome, Path::new(RESULTS))?;
            }
            found.results.push(outcome.results);
            Ok(())
        };
        terminal.listen(|listener| harness::run_all(experiments, None, listener, &mut compare))?;
        Ok(found)
    }

    fn conclude(&self, differences: &Differences, checked: usize) -> Result<()> {
        if differences.count() == 0 {
            let matches = if checked == 1 {
                "1 experiment matches its baseline".to_owned()
            } else {
                format!("{checked} experiments match their baselines")
            };
            let rest = if self.names.is_empty() { ", and the report is current" } else { "" };
            return shared::print(format!("{matches}{rest}\n"));
        }
        // A closed pipe must not turn a failed check into a quiet success.
        shared::print(differences.text(self.verbose)).ok();
        let command = Vec::from_iter(self.names.iter().map(|name| format!(" {name}"))).concat();
        Err(Error::Failed(format!(
            "{} difference(s); if they are meant, run `geopairs check --update{command}`",
            differences.count()
        )))
    }
}

/// Those of the results that can be read.
fn stored(folders: &[PathBuf]) -> Vec<Results> {
    folders.iter().filter_map(|folder| Results::read(folder).ok()).collect()
}

fn report_files(folders: &[PathBuf]) -> Result<Files> {
    pages::draw(&pages::read(folders)?, Path::new(RESULTS), Path::new(REPORT))
}

/// The stored baselines that are not among these.
fn orphans(baselines: &Files) -> Vec<String> {
    let stored = results::entries(&Path::new(RESULTS).join(BASELINES)).unwrap_or_default();
    let orphans = stored.iter().filter(|&path| path.is_file() && baselines.iter().all(|file| file.0 != *path));
    orphans.map(|path| format!("{} has no experiment; delete it", path.display())).collect()
}
