//! The power of two that costs are rounded to.

use crate::Distance;

pub(super) const TWO_TO_52: f64 = (1u64 << 52) as f64;

/// The relative error that the engine promises to stay under.
pub(super) const PROMISE: f64 = 1.0 / (1u64 << 31) as f64;

/// One rung of a graph's ladder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    /// Zero for costs that stay as they are.
    pub size: f64,
    /// Distances under this are taken from this unit, or a finer one.
    pub radius: f64,
}

impl Unit {
    pub const AS_GIVEN: Unit = Unit { size: 0.0, radius: f64::INFINITY };

    /// Near a radius, the units on either side of it differ on a distance by far less than this share.
    pub const SEAM: f64 = 1e-6;

    /// Whether a distance in this unit counts. A unit with no end to its radius also tells which pairs have no path.
    #[inline(always)]
    pub fn reaches(self, distance: f64) -> bool {
        (distance < self.radius) | (self.radius == f64::INFINITY)
    }

    /// Replaces what is `known` of a distance with what was `found` in this unit, if that counts.
    #[inline(always)]
    pub fn write<T: Distance>(self, known: &mut T, found: f64) {
        *known = if self.reaches(found) { T::from_f64(found) } else { *known };
    }

    /// The unit that puts `longest` under 2^52, which leaves room for rounding up.
    pub(super) fn holding(longest: f64, radius: f64) -> Unit {
        Unit { size: (power_of_two_below(longest) / TWO_TO_52 * 2.0).max(f64::from_bits(1)), radius }
    }

    /// The nearest multiple. It has no branch and no division, since it runs in vectors.
    #[inline(always)]
    pub fn round(self, cost: f64) -> f64 {
        // From here on, every number is a multiple already.
        let whole = self.size * TWO_TO_52;
        let nearest = (cost + whole) - whole;
        // A positive cost stays positive, so that only truly free steps tie with standing still.
        let rounded = if nearest > self.size { nearest } else { self.size };
        if (cost > 0.0) & (cost < whole) { rounded } else { cost }
    }
}

/// The largest power of two that is at most `value`.
pub(crate) fn power_of_two_below(value: f64) -> f64 {
    libm::scalbn(1.0, libm::ilogb(value))
}
