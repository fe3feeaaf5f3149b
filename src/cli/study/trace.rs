use crate::Result;
use crate::cli::shared::{self, InputArgs, StrategyArgs};
use crate::method::{Instance, Reading, Run, RunOptions, StrategyKind};

/// Print one run of a strategy as CSV, a line for each propagation after the set-up
#[derive(clap::Args)]
#[command(after_help = "Example:\n  geopairs trace images/bumps.png --strategy filling-rate")]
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

    #[command(flatten)]
    run: StrategyArgs,

    #[command(flatten)]
    input: InputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let input = self.input.read(|vertices| Run::require_room(vertices, &[self.strategy], self.run.fill, 1, 0))?;
        let instance = Instance::new(&input.graph);
        let options = RunOptions { reading: self.reading, ..self.run.with_seed(self.seed) };
        let run = Run::new(&instance, self.strategy, &options)?;
        let bar = shared::progress("filling", 10_000);
        let trace = run.finish(move |marks| {
            bar.set_position((marks.filling_rate() * 1e4) as u64);
            true
        })?;
        let mut table = String::from("propagation,source,known_pairs,filling_rate\n");
        for ((step, rate), number) in trace.steps.iter().zip(trace.filling_rates()).zip(1..) {
            table += &format!("{number},{},{},{rate}\n", step.source, step.known_pairs);
        }
        shared::print(table)
    }
}
