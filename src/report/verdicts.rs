//! Verdicts in words: a line for each claim or question, and a table of the evidence behind it.

use super::dependence;
use super::page::{Page, escape};
use super::sources::Sources;
use super::table::{Cell, Table};
use super::words::{images, interval, listing, number, plural};
use crate::study::baseline::verdicts::Stated;
use crate::study::claims::{Claim, Dependence, Evidence, Judged, Standing, Test, Verdict};
use crate::study::results::Results;
use crate::study::samples::distinct;

const STANDINGS: [(Standing, &str); 6] = [
    (Standing::Reproduced, "reproduced"),
    (Standing::Contradicted, "contradicted on noise"),
    (Standing::HoldsOnOurs, "true on our images"),
    (Standing::FailsOnOurs, "false on our images"),
    (Standing::Undecided, "undecided"),
    (Standing::Untestable, "not testable"),
];

pub fn standing(claim: &Claim) -> &'static str {
    STANDINGS.iter().find(|standing| standing.0 == claim.standing()).map_or("", |standing| standing.1)
}

/// To follow the claim in a sentence.
pub fn outcome(standing: Standing) -> &'static str {
    match standing {
        Standing::Reproduced => "is reproduced",
        Standing::HoldsOnOurs => "holds on our images",
        Standing::Contradicted => "is not reproduced",
        Standing::FailsOnOurs => "fails on our images",
        Standing::Undecided | Standing::Untestable => "is not decided",
    }
}

pub fn answer(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Holds => "yes",
        Verdict::Fails => "no",
        Verdict::Undecided => "undecided",
    }
}

pub fn tally(claims: &[Judged]) -> String {
    let part = |&(standing, words): &(Standing, &str)| match claims
        .iter()
        .filter(|claim| claim.whole.standing() == standing)
        .count()
    {
        0 => None,
        1 => Some(format!("1 is {words}")),
        count => Some(format!("{count} are {words}")),
    };
    format!("Of {} claims, {}.", claims.len(), listing(STANDINGS.iter().filter_map(part)))
}

pub fn answer_to(question: &Claim) -> &'static str {
    answer(question.verdict())
}

/// What a claim measures on the `families`: each of its parts, or each family's least favourable one.
fn measures(claim: &Claim, families: &[&str]) -> Vec<Vec<Cell>> {
    let favour = |part: &Evidence| match part.test {
        Test::Below(_) => -part.sample.mean(),
        Test::Within(_) => -part.sample.mean().abs(),
        _ => part.sample.mean(),
    };
    let name =
        |part: &Evidence| if claim.wording.measure.is_empty() { &part.what } else { claim.wording.measure }.to_owned();
    let parts = || claim.evidence.iter().filter(|part| part.sample.len() > 0);
    let line = |measure: String| {
        let least = |family: &&str| {
            let parts = parts().filter(|part| part.family == *family && name(part) == measure);
            parts
                .min_by(|a, b| favour(a).total_cmp(&favour(b)))
                .map_or(Cell::default(), |part| Cell::mean(&part.sample, 1))
        };
        std::iter::once(Cell::text(&measure)).chain(families.iter().map(least)).collect()
    };
    distinct(parts().map(name)).into_iter().map(line).collect()
}

/// A line for each claim, with the verdict of its first side and the numbers of its second.
pub fn table<'a>(
    titles: [&str; 2],
    claims: impl Iterator<Item = [&'a Claim; 2]> + Clone,
    verdict: fn(&Claim) -> &'static str,
) -> Table {
    let families = distinct(claims.clone().flat_map(|[_, shown]| &shown.evidence).map(|part| part.family.as_str()));
    let mut rows = Vec::new();
    for [judged, shown] in claims {
        let mut measures = measures(shown, &families);
        if measures.is_empty() {
            measures.push([vec![Cell::text("not run")], vec![Cell::default(); families.len()]].concat());
        }
        let mut words = [Cell::wording(judged.wording.statement), Cell::text(verdict(judged)).bold_if(true)];
        let (images, seeds) = judged.sample_size;
        for cells in measures {
            rows.push([&std::mem::take(&mut words)[..], &cells, &[Cell::text(format!("{images} × {seeds}"))]].concat());
        }
    }
    let header = titles.into_iter().chain(["What we measure, in %"]).map(String::from);
    let header =
        header.chain(families.iter().map(|family| plural(family).to_owned())).chain(["Images × seeds".to_owned()]);
    Table { labels: 3, header: header.collect(), rows }
}

pub fn claims(claims: &[Judged]) -> Table {
    table(["The paper says", "Verdict"], claims.iter().map(|claim| [&claim.whole, &claim.apart]), standing)
}

/// Without the numbers.
pub fn in_short(claims: &[Judged]) -> Table {
    let line = |judged: &Judged| {
        vec![
            Cell::wording(judged.whole.wording.statement),
            Cell::text(standing(&judged.whole)).bold_if(true),
            dependence::cell(judged),
        ]
    };
    let header = ["The paper says", "Verdict", dependence::TITLE].map(String::from).into();
    Table { labels: 3, header, rows: claims.iter().map(line).collect() }
}

/// Every verdict that a report of these results would give on any evidence.
pub fn verdicts(all: &[Results]) -> Vec<Stated> {
    let sources = Sources::new(all, None);
    let claims = sources.claims.iter().map(|claim| (&claim.whole, standing(&claim.whole)));
    let questions = sources.questions.iter().map(|question| &question.whole).chain(&sources.on_photographs);
    let judged = claims.chain(questions.map(|question| (question, answer_to(question))));
    let stated = |(claim, verdict): (&Claim, &str)| Stated {
        statement: claim.wording.statement.into(),
        verdict: verdict.into(),
    };
    let plain = judged.filter(|(claim, _)| claim.evidence.iter().any(|part| part.sample.len() > 0)).map(stated);

    let tried =
        sources.claims.iter().chain(&sources.questions).filter(|judged| judged.dependence() != Dependence::NotTried);
    let under_settings = tried.map(|judged| Stated {
        statement: format!("{}: {}", dependence::TITLE, judged.whole.wording.statement),
        verdict: dependence::in_words(judged).into(),
    });
    plain.chain(under_settings).collect()
}

pub fn evidence(page: &mut Page, judged @ Judged { whole, apart, .. }: &Judged, verdict: fn(&Claim) -> &'static str) {
    page.heading(3, whole.wording.statement);
    let otherwise = Some(verdict(apart)).filter(|&other| other != verdict(whole));
    page.text(format!(
        "{} The verdict is **{}**.{}{}",
        whole.wording.rule,
        verdict(whole),
        otherwise
            .map_or(String::new(), |other| format!(" With bright and dark bends judged apart, it would be *{other}*.")),
        dependence::sentence(judged),
    ));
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
    let is_population = |part: &&Evidence| whole.evidence.iter().all(|other| other.family != part.family);
    page.table(
        4,
        &["Family", "Quantity, in %", "The rule asks for", "Met", "Mean", "Range", "Images"],
        whole.evidence.iter().chain(apart.evidence.iter().filter(is_population)).map(line),
    );
}
