//! The distances of listed pairs.

use std::path::PathBuf;

use super::Job;
use super::context::Context;
use crate::graph::Limit;
use crate::io::output::{self, Digits, Output, matrix, npy};
use crate::io::sites::PairsFile;
use crate::{Distance, Dtype, Error, PreparedOptions, Result, Way};

/// One distance for each row of a table, as from `geopairs distances --pairs`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pairs {
    /// The table, with two places on each row.
    pub pairs: PathBuf,
    /// A file of sites. The pairs are then of their ids.
    pub sites: Option<PathBuf>,
    /// The sites at the ends of the pairs, if they are others.
    pub to_sites: Option<PathBuf>,
    /// If set, a distance beyond this is infinity.
    pub max_cost: Option<f64>,
    /// How to find the distances. A strategy is refused.
    pub way: Way,
    /// The type of the numbers.
    pub dtype: Dtype,
    /// A `.npy` or `.csv` file.
    pub output: PathBuf,
}

impl Pairs {
    /// The distances of these pairs, by the fastest method.
    pub fn new(pairs: impl Into<PathBuf>, output: impl Into<PathBuf>) -> Pairs {
        Pairs {
            pairs: pairs.into(),
            sites: None,
            to_sites: None,
            max_cost: None,
            way: Way::default(),
            dtype: Dtype::Auto,
            output: output.into(),
        }
    }

    /// Writes the distances.
    pub fn run(&self, job: &Job) -> Result<()> {
        let job = &Context::new(job, &[Some(&self.pairs), self.sites.as_deref(), self.to_sites.as_deref()]);
        let format = job.check_output(&self.output, matrix::FORMATS)?;
        if let Way::Strategy(_) = self.way {
            return Err(Error::Argument("a strategy fills the whole matrix; with --pairs, leave --method out".into()));
        }
        if self.sites.is_none() && self.to_sites.is_some() {
            return Err(Error::Argument("with --pairs, --to-sites needs --sites for the starts".into()));
        }
        Limit::checked(self.max_cost)?;
        let site_files = job.open_ends(self.sites.as_deref(), self.to_sites.as_deref())?;
        let file = PairsFile::read(&self.pairs, job.options, job.note)?;
        let options = PreparedOptions { way: self.way, dtype: self.dtype, ..PreparedOptions::default() };
        let (input, prepared) = job.prepare(&options, |_| Ok(()))?;
        let [from, to] = job.locate_ends(site_files, &input)?;
        let sites = from.as_ref().map(|from| [from, to.as_ref().unwrap_or(from)]);
        let pairs = file.locate(&input, sites)?;
        let is_f32 = job.is_f32(&prepared)?;
        if is_f32 {
            input.graph.check_type::<f32>()?;
        }
        let labels = job.labels(&self.output, None)?;
        let mut output = Output::create(&self.output)?;

        let mut distances = match sites {
            Some([from, to]) => prepared.site_pairs(&from.sites, &to.sites, &pairs.ends, job.watch)?,
            None => prepared.pairs(&pairs.ends, job.watch)?,
        };
        let apart = distances.iter().filter(|distance| distance.is_infinite()).count();
        if apart > 0 {
            (job.note)(&format!("no path joins {apart} of the {} pairs, so their distance is inf", distances.len()));
        }
        prepared.cut_off(&mut distances, self.max_cost)?;
        match (format, is_f32) {
            ("npy", true) => write_array::<f32>(&mut output, &distances)?,
            ("npy", false) => write_array::<f64>(&mut output, &distances)?,
            _ => {
                let digits = if is_f32 { Digits::of::<f32>(&input.graph) } else { Digits::of::<f64>(&input.graph) };
                output.write(format!("{},distance\n", output::fields(pairs.header())).as_bytes())?;
                for (places, distance) in pairs.rows().zip(distances) {
                    output.write(format!("{},{}\n", output::fields(places), digits.show(distance)).as_bytes())?;
                }
            }
        }
        job.commit([(output, labels)])
    }
}

fn write_array<T: Distance>(output: &mut Output, distances: &[f64]) -> Result<()> {
    let values = Vec::from_iter(distances.iter().map(|&distance| T::from_f64(distance)));
    npy::array(output, 'f', &[values.len()], &values)
}
