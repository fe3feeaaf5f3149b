//! What the project asks of its own speed, and whether the timings meet that.

use super::jobs::{COMMAND, OURS, PREVIOUS, RUST, WRITE, by_input, digits, fastest, is_peer, times};
use crate::report::page::Page;
use crate::study::timings::{Timing, Timings};

#[derive(Clone, Copy)]
enum Limit {
    AtLeast(f64),
    AtMost(f64),
}
use Limit::{AtLeast, AtMost};

struct Target {
    what: String,
    limit: Limit,
    unit: &'static str,
    measured: Option<f64>,
}

impl Target {
    fn is_met(&self) -> Option<bool> {
        self.measured.map(|measured| match self.limit {
            AtLeast(least) => measured >= least,
            AtMost(most) => measured <= most,
        })
    }

    fn cells(&self) -> Vec<String> {
        let limit = match self.limit {
            AtLeast(least) => format!("at least {least}{}", self.unit),
            AtMost(most) => format!("at most {most}{}", self.unit),
        };
        let measured = self.measured.map_or("–".to_owned(), |measured| digits(measured) + self.unit);
        let verdict = self.is_met().map_or("not measured", |is_met| if is_met { "met" } else { "**missed**" });
        vec![self.what.clone(), limit, measured, verdict.to_owned()]
    }
}

pub fn table(page: &mut Page, timings: &Timings) {
    let targets = all(timings);
    let count = |verdict: Option<bool>| targets.iter().filter(|target| target.is_met() == verdict).count();
    page.heading(2, "Targets");
    page.text(format!(
        "These are the project's own targets, for two cores. Met: {}. Missed: {}. Not measured: {}.",
        count(Some(true)),
        count(Some(false)),
        count(None)
    ));
    page.table(4, &["what", "target", "measured", "verdict"], targets.iter().map(Target::cells));
}

fn all(timings: &Timings) -> Vec<Target> {
    let mut targets = Targets { timings, list: Vec::new() };
    targets.matrices();
    targets.sites();
    targets.questions();
    targets.kinds();
    targets.list
}

fn peak_bytes(job: Option<&Timing>) -> Option<f64> {
    Some(job?.peak_bytes? as f64)
}

struct Targets<'a> {
    timings: &'a Timings,
    list: Vec<Target>,
}

impl<'a> Targets<'a> {
    fn add(&mut self, what: impl Into<String>, limit: Limit, unit: &'static str, measured: Option<f64>) {
        self.list.push(Target { what: what.into(), limit, unit, measured });
    }

    fn add_peak(&mut self, what: &str, gigabytes: f64, job: Option<&Timing>) {
        self.add(format!("{what}: peak"), AtMost(gigabytes), " GB", peak_bytes(job).map(|bytes| bytes / 1e9));
    }

    /// The fastest wanted job on one input. The size is part of a target, so a run on tiny inputs meets none.
    fn job(
        &self,
        suite: &str,
        input: &str,
        vertices: usize,
        is_wanted: impl Fn(&Timing) -> bool,
    ) -> Option<&'a Timing> {
        let is_on_input = |job: &Timing| job.suite == suite && job.input == input && job.vertices == vertices;
        fastest(&self.timings.rows.iter().collect(), |job| is_on_input(job) && is_wanted(job))
    }

    fn matrices(&mut self) {
        for (side, dtype, least) in [(25, "f32", 1.0), (64, "f32", 40.0), (128, "f32", 100.0), (128, "f64", 50.0)] {
            let ours = self.job("images", "camera", side * side, |job| job.tool == OURS && job.dtype == dtype);
            let speed_up = times(self.job("images", "camera", side * side, is_peer), ours);
            self.add(
                format!("The {side}×{side} matrix in {dtype}: fastest peer / ours"),
                AtLeast(least),
                "×",
                speed_up,
            );
        }
        for (side, dtype) in [(128, "f32"), (128, "f64"), (192, "f32"), (192, "f64")] {
            let [ours, write] = [OURS, WRITE].map(|tool| {
                self.job("images", "camera", side * side, |job| {
                    job.tool == tool && job.dtype == dtype && job.threads == 2
                })
            });
            let what = format!("The {side}×{side} matrix in {dtype}: ours / plain write");
            self.add(what, AtMost(2.0), "×", times(ours, write));
        }
        let others = [
            ("All rows of rome99", "graphs", "rome99", 3353, 20.0),
            ("All rows of ca-GrQc", "graphs", "ca-GrQc", 5242, 1.0),
            ("All rows of a nearest-neighbour graph", "graphs", "knn", 5000, 1.0),
            ("10 rows at 2048×2048", "sources", "camera", 2048 * 2048, 1.0),
        ];
        for (what, suite, input, vertices, least) in others {
            let ours = self.job(suite, input, vertices, |job| job.method == "auto");
            let speed_up = times(self.job(suite, input, vertices, is_peer), ours);
            self.add(format!("{what}: fastest peer / ours"), AtLeast(least), "×", speed_up);
        }
        let choices = ["graphs", "sources"].into_iter().flat_map(|suite| by_input(self.timings, suite));
        let losses = choices.filter_map(|jobs| {
            let better = fastest(&jobs, |job| job.tool == OURS && job.method != "auto");
            times(fastest(&jobs, |job| job.method == "auto"), better)
        });
        self.add("`auto` / the better method, at worst", AtMost(1.3), "×", losses.reduce(f64::max));
        let [python, rust] = [OURS, RUST].map(|tool| self.job("binding", "camera", 128 * 128, |job| job.tool == tool));
        self.add("The 128×128 matrix: Python / Rust", AtMost(1.1), "×", times(python, rust));

        let [now, before] =
            [COMMAND, PREVIOUS].map(|tool| self.job("preparation", "costs", 1024 * 1024, |job| job.tool == tool));
        let memory = peak_bytes(now).zip(peak_bytes(before)).map(|(now, before)| now / before);
        self.add("Preparing the sweep at 1024×1024: time / the first release's", AtMost(0.5), "×", times(now, before));
        self.add("Preparing the sweep at 1024×1024: peak / the first release's", AtMost(0.5), "×", memory);
    }

    fn among(&self, suite: &str, side: usize, sites: usize, tool: &str) -> Option<&'a Timing> {
        self.job(suite, "costs", side * side, |job| job.sources == sites && job.tool == tool)
    }

    fn sites(&mut self) {
        for side in [1024, 2048] {
            let [ours, scipy] = [COMMAND, "scipy"].map(|tool| self.among("sites", side, 1000, tool));
            let what = format!("1,000 sites at {side}×{side}");
            self.add(format!("{what}: SciPy / ours"), AtLeast(100.0), "×", times(scipy, ours));
            let per_pixel = peak_bytes(ours).map(|bytes| bytes / (side * side) as f64);
            self.add(format!("{what}: peak for each pixel"), AtMost(300.0), " bytes", per_pixel);
        }
        self.add_peak("1,000 sites at 4096×4096", 5.0, self.among("largest-sites", 4096, 1000, COMMAND));
        for (sites, written) in [(2, "2"), (30, "30"), (10_000, "10,000")] {
            let [auto, rows] = [COMMAND, OURS].map(|tool| self.among("sites", 1024, sites, tool));
            self.add(format!("{written} sites at 1024×1024: `auto` / whole rows"), AtMost(1.0), "×", times(auto, rows));
        }
    }

    fn questions(&mut self) {
        let [scipy, eccentricity, mean, squared, pairs] = ["", "eccentricity", "mean", "squared", "pairs"]
            .map(|method| self.job("questions", "camera", 512 * 512, |job| job.method == method));
        for (what, ours, least) in
            [("Eccentricity at 512×512", eccentricity, 1500.0), ("Mean distance at 512×512", mean, 300.0)]
        {
            self.add(format!("{what}: SciPy / ours"), AtLeast(least), "×", times(scipy, ours));
            self.add_peak(what, 1.0, ours);
        }
        self.add("The squared operator on 8 columns / mean distance", AtMost(2.0), "×", times(squared, mean));
        let searches = times(pairs, scipy).map(|part| part * f64::from(512 * 512));
        self.add("100,000 pairs at 512×512: time in SciPy's searches", AtMost(200.0), "", searches);
        let isomap = self.job("isomap", "coffee", 256 * 256, |job| job.tool == OURS);
        self.add("Isomap at 256×256: time", AtMost(120.0), " s", isomap.map(|job| job.seconds));
        self.add_peak("Isomap at 256×256", 1.0, isomap);
    }

    fn kinds(&mut self) {
        let inputs = [
            ("a surface of 32,492 vertices", "surface", 32_492, 100.0),
            ("directed rome99", "directed rome99", 3353, 25.0),
            ("a 24×24×24 volume", "volume", 24 * 24 * 24, 25.0),
        ];
        for (what, input, vertices, least) in inputs {
            let [ours, scipy] = [OURS, "scipy"].map(|tool| self.job("kinds", input, vertices, |job| job.tool == tool));
            self.add(format!("All rows of {what}: SciPy / ours"), AtLeast(least), "×", times(scipy, ours));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdicts(csv: &str, what: &str) -> Vec<Option<bool>> {
        let rows = csv::Reader::from_reader(csv.as_bytes()).into_deserialize().map(Result::unwrap).collect();
        let targets = all(&Timings { machine: Vec::new(), rows });
        targets.iter().filter(|target| target.what.starts_with(what)).map(Target::is_met).collect()
    }

    #[test]
    fn verdicts_follow_the_timings_with_or_without_peaks() {
        let header = "suite,input,size,vertices,tool,method,dtype,threads,sources,timed_sources,seconds";
        let ours = "sites,costs,1024,1048576,geopairs-cli,auto,f64,2,1000,1000";
        let scipy = "sites,costs,1024,1048576,scipy,,f64,1,1000,8,300";
        let with_peaks = format!("{header},peak_bytes\n{ours},2.9,315000000\n{scipy},");
        assert_eq!(verdicts(&with_peaks, "1,000 sites at 1024"), [Some(true), Some(false)]);
        assert_eq!(verdicts(&with_peaks, "1,000 sites at 2048"), [None, None]);
        assert_eq!(verdicts(&format!("{header}\n{ours},3.1\n{scipy}"), "1,000 sites at 1024"), [Some(false), None]);
    }
}
