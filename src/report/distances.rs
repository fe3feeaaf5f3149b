//! What changes with the repulsion distance.

use super::chart::{self, Mark, Panel, Series};
use super::page::{Page, escape};
use super::style;
use super::table::{Cell, Table};
use super::titles::{Titles, across_sizes};
use super::words::{basis, percent, so_many};
use crate::Result;
use crate::study::results::{Results, Variant};
use crate::study::samples::{PLAIN, distinct};
use crate::study::stats::Sample;
use crate::study::views::View;

const PAPERS_DISTANCE: usize = 3;

/// What repulsion saves at each distance on one view, under one fill and reading.
struct Distances<'a> {
    /// The title of the images, whatever their size.
    kind: String,
    view: View<'a>,
    /// Repulsion at the paper's distance.
    way: Variant,
    gains: Vec<(usize, Sample)>,
}

impl Distances<'_> {
    /// Of equals, the least distance.
    fn best(&self) -> (usize, Sample) {
        self.gains.iter().rev().max_by(|a, b| a.1.mean().total_cmp(&b.1.mean())).cloned().unwrap_or_default()
    }

    /// As in " (fill=all one-pass)", or nothing under the plain rules.
    fn rules(&self) -> String {
        self.way.to_string().split_once(' ').map_or(String::new(), |(_, rules)| format!(" ({rules})"))
    }
}

/// The views and ways that have several distances, and whether they are all set against the spiral, or else naive.
fn distances(results: &Results) -> (Vec<Distances<'_>>, &'static str) {
    let repulsions = || results.variants.iter().filter(|variant| variant.repulsion.is_some());
    let mut all = Vec::new();
    for way in distinct(repulsions().map(|variant| variant.with_repulsion(PAPERS_DISTANCE))) {
        for (kind, views) in across_sizes(results) {
            for view in views {
                let tried = distinct(repulsions().filter_map(|variant| variant.repulsion));
                let tried = tried.into_iter().filter(|&h| view.has(&way.with_repulsion(h)));
                let gains = tried.map(|h| (h, Sample::default())).collect();
                all.push(Distances { kind: kind.clone(), view, way: way.clone(), gains });
            }
        }
    }
    all.retain(|one| one.gains.len() > 1);
    let has_spiral = all.iter().all(|one| one.view.has(&results.spiral_beside(&one.way)));
    for Distances { view, way, gains, .. } in &mut all {
        let over = if has_spiral { results.spiral_beside(way) } else { Variant::plain("naive") };
        gains.iter_mut().for_each(|(h, gain)| *gain = view.gain(&over, &way.with_repulsion(*h), PLAIN));
    }
    (all, if has_spiral { "spiral" } else { "naive" })
}

/// Returns its table, which it has shown. Does nothing unless several distances were run.
pub fn section(page: &mut Page, results: &Results, name: &str) -> Result<Option<Table>> {
    let (all, over) = distances(results);
    if all.is_empty() {
        return Ok(None);
    }
    page.text(sentences_on_distances(&all));
    let axis = format!("saving over {over}, %");
    for (of_one_way, number) in all.chunk_by(|a, b| a.way == b.way).zip(1..) {
        let panels = Vec::from_iter(of_one_way.chunk_by(|a, b| a.kind == b.kind).map(|sizes| panel(sizes, &axis)));
        let caption = format!(
            "What {} saves at each distance h, with a line for each size of image. \
             A distance of 1 is no repulsion. Bands are 95% intervals.",
            escape(&of_one_way[0].way.to_string()),
        );
        let name = if number == 1 { name.to_owned() } else { format!("{name}-{number}") };
        page.figure(&name, chart::draw(chart::columns(panels.len()), &panels)?, &caption);
    }

    let titles = Titles::of(results);
    let line = |one: &Distances| {
        let (h, best) = one.best();
        let as_published = one.gains.iter().find(|gain| gain.0 == PAPERS_DISTANCE).cloned().unwrap_or_default().1;
        let label = titles.in_prose(&one.view.key()) + &one.rules();
        vec![Cell::text(label), Cell::value(h as f64, 0), Cell::mean(&best, 1), Cell::mean(&as_published, 1)]
    };
    let header = ["Images", "Best h", &format!("Its {axis}"), "At h = 3"].map(String::from).into();
    let table = Table { labels: 1, header, rows: all.iter().map(line).collect() };
    page.show(&table);
    Ok(Some(table))
}

fn sentences_on_distances(all: &[Distances]) -> String {
    let by_size = all.chunk_by(|a, b| a.way == b.way && a.kind == b.kind);
    let by_size = Vec::from_iter(by_size.filter(|sizes| sizes.len() > 1));
    let rising = by_size.iter().filter(|sizes| sizes.is_sorted_by(|a, b| a.best().0 < b.best().0)).count();
    let trend = format!(
        "The best distance rises steadily with the image's size in {} kinds of image. ",
        so_many(rising, by_size.len())
    );
    format!(
        "The distance h = 3 has the best mean in {} rows below. No distance saves more than {} in any row, \
         and the best of many uncertain means overstates its saving. {}{}",
        so_many(all.iter().filter(|one| one.best().0 == PAPERS_DISTANCE).count(), all.len()),
        percent(all.iter().map(|one| one.best().1.mean()).fold(f64::NAN, f64::max)),
        if by_size.is_empty() { "" } else { &trend },
        basis(all.iter().map(|one| &one.view)),
    )
}

fn panel(sizes: &[Distances], axis: &str) -> Panel {
    let line = |one: &Distances| {
        let results = one.view.results;
        let of_files = Some(results.fact("resize")).filter(|size| !size.is_empty()).unwrap_or("as given");
        let size = one.view.group.size;
        // A size keeps its look from panel to panel.
        let index = distinct(results.cases.iter().filter_map(|case| case.group.size))
            .iter()
            .filter(|&&other| Some(other) < size)
            .count();
        let marks = one.gains.iter().map(|(h, gain)| Mark::of(*h as f64, gain));
        Series::new(size.map_or(of_files.to_owned(), |size| format!("{size}×{size}")), style::other(index), marks)
            .dashed(index / 4)
    };
    Panel::linear(&sizes[0].kind, "repulsion distance h, in pixels", axis, sizes.iter().map(line).collect())
}
