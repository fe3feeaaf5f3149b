//! Linear and logarithmic axes with round ticks, the same on every platform.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

#[derive(Clone)]
pub struct Axis {
    pub title: String,
    range: Range<f64>,
    pub is_log: bool,
    ticks: Vec<f64>,
    format: fn(f64) -> String,
}

/// Without the last digits' noise.
pub fn short(value: f64) -> String {
    ((value * 1e9).round() / 1e9 + 0.0).to_string()
}

fn ends(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

impl Axis {
    /// Holds all the values.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Axis {
        let (low, high) = ends(values).unwrap_or((0.0, 1.0));
        let span = if high > low { high - low } else { 1.0 };
        let power = libm::exp10(libm::floor(libm::log10(span / 6.0)));
        let step = [1.0, 2.0, 5.0]
            .map(|digit| digit * power)
            .into_iter()
            .find(|step| span / step <= 6.0)
            .unwrap_or(10.0 * power);
        let range = low - 0.03 * span..low + 1.03 * span;
        let ticks =
            ((range.start / step).ceil() as i64..=(range.end / step).floor() as i64).map(|tick| tick as f64 * step);
        Axis { title: title.to_owned(), ticks: ticks.collect(), range, is_log: false, format: short }
    }

    /// Holds all the positive values.
    pub fn log(title: &str, values: impl IntoIterator<Item = f64>) -> Axis {
        let (low, high) = ends(values.into_iter().filter(|&value| value > 0.0)).unwrap_or((1.0, 10.0));
        let range = low / 1.15..high * 1.15;
        let digits: &[f64] = if high / low < 100.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let ticks = (-12..15).flat_map(|power| digits.iter().map(move |digit| digit * libm::exp10(f64::from(power))));
        let ticks = ticks.filter(|tick| range.contains(tick)).collect();
        Axis { title: title.to_owned(), ticks, range, is_log: true, format: short }
    }

    /// Puts the ticks at these values, if there is room for them all.
    pub fn ticked_at(self, ticks: Vec<f64>) -> Axis {
        if ticks.len() <= 10 { Axis { ticks, ..self } } else { self }
    }

    pub fn written_as(self, format: fn(f64) -> String) -> Axis {
        Axis { format, ..self }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, &value: &f64, (first, last): (i32, i32)) -> i32 {
        let scale = |value: f64| if self.is_log { libm::log(value) } else { value };
        let Range { start, end } = self.range;
        let share = (scale(value.max(start).min(end)) - scale(start)) / (scale(end) - scale(start));
        first + (share * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &value: &f64) -> String {
        (self.format)(value)
    }
}
