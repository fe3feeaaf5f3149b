//! Turns the folders and patterns among an experiment's `files` into the files that they stand for.

use std::path::{Component, Path, PathBuf};

use super::Experiment;
use crate::study::results::entries;
use crate::study::samples::distinct;
use crate::{Error, Result};

/// What a folder gives. A table or a text file there is more often a list of credits than an input.
const ENDINGS: [&str; 18] = [
    "png", "jpg", "jpeg", "tif", "tiff", "pbm", "pgm", "ppm", "pnm", "npy", "asc", "nii", "gii", "obj", "off", "ply",
    "mtx", "gr",
];

impl Experiment {
    /// Afterwards each entry of `files` is one file, and no file is there twice.
    pub fn list_files(&mut self) -> Result<()> {
        let mut files = Vec::new();
        for entry in std::mem::take(&mut self.files) {
            let path = self.folder().join(&entry);
            let found = if path.is_dir() {
                self.in_folder(&entry, &path)?
            } else if !path.exists() && entry.contains(['*', '?', '[']) {
                self.matching(&entry)?
            } else {
                files.push(entry);
                continue;
            };
            let names = found.iter().filter(|path| !self.is_beside(path)).map(|path| self.name_of(path));
            let count = files.len();
            files.extend(names);
            if files.len() == count {
                return Err(Error::content(&self.path, format!("{entry:?} in `files` gives no file to run on")));
            }
        }
        self.files = distinct(files);
        Ok(())
    }

    fn in_folder(&mut self, entry: &str, folder: &Path) -> Result<Vec<PathBuf>> {
        let is_input = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            let ending = name.trim_end_matches(".gz").rsplit_once('.').map(|(_, ending)| ending);
            path.is_file() && ending.is_some_and(|ending| ENDINGS.contains(&ending))
        };
        let (inputs, others): (Vec<_>, Vec<_>) = entries(folder)?.into_iter().partition(is_input);
        if let Some(first) = others.first() {
            let more = if others.len() > 1 { format!(" and {} more", others.len() - 1) } else { String::new() };
            let remedy = "name any input among them in `files`, or give a pattern";
            self.notes.push(format!("of the folder {entry:?}, {}{more} is left out; {remedy}", first.display()));
        }
        Ok(inputs)
    }

    fn matching(&self, entry: &str) -> Result<Vec<PathBuf>> {
        let pattern = Path::new(&glob::Pattern::escape(&self.folder().to_string_lossy())).join(entry);
        // Cameras write `.JPG`, and the same experiment must find the same files on every system.
        let options =
            glob::MatchOptions { case_sensitive: false, require_literal_leading_dot: true, ..Default::default() };
        let paths = glob::glob_with(&pattern.to_string_lossy(), options).map_err(|cause| {
            Error::content(&self.path, format!("{entry:?} in `files` is no pattern: {}", cause.msg))
        })?;
        let unreadable = |cause: glob::GlobError| Error::content(cause.path(), cause.error());
        let paths = paths.collect::<Result<Vec<_>, _>>().map_err(unreadable)?;
        Ok(paths.into_iter().filter(|path| path.is_file()).collect())
    }

    /// Whether it is the experiment's own file, its mask or its table of costs.
    fn is_beside(&self, path: &Path) -> bool {
        let named = [&self.input.mask, &self.input.costs].into_iter().flatten().map(|name| self.folder().join(name));
        let real = path.canonicalize().ok();
        named.chain([self.path.clone()]).any(|other| other.canonicalize().ok() == real)
    }

    /// Relative to the experiment's folder, and the same on every system.
    fn name_of(&self, path: &Path) -> String {
        let plain = |path: &Path| PathBuf::from_iter(path.components().filter(|part| *part != Component::CurDir));
        let path = plain(path);
        let name = path.strip_prefix(plain(self.folder())).unwrap_or(&path);
        name.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    }
}
