use std::path::{Path, PathBuf};

use super::{report, run};
use crate::Result;
use crate::cli::shared::{self, InputArgs, StrategyArgs};
use crate::study::experiment::{BoundEffort, Experiment};

/// Run every strategy on your own input, and print a table beside the lower bound
#[derive(clap::Args)]
#[command(after_help = "Example:\n  geopairs compare photo.png --seeds 5 -o photo-report")]
pub struct Args {
    /// The runs of each random strategy
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    seeds: u64,

    /// How hard to look for the lower bound and the best cover
    #[arg(long, default_value = "quick", ignore_case = true)]
    bound: BoundEffort,

    /// Also write a small report with curves, and its CSV files
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,

    #[command(flatten)]
    run: StrategyArgs,

    #[command(flatten)]
    input: InputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let InputArgs { path, options } = self.input;
        // An experiment's files are relative to its own folder, and its results then hold no path of this machine.
        let folder = path.parent().unwrap_or(Path::new(""));
        let options = options.with_paths(|path| std::path::absolute(&path).unwrap_or(path));
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let experiment = Experiment {
            path: folder.join("compare"),
            title: format!("The strategies on {name}"),
            files: vec![name],
            seeds: self.seeds,
            repulsion: vec![self.run.repulsion.into()],
            fills: vec![self.run.fill],
            bound: self.bound,
            input: options,
            ..Experiment::default()
        };
        self.output.as_deref().map_or(Ok(()), report::protect)?;
        run::run_all(vec![experiment], None, |outcome| {
            let printed = shared::print(crate::report::text_table(&outcome.results));
            if let Some(folder) = &self.output {
                run::store(outcome, &folder.join("results"))?;
                report::write(&crate::report::render_alone(&outcome.results, folder)?, folder)?;
            }
            printed
        })
    }
}
