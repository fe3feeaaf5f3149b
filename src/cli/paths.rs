use std::path::PathBuf;

use super::shared::{EndArgs, InputArgs};
use crate::Result;
use crate::job::Paths;

/// Write the least-cost path of each pair of sites
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  geopairs paths cost.tif --metric mean --spacing file --sites sites.csv -o paths.geojson"
)]
#[command(mut_arg("sites", |sites| sites.required(true)))]
pub struct Args {
    #[command(flatten)]
    ends: EndArgs,

    /// A .geojson file of lines on the raster, or a .csv table of each path's vertices
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    input: InputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        // The parser requires the sites.
        let sites = self.ends.from.sites.unwrap_or_default();
        self.input.job(|job| Paths { sites, to_sites: self.ends.to_sites, output: self.output }.run(job))
    }
}
