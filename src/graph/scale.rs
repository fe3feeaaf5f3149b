//! What is known of a graph's costs, and the units that they are counted in. `rounding` chooses those.

pub(super) const TWO_TO_52: f64 = (1u64 << 52) as f64;

/// What is known of a graph's costs and distances.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scale {
    /// A power of two that divides every cost.
    pub unit: f64,
    /// Whether the costs had to be rounded to the unit.
    #[cfg_attr(not(feature = "io"), expect(dead_code, reason = "only the jobs print distances"))]
    pub is_rounded: bool,
    /// No finite distance is longer.
    pub longest: f64,
    pub has_zero: bool,
    /// The least positive cost, or 1 if there is none.
    pub cheapest: f64,
    pub dearest: f64,
    /// From coarse to fine; empty for all but costs of very different sizes.
    pub finer: Vec<Level>,
    /// The costs before rounding, if there are finer levels.
    pub(super) given: Vec<f64>,
}

/// A finer unit than the graph's own, for pairs that are very near each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub(super) unit: f64,
    /// Distances under this are taken from this level, or a finer one.
    pub radius: f64,
}

impl Scale {
    pub(super) fn of(costs: impl Iterator<Item = f64>) -> Scale {
        let (mut unit, mut cheapest, mut dearest, mut has_zero) = (f64::INFINITY, f64::INFINITY, 0.0, false);
        for cost in costs {
            if cost == 0.0 {
                has_zero = true;
                continue;
            }
            // Clearing the mantissa's lowest set bit changes the number by that bit's value.
            let bits = cost.to_bits();
            let lowest = if bits << 12 == 0 { cost } else { cost - f64::from_bits(bits & (bits - 1)) };
            unit = if lowest < unit { lowest } else { unit };
            cheapest = if cost < cheapest { cost } else { cheapest };
            dearest = if cost > dearest { cost } else { dearest };
        }
        if dearest == 0.0 {
            (unit, cheapest) = (1.0, 1.0);
        }
        Scale { unit, has_zero, cheapest, dearest, ..Scale::default() }
    }

    /// Whether some pairs are too near for the graph's own unit.
    pub fn has_finer_levels(&self) -> bool {
        !self.finer.is_empty()
    }

    pub fn is_exact_in_f32(&self) -> bool {
        let in_range = self.unit >= f64::from(f32::MIN_POSITIVE) && self.longest <= f64::from(f32::MAX);
        in_range && self.longest / self.unit <= f64::from(1 << f32::MANTISSA_DIGITS) && !self.has_finer_levels()
    }
}

/// The largest power of two that is at most `value`.
pub(super) fn power_of_two_below(value: f64) -> f64 {
    libm::scalbn(1.0, libm::ilogb(value))
}

#[inline]
pub(super) fn round(cost: f64, unit: f64) -> f64 {
    let units = cost / unit;
    // A positive cost stays positive, so that only truly free steps tie with standing still.
    if cost == 0.0 || units >= TWO_TO_52 { cost } else { ((units + TWO_TO_52) - TWO_TO_52).max(1.0) * unit }
}
