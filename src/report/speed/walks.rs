//! The timings of areas as sites, and of walking on slopes.

use super::jobs::{COMMAND, Jobs, by_input, fastest, input, is_peer, peak, ratio, time};
use super::section;
use crate::report::page::{Page, row};
use crate::study::timings::{Timing, Timings};

pub fn sections(page: &mut Page, timings: &Timings) {
    let line = |job: &Timing, what: &str, name: &str, other: Option<&Timing>| {
        let figures = [time(Some(job)), peak(Some(job)), time(other), ratio(other, Some(job))];
        row(input(job), [what.to_owned(), name.to_owned()].into_iter().chain(figures))
    };
    let areas = |jobs: &Jobs| {
        let [areas, points] = ["areas", "auto"].map(|method| fastest(jobs, |job| job.method == method));
        Some(line(areas?, &format!("among {} areas", areas?.sources), "as many points", points))
    };
    let mut rows = Vec::from_iter(by_input(timings, "areas").iter().filter_map(areas));
    for jobs in by_input(timings, "slopes") {
        for job in jobs.iter().filter(|job| !is_peer(job)) {
            let what = match job.sources {
                1 if job.tool == COMMAND => "a Tobler map, from file to file".into(),
                1 => "a Tobler map, in Python".into(),
                count => format!("among {count} sites, by Tobler"),
            };
            rows.push(line(job, &what, "SciPy", fastest(&jobs, is_peer)));
        }
    }
    let text = "The areas are ellipses with axes of 1% to 5% of the raster's side, given as a GeoTIFF of labels. *Hills* \
                are fractal noise in cells of 30 m, with a mean slope of a fifth. A matrix among sites is timed as a \
                command, from its start to its exit. SciPy's time is that of its searches alone, on arcs that are \
                built beforehand from Tobler's formula.";
    let header = ["raster", "job", "rival", "time", "peak", "rival's time", "rival / ours"];
    section(page, "Areas and slopes", text, 3, &header, rows);
}
