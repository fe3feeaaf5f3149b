//! Reading images and graphs from files, as people save them.

mod declared;
mod directed;
mod faults;
#[cfg(feature = "cli")]
mod flags;
mod graphs;
mod grids;
mod ground;
mod images;
mod properties;
mod public;
mod refusals;
mod spellings;
mod systems;
#[cfg(feature = "cli")]
mod tables;

use geopairs::io::{Input, ReadOptions};
use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};

/// Options from words such as `as=image symmetrize nodata=-1`.
fn options(words: &str) -> ReadOptions {
    fn named<T: for<'de> Deserialize<'de>>(value: &str) -> Option<T> {
        Some(T::deserialize(StrDeserializer::<Error>::new(value)).unwrap())
    }
    let mut options = ReadOptions::default();
    for word in words.split_whitespace() {
        match word.split_once('=').unwrap_or((word, "")) {
            ("as", value) => options.kind = named(value),
            ("columns", value) => options.columns = value.split(',').map(String::from).collect(),
            ("costs", value) => options.costs = Some(value.into()),
            ("directed", _) => options.directed = true,
            ("mask", value) => options.mask = Some(value.into()),
            ("palette", value) => options.palette = named(value),
            ("spacing", "file") => options.spacing_from_file = true,
            ("unscale", _) => options.unscale = true,
            ("decimal", value) => options.decimal = named(value),
            ("encoding", value) => options.encoding = Some(value.into()),
            ("header", value) => options.header = named(value),
            ("metric", value) => options.metric = named(value),
            ("nodata", value) => options.nodata = value.parse().ok(),
            ("page", value) => options.page = value.parse().ok(),
            ("row-names", value) => options.row_names = named(value),
            ("slope", value) => options.slope = Some(value.into()),
            ("step-length", value) => options.step_length = named(value),
            ("symmetrize", _) => options.symmetrize = true,
            _ => panic!("unknown option {word}"),
        }
    }
    options
}

/// Reads a file with this name and content.
fn read_with(name: &str, content: impl AsRef<[u8]>, options: &ReadOptions) -> geopairs::Result<Input> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    geopairs::io::read(path, options)
}

/// Reads the first of some files that lie in one folder. The options may name the others.
fn read_among(files: &[(&str, &[u8])], words: &str) -> geopairs::Result<Input> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, content)| std::fs::write(folder.path().join(name), content).unwrap());
    let mut options = options(words);
    [&mut options.mask, &mut options.costs].into_iter().flatten().for_each(|path| *path = folder.path().join(&path));
    geopairs::io::read(folder.path().join(files[0].0), &options)
}

/// Reads a file of `cases/` where it lies, since others beside it may count.
fn case(name: &str, words: &str) -> geopairs::Result<Input> {
    geopairs::io::read(format!("tests/inputs/cases/{name}"), &options(words))
}

/// One line, and not what a decoder's panic is turned into.
fn is_proper_refusal(message: &str) -> bool {
    !message.contains('\n') && !message.contains("its parts contradict each other")
}

#[track_caller]
fn assert_fails(outcome: geopairs::Result<Input>, expected: &str) {
    let Err(error) = outcome else { panic!("accepted, though {expected:?} was expected") };
    assert!(error.to_string().contains(expected) && is_proper_refusal(&error.to_string()), "{error}");
}

#[track_caller]
fn read(name: &str, content: impl AsRef<[u8]>, words: &str) -> Input {
    match read_with(name, &content, &options(words)) {
        Ok(input) => input,
        Err(error) => panic!("{error}\n{:.300}", String::from_utf8_lossy(content.as_ref())),
    }
}

/// Checks that the file is refused in one line that names it and holds `expected`.
#[track_caller]
fn assert_refused(name: &str, content: impl AsRef<[u8]>, words: &str, expected: &str) {
    let shown = String::from_utf8_lossy(content.as_ref());
    let Err(error) = read_with(name, &content, &options(words)) else { panic!("accepted: {shown:.300}") };
    let message = error.to_string();
    assert!(
        message.contains(name) && message.contains(expected) && is_proper_refusal(&message),
        "{message}\n{shown:.300}"
    );
}

#[track_caller]
fn assert_noted(input: &Input, expected: &str) {
    assert!(input.notes.iter().any(|note| note.contains(expected)), "{:?}", input.notes);
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/inputs/files/{name}")).unwrap()
}

/// Each edge once, from its lower vertex.
fn edges(input: &Input) -> Vec<(usize, usize, f64)> {
    let from = |a| input.graph.neighbours(a).filter(move |&(b, _)| a < b).map(move |(b, cost)| (a, b, cost));
    (0..input.graph.vertex_count()).flat_map(from).collect()
}

/// Stands for a wall, since NaN equals nothing.
const WALL: f64 = f64::MAX;

/// The rows of an image.
fn pixels(input: &Input) -> Vec<Vec<f64>> {
    let image = input.image.as_ref().unwrap();
    let row = |row: &[f64]| row.iter().map(|&value| if value.is_nan() { WALL } else { value.min(WALL) }).collect();
    image.values().chunks(image.width() * image.bands()).map(row).collect()
}

/// An NPY file of version 1.
fn npy(kind: &str, is_fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}
