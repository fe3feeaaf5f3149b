//! The front page: one figure, the findings, the paper's figures and tables, and a line for each claim.

use super::maps::Map;
use super::page::{Page, link};
use super::sources::Sources;
use super::words::counted;
use super::{findings, overview, paper, populations, savings, speed, verdicts};
use crate::Result;
use crate::study::published::STRATEGIES;

pub const TITLE: &str = "How few propagations give all geodesic distances?";

pub fn page(sources: &Sources) -> Result<Page> {
    let mut page = Page::new(TITLE);
    let maps = sources.named("paper").map(Map::all_of).unwrap_or_default();
    overview::figure(&mut page, sources, &maps)?;
    page.text(
        "The *geodesic distance* between two pixels is the cost of the cheapest path between them. One *propagation* \
         finds it from one source pixel to all others, so the *naive* way to get all pairs takes one for each pixel. \
         Noyel, Angulo and Jeulin (2011) take fewer, because a propagation also *fills* in the distances along its paths. \
         They compare four strategies for choosing the sources on three images: bumps, a hairpin bend and noise. Two of the four first spend two propagations on a set-up, the *+2*.",
    );
    if sources.has_verdicts() {
        let bends =
            populations::sentences(sources).map(|sentences| format!(" Our bends are bright or dark. {sentences}"));
        page.text(format!(
            "We lack those images, so we drew a family of each kind. Only noise, which we take to be uniform, can be drawn \
             as theirs was.{} A *seed* is one run of a random strategy on each image, and ± is a 95% interval.",
            bends.unwrap_or_default(),
        ));
    }
    findings::sections(&mut page, sources);
    savings::way_to_the_end(&mut page, sources)?;
    if let Some(time) = sources.timings.and_then(|timings| speed::times_naive(timings, &STRATEGIES)) {
        page.text(format!("Propagations are not seconds: the paper's strategies take {time}."));
    }
    paper::figures(&mut page, sources, &maps)?;
    paper::tables(&mut page, &sources.judged)?;
    if sources.has_verdicts() {
        page.heading(2, "The paper's claims");
        page.text(format!(
            "{} Several share their runs, so the tally is no score. Only noise can reproduce or contradict a claim. We \
             wrote the rules after a pilot study, as {} explains.{}",
            verdicts::tally(&sources.claims),
            link("the evidence", "claims.md"),
            match populations::changed(sources).count() {
                0 => String::new(),
                count => format!(" Judging bright and dark bends apart would change {}.", counted(count, "verdict")),
            },
        ));
        page.show_and_export("claims", &verdicts::claims(&sources.claims))?;
    }
    page.text(
        "The paper is G. Noyel, J. Angulo and D. Jeulin, \"Fast computation of all pairs of geodesic distances\", *Image \
         Analysis & Stereology* 30 (2011), 101–109, doi:10.5566/ias.v30.p101-109. `geopairs reproduce` computes every \
         number here that is not marked as the paper's.",
    );
    Ok(page)
}
