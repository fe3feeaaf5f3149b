//! Claims, each with a rule and a computed verdict: the paper's, and this project's own questions.

mod judge;
mod ours;
mod paper;

use std::ops::RangeInclusive;

pub use judge::{TELLING, Test, Verdict, predicts};
pub use ours::{TARGET, our_questions};
pub use paper::{MAIN_RESULT, MARGIN, RATE_ON_NOISE, REPULSION_ON_NOISE, Standing, of_the_paper};

use super::results::{Results, Variant};
use super::samples::{Measure, View};
use super::stats::Sample;

/// The image seeds whose results were seen before the rules were fixed.
pub const PILOT_SEEDS: RangeInclusive<u64> = 0..=30;
/// The image seeds on which our strategies and the search for the bound were developed.
pub const DEVELOPMENT_SEEDS: RangeInclusive<u64> = 1000..=1020;

/// One part of a claim.
pub struct Evidence {
    pub family: String,
    pub what: String,
    /// One value an image, in percent or in percentage points.
    pub sample: Sample,
    pub test: Test,
    pub verdict: Verdict,
}

/// The words of a claim.
#[derive(Clone, Copy)]
pub struct Wording {
    /// Of the paper, and empty for a question of ours.
    pub section: &'static str,
    pub statement: &'static str,
    pub rule: &'static str,
    /// Names each family's least favourable part.
    pub measure: &'static str,
}

pub struct Claim {
    pub wording: Wording,
    pub evidence: Vec<Evidence>,
}

/// What is measured, its values, and the test that they must pass.
type Part = (String, Sample, Test);

impl Claim {
    /// A claim with the same parts on each of the `views`, not yet judged. A part whose runs are missing has no values.
    fn new(wording: Wording, views: &[View], parts: impl Fn(&View) -> Vec<Part>) -> Claim {
        let mut evidence = Vec::new();
        for view in views {
            for (what, sample, test) in parts(view) {
                evidence.push(Evidence {
                    family: view.group.input.clone(),
                    what,
                    sample,
                    test,
                    verdict: Verdict::Undecided,
                });
            }
        }
        Claim { wording, evidence }
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::of_all(self.evidence.iter().map(|evidence| evidence.verdict))
    }
}

fn as_published(results: Option<&Results>) -> Vec<View<'_>> {
    results.map(Results::views_as_published).unwrap_or_default()
}

fn saves(view: &View, strategy: &str, over: &str, measure: Measure, test: Test) -> Part {
    let gain = view.gain(&Variant::plain(over), &Variant::plain(strategy), measure);
    (format!("saving of {strategy} over {over}"), gain, test)
}
