//! The crate's errors as Python's.

use std::str::FromStr;

use geopairs::{Error, Remedy};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::File { path, cause, .. } if cause.raw_os_error().is_some() => {
            let text = cause.to_string();
            let reason = text.split(" (os error").next().unwrap_or_default().to_owned();
            PyOSError::new_err((cause.raw_os_error(), reason, path.into_os_string()))
        }
        // No matrix is written to disk, so the only resource that can be refused is memory.
        Error::TooLarge { .. } | Error::Failed(_) => PyMemoryError::new_err(error.to_string()),
        Error::OneWay { from, to, .. } => PyValueError::new_err(format!(
            "the arc from {from} to {to} has no equal reverse; \
             pass directed=True to keep directions, or symmetrize=True to take the cheaper one"
        )),
        _ => PyValueError::new_err(in_keywords(&error.worded(remedy).to_string())),
    }
}

fn remedy(remedy: &Remedy) -> String {
    match remedy {
        Remedy::Metric(names) => format!("pass metric=\"{}\"", names.join("\" or \"")),
        Remedy::Wall => "make it a wall with nodata or mask".into(),
        other => other.to_string(),
    }
}

/// Turns each flag in a message into the keyword argument, as `--spacing file` into `spacing="file"`.
pub fn in_keywords(text: &str) -> String {
    const SWITCHES: [&str; 6] = ["directed", "edges-only", "no-corner-cutting", "symmetrize", "unscale", "volume"];
    const NAMES: [&str; 12] =
        ["file", "mean", "l1", "l2", "image", "edges", "numbers", "colours", "yes", "no", "point", "comma"];
    // A word, and the punctuation after it.
    let split = |word: &'_ str| word.trim_end_matches([',', ';', ':', '.']).len();
    let (mut words, mut worded) = (text.split(' ').peekable(), Vec::new());
    // The user's own text is in quotes.
    let mut quotes = 0;
    while let Some(word) = words.next() {
        quotes += word.matches('"').count() - word.matches("\\\"").count();
        let (flag, mark) = word.split_at(split(word));
        let is_flag = |name: &&str| !name.is_empty() && name.bytes().all(|c| c.is_ascii_lowercase() || c == b'-');
        let Some(name) = flag.strip_prefix("--").filter(is_flag).filter(|_| quotes % 2 == 0) else {
            worded.push(word.to_owned());
            continue;
        };
        let keyword = if name == "as" { "kind".into() } else { name.replace('-', "_") };
        let (value, end) = words.peek().filter(|_| mark.is_empty()).map_or(("", ""), |next| next.split_at(split(next)));
        let is_numbers = !value.is_empty()
            && value.split(',').all(|part| part.parse::<f64>().is_ok() || part.len() == 1 && "ZYX".contains(part));
        let argument = match value {
            _ if NAMES.contains(&value) => format!("\"{value}\""),
            _ if is_numbers && value.contains(',') => format!("({})", value.replace(',', ", ")),
            _ if is_numbers => value.into(),
            _ => {
                worded.push(format!("{keyword}{}{mark}", if SWITCHES.contains(&name) { "=True" } else { "" }));
                continue;
            }
        };
        worded.push(format!("{keyword}={argument}{end}"));
        words.next();
    }
    worded.join(" ")
}

/// An option, by the name that it has on the command line.
pub fn parse<T: FromStr<Err = Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(exception)
}
