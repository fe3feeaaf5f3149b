//! Whether the timings meet the project's targets. `benches/targets.toml` lists those, and explains its keys.

use serde::Deserialize;

use super::jobs::{Jobs, digits, fastest, grouped, is_peer, peak_per_pixel, times};
use crate::report::page::Page;
use crate::study::timings::{Timing, Timings};

pub fn table(page: &mut Page, timings: &Timings) {
    let targets = all();
    let count = |verdict: Option<bool>| targets.iter().filter(|target| target.is_met(timings) == verdict).count();
    page.heading(2, "Targets");
    page.text(format!(
        "These are the project's own targets, for two cores. Met: {}. Missed: {}. Not measured: {}.",
        count(Some(true)),
        count(Some(false)),
        count(None)
    ));
    page.table(4, &["what", "target", "measured", "verdict"], targets.iter().map(|target| target.cells(timings)));
}

fn all() -> Vec<Target> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct File {
        target: Vec<Target>,
    }
    let text = include_str!("../../../benches/targets.toml");
    toml::from_str::<File>(text).expect("benches/targets.toml must be well formed").target
}

#[derive(Deserialize)]
struct Target {
    what: String,
    on: Filter,
    #[serde(flatten)]
    measure: Measure,
    #[serde(flatten)]
    limit: Limit,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Limit {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    fn measured(&self, timings: &Timings) -> Option<f64> {
        self.measure.of(&timings.rows.iter().filter(|job| self.on.admits(job)).collect())
    }

    fn is_met(&self, timings: &Timings) -> Option<bool> {
        self.measured(timings).map(|measured| match self.limit {
            Limit::AtLeast(least) => measured >= least,
            Limit::AtMost(most) => measured <= most,
        })
    }

    fn cells(&self, timings: &Timings) -> Vec<String> {
        let unit = self.measure.unit();
        let limit = match self.limit {
            Limit::AtLeast(least) => format!("at least {least}{unit}"),
            Limit::AtMost(most) => format!("at most {most}{unit}"),
        };
        let measured = self.measured(timings).map_or("–".to_owned(), |measured| digits(measured) + unit);
        let verdict = self.is_met(timings).map_or("not measured", |is_met| if is_met { "met" } else { "**missed**" });
        vec![self.what.clone(), limit, measured, verdict.to_owned()]
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Measure {
    Ratio(Filter, Filter),
    GreatestRatio(Filter, Filter),
    Searches(Filter, Filter),
    Seconds(Filter),
    Peak(Filter),
    PeakPerPixel(Filter),
}

impl Measure {
    /// `None` if a job that it needs was not timed.
    fn of(&self, jobs: &Jobs) -> Option<f64> {
        match self {
            Self::Ratio(above, below) => times(above.pick(jobs), below.pick(jobs)),
            Self::GreatestRatio(above, below) => {
                grouped(jobs).iter().filter_map(|jobs| times(above.pick(jobs), below.pick(jobs))).reduce(f64::max)
            }
            Self::Searches(job, searches) => {
                let searches = searches.pick(jobs)?;
                Some(job.pick(jobs)?.seconds / searches.seconds * searches.sources as f64)
            }
            Self::Seconds(job) => Some(job.pick(jobs)?.seconds),
            Self::Peak(job) => Some(job.pick(jobs)?.peak_bytes? as f64 / 1e9),
            Self::PeakPerPixel(job) => peak_per_pixel(job.pick(jobs)?),
        }
    }

    fn unit(&self) -> &'static str {
        match self {
            Self::Ratio(..) | Self::GreatestRatio(..) => "×",
            Self::Searches(..) => "",
            Self::Seconds(_) => " s",
            Self::Peak(_) => " GB",
            Self::PeakPerPixel(_) => " bytes",
        }
    }
}

/// What some columns of a timing must hold.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Filter {
    suite: Option<String>,
    input: Option<String>,
    size: Option<usize>,
    vertices: Option<usize>,
    sources: Option<usize>,
    tool: Option<String>,
    method: Option<String>,
    dtype: Option<String>,
    threads: Option<usize>,
}

impl Filter {
    fn admits(&self, job: &Timing) -> bool {
        let is_named = |wanted: &Option<String>, name: &str| {
            wanted.as_ref().is_none_or(|wanted| wanted.split('|').any(|wanted| wanted == name))
        };
        is_named(&self.suite, &job.suite)
            && is_named(&self.input, &job.input)
            && (is_named(&self.tool, &job.tool) || is_named(&self.tool, "peer") && is_peer(job))
            && is_named(&self.method, &job.method)
            && is_named(&self.dtype, &job.dtype)
            && self.size.is_none_or(|size| job.size == Some(size))
            && self.vertices.is_none_or(|vertices| job.vertices == vertices)
            && self.sources.is_none_or(|sources| job.sources == sources)
            && self.threads.is_none_or(|threads| job.threads == threads)
    }

    fn pick<'a>(&self, jobs: &Jobs<'a>) -> Option<&'a Timing> {
        fastest(jobs, |job| self.admits(job))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &str = "suite,input,size,vertices,tool,method,dtype,threads,sources,timed_sources,seconds";

    fn verdicts(csv: &str, what: &str) -> Vec<Option<bool>> {
        let rows = csv::Reader::from_reader(csv.as_bytes()).into_deserialize().map(Result::unwrap).collect();
        let timings = Timings { machine: Vec::new(), rows };
        all().iter().filter(|target| target.what.starts_with(what)).map(|target| target.is_met(&timings)).collect()
    }

    #[test]
    fn verdicts_follow_the_timings_with_or_without_peaks() {
        let ours = "sites,costs,1024,1048576,geopairs-cli,auto,f64,2,1000,1000";
        let scipy = "sites,costs,1024,1048576,scipy,,f64,1,1000,8,300";
        let with_peaks = format!("{HEADER},peak_bytes\n{ours},2.9,315000000\n{scipy},");
        assert_eq!(verdicts(&with_peaks, "1,000 sites at 1024"), [Some(true), Some(false)]);
        assert_eq!(verdicts(&with_peaks, "1,000 sites at 2048"), [None, None]);
        assert_eq!(verdicts(&format!("{HEADER}\n{ours},3.1\n{scipy}"), "1,000 sites at 1024"), [Some(false), None]);
    }

    #[test]
    fn an_earlier_release_is_no_peer() {
        let jobs = [("geopairs", 1), ("geopairs-previous", 2), ("scipy", 50)]
            .map(|(tool, seconds)| format!("images,camera,64,4096,{tool},,f32,2,4096,4096,{seconds}"));
        assert_eq!(verdicts(&format!("{HEADER}\n{}", jobs.join("\n")), "The 64×64 matrix"), [Some(true)]);
    }
}
