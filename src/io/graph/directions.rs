//! Which way the rows of an edge list run: a `oneway` column, pgRouting's `reverse_cost`, or neither.

use std::collections::HashSet;

use super::edges::Edges;
use crate::Result;
use crate::io::Source;
use crate::io::text::fields::Field;
use crate::io::text::lines::quote;
use crate::io::text::names::plain;
use crate::io::text::numbers;

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Forward,
    Backward,
    Both,
    Closed,
}

/// The columns that tell direction, and what they have said of each row so far.
pub struct Directions<'a> {
    source: &'a Source<'a>,
    rule: Rule,
    /// Whether a value that tells no direction is at fault.
    is_strict: bool,
    ways: Vec<Way>,
    /// The line of the first capital T or F, and whether there is a B to say what those mean.
    first_letter: Option<usize>,
    has_b: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    /// Each row runs from its first end to its second.
    Arcs,
    OneWay(usize),
    /// The weight of the way back. A negative weight closes its direction.
    ReverseWeight(usize),
    /// The weight is another column, so the two costs only tell by their signs which ways are open.
    Signs([usize; 2]),
}

/// Whether a column of this name tells direction, and so is no weight. A reverse cost may be one in an undirected graph.
pub fn is_direction(name: &str, is_directed: bool) -> bool {
    let name = plain(name);
    name == "oneway" || is_directed && (name == "rcost" || name.starts_with("reverse"))
}

impl<'a> Directions<'a> {
    pub fn new(source: &'a Source, names: &[Field], weight: Option<usize>, is_strict: bool) -> Self {
        let column =
            |wanted: &str| names.iter().position(|name| plain(name) == wanted).filter(|&at| Some(at) != weight);
        let weight_name = weight.and_then(|column| names.get(column)).map(|name| plain(name)).unwrap_or_default();
        let reverse_cost = column("reversecost").or(column("rcost"));
        let reverse = match weight_name.as_str() {
            "" => None,
            "cost" => reverse_cost,
            name => column(&format!("reverse{name}")),
        };
        let signs = column("cost").zip(reverse_cost).map(|(cost, reverse)| Rule::Signs([cost, reverse]));
        let rule = reverse.map(Rule::ReverseWeight).or(signs).or(column("oneway").map(Rule::OneWay));
        Directions {
            source,
            rule: rule.unwrap_or(Rule::Arcs),
            is_strict,
            ways: Vec::new(),
            first_letter: None,
            has_b: false,
        }
    }

    /// The column of the weights for the way back, if the file has one.
    pub fn reverse_weight(&self) -> Option<usize> {
        if let Rule::ReverseWeight(column) = self.rule { Some(column) } else { None }
    }

    /// Takes up the next row.
    pub fn push(&mut self, line: usize, row: &[Field]) -> Result<()> {
        let field = |column: usize| row.get(column).map_or("", |field| field);
        let is_open = |column| numbers::value(field(column)).map(|cost| cost >= 0.0);
        let (way, expected) = match self.rule {
            Rule::Arcs | Rule::ReverseWeight(_) => return Ok(()),
            Rule::OneWay(column) => {
                self.has_b |= field(column) == "B";
                self.first_letter = self.first_letter.or(matches!(field(column), "T" | "F").then_some(line));
                (one_way(field(column)).ok_or(field(column)), "yes, no or -1 for oneway")
            }
            Rule::Signs([cost, reverse]) => {
                let way = match (is_open(cost), is_open(reverse)) {
                    (Some(true), Some(true)) => Ok(Way::Both),
                    (Some(true), Some(false)) => Ok(Way::Forward),
                    (Some(false), Some(true)) => Ok(Way::Backward),
                    (Some(false), Some(false)) => Ok(Way::Closed),
                    (None, _) => Err(field(cost)),
                    (_, None) => Err(field(reverse)),
                };
                (way, "a number for the cost of each direction")
            }
        };
        self.ways.push(match way {
            Err(found) if self.is_strict => {
                return Err(self
                    .source
                    .error_at(line, format_args!("expected {expected}, but found {}", quote(found))));
            }
            way => way.unwrap_or(Way::Forward),
        });
        Ok(())
    }

    /// Which of the file's columns would be lost if every edge went both ways.
    pub fn lost_column(&self) -> Option<&'static str> {
        match self.rule {
            Rule::ReverseWeight(_) | Rule::Signs(_) => Some("the reverse cost"),
            Rule::OneWay(_) if self.ways.iter().any(|&way| way != Way::Both) => Some("the oneway column"),
            _ => None,
        }
    }

    /// Turns the rows into arcs. If there is a reverse weight, it follows each row's own in `edges.weights`.
    pub fn make_arcs(self, edges: &mut Edges) -> Result<()> {
        edges.is_directed = true;
        if let (Some(line), false) = (self.first_letter, self.has_b) {
            let cause = "T and F for oneway may be true and false, or to and from; write yes, no or -1";
            return Err(self.source.error_at(line, cause));
        }
        let rows = edges.ends.iter().copied();
        let arcs: Vec<([u32; 2], f64)> = match self.rule {
            Rule::Arcs => return Ok(()),
            Rule::ReverseWeight(_) => {
                let arcs = rows.flat_map(|[a, b]| [[a, b], [b, a]]).zip(edges.weights.iter().copied());
                arcs.filter(|(_, weight)| *weight >= 0.0).collect()
            }
            Rule::OneWay(_) | Rule::Signs(_) => {
                let is_doubled = matches!(self.rule, Rule::OneWay(_)) && self.lists_both_ways(&edges.ends);
                let arcs = |(([a, b], &weight), &way): (([u32; 2], &f64), &Way)| {
                    let forward = matches!(way, Way::Forward | Way::Both).then_some(([a, b], weight));
                    let backward =
                        (way == Way::Backward || way == Way::Both && !is_doubled).then_some(([b, a], weight));
                    forward.into_iter().chain(backward)
                };
                rows.zip(&edges.weights).zip(&self.ways).flat_map(arcs).collect()
            }
        };
        (edges.ends, edges.weights) = arcs.into_iter().unzip();
        Ok(())
    }

    /// OSMnx gives each two-way street a row for each direction, and their weights may differ, as on a hill.
    fn lists_both_ways(&self, ends: &[[u32; 2]]) -> bool {
        let two_way = ends.iter().zip(&self.ways).filter(|(_, way)| **way == Way::Both);
        let two_way: HashSet<[u32; 2]> = two_way.map(|(ends, _)| *ends).collect();
        two_way.iter().all(|&[a, b]| two_way.contains(&[b, a]))
    }
}

/// The values of OpenStreetMap, of booleans in Python, R and PostgreSQL, and of Geofabrik's and ArcGIS's streets.
fn one_way(text: &str) -> Option<Way> {
    Some(match (text, text.to_ascii_lowercase().as_str()) {
        ("F", _) => Way::Forward,
        ("T", _) => Way::Backward,
        (_, "yes" | "true" | "t" | "1" | "1.0" | "ft") => Way::Forward,
        (_, "-1" | "-1.0" | "reverse" | "tf") => Way::Backward,
        (_, "no" | "false" | "f" | "0" | "0.0" | "b" | "both" | "" | "na" | "nan" | "null") => Way::Both,
        _ => return None,
    })
}
