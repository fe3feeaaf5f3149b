mod differences;
mod rerun;

use std::path::{Path, PathBuf};

use differences::Differences;
use rerun::Rerun;

use super::reproduce;
use crate::cli::shared;
use crate::harness::{REPORT, RESULTS, pages};
use crate::io::output;
use crate::study::Files;
use crate::study::baseline::verdicts::{self, Stated};
use crate::study::experiment::Experiment;
use crate::study::results::{BASELINES, Results};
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

impl Args {
    pub fn run(self) -> Result<()> {
        let all = reproduce::experiments()?;
        let folders = reproduce::folders_of(&all);
        let experiments = self.chosen(all)?;

        // The verdicts also rest on the stored results of the experiments that are not run again.
        let chosen = reproduce::folders_of(&experiments);
        let others = pages::read(&existing(folders.iter().filter(|folder| !chosen.contains(folder))));
        if self.update {
            self.update(experiments, others?, &folders)
        } else {
            self.check(experiments, others, &folders)
        }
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

    /// `folders` are those of the results of every experiment, chosen or not.
    fn check(&self, experiments: Vec<Experiment>, others: Result<Vec<Results>>, folders: &[PathBuf]) -> Result<()> {
        let results = Path::new(RESULTS);
        if !results.join(BASELINES).is_dir() {
            return Err(Error::content(&results.join(BASELINES), "is missing; `geopairs check --update` writes it"));
        }
        if let Some((path, _)) = reproduce::missing_photographs(&experiments).first() {
            return Err(Error::content(path, "is missing; `geopairs reproduce` writes it"));
        }
        let count = experiments.len();
        let mut rerun = Rerun::of(experiments, false)?;

        let mut expected = Files::new();
        for fresh in &rerun.results {
            expected.extend(fresh.files(results)?);
        }
        match others {
            Ok(others) => drop(rerun.compare_verdicts(old_verdicts(folders), others)),
            Err(error) => shared::note(format_args!("the verdicts are not checked: {error}")),
        }
        if self.names.is_empty() {
            rerun.list_orphans();
            expected.extend(reproduce::images()?);
            expected.extend(expected_report(folders, &mut rerun.differences));
        }
        for (path, _) in expected.iter().filter(|(path, bytes)| std::fs::read(path).ok().as_ref() != Some(bytes)) {
            rerun.differences.files.push(format!("{} is stale", path.display()));
        }
        self.conclude(&rerun.differences, count)
    }

    fn update(&self, experiments: Vec<Experiment>, others: Vec<Results>, folders: &[PathBuf]) -> Result<()> {
        pages::protect(Path::new(REPORT))?;
        output::write_all(&reproduce::missing_photographs(&experiments))?;
        // Before the results are replaced, since they may be what these come from.
        let old_verdicts = old_verdicts(folders);
        let mut rerun = Rerun::of(experiments, true)?;
        let new_verdicts = rerun.compare_verdicts(old_verdicts, others);

        let mut files = Files::from_iter(verdicts::file(Path::new(RESULTS), &new_verdicts)?);
        if self.names.is_empty() {
            rerun.list_orphans();
            files.extend(reproduce::images()?);
        }
        output::write_all(&[rerun.baselines, files].concat())?;
        let page = pages::write(&draw(&existing(folders.iter()))?, Path::new(REPORT))?;

        shared::print(rerun.differences.text(self.verbose))?;
        if rerun.differences.need_a_new_version() {
            shared::note("the same version now gives other numbers; raise `version` in Cargo.toml, and update again");
        }
        super::print_path(&page)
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

fn existing<'a>(folders: impl Iterator<Item = &'a PathBuf>) -> Vec<PathBuf> {
    folders.filter(|folder| folder.exists()).cloned().collect()
}

/// Older baselines hold no verdicts, so theirs are those of whichever stored results can be read.
fn old_verdicts(folders: &[PathBuf]) -> Result<Vec<Stated>> {
    let stored = || Vec::from_iter(folders.iter().filter_map(|folder| Results::read(folder).ok()));
    Ok(verdicts::read(Path::new(RESULTS))?.unwrap_or_else(|| report::verdicts(&stored())))
}

fn draw(folders: &[PathBuf]) -> Result<Files> {
    pages::draw(&pages::read(folders)?, Path::new(RESULTS), Path::new(REPORT))
}

/// The files that the report should have. Any others of its own count as differences, and so does a failure to draw it.
fn expected_report(folders: &[PathBuf], differences: &mut Differences) -> Files {
    match draw(folders) {
        Ok(files) => {
            let leftovers = pages::leftovers(&files, Path::new(REPORT));
            differences.files.extend(leftovers.iter().map(|path| format!("{} is left over", path.display())));
            files
        }
        Err(error) => {
            differences.files.push(error.to_string());
            Files::new()
        }
    }
}
