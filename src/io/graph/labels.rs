//! From an edge list's labels to vertex numbers, in the labels' sorted order.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::Result;
use crate::graph::NONE;
use crate::io::Source;
use crate::io::text::fields::Field;
use crate::io::text::lines::quote;
use crate::io::text::numbers::{self, is_number};

/// The room for a label in the map, in the list and in the result.
const BYTES_PER_LABEL: u128 = 256;

/// Labels, numbered in the order they are first met.
pub struct Labels<'a> {
    source: &'a Source<'a>,
    spellings: Vec<Field<'a>>,
    by_spelling: HashMap<Field<'a>, u32>,
    /// Most labels are small integers, and a table finds those several times faster than a hash.
    by_value: Vec<u32>,
    table_limit: usize,
}

/// The integer that a label spells. NumPy writes 7 as 7.000e+00, and pandas as 7.0.
pub fn integer(label: &str) -> Option<i128> {
    label.parse().ok().or_else(|| {
        // 1.000 may be a thousand.
        let (_, fraction) = label.split_once('.')?;
        let value: f64 = label.parse().ok().filter(|_| fraction.len() != 3)?;
        (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i128)
    })
}

impl<'a> Labels<'a> {
    /// For a file of `bytes`, which bounds the table.
    pub fn new(source: &'a Source, bytes: usize) -> Self {
        let (spellings, by_spelling, by_value) = Default::default();
        Labels { source, spellings, by_spelling, by_value, table_limit: bytes / 8 }
    }

    pub fn number(&mut self, label: Field<'a>) -> Result<u32> {
        let is_plain = !label.starts_with(['0', '+']);
        let slot = match label.parse::<usize>() {
            Ok(value) if is_plain && value < self.table_limit => {
                if value >= self.by_value.len() {
                    self.by_value.resize(value + 1, NONE);
                }
                &mut self.by_value[value]
            }
            _ => self.by_spelling.entry(label.clone()).or_insert(NONE),
        };
        if *slot == NONE {
            let count = self.spellings.len();
            *slot = count as u32;
            self.spellings.push(label);
            if count.is_power_of_two() {
                self.source.require(count as u128 * BYTES_PER_LABEL, || format!("a list of over {count} labels"))?;
            }
        }
        Ok(*slot)
    }

    /// Whether this is one of the labels, and not an integer.
    pub fn has_word(&self, label: &str) -> bool {
        integer(label).is_none() && self.by_spelling.contains_key(label)
    }

    /// How many labels are not integers.
    pub fn word_count(&self) -> usize {
        self.by_spelling.keys().filter(|label| integer(label).is_none()).count()
    }

    /// Renumbers `ends` by the sorted labels, and returns those.
    pub fn sort(self, ends: &mut [[u32; 2]]) -> Vec<String> {
        let Labels { source, spellings, .. } = self;
        let values: Option<Vec<i128>> = spellings.iter().map(|label| integer(label)).collect();
        let value = |label: u32| values.as_ref().map(|values| values[label as usize]);
        let mut order: Vec<u32> = (0..spellings.len() as u32).collect();
        order.sort_unstable_by_key(|&label| (value(label), &spellings[label as usize]));

        let mut vertices = vec![0; spellings.len()];
        let mut sorted = Vec::with_capacity(spellings.len());
        let mut twins = None;
        for same in order.chunk_by(|&a, &b| value(a).is_some() && value(a) == value(b)) {
            same.iter().for_each(|&label| vertices[label as usize] = sorted.len() as u32);
            let mut plain = same.iter().map(|&label| &spellings[label as usize]).filter(|label| !label.contains('.'));
            let first = plain.next();
            twins = twins.or(first.zip(plain.next()));
            sorted.push(match (first, value(same[0])) {
                (None, Some(value)) => value.to_string(),
                _ => first.unwrap_or(&spellings[same[0] as usize]).to_string(),
            });
        }
        if let Some((a, b)) = twins {
            source.note(format_args!("the labels {} and {} are read as one vertex", quote(a), quote(b)));
        }
        if values.is_none() {
            note_numbers(source, &sorted);
            note_twins(source, &sorted);
        }
        ends.as_flattened_mut().iter_mut().for_each(|end| *end = vertices[*end as usize]);
        sorted
    }
}

/// Fractions among the labels mean grouped thousands, or weights in the wrong column.
fn note_numbers(source: &Source, labels: &[String]) {
    if labels.iter().all(|label| is_number(label))
        && let Some(label) = labels.iter().find(|label| integer(label).is_none())
    {
        source.note(format_args!("the label {} is not a plain integer, so all are sorted as text", quote(label)));
    }
}

/// "Rome" beside "ROME", or R's 1e+05 beside 100000, is more often a slip than two places.
fn note_twins(source: &Source, labels: &[String]) {
    let composed = |label: &str| label.nfkc().collect::<String>();
    let number = |label: &str| match label.parse::<i128>() {
        Ok(value) => Some(value.to_string()),
        Err(_) => numbers::value(label).filter(|value| value.is_finite()).map(|value| value.to_string()),
    };
    let folded = |label: &str| match label.is_ascii() {
        true => number(label).unwrap_or_else(|| label.to_ascii_lowercase()),
        false => composed(label).to_lowercase(),
    };
    let mut seen = HashMap::with_capacity(labels.len());
    let mut told = Vec::new();
    for (a, b) in labels.iter().filter_map(|label| Some((seen.insert(folded(label), label)?, label))) {
        let difference = match number(a) {
            Some(_) => "the spelling of a number",
            None if composed(a) == composed(b) => "Unicode form",
            None => "case",
        };
        if !told.contains(&difference) {
            told.push(difference);
            let fact = format!("the labels {} and {} differ only in {difference}", quote(a), quote(b));
            source.note(format_args!("{fact}, and are two vertices; spell them alike to make them one"));
        }
    }
}
