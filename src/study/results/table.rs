//! Reads CSV files and folders of them.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::FORMAT;
use crate::io::output::{inert, revive};
use crate::{Error, Result};

#[derive(Serialize, Deserialize)]
pub struct Fact {
    #[serde(with = "text")]
    pub key: String,
    #[serde(with = "text")]
    pub value: String,
}

/// A CSV file, whose columns may be read into several types in turn.
pub struct Table {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl Table {
    pub fn read(path: &Path) -> Result<Table> {
        Ok(Table { path: path.to_owned(), bytes: std::fs::read(path).map_err(Error::file(path))? })
    }

    pub fn rows<T: DeserializeOwned>(&self) -> Result<Vec<T>> {
        let rows = csv::Reader::from_reader(&self.bytes[..]).into_deserialize();
        rows.map(|row| row.map_err(|cause| Error::content(&self.path, cause))).collect()
    }
}

/// A file of keys and values, which must have a `format` that this release knows.
pub fn read_facts(path: &Path) -> Result<Vec<(String, String)>> {
    let facts: Vec<_> = Table::read(path)?.rows()?.into_iter().map(|Fact { key, value }| (key, value)).collect();
    check_format(path, facts.iter().find(|fact| fact.0 == "format").map_or("missing", |fact| &fact.1))?;
    Ok(facts)
}

pub fn check_format(path: &Path, format: &str) -> Result<()> {
    if format == FORMAT.to_string() {
        return Ok(());
    }
    Err(Error::content(path, format!("its format is {format}, and this release of geopairs reads format {FORMAT}")))
}

/// What a folder holds, by name, without hidden files.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let shown = entries
        .map_err(Error::file(folder))?
        .into_iter()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> = shown.map(|entry| entry.path()).collect();
    paths.sort();
    Ok(paths)
}

/// Users' text, stored so that a spreadsheet shows it and does not run it.
pub mod text {
    pub fn serialize<S: serde::Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&super::inert(text))
    }

    pub fn deserialize<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
        <String as serde::Deserialize>::deserialize(deserializer).map(|field| super::revive(&field).to_owned())
    }
}
