//! Experiment files. `docs/experiments.md` lists their keys.

mod files;
mod lists;
mod parts;
mod plan;
mod read;
mod tidy;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use lists::{list, numbers, sides};
pub use parts::{Member, Part};
pub use plan::{Contender, Plan, Wanted};

use super::own::OwnStrategy;
use super::results;
use super::shapes::Shape;
use crate::base::named::named_enum;
use crate::io::ReadOptions;
use crate::method::{Effort, Family, Fill, Reading, RunOptions, StrategyKind};
use crate::{Connectivity, Metric};

/// The experiments of the report, for use outside a checkout.
pub const BUILT_IN: [(&str, &str); 10] = [
    ("beyond", include_str!("../../../experiments/beyond.toml")),
    ("claims", include_str!("../../../experiments/claims.toml")),
    ("families", include_str!("../../../experiments/families.toml")),
    ("neighbourhood", include_str!("../../../experiments/neighbourhood.toml")),
    ("one-pass", include_str!("../../../experiments/one-pass.toml")),
    ("paper", include_str!("../../../experiments/paper.toml")),
    ("photographs", include_str!("../../../experiments/photographs.toml")),
    ("readings", include_str!("../../../experiments/readings.toml")),
    ("repulsion", include_str!("../../../experiments/repulsion.toml")),
    ("size", include_str!("../../../experiments/size.toml")),
];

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
    pub format: u32,
    pub title: String,
    pub description: String,
    #[serde(deserialize_with = "list")]
    pub families: Vec<Family>,
    #[serde(deserialize_with = "numbers")]
    pub sizes: Vec<u64>,
    #[serde(deserialize_with = "numbers")]
    pub image_seeds: Vec<u64>,
    #[serde(deserialize_with = "list")]
    pub shapes: Vec<Shape>,
    #[serde(deserialize_with = "list")]
    pub files: Vec<String>,
    /// The rows and columns that each of the `files` is brought to.
    #[serde(deserialize_with = "sides")]
    pub resize: Option<[usize; 2]>,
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
    pub input: ReadOptions,
    /// If there are any, the lists above are those of all the parts together.
    #[serde(rename = "part")]
    pub parts: Vec<Part>,
}

impl Default for Experiment {
    fn default() -> Experiment {
        Experiment {
            path: PathBuf::new(),
            text: String::new(),
            settings: Vec::new(),
            own: Vec::new(),
            notes: Vec::new(),
            other_options: Vec::new(),
            format: results::FORMAT,
            title: String::new(),
            description: String::new(),
            families: Vec::new(),
            sizes: vec![25],
            image_seeds: vec![0],
            shapes: Vec::new(),
            files: Vec::new(),
            resize: None,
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
        let runs = if self.parts.is_empty() {
            lengths.iter().fold(self.seeds as f64, |runs, &length| runs * length as f64)
        } else {
            // Every size is tried with every image seed, to see whether some part has the two.
            self.parts
                .iter()
                .map(Part::most_runs)
                .sum::<f64>()
                .max(self.sizes.len() as f64 * self.image_seeds.len() as f64)
        };
        let objections = [
            (self.format != results::FORMAT, "its `format` is not 1, so it is for another release of geopairs"),
            (is_taken || name.starts_with('.'), "that name is kept for the results' own folders; rename the file"),
            (
                self.parts.iter().any(|part| part.families.is_empty() || part.most_runs() == 0.0),
                "a `[[part]]` asks for no run; it needs `families`, a seed, and no empty list",
            ),
            (
                self.families.len() + self.shapes.len() + self.files.len() == 0,
                "it has no input; give `families`, `shapes` or `files`",
            ),
            (lengths.contains(&0), "`sizes`, `image-seeds`, `strategies`, `repulsion` and `fills` cannot be empty"),
            (self.resize.is_some() && self.files.is_empty(), "`resize` is for `files`; a family has `sizes`"),
            (
                self.resize.is_some() && self.input.spacing_from_file,
                "a file's spacing is not that of its resized pixels; with `resize`, give `input.spacing`",
            ),
            (self.seeds == 0, "`seeds` must be at least 1"),
            (self.sizes.contains(&0), "`sizes` must be at least 1"),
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
