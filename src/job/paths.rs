//! The least-cost paths between sites: of each pair, of listed pairs, or of those that are near.

use std::path::PathBuf;

use rayon::prelude::*;

use super::Job;
use super::context::Context;
use super::links::{Among, Links};
use crate::base::progress::Meter;
use crate::graph::Limit;
use crate::io::Input;
use crate::io::output::paths::{self, PathText};
use crate::io::output::{self, Output};
use crate::io::sites::{PairsFile, PlacedSites};
use crate::{Error, Geodesic, Prepared, PreparedOptions, Result, Sites, Way};

/// Searches between two writes, for each thread. More would keep the threads busier, and hold more paths in memory.
const SEARCHES_AT_A_TIME: usize = 4;
/// The size of more paths than this is foreseen, from a sample.
const MANY_PATHS: u128 = 10_000;
const SAMPLED_SEARCHES: usize = 8;
const SAMPLED_ENDS: usize = 64;
const ADVICE: &str =
    "ask for fewer sites or a --max-cost, or for the traffic, which counts the paths through each cell";

/// The least-cost path of each pair of sites, as from `geopairs paths`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Paths {
    /// A file of the sites that paths start from. It may be left empty if the `pairs` give places, and not ids.
    pub sites: PathBuf,
    /// The sites that they end at, if they are others.
    pub to_sites: Option<PathBuf>,
    /// A table of the only pairs to join, as [`Pairs`](super::Pairs) takes it.
    pub pairs: Option<PathBuf>,
    /// If set, a pair that is farther apart than this is left out.
    pub max_cost: Option<f64>,
    /// How to find the paths. Only [`Way::Euclidean`] gives others.
    pub way: Way,
    /// A `.geojson` file of lines on a raster, or a `.csv` table of each path's vertices.
    pub output: PathBuf,
}

/// The paths that are to be written.
struct Network {
    /// Where the searches start.
    from: Sites,
    to: Sites,
    /// Whether the searches start at the ends of the paths.
    is_backwards: bool,
    links: Links,
}

impl Paths {
    /// The paths among these sites.
    pub fn new(sites: impl Into<PathBuf>, output: impl Into<PathBuf>) -> Paths {
        Paths {
            sites: sites.into(),
            to_sites: None,
            pairs: None,
            max_cost: None,
            way: Way::default(),
            output: output.into(),
        }
    }

    /// Writes the paths.
    pub fn run(&self, job: &Job) -> Result<()> {
        let sites = Some(self.sites.as_path()).filter(|path| !path.as_os_str().is_empty());
        let job = &Context::new(job, &[sites, self.to_sites.as_deref(), self.pairs.as_deref()]);
        job.check_output(&self.output, paths::FORMATS)?;
        Limit::checked(self.max_cost)?;
        let files = job.open_ends(sites, self.to_sites.as_deref())?;
        let pairs = self.pairs.as_ref().map(|path| PairsFile::read(path, job.options, job.note)).transpose()?;
        let (input, prepared) = job.prepare(&PreparedOptions { way: self.way, ..Default::default() }, |_| Ok(()))?;
        prepared.check("paths")?;
        let text = PathText::new(&self.output, &input, &["from", "to"])?;
        let network = match (job.locate_ends(files, &input)?, pairs) {
            ([Some(from), to], None) => self.among_all(job, &prepared, from, to)?,
            ([Some(from), to], Some(file)) => {
                let to = to.as_ref().unwrap_or(&from);
                let pairs = file.locate(&input, Some([&from, to]))?.ends;
                self.among_listed(job, &prepared, [from.sites.clone(), to.sites.clone()], pairs)?
            }
            ([None, None], Some(file)) => {
                let (places, pairs) = as_sites(&file, &input)?;
                self.among_listed(job, &prepared, [places.clone(), places], pairs)?
            }
            ([None, _], _) => return Err(Error::Argument("paths start at --sites".into())),
        };
        if network.links.pair_count() == 0 {
            (job.note)("no pair lies within --max-cost, so there is no path");
        }
        if text.loses_crs() {
            job.note_lost_crs(&self.output);
        }
        self.write(job, &prepared, &network, &text)
    }

    fn among_all(
        &self,
        job: &Context,
        prepared: &Prepared,
        from: PlacedSites,
        to: Option<PlacedSites>,
    ) -> Result<Network> {
        let is_directed = prepared.graph().is_directed();
        let among = match &to {
            Some(_) => Among::TwoFiles,
            None if from.sites.len() == 1 => {
                return Err(Error::content(&from.path, "a path needs two sites; add one, or give --to-sites"));
            }
            None if is_directed => Among::OneFileBothWays,
            None => Among::OneFile,
        };
        let to = to.map_or_else(|| from.sites.clone(), |to| to.sites);
        // One search serves all the paths of a site, so they start at the side that has fewer.
        let is_backwards = to.len() < from.sites.len() && !is_directed;
        let (from, to) = if is_backwards { (to, from.sites) } else { (from.sites, to) };
        let links = match self.max_cost {
            Some(max_cost) => Links::within(prepared, [&from, &to], among, max_cost, job.watch)?,
            None => Links::All { starts: from.len(), ends: to.len(), among },
        };
        Ok(Network { from, to, is_backwards, links })
    }

    fn among_listed(
        &self,
        job: &Context,
        prepared: &Prepared,
        [from, to]: [Sites; 2],
        mut pairs: Vec<(usize, usize)>,
    ) -> Result<Network> {
        if self.max_cost.is_some() {
            let mut distances = prepared.site_pairs(&from, &to, &pairs, job.watch)?;
            prepared.cut_off(&mut distances, self.max_cost)?;
            let near = pairs.into_iter().zip(distances).filter(|(_, distance)| distance.is_finite());
            pairs = near.map(|(pair, _)| pair).collect();
        }
        let forwards = Links::listed(&pairs);
        let backwards = Links::listed(&Vec::from_iter(pairs.iter().map(|&(start, end)| (end, start))));
        if backwards.search_count() < forwards.search_count() && !prepared.graph().is_directed() {
            return Ok(Network { from: to, to: from, is_backwards: true, links: backwards });
        }
        Ok(Network { from, to, is_backwards: false, links: forwards })
    }

    fn write(&self, job: &Context, prepared: &Prepared, network: &Network, text: &PathText) -> Result<()> {
        let Network { from, to, is_backwards, links } = network;
        let count = links.search_count();
        let meter = Meter::new(job.watch, "paths", count as u64);
        let trace = |(start, ends): (usize, Vec<usize>)| -> Result<Vec<String>> {
            let targets = to.areas().pick(&ends);
            let geodesics = prepared.trace(from.vertices_of(start), &targets, count, &|_| meter.advance(0).is_ok())?;
            let path = |(&end, mut geodesic): (&usize, Option<Geodesic>)| {
                let mut ids = [&from.names()[start], &to.names()[end]];
                if *is_backwards {
                    ids.reverse();
                    geodesic.iter_mut().for_each(Geodesic::reverse);
                }
                text.path(&ids.map(|id| id.as_str().into()), geodesic.as_ref())
            };
            Ok(ends.iter().zip(geodesics).map(path).collect())
        };

        if links.pair_count() > MANY_PATHS {
            let draw = |number: usize| {
                let found = (number..count).map(|number| links.search(number)).find(|(_, ends)| !ends.is_empty());
                let (start, ends) = found.unwrap_or_default();
                trace((start, ends.iter().copied().step_by(ends.len().div_ceil(SAMPLED_ENDS).max(1)).collect()))
            };
            let numbers = (0..count).into_par_iter().step_by(count.div_ceil(SAMPLED_SEARCHES).max(16));
            let sample = numbers.map(draw).collect::<Result<Vec<_>>>()?.concat();
            let bytes = sample.iter().map(String::len).sum::<usize>() / sample.len().max(1);
            output::require_disk(&self.output, links.pair_count() * bytes as u128, ADVICE)?;
        }

        let search = |number: usize| trace(links.search(number)).and_then(|paths| meter.advance(1).map(|()| paths));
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

/// Each place in a table of pairs as a site, named as the table spells it, and the pairs of those sites.
fn as_sites(file: &PairsFile, input: &Input) -> Result<(Sites, Vec<(usize, usize)>)> {
    let placed = file.locate(input, None)?;
    let mut sites = Vec::new();
    let mut known = std::collections::HashMap::new();
    let mut site = |name: String, vertex: usize| {
        *known.entry((name.clone(), vertex)).or_insert_with(|| {
            sites.push((name, [vertex]));
            sites.len() - 1
        })
    };
    let pair = |([start, end], &(from, to)): ([String; 2], &(usize, usize))| (site(start, from), site(end, to));
    let pairs = placed.names().zip(&placed.ends).map(pair).collect();
    Ok((Sites::new(sites), pairs))
}
