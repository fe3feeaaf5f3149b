//! A TIFF file with a plane on each page, and what ImageJ, OME and tifffile say of it in its description.

use super::{NO_VOXEL, Stack, ome};
use crate::Result;
use crate::io::Source;
use crate::io::lengths::metres_of;
use crate::io::raster::pixels::Raster;
use crate::io::raster::tiff::{Description, Picture, pictures, read_picture};
use crate::io::text::lines::quote;

/// The size of a voxel along one axis, and its unit.
type Side = Option<(f64, String)>;

/// What a description says of the pages.
pub(super) struct Planes {
    /// The page of each plane.
    pub order: Vec<usize>,
    /// Whether the pages run through planes, through channels, and through times.
    pub varies: [bool; 3],
    pub sides: [Side; 3],
}

pub fn read(source: &Source, bytes: &[u8]) -> Result<Stack> {
    let pictures = pictures(source, bytes)?;
    if pictures.len() == 1 {
        return Err(source.error("there is one page, but a volume has a plane on each of several; save it as NPY"));
    }
    let description = pictures[0].description();
    let Planes { order, varies, sides } = match ome::read(source, &description.0, pictures.len())? {
        Some(planes) => planes,
        None => described(source, &description, &pictures),
    };
    check_axes(source, varies)?;
    // A page is not the input, so the caller is not asked about its size.
    let page = Source { is_companion: source.is_companion, ..Source::new(source.path, source.text, &|_| Ok(())) };
    let mut raster = read_picture(&page, &pictures[order[0]], &description)?;
    // The first page's notes stand for all.
    source.add_notes(page.notes.take());
    super::admit(source, [order.len(), raster.height, raster.width], raster.bands)?;
    raster.values.reserve_exact((order.len() - 1) * raster.values.len());
    for &number in &order[1..] {
        let plane = read_picture(&page, &pictures[number], &Description::default())?;
        if kind(&plane) != kind(&raster) {
            let cause = format!("differs from page {} in its size, bands, type, palette or no-data value", order[0]);
            return Err(source.error(format_args!("page {number} {cause}, so the pages are not a volume")));
        }
        raster.values.extend(plane.values);
    }
    raster.height *= order.len();
    Ok(Stack { depth: order.len(), raster, voxel: voxel(source, sides), nifti: None })
}

/// What all the planes must share.
fn kind(plane: &Raster) -> impl PartialEq + use<'_> {
    let colours = plane.palette.as_ref().map(|palette| &palette.colours);
    (plane.height, plane.width, plane.bands, plane.precision, colours, plane.declared.nodata.map(f64::to_bits))
}

/// By ImageJ or tifffile.
fn described(source: &Source, description: &Description, pictures: &[Picture]) -> Planes {
    let counts = ["slices", "channels", "frames"].map(|key| description.number(key).unwrap_or(1.0));
    let (mut varies, pages) = (counts.map(|count| count > 1.0), pictures.len());
    let mut is_nested = counts.iter().any(|&count| count > 1.0 && count < pages as f64);
    if let Some((sides, axes)) = description.shape() {
        // Three sides or fewer may describe a page or a block, in a file that was written a part at a time.
        is_nested = sides.len() > 3 && sides[0] < pages;
        varies = ['Z', 'C', 'T'].map(|axis| axes.starts_with(axis));
        let planes = sides.into_iter().fold(1, usize::saturating_mul) / pictures[0].values().max(1);
        if (2..pages).contains(&planes) {
            source.note(format_args!(
                "its first array has {planes} of its {pages} pages, but all are read as one volume"
            ));
        }
    }
    let unit = |key| description.get(key).or(description.get("unit")).unwrap_or_default().replace("\\u00B5", "µ");
    // ImageJ leaves out a spacing of 1, and names a unit only for a calibrated stack.
    let spacing = description.number("spacing").or(description.get("unit").map(|_| 1.0));
    let sizes = spacing.zip(pictures[0].resolution()).map(|(z, (down, across))| [z.abs(), 1.0 / down, 1.0 / across]);
    let sides = [0, 1, 2].map(|axis| Some((sizes?[axis], unit(["zunit", "yunit", "unit"][axis]))));
    Planes { order: (0..pages).collect(), varies: varies.map(|varies| varies || is_nested), sides }
}

fn check_axes(source: &Source, varies: [bool; 3]) -> Result<()> {
    match varies {
        [_, false, false] => {}
        // tifffile calls the one axis of a plain stack channels, unless it is told otherwise.
        [false, is_channels, is_times] if is_channels != is_times => {
            let axis = if is_channels { "channels" } else { "times" };
            source.note(format_args!("its pages are declared as {axis}, but --volume reads them as planes"));
        }
        _ => {
            return Err(
                source.error("its pages run through channels or times; save one of those as a stack of its own")
            );
        }
    }
    Ok(())
}

/// The sides in the unit of the columns.
fn voxel(source: &Source, sides: [Side; 3]) -> Result<[f64; 3], String> {
    let [Some(z), Some(y), Some(x)] = sides else { return Err(NO_VOXEL.into()) };
    let sides = [z, y, x];
    let wanted = &sides[2].1;
    let factor = |unit: &String| if unit == wanted { Some(1.0) } else { Some(metres_of(unit)? / metres_of(wanted)?) };
    if let [Some(z), Some(y), Some(x)] = sides.each_ref().map(|(size, unit)| Some(size * factor(unit)?)) {
        if sides.iter().any(|(_, unit)| factor(unit) != Some(1.0)) {
            source.note(format_args!("the sides of its voxels have different units, and are converted to {wanted}"));
        }
        return Ok([z, y, x]);
    }
    let units = sides.each_ref().map(|(_, unit)| quote(unit)).join(", ");
    Err(format!("the sides of its voxels are in {units}, which cannot be converted"))
}
