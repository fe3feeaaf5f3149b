//! What OME's XML, in the description of a TIFF's first page, says of the pages.

use std::collections::BTreeMap;

use crate::Result;
use crate::io::Source;
use crate::io::xml::{self, Element};

/// The `Pixels` element of the file's one series, and the place on the axes Z, C and T of each page that it lists.
pub fn read<'a>(
    source: &Source,
    text: &'a str,
    pages: usize,
) -> Result<Option<(Element<'a>, BTreeMap<usize, [usize; 3]>)>> {
    let (mut series, mut places) = (Vec::new(), BTreeMap::new());
    let (mut is_elsewhere, mut has_runs, mut bands) = (false, false, 1);
    xml::walk(source, "OME", text, |path, text| {
        match path {
            // A set of several files has one description, which tells by these numbers what is in which.
            [root, .., file] if file.is("UUID") => is_elsewhere = ![text, ""].contains(&root.get("UUID").as_str()),
            [.., channel] if channel.is("Channel") => bands = channel.number("SamplesPerPixel").unwrap_or(1),
            [.., pixels, run] if run.is("TiffData") => {
                has_runs = true;
                if !std::mem::take(&mut is_elsewhere) {
                    places.extend(self::run(pixels, run, bands, pages));
                }
            }
            [.., pixels] if pixels.is("Pixels") => {
                // With no list of runs, the pages follow each other as they do in a run with no settings.
                if !std::mem::take(&mut has_runs) {
                    places.extend(run(pixels, pixels, bands, pages));
                }
                series.extend((!places.is_empty()).then(|| (pixels.clone(), std::mem::take(&mut places))));
            }
            _ => {}
        }
        match series.len() {
            0 | 1 => Ok(()),
            _ => Err(source.error("its pages are separate series; save one of those as a stack of its own")),
        }
    })?;
    Ok(series.pop())
}

/// The pages of a run, each with its place. They count through the axes in the `DimensionOrder`.
fn run(
    pixels: &Element,
    run: &Element,
    bands: usize,
    pages: usize,
) -> impl Iterator<Item = (usize, [usize; 3])> + use<> {
    let side = |axis: &str| pixels.number(&format!("Size{axis}")).unwrap_or(1usize);
    let sides = [side("Z"), side("C") / bands.max(1), side("T")].map(|side| side.max(1));
    let (mut axes, order) = ([0, 1, 2], pixels.get("DimensionOrder"));
    axes.sort_by_key(|&axis| order.find(['Z', 'C', 'T'][axis]));
    let first: Option<usize> = run.number("IFD");
    let count = run.number("PlaneCount").or(run.number("NumPlanes")).unwrap_or(if first.is_some() { 1 } else { pages });
    let next = move |&(mut place): &[usize; 3]| {
        let axis = axes.into_iter().position(|axis| place[axis] < sides[axis] - 1)?;
        axes[..axis].iter().for_each(|&faster| place[faster] = 0);
        place[axes[axis]] += 1;
        Some(place)
    };
    let start = ["FirstZ", "FirstC", "FirstT"].map(|name| run.number(name).unwrap_or(0));
    (first.unwrap_or(0)..pages).zip(std::iter::successors(Some(start), next)).take(count)
}
