//! Picking timed jobs, and writing their figures.

use crate::report::page::escape;
use crate::study::samples::distinct;
use crate::study::timings::{Timing, Timings};

pub const OURS: &str = "geopairs";
pub const COMMAND: &str = "geopairs-cli";
/// The command line of the first release.
pub const PREVIOUS: &str = "geopairs-previous";
pub const RUST: &str = "geopairs-rust";
pub const WRITE: &str = "write";

pub type Jobs<'a> = Vec<&'a Timing>;

pub fn is_peer(job: &Timing) -> bool {
    !job.tool.starts_with(OURS) && job.tool != WRITE
}

/// A suite's jobs, by input and number of sources.
pub fn by_input<'a>(timings: &'a Timings, suite: &str) -> Vec<Jobs<'a>> {
    let jobs = || timings.rows.iter().filter(|job| job.suite == suite);
    let key = |job: &'a Timing| (&job.input, job.size, job.sources);
    distinct(jobs().map(key)).into_iter().map(|wanted| jobs().filter(|job| key(job) == wanted).collect()).collect()
}

pub fn fastest<'a>(jobs: &Jobs<'a>, is_wanted: impl Fn(&Timing) -> bool) -> Option<&'a Timing> {
    jobs.iter().copied().filter(|job| is_wanted(job)).min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

pub fn input(job: &Timing) -> String {
    let sides = |size: usize| vec![size.to_string(); if job.vertices > size.saturating_mul(size) { 3 } else { 2 }];
    escape(&job.input) + &job.size.map_or(String::new(), |size| format!(" {}", sides(size).join("×")))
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

pub fn peak(job: Option<&Timing>) -> String {
    job.and_then(|job| job.peak_bytes).map_or("–".to_owned(), |bytes| crate::base::error::size(bytes.into()))
}
