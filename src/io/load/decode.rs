//! Opens a file and hands it to the decoder that its content calls for.

use super::format::{Content, Format};
use super::reading::Reading;
use super::{array, text};
use crate::Result;
use crate::io::mesh::{freesurfer, gifti, ply};
use crate::io::raster::{jpeg, npy, png, pnm, tiff};
use crate::io::text::encoding;
use crate::io::volume::{self, nifti};
use crate::io::{Kind, Source, Stored, file, foreign};

pub(super) fn content(reading: &Reading, stored: Stored) -> Result<Content> {
    // Text is held once as bytes, perhaps once decoded, and again as numbers.
    let copies = |head: &[u8]| Ok(if recognise(reading, head)?.is_some() { 2 } else { 4 });
    match stored {
        Stored::File => of_bytes(reading, &file::read(&reading.source, copies)?),
        Stored::Bytes(bytes) => of_bytes(reading, &bytes),
        Stored::Array(array) => {
            array::admit(reading, &array.shape)?;
            array::content(reading, array)
        }
    }
}

fn of_bytes(reading: &Reading, bytes: &[u8]) -> Result<Content> {
    use Content::{Mesh, Pixels, Voxels};
    let Reading { source, options, .. } = reading;
    let format = recognise(reading, bytes)?;
    format.map_or(Ok(()), |format| format.check_options(reading))?;
    let mut raster = match format {
        Some(Format::Nifti) => return nifti::read(source, bytes).map(Voxels),
        Some(Format::Tiff) if options.volume => {
            return source.guard("TIFF", || volume::tiff::read(source, bytes)).map(Voxels);
        }
        Some(Format::FreeSurfer) => return freesurfer::read(source, bytes).map(Mesh),
        Some(Format::Gifti) => return gifti::read(source, bytes).map(Mesh),
        Some(Format::Ply) => return ply::read_binary(source, bytes).map(Mesh),
        // GDAL does not know NPY, so files of the same name belong to another raster.
        Some(Format::Npy) => {
            return array::content(reading, npy::read(source, bytes, |shape| array::admit(reading, shape))?);
        }
        Some(Format::Png) => source.guard("PNG", || png::read(source, bytes))?,
        Some(Format::Jpeg) => source.guard("JPEG", || jpeg::read(source, bytes))?,
        Some(Format::Tiff) => source.guard("TIFF", || tiff::read(source, bytes, options.page))?,
        Some(Format::Netpbm) => pnm::read(source, bytes)?,
        _ => return text::read(reading, &encoding::decode(source, bytes)?),
    };
    reading.read_sidecars(&mut raster)?;
    Ok(Pixels(raster))
}

/// The binary format that opens with these bytes, or `None` for text.
fn recognise(Reading { source, options, .. }: &Reading, bytes: &[u8]) -> Result<Option<Format>> {
    let head = &bytes[..bytes.len().min(file::HEAD)];
    match binary_format(head).filter(|&format| format != Format::Netpbm || options.kind != Some(Kind::Edges)) {
        None if head.is_empty() => Err(source.error("the file is empty")),
        None => check_text(source, head).map(|()| None),
        format => Ok(format),
    }
}

pub(super) fn binary_format(head: &[u8]) -> Option<Format> {
    Some(match head {
        [0x89, b'P', b'N', b'G', ..] => Format::Png,
        [0xff, 0xd8, 0xff, ..] => Format::Jpeg,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Format::Tiff,
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Format::Npy,
        [0xff, 0xff, 0xfe, ..] => Format::FreeSurfer,
        _ if nifti::detect(head) => Format::Nifti,
        _ if gifti::detect(head) => Format::Gifti,
        _ if ply::is_binary(head) => Format::Ply,
        _ if pnm::detect(head) => Format::Netpbm,
        _ => return None,
    })
}

fn check_text(source: &Source, head: &[u8]) -> Result<()> {
    foreign::refuse(source, head)?;
    let text = encoding::peek(head);
    let extension = source.extension();
    if ["png", "jpg", "jpeg", "tif", "tiff", "npy", "pbm", "pgm", "ppm", "nii", "gii"].contains(&extension.as_str())
        && !pnm::detect(text.trim_start().as_bytes())
    {
        return Err(source.error(format_args!("the name ends in .{extension}, but the content is not in that format")));
    }
    let is_control = |c: char| c.is_ascii_control() && !c.is_ascii_whitespace() && c != '\x1a';
    if let (None, Some((before, _))) = (source.text.encoding, text.split_once(is_control)) {
        let cause = "there is a control character, so this is not text, nor an image, volume or mesh in a known format";
        return Err(source.error_at(before.split('\n').count(), cause));
    }
    Ok(())
}
