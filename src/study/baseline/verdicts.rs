//! The stored verdicts. They rest on several experiments at once, so they have a file of their own.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::io::output;
use crate::study::results::{BASELINES, Table};

/// What the report says of a claim or a question.
#[derive(Serialize, Deserialize)]
pub struct Stated {
    pub statement: String,
    pub verdict: String,
}

/// In a folder, since any name of a file could be an experiment's.
pub fn path(results: &Path) -> PathBuf {
    results.join(BASELINES).join("report").join("verdicts.csv")
}

/// `None` for older baselines, and for those of experiments that give no verdict.
pub fn read(results: &Path) -> Result<Option<Vec<Stated>>> {
    let path = path(results);
    path.exists().then(|| Table::read(&path)?.rows()).transpose()
}

/// `None` if there is nothing to store or to replace.
pub fn file(results: &Path, verdicts: &[Stated]) -> Result<Option<(PathBuf, Vec<u8>)>> {
    let path = path(results);
    if verdicts.is_empty() && !path.exists() {
        return Ok(None);
    }
    Ok(Some((path.clone(), output::csv(&path, None, verdicts)?)))
}

/// A line for each of the `old` verdicts that no longer stands.
pub fn moved(old: &[Stated], new: &[Stated]) -> Vec<String> {
    let line = |old: &Stated| {
        let now = new.iter().find(|new| new.statement == old.statement).map_or("not judged", |new| &new.verdict);
        (now != old.verdict).then(|| format!("{:?} was {}, is {now}", old.statement, old.verdict))
    };
    old.iter().filter_map(line).collect()
}
