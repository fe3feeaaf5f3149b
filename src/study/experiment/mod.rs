//! Experiment files. `docs/experiments.md` lists their keys.

mod files;
mod lists;
mod members;
mod parts;
mod plan;
mod read;
mod tidy;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use lists::{levels, list, numbers, sides};
pub use members::Member;
pub use parts::Part;
pub use plan::{Contender, Plan, Wanted};

use super::own::OwnStrategy;
use super::results;
use super::shapes::Shape;
use crate::base::named::named_enum;
use crate::io::ReadOptions;
use crate::method::{Effort, Family, Fill, ImageSettings, NoiseLaw, Reading, RunOptions, StrategyKind};
use crate::{Connectivity, Metric};

macro_rules! embedded {
    ($($name:literal)+) => {
        &[$(($name, include_str!(concat!("../../../experiments/", $name, ".toml")))),+]
    };
}

/// The experiments of the report, for use outside a checkout.
pub const BUILT_IN: &[(&str, &str)] = embedded!(
    "beyond" "claims" "families" "large" "large-photographs" "neighbourhood" "one-pass" "paper" "photographs" "readings"
    "repulsion" "settings" "settings-cover" "settings-neighbourhood" "size"
);

named_enum! {
    /// How hard to look for the bound.
    pub enum BoundEffort as "bound" {
        None = "none",
        Quick = "quick",
        Full = "full",
    }
}

impl BoundEffort {
    pub fn effort(self) -> Option<Effort> {
        self.name().parse().ok()
    }
}

/// Every strategy is run on every input, under every combination of the lists.
#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Experiment {
    /// The file, whose stem names the experiment and whose folder `files` are relative to.
    #[serde(skip)]
    pub path: PathBuf,
    /// As it was given, for the results to record.
    #[serde(skip)]
    pub text: String,
    /// Each key that bears on the numbers, with its value in TOML, for a baseline to record.
    #[serde(skip)]
    pub settings: Vec<(String, String)>,
    /// Strategies that no file can name. They come after the others.
    #[serde(skip)]
    pub own: Vec<Arc<dyn OwnStrategy>>,
    /// What the user should hear about how the file was read.
    #[serde(skip)]
    pub notes: Vec<String>,
    /// The keys of `[input]` as they were given, but for those that the results record under names of their own.
    #[serde(skip)]
    pub other_options: Vec<(String, String)>,
    /// Whether to run only a small fixed sample of the inputs.
    #[serde(skip)]
    pub is_sampled: bool,
    pub format: u32,
    pub title: String,
    pub description: String,
    /// Whether `reproduce` and `check` run all of it only when asked to.
    pub long: bool,
    #[serde(deserialize_with = "list")]
    pub families: Vec<Family>,
    #[serde(deserialize_with = "numbers")]
    pub sizes: Vec<u64>,
    #[serde(deserialize_with = "numbers")]
    pub image_seeds: Vec<u64>,
    #[serde(deserialize_with = "levels")]
    pub ground: Vec<u8>,
    #[serde(deserialize_with = "levels")]
    pub noise: Vec<u8>,
    #[serde(deserialize_with = "list")]
    pub invert: Vec<bool>,
    #[serde(deserialize_with = "list")]
    pub noise_law: Vec<NoiseLaw>,
    #[serde(deserialize_with = "list")]
    pub shapes: Vec<Shape>,
    #[serde(deserialize_with = "list")]
    pub files: Vec<String>,
    /// The rows and columns that each of the `files` is brought to.
    #[serde(deserialize_with = "sides")]
    pub resize: Option<[usize; 2]>,
    /// Several sides, in place of `resize`.
    #[serde(deserialize_with = "numbers")]
    pub file_sizes: Vec<u64>,
    #[serde(deserialize_with = "list")]
    pub connectivity: Vec<Connectivity>,
    #[serde(deserialize_with = "list")]
    pub metrics: Vec<Metric>,
    #[serde(deserialize_with = "list")]
    pub strategies: Vec<StrategyKind>,
    pub seeds: u64,
    #[serde(deserialize_with = "numbers")]
    pub repulsion: Vec<u64>,
    #[serde(deserialize_with = "list")]
    pub fills: Vec<Fill>,
    #[serde(deserialize_with = "list")]
    pub readings: Vec<Reading>,
    pub bound: BoundEffort,
    /// Whether to bound the orders that work turn by turn, too.
    pub turn_bound: bool,
    /// Whether to measure each kind of propagation against continuous solutions.
    pub accuracy: bool,
    /// Whether to store each pixel's value and set-up distances, for the report's pictures.
    pub maps: bool,
    /// Whether to measure each input's geodesic trees, for the predictors of its saving and for Property 2.
    pub geodesics: bool,
    pub input: ReadOptions,
    /// If there are any, they give the images, and the lists of runs above are those of all the parts together.
    #[serde(rename = "part")]
    pub parts: Vec<Part>,
}

impl Default for Experiment {
    fn default() -> Experiment {
        let plain = ImageSettings::default();
        Experiment {
            path: PathBuf::new(),
            text: String::new(),
            settings: Vec::new(),
            own: Vec::new(),
            notes: Vec::new(),
            other_options: Vec::new(),
            is_sampled: false,
            format: results::FORMAT,
            title: String::new(),
            description: String::new(),
            long: false,
            families: Vec::new(),
            sizes: vec![25],
            image_seeds: vec![0],
            ground: vec![plain.ground],
            noise: vec![plain.noise],
            invert: vec![plain.invert],
            noise_law: vec![plain.noise_law],
            shapes: Vec::new(),
            files: Vec::new(),
            resize: None,
            file_sizes: Vec::new(),
            connectivity: Vec::new(),
            metrics: Vec::new(),
            strategies: StrategyKind::ALL.to_vec(),
            seeds: 10,
            repulsion: vec![RunOptions::default().repulsion as u64],
            fills: vec![Fill::default()],
            readings: Vec::new(),
            bound: BoundEffort::Quick,
            turn_bound: false,
            accuracy: false,
            maps: false,
            geodesics: false,
            input: ReadOptions::default(),
            parts: Vec::new(),
        }
    }
}

impl Experiment {
    pub fn name(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// What `files` are relative to.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    fn objection(&self) -> Option<String> {
        let name = self.name();
        let is_taken = [results::BASELINES, results::TIMINGS].iter().any(|taken| taken.eq_ignore_ascii_case(&name));
        let strategies = self.strategies.len() + self.own.len();
        let lengths = [self.sizes.len(), self.image_seeds.len(), strategies, self.repulsion.len(), self.fills.len()];
        let whole = [self.as_part()];
        let parts = if self.parts.is_empty() { &whole[..] } else { &self.parts };
        // The strategies are counted apart, since a user's own are in no part.
        let runs: f64 =
            parts.iter().map(|part| part.most_runs_of_each() * (part.strategies.len() + self.own.len()) as f64).sum();
        let runs = runs * (self.fills.len() * self.file_sizes.len().max(1)) as f64;
        let is_resized = self.resize.is_some() || !self.file_sizes.is_empty();
        let objections = [
            (self.format != results::FORMAT, "its `format` is not 1, so it is for another release of geopairs"),
            (is_taken || name.starts_with('.'), "that name is kept for the results' own folders; rename the file"),
            (
                self.parts.iter().any(|part| {
                    part.families.is_empty() || part.strategies.is_empty() || part.most_runs_of_each() == 0.0
                }),
                "a `[[part]]` asks for no run; it needs `families`, a seed, and no empty list",
            ),
            (
                self.families.len() + self.shapes.len() + self.files.len() == 0,
                "it has no input; give `families`, `shapes` or `files`",
            ),
            (lengths.contains(&0), "`sizes`, `image-seeds`, `strategies`, `repulsion` and `fills` cannot be empty"),
            (whole[0].setting_count() == 0, "`ground`, `noise`, `invert` and `noise-law` cannot be empty"),
            (parts.iter().any(|part| part.ground.contains(&0)), "`ground` must be a grey level from 1 to 255"),
            (
                self.families.is_empty() && !whole[0].has_plain_settings(),
                "`ground`, `noise`, `invert` and `noise-law` are for `families`, and change no file or shape",
            ),
            (is_resized && self.files.is_empty(), "`resize` and `file-sizes` are for `files`; a family has `sizes`"),
            (self.resize.is_some() && !self.file_sizes.is_empty(), "give `resize` or `file-sizes`, not both"),
            (self.file_sizes.contains(&0), "`file-sizes` must be at least 1"),
            (
                is_resized && self.input.spacing_from_file,
                "a file's spacing is not that of its resized pixels; give `input.spacing`",
            ),
            (self.seeds == 0, "`seeds` must be at least 1"),
            (parts.iter().any(|part| part.sizes.contains(&0)), "`sizes` must be at least 1"),
            (self.repulsion.contains(&0), "`repulsion` must be at least 1"),
            (runs > 1e7, "its `seeds` and lists multiply to over ten million runs; split it"),
            (self.input.metric.is_some() && !self.metrics.is_empty(), "give `metrics` or `input.metric`, not both"),
            (
                self.input.connectivity.is_some() && !self.connectivity.is_empty(),
                "give `connectivity` or `input.connectivity`, not both",
            ),
        ];
        objections.into_iter().find_map(|(applies, cause)| applies.then(|| cause.to_owned()))
    }
}
