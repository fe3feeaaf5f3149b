//! Notes on values that are more often meant as something else than what they say.

use crate::base::wording::NODATA;
use crate::io::Source;
use crate::io::raster::pixels::Raster;
use crate::{Metric, Precision};

/// No measurement comes near this, but the usual fill values of f32, f64 and netCDF pass it.
pub(super) const HUGE: f64 = 1e36;

/// What models of elevation commonly have for no data.
const VOIDS: [f64; 4] = [-9999.0, -32767.0, -32768.0, -99999.0];

/// The share of zeros is judged from about this many cells, since a raster may fill most of memory.
const SAMPLE: usize = 1 << 16;

pub(super) fn doubt_huge(raster: &Raster, source: &Source) {
    if raster.precision != Precision::Integer
        && let Some(&value) = raster.values.iter().find(|value| (HUGE..=f64::MAX).contains(&value.abs()))
    {
        let value =
            if raster.precision == Precision::Single { format!("{:e}", value as f32) } else { format!("{value:e}") };
        source.note(format_args!("some pixels are {value}; if that means no data, give {}", NODATA.at(&value)));
    }
}

pub(super) fn doubt_voids(raster: &Raster, source: &Source) {
    if let Some(void) = raster.values.iter().find(|value| VOIDS.contains(value)) {
        source.note(format_args!("some elevations are {void}; if that means no data, give {}", NODATA.at(void)));
    }
}

/// For values that are costs: the free cells of a black and white picture, or of one with much black.
pub(super) fn doubt_zeros(Raster { values, .. }: &Raster, source: &Source) {
    let Some(white) = values.iter().find(|&&value| value > 0.0) else { return };
    let sample = values.iter().step_by((values.len() / SAMPLE) | 1);
    let is_dark = 4 * sample.clone().filter(|&&value| value == 0.0).count() > sample.len();
    let is_mask = || values.iter().filter(|&&value| value > 0.0).all(|value| value == white) && values.contains(&0.0);
    if is_dark || is_mask() {
        source.note(format_args!("the cells of 0 cost nothing to cross; if they are walls, give {}", NODATA.at(0)));
    }
}

/// The sum of a photograph's colours is the paper's own rule, but a map's bands are seldom parts of one cost.
pub(super) fn doubt_bands(raster: &Raster, source: &Source, metric: Metric) {
    if metric != Metric::Sum || raster.declared.ground.transform.is_some() {
        let bands = raster.bands;
        source.note(format_args!(
            "its {bands} bands are added to make each cost; if one holds the costs, keep that alone"
        ));
    }
}
