//! `--slope`: the options that go with it, and a table of slopes and speeds.

use std::path::Path;

use super::cost_columns::SPEED;
use crate::base::wording::{COSTS, FRICTION, METRIC, SLOPE, verb};
use crate::io::text::conventions::Conventions;
use crate::io::text::lines::quote;
use crate::io::text::names::plain;
use crate::io::text::records::Records;
use crate::io::{ReadOptions, SlopeSource};
use crate::{Error, Result, Slope};

const SLOPES: [&str; 4] = ["slope", "gradient", "grade", "incline"];

/// A unit's name, its spellings without punctuation, and its conversion. The first of a list is the default.
type Unit = (&'static str, &'static [&'static str], fn(f64) -> f64);

const SLOPE_UNITS: [Unit; 4] = [
    ("rise over run", &["riserun", "riseoverrun", "ratio", "mm"], |slope| slope),
    ("percent", &["%", "percent", "pct", "perc", "percentage", "percentrise"], |percent| percent / 100.0),
    ("degrees", &["°", "deg", "degs", "degree", "degrees"], |degrees| libm::tan(degrees.to_radians())),
    ("radians", &["rad", "radian", "radians"], libm::tan),
];
const SPEED_UNITS: [Unit; 4] = [
    ("km/h", &["kmh", "kmh1", "kmhr", "kph", "kmph"], |speed| speed),
    ("m/s", &["ms", "ms1", "mps"], |speed| speed * 3.6),
    ("m/min", &["mmin", "mmin1"], |speed| speed * 0.06),
    ("mph", &["mph", "mih"], |speed| speed * 1.609344),
];

/// Refuses an option that would have no effect, since the user expects one.
pub(super) fn check_options(options: &ReadOptions) -> Result<()> {
    let cause = match options.slope {
        None if options.friction.is_some() => {
            format!("{FRICTION} multiplies the times of {SLOPE}; {} that too", verb("give"))
        }
        Some(_) if options.metric.is_some() => format!("{SLOPE} sets the cost of a step; leave out {METRIC}"),
        Some(_) if options.costs.is_some() && options.friction.is_none() => {
            format!("with {SLOPE} the input holds elevations, and {COSTS} is for the classes of a {FRICTION}")
        }
        _ => return Ok(()),
    };
    Err(Error::Argument(cause))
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

fn read_table(path: &Path, conventions: Conventions, note: &dyn Fn(&str)) -> Result<Slope> {
    let mut table = Records::read(path, conventions, note, &[&SLOPES[..], &SPEED].concat())?;
    let find = |words: &[&str]| table.names.iter().position(|name| words.iter().any(|word| plain(name).contains(word)));
    let [slope, speed] = match (find(&SLOPES), find(&SPEED)) {
        (Some(slope), Some(speed)) if slope != speed => [slope, speed],
        _ if table.names.is_empty() && table.rows[0].fields.len() == 2 => [0, 1],
        _ => return Err(table.error("the header must name the columns slope and speed")),
    };
    let (slope_unit, _, to_slope) = unit(&mut table, slope, &SLOPES, &SLOPE_UNITS)?;
    let (speed_unit, _, to_km_h) = unit(&mut table, speed, &SPEED, &SPEED_UNITS)?;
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
    Ok(Slope::Table(rows.iter().map(|([slope, speed], _)| (to_slope(*slope), to_km_h(*speed))).collect()))
}

/// The unit that stands beside one of the `words` in a column's name, or after its numbers, which then lose it.
fn unit(table: &mut Records, column: usize, words: &[&str], units: &[Unit]) -> Result<Unit> {
    let find = |text: &str| {
        let mut text = text.to_lowercase().replace(" in ", "").replace("_in_", "");
        text.retain(|letter| letter.is_alphanumeric() || "%°".contains(letter));
        (!text.is_empty()).then(|| units.iter().position(|unit| unit.1.contains(&text.as_str())))
    };
    let name = table.names.get(column).map(|name| name.to_lowercase()).unwrap_or_default();
    let (before, after) = words.iter().find_map(|word| name.split_once(word)).unwrap_or_default();
    // What comes first may be any word, as in walking_speed.
    let first = before.split([' ', '_', '.']).chain([before]).filter_map(find).rfind(Option::is_some);
    let mut named = Vec::from_iter(first.into_iter().chain(find(after)));
    for field in table.rows.iter_mut().map(|row| &mut row.fields[column]) {
        let number = field.trim_end_matches(|letter: char| !letter.is_ascii_digit()).len();
        if let Some(unit @ Some(_)) = find(&field[number..]).filter(|_| number > 0) {
            named.push(unit);
            field.truncate(number);
        }
    }
    named.dedup();
    let known = Vec::from_iter(units.iter().map(|unit| unit.0)).join(", ");
    match named[..] {
        [] => Ok(units[0]),
        [Some(unit)] => Ok(units[unit]),
        _ => {
            let fault = if named.contains(&None) { "is not known" } else { "is given in two ways" };
            Err(table.error(format_args!("the unit of column {} {fault}; choose from {known}", quote(&name))))
        }
    }
}
