//! Brings a file into memory if it fits, unpacking gzip on the way.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::Source;
use crate::{Error, Result};

/// Enough to tell a format.
pub const HEAD: usize = 1 << 16;

/// The bytes of the file. `copies` sees the first of them, and may refuse the file.
/// It tells how many times its size the file will take in memory.
pub fn read(source: &Source, copies: impl Fn(&[u8]) -> Result<u128>) -> Result<Vec<u8>> {
    let failed = Error::file(source.path);
    let mut file = File::open(source.path).map_err(&failed)?;
    let length = file.metadata().map_err(&failed)?.len();
    let head = read_head(&mut file).map_err(&failed)?;
    if !head.starts_with(b"\x1f\x8b") {
        return read_rest(source, copies(&head)?, head, file, length, failed);
    }
    let damaged = |error| source.damaged("gzip", error);
    let mut unpacked = MultiGzDecoder::new(BufReader::new(head.chain(file)));
    let head = read_head(&mut unpacked).map_err(damaged)?;
    read_rest(source, copies(&head)?, head, unpacked, 0, damaged)
}

/// Whether a file is in Erdas Imagine's format. LaTeX's files end in `.aux` too.
pub fn is_erdas(path: &Path) -> bool {
    File::open(path).and_then(read_head).is_ok_and(|head| head.starts_with(b"EHFA_HEADER_TAG"))
}

fn read_head(reader: impl Read) -> std::io::Result<Vec<u8>> {
    let mut head = Vec::new();
    reader.take(HEAD as u64).read_to_end(&mut head).map(|_| head)
}

/// A pipe or an archive has no `length`, and may have no end, so memory is checked before each step.
fn read_rest(
    source: &Source,
    copies: u128,
    mut bytes: Vec<u8>,
    mut reader: impl Read,
    length: u64,
    failed: impl Fn(std::io::Error) -> Error,
) -> Result<Vec<u8>> {
    let mut size = HEAD;
    while bytes.len() == size {
        // One byte past the length shows that the file ends there.
        size = if length >= size as u64 { (length as usize).saturating_add(1) } else { size + size / 2 };
        source.require(size as u128 * copies - bytes.len() as u128, || "reading this file".into())?;
        let step = size - bytes.len();
        bytes.reserve_exact(step);
        (&mut reader).take(step as u64).read_to_end(&mut bytes).map_err(&failed)?;
    }
    Ok(bytes)
}
