//! Whether a pixel holds the no-data value, which has often been through decimal and back.

use crate::base::named::named_enum;

named_enum! {
    /// The type in which a file or an array stores its values.
    #[derive(Default)]
    pub enum Precision as "precision" {
        /// Whole numbers of any size.
        #[default]
        Integer = "integer",
        /// Reals of 16 bits.
        Half = "float16",
        /// Reals of 32 bits.
        Single = "float32",
        /// Reals of 64 bits or decimal text, either of which may be a copy of f32 data.
        Double = "float64",
    }
}

/// A test for the stored values that stand for `nodata`.
///
/// A value that was once an f32 matches however many digits it was printed with, so `-3.40282e38` finds the lowest
/// f32. A value that is merely near does not match.
pub fn nodata_matcher(nodata: f64, precision: Precision) -> impl FnMut(f64) -> bool {
    // Comparing digits is slow, and the same value comes back for every wall.
    let mut last = (f64::NAN, false);
    move |value| {
        if value != last.0 {
            last = (value, value == nodata || same_extreme(value, nodata) || same_rounded(value, nodata, precision));
        }
        last.1
    }
}

/// The limits of f32 and f64 are written with as few as six digits, and no measurement comes near them.
fn same_extreme(value: f64, nodata: f64) -> bool {
    // Rounded up, the largest f64 reads back as infinity.
    let nodata = nodata.clamp(f64::MIN, f64::MAX);
    !(1e-36..1e36).contains(&nodata.abs()) && (value - nodata).abs() <= 5e-6 * nodata.abs()
}

fn same_rounded(value: f64, nodata: f64, precision: Precision) -> bool {
    let single = nodata as f32;
    match precision {
        Precision::Integer => false,
        Precision::Half => value == nearest_half(nodata),
        Precision::Single => value == f64::from(single),
        Precision::Double => value as f32 == single && spells(value, single) && spells(nodata, single),
    }
}

/// Rounds to the 11 bits of an f16, which has fewer below 2⁻¹⁴, and overflows past 65,504.
fn nearest_half(number: f64) -> f64 {
    let step = libm::ldexp(1.0, libm::frexp(number).1.max(-13) - 11);
    let half = (number / step).round_ties_even() * step;
    if half.abs() > 65504.0 { half * f64::INFINITY } else { half }
}

/// Whether `number` is what `single` gives when written out to some number of digits.
fn spells(number: f64, single: f32) -> bool {
    (0..17).any(|digits| format!("{:.digits$e}", f64::from(single)).parse() == Ok(number))
}
