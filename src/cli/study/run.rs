use std::path::{Path, PathBuf};

use crate::cli::shared;
use crate::io::output;
use crate::study::experiment::Experiment;
use crate::study::runner::{Outcome, Study};
use crate::{Error, Result};

/// Run experiments and write their results as CSV
#[derive(clap::Args)]
#[command(after_help = "Example:\n  geopairs run experiments/repulsion.toml experiments/size.toml")]
pub struct Args {
    /// Experiment files
    #[arg(required = true, value_name = "FILE.toml")]
    files: Vec<PathBuf>,

    /// Each experiment gets a folder here, named after its file
    #[arg(short, long, value_name = "DIR", default_value = "results")]
    output: PathBuf,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let experiments = self.files.iter().map(|file| Experiment::read(file)).collect::<Result<_>>()?;
        run_all(experiments, Some(&self.output), |outcome| {
            store(outcome, &self.output)?;
            shared::print(format!("{}\n", self.output.join(&outcome.results.name).display()))
        })
    }
}

/// Runs each experiment under one progress bar. With `resume_in`, an interrupted try goes on where it stopped.
pub fn run_all(
    experiments: Vec<Experiment>,
    resume_in: Option<&Path>,
    mut finished: impl FnMut(&Outcome) -> Result<()>,
) -> Result<()> {
    for (index, experiment) in experiments.iter().enumerate() {
        if let Some(twin) =
            experiments[..index].iter().find(|other| other.name().eq_ignore_ascii_case(&experiment.name()))
        {
            let (first, second) = (twin.path.display(), experiment.path.display());
            return Err(Error::Argument(format!("{first} and {second} would share a folder of results; rename one")));
        }
    }
    let studies = experiments.into_iter().map(Study::new).collect::<Result<Vec<_>>>()?;
    crate::study::samples::distinct(studies.iter().flat_map(Study::notes)).into_iter().for_each(shared::note);
    let bar = shared::progress("", studies.iter().map(Study::work).fold(0, u64::saturating_add));
    for study in &studies {
        bar.set_message(study.experiment.name());
        let outcome = study.run(resume_in, &|work| bar.inc(work))?;
        bar.suspend(|| finished(&outcome))?;
    }
    resume_in.inspect(|folder| studies.iter().for_each(|study| study.forget(folder)));
    Ok(())
}

/// Writes an experiment's folder in `results`.
pub fn store(outcome: &Outcome, results: &Path) -> Result<()> {
    let traces = outcome.traces_file(results)?;
    output::write_all(&outcome.results.files(results)?)?;
    traces.commit()
}
