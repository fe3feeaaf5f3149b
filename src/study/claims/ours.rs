//! The questions that this project adds. The paper makes no claim about any of them.

use super::judge::judge;
use super::{Claim, Experiments, Judged, MARGIN, Part, Test, Wording, judge_in_every_way, saves};
use crate::Connectivity;
use crate::method::Fill;
use crate::study::published::STRATEGIES;
use crate::study::results::Variant;
use crate::study::samples::CORRECTED;
use crate::study::views::View;

/// We aim for a strategy that is no more than this many percent above the best cover, with the tree's fill.
const TARGET: f64 = 5.0;
pub const EXTREMA_ON_PHOTOGRAPHS: &str = "Does extrema beat the spiral on photographs?";

/// Judged as the paper's claims are, with a correction of their own.
pub fn our_questions(families: Experiments, neighbourhood: Experiments) -> Vec<Judged> {
    judge_in_every_way([families, neighbourhood], questions)
}

fn questions([families, neighbourhood]: [Vec<View>; 2]) -> Vec<Claim> {
    let question = |statement, rule, measure, views: &[View], parts: fn(&View) -> Vec<Part>| {
        Claim::new(Wording { section: "", statement, rule, measure }, views, parts)
    };
    const BEATS: &str = "It must save over filling rate with the +2.";
    vec![
        question("Does `cover` beat filling rate?", BEATS, "", &families, |view| beats_filling_rate(view, "cover")),
        question("Does `cover-ties` beat filling rate?", BEATS, "", &families, |view| {
            beats_filling_rate(view, "cover-ties")
        }),
        question(
            "Is `cover-ties` within 5% of the best cover?",
            "With the tree's fill, its count must be less than 5% above the best cover.",
            "",
            &families,
            |view| near(view, Variant::plain("cover-ties"), TARGET),
        ),
        question(
            "Is `cover` within 3% of the best cover?",
            "With the tree's fill, its count must be less than 3% above the best cover.",
            "",
            &families,
            |view| near(view, Variant::plain("cover"), 3.0),
        ),
        question(
            "Is `cover` within 3% of it if it fills along every tied geodesic?",
            "With `--fill all`, its count must be less than 3% above the best cover.",
            "",
            &families,
            |view| near(view, Variant::plain("cover").with_fill(Fill::All), 3.0),
        ),
        question(
            "Are the savings the same with 4 or 6 neighbours as with 8?",
            "Each saving over the spiral must be within 2 points of that with 8 neighbours.",
            "largest change in any strategy's saving over the spiral",
            &neighbourhood,
            same_gains,
        ),
    ]
}

/// Whether the savings on our families carry over to a pool of real pictures, with a correction of their own.
pub fn on_photographs(pool: &View) -> Vec<Claim> {
    let question = |(statement, strategy, over)| {
        let wording = Wording { section: "", statement, rule: "It must save, with any +2.", measure: "" };
        let saving = |view: &View| vec![saves(view, strategy, over, CORRECTED, Test::Above(MARGIN))];
        Claim::new(wording, std::slice::from_ref(pool), saving)
    };
    let questions = [
        ("Does repulsion beat the spiral on photographs?", "repulsion", "spiral"),
        (EXTREMA_ON_PHOTOGRAPHS, "extrema", "spiral"),
        ("Does filling rate beat the spiral on photographs?", "filling-rate", "spiral"),
        ("Does `cover-ties` beat filling rate on photographs?", "cover-ties", "filling-rate"),
    ];
    judge(questions.map(question).into())
}

fn beats_filling_rate(view: &View, strategy: &str) -> Vec<Part> {
    vec![saves(view, strategy, "filling-rate", CORRECTED, Test::Above(MARGIN))]
}

fn near(view: &View, variant: Variant, percent: f64) -> Vec<Part> {
    vec![("excess over the best cover".into(), view.excess(&variant, |case| case.best_cover), Test::Below(percent))]
}

fn same_gains(eight: &View) -> Vec<Part> {
    let mut parts = Vec::new();
    for connectivity in [Connectivity::Four, Connectivity::Six] {
        let Some(other) = eight.with_neighbours(connectivity) else { continue };
        for strategy in &STRATEGIES[1..] {
            let change = other.over_spiral(strategy).paired(&eight.over_spiral(strategy), |other, eight| other - eight);
            parts.push((
                format!("saving of {strategy} with {connectivity} neighbours minus with 8"),
                change,
                Test::Within(2.0),
            ));
        }
    }
    parts
}
