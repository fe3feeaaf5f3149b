//! Which verdicts depend on the image: each one under each setting of the generators.

use super::page::{Page, link, row};
use super::sources::Sources;
use super::table::{Cell, Table};
use super::verdicts::answer;
use super::words::{images, listing, plural};
use crate::Result;
use crate::study::claims::{Claim, Dependence, Judged};

pub const TITLE: &str = "Under other settings";

pub fn in_words(judged: &Judged) -> &'static str {
    match judged.dependence() {
        Dependence::NotTried => "–",
        Dependence::Same => "the same under all",
        Dependence::Unsure => "not reversed, but undecided under some",
        Dependence::Flips => "depends on the image",
    }
}

pub fn cell(judged: &Judged) -> Cell {
    Cell::text(in_words(judged)).bold_if(judged.dependence() == Dependence::Flips)
}

/// For a claim's own section. It is empty if no other setting was tried.
pub fn sentence(judged: &Judged) -> String {
    let settings = link("other settings", "settings.md");
    match judged.dependence() {
        Dependence::NotTried => String::new(),
        Dependence::Same => format!(" Each family has the same verdict under all the {settings}."),
        Dependence::Unsure => format!(" None of the {settings} reverses it, but it is undecided under some."),
        Dependence::Flips => {
            let flips = |family: &&str| judged.dependence_on(family) == Dependence::Flips;
            let families = listing(judged.families().into_iter().filter(flips).map(images));
            format!(" It **depends on the image**: on {families} it flips under {settings}.")
        }
    }
}

/// In the main study, and then under each setting.
fn ways(judged: &Judged) -> impl Iterator<Item = &Claim> {
    std::iter::once(&judged.whole).chain(judged.by_setting.iter().map(|(_, claim)| claim))
}

pub fn section(page: &mut Page, sources: &Sources) -> Result<()> {
    page.heading(2, "Which verdicts depend on the image");
    page.text(format!(
        "Each rule is applied again to the images of each setting, by {} and with a correction of its own. A cell \
         says whether the claim holds on that family. A verdict *depends on the image* if, on some family, it holds \
         under one setting and fails under another. The main study has other plain images, and mostly more of them. \
         An empty cell was not run. We added this test after seeing results.",
        link("the same test", "claims.md"),
    ));
    for (title, name, all) in
        [("The paper says", "settings-claims", &sources.claims), ("We ask", "settings-questions", &sources.questions)]
    {
        let tried = Vec::from_iter(all.iter().filter(|judged| judged.dependence() != Dependence::NotTried));
        let Some(first) = tried.first() else { continue };
        let settings = first.by_setting.iter().map(|(settings, _)| settings.to_string());
        let header = row(title, row(TITLE, row("Family", row("main study", settings))));
        page.show_and_export(
            name,
            &Table { labels: header.len(), header, rows: tried.into_iter().flat_map(rows).collect() },
        )?;
    }
    Ok(())
}

fn rows(judged: &Judged) -> Vec<Vec<Cell>> {
    let mut words = vec![Cell::wording(judged.whole.wording.statement), cell(judged)];
    let line = |family: &str| {
        let mut cells = std::mem::replace(&mut words, vec![Cell::default(); 2]);
        cells.push(Cell::text(plural(family)));
        cells.extend(ways(judged).map(|claim| Cell::text(claim.verdict_on(family).map_or("", answer))));
        cells
    };
    judged.families().into_iter().map(line).collect()
}
