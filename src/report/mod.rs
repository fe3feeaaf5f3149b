//! Figures, tables and pages, drawn from results alone.

mod axis;
mod beyond;
mod ceiling;
mod chart;
mod claims;
mod comparisons;
mod curves;
mod distances;
mod experiment;
mod findings;
mod front;
mod limit;
mod maps;
mod mismatches;
mod one_pass;
mod overview;
mod page;
mod paper;
mod populations;
mod questions;
mod savings;
mod sources;
mod speed;
mod style;
mod svg;
mod sweeps;
mod table;
mod titles;
mod verdicts;
mod words;

use std::path::Path;

pub use experiment::text_table;
use page::{Page, escape, link};
use sources::Sources;
use table::{Cell, Table};
pub use verdicts::verdicts;

use crate::Result;
use crate::study::Files;
use crate::study::experiment::BUILT_IN;
use crate::study::results::Results;
use crate::study::timings::Timings;

/// One of the first two lines of each file of a report is one of these.
pub const MARKS: [&str; 2] = [page::MARK, table::LATEX_MARK];

/// The whole report. Each part is left out if the experiment that it needs is missing.
pub fn render(all: &[Results], timings: Option<&Timings>, folder: &Path) -> Result<Files> {
    let sources = Sources::new(all, timings);
    let pages = [
        ("claims.md", "The evidence", "has each claim's rule", claims::page(&sources)),
        ("mismatches.md", "Two mismatches", "tries other readings of the paper", mismatches::page(&sources)?),
        ("savings.md", "Where the savings come from", "has the controls", savings::page(&sources)),
        ("limit.md", "How few are possible", "has the bound", limit::page(&sources)?),
        ("questions.md", "Our own questions", "adds photographs, sizes and neighbourhoods", questions::page(&sources)?),
        ("beyond.md", "Beyond the pixel grid", "has meshes and volumes", beyond::page(&sources)?),
        ("speed.md", "Speed", "has every timing", timings.map(speed::page).transpose()?),
    ];
    let (mut files, mut contents, mut rows) = (Files::new(), Vec::new(), Vec::new());
    for (file, title, subject, page) in pages {
        contents.extend(page.as_ref().map(|_| format!("{} {subject}.", link(title, file))));
        files.extend(page.into_iter().flat_map(|page| page.files(folder, file)));
    }
    for results in all {
        let file = page_of(results);
        files.extend(experiment::page(results, !is_drawn_elsewhere(results))?.files(folder, &file));
        let runs: usize = results.counts.values().map(Vec::len).sum();
        let counts = [results.cases.len(), runs].map(|count| Cell::value(count as f64, 0));
        rows.push([&[Cell::text(results.fact("title")).linked_to(&file)], &counts[..]].concat());
    }
    let is_of_the_paper = all.iter().any(is_drawn_elsewhere) || sources.photographs.is_some();
    let mut page = if is_of_the_paper { front::page(&sources)? } else { own_front_page(all)? };
    page.heading(2, if contents.is_empty() { "Experiments" } else { "Further pages" });
    if is_of_the_paper {
        contents.push(format!("{} has this page's tables as CSV and LaTeX.", link("A folder", "tables")));
    }
    page.list(contents);
    let header = ["Every number, by experiment", "Inputs", "Runs"].map(String::from).into();
    page.show_and_export("experiments", &Table { labels: 1, header, rows })?;
    // It may repeat figures and tables of the other pages.
    let front = page.files(folder, "README.md");
    files.retain(|file| front.iter().all(|other| other.0 != file.0));
    Ok([files, front].concat())
}

fn page_of(results: &Results) -> String {
    format!("experiment-{}.md", results.name)
}

fn is_drawn_elsewhere(results: &Results) -> bool {
    BUILT_IN.iter().any(|(name, _)| *name == results.name) && !results.views_as_published().is_empty()
}

/// For a report of a user's own experiments alone.
fn own_front_page(all: &[Results]) -> Result<Page> {
    let mut page = Page::new(front::TITLE);
    for results in all {
        page.heading(2, escape(results.fact("title")));
        page.text(escape(results.fact("description")));
        experiment::overview(&mut page, results)?;
        page.text(format!(
            "{} has the counts, the bounds and all the curves.",
            link("Its own page", &page_of(results))
        ));
    }
    Ok(page)
}

/// A report of one experiment.
pub fn render_alone(results: &Results, folder: &Path) -> Result<Files> {
    Ok(experiment::page(results, true)?.files(folder, "README.md"))
}
