//! The stored numbers that `check` holds the code to.

mod changes;
pub mod verdicts;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub use changes::Changes;

use super::digest;
use super::experiment::Experiment;
use super::results::{self, BASELINES, Case, Count, FORMAT, Results, Table, VERSION, Variant};
use super::runner::Outcome;
use super::samples::distinct;
use crate::Result;
use crate::io::output;
use crate::method::Trace;

// The measures of an input, beside its variants.
const HASH: &str = "hash";
const BOUND: &str = "bound and cover";
const TURN_BOUNDS: &str = "turn bounds";
const GEODESICS: &str = "geodesics";
const TRACES: &str = "traces";
const ERRORS: &str = "errors of ";

// The measures of the whole experiment. Older baselines lack them.
const RELEASE: &str = "geopairs";
const SETTING: &str = "key ";
const ORDER: &str = "traces of ";

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Entry {
    /// Empty for the whole experiment.
    #[serde(with = "results::text")]
    input: String,
    measure: String,
    /// Separated by spaces; for a strategy, its propagations by seed.
    values: String,
}

impl Entry {
    fn general(measure: impl ToString, values: impl ToString) -> Entry {
        Entry { input: String::new(), measure: measure.to_string(), values: values.to_string() }
    }
}

/// An experiment's settings and numbers: each input's hash and bounds, each run's count, and digests of the traces.
pub struct Baseline(Vec<Entry>);

fn label(case: &Case) -> String {
    let group = &case.group;
    let parts = [
        Some(group.input.clone()),
        group.size.map(|size| size.to_string()),
        case.image_seed.map(|seed| format!("#{seed}")),
        group.changed_settings().map(|settings| format!("({settings})")),
        group.connectivity.map(|connectivity| format!("c{connectivity}")),
        group.metric.map(|metric| metric.to_string()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

impl Baseline {
    pub fn path(results: &Path, experiment: &str) -> PathBuf {
        results.join(BASELINES).join(format!("{experiment}.csv"))
    }

    pub fn of(outcome: &Outcome) -> Baseline {
        Baseline::without(outcome, &[])
    }

    /// The strategies of `outcome` that this baseline has no run of.
    pub fn lacks<'a>(&self, outcome: &'a Outcome) -> Vec<&'a str> {
        let strategies = distinct(outcome.results.variants.iter().map(|variant| variant.strategy.as_str()));
        let has = |strategy: &str| self.runs().any(|entry| entry.measure.split(' ').next() == Some(strategy));
        strategies.into_iter().filter(|strategy| !has(strategy)).collect()
    }

    /// As if `strategies` had not been run.
    pub fn without(outcome: &Outcome, strategies: &[&str]) -> Baseline {
        let results = &outcome.results;
        let mut traces = &outcome.traces[..];
        let mut runs: Vec<Runs> = Vec::new();
        for (case, variant, counts) in results.cells() {
            let traces = traces.split_off(..counts.len()).unwrap_or_default();
            if !strategies.contains(&variant.strategy.as_str()) {
                runs.push(Runs { case, variant, counts, traces });
            }
        }

        let mut entries = vec![Entry::general("format", FORMAT), Entry::general(RELEASE, VERSION)];
        entries.extend(
            outcome.experiment.settings.iter().map(|(key, value)| Entry::general(format!("{SETTING}{key}"), value)),
        );
        entries.extend(results.variants.iter().filter_map(|variant| order_of(variant, results, &runs)));
        let mut rest = &runs[..];
        for index in 0..results.cases.len() {
            let on_input = rest.split_off(..rest.partition_point(|runs| runs.case == index)).unwrap_or_default();
            entries.extend(numbers_of(index, results, on_input));
        }
        entries.extend(results.accuracy.iter().map(|row| Entry {
            input: format!("{} {}", row.scene, row.size),
            measure: format!("{ERRORS}{}", row.method),
            values: format!("{} {}", row.mean_error, row.worst_error),
        }));
        Baseline(entries)
    }

    /// What it says of the inputs of a `sample`. The digests of each variant's traces cover the others too, so they go.
    pub fn on_inputs_of(mut self, sample: &Results) -> Baseline {
        let labels = BTreeSet::from_iter(sample.cases.iter().map(label));
        let is_general = |entry: &Entry| entry.input.is_empty() && !entry.measure.starts_with(ORDER);
        self.0.retain(|entry| is_general(entry) || entry.measure.starts_with(ERRORS) || labels.contains(&entry.input));
        self
    }

    /// Whether it was made with the same keys as this experiment.
    pub fn has_settings_of(&self, experiment: &Experiment) -> bool {
        self.general(SETTING) == experiment.settings.iter().map(|(key, value)| (&**key, &**value)).collect()
    }

    /// Whether each of its numbers is in these results too. They have no traces.
    pub fn agrees_with(&self, results: &Results) -> bool {
        let counts = results.cells().map(|(case, variant, counts)| counts_of(&results.cases[case], variant, counts));
        let others = (0..results.cases.len()).flat_map(|index| measurements_of(index, results));
        let theirs = BTreeSet::from_iter(counts.chain(others));
        let is_comparable = |entry: &&Entry| entry.measure != TRACES && !entry.measure.starts_with(ERRORS);
        self.numbers().filter(is_comparable).all(|entry| theirs.contains(entry))
    }

    pub fn read(path: &Path) -> Result<Baseline> {
        let entries: Vec<Entry> = Table::read(path)?.rows()?;
        let format = entries.first().filter(|entry| entry.measure == "format");
        results::check_format(path, format.map_or("missing", |entry| &entry.values))?;
        Ok(Baseline(entries))
    }

    pub fn file(&self, path: PathBuf) -> Result<(PathBuf, Vec<u8>)> {
        output::csv(&path, None, &self.0).map(|bytes| (path, bytes))
    }

    /// The entries about the whole experiment whose measures start so, by the rest of their measures.
    fn general(&self, prefix: &str) -> BTreeMap<&str, &str> {
        let entries = self.0.iter().filter(|entry| entry.input.is_empty());
        entries.filter_map(|entry| Some((entry.measure.strip_prefix(prefix)?, entry.values.as_str()))).collect()
    }

    /// The entries about one input each.
    fn numbers(&self) -> impl Iterator<Item = &Entry> {
        self.0.iter().filter(|entry| !entry.input.is_empty())
    }

    /// Those that hold a variant's counts.
    fn runs(&self) -> impl Iterator<Item = &Entry> {
        let is_other = |measure: &str| {
            [HASH, BOUND, TURN_BOUNDS, GEODESICS, TRACES].contains(&measure) || measure.starts_with(ERRORS)
        };
        self.numbers().filter(move |entry| !is_other(&entry.measure))
    }
}

/// One variant's runs on one input.
struct Runs<'a> {
    case: usize,
    variant: &'a Variant,
    counts: &'a [Count],
    traces: &'a [Trace],
}

fn numbers_of(index: usize, results: &Results, runs: &[Runs]) -> Vec<Entry> {
    let case = &results.cases[index];
    let mut entries = measurements_of(index, results);
    entries.extend(runs.iter().map(|runs| counts_of(case, runs.variant, runs.counts)));
    entries.push(Entry {
        input: label(case),
        measure: TRACES.into(),
        values: digest_of(runs.iter().flat_map(|runs| runs.traces)),
    });
    entries
}

/// What is known of an input apart from its runs.
fn measurements_of(index: usize, results: &Results) -> Vec<Entry> {
    let case = &results.cases[index];
    let mut entries = Vec::new();
    let mut add =
        |measure: &str, values: String| entries.push(Entry { input: label(case), measure: measure.into(), values });
    add(HASH, case.hash.clone());
    if let Some((lower, cover)) = case.lower_bound.zip(case.best_cover) {
        add(BOUND, format!("{lower} {cover}"));
    }
    if let Some((_, bounds)) = results.turn_bounds.iter().find(|bounds| bounds.0 == index) {
        add(TURN_BOUNDS, format!("{} {}", bounds.our_ties, bounds.any_ties));
    }
    if let Some((_, geodesics)) = results.geodesics.iter().find(|geodesics| geodesics.0 == index) {
        let numbers: &[f64] = bytemuck::cast_slice(std::slice::from_ref(geodesics));
        add(GEODESICS, Vec::from_iter(numbers.iter().map(f64::to_string)).join(" "));
    }
    entries
}

fn counts_of(case: &Case, variant: &Variant, counts: &[Count]) -> Entry {
    let value = |count: &Count| match count.corrected.saturating_sub(count.propagations) {
        0 => count.propagations.to_string(),
        setup => format!("{}+{setup}", count.propagations),
    };
    Entry {
        input: label(case),
        measure: variant.to_string(),
        values: Vec::from_iter(counts.iter().map(value)).join(" "),
    }
}

/// A digest of a variant's traces on all the inputs, in whatever order the experiment lists those.
fn order_of(variant: &Variant, results: &Results, runs: &[Runs]) -> Option<Entry> {
    let of_variant = runs.iter().filter(|runs| runs.variant == variant);
    let digests: BTreeSet<String> =
        of_variant.map(|runs| label(&results.cases[runs.case]) + &digest_of(runs.traces)).collect();
    (!digests.is_empty()).then(|| Entry::general(format!("{ORDER}{variant}"), digest(digests)))
}

fn digest_of<'a>(traces: impl IntoIterator<Item = &'a Trace>) -> String {
    let steps = traces.into_iter().flat_map(|trace| &trace.steps);
    digest(steps.flat_map(|step| [step.source as u64, step.known_pairs]).map(u64::to_le_bytes))
}
