//! Turns results into samples to do statistics on.
//!
//! The unit is the image: each gives the mean over its seeds, and strategies are paired by image.
//! In a group of one input the unit is the seed.

use super::published::{NOISE, STRATEGIES};
use super::results::{Case, Count, Group, Results, TurnBounds, Variant};
use super::stats::Sample;
use crate::Connectivity;

/// What to take from a run.
pub type Measure = fn(&Count) -> f64;
pub const PLAIN: Measure = |count| count.propagations as f64;
pub const CORRECTED: Measure = |count| count.corrected as f64;

/// The results of one group.
#[derive(Clone)]
pub struct View<'a> {
    pub results: &'a Results,
    pub group: &'a Group,
    cases: Vec<usize>,
}

impl Results {
    /// In order of appearance.
    pub fn groups(&self) -> Vec<&Group> {
        distinct(self.cases.iter().map(|case| &case.group))
    }

    pub fn views(&self) -> Vec<View<'_>> {
        let cases = |group| (0..self.cases.len()).filter(|&case| &self.cases[case].group == group).collect();
        self.groups().into_iter().map(|group| View { results: self, group, cases: cases(group) }).collect()
    }

    /// The groups that are like the paper's: 25×25, with 8 neighbours and the sum metric.
    pub fn views_as_published(&self) -> Vec<View<'_>> {
        let is_as_published = |group: &Group| group.size == Some(25) && group.has_default_graph();
        self.views().into_iter().filter(|view| is_as_published(view.group)).collect()
    }
}

impl Group {
    pub fn has_default_graph(&self) -> bool {
        self.connectivity == Some(Default::default()) && self.metric == Some(Default::default())
    }
}

/// The first of each value, in order.
pub fn distinct<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    values.into_iter().fold(Vec::new(), |mut seen, value| {
        if !seen.contains(&value) {
            seen.push(value);
        }
        seen
    })
}

impl<'a> View<'a> {
    pub fn cases(&self) -> impl Iterator<Item = &'a Case> {
        self.cases.iter().map(|&case| &self.results.cases[case])
    }

    /// Empty if the variant was not run. Naive needs no run: it counts N.
    pub fn sample(&self, variant: &Variant, measure: Measure) -> Sample {
        let of_case = |&case: &usize| -> Option<Sample> {
            let runs = self.results.counts.get(&(case, variant.clone()));
            let naive =
                || (variant.strategy == "naive").then(|| Sample(vec![self.results.cases[case].vertices as f64]));
            runs.map(|runs| runs.iter().map(measure).collect()).or_else(naive)
        };
        match &self.cases[..] {
            [only] => of_case(only).unwrap_or_default(),
            cases => cases.iter().filter_map(of_case).map(|seeds| seeds.mean()).collect(),
        }
    }

    /// Δr(`over`) of `variant`, in percent.
    pub fn gain(&self, over: &Variant, variant: &Variant, measure: Measure) -> Sample {
        relative(&self.sample(over, measure), &self.sample(variant, measure), |over, count| over - count)
    }

    /// Δr(spiral) of a strategy as the paper runs and counts it.
    pub fn over_spiral(&self, strategy: &str) -> Sample {
        self.gain(&Variant::plain("spiral"), &Variant::plain(strategy), PLAIN)
    }

    /// The paper's strategy with the lowest mean count.
    pub fn winner(&self) -> Option<&'static str> {
        let means = STRATEGIES.map(|strategy| (strategy, self.sample(&Variant::plain(strategy), PLAIN).mean()));
        means.into_iter().filter(|mean| !mean.1.is_nan()).min_by(|a, b| a.1.total_cmp(&b.1)).map(|mean| mean.0)
    }

    /// Each input's lower bound or best cover, if all have one.
    pub fn bounds(&self, end: fn(&Case) -> Option<usize>) -> Sample {
        self.cases().map(|case| end(case).map(|count| count as f64)).collect::<Option<Sample>>().unwrap_or_default()
    }

    /// The most that any strategy could save over naive, in percent.
    pub fn most_saved(&self) -> Sample {
        let all = self.sample(&Variant::plain("naive"), PLAIN);
        relative(&all, &self.bounds(|case| case.lower_bound), |all, lower| all - lower)
    }

    /// Each input's bound on the orders that work turn by turn.
    pub fn turn_bounds(&self, which: fn(&TurnBounds) -> usize) -> Sample {
        let ours = self.results.turn_bounds.iter().filter(|(case, _)| self.cases.contains(case));
        ours.map(|(_, bounds)| which(bounds) as f64).collect()
    }

    /// The most that such an order could save over the spiral, in percent.
    pub fn most_saved_by_turns(&self, which: fn(&TurnBounds) -> usize) -> Sample {
        relative(&self.sample(&Variant::plain("spiral"), PLAIN), &self.turn_bounds(which), |spiral, bound| {
            spiral - bound
        })
    }

    /// The same over the spiral's longest run on each input, in place of its mean.
    pub fn most_saved_by_turns_on_one_run(&self, which: fn(&TurnBounds) -> usize) -> Sample {
        let runs = self.cases.iter().filter_map(|&case| self.results.counts.get(&(case, Variant::plain("spiral"))));
        let longest = runs.map(|runs| runs.iter().map(PLAIN).fold(0.0, f64::max)).collect();
        relative(&longest, &self.turn_bounds(which), |spiral, bound| spiral - bound)
    }

    /// The same family in the same experiment, with other neighbours.
    pub fn with_neighbours(&self, connectivity: Connectivity) -> Option<View<'a>> {
        let group = Group { connectivity: Some(connectivity), ..self.group.clone() };
        self.results.views().into_iter().find(|view| *view.group == group)
    }

    /// Whether these images can be drawn as the paper's was.
    pub fn is_noise(&self) -> bool {
        self.group.input == NOISE
    }

    /// By how many percent the corrected count passes the lower bound or the best cover.
    pub fn excess(&self, variant: &Variant, end: fn(&Case) -> Option<usize>) -> Sample {
        relative(&self.bounds(end), &self.sample(variant, CORRECTED), |bound, count| count - bound)
    }
}

/// `difference(base, count)` in percent of the base. A single value is paired with every one of the other side.
fn relative(base: &Sample, counts: &Sample, difference: fn(f64, f64) -> f64) -> Sample {
    let length = if base.len().min(counts.len()) == 0 { 0 } else { base.len().max(counts.len()) };
    let pairs = base.0.iter().cycle().zip(counts.0.iter().cycle()).take(length);
    pairs.map(|(&base, &count)| if base == 0.0 { 0.0 } else { 100.0 * difference(base, count) / base }).collect()
}
