use std::path::{Path, PathBuf};

use crate::cli::shared;
use crate::io::output;
use crate::study::Files;
use crate::study::results::{self, Results};
use crate::study::timings::Timings;
use crate::{Error, Result, report};

/// Draw the report from stored results, running nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  geopairs report --results sweeps/results -o sweeps/report")]
pub struct Args {
    /// The folder that `run` or `reproduce` wrote to
    #[arg(long, value_name = "DIR", default_value = "results")]
    results: PathBuf,

    /// The report's folder
    #[arg(short, long, value_name = "DIR", default_value = "report")]
    output: PathBuf,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let folders = if self.results.is_dir() { Results::folders(&self.results)? } else { Vec::new() };
        if folders.is_empty() {
            return Err(Error::content(
                &self.results,
                "has no results; make some with `geopairs reproduce` or `geopairs run`",
            ));
        }
        write(&draw(&folders, &self.results, &self.output)?, &self.output)
    }
}

/// The report of the experiments in `folders`.
pub fn draw(folders: &[PathBuf], results: &Path, report: &Path) -> Result<Files> {
    let mut folders = folders.to_vec();
    folders.sort();
    let all = folders.iter().map(|folder| Results::read(folder)).collect::<Result<Vec<_>>>()?;
    report::render(&all, Timings::read(results)?.as_ref(), report)
}

/// Fails if a report in this folder would replace a README that is not a report.
pub fn protect(folder: &Path) -> Result<()> {
    protect_page(&folder.join("README.md"))
}

fn protect_page(path: &Path) -> Result<()> {
    if path.exists() && !is_ours(path) {
        return Err(Error::content(
            path,
            "is not a report of geopairs, and would be lost; move it or use another folder",
        ));
    }
    Ok(())
}

/// Puts a report in place of the one before, and prints where it is.
pub fn write(files: &Files, folder: &Path) -> Result<()> {
    files.iter().try_for_each(|(path, _)| protect_page(path))?;
    output::write_all(files)?;
    leftovers(files, folder).iter().try_for_each(|path| std::fs::remove_file(path).map_err(Error::file(path)))?;
    shared::print(format!("{}\n", folder.join("README.md").display()))
}

/// The pages and figures of an earlier report that are not among `files`.
pub fn leftovers(files: &Files, folder: &Path) -> Vec<PathBuf> {
    let present = [folder, &folder.join("figures")].map(|folder| results::entries(folder).unwrap_or_default()).concat();
    present.into_iter().filter(|path| files.iter().all(|file| file.0 != *path) && is_ours(path)).collect()
}

fn is_ours(path: &Path) -> bool {
    let is_marked = |text: String| text.lines().take(2).any(|line| line == report::MARK);
    output::extension(path, &["md", "svg"]).is_ok() && std::fs::read_to_string(path).is_ok_and(is_marked)
}
