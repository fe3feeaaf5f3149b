//! NumPy's NPY, of any shape.

use super::samples::Sample;
use crate::Result;
use crate::base::memory;
use crate::io::{Array, Source};

/// `admit` sees the shape before the values are decoded.
pub fn read(source: &Source, bytes: &[u8], admit: impl Fn(&[usize]) -> Result<()>) -> Result<Array> {
    let damaged = |cause: &str| source.damaged("NPY", cause);
    let (header, data) = split(bytes).ok_or_else(|| damaged("its header is incomplete"))?;
    let shape = shape(header).ok_or_else(|| damaged("its header has no shape"))?;
    let is_fortran = match value(header, "fortran_order") {
        Some(text) if text.starts_with("True") => true,
        Some(text) if text.starts_with("False") => false,
        _ => return Err(damaged("its header has no memory order")),
    };
    let sample = sample(header)
        .ok_or_else(|| source.error("the array's type is not boolean, integer or real; save it with astype(float)"))?;
    let length = shape.iter().fold(sample.bytes as u128, |length, &side| length.saturating_mul(side as u128));
    if length != data.len() as u128 {
        return Err(damaged(&format!("the shape {shape:?} takes {length} bytes, but there are {}", data.len())));
    }
    admit(&shape)?;

    let mut values = memory::zeroed(data.len() / sample.bytes);
    if is_fortran {
        for (index, value) in values.iter_mut().enumerate() {
            let axes = shape.iter().rev();
            let (place, _) = axes.fold((0, index), |(place, rest), side| (place * side + rest % side, rest / side));
            *value = sample.at(data, place);
        }
    } else {
        sample.decode(data, &mut values);
    }
    Ok(Array::of(shape, values, sample.precision()))
}

/// The header, which is a Python dictionary, and the values after it.
fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = match bytes.get(6..)? {
        [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

/// The header from the start of a key's value.
fn value<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    Some(header.split_once(key)?.1.strip_prefix(['\'', '"'])?.trim_start().strip_prefix(':')?.trim_start())
}

fn shape(header: &str) -> Option<Vec<usize>> {
    let (sides, _) = value(header, "shape")?.strip_prefix('(')?.split_once(')')?;
    // Python 2 wrote an L after a long integer.
    let sides = sides.split(',').map(|side| side.trim().trim_end_matches('L')).filter(|side| !side.is_empty());
    sides.take(64).map(|side| side.parse().ok()).collect()
}

fn sample(header: &str) -> Option<Sample> {
    let name = value(header, "descr")?.strip_prefix(['\'', '"'])?.split(['\'', '"']).next()?;
    match *name.as_bytes() {
        [b'|', b'b', b'1'] => Sample::new(b'u', 1, false),
        [order @ (b'<' | b'>' | b'|' | b'='), kind, size @ b'1'..=b'8'] => {
            Sample::new(kind, usize::from(size - b'0'), order == b'>')
        }
        _ => None,
    }
}
