//! The timings of the paper's strategies.

use super::jobs::{Jobs, by_input, digits, fastest, input, ratio, time, times};
use crate::Result;
use crate::method::StrategyKind;
use crate::report::axis::Axis;
use crate::report::chart::{self, Mark, Panel, Series};
use crate::report::page::{Page, row};
use crate::report::style;
use crate::report::words::counted;
use crate::study::published::STRATEGIES;
use crate::study::stats::Sample;
use crate::study::timings::Timings;

/// A strategy's time as a multiple of naive's.
fn against_naive(jobs: &Jobs, strategy: &str) -> Option<f64> {
    times(fastest(jobs, |job| job.method == strategy), fastest(jobs, |job| job.method == "naive"))
}

fn ratios(timings: &Timings, strategies: &[&str]) -> Sample {
    let inputs = by_input(timings, "strategies");
    inputs.iter().flat_map(|jobs| strategies.iter().filter_map(|strategy| against_naive(jobs, strategy))).collect()
}

/// As in "2 to 3 times naive's time (6 images, 1 seed)".
pub fn times_naive(timings: &Timings, strategies: &[&str]) -> Option<String> {
    let ratios = ratios(timings, strategies);
    let (least, most) = ratios.range();
    let count = counted(by_input(timings, "strategies").len(), "image");
    (ratios.len() > 0).then(|| format!("{} to {} times naive's time ({count}, 1 seed)", digits(least), digits(most)))
}

pub fn strategies(page: &mut Page, timings: &Timings) -> Result<()> {
    let Some(times) = times_naive(timings, &STRATEGIES) else { return Ok(()) };
    let ratios = ratios(timings, &STRATEGIES);
    let faster = ratios.0.iter().filter(|&&ratio| ratio < 1.0).count();
    let answer = format!(
        "With the fill included, the paper's strategies take {times}, and are faster in {faster} of {} timings.",
        ratios.len()
    );
    let inputs = by_input(timings, "strategies");
    let names = StrategyKind::ALL
        .iter()
        .map(|kind| kind.name())
        .filter(|&name| inputs.iter().flatten().any(|job| job.method == name));
    let names: Vec<&str> = names.collect();
    page.heading(2, "Does saving propagations save time?");
    page.text(format!("{answer} Each fills the real matrix on one thread. The table gives naive's time, and the others' as multiples of it."));
    let line = |jobs: &Jobs| {
        let job = |name: &str| fastest(jobs, |job| job.method == name);
        row(
            input(jobs[0]),
            names.iter().map(|&name| if name == "naive" { time(job(name)) } else { ratio(job(name), job("naive")) }),
        )
    };
    page.table(1, &row("image", names.iter().map(|&name| name.to_owned())), inputs.iter().map(line));
    let series = |name: &&str| {
        let photographs = inputs.iter().filter(|jobs| jobs[0].input == "camera");
        Series::new(
            name,
            style::of_strategy(name),
            photographs.filter_map(|jobs| Some(Mark::at(jobs[0].size? as f64, against_naive(jobs, name)?))),
        )
    };
    let series: Vec<Series> = names.iter().map(series).collect();
    let x = Axis::linear("side, in pixels", chart::xs(&series)).ticked_at(chart::xs(&series));
    let y = Axis::log("time / naive's time", chart::ys(&series));
    let figure = chart::draw(1, &[Panel::new("", x, y, series)])?;
    page.figure("speed-strategies", figure, "Each strategy's time on the photograph, against its size.");
    Ok(())
}

pub fn at_a_real_size(page: &mut Page, timings: &Timings) {
    for jobs in by_input(timings, "study") {
        let scipy = fastest(&jobs, |job| job.tool == "scipy");
        let line = |label: &str, job| vec![label.to_owned(), time(job), ratio(job, scipy)];
        let ours = |dtype: &str| fastest(&jobs, |job| job.tool != "scipy" && job.dtype == dtype);
        let rows = vec![
            line("SciPy's search from every pixel", scipy),
            line("filling rate, counting only, as in the study", ours("counts")),
            line("filling rate, with the matrix", ours("f32")),
        ];
        let text = "This is one run on one thread, which grows each of its trees itself. The runs of an experiment share \
            theirs. The run that only counts is held to the steps of the one whose matrix is checked.";
        super::section(
            page,
            "A run of the study at a real size",
            text,
            1,
            &[&input(jobs[0]), "time", "against SciPy"],
            rows,
        );
    }
}
