//! An experiment's tables of strategy against strategy, by kind of image and by size.

use super::page::{Page, row};
use super::table::{Cell, Table};
use super::titles::{Titles, across_sizes, pooled};
use crate::Result;
use crate::method::StrategyKind;
use crate::study::results::{Results, Variant};
use crate::study::samples::{CORRECTED, Measure, PLAIN, distinct};
use crate::study::views::View;

/// With more kinds of image than this, a table may be turned so that they run down.
const MOST_COLUMNS: usize = 6;

/// One row: what a variant saves over another.
pub struct Comparison {
    label: String,
    variant: Variant,
    over: Variant,
}

/// Each variant over naive.
pub fn over_naive(results: &Results) -> Vec<Comparison> {
    each_variant(results, "naive", |_| Variant::plain("naive"))
}

fn over_spiral(results: &Results) -> Vec<Comparison> {
    let comparisons = each_variant(results, "spiral", |variant| results.spiral_beside(variant));
    comparisons.into_iter().filter(|comparison| results.variants.contains(&comparison.over)).collect()
}

fn each_variant(results: &Results, base: &str, over: impl Fn(&Variant) -> Variant) -> Vec<Comparison> {
    let others = results.variants.iter().filter(|variant| !["naive", base].contains(&variant.strategy.as_str()));
    others
        .map(|variant| Comparison { label: variant.to_string(), variant: variant.clone(), over: over(variant) })
        .collect()
}

/// Each strategy that is not built in, over each other one under the same fill and reading.
fn of_own_strategies(results: &Results) -> Vec<Comparison> {
    let is_own = |variant: &&Variant| StrategyKind::ALL.iter().all(|kind| kind.name() != variant.strategy);
    let mut comparisons = Vec::new();
    for own in results.variants.iter().filter(is_own) {
        let is_alike = |other: &&Variant| *other != own && other.fill == own.fill && other.reading == own.reading;
        for other in results.variants.iter().filter(is_alike) {
            comparisons.push(Comparison {
                label: format!("{own} over {other}"),
                variant: own.clone(),
                over: other.clone(),
            });
        }
    }
    comparisons
}

/// `name` starts the names of the tables' files.
pub fn section(page: &mut Page, results: &Results, name: &str) -> Result<()> {
    let over_naive = over_naive(results);
    if over_naive.is_empty() {
        return Ok(());
    }
    let tables = [
        ("Δr(naive), %", "over-naive", over_naive),
        ("Δr(spiral), %", "over-spiral", over_spiral(results)),
        ("Your strategy saves, %", "yours", of_own_strategies(results)),
    ];
    page.text(
        "Δr(x) is the percentage of strategy x's propagations that another saves. These tables count the set-up, which \
         is the paper's +2. Strategies are paired image by image, and ± is a 95% interval. A mean over fewer images than \
         the others in its column says how many, as n.",
    );
    for (title, subject, comparisons) in tables.iter().filter(|(.., comparisons)| !comparisons.is_empty()) {
        let [with, without] = [format!("{name}.{subject}-with-set-up"), format!("{name}.{subject}")];
        let with_set_up = table(results, title, comparisons, CORRECTED);
        page.show(&with_set_up);
        let with = page.export(&with, &with_set_up)?;
        let without = page.export(&without, &table(results, title, comparisons, PLAIN))?;
        page.text(format!("This table is also in {with}, and without the set-up in {without}."));
    }
    Ok(())
}

/// With a column for each size if there are several, and otherwise for each kind of image.
pub fn table(results: &Results, title: &str, comparisons: &[Comparison], measure: Measure) -> Table {
    let views = pooled(results);
    let mut sizes = distinct(views.iter().map(|view| view.group.size));
    sizes.sort_unstable();
    if sizes.iter().flatten().count() < 2 {
        let titles = Titles::of(results);
        let header = row(title, views.iter().map(|view| titles.in_prose(&view.key())));
        let table =
            Table { labels: 1, header, rows: rows(&Vec::from_iter(views.iter().map(Some)), comparisons, measure) };
        return if views.len() > table.rows.len().max(MOST_COLUMNS) { table.transposed() } else { table };
    }

    let mut all = Vec::new();
    for (kind, views) in across_sizes(results) {
        let columns = Vec::from_iter(sizes.iter().map(|&size| views.iter().find(|view| view.group.size == size)));
        all.extend(rows(&columns, comparisons, measure).into_iter().map(|row| [vec![Cell::text(&kind)], row].concat()));
    }
    let sizes = sizes.iter().map(|size| size.map_or("files".to_owned(), |size| format!("{size}×{size}")));
    Table { labels: 2, header: row("Images", row(title, sizes)), rows: all }
}

/// First the number of inputs in each column, and then each comparison that any column has.
fn rows(columns: &[Option<&View>], comparisons: &[Comparison], measure: Measure) -> Vec<Vec<Cell>> {
    let line = |label: &str, cell: &dyn Fn(&View) -> Cell| {
        let cells = columns.iter().map(|view| view.map_or(Cell::value(f64::NAN, 0), cell));
        Vec::from_iter(std::iter::once(Cell::text(label)).chain(cells))
    };
    let mut rows = vec![line("(number of inputs)", &|view| Cell::value(view.cases().count() as f64, 0))];
    for Comparison { label, variant, over } in comparisons {
        rows.push(line(label, &|view| {
            let cell = Cell::mean(&view.gain(over, variant, measure), 1);
            match view.cases_with(&[over, variant]).len() {
                some if 0 < some && some < view.cases().count() => cell.over_only(some),
                _ => cell,
            }
        }));
    }
    rows.retain(|row| row.iter().any(|cell| !cell.number().is_nan()));
    rows
}
