//! The page on where the savings come from, and on where a run spends its propagations.

use super::page::{Page, escape, row};
use super::sources::Sources;
use super::table::{Cell, Table};
use super::words::{count, images, in_percent, interval, on_each, plural, sample_size};
use crate::Result;
use crate::study::results::Variant;
use crate::study::samples::{CONTROLS, MILESTONES, PLAIN};
use crate::study::views::View;

pub fn page(sources: &Sources) -> Result<Option<Page>> {
    let views: Vec<View> = sources.families.iter().chain(&sources.photographs).cloned().collect();
    let Some(first) = views.first().filter(|view| view.has_milestones()) else { return Ok(None) };
    let mut page = Page::new("Where the savings come from");
    let families = Some(sample_size(&sources.families)).filter(|_| !sources.families.is_empty());
    let photographs = sources
        .photographs
        .iter()
        .map(|pool| format!("{} photographs with {} seeds", pool.family_size(), pool.seeds()));
    page.text(format!(
        "The numbers are means with 95% intervals, over {}. They leave out the +2.",
        families.into_iter().chain(photographs).collect::<Vec<_>>().join(", and over "),
    ));
    if CONTROLS.iter().all(|name| first.has(&Variant::plain(name))) {
        controls(&mut page, &views);
    }
    page.heading(2, "The way to the end");
    let rate = Variant::plain("filling-rate");
    page.text(format!(
        "The tables give the propagations after which a share of all pairs is known. Filling rate spends this much of \
         its run on the last 1% of the pairs, as a mean of each image's own share: {}.",
        on_each(&views, |view| in_percent(&view.spent_on_the_last_percent(&rate))),
    ));
    views.iter().for_each(|view| page.show(&milestones(view)));
    if let Some(pool) = &sources.photographs {
        page.export("photographs", &milestones(pool))?;
    }
    Ok(Some(page))
}

fn controls(page: &mut Page, views: &[View]) {
    page.heading(2, "Skipping finished pixels, or choosing well?");
    page.text(
        "Every strategy but naive fills along its paths, and skips a pixel whose distances are all known. Two controls do \
         only that. `random` takes any unfinished pixel, so what it saves owes nothing to an order. `raster` takes the \
         first, so it keeps naive's order, which sweeps the image from the top.",
    );
    let header = |title: String| row(title, views.iter().map(|view| images(&view.name())));
    let counts = |variant: &Variant| {
        row(escape(&variant.strategy), views.iter().map(|view| count(&view.sample(variant, PLAIN))))
    };
    page.table(1, &header("Propagations".into()), views[0].results.plain_variants().map(counts));
    page.text(
        "The next tables give the share of each strategy's saving over naive that a control makes too. Only the rest \
         is earned by the strategy's choice of sources. Above 100%, the control does better than the strategy. Each \
         share is a ratio of the two mean savings, so it follows from the counts above, and its interval is by the \
         delta method. We changed to that after seeing results, since a mean of each image's ratio was ruled by the \
         images that save least.",
    );
    for control in CONTROLS.map(Variant::plain) {
        let shares = |variant: &Variant| {
            row(escape(&variant.strategy), views.iter().map(|view| interval(&view.share_of(&control, variant))))
        };
        let chosen = views[0]
            .results
            .plain_variants()
            .filter(|one| one.strategy != "naive" && !CONTROLS.contains(&&*one.strategy));
        page.table(1, &header(format!("Share that `{control}` makes too, %")), chosen.map(shares));
    }
}

fn milestones(view: &View) -> Table {
    let line = |variant: &Variant| {
        let measures = MILESTONES.map(|milestone| milestone.1).into_iter().chain([PLAIN]);
        let counts = measures.map(|measure| Cell::mean(&view.sample(variant, measure), 0));
        std::iter::once(Cell::text(&variant.strategy)).chain(counts).collect()
    };
    let shares = MILESTONES.iter().map(|milestone| format!("{} of the pairs", milestone.0)).chain(["All".to_owned()]);
    let header = row(format!("Propagations on {}", plural(&view.name())), shares);
    Table { labels: 1, header, rows: view.results.plain_variants().map(line).collect() }
}
