//! The front page: one figure, the findings, the paper's figures and tables, and a line for each claim.

use super::maps::Map;
use super::page::{Page, link};
use super::sources::Sources;
use super::words::sample_size;
use super::{findings, overview, paper, speed, verdicts};
use crate::Result;
use crate::study::timings::Timings;

pub fn page(sources: &Sources, timings: Option<&Timings>) -> Result<Page> {
    let mut page = Page::new("How few propagations give all geodesic distances?");
    let maps = sources.named("paper").map(Map::all_of).unwrap_or_default();
    if !sources.families.is_empty() {
        let caption = format!(
            "Propagations needed by each strategy, as means over {}. No strategy can end to the left of the line. The \
             counts include the two that extrema and filling rate spend on their set-up, and the pictures show one image of each kind.",
            sample_size(&sources.families)
        );
        page.figure("overview", overview::draw(&sources.families, &maps)?, &caption);
    }
    page.text(
        "The *geodesic distance* between two pixels is the cost of the cheapest path between them. One *propagation* \
         finds it from one source pixel to all others, so the naive way to get all pairs takes one for each pixel. \
         Noyel, Angulo and Jeulin (2011) take fewer, because a propagation also *fills* in the distances along each of its \
         paths. They compare four strategies for choosing the sources on three images: bumps, a hairpin bend and noise. \
         We lack those images, so we drew a family of each kind, and one *reference* image for the figures. Only noise, \
         which we take to be uniform, can be drawn again without seeing the original.",
    );
    let findings = findings::all(sources);
    if !findings.is_empty() {
        page.heading(2, "Findings");
        page.list(findings);
        let time = timings.and_then(speed::strategies_against_naive);
        page.text(
            time.map(|time| format!("These findings count propagations and not seconds. {time}")).unwrap_or_default(),
        );
    }
    paper::figures(&mut page, sources, &maps)?;
    paper::tables(&mut page, &sources.judged);
    if sources.claims.iter().any(|claim| !claim.evidence.is_empty()) {
        page.heading(2, "The paper's claims");
        page.text(format!(
            "{} Several rest on the same runs, so the tally is no score. A claim that fails on noise is *contradicted*. \
             On bumps and hairpin bends a verdict speaks of our images, whether it holds or fails. A published \
             percentage is set against ours with or without the +2, whichever is nearer. We wrote the rules after a pilot study, as {} explains.",
            verdicts::tally(&sources.claims),
            link("the evidence", "claims.md"),
        ));
        verdicts::claims(&mut page, &sources.claims);
    }
    page.text(
        "The paper is G. Noyel, J. Angulo and D. Jeulin, \"Fast computation of all pairs of geodesic distances\", *Image \
         Analysis & Stereology* 30 (2011), 101–109, doi:10.5566/ias.v30.p101-109. `geopairs reproduce` computes every \
         number here that is not marked as the paper's.",
    );
    Ok(page)
}
