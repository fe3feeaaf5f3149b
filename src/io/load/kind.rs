//! Whether a table is a grid of pixels or a list of edges.

use crate::Result;
use crate::base::wording::{AS_EDGES, AS_IMAGE};
use crate::io::text::lines::quote;
use crate::io::text::names;
use crate::io::text::table::Table;
use crate::io::{Kind, ReadOptions, Source};

pub(super) fn of(source: &Source, table: &Table, options: &ReadOptions) -> Result<Kind> {
    if let Some(kind) = options.kind {
        return Ok(kind);
    }
    let names = table.data_names();
    let is_narrow = (2..=3).contains(&table.columns());
    let has_words = (table.first..table.width).any(|column| table.has_words(column));
    let is_edges = !options.columns.is_empty()
        || names::ends(names).is_some()
        || ["edges", "edgelist", "el", "wel", "ncol"].contains(&source.extension().as_str())
        // In x,y,value the third column is a pixel.
        || is_narrow && (has_words || names.iter().any(|name| names::is_weight(name) && !name.eq_ignore_ascii_case("value")));
    let doubt = match names {
        _ if is_edges => return Ok(Kind::Edges),
        _ if is_narrow => format!("a table of {} columns of numbers", table.columns()),
        _ if has_words && table.columns() > 1 => "a table with words in some columns".into(),
        [_, _, ..] if !names::are_numbered(names) => format!("a table with the header {}", quote(&names.join(","))),
        // KONECT's edge lists have a weight and a time after the ends, below a line such as "% sym weighted".
        _ if table.columns() == 4
            && table.after_preamble.clone().next().is_some_and(|line| line.text.starts_with('%')) =>
        {
            "a table of 4 columns below a % comment".into()
        }
        _ => return Ok(Kind::Image),
    };
    Err(source
        .error_at(table.first_line(), format_args!("{doubt} may be pixels or edges; give {AS_IMAGE} or {AS_EDGES}")))
}
