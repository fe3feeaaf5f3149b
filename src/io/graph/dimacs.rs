//! DIMACS graphs: `p sp` with `a` arcs, `p edge` with `e` edges, and PACE's `p tw` with bare pairs.

use super::edges::Edges;
use super::numbered::Numbered;
use crate::Result;
use crate::base::wording::DIRECTED;
use crate::io::Source;
use crate::io::text::lines::{Line, Lines, quote};
use crate::io::text::numbers;

/// The letter that opens each edge, by the problem's name.
const PROBLEMS: [(&str, Option<&str>); 5] =
    [("sp", Some("a")), ("edge", Some("e")), ("edges", Some("e")), ("col", Some("e")), ("tw", None)];

pub fn is_comment(line: Line) -> bool {
    line.without_margin().is_comment() || line.lone_value().starts_with(['c', 'C'])
}

pub fn opens(line: Line) -> bool {
    problem(line).is_some()
}

fn problem(line: Line) -> Option<Option<&'static str>> {
    let mut words = line.words();
    words.next().filter(|word| word.eq_ignore_ascii_case("p"))?;
    let name = words.next()?;
    // With one number only, this is an edge from a vertex called p.
    words.nth(1)?;
    PROBLEMS.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)).map(|&(_, letter)| letter)
}

/// A caller that `needs_arcs` is refused before the edges are read, if they have no direction.
pub fn read(source: &Source, mut lines: Lines, needs_arcs: bool) -> Result<Edges> {
    let opening = lines.next().and_then(|line| Some((line, problem(line)?)));
    let (first, letter) = opening.ok_or_else(|| source.damaged("DIMACS", "it has no problem line"))?;
    let mut sizes = first.words().skip(2);
    let vertex_count = numbers::whole(source, first.number, sizes.next(), "the number of vertices")?;
    let declared = numbers::whole(source, first.number, sizes.next(), "the number of edges")?;
    let is_directed = letter == Some("a");
    if needs_arcs && !is_directed {
        return Err(source
            .error_at(first.number, format_args!("only the arcs of \"p sp\" have a direction; leave out {DIRECTED}")));
    }

    let mut has_nodes = false;
    let mut edges = Numbered::new(source, vertex_count, declared, &lines)?;
    for line in lines.filter(|&line| !line.is_blank() && !is_comment(line)) {
        let mut words = line.words();
        if words.clone().next().is_some_and(|word| word.eq_ignore_ascii_case("n")) {
            if !std::mem::replace(&mut has_nodes, true) {
                source.note(format_args!("line {}: the \"n\" lines are skipped; only edges have a cost", line.number));
            }
            continue;
        }
        if let Some(letter) = letter
            && !words.next().is_some_and(|word| word.eq_ignore_ascii_case(letter))
        {
            let cause = format!("expected a line that starts with \"{letter}\", but found {}", quote(line.text));
            return Err(source.error_at(line.number, cause));
        }
        edges.push(line.number, words, is_directed.then_some(true))?;
    }
    edges.finish(is_directed)
}
