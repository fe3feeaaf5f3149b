//! What changes with the repulsion distance, the image's size and the neighbourhood.

use super::chart::{self, Mark, Panel, Series};
use super::page::{Page, escape, row};
use super::style::{self, BOUND, MOST_SERIES};
use super::titles::{Titles, pooled};
use super::words::{basis, in_percent, interval, listing, percent, sample_size, so_many};
use crate::Result;
use crate::study::published::STRATEGIES;
use crate::study::results::{Group, Results, Variant};
use crate::study::samples::{CORRECTED, PLAIN, distinct};
use crate::study::stats::Sample;
use crate::study::views::View;

/// The views that differ in size alone, under the title of what they share.
fn across_sizes(results: &Results) -> Vec<(String, Vec<View<'_>>)> {
    let unsized_group = |view: &View| Group { size: None, ..view.key() };
    let (views, titles) = (pooled(results), Titles::of(results));
    let of = |group: Group| {
        let members: Vec<View> = views.iter().filter(|view| unsized_group(view) == group).cloned().collect();
        (titles.in_prose(&group), members)
    };
    distinct(views.iter().map(unsized_group)).into_iter().map(of).collect()
}

/// Does nothing unless several distances were run.
pub fn by_repulsion(page: &mut Page, results: &Results, name: &str) -> Result<()> {
    let Some(first) = results.variants.iter().find(|variant| variant.repulsion.is_some()) else { return Ok(()) };
    let distances = distinct(results.variants.iter().filter_map(|variant| variant.repulsion));
    if distances.len() < 2 {
        return Ok(());
    }
    let spiral = Variant { fill: first.fill, ..Variant::plain("spiral") };
    let over = if results.variants.contains(&spiral) { spiral } else { Variant::plain("naive") };
    let gain = |view: &View, h: usize| view.gain(&over, &first.with_repulsion(h), PLAIN);
    let of_files = Some(results.fact("resize")).filter(|size| !size.is_empty()).unwrap_or("as given");
    let titles = Titles::of(results);
    let axis = format!("saving over {}, %", over.strategy);
    let (mut panels, mut rows, mut bests) = (Vec::new(), Vec::new(), Vec::new());
    for (family, views) in across_sizes(results) {
        let mut series = Vec::new();
        for (index, view) in views.iter().enumerate() {
            let gains: Vec<(usize, Sample)> = distances.iter().map(|&h| (h, gain(view, h))).collect();
            let size = view.group.size.map_or_else(|| of_files.to_owned(), |size| format!("{size}×{size}"));
            let marks = gains.iter().map(|(h, gain)| Mark::of(*h as f64, gain));
            series.push(Series::new(size, style::other(index), marks).dashed(index / 4));
            let Some((h, best)) = gains.iter().rev().max_by(|a, b| a.1.mean().total_cmp(&b.1.mean())) else { continue };
            rows.push(row(
                escape(&titles.in_prose(&view.key())),
                [h.to_string(), interval(best), interval(&gain(view, 3))],
            ));
            bests.push((family.clone(), *h, best.mean()));
        }
        panels.push(Panel::linear(&family, "repulsion distance h, in pixels", &axis, series));
    }
    let rises = |family: &&[(String, usize, f64)]| family.len() > 1 && family.is_sorted_by(|a, b| a.1 < b.1);
    let rising = bests.chunk_by(|a, b| a.0 == b.0).filter(rises).count();
    page.text(format!(
        "The distance h = 3 has the best mean in {} rows below. No distance saves more than {} in any row, \
         and the best of many uncertain means overstates its saving. The best distance rises steadily with the \
         image's size in {} kinds of image. {}",
        so_many(bests.iter().filter(|best| best.1 == 3).count(), bests.len()),
        percent(bests.iter().map(|best| best.2).fold(f64::NAN, f64::max)),
        so_many(rising, panels.len()),
        basis(&pooled(results)),
    ));
    let caption = "What repulsion saves at each distance h, with a line for each size of image. \
        A distance of 1 is no repulsion. Bands are 95% intervals.";
    page.figure(name, chart::draw(chart::columns(panels.len()), &panels)?, caption);
    page.table(1, &["Images", "Best h", &format!("Its {axis}"), "At h = 3"], rows);
    Ok(())
}

/// Does nothing unless several sizes were run.
pub fn by_size(page: &mut Page, results: &Results, name: &str) -> Result<()> {
    let variants: Vec<Variant> =
        results.variants.iter().filter(|variant| variant.strategy != "naive").cloned().collect();
    let variants = &variants[..variants.len().min(MOST_SERIES)];
    let (mut panels, mut trends) = (Vec::new(), Vec::new());
    for (family, mut views) in across_sizes(results).into_iter().filter(|(_, views)| views.len() > 1) {
        views.sort_by_key(|view| view.group.size);
        let side = |view: &View| view.group.size.unwrap_or(0) as f64;
        let naive = Variant::plain("naive");
        let saved = |view: &View, variant: &Variant| view.gain(&naive, variant, CORRECTED);
        let of = |(index, variant)| {
            Series::of_variant(variants, index, views.iter().map(|view| Mark::of(side(view), &saved(view, variant))))
        };
        let mut series: Vec<Series> = variants.iter().enumerate().map(of).collect();
        let limits = views.iter().map(|view| Mark::of(side(view), &view.most_saved()));
        series.push(Series::new("proven limit", BOUND, limits).dashed(1));
        panels.push(Panel::linear(&family, "image side, in pixels", "saving over naive, %", series));
        let best = |view: &View| {
            let most = variants.iter().map(|variant| saved(view, variant)).max_by(|a, b| a.mean().total_cmp(&b.mean()));
            format!("{} at side {}", in_percent(&most.unwrap_or_default()), side(view))
        };
        trends.push(format!("from {} to {} on {}", best(&views[0]), best(&views[views.len() - 1]), escape(&family)));
    }
    if !panels.is_empty() {
        page.text(format!(
            "The best strategy's saving goes {}. {}",
            listing(trends),
            basis(pooled(results).iter().filter(|view| !view.is_of_files()))
        ));
        let caption = "The share of the propagations that each strategy saves, set-up included, against the image's size. \
            No strategy can pass the dashed line, which may lie above the true limit. Bands are 95% intervals.";
        page.figure(name, chart::draw(chart::columns(panels.len()), &panels)?, caption);
    }
    Ok(())
}

pub fn by_graph(page: &mut Page, results: &Results) {
    let (mut views, titles) = (pooled(results), Titles::of(results));
    let gains =
        |view: &View| STRATEGIES.map(|strategy| view.gain(&Variant::plain("naive"), &Variant::plain(strategy), PLAIN));
    let wins =
        STRATEGIES.map(|strategy| (strategy, views.iter().filter(|view| view.winner() == Some(strategy)).count()));
    let wins = listing(
        wins.iter()
            .filter(|win| win.1 > 0)
            .map(|(strategy, wins)| format!("{strategy} in {}", so_many(*wins, views.len()))),
    );
    views.sort_by_key(|view| (view.group.input.clone(), view.population));
    page.text(format!(
        "The *pseudo-metric* is the cost of a step: `sum` adds the two grey levels, and `l1` takes their difference. \
         The paper's third, `mean`, halves `sum` and so gives the same counts. The best of the paper's \
         strategies is {wins} settings below. The table gives the saving over naive, in percent, on {}.",
        sample_size(&views),
    ));
    let line = |view: &View| row(escape(&titles.in_prose(&view.key())), gains(view).each_ref().map(interval));
    page.table(1, &row("Images", STRATEGIES.map(String::from)), views.iter().map(line));
}
