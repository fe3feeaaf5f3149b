//! What a step between two pixels costs, before its length counts.

use crate::base::named::named_enum;

named_enum! {
    /// The pseudo-metric: the cost of a step between pixels a and b.
    #[derive(Default)]
    pub enum Metric as "metric" {
        /// `f(a) + f(b)`, added over bands.
        #[default]
        Sum = "sum",
        /// `(f(a) + f(b)) / 2`, added over bands.
        Mean = "mean",
        /// `|f(a) - f(b)|`, added over bands.
        L1 = "l1",
        /// The Euclidean distance between the two spectra.
        L2 = "l2",
        /// The angle between the two spectra, in radians.
        Angle = "angle",
    }
}

impl Metric {
    /// Why a pixel cannot be used under this metric, if it cannot.
    pub(super) fn objection(self, pixel: &[f64]) -> Option<String> {
        let least = pixel.iter().copied().fold(f64::INFINITY, f64::min);
        let way_out = "make it a wall with a no-data value or a mask";
        match self {
            _ if least == f64::NEG_INFINITY => Some(format!("is -infinity; {way_out}")),
            Metric::Sum | Metric::Mean if least < 0.0 => Some(format!(
                "is negative ({least}), which the {self} metric cannot use; choose l1 or l2, or {way_out}"
            )),
            Metric::Angle if pixel.iter().all(|&value| value == 0.0) => {
                Some(format!("is zero in every band, so it has no angle; choose l2, or {way_out}"))
            }
            _ => None,
        }
    }

    /// The same bits for (a, b) as for (b, a).
    #[inline(always)]
    pub(super) fn cost(self, a: &[f64], b: &[f64]) -> f64 {
        let pairs = a.iter().zip(b);
        match self {
            Metric::Sum => pairs.map(|(a, b)| a + b).sum(),
            Metric::Mean => pairs.map(|(a, b)| a + b).sum::<f64>() / 2.0,
            Metric::L1 => pairs.map(|(a, b)| (a - b).abs()).sum(),
            Metric::L2 => norm(pairs.map(|(a, b)| a - b)),
            Metric::Angle => angle(a, b),
        }
    }
}

fn angle(a: &[f64], b: &[f64]) -> f64 {
    let pairs = a.iter().zip(b);
    // Kahan's formula: the arc cosine of a dot product loses half its digits on small angles.
    let (norm_a, norm_b) = (norm(a.iter().copied()), norm(b.iter().copied()));
    let apart = norm(pairs.clone().map(|(a, b)| a / norm_a - b / norm_b));
    let together = norm(pairs.map(|(a, b)| a / norm_a + b / norm_b));
    // Parallel spectra differ only by the rounding of the divisions.
    if apart < 4.0 * f64::EPSILON { 0.0 } else { 2.0 * libm::atan2(apart, together) }
}

pub(super) fn norm(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let squares: f64 = values.clone().map(|value| value * value).sum();
    // The slow way is for squares that overflow or underflow.
    if squares.is_normal() { squares.sqrt() } else { values.fold(0.0, libm::hypot) }
}
