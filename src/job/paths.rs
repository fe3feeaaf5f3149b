//! The least-cost path of each pair of sites.

use std::path::PathBuf;

use rayon::prelude::*;

use super::Job;
use super::context::Context;
use crate::base::progress::Meter;
use crate::base::random::Random;
use crate::io::output::paths::{self, PathText};
use crate::io::output::{self, Output};
use crate::{Error, Geodesic, Result};

/// Searches between two writes, for each thread. More would keep the threads busier, and hold more paths in memory.
const SEARCHES_AT_A_TIME: usize = 4;
/// The most paths that one search holds. A site that has more is searched from again.
const PATHS_AT_A_TIME: usize = 2048;
/// The size of more paths than this is foreseen, from so many starts at most, with so many ends each.
const MANY_PATHS: u128 = 10_000;
const SAMPLE: [usize; 2] = [8, 64];
const ADVICE: &str = "ask for fewer sites, or for the traffic, which counts the paths through each cell";

/// The least-cost path of each pair of sites, as from `geopairs paths`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Paths {
    /// A file of the sites that paths start from.
    pub sites: PathBuf,
    /// The sites that they end at, if they are others.
    pub to_sites: Option<PathBuf>,
    /// A `.geojson` file of lines on a raster, or a `.csv` table of each path's vertices.
    pub output: PathBuf,
}

impl Paths {
    /// The paths among these sites.
    pub fn new(sites: impl Into<PathBuf>, output: impl Into<PathBuf>) -> Paths {
        Paths { sites: sites.into(), to_sites: None, output: output.into() }
    }

    /// Writes the paths.
    pub fn run(&self, job: &Job) -> Result<()> {
        let job = &Context::new(job, &[Some(&self.sites), self.to_sites.as_deref()]);
        job.check_output(&self.output, paths::FORMATS)?;
        let files = [job.open_sites(Some(&self.sites))?, job.open_sites(self.to_sites.as_deref())?];
        let (input, prepared) = job.prepare(&Default::default(), |_| Ok(()))?;
        let text = PathText::new(&self.output, &input)?;
        let [Some(from), others] = job.locate_ends(files, &input)? else {
            return Err(Error::Argument("paths start at --sites".into()));
        };
        if others.is_none() && from.sites.len() == 1 {
            return Err(Error::content(&from.path, "a path needs two sites; add one, or give --to-sites"));
        }
        if text.loses_crs() {
            job.note_lost_crs(&self.output);
        }
        let (from, to) = (&from.sites, &others.as_ref().unwrap_or(&from).sites);
        // One search serves all the paths of a site, so they start at the side that has fewer.
        let is_backwards = to.len() < from.len() && !input.graph.is_directed();
        let (from, to) = if is_backwards { (to, from) } else { (from, to) };
        // Among the same sites, the way back is the way there unless the graph is directed.
        let is_wanted =
            |start: usize, end: usize| others.is_some() || end > start || end < start && input.graph.is_directed();
        let searches_per_site = to.len().div_ceil(PATHS_AT_A_TIME);
        let count = from.len() * searches_per_site;
        let (engine, meter) = (prepared.engine("paths")?, Meter::new(job.watch, "paths", count as u64));
        let trace = |start: usize, ends: Vec<usize>| -> Result<Vec<String>> {
            let targets = to.areas().pick(&ends);
            let geodesics =
                engine.geodesics(from.vertices_of(start), &targets, count, &|_| meter.advance(0).is_ok())?;
            let path = |(&end, mut geodesic): (&usize, Option<Geodesic>)| {
                let mut ids = [&from.names()[start], &to.names()[end]];
                if is_backwards {
                    ids.reverse();
                    geodesic.iter_mut().for_each(|geodesic| geodesic.vertices.reverse());
                }
                text.path(ids[0], ids[1], geodesic.as_ref())
            };
            Ok(ends.iter().zip(geodesics).map(path).collect())
        };
        let search = |number: usize| {
            let (start, first_end) = (number / searches_per_site, number % searches_per_site * PATHS_AT_A_TIME);
            let ends = (first_end..to.len()).take(PATHS_AT_A_TIME).filter(|&end| is_wanted(start, end));
            trace(start, ends.collect()).and_then(|paths| meter.advance(1).map(|()| paths))
        };

        let ends = if others.is_some() { to.len() } else { to.len() - 1 };
        let pairs =
            from.len() as u128 * ends as u128 / if others.is_some() || input.graph.is_directed() { 1 } else { 2 };
        if pairs > MANY_PATHS {
            let draw = |seed: usize| {
                let mut random = Random::new(0, seed as u64);
                trace(random.below(from.len()), (0..SAMPLE[1]).map(|_| random.below(to.len())).collect())
            };
            let sample =
                (0..count.div_ceil(16).min(SAMPLE[0])).into_par_iter().map(draw).collect::<Result<Vec<_>>>()?.concat();
            let bytes = sample.iter().map(String::len).sum::<usize>() / sample.len();
            output::require_disk(&self.output, pairs * bytes as u128, ADVICE)?;
        }

        let mut output = Output::holding(&self.output, text.opening().as_bytes())?;
        let mut separator = "";
        let batch = SEARCHES_AT_A_TIME * rayon::current_num_threads();
        for first in (0..count).step_by(batch) {
            let numbers = (first..count.min(first + batch)).into_par_iter().with_max_len(1);
            for path in numbers.map(search).collect::<Result<Vec<_>>>()?.iter().flatten() {
                output.write(std::mem::replace(&mut separator, text.separator()).as_bytes())?;
                output.write(path.as_bytes())?;
            }
        }
        output.write(text.closing().as_bytes())?;
        output.commit()
    }
}
