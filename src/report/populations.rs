//! The bright and the dark hairpin bends: how they differ, and which the paper's picture is.

use super::page::{Page, row};
use super::sources::Sources;
use super::verdicts::standing;
use super::words::{count, images, listing, so_many, whole};
use crate::study::claims::Judged;
use crate::study::published::{self, STRATEGIES};
use crate::study::results::Variant;
use crate::study::samples::PLAIN;
use crate::study::stats::Sample;
use crate::study::views::{View, apart};

fn bends<'a>(sources: &Sources<'a>) -> Vec<View<'a>> {
    apart(&sources.judged).into_iter().filter(|view| view.population.is_some()).collect()
}

fn spiral(view: &View) -> Sample {
    view.sample(&Variant::plain("spiral"), PLAIN)
}

/// What the spiral needs on each population, and the one whose range holds the paper's count.
fn sentences(sources: &Sources) -> Option<String> {
    let bends = bends(sources);
    let printed = published::count(&bends.get(1)?.group.input, "spiral")?;
    let holds = |view: &&View| spiral(view).has_in_range(printed);
    let which = match bends.iter().filter(holds).collect::<Vec<_>>()[..] {
        [only] => format!("so the paper's {printed} points to a {} one", only.population?),
        _ => format!("and the paper's {printed} does not tell which it had"),
    };
    let needs = bends.iter().map(|view| format!("{} on {}", count(&spiral(view)), images(&view.name())));
    Some(format!("In propagations, the spiral needs {}, {which}.", listing(needs)))
}

/// The claims whose verdict depends on whether the populations are judged together.
pub fn changed<'s>(sources: &'s Sources) -> impl Iterator<Item = &'s Judged> {
    sources.claims.iter().filter(|claim| claim.whole.standing() != claim.apart.standing())
}

pub fn section(page: &mut Page, sources: &Sources) {
    let (bends, Some(sentences)) = (bends(sources), sentences(sources)) else { return };
    page.heading(2, "Bright and dark bends");
    page.text(format!(
        "Our hairpin family mixes two populations. Paths go round a bright bend, and run along a dark one. {sentences} We \
         have only the paper's text, so its counts are our one clue. Our reference picture is bright.",
    ));
    let line = |view: &View| {
        let cells = STRATEGIES.map(|strategy| {
            let counts = view.sample(&Variant::plain(strategy), PLAIN);
            format!("{} ({} to {})", count(&counts), whole(counts.range().0), whole(counts.range().1))
        });
        row(format!("{} {}", view.cases().count(), images(&view.name())), cells)
    };
    let printed = STRATEGIES.map(|strategy| whole(published::count("hairpin", strategy).unwrap_or(f64::NAN)));
    let header = row("Propagations, with their range", STRATEGIES.map(String::from));
    page.table(1, &header, bends.iter().map(line).chain([row("*The paper's picture*", printed)]));
    let wins = bends
        .iter()
        .map(|view| format!("{} {}", so_many(view.wins("filling-rate"), view.cases().count()), images(&view.name())));
    page.text(format!(
        "A mean also hides the single images. Filling rate is the best of the four on {}.",
        listing(wins)
    ));
    let changed: Vec<String> = changed(sources)
        .map(|claim| format!("\"{}\" That would be **{}**.", claim.whole.wording.statement, standing(&claim.apart)))
        .collect();
    page.text(format!(
        "A mean over both describes neither, so the report shows them apart. We split them after seeing the results, so each \
         verdict keeps the rule that was fixed beforehand, for the whole family. Judging the two apart would change {}",
        if changed.is_empty() { "no verdict." } else { "these verdicts:" },
    ));
    page.list(changed);
}
