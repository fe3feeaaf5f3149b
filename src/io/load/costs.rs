//! From land cover to resistance, by a table of each class's cost.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use crate::base::wording::{COSTS, SLOPE};
use crate::io::Source;
use crate::io::raster::pixels::Raster;
use crate::io::text::lines::quote;
use crate::io::text::names::plain;
use crate::io::text::numbers::value;
use crate::io::text::records::Records;
use crate::{Precision, Result};

/// The names of the two columns, the likeliest first. `value` is either, and `id` may only count the rows.
const CLASS: [&str; 17] = [
    "class",
    "classid",
    "classcode",
    "code",
    "gridcode",
    "category",
    "cat",
    "landcover",
    "is",
    "value",
    "pixelvalue",
    "rastervalue",
    "lucode",
    "lccode",
    "lulc",
    "dn",
    "id",
];
const COST: [&str; 7] = ["cost", "costs", "resistance", "friction", "weight", "becomes", "value"];

pub(super) const SPEED: [&str; 2] = ["speed", "velocity"];

/// How many of the classes that have no cost are named.
const NAMED: usize = 10;

/// Replaces each class by its cost from the table at `path`. Walls stay walls.
pub(super) fn apply(source: &Source, path: &Path, raster: &mut Raster, precision: Precision) -> Result<()> {
    if raster.bands != 1 {
        return Err(source.error(format_args!("{COSTS} needs one band of classes, but there are {}", raster.bands)));
    }
    let table = Records::read(path, source.text, source.listener, &[&CLASS[..], &COST, &SPEED].concat())?;
    let stored = |class: f64| key(if precision == Precision::Single { f64::from(class as f32) } else { class });
    let lists_a_class = |column: usize| {
        let listed =
            HashSet::<u64>::from_iter(table.rows.iter().filter_map(|row| value(&row.fields[column])).map(stored));
        raster.values.chunk_by(f64::eq).any(|run| run[0].is_finite() && listed.contains(&key(run[0])))
    };
    let costs = costs(&table, columns(&table, lists_a_class)?, stored, source.is_companion)?;

    let mut missing = BTreeSet::new();
    for value in &mut raster.values {
        *value = match costs.binary_search_by_key(&key(*value), |entry| entry.0) {
            _ if value.is_nan() || *value == f64::INFINITY => f64::NAN,
            Ok(place) => costs[place].1,
            Err(_) => {
                if missing.len() <= NAMED {
                    missing.insert(key(*value));
                }
                f64::NAN
            }
        };
    }
    if missing.is_empty() {
        return Ok(());
    }
    let classes: Vec<String> = missing.iter().take(NAMED).map(|&bits| f64::from_bits(bits).to_string()).collect();
    let (classes, more) = (classes.join(", "), if missing.len() > NAMED { " and more" } else { "" });
    let input = source.path.display();
    Err(table.error(format_args!("there is no cost for class {classes}{more} of {input}; a cost of inf makes a wall")))
}

/// Adding 0 turns -0 into 0.
fn key(class: f64) -> u64 {
    (class + 0.0).to_bits()
}

/// The key and cost of each class, sorted by key.
fn costs(
    table: &Records,
    [class, cost]: [usize; 2],
    stored: impl Fn(f64) -> u64,
    is_friction: bool,
) -> Result<Vec<(u64, f64)>> {
    let speeds = table.names.get(cost).filter(|name| is_speed(name));
    let (what, wall) = if speeds.is_some() { ("the speed", "0") } else { ("the cost", "inf") };
    if let Some(name) = speeds.map(|name| quote(name)) {
        if is_friction {
            let remedy = "give a column friction, with the speed on good ground divided by each class's";
            return Err(table.error(format_args!("column {name} holds speeds, but {SLOPE} sets those; {remedy}")));
        }
        table.note(format_args!(
            "column {name} holds speeds, not costs, so a cost is 1/speed, with no change of unit, and a speed of 0 is a wall"
        ));
    }
    let mut costs = Vec::new();
    for (row, [class, value]) in table.rows.iter().zip(table.numbers([(class, "the class"), (cost, what)])?) {
        if value < 0.0 {
            return Err(table.error_at(row, format_args!("{what} is {value}; give zero or more, or {wall} for a wall")));
        }
        let cost = if speeds.is_some() { value.recip() } else { value };
        costs.push((stored(class), if cost.is_finite() { cost } else { f64::NAN }, class, row));
    }
    costs.sort_by_key(|entry| entry.0);
    if let Some([(.., first), (_, _, class, row)]) =
        costs.array_windows().find(|[a, b]| a.0 == b.0 && key(a.1) != key(b.1))
    {
        return Err(table.error_at(row, format_args!("class {class} has another cost on line {}", first.line)));
    }
    Ok(costs.into_iter().map(|(key, cost, ..)| (key, cost)).collect())
}

/// Whether a column's name says speed, and not something that comes from one or goes by one.
fn is_speed(name: &str) -> bool {
    let (name, others) = (plain(name), ["cost", "inv", "recip", "zone", "class", "code"]);
    let has_speed = SPEED.iter().any(|word| name.contains(word))
        || ["kmh", "kph", "mph", "conductance", "conductivity"].contains(&name.as_str());
    has_speed && !others.iter().any(|word| name.contains(word))
}

/// The columns of the class and of the cost.
fn columns(table: &Records, lists_a_class: impl Fn(usize) -> bool) -> Result<[usize; 2]> {
    let named = |names: &[&str]| Vec::from_iter(names.iter().filter_map(|name| table.column(&[name])));
    let (mut classes, mut costs) = (named(&CLASS), named(&COST[..COST.len() - 1]));
    classes.retain(|&column| table.holds_numbers(column));
    let speeds = Vec::from_iter((0..table.names.len()).filter(|&column| is_speed(&table.names[column])));
    // A column called value has the costs if none else does, and another has the classes.
    if let (Some(value), []) = (table.column(&["value"]), &costs[..])
        && (classes.first() != Some(&value) || classes.len() > 1 && speeds.len() != 1)
    {
        classes.retain(|&column| column != value);
        costs.push(value);
    }
    let cost = costs.first().copied().or(speeds.first().copied().filter(|_| speeds.len() == 1));
    // A gap in the likelier column is refused, since the other may only seem to fit.
    let fitting = classes.iter().find(|&&column| classes.len() > 1 && lists_a_class(column));
    let numbered = fitting.or(classes.first()).copied();
    if numbered.is_some() && numbered == table.column(&["id"]) {
        // The classes may stand under any other name.
        classes.extend(
            (0..table.names.len()).filter(|&it| Some(it) != cost && !table.names[it].is_empty() && lists_a_class(it)),
        );
    }
    for (what, taken, candidates) in [("class", numbered, &classes), ("cost", cost, &costs)] {
        let differs = |&[a, b]: &[usize; 2]| table.rows.iter().any(|row| row.fields[a] != row.fields[b]);
        if let Some(pair) = candidates.iter().filter_map(|&other| Some([taken?, other])).find(differs) {
            let [taken, other] = pair.map(|column| quote(&table.names[column]));
            table
                .note(format_args!("column {taken} is read as the {what}, and not {other}; name the right one {what}"));
        }
    }
    // A column with no name is a margin, or the index that pandas and R write.
    let is_data = |&column: &usize| match table.names.get(column) {
        Some(name) => !name.is_empty(),
        None => table.rows.iter().any(|row| !row.fields[column].is_empty()),
    };
    let data: Vec<usize> = (0..table.rows[0].fields.len()).filter(is_data).collect();
    let found = match (numbered, cost, &data[..]) {
        (Some(class), Some(cost), _) => return Ok([class, cost]),
        (class, cost, &[first, second]) if class == Some(second) || cost == Some(first) => [second, first],
        (_, _, &[first, second]) => [first, second],
        _ => {
            let cause = format!("of {} column(s), it is not clear which are the class and the cost", data.len());
            return Err(table.error(format_args!("{cause}; name them class and cost in a header")));
        }
    };
    if let (None, Some(name)) = (cost, table.names.get(found[1])) {
        table.note(format_args!("column {} is read as the cost", quote(name)));
    }
    Ok(found)
}
