//! What separates a table's fields, and how a line is split at it.

use std::borrow::Cow;

use super::conventions::Decimal;
use super::lines::{Line, Lines, is_filler};
use super::numbers::is_number;
use crate::io::Source;

pub type Field<'a> = Cow<'a, str>;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    /// Any run of spaces and tabs.
    Blanks,
    Mark(char),
}

impl Separator {
    /// The separator of some typical rows.
    pub fn of(rows: &[Line], decimal: Option<Decimal>) -> Separator {
        let unquoted =
            |line: &Line| without_remark(line.text).split(['"', '{', '}']).step_by(2).collect::<Vec<_>>().join("q");
        let texts: Vec<String> = rows.iter().map(unquoted).collect();
        let mostly = |test: &dyn Fn(&str) -> bool| {
            2 * texts.iter().filter(|text| test(text.trim_matches(is_filler))).count() > texts.len()
        };
        // In "1,5 2,5" and "a b 1,5" the commas are decimal marks.
        let has_decimal_commas = |text: &str| {
            let mut words = text.split_ascii_whitespace();
            (text.contains(' ') || decimal == Some(Decimal::Comma))
                && words.all(|word| !word.contains(',') || !word.ends_with(',') && is_number(word))
        };
        // A single column shows its mark only in the empty cells beside it.
        let is_beside = |mark: char| {
            let is_padded_word = |text: &String| {
                let text = text.trim();
                let word = text.trim_matches(mark);
                word != text && !word.contains(|c: char| c.is_whitespace() || matches!(c, ';' | '|'))
            };
            !texts.is_empty() && texts.iter().all(is_padded_word)
        };
        if mostly(&|text| text.contains(';')) || is_beside(';') {
            Separator::Mark(';')
        } else if mostly(&|text| text.contains('\t') && !text.contains(",\t")) {
            // Tabs that line columns up, or stand in for some spaces, are only blanks.
            let is_aligned = texts.iter().any(|text| text.split('\t').any(holds_several_numbers));
            if is_aligned { Separator::Blanks } else { Separator::Mark('\t') }
        } else if mostly(&|text| text.contains(',') && !has_decimal_commas(text)) || is_beside(',') {
            Separator::Mark(',')
        } else if mostly(&|text| text.contains('|')) {
            Separator::Mark('|')
        } else {
            Separator::Blanks
        }
    }

    /// Notes a cell of several lines that look like rows, since two stray quotes may have made it.
    pub fn doubt_quote(self, source: &Source, row: Line, width: usize) {
        let is_like_row = |line: Line| self.split(&line.text.replace('"', "")).count() >= width.max(2);
        if memchr::memchr2(b'\n', b'\r', row.text.as_bytes()).is_some() && Lines::new(row.text).all(is_like_row) {
            source.note_once(
                row.number,
                "a quoted cell runs on over lines that look like rows; if they are, remove the quotes",
            );
        }
    }

    /// The fields of a line, trimmed and without their quotes.
    pub fn split(self, text: &str) -> impl Iterator<Item = Field<'_>> {
        let mut rest = Some(without_remark(text));
        std::iter::from_fn(move || {
            let text = rest?.trim_start_matches(|c: char| c.is_whitespace() && self != Separator::Mark(c));
            if self == Separator::Blanks && text.is_empty() {
                return None;
            }
            // A quote that is never closed, or has more text after it, stays in the field.
            let enclosed = enclosed_length(text);
            let end = match self {
                Separator::Blanks => text.bytes().skip(enclosed).position(|byte| matches!(byte, b' ' | b'\t')),
                Separator::Mark(mark) => text.bytes().skip(enclosed).position(|byte| char::from(byte) == mark),
            };
            rest = end.map(|end| &text[enclosed + end + 1..]);
            let field = text[..end.map_or(text.len(), |end| enclosed + end)].trim_end();
            Some(match field.strip_prefix('"').and_then(|field| field.strip_suffix('"')) {
                Some(inner) if inner.contains('"') => inner.trim().replace("\"\"", "\"").into(),
                inner => inner.map_or(field, str::trim).into(),
            })
        })
    }
}

/// Whether a field opens a quote and does not close it.
pub fn is_unclosed(field: &str) -> bool {
    field.starts_with('"') && field.matches('"').count() == 1
}

/// How many fields there are before the empty ones at the end.
pub fn filled(fields: &[Field]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}

fn holds_several_numbers(field: &str) -> bool {
    let mut words = field.split_ascii_whitespace();
    words.clone().nth(1).is_some() && words.all(is_number) && !is_number(field.trim())
}

/// The length of the quoted text, or of NetworkX's `{...}`, that opens a field.
pub fn enclosed_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'{', rest @ ..] => {
            let mut depth = 1;
            let is_closed = |&place: &usize| {
                depth += if rest[place] == b'{' { 1 } else { -1 };
                depth == 0
            };
            memchr::memchr2_iter(b'{', b'}', rest).take(64).find(is_closed).map_or(0, |place| place + 2)
        }
        [b'"', rest @ ..] => {
            let mut quotes = memchr::memchr_iter(b'"', rest);
            while let Some(place) = quotes.next() {
                if rest.get(place + 1) != Some(&b'"') {
                    return place + 2;
                }
                quotes.next();
            }
            0
        }
        _ => 0,
    }
}

/// Cuts a comment from the end of a line. The spaces tell it from a label such as "Gate #4".
fn without_remark(text: &str) -> &str {
    if !text.contains('#') || text.contains('"') {
        return text;
    }
    [" # ", "\t# "].iter().filter_map(|mark| text.find(mark)).min().map_or(text, |end| &text[..end])
}
