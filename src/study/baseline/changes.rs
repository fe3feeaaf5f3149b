//! How an experiment's numbers differ from its baseline, and why.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::{BOUND, Baseline, Entry, HASH, ORDER, RELEASE, SETTING, TRACES};
use crate::study::results::VERSION;
use crate::study::samples::distinct;
use crate::study::stats::Sample;

/// A cause names this many inputs or strategies.
const NAMED: usize = 5;

/// All are empty if nothing has moved.
#[derive(Default)]
pub struct Changes {
    /// A sentence for each.
    pub causes: Vec<String>,
    /// Each variant's mean propagations before and after, or NaN where it was not run.
    pub means: Vec<(String, [f64; 2])>,
    /// A line for each number that moved.
    pub numbers: Vec<String>,
    /// Whether this version of geopairs now gives other numbers than it did.
    pub needs_a_new_version: bool,
}

/// Two baselines side by side: the values of each input and measure, before and after.
struct Comparison<'a> {
    old: &'a Baseline,
    new: &'a Baseline,
    values: BTreeMap<(&'a str, &'a str), [Vec<&'a str>; 2]>,
}

impl Changes {
    /// `file` is the experiment's.
    pub fn between(old: &Baseline, new: &Baseline, file: &Path) -> Changes {
        let comparison = Comparison::of(old, new);
        let reordered = comparison.reordered();
        let mut numbers = comparison.numbers();
        numbers.extend(reordered.iter().map(|variant| format!("the traces of {variant} differ")));
        if numbers.is_empty() {
            return Changes::default();
        }

        let mut causes = comparison.changes_to_the_experiment(file);
        let has_same_settings = causes.is_empty();
        causes.extend(comparison.changed_graphs());
        let recounted = comparison.recounted(has_same_settings);
        if !recounted.is_empty() {
            causes.push(format!(
                "On the same graphs and seeds, the code gives other numbers for {}.",
                some_of(&recounted)
            ));
        }
        if !reordered.is_empty() {
            causes.push(format!(
                "The counts are the same, but the order of the run changed for {}.",
                some_of(&reordered)
            ));
        }
        let is_code = !recounted.is_empty() || !reordered.is_empty();
        let release = old.general(RELEASE).get("").copied();
        if let Some(release) = release.filter(|&release| release != VERSION) {
            causes.push(format!("The baseline is from geopairs {release}, and this is {VERSION}."));
        }
        Changes { causes, means: comparison.means(), numbers, needs_a_new_version: is_code && release == Some(VERSION) }
    }
}

impl<'a> Comparison<'a> {
    fn of(old: &'a Baseline, new: &'a Baseline) -> Comparison<'a> {
        let mut values = BTreeMap::<_, [Vec<&str>; 2]>::new();
        for (side, baseline) in [old, new].into_iter().enumerate() {
            for entry in baseline.numbers() {
                values.entry((&*entry.input, &*entry.measure)).or_default()[side].extend(entry.values.split(' '));
            }
        }
        Comparison { old, new, values }
    }

    fn numbers(&self) -> Vec<String> {
        let moved = || self.values.iter().filter(|(_, [old, new])| old != new);
        // Where a number has moved, so have the traces.
        let explained: BTreeSet<&str> = moved().filter(|(key, _)| key.1 != TRACES).map(|(key, _)| key.0).collect();
        let mut lines = Vec::new();
        for ((input, measure), [old, new]) in moved().filter(|(key, _)| key.1 != TRACES || !explained.contains(key.0)) {
            let length = old.len().max(new.len());
            for index in (0..length).filter(|&index| old.get(index) != new.get(index)) {
                let [old, new] = [old, new].map(|values| values.get(index).copied().unwrap_or("nothing"));
                let place = if length > 1 { format!(" [{index}]") } else { String::new() };
                lines.push(format!("{input}: {measure}{place} was {old}, is {new}"));
            }
        }
        lines
    }

    /// The keys that changed or, where they do not tell, the inputs and runs that came or went.
    fn changes_to_the_experiment(&self, file: &Path) -> Vec<String> {
        let [old, new] = [self.old, self.new].map(|baseline| baseline.general(SETTING));
        let keys = BTreeSet::from_iter(old.keys().chain(new.keys()));
        let change = |key: &&str| {
            let [before, after] = [&old, &new].map(|settings| settings.get(key).copied().unwrap_or("not given"));
            (before != after).then(|| format!("`{key}` was {before}, is {after}"))
        };
        let changes: Vec<String> = keys.into_iter().filter_map(change).collect();
        if !old.is_empty() && !changes.is_empty() {
            return vec![format!("{} has changed: {}.", file.display(), changes.join("; "))];
        }

        let mut causes = Vec::new();
        for (verb, one, other) in [("gained", self.new, self.old), ("lost", self.old, self.new)] {
            let lacking = |names: fn(&Baseline) -> BTreeSet<String>| Vec::from_iter(&names(one) - &names(other));
            for (what, names) in [("inputs", lacking(inputs)), ("runs", lacking(runs))] {
                if !names.is_empty() {
                    causes.push(format!("{} has {verb} the {what} {}.", file.display(), some_of(&names)));
                }
            }
        }
        causes
    }

    fn changed_graphs(&self) -> Option<String> {
        let hashes = self.values.iter().filter(|(key, _)| key.1 == HASH);
        let changed =
            Vec::from_iter(hashes.filter(|(_, [old, new])| old.len() == new.len() && old != new).map(|(key, _)| key.0));
        (!changed.is_empty()).then(|| format!("These graphs have changed: {}.", some_of(&changed)))
    }

    fn is_unchanged(&self, input: &str, measure: &str) -> bool {
        self.values.get(&(input, measure)).is_some_and(|[old, new]| old == new)
    }

    /// The measures that have another value on the same graph with the same seed. A bound also depends on the settings.
    fn recounted(&self, has_same_settings: bool) -> Vec<&str> {
        let is_recounted = |entry: &&Entry| {
            let [old, new] = &self.values[&(&*entry.input, &*entry.measure)];
            let has_same_graph = self.values.get(&(&entry.input, HASH)).is_none_or(|[old, new]| old == new);
            has_same_graph && old.iter().zip(new).any(|(old, new)| old != new)
        };
        let is_comparable = |entry: &&Entry| entry.measure != TRACES && (has_same_settings || entry.measure != BOUND);
        distinct(self.new.numbers().filter(is_comparable).filter(is_recounted).map(|entry| &*entry.measure))
    }

    /// The variants whose traces changed, though all of their graphs and counts are the same.
    fn reordered(&self) -> Vec<&str> {
        let old = self.old.general(ORDER);
        let is_same =
            |entry: &Entry| [HASH, &entry.measure].iter().all(|measure| self.is_unchanged(&entry.input, measure));
        let counts_the_same = |variant: &str| self.all_runs().filter(|entry| entry.measure == variant).all(is_same);
        let changed =
            self.new.general(ORDER).into_iter().filter(|(variant, new)| old.get(variant).is_some_and(|old| old != new));
        changed.map(|(variant, _)| variant).filter(|variant| counts_the_same(variant)).collect()
    }

    fn all_runs(&self) -> impl Iterator<Item = &'a Entry> {
        self.new.runs().chain(self.old.runs())
    }

    fn means(&self) -> Vec<(String, [f64; 2])> {
        let mean = |baseline: &Baseline, variant: &str| {
            baseline.runs().filter(|entry| entry.measure == variant).map(mean_count).collect::<Sample>().mean()
        };
        let variants = distinct(self.all_runs().map(|entry| &entry.measure));
        variants
            .into_iter()
            .map(|variant| (variant.clone(), [self.old, self.new].map(|side| mean(side, variant))))
            .collect()
    }
}

fn inputs(baseline: &Baseline) -> BTreeSet<String> {
    baseline.numbers().map(|entry| entry.input.clone()).collect()
}

fn runs(baseline: &Baseline) -> BTreeSet<String> {
    let name = |entry: &Entry| match entry.values.split(' ').count() {
        1 => entry.measure.clone(),
        seeds => format!("{} with {seeds} seeds", entry.measure),
    };
    baseline.runs().map(name).collect()
}

/// Over the seeds, and without the set-up.
fn mean_count(entry: &Entry) -> f64 {
    entry.values.split(' ').filter_map(|count| count.split('+').next()?.parse().ok()).collect::<Sample>().mean()
}

fn some_of(names: &[impl AsRef<str>]) -> String {
    let first = Vec::from_iter(names.iter().take(NAMED).map(AsRef::as_ref)).join(", ");
    if names.len() > NAMED { format!("{first} and {} more", names.len() - NAMED) } else { first }
}
