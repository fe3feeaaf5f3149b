//! Experiments on the method: their inputs, runs, results and statistics.

pub mod accuracy;
pub mod baseline;
pub mod claims;
pub mod cost;
mod curves;
pub mod experiment;
pub mod geodesics;
pub mod kept;
mod manifest;
pub mod own;
pub mod photographs;
pub mod predictors;
pub mod published;
pub mod recording;
mod resize;
pub mod results;
pub mod runner;
pub mod samples;
mod shapes;
pub mod stats;
mod subject;
pub mod timings;
pub mod views;

use std::path::PathBuf;

/// Files to write, or to compare with what is on disk.
pub type Files = Vec<(PathBuf, Vec<u8>)>;

/// The first 16 hexadecimal digits of a SHA-256.
fn digest(parts: impl IntoIterator<Item: AsRef<[u8]>>) -> String {
    sha256(parts)[..16].to_owned()
}

fn sha256(parts: impl IntoIterator<Item: AsRef<[u8]>>) -> String {
    use sha2::Digest;
    let mut hasher = sha2::Sha256::new();
    parts.into_iter().for_each(|part| hasher.update(part));
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
