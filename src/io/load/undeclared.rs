//! Values that are more often meant as walls than as what they say.

use crate::Metric;

/// What models of elevation commonly have for no data.
const VOIDS: [f64; 4] = [-9999.0, -32767.0, -32768.0, -99999.0];

/// The share of zeros is judged from about this many cells, since a raster may fill most of memory.
const SAMPLE: usize = 1 << 16;

/// A note on the values that may be meant as walls. With no `metric` they are elevations.
///
/// Zeros are not doubted if the user has said what they mean, as with a no-data value or a mask.
#[doc(hidden)]
pub fn doubt_values(values: &[f64], bands: usize, metric: Option<Metric>, are_zeros_explained: bool) -> Option<String> {
    match metric {
        None => doubt_elevations(values),
        Some(_) if are_zeros_explained => None,
        Some(metric) => doubt_zeros(values, bands, metric),
    }
}

fn doubt_elevations(values: &[f64]) -> Option<String> {
    let void = values.iter().find(|value| VOIDS.contains(value))?;
    Some(format!("some elevations are {void}; if that means no data, give --nodata {void}"))
}

/// A note on the free cells of a black and white picture, or of one with much black.
fn doubt_zeros(values: &[f64], bands: usize, metric: Metric) -> Option<String> {
    let is_cost = bands == 1 && matches!(metric, Metric::Sum | Metric::Mean);
    let white = values.iter().take_while(|_| is_cost).find(|&&value| value > 0.0)?;
    let sample = values.iter().step_by((values.len() / SAMPLE) | 1);
    let is_dark = 4 * sample.clone().filter(|&&value| value == 0.0).count() > sample.len();
    let is_mask = || values.iter().filter(|&&value| value > 0.0).all(|value| value == white) && values.contains(&0.0);
    (is_dark || is_mask()).then(|| "the cells of 0 cost nothing to cross; if they are walls, give --nodata 0".into())
}
