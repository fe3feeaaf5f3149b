use std::path::PathBuf;

use crate::Result;
use crate::cli::shared::{self, InputArgs, StrategyArgs};
use crate::harness::{Animation, Recording};
use crate::io::output;
use crate::method::{Instance, Reading, Run, RunOptions, StrategyKind};

/// Print one run of a strategy as CSV, a line for each propagation after the set-up
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  geopairs trace images/bumps.png --strategy filling-rate\n  \
    geopairs trace images/bumps.png --strategy filling-rate --against extrema -o runs.svg")]
pub struct Args {
    /// How the sources are chosen
    #[arg(long, value_name = "NAME", ignore_case = true)]
    strategy: StrategyKind,

    /// For the random strategies
    #[arg(long, default_value_t = 0)]
    seed: u64,

    /// Another way to read the paper; the report's page on two mismatches explains each
    #[arg(long, value_name = "NAME", ignore_case = true)]
    reading: Option<Reading>,

    /// Draw the run on an image, beside another, as an animated .svg file, in place of the CSV
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The strategy of the other run, which takes no --reading
    #[arg(long, value_name = "NAME", ignore_case = true, default_value = "spiral", requires = "output")]
    against: StrategyKind,

    #[command(flatten)]
    run: StrategyArgs,

    #[command(flatten)]
    input: InputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.output.iter().try_for_each(|path| output::extension(path, &["svg"]).map(drop))?;
        let kinds = Vec::from_iter([self.strategy].into_iter().chain(self.output.as_ref().map(|_| self.against)));
        let input = self.input.read(|vertices| Run::require_room(vertices, &kinds, self.run.fill, 1, 0))?;
        let instance = Instance::new(&input.graph);
        let record = |kind: StrategyKind, reading: Option<Reading>| {
            let options = RunOptions { reading, ..self.run.with_seed(self.seed) };
            let bar = shared::progress("filling", 10_000);
            Recording::of(kind.name(), &options, Run::new(&instance, kind, &options)?, |marks| {
                bar.set_position((marks.filling_rate() * 1e4) as u64);
                true
            })
        };
        if let Some(path) = &self.output {
            let animation = Animation::new(&input.graph, path)?;
            return animation.write([&record(self.strategy, self.reading)?, &record(self.against, None)?]);
        }

        let trace = record(self.strategy, self.reading)?.trace;
        let mut table = String::from("propagation,source,known_pairs,filling_rate\n");
        for ((step, rate), number) in trace.steps.iter().zip(trace.filling_rates()).zip(1..) {
            table += &format!("{number},{},{},{rate}\n", step.source, step.known_pairs);
        }
        shared::print(table)
    }
}
