//! One band as a GeoTIFF, on the grid and in the coordinate system of the input.

use std::io::{Seek, Write};
use std::path::Path;

use tiff::TiffResult;
use tiff::encoder::colortype::ColorType;
use tiff::encoder::{DirectoryEncoder, TiffEncoder, TiffKind, TiffValue};
use tiff::tags::Tag;

use super::file::Output;
use crate::io::Georeference;
use crate::io::crs::{Crs, GeoKeys};
use crate::{Error, Result};

/// What goes into the file.
pub(super) struct Band<'a, T> {
    pub height: usize,
    pub width: usize,
    pub values: &'a [T],
    /// The value of a cell that has none, as GDAL spells it.
    pub nodata: &'a str,
    pub georeference: Option<&'a Georeference>,
}

/// The file, ready to commit. It holds what `stored` makes of each value.
pub(super) fn file<C: ColorType, T: Copy>(path: &Path, band: &Band<T>, stored: impl Fn(T) -> C::Inner) -> Result<Output>
where
    [C::Inner]: TiffValue,
{
    let mut output = Output::create(path)?;
    // The offsets of a classic TIFF have 32 bits.
    let written = if band.values.len() as u64 * size_of::<C::Inner>() as u64 > 4_000_000_000 {
        TiffEncoder::new_big(output.writer()).and_then(|encoder| encode::<C, _, _>(encoder, band, stored))
    } else {
        TiffEncoder::new(output.writer()).and_then(|encoder| encode::<C, _, _>(encoder, band, stored))
    };
    written.map_err(|cause| Error::content(path, cause))?;
    // GDAL would take an older raster's statistics, overviews and mask for this one's, so it removes them too.
    output.outdates(["aux.xml", "ovr", "msk"].map(|ending| path.with_added_extension(ending)));
    Ok(output)
}

fn encode<C: ColorType, K: TiffKind, T: Copy>(
    mut encoder: TiffEncoder<impl Write + Seek, K>,
    band: &Band<T>,
    stored: impl Fn(T) -> C::Inner,
) -> TiffResult<()>
where
    [C::Inner]: TiffValue,
{
    let mut image = encoder.new_image::<C>(band.width as u32, band.height as u32)?;
    image.encoder().write_tag(Tag::GdalNodata, band.nodata)?;
    if let Some(georeference) = band.georeference {
        place(image.encoder(), georeference)?;
    }
    // A strip is about a megabyte, and the layer may fill most of memory, so only a strip is converted at a time.
    let mut strip = Vec::new();
    for values in band.values.chunks(image.next_strip_sample_count().max(1) as usize) {
        strip.clear();
        strip.extend(values.iter().map(|&value| stored(value)));
        image.write_strip(&strip)?;
    }
    image.finish()
}

fn place<K: TiffKind>(
    tags: &mut DirectoryEncoder<impl Write + Seek, K>,
    georeference: &Georeference,
) -> TiffResult<()> {
    let [x, a, b, y, d, e] = georeference.transform();
    // Every program reads a tie point and a scale, but those can only say that north is up.
    if b == 0.0 && d == 0.0 && a > 0.0 && e < 0.0 {
        tags.write_tag(Tag::ModelPixelScaleTag, &[a, -e, 0.0][..])?;
        tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0][..])?;
    } else {
        let matrix = [[a, b, 0.0, x], [d, e, 0.0, y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
        tags.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())?;
    }
    let Some(keys) = georeference.crs.as_ref().and_then(keys) else { return Ok(()) };
    tags.write_tag(Tag::GeoKeyDirectoryTag, &keys.directory[..])?;
    if !keys.doubles.is_empty() {
        tags.write_tag(Tag::GeoDoubleParamsTag, &keys.doubles[..])?;
    }
    if !keys.ascii.is_empty() {
        // The keys point into the text by bytes, so each other byte gets a stand-in.
        let plain = keys.ascii.bytes().map(|byte| if (1..128).contains(&byte) { char::from(byte) } else { '_' });
        tags.write_tag(Tag::GeoAsciiParamsTag, String::from_iter(plain).as_str())?;
    }
    Ok(())
}

/// `None` for a text that is not WKT and names no code.
pub(super) fn keys(crs: &Crs) -> Option<GeoKeys> {
    let text = match crs {
        Crs::Keys(keys) => return Some(keys.clone()),
        Crs::Text(text) => text.trim(),
    };
    // Key 1024 is the kind of system, 1025 says that a pixel is an area, and the third key names the system.
    let directory = |kind, name: [u16; 4]| [[1, 1, 0, 3], [1024, 0, 1, kind], [1025, 0, 1, 1], name].concat();
    if let Some(code) = crs.epsg().filter(|&code| code < 32767) {
        let (kind, key) = if crs.is_geographic() { (2, 2048) } else { (1, 3072) };
        return Some(GeoKeys { directory: directory(kind, [key, 0, 1, code as u16]), ..GeoKeys::default() });
    }
    // GDAL and ArcGIS look for WKT in this citation, if the kind is "user-defined".
    let ascii = format!("ESRI PE String = {text}|");
    let length = u16::try_from(ascii.len()).ok().filter(|_| text.contains('['))?;
    Some(GeoKeys { directory: directory(32767, [3073, 34737, length, 0]), ascii, ..GeoKeys::default() })
}
