//! Writes an experiment's folder of results, and reads it back.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::table::{Fact, Table, entries, read_facts};
use super::{Case, Group, Results, Variant};
use crate::io::output;
use crate::study::{Files, digest};
use crate::{Error, Result};

const MANIFEST: &str = "experiment.csv";
const TEXT: &str = "experiment.toml";

/// The column that ties a row to one of `inputs.csv`.
#[derive(Serialize, Deserialize)]
struct Key {
    case: usize,
}

/// The column that ties the rows of `traces.csv` to one of `runs.csv`. It comes last, so that no other has moved.
#[derive(Serialize)]
struct Run {
    run: usize,
}

impl Results {
    /// The files of the experiment's folder in `results`.
    pub fn files(&self, results: &Path) -> Result<Files> {
        fn table(path: PathBuf, rows: impl IntoIterator<Item: Serialize>) -> Result<(PathBuf, Vec<u8>)> {
            output::csv(&path, None, rows).map(|bytes| (path, bytes))
        }
        let path = |file: &str| results.join(&self.name).join(file);
        let cases = self
            .cases
            .iter()
            .enumerate()
            .map(|(case, facts)| (Key { case }, &facts.group, facts, facts.group.settings));
        let runs = self
            .cells()
            .flat_map(|(case, variant, counts)| counts.iter().map(move |count| (Key { case }, variant, count)));
        let runs = runs.enumerate().map(|(run, (case, variant, count))| (case, variant, count, Run { run }));
        let curves = self.curves.iter().flat_map(|(group, variant, points)| {
            points.iter().map(move |point| (group, variant, point, group.settings))
        });
        let mut files =
            vec![table(path("inputs.csv"), cases)?, table(path("runs.csv"), runs)?, table(path("curves.csv"), curves)?];
        if !self.pixels.is_empty() {
            files.push(table(path("maps.csv"), self.pixels.iter().map(|(case, pixel)| (Key { case: *case }, pixel)))?);
        }
        if !self.turn_bounds.is_empty() {
            let rows = self.turn_bounds.iter().map(|(case, bounds)| (Key { case: *case }, bounds));
            files.push(table(path("turn-bounds.csv"), rows)?);
        }
        if !self.geodesics.is_empty() {
            let rows = self.geodesics.iter().map(|(case, geodesics)| (Key { case: *case }, geodesics));
            files.push(table(path("geodesics.csv"), rows)?);
        }
        if !self.accuracy.is_empty() {
            files.push(table(path("accuracy.csv"), &self.accuracy)?);
        }
        // The manifest goes last and vouches for the rest, so that a half-written folder cannot pass for a whole one.
        let sums = files.iter().map(|(path, bytes)| (checksum_key(path), checksum(bytes)));
        let facts: Vec<Fact> =
            self.manifest.iter().cloned().chain(sums).map(|(key, value)| Fact { key, value }).collect();
        files.push((path(TEXT), self.text.clone().into_bytes()));
        files.push(table(path(MANIFEST), facts)?);
        Ok(files)
    }

    /// Whether the results that are stored under this name came from another text. Older ones do not say.
    pub fn has_another_text_than_stored(&self, results: &Path) -> bool {
        std::fs::read_to_string(results.join(&self.name).join(TEXT)).is_ok_and(|stored| stored != self.text)
    }

    /// The folders in `results` that hold an experiment.
    pub fn folders(results: &Path) -> Result<Vec<PathBuf>> {
        Ok(entries(results)?.into_iter().filter(|folder| folder.join(MANIFEST).is_file()).collect())
    }

    pub fn read(folder: &Path) -> Result<Results> {
        let name = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut results = Results { name, manifest: read_facts(&folder.join(MANIFEST))?, ..Results::default() };
        let table = results.open(folder, "inputs.csv")?;
        let cases = groups(&table)?.into_iter().zip(table.rows::<Case>()?);
        results.cases = cases.map(|(group, case)| Case { group, ..case }).collect();

        let table = results.open(folder, "runs.csv")?;
        let runs: Vec<(Key, Variant)> = table.rows()?.into_iter().zip(table.rows()?).collect();
        results.variants = variants_of(&runs);
        for ((Key { case }, variant), count) in runs.into_iter().zip(table.rows()?) {
            results.counts.entry((case, variant)).or_default().push(count);
        }

        let table = results.open(folder, "curves.csv")?;
        for ((group, variant), point) in groups(&table)?.into_iter().zip(table.rows()?).zip(table.rows()?) {
            match results.curves.last_mut() {
                Some(curve) if curve.0 == group && curve.1 == variant => curve.2.push(point),
                _ => results.curves.push((group, variant, vec![point])),
            }
        }

        results.pixels = results.by_case(folder, "maps.csv")?;
        results.turn_bounds = results.by_case(folder, "turn-bounds.csv")?;
        results.geodesics = results.by_case(folder, "geodesics.csv")?;
        if results.has("accuracy.csv") {
            results.accuracy = results.open(folder, "accuracy.csv")?.rows()?;
        }
        results.manifest.retain(|fact| !fact.0.starts_with("checksum "));
        Ok(results)
    }

    fn has(&self, file: &str) -> bool {
        !self.fact(&checksum_key(Path::new(file))).is_empty()
    }

    fn open(&self, folder: &Path, file: &str) -> Result<Table> {
        let table = Table::read(&folder.join(file))?;
        if checksum(&table.bytes) != self.fact(&checksum_key(&table.path)) {
            return Err(Error::content(&table.path, format!("does not match {MANIFEST}; run the experiment again")));
        }
        Ok(table)
    }

    /// A table that only some experiments have.
    fn by_case<T: DeserializeOwned>(&self, folder: &Path, file: &str) -> Result<Vec<(usize, T)>> {
        if !self.has(file) {
            return Ok(Vec::new());
        }
        let table = self.open(folder, file)?;
        Ok(table.rows()?.into_iter().map(|Key { case }| case).zip(table.rows()?).collect())
    }
}

fn groups(table: &Table) -> Result<Vec<Group>> {
    let rows = table.rows::<Group>()?.into_iter().zip(table.rows()?);
    Ok(rows.map(|(group, settings)| Group { settings, ..group }).collect())
}

/// An input may have only some of the variants, so one that is new goes right after the one before it on that input.
fn variants_of(runs: &[(Key, Variant)]) -> Vec<Variant> {
    let mut variants = Vec::new();
    for runs in runs.chunk_by(|a, b| a.0.case == b.0.case) {
        let mut next = 0;
        for (_, variant) in runs {
            match variants.iter().position(|known| known == variant) {
                Some(index) => next = index,
                None => variants.insert(next, variant.clone()),
            }
            next += 1;
        }
    }
    variants
}

fn checksum_key(path: &Path) -> String {
    format!("checksum {}", path.file_name().unwrap_or_default().display())
}

/// Blind to the line endings that git may change.
fn checksum(bytes: &[u8]) -> String {
    digest(bytes.split(|&byte| byte == b'\r'))
}
