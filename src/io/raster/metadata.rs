//! GDAL's XML about a raster, from a TIFF's `GDAL_METADATA` tag or from an `.aux.xml` file.

use quick_xml::events::{BytesStart, Event};

use super::declared::Declared;
use crate::Result;
use crate::io::Source;
use crate::io::crs::Crs;
use crate::io::text::lines::quote;

/// GDAL's files nest a few levels, and ArcGIS's lineage a few dozen.
const DEEPEST: usize = 1000;

/// Takes up the items of a `GDAL_METADATA` tag.
pub fn read_tag(source: &Source, xml: &str, declared: &mut Declared) -> Result<()> {
    // Other programs put their own text in this tag, and GDAL passes over it.
    if walk(source, xml, |_, _| Ok(())).is_err() {
        source.note("its GDAL metadata is not XML, and is skipped");
        return Ok(());
    }
    walk(source, xml, |path, text| {
        let [_, item] = path else { return Ok(()) };
        let band = attribute(item, "sample").and_then(|band| band.parse().ok());
        match (band, attribute(item, "role"), attribute(item, "name")) {
            (Some(band), Some(role), _) => take_for_band(source, band, &role, text, declared),
            (None, _, Some(name)) => take_item(source, &name, text, declared),
            _ => Ok(()),
        }
    })
}

/// Takes up an `.aux.xml` file. As in GDAL, what it says replaces what the raster's own file does.
pub fn read_file(source: &Source, xml: &str, declared: &mut Declared) -> Result<()> {
    walk(source, xml, |path, text| take_element(source, path, text, declared))
}

fn take_element(source: &Source, path: &[BytesStart], text: &str, declared: &mut Declared) -> Result<()> {
    let is = |element: &BytesStart, name: &str| element.name().0.eq_ignore_ascii_case(name);
    match path {
        _ if text.is_empty() => {}
        [_, element] if is(element, "SRS") => declared.ground.crs = Some(Crs::Text(text.into())),
        [_, element] if is(element, "GeoTransform") => {
            let transform = numbers(source, text.split(','), "the GeoTransform")?.try_into();
            declared.ground.transform = Some(transform.map_err(|_| source.error("a GeoTransform has six numbers"))?);
        }
        [_, list, item] if is(list, "Metadata") && attribute(list, "domain").is_none_or(|name| name.is_empty()) => {
            take_item(source, &attribute(item, "key").unwrap_or_default(), text, declared)?;
        }
        [_, band, element] if is(band, "PAMRasterBand") => {
            let number = attribute(band, "band").and_then(|number| number.trim().parse::<usize>().ok()?.checked_sub(1));
            let number = number.ok_or_else(|| source.error("a PAMRasterBand has no band number"))?;
            // Where its digits would lose something, GDAL adds the value's bytes.
            let exact = attribute(element, "le_hex_equiv").and_then(|hex| u64::from_str_radix(&hex, 16).ok());
            let exact = exact.map(|bits| f64::from_bits(bits.swap_bytes()).to_string());
            take_for_band(source, number, element.name().0, exact.as_deref().unwrap_or(text), declared)?;
        }
        _ => {}
    }
    Ok(())
}

fn take_item(source: &Source, name: &str, text: &str, declared: &mut Declared) -> Result<()> {
    if name.eq_ignore_ascii_case("NODATA_VALUES") {
        declared.nodata_pixel = numbers(source, text.split_whitespace(), name)?;
    }
    Ok(())
}

fn take_for_band(source: &Source, number_from_0: usize, role: &str, text: &str, declared: &mut Declared) -> Result<()> {
    let band = declared.bands.entry(number_from_0).or_default();
    match role.to_ascii_lowercase().as_str() {
        "nodatavalue" => band.nodata = Some(number(source, text, "the no-data value")?),
        "scale" => band.scale = number(source, text, "the scale")?,
        "offset" => band.offset = number(source, text, "the offset")?,
        "colorinterp" if text.eq_ignore_ascii_case("alpha") => declared.alpha = Some(number_from_0),
        _ => {}
    }
    Ok(())
}

/// A number as C prints it, in any locale.
pub fn number(source: &Source, text: &str, what: &str) -> Result<f64> {
    let spelling = text.trim().replace(',', ".").to_ascii_lowercase();
    // These are the spellings of Microsoft's C library.
    let spelling = match spelling.trim_start_matches('-') {
        "1.#qnan" | "1.#snan" | "1.#ind" | "nan(ind)" => "nan".into(),
        _ => spelling.replace("1.#inf", "inf"),
    };
    spelling.parse().map_err(|_| source.error(format_args!("expected a number for {what}, but found {}", quote(text))))
}

fn numbers<'t>(source: &Source, words: impl Iterator<Item = &'t str>, what: &str) -> Result<Vec<f64>> {
    words.map(|word| number(source, word, what)).collect()
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let mut attributes = attributes.with_checks(false).map_while(|attribute| attribute.ok());
    attributes.find(|attribute| attribute.key.0.eq_ignore_ascii_case(name)).map(|found| found.value.into_owned())
}

/// Calls `visit(the elements from the root down, the text)` as each element closes.
fn walk(source: &Source, xml: &str, mut visit: impl FnMut(&[BytesStart], &str) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let (mut path, mut text) = (Vec::new(), String::new());
    loop {
        match reader.read_event().map_err(|error| source.damaged("XML", error))? {
            Event::Start(_) if path.len() == DEEPEST => return Err(source.damaged("XML", "it nests too deeply")),
            Event::Start(element) => {
                path.push(element);
                text.clear();
            }
            Event::Text(part) => text.push_str(&part),
            Event::CData(part) => text.push_str(&part),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                text.push_str(&quick_xml::escape::unescape(&reference).unwrap_or_default());
            }
            Event::End(_) => {
                visit(&path, std::mem::take(&mut text).trim())?;
                path.pop();
            }
            Event::Eof if path.is_empty() => return Ok(()),
            Event::Eof => return Err(source.damaged("XML", "it ends inside an element")),
            _ => {}
        }
    }
}
