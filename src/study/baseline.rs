//! The stored numbers that `check` holds the code to.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::digest;
use super::results::{self, BASELINES, Case, Count, FORMAT, Table};
use super::runner::Outcome;
use super::samples::distinct;
use crate::Result;
use crate::io::output;

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(with = "results::text")]
    input: String,
    measure: String,
    /// Separated by spaces; for a strategy, its propagations by seed.
    values: String,
}

/// An experiment's numbers: each input's hash and bounds, each run's count, and a digest of every trace.
pub struct Baseline(Vec<Entry>);

fn label(case: &Case) -> String {
    let group = &case.group;
    let parts = [
        Some(group.input.clone()),
        group.size.map(|size| size.to_string()),
        case.image_seed.map(|seed| format!("#{seed}")),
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
        let has = |strategy: &str| self.0.iter().any(|entry| entry.measure.split(' ').next() == Some(strategy));
        strategies.into_iter().filter(|strategy| !has(strategy)).collect()
    }

    /// As if `strategies` had not been run.
    pub fn without(Outcome { results, traces }: &Outcome, strategies: &[&str]) -> Baseline {
        let mut entries = vec![Entry { input: String::new(), measure: "format".into(), values: FORMAT.to_string() }];
        let cells: Vec<_> = results.cells().collect();
        let mut traces = traces.iter();
        for cells in cells.chunk_by(|a, b| a.0 == b.0) {
            let case = &results.cases[cells[0].0];
            let mut add = |measure: String, values: String| entries.push(Entry { input: label(case), measure, values });
            add("hash".into(), case.hash.clone());
            if let Some((lower, cover)) = case.lower_bound.zip(case.best_cover) {
                add("bound and cover".into(), format!("{lower} {cover}"));
            }
            if let Some((_, bounds)) = results.turn_bounds.iter().find(|bounds| bounds.0 == cells[0].0) {
                add("turn bounds".into(), format!("{} {}", bounds.our_ties, bounds.any_ties));
            }
            let count = |count: &Count| match count.corrected - count.propagations {
                0 => count.propagations.to_string(),
                setup => format!("{}+{setup}", count.propagations),
            };
            let mut steps = Vec::new();
            for (_, variant, counts) in cells {
                let runs: Vec<_> = traces.by_ref().take(counts.len()).collect();
                if !strategies.contains(&variant.strategy.as_str()) {
                    add(variant.to_string(), counts.iter().map(count).collect::<Vec<_>>().join(" "));
                    steps.extend(runs.into_iter().map(|trace| &trace.steps));
                }
            }
            let steps = steps.into_iter().flatten().flat_map(|step| [step.source as u64, step.known_pairs]);
            add("traces".into(), digest(steps.map(u64::to_le_bytes)));
        }
        entries.extend(results.accuracy.iter().map(|row| Entry {
            input: format!("{} {}", row.scene, row.size),
            measure: format!("errors of {}", row.method),
            values: format!("{} {}", row.mean_error, row.worst_error),
        }));
        Baseline(entries)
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

    /// A line for each number that is not as `stored`.
    pub fn moved_from(&self, stored: &Baseline) -> Vec<String> {
        let mut pairs = BTreeMap::<_, [Vec<&str>; 2]>::new();
        for (side, baseline) in [stored, self].into_iter().enumerate() {
            for entry in &baseline.0 {
                pairs.entry((&entry.input, &entry.measure)).or_default()[side].extend(entry.values.split(' '));
            }
        }
        let mut lines = Vec::new();
        for ((input, measure), [old, new]) in pairs {
            let length = old.len().max(new.len());
            for index in (0..length).filter(|&index| old.get(index) != new.get(index)) {
                let [old, new] = [&old, &new].map(|values| values.get(index).copied().unwrap_or("nothing"));
                let place = if length > 1 { format!(" [{index}]") } else { String::new() };
                lines.push(format!("{input}: {measure}{place} was {old}, is {new}"));
            }
        }
        lines
    }
}
