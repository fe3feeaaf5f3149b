//! Reads images and graphs from files. `docs/inputs.md` gives the formats and their rules.

mod array;
pub(crate) mod crs;
mod file;
#[cfg(feature = "cli")]
mod flags;
mod foreign;
mod georeference;
mod graph;
mod input;
mod lengths;
mod load;
mod mesh;
mod objects;
mod options;
pub(crate) mod output;
mod raster;
pub(crate) mod sites;
mod source;
mod tape;
pub(crate) mod text;
pub(crate) mod volume;
mod xml;

use std::cell::RefCell;
use std::path::Path;

#[doc(hidden)]
pub use array::{Array, Stored};
pub use georeference::Georeference;
pub use input::Input;
use load::Reading;
pub use options::{Kind, PaletteAs, ReadOptions, SlopeSource};
#[doc(hidden)]
pub use output::objects::Column;
use source::{Listener, Source};
pub use text::conventions::{Answer, Decimal};
#[cfg(feature = "study")]
pub(crate) use text::encoding::decode_text;

use crate::{Result, Sites, Way};

/// Reads an image, a volume, a mesh or a graph in any of the known formats.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Input> {
    read_if(path.as_ref(), options, &|_| Ok(()))
}

/// Reads sites as `--sites` does, and places them on an input. `note` hears what the user should know.
pub fn read_sites(path: impl AsRef<Path>, input: &Input, options: &ReadOptions, note: &dyn Fn(&str)) -> Result<Sites> {
    Ok(sites_from(path.as_ref(), Stored::File, None, true, input, options, note)?.0)
}

/// Like [`read_sites`], with the weight of each site from a `column` or a GeoJSON property, as `--weight` gives it.
pub fn read_weighted_sites(
    path: impl AsRef<Path>,
    column: &str,
    input: &Input,
    options: &ReadOptions,
    note: &dyn Fn(&str),
) -> Result<(Sites, Vec<f64>)> {
    let (sites, weights) = sites_from(path.as_ref(), Stored::File, Some(column), true, input, options, note)?;
    Ok((sites, weights.unwrap_or_default()))
}

/// Either of those, from a file or from what a front end holds under this name.
#[doc(hidden)]
pub fn sites_from(
    path: &Path,
    stored: Stored,
    column: Option<&str>,
    needs_ids: bool,
    input: &Input,
    options: &ReadOptions,
    note: Listener,
) -> Result<(Sites, Option<Vec<f64>>)> {
    let ids = if needs_ids { sites::IdsFor::Results } else { sites::IdsFor::Nothing };
    let file = sites::SitesFile::open(path, stored, options, ids, note)?;
    file.locate_and_weigh(input, column).map(|(placed, weights)| (placed.sites, weights))
}

/// Reads an array as if a file had held it. The `companions` are its mask and its friction.
#[doc(hidden)]
pub fn read_array(
    array: Array,
    companions: [Option<Array>; 2],
    mut options: ReadOptions,
    way: Way,
    note: Listener,
) -> Result<Input> {
    options.mask = companions[0].is_some().then(|| "mask".into());
    options.friction = companions[1].is_some().then(|| "friction".into());
    options.motion = way.motion();
    let mut reading = Reading::new(Path::new("the array"), &options, note);
    reading.source.is_in_memory = true;
    load::read(&reading, Stored::Array(array), companions.map(|array| array.map_or(Stored::File, Stored::Array)))
}

/// The same for a mesh: three coordinates for each vertex, and three corners for each face.
#[doc(hidden)]
pub fn read_mesh(
    coordinates: Vec<f64>,
    corners: Vec<usize>,
    mask: Option<Array>,
    edges_only: bool,
    tolerance: Option<f64>,
    note: Listener,
) -> Result<Input> {
    let options =
        ReadOptions { edges_only, tolerance, mask: mask.is_some().then(|| "mask".into()), ..ReadOptions::default() };
    let source = Source { is_in_memory: true, ..Source::new(Path::new("the mesh"), options.conventions(), note) };
    let surface = mesh::surface::Surface { coordinates, sizes: vec![3; corners.len() / 3], corners };
    load::mesh(surface, mask.map_or(Stored::File, Stored::Array), &source, &options)
}

/// Finishes all that this process sets up only once. A child of `fork` would wait for ever on what was half done.
#[doc(hidden)]
pub fn finish_setting_up() {
    crs::unpack_registry();
    source::hush_decoders();
}

/// Like [`read`], but asks `admit` about the number of vertices as soon as it is known.
pub(crate) fn read_if(path: &Path, options: &ReadOptions, admit: &dyn Fn(usize) -> Result<()>) -> Result<Input> {
    read_aloud(path, options, false, admit, &|_| ())
}

/// Like [`read_if`], and `note` hears the notes at once. If the job `has_tables`, such as one of sites, the options
/// for text may be meant for those.
pub(crate) fn read_aloud(
    path: &Path,
    options: &ReadOptions,
    has_tables: bool,
    admit: &dyn Fn(usize) -> Result<()>,
    note: Listener,
) -> Result<Input> {
    let notes = RefCell::new(Vec::new());
    let keep = |text: &str| {
        note(text);
        notes.borrow_mut().push(text.to_owned());
    };
    let mut reading = Reading { has_tables, ..Reading::new(path, options, &keep) };
    reading.source.admit = admit;
    let input = load::read(&reading, Stored::File, Default::default())?;
    Ok(Input { notes: notes.take(), ..input })
}

/// Reads bytes as if they were a file of this name. It exists for the fuzz targets alone.
#[cfg(fuzzing)]
pub fn read_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Input> {
    let mut reading = Reading::new(Path::new(name), options, &|_| ());
    reading.source.admit = &|count| if count < 1 << 16 { Ok(()) } else { Err(crate::Error::Interrupted) };
    load::read(&reading, Stored::Bytes(bytes.into()), Default::default())
}
