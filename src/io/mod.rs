//! Reads images and graphs from files. `docs/inputs.md` gives the formats and their rules.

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
mod options;
pub(crate) mod output;
mod raster;
pub(crate) mod sites;
mod source;
mod tape;
pub(crate) mod text;
pub(crate) mod volume;
mod xml;

use std::path::Path;

pub use georeference::Georeference;
pub use input::Input;
use load::Reading;
pub use load::undeclared::doubt_values;
pub use options::{Kind, PaletteAs, ReadOptions, SlopeSource};
use source::Source;
pub use text::conventions::{Answer, Decimal};
#[cfg(feature = "study")]
pub(crate) use text::encoding::decode_text;

use crate::{PixelOptions, Result, Sites};

/// Reads an image, a volume, a mesh or a graph in any of the known formats.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Input> {
    read_if(path.as_ref(), options, &|_| Ok(()))
}

/// Reads sites as `--sites` does, and places them on an input. `note` hears what the user should know.
pub fn read_sites(path: impl AsRef<Path>, input: &Input, options: &ReadOptions, note: &dyn Fn(&str)) -> Result<Sites> {
    Ok(sites_from(path.as_ref(), None, None, input, options, note)?.0)
}

/// Like [`read_sites`], with the weight of each site from a `column` or a GeoJSON property, as `--weight` gives it.
pub fn read_weighted_sites(
    path: impl AsRef<Path>,
    column: &str,
    input: &Input,
    options: &ReadOptions,
    note: &dyn Fn(&str),
) -> Result<(Sites, Vec<f64>)> {
    let (sites, weights) = sites_from(path.as_ref(), None, Some(column), input, options, note)?;
    Ok((sites, weights.unwrap_or_default()))
}

/// Either of those, from a file or from the `bytes` that a file of this name would hold.
#[doc(hidden)]
pub fn sites_from(
    path: &Path,
    bytes: Option<Vec<u8>>,
    column: Option<&str>,
    input: &Input,
    options: &ReadOptions,
    note: &dyn Fn(&str),
) -> Result<(Sites, Option<Vec<f64>>)> {
    let file = match bytes {
        Some(bytes) => sites::SitesFile::parse(path, bytes, options)?,
        None => sites::SitesFile::read(path, options)?,
    };
    file.locate_and_weigh(input, column, note).map(|(placed, weights)| (placed.sites, weights))
}

/// These options with the spacing that `--spacing file` takes from a raster of so many rows and columns.
/// Its errors and notes call that raster `name`.
#[doc(hidden)]
pub fn with_spacing(
    options: PixelOptions,
    name: &str,
    place: &Georeference,
    (rows, columns): (usize, usize),
    note: &dyn Fn(&str),
) -> Result<PixelOptions> {
    let source = Source::companion(Path::new(name), Default::default());
    let ground =
        raster::declared::Ground { transform: Some(place.transform()), crs: place.crs.clone(), ..Default::default() };
    let options = load::spacing_from_file(&source, options, &ground, rows, columns)?;
    source.notes.take().iter().for_each(|text| note(text));
    Ok(options)
}

/// Like [`read`], but asks `admit` about the number of vertices as soon as it is known.
pub(crate) fn read_if(path: &Path, options: &ReadOptions, admit: &dyn Fn(usize) -> Result<()>) -> Result<Input> {
    read_with_tables(path, options, false, admit)
}

/// Like [`read_if`]. If the job `has_tables`, such as one of sites, the options for text may be meant for those.
pub(crate) fn read_with_tables(
    path: &Path,
    options: &ReadOptions,
    has_tables: bool,
    admit: &dyn Fn(usize) -> Result<()>,
) -> Result<Input> {
    load::read(&Reading { has_tables, ..Reading::new(path, options, admit) })
}

/// Reads bytes as the mask of a mesh. It exists for the fuzz targets alone.
#[cfg(fuzzing)]
pub fn read_vertex_mask(bytes: &[u8]) -> Result<Vec<f64>> {
    let admit = |count| if count < 1 << 16 { Ok(()) } else { Err(crate::Error::Interrupted) };
    load::read_vertex_mask(
        &Source { is_companion: true, ..Source::new(Path::new("mask"), Default::default(), &admit) },
        bytes,
    )
}

/// Reads bytes as if they were a file of this name. It exists for the fuzz targets alone.
#[cfg(fuzzing)]
pub fn read_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Input> {
    let admit = |count| if count < 1 << 16 { Ok(()) } else { Err(crate::Error::Interrupted) };
    load::read_bytes(&Reading::new(Path::new(name), options, &admit), bytes)
}

/// The vertices that a table names, read as sites and as pairs. It exists for the fuzz targets alone.
#[cfg(fuzzing)]
pub fn read_places(path: &Path, input: Input) -> [Result<Vec<usize>>; 2] {
    let options = &ReadOptions { snap: input.graph.grid().map(|_| 2.0), ..ReadOptions::default() };
    let sites = || Ok(sites::SitesFile::read(path, options)?.locate(&input, &|_| ())?.sites.vertices().to_vec());
    let pairs = || {
        let pairs = sites::PairsFile::read(path, options)?.locate(&input, None, &|_| ())?.ends;
        Ok(pairs.into_iter().flat_map(<[usize; 2]>::from).collect())
    };
    [sites(), pairs()]
}
