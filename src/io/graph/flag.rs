//! A column that says whether a row is one-way, as in the tables of OpenStreetMap, GMNS and Gephi.

use crate::io::text::fields::Field;

/// Whether a row may be taken forward, and backward.
pub type Way = [bool; 2];
pub const FORWARD: Way = [true, false];
const BACKWARD: Way = [false, true];
pub const BOTH: Way = [true, true];

#[derive(Clone, Copy, PartialEq)]
pub enum Flag {
    /// A street goes both ways unless this says otherwise.
    OneWay,
    Directed,
    Undirected,
    /// Gephi's, though a road may have a type too.
    Type,
}

impl Flag {
    /// What a column of this plain name would be.
    pub fn named(name: &str) -> Option<Flag> {
        Some(match name {
            "oneway" | "isoneway" => Flag::OneWay,
            "directed" | "isdirected" | "dirflag" => Flag::Directed,
            "undirected" | "bidirectional" | "twoway" => Flag::Undirected,
            "type" => Flag::Type,
            _ => return None,
        })
    }

    /// What the column says in each of some rows.
    pub fn ways(self, rows: &[Vec<Field>], column: usize) -> impl Iterator<Item = Option<Way>> {
        rows.iter()
            .filter_map(move |row| row.get(column).filter(|text| !is_missing(text)))
            .map(move |text| self.way(text))
    }

    /// The spellings are those of OpenStreetMap, osm2pgrouting, Geofabrik, ArcGIS and Gephi, and of booleans in Python,
    /// R and PostgreSQL.
    pub fn way(self, text: &str) -> Option<Way> {
        let is_street = self == Flag::OneWay;
        let way = match text.to_ascii_lowercase().trim_end_matches(".0") {
            _ if is_missing(text) => return Some(if is_street { BOTH } else { FORWARD }),
            "directed" => return Some(FORWARD),
            "undirected" | "mutual" => return Some(BOTH),
            _ if self == Flag::Type => return None,
            _ if is_street && text == "F" => FORWARD,
            _ if is_street && text == "T" => BACKWARD,
            // To ArcGIS, a street with N is closed.
            "n" if !is_street => BOTH,
            "yes" | "y" | "true" | "t" | "1" | "ft" => FORWARD,
            "-1" | "reverse" | "reversed" | "tf" => BACKWARD,
            "no" | "false" | "f" | "0" | "2" | "3" | "b" | "both" | "unknown" | "reversible" | "alternating" => BOTH,
            _ => return None,
        };
        Some(if self == Flag::Undirected { [true, way == FORWARD] } else { way })
    }
}

pub fn is_missing(text: &str) -> bool {
    ["", "na", "nan", "null", "none"].iter().any(|word| text.eq_ignore_ascii_case(word))
}
