//! From labels, ids and vertex numbers to vertices. An error here is a whole sentence.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::io::graph::labels::integer;
use crate::io::output::revive;
use crate::io::text::lines::quote;

/// A list of names, to look places up in.
pub(super) struct Names<'a> {
    names: &'a [String],
    places: HashMap<&'a str, usize>,
    /// `None` where two names have one meaning.
    by_meaning: HashMap<Meaning, Option<usize>>,
}

/// What is left of a name after other programs have respelt it.
#[derive(PartialEq, Eq, Hash)]
enum Meaning {
    /// Spreadsheets write 007 as 7, pandas as 7.0, and R writes 100000 as 1e+05.
    Number(i128),
    /// An accent may be a character of its own, or part of its letter.
    Accented(String),
}

impl Meaning {
    fn of(name: &str) -> Option<Meaning> {
        if name.is_ascii() {
            whole_number(name).map(Meaning::Number)
        } else {
            Some(Meaning::Accented(name.nfc().collect()))
        }
    }
}

impl<'a> Names<'a> {
    pub fn new(names: &'a [String]) -> Names<'a> {
        let mut by_meaning = HashMap::new();
        for (meaning, place) in names.iter().zip(0..).filter_map(|(name, place)| Some((Meaning::of(name)?, place))) {
            by_meaning.entry(meaning).and_modify(|twin| *twin = None).or_insert(Some(place));
        }
        Names { names, places: names.iter().map(String::as_str).zip(0..).collect(), by_meaning }
    }

    /// The place of `text` in the list, which `list` describes.
    pub fn find(&self, text: &str, list: &str) -> Result<usize, String> {
        let spelt = [text, revive(text)].into_iter().find_map(|text| self.places.get(text).copied());
        spelt.or_else(|| *self.by_meaning.get(&Meaning::of(text)?)?).ok_or_else(|| {
            let small = text.to_lowercase();
            let alike = self.names.iter().find(|name| name.to_lowercase() == small);
            let hint = alike.map(|name| format!(", but {} is", quote(name))).unwrap_or_default();
            format!("{} is not among {list}{hint}", quote(text))
        })
    }
}

pub(super) fn vertex_number(text: &str, count: usize) -> Result<usize, String> {
    let number = whole_number(text)
        .ok_or_else(|| format!("{} is no vertex number, and the input has no labels", quote(text)))?;
    let vertex = usize::try_from(number).ok().filter(|&vertex| vertex < count);
    vertex.ok_or_else(|| format!("there is no vertex {number}: the input has {count}, numbered from 0"))
}

/// The exponent must have its sign, since 1E5 is as likely the name of a plot or a well.
fn whole_number(text: &str) -> Option<i128> {
    let with_exponent = || text.parse::<f64>().ok().filter(|_| text.contains("e+") || text.contains("E+"));
    integer(text).or_else(|| {
        with_exponent().filter(|value| value.fract() == 0.0 && value.abs() < 1e15).map(|value| value as i128)
    })
}
