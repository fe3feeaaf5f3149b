//! Turns results into samples to do statistics on.
//!
//! The unit is the image: each gives the mean over its seeds, and strategies are paired by image.
//! In a group of one input the unit is the seed. A population of one image among others has no interval.

use super::published::{self, STRATEGIES};
use super::results::{Case, Count, Geodesics, TurnBounds, Variant};
use super::stats::Sample;
use super::views::View;

/// The strategies that choose nothing, to set the others beside.
pub const CONTROLS: [&str; 2] = ["random", "raster"];

/// What to take from a run.
pub type Measure = fn(&Count) -> f64;
pub const PLAIN: Measure = |count| count.propagations as f64;
pub const CORRECTED: Measure = |count| count.corrected as f64;
/// τ after N/50 propagations, in percent.
pub const EARLY: Measure = |count| 100.0 * count.early_rate;
/// The propagations after which each share of the pairs is known. Results that lack them give NaN.
pub const MILESTONES: [(&str, Measure); 3] = [
    ("90%", |count| count.to_90.map_or(f64::NAN, |made| made as f64)),
    ("99%", |count| count.to_99.map_or(f64::NAN, |made| made as f64)),
    ("99.9%", |count| count.to_99_9.map_or(f64::NAN, |made| made as f64)),
];

/// The first of each value, in order.
pub fn distinct<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    values.into_iter().fold(Vec::new(), |mut seen, value| {
        if !seen.contains(&value) {
            seen.push(value);
        }
        seen
    })
}

impl View<'_> {
    pub fn has(&self, variant: &Variant) -> bool {
        self.cases.iter().any(|&case| self.results.counts.contains_key(&(case, variant.clone())))
    }

    pub fn has_the_papers_strategies(&self) -> bool {
        STRATEGIES.iter().all(|strategy| self.has(&Variant::plain(strategy)))
    }

    /// The inputs on which all of these were run. Sweeps that add up need not run everything on every input.
    pub fn cases_with(&self, variants: &[&Variant]) -> Vec<usize> {
        let has_all = |&case: &usize| variants.iter().all(|variant| self.runs(case, variant, PLAIN).is_some());
        self.cases.iter().copied().filter(has_all).collect()
    }

    /// A value for each seed. Naive needs no run: it counts N.
    fn runs(&self, case: usize, variant: &Variant, measure: Measure) -> Option<Sample> {
        let runs = self.results.counts.get(&(case, variant.clone()));
        let naive = || (variant.strategy == "naive").then(|| Sample(vec![self.results.cases[case].vertices as f64]));
        runs.map(|runs| runs.iter().map(measure).collect()).or_else(naive)
    }

    /// Empty if the variant was not run.
    pub fn sample(&self, variant: &Variant, measure: Measure) -> Sample {
        self.by_unit(self.cases.iter().filter_map(|&case| self.runs(case, variant, measure)))
    }

    /// From each input's runs: their means, or in a group of one input the runs themselves.
    fn by_unit(&self, mut runs: impl Iterator<Item = Sample>) -> Sample {
        if self.family_size() == 1 { runs.next().unwrap_or_default() } else { runs.map(|seeds| seeds.mean()).collect() }
    }

    /// Δr(`over`) of `variant`, in percent, on the inputs that have both.
    pub fn gain(&self, over: &Variant, variant: &Variant, measure: Measure) -> Sample {
        self.gain_on(&self.cases, over, variant, measure)
    }

    /// The same on some of its inputs. Two random strategies are compared on the seeds that both have.
    pub fn gain_on(&self, cases: &[usize], over: &Variant, variant: &Variant, measure: Measure) -> Sample {
        let of_both = |&case: &usize| {
            let mut base = self.runs(case, over, measure)?;
            let mut counts = self.runs(case, variant, measure)?;
            if over.is_random(base.len()) && variant.is_random(counts.len()) {
                base.0.truncate(counts.len());
                counts.0.truncate(base.len());
            }
            Some((base, counts))
        };
        let (base, counts): (Vec<Sample>, Vec<Sample>) = cases.iter().filter_map(of_both).unzip();
        relative(&self.by_unit(base.into_iter()), &self.by_unit(counts.into_iter()), |over, count| over - count)
    }

    /// Δr(naive) of a strategy as the paper runs and counts it.
    pub fn over_naive(&self, strategy: &str) -> Sample {
        self.gain(&Variant::plain("naive"), &Variant::plain(strategy), PLAIN)
    }

    /// The same for Δr(spiral).
    pub fn over_spiral(&self, strategy: &str) -> Sample {
        self.gain(&Variant::plain("spiral"), &Variant::plain(strategy), PLAIN)
    }

    /// The paper's Δr(`over`) for its own image of this kind, or NaN.
    pub fn published(&self, over: &str, strategy: &str) -> f64 {
        let is_alike = self.population.is_none_or(|population| population == published::POPULATION);
        published::gain(over, &self.group.input, strategy).filter(|_| is_alike).unwrap_or(f64::NAN)
    }

    /// The percentage of a run's propagations that it makes once 99% of the pairs are known.
    pub fn spent_on_the_last_percent(&self, variant: &Variant) -> Sample {
        relative(&self.sample(variant, PLAIN), &self.sample(variant, MILESTONES[1].1), |all, before| all - before)
    }

    /// The paper's strategy with the lowest mean count.
    pub fn winner(&self) -> Option<&'static str> {
        let means = STRATEGIES.map(|strategy| (strategy, self.sample(&Variant::plain(strategy), PLAIN).mean()));
        means.into_iter().filter(|mean| !mean.1.is_nan()).min_by(|a, b| a.1.total_cmp(&b.1)).map(|mean| mean.0)
    }

    /// The number of inputs on which a strategy needs fewer propagations than each of the paper's others.
    pub fn wins(&self, strategy: &str) -> usize {
        let mean =
            |case: usize, strategy: &str| self.runs(case, &Variant::plain(strategy), PLAIN).unwrap_or_default().mean();
        let others = || STRATEGIES.into_iter().filter(|&other| other != strategy);
        self.cases.iter().filter(|&&case| others().all(|other| mean(case, strategy) < mean(case, other))).count()
    }

    /// The percentage of each input's extrema that lie on its boundary.
    pub fn extrema_on_boundary(&self) -> Sample {
        self.cases().map(|case| 100.0 * case.extrema_on_boundary).collect()
    }

    /// A measure of each input's geodesics, where it has one.
    pub fn geodesics(&self, measure: impl Fn(&Geodesics) -> f64) -> Sample {
        let ours = self.results.geodesics.iter().filter(|(case, _)| self.cases.contains(case));
        ours.map(|(_, geodesics)| measure(geodesics)).filter(|value| !value.is_nan()).collect()
    }

    /// Each input's lower bound or best cover, if all have one.
    pub fn bounds(&self, end: fn(&Case) -> Option<usize>) -> Sample {
        self.bounds_on(&self.cases, end)
    }

    fn bounds_on(&self, cases: &[usize], end: fn(&Case) -> Option<usize>) -> Sample {
        let bounds = cases.iter().map(|&case| end(&self.results.cases[case]).map(|count| count as f64));
        bounds.collect::<Option<Sample>>().unwrap_or_default()
    }

    /// The most that any strategy could save over naive, in percent.
    pub fn most_saved(&self) -> Sample {
        self.saved_by(|case| case.lower_bound)
    }

    /// What the lower bound or the best cover saves over naive, in percent.
    pub fn saved_by(&self, end: fn(&Case) -> Option<usize>) -> Sample {
        let all = self.sample(&Variant::plain("naive"), PLAIN);
        relative(&all, &self.bounds(end), |all, count| all - count)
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

    /// By how many points of τ a strategy is ahead of the spiral after N/50 propagations.
    pub fn early_lead(&self, strategy: &str) -> Sample {
        let [own, spiral] = [strategy, "spiral"].map(|strategy| self.sample(&Variant::plain(strategy), EARLY));
        own.paired(&spiral, |own, spiral| own - spiral)
    }

    /// The percentage of a strategy's saving over naive that a `control` makes too.
    ///
    /// It compares the mean savings. A mean of each image's share would be ruled by the images that save least.
    pub fn share_of(&self, control: &Variant, variant: &Variant) -> Sample {
        let [whole, part] = [variant, control].map(|variant| self.gain(&Variant::plain("naive"), variant, PLAIN));
        part.ratio_of_means(&whole).in_percent()
    }

    /// By how many percent the corrected count passes the lower bound or the best cover.
    pub fn excess(&self, variant: &Variant, end: fn(&Case) -> Option<usize>) -> Sample {
        let bounds = self.bounds_on(&self.cases_with(&[variant]), end);
        relative(&bounds, &self.sample(variant, CORRECTED), |bound, count| count - bound)
    }
}

/// `difference(base, count)` in percent of the base. A single value is paired with every one of the other side.
fn relative(base: &Sample, counts: &Sample, difference: fn(f64, f64) -> f64) -> Sample {
    let length = if base.len().min(counts.len()) == 0 { 0 } else { base.len().max(counts.len()) };
    let pairs = base.0.iter().cycle().zip(counts.0.iter().cycle()).take(length);
    pairs.map(|(&base, &count)| if base == 0.0 { 0.0 } else { 100.0 * difference(base, count) / base }).collect()
}
