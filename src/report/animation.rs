//! Two runs side by side, with each pixel's τ(x) filling in.
//!
//! It is an SVG file without scripts, which plays wherever a browser shows an image. Other viewers show its last frame.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::svg::{self, Area, Drawn, Picture, WIDTH, font, label};
use super::words::counted;
use crate::io::output::picture::Colour;
use crate::method::filling_rate;
use crate::study::recording::Recording;
use crate::{Image, Result};

const SIDE: i32 = 500;
const TOP: i32 = 80;
const SOURCE: Colour = [230, 159, 0];
const FINISHED: Colour = [8, 24, 58];
const SECONDS_A_FRAME: f64 = 0.25;
/// The last frame stays for as long as so many others.
const PAUSE: usize = 12;

fn corner(column: usize) -> (i32, i32) {
    (60 + 590 * column as i32, TOP)
}

pub fn animation(image: &Image, runs: [&Recording; 2]) -> Result<String> {
    let mut markup = Picture::of(image).framed(corner(0), SIDE)?;
    let length = runs.iter().map(|run| run.snapshots.len()).max().unwrap_or(0) + PAUSE;
    for (run, column) in runs.into_iter().zip(1..) {
        for frame in 0..=run.snapshots.len() {
            let is_last = frame == run.snapshots.len();
            let [start, end] =
                [frame, if is_last { length } else { frame + 1 }].map(|time| time as f64 / length as f64);
            markup += &format!(
                "<g visibility=\"{}\"><animate attributeName=\"visibility\" values=\"hidden;visible;hidden\" \
                 keyTimes=\"0;{start:.4};{end:.4}\" calcMode=\"discrete\" dur=\"{}s\" repeatCount=\"indefinite\"/>\n{}</g>\n",
                if is_last { "visible" } else { "hidden" },
                SECONDS_A_FRAME * length as f64,
                draw_frame(run, frame, image.width(), corner(column))?,
            );
        }
    }
    svg::figure((WIDTH, (TOP + SIDE + 190) as u32), &markup, |area| {
        for (column, title) in ["the image", &runs[0].name, &runs[1].name].into_iter().enumerate() {
            label(area, title, (corner(column).0 + SIDE / 2, TOP - 36), HPos::Center, font(42))?;
        }
        legend(area, TOP + SIDE + 140)
    })
}

/// The frame after the last snapshot shows the finished run.
fn draw_frame(run: &Recording, frame: usize, width: usize, (x, y): (i32, i32)) -> Result<String> {
    let vertices = run.trace.vertex_count;
    let made = &run.trace.steps[..run.trace.propagations().min(frame * Recording::interval(vertices))];
    let mut colours = match run.snapshots.get(frame) {
        Some(known) => known.iter().map(|&known| colour_of(vertices - 1 - known as usize, vertices)).collect(),
        None => vec![FINISHED; vertices],
    };
    for step in made {
        colours[step.source] = SOURCE;
    }

    let count = counted(made.len(), "propagation");
    let caption = if made.len() == run.trace.propagations() {
        let setup = if run.trace.setup > 0 { format!(", +{}", run.trace.setup) } else { String::new() };
        format!("done in {count}{setup}")
    } else {
        let rate = made.last().map_or(0.0, |step| filling_rate(step.known_pairs, vertices));
        // Rounded down, so that an unfinished run never shows 100%.
        format!("{count}, τ = {:.2}%", (1e4 * rate).floor() / 100.0)
    };
    let picture = Picture::new(colours, width).framed((x, y), SIDE)?;
    Ok(format!("{picture}<text x=\"{x}\" y=\"{}\" font-size=\"31\">{caption}</text>\n", y + SIDE + 48))
}

/// On a log scale, since τ(x) is above 90% for most of a run.
fn colour_of(unknown: usize, vertices: usize) -> Colour {
    if unknown == 0 { FINISHED } else { blue(1.0 - libm::log(unknown as f64) / libm::log(vertices as f64)) }
}

/// From white at 0 to a blue at 1 that is still lighter than a finished pixel.
fn blue(share: f64) -> Colour {
    colorous::BLUES.eval_continuous(0.75 * share).into_array()
}

fn legend(area: &Area, y: i32) -> Drawn {
    let swatch = |[red, green, blue]: Colour, x: i32| {
        area.draw(&Rectangle::new([(x, y - 16), (x + 32, y + 16)], RGBColor(red, green, blue).filled()))
    };
    label(area, "τ(x): no distance known", (440, y), HPos::Right, font(36))?;
    for step in 0..8 {
        swatch(blue(f64::from(step) / 7.0), 455 + 32 * step)?;
    }
    label(area, "all but one", (726, y), HPos::Left, font(36))?;
    swatch(FINISHED, 960)?;
    label(area, "all, with no propagation", (1006, y), HPos::Left, font(36))?;
    swatch(SOURCE, 1450)?;
    label(area, "a source", (1496, y), HPos::Left, font(36))
}
