//! What the names in a header mean.

use super::fields::Field;

const ENDS: [(&str, &str); 13] = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("1", "2"),
    ("a", "b"),
    ("u", "v"),
];
const WEIGHTS: [&str; 8] = ["weight", "weights", "w", "cost", "length", "distance", "dist", "value"];

/// A name in small letters, without spaces, punctuation or a unit in brackets.
pub fn plain(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or_default();
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The columns whose names say that they are the two ends of an edge.
pub fn ends(names: &[Field]) -> Option<[usize; 2]> {
    let is_weighted = names.iter().any(|name| is_weight(name));
    let role = |name: &Field| {
        let name = plain(name);
        let role = ["node", "vertex", "id"].iter().fold(name.clone(), |name, noise| name.replace(noise, ""));
        // "node1" and "node_a" are headers. A bare "a" or "u" is one only beside a name for the weight.
        if role.len() > 1 || role != name || is_weighted { role } else { String::new() }
    };
    let roles: Vec<String> = names.iter().map(role).collect();
    let place = |wanted| roles.iter().position(|role| role == wanted);
    ENDS.iter().find_map(|&(from, to)| Some([place(from)?, place(to)?]))
}

pub fn is_weight(name: &str) -> bool {
    WEIGHTS.contains(&plain(name).as_str())
}

/// Whether the names only count the columns, as in `V1 V2 V3`, `0 1 2` or `A B C`.
pub fn are_numbered(names: &[Field]) -> bool {
    let numbers = names.iter().map(|name| name.trim_start_matches(|c: char| !c.is_ascii_digit()));
    let is_alphabet = names.len() <= 26 && names.iter().zip('A'..).all(|(name, letter)| *name == letter.to_string());
    names.len() > 1 && (counts_up(numbers) || is_alphabet)
}

/// Whether the fields are 0, 1, 2... or 1, 2, 3...
pub fn counts_up<'f>(fields: impl Iterator<Item = &'f str> + Clone) -> bool {
    (0..=1usize).any(|start| fields.clone().zip(start..).all(|(field, number)| field.parse() == Ok(number)))
}
