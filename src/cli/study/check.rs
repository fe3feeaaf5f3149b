use std::path::Path;

use super::reproduce::{self, REPORT, RESULTS};
use super::{report, run};
use crate::cli::shared;
use crate::io::output;
use crate::method::StrategyKind;
use crate::study::Files;
use crate::study::baseline::Baseline;
use crate::study::experiment::Experiment;
use crate::study::results::{self, BASELINES};
use crate::{Error, Result};

/// Run the experiments again, and list each number that differs from results/baselines/
///
/// Also fails if images/, results/ or report/ is not what `reproduce` would write.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  geopairs check --update")]
pub struct Args {
    /// Accept the new numbers: write the baselines, the results and the report
    #[arg(long)]
    update: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (results, experiments) = (Path::new(RESULTS), reproduce::experiments()?);
        let folders = reproduce::folders_of(&experiments);
        if !self.update && !results.join(BASELINES).is_dir() {
            return Err(Error::content(&results.join(BASELINES), "is missing; `geopairs check --update` writes it"));
        }
        let photographs = reproduce::missing_photographs(&experiments);
        if let Some((path, _)) = photographs.first().filter(|_| !self.update) {
            return Err(Error::content(path, "is missing; `geopairs reproduce` writes it"));
        }
        output::write_all(&photographs)?;
        let (mut faults, mut baselines, mut files) = (Vec::new(), Files::new(), reproduce::images()?);
        let of_all = experiments.iter().filter(|experiment| experiment.strategies == StrategyKind::ALL);
        let of_all: Vec<String> = of_all.map(Experiment::name).collect();
        run::run_all(experiments, None, |outcome| {
            let (name, fresh) = (&outcome.results.name, Baseline::of(outcome));
            let path = Baseline::path(results, name);
            match Baseline::read(&path) {
                Ok(stored) => {
                    // A strategy that a later release adds to "all" moves none of the user's numbers.
                    let new = if of_all.contains(name) { stored.lacks(outcome) } else { Vec::new() };
                    if !new.is_empty() && !self.update {
                        let new = new.join(", ");
                        shared::note(format_args!("{name}: its baseline has no {new}; `check --update` adds it"));
                    }
                    let moved = Baseline::without(outcome, &new).moved_from(&stored);
                    faults.extend(moved.iter().map(|line| format!("{name}: {line}")));
                }
                Err(error) => faults.push(error.to_string()),
            }
            baselines.push(fresh.file(path)?);
            if self.update {
                return run::store(outcome, results);
            }
            files.extend(outcome.results.files(results)?);
            Ok(())
        })?;
        let stored = results::entries(&results.join(BASELINES)).unwrap_or_default();
        for orphan in stored.iter().filter(|&path| baselines.iter().all(|file| file.0 != *path)) {
            faults.push(format!("{} has no experiment; delete it", orphan.display()));
        }
        let draw = || report::draw(&folders, results, Path::new(REPORT));
        if self.update {
            output::write_all(&[baselines, files].concat())?;
            print(&faults)?;
            return report::write(&draw()?, Path::new(REPORT));
        }
        match draw() {
            Ok(pages) => {
                faults.extend(
                    report::leftovers(&pages, Path::new(REPORT))
                        .iter()
                        .map(|path| format!("{} is left over", path.display())),
                );
                files.extend(pages);
            }
            Err(error) => faults.push(error.to_string()),
        }
        let is_stale = |(path, bytes): &&(_, Vec<u8>)| std::fs::read(path).ok().as_ref() != Some(bytes);
        faults.extend(files.iter().filter(is_stale).map(|(path, _)| format!("{} is stale", path.display())));
        // A closed pipe must not turn a failed check into a quiet success.
        print(&faults).ok();
        match faults.len() {
            0 => shared::print(format!(
                "{} experiments match their baselines, and the report is current\n",
                folders.len()
            )),
            count => {
                Err(Error::Failed(format!("{count} difference(s); if they are meant, run `geopairs check --update`")))
            }
        }
    }
}

fn print(lines: &[String]) -> Result<()> {
    shared::print(lines.iter().map(|line| format!("{line}\n")).collect::<String>())
}
