//! The file being read: its name for messages, how its text is written, and the checks that every format shares.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Once;

use super::text::conventions::Conventions;
use crate::base::memory;
use crate::{Error, Graph, Remedy, Result};

/// One file on its way to becoming an input.
pub(crate) struct Source<'a> {
    pub path: &'a Path,
    pub text: Conventions<'a>,
    pub admit: &'a dyn Fn(usize) -> Result<()>,
    pub is_companion: bool,
    pub notes: RefCell<Vec<String>>,
}

impl<'a> Source<'a> {
    pub fn new(path: &'a Path, text: Conventions<'a>, admit: &'a dyn Fn(usize) -> Result<()>) -> Self {
        Source { path, text, admit, is_companion: false, notes: RefCell::default() }
    }

    /// A mask, or another file that goes with the input. It is not the input, so the caller is not asked about its size.
    pub fn companion(path: &'a Path, text: Conventions<'a>) -> Self {
        Source { is_companion: true, ..Source::new(path, text, &|_| Ok(())) }
    }

    /// The file's path without the `.gz` of an archive.
    pub fn unpacked_path(&self) -> PathBuf {
        let is_archive = self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        if is_archive { self.path.with_extension("") } else { self.path.into() }
    }

    /// The end of that name, in small letters.
    pub fn extension(&self) -> String {
        self.unpacked_path().extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    pub fn error(&self, cause: impl Display) -> Error {
        // Decoders end some of their messages with a line break, and quote bytes of the file.
        Error::content(self.path, cause.to_string().replace(char::is_control, " ").trim_end())
    }

    pub fn error_at(&self, line: usize, cause: impl Display) -> Error {
        self.error(format_args!("line {line}: {cause}"))
    }

    /// For a decoder's own error.
    pub fn damaged(&self, format: &str, cause: impl Display) -> Error {
        self.error(format_args!("this {format} file is damaged or cut short: {cause}"))
    }

    pub fn note(&self, text: impl Display) {
        self.notes.borrow_mut().push(format!("{}: {text}", self.path.display()));
    }

    /// A note on a line, unless an earlier line has the same.
    pub fn note_once(&self, line: usize, text: &str) {
        if !self.has_noted(text) {
            self.note(format_args!("line {line}: {text}"));
        }
    }

    /// Whether a note ends with this text.
    pub fn has_noted(&self, text: &str) -> bool {
        self.notes.borrow().iter().any(|note| note.ends_with(text))
    }

    /// Takes over the notes on a file that was read for this one.
    pub fn add_notes(&self, notes: Vec<String>) {
        self.notes.borrow_mut().extend(notes);
    }

    /// Puts the file's name in an error from a part that knows nothing of files.
    pub fn named(&self, error: Error) -> Error {
        match error {
            Error::TooLarge { job, resource, needed, available, advice } => {
                Error::TooLarge { job: format!("{}: {job}", self.path.display()), resource, needed, available, advice }
            }
            other => self.error(other.worded(in_flags)),
        }
    }

    /// Fails unless there is memory for `bytes` more.
    pub fn require(&self, bytes: u128, job: impl FnOnce() -> String) -> Result<()> {
        // The fuzzer takes a large allocation for a fault, however much memory there is.
        let bytes = if cfg!(fuzzing) && bytes > 1 << 26 { u128::MAX } else { bytes };
        memory::require(bytes, job, "use a smaller input").map_err(|error| self.named(error))
    }

    /// Fails unless a graph of this size fits and the caller wants it.
    pub fn admit_graph(&self, vertices: u128, arcs: u128) -> Result<()> {
        Graph::require_room(vertices, arcs).map_err(|error| self.named(error))?;
        (self.admit)(vertices as usize)
    }

    /// Fails unless there is memory to list this many edges and then make a graph of them.
    pub fn admit_edges(&self, count: usize) -> Result<()> {
        self.require(56 * count as u128, || format!("a graph of {count} edges"))
    }

    /// Like `admit_graph`, for an image that is about to be decoded.
    pub fn admit_image(&self, height: usize, width: usize, bands: usize) -> Result<()> {
        let shape = || format!("an image of {height} rows, {width} columns and {bands} band(s)");
        self.admit_grid(height as u128 * width as u128, bands, shape)
    }

    /// The same for any grid, which `shape` describes.
    pub fn admit_grid(&self, cells: u128, bands: usize, shape: impl FnOnce() -> String) -> Result<()> {
        if cells == 0 || bands == 0 {
            return Err(self.error(format_args!("{} is empty", shape())));
        }
        // A grid stores no arcs: only its values, and a byte that tells whether a cell is a wall.
        self.require(cells.saturating_mul(8 * bands as u128 + 1), shape)?;
        Graph::check_count(cells).map_err(|error| self.named(error))?;
        (self.admit)(cells as usize)
    }

    /// Fails unless so many values fit beside the bytes that a decoder holds of each.
    pub fn admit_decoder(&self, values: usize, bytes_each: u128) -> Result<()> {
        self.require(values as u128 * (8 + bytes_each), || "decoding this image".into())
    }

    /// Runs another crate's decoder, and turns a panic in it into an error.
    pub fn guard<T>(&self, format: &str, decode: impl FnOnce() -> Result<T>) -> Result<T> {
        thread_local!(static DECODING: Cell<bool> = const { Cell::new(false) });
        static HOOK: Once = Once::new();
        // The hook prints before the panic can be caught. Every other panic still reaches the earlier hook.
        HOOK.call_once(|| {
            let earlier = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if !DECODING.get() {
                    earlier(info);
                }
            }));
        });
        DECODING.set(true);
        let result = panic::catch_unwind(AssertUnwindSafe(decode));
        DECODING.set(false);
        result.unwrap_or_else(|_| Err(self.damaged(format, "its parts contradict each other")))
    }
}

/// The options of a reader go by the names of their flags.
fn in_flags(remedy: &Remedy) -> String {
    match remedy {
        Remedy::Metric(names) => format!("choose --metric {}", names.join(" or ")),
        Remedy::Wall => "make it a wall with --nodata or --mask".into(),
    }
}
