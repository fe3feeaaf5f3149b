//! The canvas that all figures share. Each has its own white ground, so it reads the same on a dark page.

use base64::Engine;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::page::MARK;
use crate::io::output::picture::{self, Colour};
use crate::{Error, Image, Result};

/// Plotters rounds to whole units, so figures are drawn large and shown small.
const SHRINK: u32 = 2;
pub const WIDTH: u32 = 1800;
pub const INK: RGBColor = RGBColor(40, 40, 40);

const WALL: Colour = [150, 30, 30];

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

/// Pixels, row by row.
pub struct Picture {
    colours: Vec<Colour>,
    width: usize,
}

impl Picture {
    pub fn new(colours: Vec<Colour>, width: usize) -> Picture {
        Picture { colours, width }
    }

    /// From black at 0 to white at the greatest value, with walls in dark red.
    pub fn grey(values: &[f64], width: usize) -> Picture {
        let top = picture::farthest(values);
        let colour = |value: &f64| if value.is_finite() { [(255.0 * value / top).round() as u8; 3] } else { WALL };
        Picture::new(values.iter().map(colour).collect(), width)
    }

    /// In grey, with its bands added up.
    pub fn of(image: &Image) -> Picture {
        let sums = Vec::from_iter(image.values().chunks(image.bands()).map(|pixel| pixel.iter().sum()));
        Picture::grey(&sums, image.width())
    }

    fn height(&self) -> usize {
        self.colours.len() / self.width
    }

    /// The attributes that place it, with a longer side of so many units.
    fn place(&self, (x, y): (i32, i32), side: i32) -> String {
        let longer = self.width.max(self.height());
        let [width, height] = [self.width, self.height()].map(|pixels| (pixels * side as usize).div_ceil(longer));
        format!("x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"")
    }

    /// It is a PNG within the SVG, since one rectangle a pixel would take ten times the bytes.
    pub fn markup(&self, at: (i32, i32), side: i32) -> Result<String> {
        // Enlarged beforehand, for viewers that smooth an image whatever it asks for.
        let zoom = (200 / self.width.max(self.height())).max(1);
        let rows = self.colours.chunks(self.width).flat_map(|row| std::iter::repeat_n(row, zoom));
        let pixels: Vec<Colour> = rows.flatten().flat_map(|&colour| std::iter::repeat_n(colour, zoom)).collect();
        let png = picture::png(self.height() * zoom, self.width * zoom, pixels.as_flattened())?;
        Ok(format!(
            "<image {} style=\"image-rendering:pixelated\" href=\"data:image/png;base64,{}\"/>\n",
            self.place(at, side),
            base64::prelude::BASE64_STANDARD.encode(png),
        ))
    }

    /// With an outline, for one that may be white at its edge.
    pub fn framed(&self, at: (i32, i32), side: i32) -> Result<String> {
        Ok(format!("{}<rect {} fill=\"none\" stroke=\"#888\"/>\n", self.markup(at, side)?, self.place(at, side)))
    }
}
