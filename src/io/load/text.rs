//! The text formats, told apart by their first lines.

use super::format::{Content, Format};
use super::reading::Reading;
use super::{graph, kind};
use crate::Result;
use crate::base::wording::{AS_EDGES, COLUMNS};
use crate::io::graph::{dimacs, market};
use crate::io::mesh::surface::Surface;
use crate::io::mesh::{obj, off, ply};
use crate::io::raster::{esri, grid, pnm};
use crate::io::text::lines::{Line, Lines, TITLE_LINES};
use crate::io::text::table::Table;
use crate::io::{Kind, Source};

pub(super) fn read(reading: &Reading, text: &str) -> Result<Content> {
    let Reading { source, options, .. } = reading;
    // Netpbm's own reader does not know byte-order marks or UTF-16.
    if options.kind != Some(Kind::Edges) && pnm::detect(text.trim_start().as_bytes()) {
        Format::Netpbm.check_options(reading)?;
        return pnm::read(source, text.trim_start().as_bytes()).map(Content::Pixels);
    }
    if options.kind.is_none()
        && let Some(surface) = mesh(reading, text)?
    {
        return Ok(Content::Mesh(surface));
    }
    if let Some(lines) = opening(source, text, dimacs::is_comment, dimacs::opens) {
        Format::Dimacs.check_options(reading)?;
        return dimacs::read(source, lines, options.directed).map(Content::Edges);
    }
    if let Some(lines) = opening(source, text, |line| line.is_comment() && !market::opens(line), market::opens) {
        Format::Market.check_options(reading)?;
        return market::read(source, lines, options.directed).map(Content::Edges);
    }
    if let Some(lines) = opening(source, text, |line| line.is_comment(), esri::opens) {
        Format::Esri.check_options(reading)?;
        let mut raster = esri::read(source, lines)?;
        reading.read_sidecars(&mut raster)?;
        // For this format, GDAL takes the no-data value from the header alone.
        raster.declared.bands.values_mut().for_each(|band| band.nodata = None);
        return Ok(Content::Pixels(raster));
    }
    // Without its header, each of these would pass for a table.
    match source.extension().as_str() {
        _ if options.kind.is_some() => {}
        "mtx" => {
            return Err(
                source.error(format_args!("the %%MatrixMarket line is missing; {AS_EDGES} reads a plain edge list"))
            );
        }
        "swc" | "eswc" => {
            let remedy = "write an edge list with each node, its parent and the length between them";
            return Err(source.error(format_args!("this is a neuron in SWC, which is not read; {remedy}")));
        }
        "off" => return Err(source.error("the line OFF is missing, so this is not a mesh in three dimensions")),
        "ply" => return Err(source.error("the line ply is missing, so this is not a PLY mesh")),
        "gr" => {
            let is_lettered = Lines::new(text).any(|line| line.text.starts_with("a "));
            let columns =
                if is_lettered { format!(" {} reads its arcs as", COLUMNS.at("2,3,4")) } else { " reads".into() };
            let fact = "the DIMACS line \"p sp N M\" is missing";
            return Err(source.error(format_args!("{fact}; {AS_EDGES}{columns} a plain edge list")));
        }
        _ => {}
    }
    let table = Table::new(source, text)?;
    match kind::of(source, &table, options)? {
        Kind::Image => {
            Format::Grid.check_options(reading).and_then(|()| grid::read(source, &table)).map(Content::Pixels)
        }
        Kind::Edges => Format::EdgeList
            .check_options(reading)
            .and_then(|()| graph::read_list(source, &table, options))
            .map(Content::Edges),
    }
}

/// The surface, if the text is in a format for meshes. OBJ has no opening line, so its name must tell.
fn mesh(reading: &Reading, text: &str) -> Result<Option<Surface>> {
    let source = &reading.source;
    let Some(first) = Lines::new(text).content().next() else { return Ok(None) };
    let lines = Lines::new(text).starting_at(first.number);
    if source.extension() == "obj" {
        Format::Obj.check_options(reading).and_then(|()| obj::read(source, text)).map(Some)
    } else if off::opens(source, first) {
        Format::Off.check_options(reading).and_then(|()| off::read(source, lines)).map(Some)
    } else if ply::opens(first) {
        Format::Ply.check_options(reading).and_then(|()| ply::read_text(source, lines)).map(Some)
    } else {
        Ok(None)
    }
}

/// The lines from the one that `opens` a format, if there is one near the top.
fn opening<'a>(
    source: &Source,
    text: &'a str,
    is_comment: impl Fn(Line) -> bool,
    opens: impl Fn(Line) -> bool,
) -> Option<Lines<'a>> {
    // The bound keeps an edge list whose lines look like comments from being read to its end.
    let top = Lines::new(text).take(1000 * TITLE_LINES).filter(|&line| !line.is_blank() && !is_comment(line));
    let first = top.clone().take(TITLE_LINES).find(|&line| opens(line))?;
    top.take_while(|line| line.number < first.number).for_each(|line| line.note_title(source));
    Some(Lines::new(text).starting_at(first.number))
}
