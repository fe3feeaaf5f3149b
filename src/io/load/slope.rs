//! `--slope`: the options that go with it, and a table of slopes and speeds.

use std::path::Path;

use super::costs::SPEED;
use crate::io::text::conventions::Conventions;
use crate::io::text::lines::quote;
use crate::io::text::names::plain;
use crate::io::text::records::Records;
use crate::io::{ReadOptions, SlopeSource, Source};
use crate::{Error, Result, Slope};

const SLOPE: [&str; 5] = ["slope", "gradient", "grade", "incline", "angle"];

/// Refuses an option that would have no effect, since the user expects one.
pub(super) fn check_options(options: &ReadOptions) -> Result<()> {
    let cause = match options.slope {
        None if options.friction.is_some() => "--friction multiplies the times of --slope; give that too",
        Some(_) if options.metric.is_some() => "--slope sets the cost of a step; leave out --metric",
        Some(_) if options.costs.is_some() && options.friction.is_none() => {
            "with --slope the input holds elevations, and --costs is for the classes of a --friction"
        }
        _ => return Ok(()),
    };
    Err(Error::Argument(cause.into()))
}

impl SlopeSource {
    /// The rule, with any table read. `note` hears what the user should know.
    pub fn read(&self, options: &ReadOptions, note: &dyn Fn(&str)) -> Result<Slope> {
        match self {
            SlopeSource::Rule(rule) => Ok(rule.clone()),
            SlopeSource::File(path) if !path.exists() && path.extension().is_none() => {
                let name = quote(&path.to_string_lossy());
                Err(Error::Argument(format!("unknown slope {name}; choose tobler or naismith, or name a table")))
            }
            SlopeSource::File(path) => read_table(path, options.conventions(), note),
        }
    }
}

pub(super) fn of(source: &Source, options: &ReadOptions) -> Result<Option<Slope>> {
    options.slope.as_ref().map(|slope| slope.read(options, &|text| source.add_notes(vec![text.into()]))).transpose()
}

fn read_table(path: &Path, conventions: Conventions, note: &dyn Fn(&str)) -> Result<Slope> {
    let table = Records::read(path, conventions, &[&SLOPE[..], &SPEED].concat())?;
    let find = |words: &[&str]| table.names.iter().position(|name| words.iter().any(|word| plain(name).contains(word)));
    let [slope, speed] = match (find(&SLOPE), find(&SPEED), table.rows[0].fields.len()) {
        (Some(slope), Some(speed), _) if slope != speed => [slope, speed],
        (Some(1), None, 2) | (None, Some(0), 2) => [1, 0],
        (.., 2) => [0, 1],
        _ => return Err(table.error("the header must name the columns slope and speed")),
    };
    let says = |column: usize, words: &[&str]| {
        let name = table.names.get(column).map(|name| name.to_lowercase()).unwrap_or_default();
        words.iter().any(|word| name.contains(word))
    };
    let (slope_unit, to_slope): (_, fn(f64) -> f64) = match () {
        () if says(slope, &["%", "percent", "pct"]) => ("percent", |percent| percent / 100.0),
        () if says(slope, &["deg", "°", "angle"]) => ("degrees", |degrees| libm::tan(degrees.to_radians())),
        () => ("rise over run", |slope| slope),
    };
    let (speed_unit, to_km_h) = match () {
        () if says(speed, &["m/s", "mps", "_ms", "m_s"]) => ("m/s", 3.6),
        () if says(speed, &["mph"]) => ("mph", 1.609344),
        () => ("km/h", 1.0),
    };
    let mut rows =
        Vec::from_iter(table.numbers([(slope, "the slope"), (speed, "the speed")])?.into_iter().zip(&table.rows));
    let steepest = if slope_unit == "degrees" { 90.0 } else { f64::MAX };
    let is_sound = |[slope, speed]: [f64; 2]| slope.abs() <= steepest && (0.0..f64::INFINITY).contains(&speed);
    if let Some(([slope, speed], row)) = rows.iter().find(|row| !is_sound(row.0)) {
        return Err(table.error_at(row, format_args!("a slope of {slope} cannot have a speed of {speed}")));
    }
    rows.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    if let Some([(_, first), ([slope, _], row)]) = rows.array_windows().find(|[a, b]| a.0[0] == b.0[0]) {
        return Err(table.error_at(row, format_args!("the slope {slope} is on line {} too", first.line)));
    }
    let [([lowest, _], _), .., ([highest, _], _)] = rows[..] else {
        return Err(table.error("a table of slopes and speeds needs two rows at the least"));
    };
    let downhill = if lowest >= 0.0 { ", and so is every step downhill" } else { "" };
    table.note(format_args!(
        "slopes are read in {slope_unit} and speeds in {speed_unit}; \
         a step below {lowest} or above {highest} is closed{downhill}"
    ));
    table.take_notes().iter().for_each(|text| note(text));
    Ok(Slope::Table(rows.iter().map(|([slope, speed], _)| (to_slope(*slope), speed * to_km_h)).collect()))
}
