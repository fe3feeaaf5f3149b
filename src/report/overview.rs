//! The report's opening figure: a bar for each strategy, beside the fewest propagations possible.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::maps::Map;
use super::style::{self, BOUND, STYLES};
use super::svg::{self, Area, Drawn, INK, WIDTH, font, label};
use super::words;
use crate::Result;
use crate::study::published::{self, STRATEGIES};
use crate::study::results::Variant;
use crate::study::samples::{CORRECTED, View};

const TOP: i32 = 210;
const ROW: i32 = 54;
/// The length of a bar of N propagations.
const LENGTH: i32 = 390;
const THUMBNAIL: i32 = 150;

fn left(column: usize) -> i32 {
    310 + 495 * column as i32
}

/// One column for each of the first three views, under its family's image if `maps` has one.
pub fn draw(views: &[View], maps: &[Map]) -> Result<String> {
    let views = &views[..views.len().min(3)];
    let variants = views.iter().take(1).flat_map(|view| &view.results.variants);
    let variants: Vec<&Variant> = variants.filter(|&variant| *variant == Variant::plain(&variant.strategy)).collect();
    let thumbnail = |(column, view): (usize, &View)| {
        let map = maps.iter().find(|map| map.name == words::image(&view.group.input))?;
        Some(map.thumbnail((left(column), 30), THUMBNAIL))
    };
    let thumbnails = views.iter().enumerate().filter_map(thumbnail).collect::<Result<String>>()?;
    let bottom = TOP + ROW * variants.len() as i32;
    svg::figure((WIDTH, bottom as u32 + 140), &thumbnails, |area| {
        for (variant, row) in variants.iter().zip(0..) {
            let name = variant.strategy.as_str();
            let mark = if name == "naive" || STRATEGIES.contains(&name) { "" } else { " (new)" };
            label(area, &format!("{name}{mark}"), (left(0) - 20, middle(row)), HPos::Right, font(36))?;
        }
        views.iter().enumerate().try_for_each(|(index, view)| column(area, view, &variants, left(index)))?;
        let key = "Propagations needed for all pairs of a 25×25 image. Fewer is better.";
        label(area, key, (left(0), bottom + 95), HPos::Left, font(36))?;
        if views.iter().any(View::is_noise) {
            printed(area, (1440, bottom + 95))?;
            label(area, "the paper's count", (1465, bottom + 95), HPos::Left, font(36))?;
        }
        Ok(())
    })
}

fn middle(row: i32) -> i32 {
    TOP + ROW * row + ROW / 2
}

fn column(area: &Area, view: &View, variants: &[&Variant], left: i32) -> Drawn {
    let all = view.sample(&Variant::plain("naive"), CORRECTED).mean();
    let x = |count: f64| left + (f64::from(LENGTH) * count / all).round() as i32;
    label(area, words::image(&view.group.input), (left + THUMBNAIL + 24, 105), HPos::Left, font(42))?;
    for (variant, row) in variants.iter().zip(0..) {
        let (count, y) = (view.sample(variant, CORRECTED).mean(), middle(row));
        let colour = STYLES[style::of_strategy(&variant.strategy)].0;
        area.draw(&Rectangle::new([(left, y - 20), (x(count), y + 20)], colour.filled()))?;
        let paper = published::count(&view.group.input, &variant.strategy).filter(|_| view.is_noise());
        paper.map_or(Ok(()), |count| printed(area, (x(count), y)))?;
        let end = x(count).max(paper.map_or(0, |count| x(count) + 8));
        label(area, &words::whole(count), (end + 12, y), HPos::Left, font(34))?;
    }
    let (lower, bottom) = (view.bounds(|case| case.lower_bound).mean(), TOP + ROW * variants.len() as i32);
    if lower.is_finite() {
        let (line, colour) = ([(x(lower), TOP - 8), (x(lower), bottom + 12)], STYLES[BOUND].0);
        area.draw(&PathElement::new(line, WHITE.stroke_width(7)))?;
        area.draw(&PathElement::new(line, colour.stroke_width(3)))?;
        let text = format!("lower bound {}", words::whole(lower));
        label(area, &text, (x(lower), bottom + 34), HPos::Center, font(34).color(&colour))?;
    }
    Ok(())
}

fn printed(area: &Area, at: (i32, i32)) -> Drawn {
    area.draw(&Circle::new(at, 10, INK.filled()))?;
    area.draw(&Circle::new(at, 7, WHITE.filled()))
}
