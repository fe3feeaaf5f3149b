//! How a page stores its samples. Each tag that changes the pixels is taken up here, or refused by name.

use super::compression::Compression;
use super::tags::{self, Page};
use crate::io::raster::samples::Sample;
use crate::io::{Source, foreign};
use crate::{Error, Result};

/// What is stored in place of each sample, so that it packs better.
#[derive(Clone, Copy, PartialEq)]
pub enum Predictor {
    None,
    /// Its difference from the one to its left.
    Horizontal,
    /// The same for each byte, once a row's bytes are grouped by their weight.
    FloatingPoint,
}

/// A chunk is a strip or a tile, of all bands or of one.
pub struct Layout {
    pub height: usize,
    pub width: usize,
    pub bands: usize,
    /// How many bands a chunk holds.
    pub interleaved: usize,
    pub chunk_height: usize,
    pub chunk_width: usize,
    /// The size of a stored sample.
    pub bits: usize,
    /// Its type, once it is widened to whole bytes.
    pub sample: Sample,
    pub compression: Compression,
    pub predictor: Predictor,
    /// FillOrder 2: each byte of the file has its bits backwards.
    pub is_reversed: bool,
}

/// Refuses a sound file that GDAL can convert, given these `flags`.
pub fn unsupported(source: &Source, what: &str, flags: &str) -> Error {
    source.error(format_args!("TIFF with {what} is not supported; {}", foreign::convert(source.path, flags)))
}

impl Layout {
    pub fn of(source: &Source, page: &Page) -> Result<Layout> {
        let damaged = |cause| source.damaged("TIFF", cause);
        let size = page.integer(tags::HEIGHT).zip(page.integer(tags::WIDTH));
        let (height, width) = size.ok_or_else(|| damaged("it has no size"))?;
        let bands = page.integer(tags::SAMPLES_PER_PIXEL).unwrap_or(1);
        let code = page.integer(tags::COMPRESSION).unwrap_or(1);
        let compression =
            Compression::of(code).map_err(|name| unsupported(source, &format!("{name} compression"), ""))?;
        if page.integer(tags::DEPTH).is_some_and(|depth| depth > 1) {
            return Err(source.error("TIFF with an ImageDepth is not supported; save each plane as a page"));
        }
        let (sample, bits) = sample(source, page)?;
        source.admit_image(height, width, bands)?;

        let interleaved = match page.integer(tags::PLANAR_CONFIGURATION) {
            None | Some(1) => bands,
            Some(2) => 1,
            Some(_) if bands == 1 => 1,
            Some(_) => return Err(damaged("its PlanarConfiguration is neither 1 nor 2")),
        };
        let rows_per_strip = page.integer(tags::ROWS_PER_STRIP).map_or(height, |rows| rows.min(height));
        let tile = page.integer(tags::TILE_HEIGHT).zip(page.integer(tags::TILE_WIDTH));
        let (chunk_height, chunk_width) = tile.unwrap_or((rows_per_strip, width));
        if chunk_height == 0 || chunk_width == 0 {
            return Err(damaged("its strips or tiles have no size"));
        }
        // As in libtiff, any other number means the usual order, and a JPEG stream keeps its own.
        let is_reversed = page.integer(tags::FILL_ORDER) == Some(2) && compression != Compression::Jpeg;
        // A packed chunk is unpacked whole, and perhaps copied once. A plain one is read a row at a time.
        let rows_held = if compression == Compression::None && !is_reversed { 1 } else { chunk_height };
        let chunk_bytes = [chunk_width, interleaved, sample.bytes, 2].map(|factor| factor as u128);
        let chunk_bytes = chunk_bytes.into_iter().fold(rows_held as u128, u128::saturating_mul);
        let value_bytes = 8 * (height * width * bands) as u128;
        source.require(chunk_bytes.saturating_add(value_bytes), || "a tile of this image".into())?;

        let predictor = match page.integer(tags::PREDICTOR).filter(|_| compression.has_predictor()) {
            None | Some(1) => Predictor::None,
            Some(2) if bits == 8 * sample.bytes => Predictor::Horizontal,
            Some(3) if sample.is_real() => Predictor::FloatingPoint,
            Some(other) => return Err(unsupported(source, &format!("Predictor {other} on {bits}-bit samples"), "")),
        };
        if !compression.has_predictor() && page.integer(tags::PREDICTOR).is_some_and(|predictor| predictor > 1) {
            source.note("as in GDAL, its Predictor tag is passed over, since its compression takes none");
        }
        match compression {
            Compression::Jpeg if bits != 8 || !matches!(interleaved, 1 | 3 | 4) => {
                Err(unsupported(source, &format!("JPEG compression of {interleaved} band(s) of {bits} bits"), ""))
            }
            Compression::Group4 if bits * interleaved != 1 => Err(damaged("Group 4 is for pixels of one bit")),
            _ => Ok(Layout {
                height,
                width,
                bands,
                interleaved,
                chunk_height,
                chunk_width,
                bits,
                sample,
                compression,
                predictor,
                is_reversed,
            }),
        }
    }

    /// The bytes in one row of a chunk.
    pub fn row_bytes(&self) -> usize {
        (self.chunk_width * self.interleaved * self.bits).div_ceil(8)
    }
}

/// The type of the samples, and their size in bits.
fn sample(source: &Source, page: &Page) -> Result<(Sample, usize)> {
    let shared = |tag, name| {
        let first = page.integer(tag).unwrap_or(1);
        let cause = format_args!("TIFF whose bands differ in {name} is not supported; save them in one type");
        if page.integers(tag).all(|other| other == first) { Ok(first) } else { Err(source.error(cause)) }
    };
    let bits = shared(tags::BITS_PER_SAMPLE, "BitsPerSample")?;
    let kind = match shared(tags::SAMPLE_FORMAT, "SampleFormat")? {
        1 | 4 => b'u',
        2 => b'i',
        3 => b'f',
        5 | 6 => return Err(unsupported(source, "complex samples", "-ot Float32 ")),
        other => return Err(source.damaged("TIFF", format_args!("there is no SampleFormat {other}"))),
    };
    let is_known = bits <= 16 && kind != b'f' || matches!(bits, 16 | 32 | 64);
    let sample = Sample::new(kind, bits.div_ceil(8), page.file.is_big_endian).filter(|_| is_known);
    Ok((sample.ok_or_else(|| unsupported(source, &format!("{bits}-bit samples"), "-ot Float64 -co NBITS=64 "))?, bits))
}
