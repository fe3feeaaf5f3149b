//! The subcommands of the study and its report.

mod check;
mod compare;
mod generate;
mod report;
mod reproduce;
mod run;
mod sweep;
mod terminal;
mod trace;

#[derive(clap::Subcommand)]
pub enum Command {
    Compare(compare::Args),
    Trace(trace::Args),
    Reproduce(reproduce::Args),
    Generate(generate::Args),
    Run(run::Args),
    Sweep(sweep::Args),
    Report(report::Args),
    Check(check::Args),
}

impl Command {
    pub fn run(self) -> crate::Result<()> {
        match self {
            Command::Compare(args) => args.run(),
            Command::Trace(args) => args.run(),
            Command::Reproduce(args) => args.run(),
            Command::Generate(args) => args.run(),
            Command::Run(args) => args.run(),
            Command::Sweep(args) => args.run(),
            Command::Report(args) => args.run(),
            Command::Check(args) => args.run(),
        }
    }
}

/// Says where a result is.
fn print_path(path: &std::path::Path) -> crate::Result<()> {
    super::shared::print(format!("{}\n", path.display()))
}
