//! An experiment's results. `docs/experiments.md` lists the columns.

mod rows;
mod store;
mod table;

use std::collections::HashMap;

pub use rows::{Accuracy, Case, Count, Geodesics, Group, Pixel, Point, TurnBounds, Variant};
pub use table::entries;
pub(super) use table::{Table, check_format, read_facts, text};

/// The version of experiment files, results, baselines and timings.
pub const FORMAT: u32 = 1;
/// The release, which goes up whenever one of its baselines moves.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
pub const BASELINES: &str = "baselines";
pub const TIMINGS: &str = "timings";

/// All that the report knows of an experiment.
#[derive(Debug, Default, PartialEq)]
pub struct Results {
    pub name: String,
    /// What produced them.
    pub manifest: Vec<(String, String)>,
    /// The experiment as it was given. It is written, but not read back.
    pub text: String,
    pub cases: Vec<Case>,
    /// The variants, in the experiment's order.
    pub variants: Vec<Variant>,
    /// By case and variant, over seeds.
    pub counts: HashMap<(usize, Variant), Vec<Count>>,
    pub curves: Vec<(Group, Variant, Vec<Point>)>,
    /// By case.
    pub pixels: Vec<(usize, Pixel)>,
    /// By case.
    pub turn_bounds: Vec<(usize, TurnBounds)>,
    /// By case.
    pub geodesics: Vec<(usize, Geodesics)>,
    pub accuracy: Vec<Accuracy>,
}

impl Results {
    pub fn fact(&self, key: &str) -> &str {
        self.manifest.iter().find(|fact| fact.0 == key).map_or("", |fact| &fact.1)
    }

    /// Whether these have the rows of a `sample` of their inputs, for every variant that both have.
    pub fn include(&self, sample: &Results) -> bool {
        let place = |case: &Case| self.cases.iter().position(|other| other == case);
        let Some(places) = sample.cases.iter().map(place).collect::<Option<Vec<_>>>() else { return false };
        let mut cells = sample.cells();
        cells.all(|(case, variant, counts)| {
            self.counts.get(&(places[case], variant.clone())).is_none_or(|ours| ours == counts)
        })
    }

    pub fn is_long(&self) -> bool {
        self.fact("long") == "true"
    }

    /// Every case and variant that has runs, in order.
    pub fn cells(&self) -> impl Iterator<Item = (usize, &Variant, &[Count])> {
        let keys = (0..self.cases.len()).flat_map(|case| self.variants.iter().map(move |variant| (case, variant)));
        keys.filter_map(|(case, variant)| Some((case, variant, &self.counts.get(&(case, variant.clone()))?[..])))
    }
}

pub(super) fn rounded(value: f64, decimals: u32) -> f64 {
    let scale = 10u64.pow(decimals) as f64;
    (value * scale).round() / scale
}
