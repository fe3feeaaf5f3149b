//! JPEG, as stored: no colour profile and no Exif rotation.

use std::io::Read;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::pixels::{Raster, big_endian_samples};
use crate::Result;
use crate::io::Source;

const START_OF_SCAN: [u8; 2] = [0xff, 0xda];
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

/// Unless it is strict, the decoder paints whatever is missing grey.
pub fn options() -> DecoderOptions {
    DecoderOptions::default().set_strict_mode(true).set_max_width(1 << 16).set_max_height(1 << 16)
}

pub fn read(source: &Source, bytes: &[u8]) -> Result<Raster> {
    let damaged = |error| source.damaged("JPEG", error);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options());
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let (space, bands) = match decoder.input_colorspace() {
        Some(ColorSpace::Luma) => (ColorSpace::Luma, 1),
        _ => (ColorSpace::RGB, 3),
    };
    // A block of 8 × 8 pixels takes one bit at the least.
    if height * width / 512 > bytes.len() || !is_complete(bytes) {
        return Err(source.damaged("JPEG", "it ends before its last pixel"));
    }
    source.admit_image(height, width, bands)?;
    // A progressive JPEG keeps a coefficient of two bytes beside each sample.
    source.admit_decoder(height * width * bands, 3)?;
    decoder.set_options(options().jpeg_set_out_colorspace(space));
    let mut values = big_endian_samples(&decoder.decode().map_err(damaged)?, false);
    if let Some(packed) = appended_mask(bytes) {
        let mut mask = vec![0; (height * width).div_ceil(8)];
        flate2::bufread::ZlibDecoder::new(packed)
            .read_exact(&mut mask)
            .map_err(|error| source.damaged("JPEG", error))?;
        let hidden =
            values.chunks_exact_mut(bands).enumerate().filter(|(index, _)| mask[index / 8] >> (index % 8) & 1 == 0);
        hidden.for_each(|(_, pixel)| pixel.fill(f64::NAN));
    }
    Ok(Raster { height, width, bands, values, colour: bands == 3, ..Raster::default() })
}

/// GDAL appends a mask to the picture, packed by zlib with a bit for each pixel, and then the picture's length.
fn appended_mask(bytes: &[u8]) -> Option<&[u8]> {
    let (rest, length) = bytes.split_last_chunk()?;
    let (picture, mask) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    (picture.ends_with(&END_OF_IMAGE) && mask.starts_with(b"\x78")).then_some(mask)
}

/// Whether a scan is followed by the end marker. Segments are stepped over, since one may hold a thumbnail.
fn is_complete(mut bytes: &[u8]) -> bool {
    loop {
        bytes = match *bytes {
            _ if bytes.starts_with(&START_OF_SCAN) => return memchr::memmem::find(bytes, &END_OF_IMAGE).is_some(),
            [0xff, 0xc0..=0xcf | 0xdb..=0xfe, high, low, ..] => {
                bytes.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            [_, ..] => &bytes[1..],
            [] => return false,
        };
    }
}
