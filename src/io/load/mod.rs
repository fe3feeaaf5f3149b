//! Opens a file and hands it to the reader that its content calls for.

mod format;
mod image;
mod kind;
mod text;
mod vertex_mask;
mod volume;

use self::format::{Content, Format};
use super::mesh::surface::Surface;
use super::mesh::{freesurfer, gifti, ply};
use super::raster::pixels::Raster;
use super::raster::{jpeg, npy, png, pnm, sidecars, tiff};
use super::text::encoding;
use super::volume::{self as volumes, Stack, nifti};
use super::{Input, Kind, Source, file, foreign};
use crate::Result;

enum Decoder {
    Image(fn(&Source, &[u8]) -> Result<Raster>),
    Volume(fn(&Source, &[u8]) -> Result<Stack>),
    Mesh(fn(&Source, &[u8]) -> Result<Surface>),
}

pub(super) fn read(source: &Source) -> Result<Input> {
    into_input(load(source)?, source)
}

#[cfg(fuzzing)]
pub(super) fn read_bytes(source: &Source, bytes: &[u8]) -> Result<Input> {
    into_input(parse(source, bytes)?, source)
}

#[cfg(fuzzing)]
pub(super) fn read_vertex_mask(source: &Source, bytes: &[u8]) -> Result<Vec<bool>> {
    vertex_mask::parse(source, bytes, 100)
}

fn into_input(content: Content, source: &Source) -> Result<Input> {
    match content {
        Content::Pixels(raster) => image::into_input(raster, source),
        Content::Voxels(stack) => volume::into_input(stack, source),
        Content::Mesh(surface) => surface.into_input(source, |count| {
            source.options.mask.as_ref().map(|path| vertex_mask::read(path, source, count)).transpose()
        }),
        Content::Edges(edges) => edges.into_input(source),
    }
}

fn load(source: &Source) -> Result<Content> {
    // Text is held once as bytes, perhaps once decoded, and again as numbers.
    let bytes = file::read(source, |head| Ok(if recognise(source, head)?.is_some() { 2 } else { 4 }))?;
    parse(source, &bytes)
}

fn parse(source: &Source, bytes: &[u8]) -> Result<Content> {
    if let Some((format, decoder)) = recognise(source, bytes)? {
        format.check_options(source)?;
        let mut raster = match decoder {
            Decoder::Image(decode) => decode(source, bytes)?,
            Decoder::Volume(decode) => return decode(source, bytes).map(Content::Voxels),
            Decoder::Mesh(decode) => return decode(source, bytes).map(Content::Mesh),
        };
        // GDAL does not know NPY, so files of the same name belong to another raster.
        if format != Format::Npy {
            sidecars::read(source, &mut raster)?;
        }
        return Ok(Content::Pixels(raster));
    }
    text::read(source, &encoding::decode(source, bytes)?)
}

/// The binary format that opens with these bytes, or `None` for text.
fn recognise(source: &Source, bytes: &[u8]) -> Result<Option<(Format, Decoder)>> {
    use Decoder::{Image, Mesh, Volume};
    let head = &bytes[..bytes.len().min(file::HEAD)];
    Ok(Some(match head {
        [] => return Err(source.error("the file is empty")),
        [0x89, b'P', b'N', b'G', ..] => {
            (Format::Png, Image(|source, bytes| source.guard("PNG", || png::read(source, bytes))))
        }
        [0xff, 0xd8, 0xff, ..] => {
            (Format::Jpeg, Image(|source, bytes| source.guard("JPEG", || jpeg::read(source, bytes))))
        }
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => match source.options.volume {
            true => (Format::Tiff, Volume(|source, bytes| source.guard("TIFF", || volumes::tiff::read(source, bytes)))),
            false => (Format::Tiff, Image(|source, bytes| source.guard("TIFF", || tiff::read(source, bytes)))),
        },
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => {
            (Format::Npy, if source.options.volume { Volume(volumes::npy::read) } else { Image(npy::read) })
        }
        [0xff, 0xff, 0xfe, ..] => (Format::FreeSurfer, Mesh(freesurfer::read)),
        _ if nifti::detect(head) => (Format::Nifti, Volume(nifti::read)),
        _ if gifti::detect(head) => (Format::Gifti, Mesh(gifti::read)),
        _ if ply::is_binary(head) => {
            (Format::Ply, Mesh(|source, bytes| source.guard("PLY", || ply::read_binary(source, bytes))))
        }
        _ if source.options.kind != Some(Kind::Edges) && pnm::detect(head) => (Format::Netpbm, Image(pnm::read)),
        _ => return check_text(source, head).map(|()| None),
    }))
}

fn check_text(source: &Source, head: &[u8]) -> Result<()> {
    foreign::refuse(source, head)?;
    let (text, ..) = encoding::detect(head).decode(head);
    let extension = source.extension();
    if ["png", "jpg", "jpeg", "tif", "tiff", "npy", "pbm", "pgm", "ppm", "nii", "gii"].contains(&extension.as_str())
        && !pnm::detect(text.trim_start().as_bytes())
    {
        return Err(source.error(format_args!("the name ends in .{extension}, but the content is not in that format")));
    }
    let is_control = |c: char| c.is_ascii_control() && !c.is_ascii_whitespace() && c != '\x1a';
    if let (None, Some((before, _))) = (&source.options.encoding, text.split_once(is_control)) {
        let cause = "there is a control character, so this is not text, nor an image, volume or mesh in a known format";
        return Err(source.error_at(before.split('\n').count(), cause));
    }
    Ok(())
}
