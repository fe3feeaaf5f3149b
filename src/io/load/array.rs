//! From an array to pixels or voxels: which of its axes are which.

use super::format::Content;
use super::reading::Reading;
use crate::Result;
use crate::base::wording::VOLUME;
use crate::io::Array;
use crate::io::raster::pixels::Raster;
use crate::io::volume::{self, Stack};

/// The planes, rows, columns and bands of an array of this shape.
fn sides(Reading { source, options, .. }: &Reading, shape: &[usize]) -> Result<[usize; 4]> {
    Ok(match (shape, options.volume) {
        (&[height, width], false) => [1, height, width, 1],
        (&[height, width, bands], false) => [1, height, width, bands],
        (&[depth, height, width], true) => [depth, height, width, 1],
        (&[depth, height, width, bands], true) => [depth, height, width, bands],
        _ => {
            let axes = if options.volume { "a volume is planes × rows" } else { "an image is rows" };
            let count = shape.len();
            return Err(source.error(format_args!("it has {count} dimension(s); {axes} × columns, and any bands last")));
        }
    })
}

/// Fails unless there is room for an array of this shape, and the caller wants it.
pub(super) fn admit(reading: &Reading, shape: &[usize]) -> Result<()> {
    let [depth, height, width, bands] = sides(reading, shape)?;
    match reading.options.volume {
        true => volume::admit(&reading.source, [depth, height, width], bands),
        false => reading.source.admit_image(height, width, bands),
    }
}

/// For an array that has been admitted.
pub(super) fn content(reading: &Reading, Array { shape, raster }: Array) -> Result<Content> {
    let [depth, height, width, bands] = sides(reading, &shape)?;
    let raster = Raster { height: depth * height, width, bands, ..raster };
    if reading.options.volume {
        return Ok(Content::Voxels(Stack { depth, raster, voxel: None, nifti: None }));
    }
    let is_like_a_picture = bands == 1 || bands <= 4 && bands < height.min(width);
    if raster.has_unnamed_axes && !is_like_a_picture {
        reading.source.note(format_args!(
            "the axes are read as {height} row(s), {width} column(s) and {bands} band(s); if the bands come first, as \
             from rasterio, use numpy.moveaxis(array, 0, -1), and for planes × rows × columns give {VOLUME}"
        ));
    }
    Ok(Content::Pixels(raster))
}
