//! Verdicts in words: a line for each claim or question, and a table of the evidence behind it.

use super::page::{Page, escape};
use super::words::{images, interval, listing, number, percent};
use crate::study::claims::{Claim, Evidence, Standing, Test, Verdict};

const STANDINGS: [(Standing, &str); 5] = [
    (Standing::Reproduced, "reproduced"),
    (Standing::Contradicted, "contradicted on noise"),
    (Standing::Different, "different on our images"),
    (Standing::Undecided, "undecided"),
    (Standing::Untestable, "not testable"),
];

pub fn standing(claim: &Claim) -> &'static str {
    STANDINGS.iter().find(|standing| standing.0 == claim.standing()).map_or("", |standing| standing.1)
}

pub fn answer(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Holds => "yes",
        Verdict::Fails => "no",
        Verdict::Undecided => "undecided",
    }
}

pub fn tally(claims: &[Claim]) -> String {
    let part = |&(standing, words): &(Standing, &str)| match claims
        .iter()
        .filter(|claim| claim.standing() == standing)
        .count()
    {
        0 => None,
        1 => Some(format!("1 is {words}")),
        count => Some(format!("{count} are {words}")),
    };
    format!("Of {} claims, {}.", claims.len(), listing(STANDINGS.iter().filter_map(part)))
}

/// Each family's least favourable part.
fn ours(claim: &Claim) -> String {
    let favour = |part: &Evidence| match part.test {
        Test::Below(_) => -part.sample.mean(),
        Test::Within(_) => -part.sample.mean().abs(),
        _ => part.sample.mean(),
    };
    let least = |parts: &[Evidence]| {
        let part = parts.iter().filter(|part| part.sample.len() > 0).min_by(|a, b| favour(a).total_cmp(&favour(b)))?;
        Some(format!("{} on {}", percent(part.sample.mean()), images(&part.family)))
    };
    match claim.evidence.chunk_by(|a, b| a.family == b.family).filter_map(least).collect::<Vec<_>>() {
        parts if parts.is_empty() => "It was not run.".to_owned(),
        parts => format!("{} {}.", claim.wording.measure, listing(parts)),
    }
}

pub fn claims(page: &mut Page, claims: &[Claim]) {
    let line = |claim: &Claim| {
        vec![
            claim.wording.section.into(),
            claim.wording.statement.into(),
            format!("**{}**", standing(claim)),
            ours(claim),
        ]
    };
    page.table(4, &["Section", "The paper says", "Verdict", "We find"], claims.iter().map(line));
}

pub fn questions(page: &mut Page, questions: &[Claim]) {
    let line =
        |claim: &Claim| vec![claim.wording.statement.into(), format!("**{}**", answer(claim.verdict())), ours(claim)];
    page.table(3, &["Question", "Answer", "We find"], questions.iter().map(line));
}

pub fn evidence(page: &mut Page, claim: &Claim, verdict: &str) {
    page.heading(3, claim.wording.statement);
    page.text(format!("{} The verdict is **{verdict}**.", claim.wording.rule));
    let line = |part: &Evidence| {
        let (demand, met) = match part.test {
            Test::Above(limit) => (format!("a mean above {}", number(limit)), answer(part.verdict)),
            Test::Below(limit) => (format!("a mean below {}", number(limit)), answer(part.verdict)),
            Test::Within(limit) => (format!("a mean within ±{}", number(limit)), answer(part.verdict)),
            Test::Predicts(figure) => (format!("a fit to the paper's {}", number(figure)), answer(part.verdict)),
            Test::Beside(figure) => (format!("nothing; the paper has {}", number(figure)), "–"),
        };
        let (least, most) = part.sample.range();
        let range = format!("{} to {}", number(least), number(most));
        vec![
            images(&part.family),
            escape(&part.what),
            demand,
            met.into(),
            interval(&part.sample),
            range,
            part.sample.len().to_string(),
        ]
    };
    page.table(
        4,
        &["Family", "Quantity, in %", "The rule asks for", "Met", "Mean", "Range", "Images"],
        claim.evidence.iter().map(line),
    );
}
