//! Picking timed jobs, and writing their figures.

use crate::report::page::escape;
use crate::study::samples::distinct;
use crate::study::timings::{Timing, Timings};

pub const OURS: &str = "geopairs";
pub const COMMAND: &str = "geopairs-cli";
pub const RUST: &str = "geopairs-rust";
pub const WRITE: &str = "write";

pub type Jobs<'a> = Vec<&'a Timing>;

/// Any tool whose name begins with ours is one of our own programs, even if no page shows it.
pub fn is_peer(job: &Timing) -> bool {
    !job.tool.starts_with(OURS) && job.tool != WRITE
}

/// A suite's jobs, by input and number of sources.
pub fn by_input<'a>(timings: &'a Timings, suite: &str) -> Vec<Jobs<'a>> {
    grouped(&timings.rows.iter().filter(|job| job.suite == suite).collect())
}

/// The jobs that did the same work, together.
pub fn grouped<'a>(jobs: &Jobs<'a>) -> Vec<Jobs<'a>> {
    let jobs = || jobs.iter().copied();
    let key = |job: &'a Timing| (&job.suite, &job.input, job.size, job.sources);
    distinct(jobs().map(key)).into_iter().map(|wanted| jobs().filter(|job| key(job) == wanted).collect()).collect()
}

pub fn fastest<'a>(jobs: &Jobs<'a>, is_wanted: impl Fn(&Timing) -> bool) -> Option<&'a Timing> {
    jobs.iter().copied().filter(|job| is_wanted(job)).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

pub fn input(job: &Timing) -> String {
    let shape = job.size.map(|side| match job.vertices.checked_div(side.saturating_mul(side)) {
        Some(planes @ 2..) => format!(" {planes}×{side}×{side}"),
        _ => format!(" {side}×{side}"),
    });
    escape(&job.input) + &shape.unwrap_or_default()
}

/// To three digits.
pub fn digits(value: f64) -> String {
    format!(
        "{value:.*}",
        if value >= 99.95 {
            0
        } else if value >= 9.995 {
            1
        } else {
            2
        }
    )
}

pub fn time(job: Option<&Timing>) -> String {
    let Some(job) = job else { return "–".to_owned() };
    let sampled = if job.timed_sources < job.sources { " †" } else { "" };
    if job.seconds < 1.0 {
        format!("{} ms{sampled}", digits(1e3 * job.seconds))
    } else {
        format!("{} s{sampled}", digits(job.seconds))
    }
}

/// One job's time as a multiple of another's.
pub fn times(above: Option<&Timing>, below: Option<&Timing>) -> Option<f64> {
    Some(above?.seconds / below?.seconds)
}

pub fn ratio(above: Option<&Timing>, below: Option<&Timing>) -> String {
    times(above, below).map_or("–".to_owned(), |times| digits(times) + "×")
}

pub fn peak_per_pixel(job: &Timing) -> Option<f64> {
    Some(job.peak_bytes? as f64 / job.vertices as f64)
}

pub fn peak(job: Option<&Timing>) -> String {
    job.and_then(|job| job.peak_bytes).map_or("–".to_owned(), |bytes| crate::base::error::size(bytes.into()))
}
