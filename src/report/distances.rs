//! What changes with the repulsion distance.

use super::chart::{self, Mark, Panel, Series};
use super::page::{Page, escape};
use super::style;
use super::table::{Cell, Table};
use super::titles::{Titles, across_sizes};
use super::words::{basis, percent, so_many, span};
use crate::Result;
use crate::study::results::{Results, Variant};
use crate::study::samples::{PLAIN, distinct};
use crate::study::stats::Sample;
use crate::study::views::View;

const PAPERS_DISTANCE: usize = 3;
/// Fewer sizes than this show no trend.
const SIZES_FOR_A_TREND: usize = 3;

/// The distances that were run on one view, under one fill and reading.
struct Distances<'a> {
    /// The title of the images, whatever their size.
    kind: String,
    view: View<'a>,
    /// Repulsion under those rules, at the paper's distance.
    way: Variant,
    tried: Vec<usize>,
    /// What the savings are over.
    over: Variant,
}

impl Distances<'_> {
    /// The inputs that have every distance. Only on those can the distances be compared.
    fn cases(&self) -> Vec<usize> {
        let variants = Vec::from_iter(self.tried.iter().map(|&h| self.way.with_repulsion(h)));
        self.view.cases_with(&Vec::from_iter(variants.iter().chain([&self.over])))
    }

    fn has_every_input(&self) -> bool {
        self.cases().len() == self.view.cases().count()
    }

    fn gain(&self, h: usize) -> Sample {
        self.view.gain_on(&self.cases(), &self.over, &self.way.with_repulsion(h), PLAIN)
    }

    /// Of equals, the least distance.
    fn best(&self) -> usize {
        let gains = self.tried.iter().rev().map(|&h| (h, self.gain(h).mean()));
        gains.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(h, _)| h)
    }

    fn row(&self, titles: &Titles) -> Vec<Cell> {
        let mut label = titles.in_prose(&self.view.key());
        if !self.way.rules().is_empty() {
            label += &format!(" ({})", self.way.rules().join(" "));
        }
        let saving = |h: usize| match Cell::mean(&self.gain(h), 1) {
            cell if self.has_every_input() || cell.number().is_nan() => cell,
            cell => cell.over_only(self.cases().len()),
        };
        let best = self.best();
        vec![Cell::text(label), Cell::value(best as f64, 0), saving(best), saving(PAPERS_DISTANCE)]
    }
}

/// The views and rules that have several distances. They are set against the spiral if all have it, or else naive.
fn distances(results: &Results) -> Vec<Distances<'_>> {
    let repulsions = || results.variants.iter().filter(|variant| variant.repulsion.is_some());
    let every_distance = distinct(repulsions().filter_map(|variant| variant.repulsion));
    let mut all = Vec::new();
    for way in distinct(repulsions().map(|variant| variant.with_repulsion(PAPERS_DISTANCE))) {
        for (kind, views) in across_sizes(results) {
            for view in views {
                let tried = every_distance.iter().copied().filter(|&h| view.has(&way.with_repulsion(h))).collect();
                all.push(Distances {
                    kind: kind.clone(),
                    view,
                    way: way.clone(),
                    tried,
                    over: results.spiral_beside(&way),
                });
            }
        }
    }
    all.retain(|one| one.tried.len() > 1);
    if !all.iter().all(|one| one.view.has(&one.over)) {
        all.iter_mut().for_each(|one| one.over = Variant::plain("naive"));
    }
    all
}

/// For each fill and reading, what its best distances save, and how often the greatest distance is the best.
pub fn by_rule(results: &Results) -> Option<String> {
    let all = distances(results);
    let sentence = |rows: &[Distances]| {
        let savings = rows.iter().map(|one| one.gain(one.best()).mean()).collect();
        let greatest = rows.iter().filter(|one| Some(&one.best()) == one.tried.iter().max()).count();
        format!(
            "At its best distance for each kind and size, `{}` saves {} over {}, and that distance is the greatest \
             tried in {} cases.",
            rows[0].way,
            span(&savings),
            rows[0].over.strategy,
            so_many(greatest, rows.len()),
        )
    };
    (!all.is_empty()).then(|| Vec::from_iter(all.chunk_by(|a, b| a.way == b.way).map(sentence)).join(" "))
}

/// Returns its table, which it has shown. Does nothing unless several distances were run.
pub fn section(page: &mut Page, results: &Results, name: &str) -> Result<Option<Table>> {
    let all = distances(results);
    let Some(over) = all.first().map(|first| &first.over.strategy) else { return Ok(None) };
    page.text(sentences(&all, over));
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
    let header = ["Images", "Best h", &format!("Its {axis}"), "At h = 3"].map(String::from).into();
    let table = Table { labels: 1, header, rows: all.iter().map(|one| one.row(&titles)).collect() };
    page.show(&table);
    Ok(Some(table))
}

fn sentences(all: &[Distances], over: &str) -> String {
    let mut sentences = Vec::new();
    if all.len() > 1 && all.iter().all(|one| one.tried.contains(&PAPERS_DISTANCE)) {
        let wins = all.iter().filter(|one| one.best() == PAPERS_DISTANCE).count();
        sentences.push(format!("The distance h = 3 has the best mean in {} rows below.", so_many(wins, all.len())));
    }
    let most = all.iter().map(|one| one.gain(one.best()).mean()).fold(f64::NAN, f64::max);
    sentences.push(format!(
        "The greatest saving over {over} in any row is {}, and the best of many uncertain means overstates its saving.",
        percent(most),
    ));

    let lines = all.chunk_by(|a, b| a.way == b.way && a.kind == b.kind);
    let lines = Vec::from_iter(lines.filter(|sizes| sizes.len() >= SIZES_FOR_A_TREND));
    if !lines.is_empty() {
        let rising = lines.iter().filter(|sizes| sizes.is_sorted_by(|a, b| a.best() < b.best())).count();
        let has_rules = all.iter().any(|one| !one.way.rules().is_empty());
        sentences.push(format!(
            "The best distance rises steadily with the image's size in {} kinds of {}.",
            so_many(rising, lines.len()),
            if has_rules { "image and rule" } else { "image" },
        ));
    }
    sentences.push(if all.iter().all(Distances::has_every_input) {
        basis(all.iter().map(|one| &one.view))
    } else {
        "A row rests on the images that have all of its distances, and gives their number as n where others lack some."
            .into()
    });
    sentences.join(" ")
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
        let marks = one.tried.iter().map(|&h| Mark::of(h as f64, &one.gain(h)));
        Series::new(size.map_or(of_files.to_owned(), |size| format!("{size}×{size}")), style::other(index), marks)
            .dashed(index / 4)
    };
    Panel::linear(&sizes[0].kind, "repulsion distance h, in pixels", axis, sizes.iter().map(line).collect())
}
