//! A step costs the change of value, added over the bands.

use super::StepRule;

#[derive(Debug)]
pub struct L1;

impl StepRule for L1 {
    #[inline(always)]
    fn cost(&self, from: &[f64], to: &[f64], length: f64) -> f64 {
        from.iter().zip(to).map(|(a, b)| (a - b).abs()).sum::<f64>() * length
    }
}
