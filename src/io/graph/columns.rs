//! Which columns of an edge list hold the ends and the weight.

use super::directions::is_direction;
use crate::Result;
use crate::base::wording::{COLUMNS, Setting};
use crate::io::Source;
use crate::io::text::lines::quote;
use crate::io::text::names::{are_numbered, ends, is_weight, plain};
use crate::io::text::table::Table;

/// The columns of the two ends, and of the weight if there is one. The user may have `given` their names.
pub fn choose(
    source: &Source,
    table: &Table,
    given: &[String],
    is_directed: bool,
) -> Result<([usize; 2], Option<usize>)> {
    let given = given.iter().map(|name| find(source, table, name)).collect::<Result<Vec<_>>>()?;
    match given[..] {
        [] => {}
        [a, b] if a != b => return Ok(([a, b], None)),
        [a, b, weight] if a != b && a != weight && b != weight => return Ok(([a, b], Some(weight))),
        _ => {
            return Err(
                source.error(format_args!("{COLUMNS} takes two or three different columns: the ends, then the weight"))
            );
        }
    }
    if table.columns() < 2 {
        return Err(source.error_at(table.first_line(), "an edge needs two columns, but there is one"));
    }
    let name = |column: usize| table.names.get(column).map_or("", |name| name);
    let named = ends(&table.names);
    let mut unweighted = (table.first..table.width).filter(|&column| !is_weight(name(column)));
    let ends = named.or_else(|| Some([unweighted.next()?, unweighted.next()?]));
    let present =
        (table.first..table.width).chain((table.width..table.names.len()).filter(|&column| is_weight(name(column))));
    let is_serial = |column| ["id", "index", "edgeid", "fid", "key"].contains(&plain(name(column)).as_str());
    let present = present.filter(|&column| !is_direction(name(column), table.has_words(column), is_directed));
    let others = present.filter(|&column| !ends.is_some_and(|ends| ends.contains(&column)) && !is_serial(column));
    // In "id,p,q" the first column may be an end, or only count the edges.
    let has_weight = others.clone().any(|column| is_weight(name(column)));
    let ends = ends.filter(|_| named.is_some() || table.columns() == 2 || has_weight || !is_serial(table.first));
    let weights: Vec<usize> = others.clone().filter(|&column| is_weight(name(column))).collect();
    match (ends, &others.collect::<Vec<_>>()[..], &weights[..]) {
        (Some(ends), [], _) => Ok((ends, None)),
        (Some(ends), &[weight], _) => {
            if weights.is_empty() && !name(weight).is_empty() && !are_numbered(table.data_names()) {
                source.note(format_args!("column {} is read as the weight; {COLUMNS} chooses", quote(name(weight))));
            }
            Ok((ends, Some(weight)))
        }
        (Some(ends), _, &[weight]) if named.is_some() => Ok((ends, Some(weight))),
        _ => {
            let cause = format!("of {} columns, it is not clear which are the ends and the weight", table.columns());
            Err(source.error_at(
                table.first_line(),
                format_args!(
                    "{cause}; give {} or {}",
                    Setting::word("columns", "A,B"),
                    Setting::word("columns", "A,B,W")
                ),
            ))
        }
    }
}

fn find(source: &Source, table: &Table, wanted: &str) -> Result<usize> {
    let wanted = wanted.trim();
    let by_number = wanted.parse().ok().filter(|number| (1..=table.width).contains(number)).map(|number| number - 1);
    let by_name = || table.names.iter().position(|name| name == wanted);
    let in_any_case = || table.names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
    by_number.or_else(by_name).or_else(in_any_case).ok_or_else(|| {
        let names = if table.names.is_empty() { "no header".into() } else { quote(&table.names.join(",")) };
        source.error(format_args!(
            "{COLUMNS} names {}, but the table has {} columns, with {names}",
            quote(wanted),
            table.width
        ))
    })
}
