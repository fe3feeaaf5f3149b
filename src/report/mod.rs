//! Figures, tables and pages, drawn from results alone.

mod axis;
mod beyond;
mod ceiling;
mod chart;
mod claims;
mod curves;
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
mod titles;
mod verdicts;
mod words;

use std::path::Path;

pub use experiment::text_table;
pub use page::MARK;
use page::{escape, link};
use sources::Sources;

use crate::Result;
use crate::study::Files;
use crate::study::experiment::BUILT_IN;
use crate::study::results::Results;
use crate::study::timings::Timings;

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
    let (mut files, mut contents, mut tables) = (Files::new(), Vec::new(), Vec::new());
    for (file, title, subject, page) in pages {
        contents.extend(page.as_ref().map(|_| format!("{} {subject}.", link(title, file))));
        files.extend(page.into_iter().flat_map(|page| page.files(folder, file)));
    }
    for results in all {
        let file = format!("experiment-{}.md", results.name);
        let is_built_in = BUILT_IN.iter().any(|(name, _)| *name == results.name);
        let is_drawn_elsewhere = is_built_in && !results.views_as_published().is_empty();
        files.extend(experiment::page(results, !is_drawn_elsewhere)?.files(folder, &file));
        let runs: usize = results.counts.values().map(Vec::len).sum();
        tables.push(vec![
            link(&escape(results.fact("title")), &file),
            results.cases.len().to_string(),
            runs.to_string(),
        ]);
    }
    let mut page = front::page(&sources)?;
    page.heading(2, if contents.is_empty() { "Experiments" } else { "Further pages" });
    page.list(contents);
    page.table(1, &["Every number, by experiment", "Inputs", "Runs"], tables);
    files.extend(page.files(folder, "README.md"));
    Ok(files)
}

/// A report of one experiment.
pub fn render_alone(results: &Results, folder: &Path) -> Result<Files> {
    Ok(experiment::page(results, true)?.files(folder, "README.md"))
}
