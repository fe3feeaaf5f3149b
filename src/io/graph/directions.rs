//! Which way the rows of an edge list run, by the columns of OpenStreetMap, pgRouting, GMNS and Gephi.

use std::collections::HashSet;

use super::edges::Edges;
use crate::Result;
use crate::io::Source;
use crate::io::text::fields::Field;
use crate::io::text::lines::quote;
use crate::io::text::names::plain;
use crate::io::text::numbers;

/// Whether a row may be taken forward, and backward.
type Way = [bool; 2];
const FORWARD: Way = [true, false];
const BACKWARD: Way = [false, true];
const BOTH: Way = [true, true];

/// The names of a column that says whether a row is one-way. The last three say the opposite.
const FLAGS: [&str; 9] = [
    "oneway",
    "isoneway",
    "onewaystreet",
    "directed",
    "isdirected",
    "dirflag",
    "undirected",
    "bidirectional",
    "twoway",
];

/// Older pgRouting tables close a way with a cost that is this many times the other's, or more.
const HUGE: f64 = 1000.0;

/// The columns that tell direction, and what they have said of each row so far.
pub struct Directions<'a> {
    source: &'a Source<'a>,
    /// The column of the weights for the way back. A negative weight closes its direction.
    pub reverse_weight: Option<usize>,
    /// The costs there and back. If the weight is another column, they only tell which ways are open.
    costs: Option<[usize; 2]>,
    /// The first column that has one of the `FLAGS` for a name, or Gephi's `Type`.
    flag: Option<(usize, String)>,
    /// OpenStreetMap's `junction` and `highway`, which may imply one way.
    kinds: Vec<usize>,
    /// Whether a value that tells no direction is at fault.
    is_strict: bool,
    ways: Vec<Way>,
    /// The line of the first capital T or F, and whether there is a B to say what those mean.
    first_letter: Option<usize>,
    has_b: bool,
    /// What the user has been told already.
    doubts: Vec<&'static str>,
}

/// Whether a column of this name tells direction, and so is no weight. A reverse cost may be one in an undirected graph.
pub fn is_direction(names: &[Field], column: usize, is_directed: bool) -> bool {
    let name = names.get(column).map(|name| plain(name)).unwrap_or_default();
    let is_reverse = name.starts_with("reverse") || names.iter().any(|there| is_way_back(&name, &plain(there)));
    FLAGS.contains(&name.as_str()) || is_directed && (is_reverse || name == "rcost")
}

/// Whether one name is that of the other's way back, as `rcost_len` is of `cost_len`.
fn is_way_back(name: &str, there: &str) -> bool {
    let mark = name.strip_suffix(there).or(name.strip_prefix(there)).filter(|_| !there.is_empty());
    mark.is_some_and(|mark| ["reverse", "reversed", "rev", "back", "backward"].contains(&mark))
        || there.starts_with("cost") && name.strip_prefix('r') == Some(there)
}

impl<'a> Directions<'a> {
    /// `first` is the first row of data.
    pub fn new(source: &'a Source, names: &[Field], first: &[Field], weight: Option<usize>, is_strict: bool) -> Self {
        let names = Vec::from_iter(names.iter().map(|name| plain(name)));
        let column = |wanted: &str| names.iter().position(|name| name == wanted).filter(|&at| Some(at) != weight);
        let pair = |there: usize| Some([there, names.iter().position(|name| is_way_back(name, &names[there]))?]);
        let own = weight.filter(|&weight| weight < names.len()).and_then(pair);
        let costs = own.or_else(|| (0..names.len()).filter(|&at| names[at].starts_with("cost")).find_map(pair));
        // A road may have a type too.
        let is_gephi = |&at: &usize| first.get(at).is_some_and(|kind| flag("type", kind).is_some());
        let flag = FLAGS.iter().find_map(|name| column(name)).or(column("type").filter(is_gephi));
        Directions {
            source,
            reverse_weight: own.map(|[_, back]| back),
            costs,
            flag: flag.map(|column| (column, names[column].clone())),
            kinds: ["junction", "highway"].into_iter().filter_map(column).collect(),
            is_strict,
            ways: Vec::new(),
            first_letter: None,
            has_b: false,
            doubts: Vec::new(),
        }
    }

    /// Takes up the next row.
    pub fn push(&mut self, line: usize, row: &[Field]) -> Result<()> {
        let field = |column: usize| row.get(column).map_or("", |field| field);
        let (source, is_strict) = (self.source, self.is_strict && self.reverse_weight.is_none());
        let refuse = |expected: &str, found: &str| match is_strict {
            true => Err(source.error_at(line, format_args!("expected {expected}, but found {}", quote(found)))),
            false => Ok(FORWARD),
        };
        let flagged = self.flag.as_ref().map(|(column, name)| (name.clone(), field(*column)));
        let is_implied = self.kinds.iter().any(|&at| ["roundabout", "circular", "motorway"].contains(&field(at)));
        let said = flagged.as_ref().and_then(|(name, text)| {
            flag(name, text).or(is_missing(text).then_some(if is_implied { FORWARD } else { BOTH }))
        });
        let way =
            match (self.costs.map(|columns| columns.map(|at| numbers::value(field(at)).ok_or(field(at)))), flagged) {
                (Some([Ok(there), Ok(back)]), _) => self.by_costs(line, [there, back], said.unwrap_or(BOTH)),
                (Some([Err(found), _] | [_, Err(found)]), _) => {
                    refuse("a number for the cost of each direction", found)?
                }
                (None, Some((name, text))) => {
                    self.has_b |= text == "B";
                    self.first_letter =
                        self.first_letter.or((matches!(text, "T" | "F") && name == "oneway").then_some(line));
                    if ["3", "reversible", "alternating"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
                        self.doubt(line, "a way that changes its direction is read as going both ways");
                    }
                    let expected = if name == "type" { "Directed or Undirected" } else { "yes, no or -1" };
                    said.map_or_else(|| refuse(&format!("{expected} for {name}"), text), Ok)?
                }
                (None, None) => return Ok(()),
            };
        self.ways.push(way);
        Ok(())
    }

    /// The ways that are open by a row's two costs, and by what its flag has `said`.
    fn by_costs(&mut self, line: usize, [there, back]: [f64; 2], said: Way) -> Way {
        let open = [there >= 0.0, back >= 0.0];
        let cheap = [there < HUGE * back || there == back, back < HUGE * there || there == back];
        let (way, doubt) = match self.reverse_weight {
            _ if open != BOTH => return open,
            Some(_) if said == BOTH || said == cheap => return open,
            Some(_) => (open, "the row is marked as one-way, but has a cost for each direction; the costs count"),
            None if said != BOTH => return said,
            None if there == back => return open,
            None if cheap != BOTH && there.min(back) > 0.0 => (cheap, "a huge cost is read as closing its direction"),
            None => (open, "the two costs differ, but the weight in --columns counts for both directions"),
        };
        self.doubt(line, doubt);
        way
    }

    fn doubt(&mut self, line: usize, doubt: &'static str) {
        if self.is_strict && !self.doubts.contains(&doubt) {
            self.source.note(format_args!("line {line}: {doubt}"));
            self.doubts.push(doubt);
        }
    }

    /// Which of the file's columns would be lost if every edge went both ways.
    pub fn lost_column(&self) -> Option<String> {
        let flag = self.flag.as_ref().filter(|_| self.ways.iter().any(|&way| way != BOTH));
        self.costs.map(|_| "the reverse cost".into()).or(flag.map(|(_, name)| format!("the {name} column")))
    }

    /// Turns the rows into arcs. If there is a reverse weight, it follows each row's own in `edges.weights`.
    pub fn make_arcs(self, edges: &mut Edges) -> Result<()> {
        edges.is_directed = true;
        if let (Some(line), false) = (self.first_letter, self.has_b) {
            let cause = "T and F for oneway may be true and false, or to and from; write yes, no or -1";
            return Err(self.source.error_at(line, cause));
        }
        let arcs = edges.ends.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        if self.reverse_weight.is_some() {
            (edges.ends, edges.weights) = arcs.zip(edges.weights.iter().copied()).filter(|arc| arc.1 >= 0.0).unzip();
        } else if !self.ways.is_empty() {
            let is_oneway = self.costs.is_none() && self.flag.as_ref().is_some_and(|flag| flag.1 == "oneway");
            let is_doubled = is_oneway && self.lists_both_ways(&edges.ends);
            let open = self.ways.iter().flat_map(|&way| if is_doubled && way == BOTH { FORWARD } else { way });
            let arcs = arcs.zip(edges.weights.iter().flat_map(|&weight| [weight; 2]));
            (edges.ends, edges.weights) = arcs.zip(open).filter_map(|(arc, is_open)| is_open.then_some(arc)).unzip();
        }
        Ok(())
    }

    /// OSMnx gives each two-way street a row for each direction, and their weights may differ, as on a hill.
    fn lists_both_ways(&self, ends: &[[u32; 2]]) -> bool {
        let two_way = ends.iter().zip(&self.ways).filter(|(_, way)| **way == BOTH);
        let two_way: HashSet<[u32; 2]> = two_way.map(|(ends, _)| *ends).collect();
        two_way.iter().all(|&[a, b]| two_way.contains(&[b, a]))
    }
}

fn is_missing(text: &str) -> bool {
    ["", "na", "nan", "null", "none"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// What a value says in the column of this name. The spellings are those of OpenStreetMap, osm2pgrouting, Geofabrik,
/// ArcGIS and Gephi, and of booleans in Python, R and PostgreSQL.
fn flag(name: &str, text: &str) -> Option<Way> {
    let way = match text.to_ascii_lowercase().trim_end_matches(".0") {
        "directed" => return Some(FORWARD),
        "undirected" | "mutual" => return Some(BOTH),
        _ if name == "type" => return None,
        "f" if text == "F" && name == "oneway" => FORWARD,
        "t" if text == "T" && name == "oneway" => BACKWARD,
        "yes" | "true" | "t" | "1" | "ft" => FORWARD,
        "-1" | "reverse" | "reversed" | "tf" => BACKWARD,
        "no" | "false" | "f" | "0" | "2" | "3" | "b" | "both" | "unknown" | "reversible" | "alternating" => BOTH,
        _ => return None,
    };
    Some(if FLAGS[6..].contains(&name) { [true, way == FORWARD] } else { way })
}
