//! A TIFF file with a plane on each page, and what ImageJ, OME and tifffile say of it in its description.

use super::Stack;
use crate::Result;
use crate::io::Source;
use crate::io::raster::pixels::Raster;
use crate::io::raster::tiff::{Picture, pictures, read_picture};

pub fn read(source: &Source, bytes: &[u8]) -> Result<Stack> {
    let pictures = pictures(source, bytes)?;
    let (depth, description) = (pictures.len(), pictures[0].description());
    if depth == 1 {
        return Err(source.error("there is one page, but a volume has a plane on each of several; save it as NPY"));
    }
    if has_more_axes(&description, depth) {
        return Err(source.error("its pages run through channels or times; save one of those as a stack of its own"));
    }
    // A page is not the input, so the caller is not asked about its size.
    let page = Source { is_companion: source.is_companion, ..Source::new(source.path, source.text, &|_| Ok(())) };
    let mut raster = read_picture(&page, &pictures[0])?;
    // The first page's notes stand for all.
    source.add_notes(page.notes.take());
    super::admit(source, [depth, raster.height, raster.width], raster.bands)?;
    raster.values.reserve_exact((depth - 1) * raster.values.len());
    for (number, picture) in pictures.iter().enumerate().skip(1) {
        let plane = read_picture(&page, picture)?;
        if kind(&plane) != kind(&raster) {
            let cause = "differs from page 0 in its size, bands, type, palette or no-data value";
            return Err(source.error(format_args!("page {number} {cause}, so the pages are not a volume")));
        }
        raster.values.extend(plane.values);
    }
    raster.height *= depth;
    Ok(Stack { depth, raster, voxel: voxel(&description, &pictures[0]), nifti: None })
}

/// What all the planes must share.
fn kind(plane: &Raster) -> impl PartialEq + use<'_> {
    let colours = plane.palette.as_ref().map(|palette| &palette.colours);
    (plane.height, plane.width, plane.bands, plane.precision, colours, plane.declared.nodata.map(f64::to_bits))
}

/// The text that follows `key`, up to the end of its line or its closing quote.
fn after<'a>(description: &'a str, key: &str) -> Option<&'a str> {
    description.split_once(key)?.1.split(['\n', '"', ',']).next()
}

fn number(description: &str, key: &str) -> Option<f64> {
    after(description, key)?.trim().parse().ok()
}

/// Whether the description shares the pages among more axes than one.
fn has_more_axes(description: &str, pages: usize) -> bool {
    let longest = |keys: [&str; 3]| keys.into_iter().filter_map(|key| number(description, key)).reduce(f64::max);
    let planes = if description.starts_with("ImageJ") {
        // A plain stack names no axis, and tifffile calls its one axis channels.
        longest(["\nchannels=", "\nslices=", "\nframes="])
    } else if description.contains("<OME") {
        longest([" SizeZ=\"", " SizeC=\"", " SizeT=\""])
    } else {
        outer_side(description)
    };
    planes.is_some_and(|planes| planes > 1.0 && planes < pages as f64)
}

/// The outermost side of the array that tifffile has saved, among those longer than 1.
fn outer_side(description: &str) -> Option<f64> {
    let shape = description.split_once("\"shape\": [")?.1.split_once(']')?.0;
    let mut sides = shape.split(',').filter_map(|side| side.trim().parse().ok()).skip_while(|&side| side == 1.0);
    // Three sides or fewer may describe one page alone, in a file that was written a page at a time.
    sides.next().filter(|_| sides.count() >= 3)
}

fn voxel(description: &str, first: &Picture) -> Option<[f64; 3]> {
    if description.starts_with("ImageJ") {
        // ImageJ leaves out a spacing of 1, and names a unit only for a calibrated stack.
        let planes = number(description, "\nspacing=").or(after(description, "\nunit=").map(|_| 1.0))?;
        let (down, across) = first.resolution()?;
        let has_one_unit = !description.contains("\nyunit=") && !description.contains("\nzunit=");
        return has_one_unit.then_some([planes.abs(), 1.0 / down, 1.0 / across]);
    }
    let [z, y, x] = ["Z", "Y", "X"].map(|axis| {
        let unit = after(description, &format!(" PhysicalSize{axis}Unit=\"")).unwrap_or("µm");
        Some((number(description, &format!(" PhysicalSize{axis}=\""))?, unit))
    });
    let (z, y, x) = (z?, y?, x?);
    (z.1 == y.1 && y.1 == x.1).then_some([z.0, y.0, x.0])
}
