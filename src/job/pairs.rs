//! The distances of listed pairs.

use std::path::Path;

use super::distances::{Dtype, Way};
use super::{Job, SiteFiles, marching};
use crate::io::output::{self, Digits, Output, matrix, npy};
use crate::io::sites::PairsFile;
use crate::{Distance, Error, Method, Result};

pub struct Request<'a> {
    pub pairs: &'a Path,
    /// If there are any, the pairs are of their ids.
    pub sites: SiteFiles<'a>,
    pub way: Way,
    pub dtype: Dtype,
    pub output: &'a Path,
}

impl Request<'_> {
    pub fn run(&self, job: &Job) -> Result<()> {
        let format = job.check_output(self.output, matrix::FORMATS)?;
        let method = match self.way {
            Way::Engine(method) => method,
            Way::FastMarching => Method::Auto,
            Way::Strategy(_) => {
                let cause = "a strategy fills the whole matrix; with --pairs, leave --method out";
                return Err(Error::Argument(cause.into()));
            }
        };
        if self.sites.from.is_none() && self.sites.to.is_some() {
            return Err(Error::Argument("with --pairs, --to-sites needs --sites for the starts".into()));
        }
        let site_files = [job.open_sites(self.sites.from)?, job.open_sites(self.sites.to)?];
        let file = PairsFile::read(self.pairs, job.options.conventions())?;
        let (scene, marching) = job.read_with_marching(self.way == Way::FastMarching, |_| Ok(()))?;
        let [from, to] = job.locate_ends(site_files, &scene)?;
        let sites = from.as_ref().map(|from| [from, to.as_ref().unwrap_or(from)]);
        let pairs = file.locate(&scene, sites, job.note)?;
        let is_f32 = self.dtype.is_f32(job, &scene.graph, self.way);
        if is_f32 && (scene.graph.scale().longest as f32).is_infinite() {
            return Err(Error::Overflow("f32"));
        }
        let labels = job.labels(self.output, None)?;
        let mut output = Output::create(self.output)?;

        let distances = match marching {
            Some(marching) => marching::pairs(job, &marching, &pairs.vertices)?,
            None => job.engine(&scene, method, Some(0))?.pairs(&pairs.vertices, job.watch)?,
        };
        let apart = distances.iter().filter(|distance| distance.is_infinite()).count();
        if apart > 0 {
            (job.note)(&format!("no path joins {apart} of the {} pairs, so their distance is inf", distances.len()));
        }
        match (format, is_f32) {
            ("npy", true) => write_array::<f32>(&mut output, &distances)?,
            ("npy", false) => write_array::<f64>(&mut output, &distances)?,
            _ => {
                let digits = if is_f32 { Digits::of::<f32>(&scene.graph) } else { Digits::of::<f64>(&scene.graph) };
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
