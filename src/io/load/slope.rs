//! `--slope`: the options that go with it, and a table of slopes and speeds.

use std::path::Path;

use super::costs::SPEED;
use crate::io::text::conventions::Conventions;
use crate::io::text::lines::quote;
use crate::io::text::names::plain;
use crate::io::text::records::Records;
use crate::io::{ReadOptions, SlopeSource, Source};
use crate::{Error, Result, Slope};

const SLOPE: [&str; 4] = ["slope", "gradient", "grade", "incline"];

/// A unit's name, its spellings without punctuation, and its conversion. The first of a list is the default.
type Unit = (&'static str, &'static [&'static str], fn(f64) -> f64);

const SLOPE_UNITS: [Unit; 4] = [
    ("rise over run", &["", "riserun", "riseoverrun", "ratio", "mm"], |slope| slope),
    ("percent", &["%", "percent", "pct"], |percent| percent / 100.0),
    ("degrees", &["°", "deg", "degree", "degrees"], |degrees| libm::tan(degrees.to_radians())),
    ("radians", &["rad", "radians"], libm::tan),
];
const SPEED_UNITS: [Unit; 4] = [
    ("km/h", &["", "kmh", "kmh1", "kmhr", "kph", "kmph"], |speed| speed),
    ("m/s", &["ms", "ms1", "mps"], |speed| speed * 3.6),
    ("m/min", &["mmin", "mmin1"], |speed| speed * 0.06),
    ("mph", &["mph", "mih"], |speed| speed * 1.609344),
];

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
    let [slope, speed] = match (find(&SLOPE), find(&SPEED)) {
        (Some(slope), Some(speed)) if slope != speed => [slope, speed],
        _ if table.names.is_empty() && table.rows[0].fields.len() == 2 => [0, 1],
        _ => return Err(table.error("the header must name the columns slope and speed")),
    };
    let (slope_unit, _, to_slope) = unit(&table, slope, &SLOPE, &SLOPE_UNITS)?;
    let (speed_unit, _, to_km_h) = unit(&table, speed, &SPEED, &SPEED_UNITS)?;
    let mut rows =
        Vec::from_iter(table.numbers([(slope, "the slope"), (speed, "the speed")])?.into_iter().zip(&table.rows));
    let steepest = match slope_unit {
        "degrees" => 90.0,
        "radians" => std::f64::consts::FRAC_PI_2,
        _ => f64::MAX,
    };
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
    let is_steep = slope_unit == SLOPE_UNITS[0].0 && highest.max(-lowest) >= 5.0;
    let hint = if is_steep { "; for percent or degrees, say so in the header, as in slope (%)" } else { "" };
    table.note(format_args!(
        "slopes are read in {slope_unit} and speeds in {speed_unit}; \
         a step below {lowest} or above {highest} is closed{downhill}{hint}"
    ));
    table.take_notes().iter().for_each(|text| note(text));
    Ok(Slope::Table(rows.iter().map(|([slope, speed], _)| (to_slope(*slope), to_km_h(*speed))).collect()))
}

/// The unit that follows one of the `words` in a column's name.
fn unit(table: &Records, column: usize, words: &[&str], units: &[Unit]) -> Result<Unit> {
    let name = table.names.get(column).map(|name| name.to_lowercase()).unwrap_or_default();
    let mut rest = words.iter().find_map(|word| name.split_once(word)).map_or("", |parts| parts.1).replace(" in ", "");
    rest.retain(|letter| letter.is_alphanumeric() || "%°".contains(letter));
    let found = units.iter().find(|unit| unit.1.contains(&rest.as_str())).copied();
    found.ok_or_else(|| {
        let known = Vec::from_iter(units.iter().map(|unit| unit.0)).join(", ");
        table.error(format_args!("the unit of column {} is not known; choose from {known}", quote(&name)))
    })
}
