//! Writes a file under a temporary name and renames it, so that a failed job leaves the old one whole.

use std::fs::{self, File};
use std::io::ErrorKind::PermissionDenied;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::{Error, Result};

/// The temporary files that exist, so that a signal can remove them. Only the command line keeps this list, since a
/// child of `fork` could inherit it locked.
static UNFINISHED: OnceLock<Mutex<Vec<PathBuf>>> = OnceLock::new();

fn unfinished() -> Option<MutexGuard<'static, Vec<PathBuf>>> {
    Some(UNFINISHED.get()?.lock().unwrap_or_else(PoisonError::into_inner))
}

/// Starts the list, for a process that will call [`abandon_and_exit`].
#[cfg(feature = "cli")]
pub(crate) fn watch_unfinished() {
    UNFINISHED.get_or_init(Mutex::default);
}

/// Removes the listed files and ends the process. It holds the lock to the end, so no file is created or renamed meanwhile.
#[cfg(feature = "cli")]
pub(crate) fn abandon_and_exit(code: i32) -> ! {
    let paths = unfinished();
    paths.iter().flat_map(|paths| paths.iter()).for_each(|path| drop(fs::remove_file(path)));
    std::process::exit(code)
}

/// A file that appears at its path, whole, on [`commit`](Self::commit). If dropped before, it leaves nothing.
pub(crate) struct Output {
    path: PathBuf,
    writer: BufWriter<File>,
    /// The temporary name and the final one, with links followed. A device or a pipe is written in place.
    rename: Option<(PathBuf, PathBuf)>,
    /// Files that describe the old one, and go with it.
    outdated: Vec<PathBuf>,
}

impl Output {
    /// Makes the folder too, if need be.
    pub fn create(path: &Path) -> Result<Output> {
        let failed = Error::file(path);
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            let file = File::options().write(true).open(path).map_err(failed)?;
            return Ok(Output {
                path: path.to_owned(),
                writer: BufWriter::new(file),
                rename: None,
                outdated: Vec::new(),
            });
        }
        require_writable(path)?;
        // A link into a folder that is missing may mean a disk that is not mounted, so that folder is not made.
        fs::create_dir_all(folder_of(path)).map_err(Error::file(folder_of(path)))?;
        let target = destination(path)?;
        let folder = folder_of(&target);
        let mut paths = unfinished();
        let mut builder = tempfile::Builder::new();
        builder.prefix(".geopairs-").suffix(".part").disable_cleanup(true);
        let (file, temporary) = builder.make_in(folder, |name| File::create_new(name)).map_err(&failed)?.into_parts();
        paths.iter_mut().for_each(|paths| paths.push(temporary.to_path_buf()));
        if let Some(old) = old {
            // Not every file system has permissions to keep.
            file.set_permissions(old.permissions()).ok();
        }
        let rename = Some((temporary.to_path_buf(), target));
        Ok(Output { path: path.to_owned(), writer: BufWriter::new(file), rename, outdated: Vec::new() })
    }

    /// A small file, written but not yet committed.
    pub fn holding(path: &Path, bytes: &[u8]) -> Result<Output> {
        let mut output = Output::create(path)?;
        output.write(bytes)?;
        output.writer.flush().map_err(Error::file(path))?;
        Ok(output)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer.write_all(bytes).map_err(Error::file(&self.path))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// For another crate's encoder.
    pub fn writer(&mut self) -> &mut BufWriter<File> {
        &mut self.writer
    }

    /// Has these files, if they exist, removed on commit.
    pub fn outdates(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.outdated.extend(paths);
    }

    pub fn commit(self) -> Result<()> {
        commit_all(vec![self])
    }

    fn put_in_place(&self) -> Result<()> {
        let Some((temporary, target)) = &self.rename else { return Ok(()) };
        fs::rename(temporary, target).map_err(Error::file(&self.path))?;
        let mut outdated = self.outdated.iter().filter(|path| path.is_file());
        outdated.try_for_each(|path| fs::remove_file(path).map_err(Error::file(path)))
    }
}

/// Commits none of the files unless all are written whole, and lets no signal come between them.
pub(crate) fn commit_all(mut outputs: Vec<Output>) -> Result<()> {
    outputs.iter_mut().try_for_each(|output| output.writer.flush().map_err(Error::file(&output.path)))?;
    let _no_signal_meanwhile = unfinished();
    outputs.iter().try_for_each(Output::put_in_place)
}

impl Drop for Output {
    fn drop(&mut self) {
        if let Some((temporary, _)) = &self.rename {
            let mut paths = unfinished();
            // After a commit there is nothing to remove.
            fs::remove_file(temporary).ok();
            paths.iter_mut().for_each(|paths| paths.retain(|path| path != temporary));
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."))
}

/// The absolute name that a write to `path` reaches, with links followed, even if nothing is there yet.
pub(crate) fn destination(path: &Path) -> Result<PathBuf> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| fs::read_link(link).ok().map(|next| folder_of(link).join(next));
    let target = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1).last().unwrap_or_default();
    if target.is_symlink() {
        return Err(Error::content(path, "its symbolic links go round in a circle"));
    }
    match (fs::canonicalize(folder_of(&target)), target.file_name()) {
        (Ok(folder), Some(name)) => Ok(folder.join(name)),
        _ => std::path::absolute(&target).map_err(Error::file(path)),
    }
}

/// Fails if a file is there that may not be written. A rename would replace it regardless.
pub(crate) fn require_writable(path: &Path) -> Result<()> {
    let Ok(old) = fs::metadata(path) else { return Ok(()) };
    if old.is_dir() {
        return Err(Error::content(path, "this is a folder; choose another output"));
    }
    // Opening a pipe would wait for its reader. The superuser can open anything, but is held to the flag too.
    let is_denied = || File::options().write(true).open(path).is_err_and(|cause| cause.kind() == PermissionDenied);
    if old.is_file() && (old.permissions().readonly() || is_denied()) {
        return Err(Error::content(path, "this file is write-protected; remove it, or choose another output"));
    }
    Ok(())
}

/// Whether a file is there that begins in one of these ways. That tells ours, or GDAL's, from a user's own.
pub(super) fn opens_with(path: &Path, openings: &[&str]) -> bool {
    let mut head = Vec::new();
    let is_read = path.is_file() && File::open(path).and_then(|file| file.take(32).read_to_end(&mut head)).is_ok();
    is_read && openings.iter().any(|opening| head.starts_with(opening.as_bytes()))
}

/// Fails unless the disk has room for `bytes` at `path`, beside any old file there.
pub(crate) fn require_disk(path: &Path, bytes: u128, advice: &'static str) -> Result<()> {
    let target = destination(path)?;
    let is_device = path.exists() && !path.is_file();
    // Where the file system does not know its free space, the write itself will tell.
    match target.ancestors().find_map(|folder| fs4::available_space(folder).ok()).map(u128::from) {
        Some(available) if available < bytes && !is_device => {
            Err(Error::TooLarge { job: path.display().to_string(), resource: "disk", needed: bytes, available, advice })
        }
        _ => Ok(()),
    }
}

/// Replaces a small file.
#[cfg(feature = "study")]
pub(crate) fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    Output::holding(path, bytes.as_ref())?.commit()
}

/// Replaces several files, none of them unless all could be written.
#[cfg(feature = "study")]
pub(crate) fn write_all(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    commit_all(files.iter().map(|(path, bytes)| Output::holding(path, bytes)).collect::<Result<_>>()?)
}

/// The one of `known` that is the path's extension, in any letter case. It may have two parts, as `nii.gz` has.
pub(crate) fn extension(path: &Path, known: &[&'static str]) -> Result<&'static str> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    known
        .iter()
        .copied()
        .find(|known| name.strip_suffix(known).is_some_and(|stem| stem.len() > 1 && stem.ends_with('.')))
        .ok_or_else(|| Error::Argument(format!("{}: the name must end in .{}", path.display(), known.join(" or ."))))
}
