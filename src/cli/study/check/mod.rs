mod differences;
mod rerun;

use std::path::{Path, PathBuf};

use differences::Differences;
use rerun::Rerun;

use super::{folder_of, long, reproduce};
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
/// Of an experiment that is marked as long, it runs a small fixed sample.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  geopairs check size repulsion\n  geopairs check --update")]
pub struct Args {
    /// Only these experiments, and not the images or the report
    #[arg(value_name = "NAME")]
    names: Vec<String>,

    /// Run the long experiments whole
    #[arg(long)]
    all: bool,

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
        let is_reported = |one: &&Experiment| !one.long || self.all || long::is_stored(one);
        let folders = Vec::from_iter(all.iter().filter(is_reported).map(folder_of));
        let chosen = self.chosen(all)?;
        if let Some(unrun) = chosen.iter().find(|one| !self.names.is_empty() && !is_reported(one)) {
            let name = unrun.name();
            return Err(Error::Failed(format!(
                "{name} is long, and has never been run here; run `geopairs check --update --all {name}`"
            )));
        }
        let (mut experiments, sampled) = long::set_apart(chosen, self.all);
        sampled.iter().try_for_each(|experiment| long::results_of(experiment).map(drop))?;

        // The verdicts also rest on the stored results of the experiments that are not run whole.
        let run_whole = reproduce::folders_of(&experiments);
        experiments.extend(sampled.into_iter().map(|experiment| Experiment { is_sampled: true, ..experiment }));
        let others = pages::read(&existing(folders.iter().filter(|folder| !run_whole.contains(folder))));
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
            let names = long::names(&experiments);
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
        let counts = (experiments.len(), experiments.iter().filter(|experiment| experiment.is_sampled).count());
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
        self.conclude(&rerun, counts)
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
        super::print_path(&page)?;
        if rerun.stale_long.is_empty() {
            return Ok(());
        }
        Err(Error::Failed(format!(
            "a sample cannot update a long experiment; run {}",
            update_command(true, &rerun.stale_long)
        )))
    }

    fn conclude(&self, rerun: &Rerun, (checked, sampled): (usize, usize)) -> Result<()> {
        let differences = &rerun.differences;
        if differences.count() == 0 {
            let matches = if checked == 1 {
                "1 experiment matches its baseline".to_owned()
            } else {
                format!("{checked} experiments match their baselines")
            };
            let rest = if self.names.is_empty() { ", and the report is current" } else { "" };
            let sampled = if sampled > 0 { format!(" ({sampled} long, by a sample)") } else { String::new() };
            return shared::print(format!("{matches}{sampled}{rest}\n"));
        }
        // A closed pipe must not turn a failed check into a quiet success.
        shared::print(differences.text(self.verbose)).ok();
        let mut commands = update_command(self.all, &self.names);
        if !rerun.stale_long.is_empty() {
            commands = format!("{}, and then {commands}", update_command(true, &rerun.stale_long));
        }
        Err(Error::Failed(format!("{} difference(s); if they are meant, run {commands}", differences.count())))
    }
}

fn update_command(runs_all: bool, names: &[String]) -> String {
    let names = String::from_iter(names.iter().map(|name| format!(" {name}")));
    format!("`geopairs check --update{}{names}`", if runs_all { " --all" } else { "" })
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
