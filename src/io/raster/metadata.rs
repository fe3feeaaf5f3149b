//! GDAL's XML about a raster, from a TIFF's `GDAL_METADATA` tag or from an `.aux.xml` file.

use super::declared::Declared;
use crate::Result;
use crate::io::Source;
use crate::io::crs::{Crs, Surface};
use crate::io::georeference::from_centres;
use crate::io::text::lines::quote;
use crate::io::text::numbers;
use crate::io::xml::{Element, walk};

pub const CONTROL_POINTS: &str = "its control points are not used; gdalwarp puts it on a regular grid";

/// Takes up the items of a `GDAL_METADATA` tag.
pub fn read_tag(source: &Source, xml: &str, declared: &mut Declared) -> Result<()> {
    // Other programs put their own text in this tag, and GDAL passes over it.
    if walk(source, "XML", xml, |_, _| Ok(())).is_err() {
        source.note("its GDAL metadata is not XML, and is skipped");
        return Ok(());
    }
    walk(source, "XML", xml, |path, text| {
        let ([_, item], false) = (path, text.is_empty()) else { return Ok(()) };
        match (item.number("sample"), item.get("role")) {
            (Some(band), role) if !role.is_empty() => take_for_band(source, band, &role, text, declared),
            _ => take_item(source, &item.get("name"), text, declared),
        }
    })
}

/// Takes up an `.aux.xml` file. As in GDAL, what it says replaces what the raster's own file does.
pub fn read_file(source: &Source, xml: &str, declared: &mut Declared) -> Result<()> {
    let mut arcgis = Xform::default();
    walk(source, "XML", xml, |path, text| match path.iter().take(3).position(|element| element.is("GeodataXform")) {
        Some(start) => arcgis.take(source, &path[start + 1..], text),
        None => {
            arcgis.is_overruled |= path.len() == 2 && path[1].is("GeoTransform");
            take_element(source, path, text, declared)
        }
    })?;
    arcgis.apply(source, declared);
    Ok(())
}

/// ArcGIS's `GeodataXform`, which holds the place that a user has given a raster there.
#[derive(Default)]
struct Xform {
    /// As WKT, or else as a code.
    crs: String,
    /// Those of x and of y, as polynomials in the column and the negative of the row.
    coefficients: [Vec<f64>; 2],
    has_control_points: bool,
    /// Whether the file also has GDAL's own transform, which comes first.
    is_overruled: bool,
}

impl Xform {
    fn take(&mut self, source: &Source, path: &[Element], text: &str) -> Result<()> {
        match path {
            [_, name] if name.is("WKT") && !text.is_empty() || name.is("WKID") && self.crs.is_empty() => {
                self.crs = text.into()
            }
            [list, _] if list.is("CoeffX") || list.is("CoeffY") => {
                self.coefficients[usize::from(list.is("CoeffY"))].push(number(source, text, "a GeodataXform")?);
            }
            [.., list, _] if list.is("SourceGCPs") => self.has_control_points = true,
            _ => {}
        }
        Ok(())
    }

    fn apply(self, source: &Source, Declared { ground, .. }: &mut Declared) {
        match self.coefficients.each_ref().map(Vec::as_slice) {
            _ if self.is_overruled => {}
            // As in GDAL, the system then belongs to the points, and not to the raster's own grid.
            _ if self.has_control_points => return source.note(CONTROL_POINTS),
            [&[x, a, b], &[y, d, e]] => ground.transform = Some(from_centres([x, a, -b, y, d, -e])),
            [[], []] => {}
            _ => return source.note("its GeodataXform is not used, since it bends the grid; rectify it in ArcGIS"),
        }
        let crs = (!self.crs.is_empty()).then(|| Crs::named(&self.crs));
        ground.crs = crs.filter(|crs| crs.surface != Surface::Unknown || ground.crs.is_none()).or(ground.crs.take());
    }
}

fn take_element(source: &Source, path: &[Element], text: &str, declared: &mut Declared) -> Result<()> {
    match path {
        [_, list] if list.is("GCPList") => source.note(CONTROL_POINTS),
        _ if text.is_empty() => {}
        [_, element] if element.is("SRS") => declared.ground.crs = Some(Crs::named(text)),
        [_, element] if element.is("GeoTransform") => {
            let transform = numbers(source, text.split(','), "the GeoTransform")?.try_into();
            declared.ground.transform = Some(transform.map_err(|_| source.error("a GeoTransform has six numbers"))?);
        }
        [_, list, item] | [_, _, list, item] if list.is("Metadata") && list.get("domain").is_empty() => {
            take_item(source, &item.get("key"), text, declared)?;
        }
        [_, band, element] if band.is("PAMRasterBand") => {
            let number = band.number::<usize>("band").and_then(|number| number.checked_sub(1));
            let number = number.ok_or_else(|| source.error("a PAMRasterBand has no band number"))?;
            // Where its digits would lose something, GDAL adds the value's bytes.
            let exact = u64::from_str_radix(&element.get("le_hex_equiv"), 16).ok();
            let exact = exact.map(|bits| f64::from_bits(bits.swap_bytes()).to_string());
            take_for_band(source, number, element.name(), exact.as_deref().unwrap_or(text), declared)?;
        }
        _ => {}
    }
    Ok(())
}

fn take_item(source: &Source, name: &str, text: &str, declared: &mut Declared) -> Result<()> {
    if name.eq_ignore_ascii_case("NODATA_VALUES") {
        declared.nodata_pixel = numbers(source, text.split_whitespace(), name)?;
    } else if name.eq_ignore_ascii_case("units") || name.eq_ignore_ascii_case("unit") {
        // A raster that was once netCDF has its unit here. A band's own comes first.
        declared.ground.unit_of_values.get_or_insert(text.into());
    }
    Ok(())
}

fn take_for_band(source: &Source, number_from_0: usize, role: &str, text: &str, declared: &mut Declared) -> Result<()> {
    let band = declared.bands.entry(number_from_0).or_default();
    match role.to_ascii_lowercase().as_str() {
        "nodatavalue" => band.nodata = Some(number(source, text, "the no-data value")?),
        "scale" => band.scale = number(source, text, "the scale")?,
        "offset" => band.offset = number(source, text, "the offset")?,
        "unittype" => declared.ground.unit_of_values = Some(text.into()),
        "colorinterp" if text.eq_ignore_ascii_case("alpha") => declared.alpha = Some(number_from_0),
        _ => {}
    }
    Ok(())
}

pub fn number(source: &Source, text: &str, what: &str) -> Result<f64> {
    numbers::from_c(text)
        .ok_or_else(|| source.error(format_args!("expected a number for {what}, but found {}", quote(text))))
}

fn numbers<'t>(source: &Source, words: impl Iterator<Item = &'t str>, what: &str) -> Result<Vec<f64>> {
    words.map(|word| number(source, word, what)).collect()
}
