//! The canvas that all figures share. Each has its own white ground, so it reads the same on a dark page.

use base64::Engine;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::page::MARK;
use crate::io::output::picture::{self, Colour};
use crate::{Error, Result};

/// Plotters rounds to whole units, so figures are drawn large and shown small.
const SHRINK: u32 = 2;
pub const WIDTH: u32 = 1800;
pub const INK: RGBColor = RGBColor(40, 40, 40);

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// `underlay` is markup to put between the ground and the drawing.
pub fn figure(size: (u32, u32), underlay: &str, draw: impl FnOnce(&Area) -> Drawn) -> Result<String> {
    let mut drawing = String::new();
    let area = SVGBackend::with_string(&mut drawing, size).into_drawing_area();
    draw(&area)
        .and_then(|()| area.present())
        .map_err(|cause| Error::Failed(format!("cannot draw a figure: {cause}")))?;
    drop(area);
    let body = drawing.split_once('\n').map_or("", |(_, body)| body);
    // Attributes that repeat on every element go on the root.
    let body = [" opacity=\"1\"", " stroke=\"none\"", " font-family=\"sans-serif\""]
        .iter()
        .fold(body.to_owned(), |body, common| body.replace(common, ""));
    let (width, height) = size;
    Ok(format!(
        "<svg width=\"{}\" height=\"{}\" viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" \
         stroke-linejoin=\"round\" xmlns=\"http://www.w3.org/2000/svg\">\n{MARK}\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"12\" fill=\"#fff\"/>\n{underlay}{body}",
        width / SHRINK,
        height / SHRINK,
    ))
}

pub fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK)
}

/// Text whose left end or middle is at a point. XML has no way to write control characters.
pub fn label(area: &Area, text: &str, at: (i32, i32), align: HPos, style: TextStyle) -> Drawn {
    area.draw_text(&text.replace(char::is_control, " "), &style.pos(Pos::new(align, VPos::Center)), at)
}

/// Markup for a picture whose pixels are squares of `cell` units. One rectangle a pixel would take ten times the bytes.
pub fn raster(colours: &[Colour], width: usize, (x, y): (i32, i32), cell: i32) -> Result<String> {
    // Enlarged beforehand, for viewers that smooth an image whatever it asks for.
    let zoom = (200 / width).max(1);
    let rows = colours.chunks(width).flat_map(|row| std::iter::repeat_n(row, zoom));
    let pixels: Vec<Colour> = rows.flatten().flat_map(|&colour| std::iter::repeat_n(colour, zoom)).collect();
    let height = colours.len() / width;
    let data =
        base64::prelude::BASE64_STANDARD.encode(picture::png(height * zoom, width * zoom, pixels.as_flattened())?);
    Ok(format!(
        "<image x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" style=\"image-rendering:pixelated\" \
         href=\"data:image/png;base64,{data}\"/>\n",
        width as i32 * cell,
        height as i32 * cell,
    ))
}
