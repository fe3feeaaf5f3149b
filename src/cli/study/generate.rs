use std::path::PathBuf;

use crate::Result;
use crate::io::output::{self, grey};
use crate::method::Family;

/// Write one test image, with grey levels 1 to 255
#[derive(clap::Args)]
#[command(after_help = "Example:\n  geopairs generate hairpin --size 64 --seed 7 -o hairpin.png")]
pub struct Args {
    /// The family of images
    #[arg(ignore_case = true)]
    family: Family,

    /// The side, in pixels
    #[arg(long, default_value_t = 25, value_parser = clap::value_parser!(u32).range(1..))]
    size: u32,

    /// The member of the family; 0 is the reference picture
    #[arg(long, default_value_t = 0)]
    seed: u64,

    /// A .png or .pgm file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let is_png = output::extension(&self.output, &["png", "pgm"])? == "png";
        let image = self.family.image(self.size as usize, self.seed)?;
        output::write(&self.output, if is_png { grey::grey_png(&image)? } else { grey::pgm(&image) })
    }
}
