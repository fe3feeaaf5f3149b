//! The lists of an experiment file, which may be written bare or as ranges.

use serde::{Deserialize, Deserializer, Serializer, de};

use crate::base::range::half_open;

/// The longest list that a range may stand for.
const MOST: u64 = 100_000;

/// A value or a list of them, with no repeat.
pub fn list<'de, T: Deserialize<'de> + PartialEq, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    let values = match toml::Value::deserialize(deserializer)? {
        toml::Value::Array(values) => values,
        value => vec![value],
    };
    let mut items = Vec::new();
    for value in values {
        let item = T::deserialize(value.clone()).map_err(|cause| de::Error::custom(cause.message()))?;
        if items.contains(&item) {
            return Err(de::Error::custom(format_args!("{value} is given twice")));
        }
        items.push(item);
    }
    Ok(items)
}

/// Like [`list`], where `"1..31"` stands for 1 to 30.
pub fn numbers<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u64>, D::Error> {
    let mut numbers = Vec::new();
    for value in list::<toml::Value, D>(deserializer)? {
        let range = half_open(&value.as_str().map_or_else(|| value.to_string(), str::to_owned));
        let range = range.filter(|range| !range.is_empty() && range.end - range.start <= MOST).ok_or_else(|| {
            de::Error::custom(format_args!(
                "{value} is no whole number, and no range such as \"1..31\" of up to {MOST}"
            ))
        })?;
        numbers.extend(range);
    }
    let mut seen = std::collections::HashSet::new();
    match numbers.iter().find(|&&number| !seen.insert(number)) {
        Some(number) => Err(de::Error::custom(format_args!("{number} is given twice"))),
        None => Ok(numbers),
    }
}

/// Like [`numbers`], for grey levels.
pub fn levels<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    let too_high = |number: u64| de::Error::custom(format_args!("{number} is over 255, the highest grey level"));
    numbers(deserializer)?.into_iter().map(|number| u8::try_from(number).map_err(|_| too_high(number))).collect()
}

/// One side for a square, or the rows and the columns.
pub fn sides<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<[usize; 2]>, D::Error> {
    let side = |value: &toml::Value| usize::try_from(value.as_integer()?).ok().filter(|&side| side > 0);
    let value = toml::Value::deserialize(deserializer)?;
    let sides = match value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice) {
        [both] => side(both).zip(side(both)),
        [rows, columns] => side(rows).zip(side(columns)),
        _ => None,
    };
    let cause = "expected a side in pixels, such as 25, or [rows, columns]";
    sides.map(|sides| Some(sides.into())).ok_or_else(|| de::Error::custom(cause))
}

/// Writes several numbers in a row as a range, and any others as a list.
pub fn as_range<S: Serializer>(numbers: &[u64], serializer: S) -> Result<S::Ok, S::Error> {
    match numbers {
        [first, _, .., last] if numbers.is_sorted_by(|a, b| a.checked_add(1) == Some(*b)) => {
            serializer.collect_str(&format_args!("{first}..{}", u128::from(*last) + 1))
        }
        _ => serializer.collect_seq(numbers),
    }
}
