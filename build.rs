//! Names this build's code by a hash, so that a kept run is never taken for one of other code.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for name in ["src", "Cargo.toml", "Cargo.lock"].into_iter().filter(|name| Path::new(name).exists()) {
        println!("cargo::rerun-if-changed={name}");
        add(Path::new(name), &mut hasher)?;
    }
    println!("cargo::rustc-env=GEOPAIRS_CODE={:016x}", hasher.finish());
    Ok(())
}

/// Hashes a file, or the Rust files under a folder. An editor's own files there are no code.
fn add(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    path.hash(hasher);
    if !path.is_dir() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.is_dir() || path.is_file() && path.extension().is_some_and(|ending| ending == "rs"));
    paths.sort();
    paths.iter().try_for_each(|path| add(path, hasher))
}
