//! Claims, each with a rule and a computed verdict: the paper's, and this project's own questions.

mod dependence;
mod judge;
mod ours;
mod paper;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

pub use dependence::Dependence;
pub use judge::{TELLING, Test, Verdict, predicts};
pub use ours::{EXTREMA_ON_PHOTOGRAPHS, on_photographs, our_questions};
pub use paper::{EXTREMA_ON_NOISE, RATE_ON_NOISE, REPULSION_ON_NOISE, SPIRAL_ON_NOISE};
pub use paper::{LONGER_FILLS_MORE, MAIN_RESULT, MARGIN, REST_OF_THE_RANKING, Standing, of_the_paper};

use super::results::{Results, Variant};
use super::samples::{Measure, PLAIN};
use super::stats::Sample;
use super::views::{View, apart};
use crate::method::ImageSettings;

/// The image seeds whose results were seen before the rules were fixed.
pub const PILOT_SEEDS: RangeInclusive<u64> = 0..=30;
/// The image seeds on which our strategies and the search for the bound were developed.
pub const DEVELOPMENT_SEEDS: RangeInclusive<u64> = 1000..=1020;
/// The image seeds of the verdicts, which had been seen when the reading `one-pass` was picked.
pub const VERDICT_SEEDS: RangeInclusive<u64> = 2001..=2200;

/// Every image seed that had been run when the settings of the generators were chosen.
pub const SEEN_BEFORE_THE_SETTINGS: [RangeInclusive<u64>; 4] =
    [PILOT_SEEDS, DEVELOPMENT_SEEDS, VERDICT_SEEDS, 7001..=7040];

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
    /// Names each family's least favourable part, to show it alone. If it is empty, every part is shown.
    pub measure: &'static str,
}

pub struct Claim {
    pub wording: Wording,
    pub evidence: Vec<Evidence>,
    /// The images of each family, and the seeds on each image.
    pub sample_size: (usize, usize),
}

/// A claim, judged in several ways. The rules were fixed for whole, plain families, so that verdict is the one that counts.
pub struct Judged {
    pub whole: Claim,
    /// With each population of a family taken for a family.
    pub apart: Claim,
    /// On other images under each setting, the plain ones among them.
    pub by_setting: Vec<(ImageSettings, Claim)>,
}

/// The experiments that some claims rest on. Either may be missing.
#[derive(Clone, Copy, Default)]
pub struct Experiments<'a> {
    pub plain: Option<&'a Results>,
    /// The same runs under other settings of the generators.
    pub varied: Option<&'a Results>,
}

/// What is measured, its values, and the test that they must pass.
type Part = (String, Sample, Test);

impl Claim {
    /// A claim with the same parts on each of the `views`, not yet judged. A part whose runs are missing has no values.
    fn new(wording: Wording, views: &[View], parts: impl Fn(&View) -> Vec<Part>) -> Claim {
        let mut evidence = Vec::new();
        for view in views {
            for (what, sample, test) in parts(view) {
                evidence.push(Evidence { family: view.name(), what, sample, test, verdict: Verdict::Undecided });
            }
        }
        let sample_size = views.first().map_or((0, 0), |view| (view.family_size(), view.seeds()));
        Claim { wording, evidence, sample_size }
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::of_all(self.evidence.iter().map(|evidence| evidence.verdict))
    }

    /// The verdict of its parts on one family, unless none was run or has a test.
    pub fn verdict_on(&self, family: &str) -> Option<Verdict> {
        let is_tested = |part: &&Evidence| part.sample.len() > 0 && !matches!(part.test, Test::Beside(_));
        let mut parts = self.evidence.iter().filter(|part| part.family == family).filter(is_tested).peekable();
        parts.peek().is_some().then(|| Verdict::of_all(parts.map(|part| part.verdict)))
    }
}

/// `claims` is given the views of each of the `experiments` that are like the paper's.
fn judge_in_every_way<const N: usize>(
    experiments: [Experiments; N],
    claims: fn([Vec<View>; N]) -> Vec<Claim>,
) -> Vec<Judged> {
    let whole = experiments.map(|both| both.plain.map(Results::views_as_published).unwrap_or_default());
    let split = whole.each_ref().map(|views| apart(views));
    let [whole, split] = [whole, split].map(|views| judge::judge(claims(views)));
    let mut all = Vec::from_iter(whole.into_iter().zip(split).map(|(whole, apart)| Judged {
        whole,
        apart,
        by_setting: Vec::new(),
    }));

    let mut others =
        BTreeSet::from_iter(experiments.iter().filter_map(|both| both.varied).flat_map(Results::image_settings));
    // Plain images alone would compare one sample with another, and no setting.
    if others.iter().all(|&settings| settings == ImageSettings::default()) {
        others.clear();
    }
    for settings in others {
        let views =
            experiments.map(|both| both.varied.map(|results| results.views_under(settings)).unwrap_or_default());
        for (judged, claim) in all.iter_mut().zip(judge::judge(claims(views))) {
            judged.by_setting.push((settings, claim));
        }
    }
    all
}

fn saves(view: &View, strategy: &str, over: &str, measure: Measure, test: Test) -> Part {
    let gain = view.gain(&Variant::plain(over), &Variant::plain(strategy), measure);
    let counts_set_up = gain != view.gain(&Variant::plain(over), &Variant::plain(strategy), PLAIN);
    (format!("saving of {strategy} over {over}{}", if counts_set_up { ", with the +2" } else { "" }), gain, test)
}
