//! The pairs of sites, and what each weighs.

use std::ops::Range;

use crate::base::progress::Meter;
use crate::{Error, Graph, Result, Sites, Watch};

/// What each pair of sites counts for. A site and itself are no pair.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Weights<'a> {
    /// Each counts 1.
    #[default]
    Equal,
    /// One number for each site, of zero or more. A pair counts the product of its two.
    OfSites(&'a [f64]),
    /// A square matrix, row by row, with the weight from each site to each other. A pair without a direction counts
    /// the sum of its two entries.
    OfPairs(&'a [f64]),
}

/// Weights as whole numbers of a tiny unit, so that their sums do not depend on their order.
pub(in crate::engine) struct Pairs<'a> {
    pub sites: &'a Sites,
    weights: Weights<'a>,
    is_directed: bool,
    /// For each site and for the end of the list, how many sites before it have no weight of 0.
    weighty: Vec<usize>,
    /// A power of two.
    pub unit: f64,
}

impl<'a> Pairs<'a> {
    /// All the weights together will take under so many `bits`. Those of a matrix may be negative if it `is_signed`.
    pub fn new(
        graph: &Graph,
        sites: &'a Sites,
        weights: Weights<'a>,
        bits: i32,
        is_signed: bool,
        watch: Watch,
    ) -> Result<Pairs<'a>> {
        let total =
            checked_total(sites.names(), weights, is_signed, &Meter::new(watch, "weighing", sites.len() as u64))?;
        if !total.is_finite() {
            return Err(Error::Argument("the weights are so large that their sum overflows; scale them down".into()));
        }
        let unit = libm::scalbn(1.0, libm::ilogb(total.max(f64::MIN_POSITIVE)) + 2 - bits).max(f64::from_bits(1));
        let mut weighty = vec![0; sites.len() + 1];
        for site in 0..sites.len() {
            let is_zero = matches!(weights, Weights::OfSites(weights) if weights[site] == 0.0);
            weighty[site + 1] = weighty[site] + usize::from(!is_zero);
        }
        Ok(Pairs { sites, weights, is_directed: graph.is_directed(), weighty, unit })
    }

    /// How many there are, whatever they weigh.
    pub fn count(&self) -> f64 {
        let sites = self.sites.len() as f64;
        sites * (sites - 1.0) / if self.is_directed { 1.0 } else { 2.0 }
    }

    /// The sites that may be the other end of a pair that starts at this one.
    pub fn ends(&self, from: usize) -> Range<usize> {
        (if self.is_directed { 0 } else { from + 1 })..self.sites.len()
    }

    /// How many pairs with a weight start at a site.
    pub fn count_from(&self, from: usize) -> usize {
        match self.weights {
            Weights::OfPairs(_) => self.ends(from).filter(|&to| self.weight(from, to) != 0).count(),
            _ if self.weighty[from] == self.weighty[from + 1] => 0,
            _ => self.weighty[self.sites.len()] - self.weighty[self.ends(from).start] - usize::from(self.is_directed),
        }
    }

    /// Whether any does.
    pub fn starts_at(&self, from: usize) -> bool {
        match self.weights {
            Weights::OfPairs(_) => self.ends(from).any(|to| self.weight(from, to) != 0),
            _ => self.count_from(from) > 0,
        }
    }

    /// It is 0 for a pair that is counted from its other end.
    #[inline]
    pub fn weight(&self, from: usize, to: usize) -> i128 {
        let entry = |matrix: &[f64], from: usize, to: usize| matrix[from * self.sites.len() + to];
        let weight = match self.weights {
            _ if from == to || !self.ends(from).contains(&to) => return 0,
            Weights::Equal => 1.0,
            Weights::OfSites(weights) if weights[from] == 0.0 || weights[to] == 0.0 => return 0,
            Weights::OfSites(weights) => (weights[from] * weights[to]).max(self.unit),
            Weights::OfPairs(matrix) if self.is_directed => entry(matrix, from, to),
            Weights::OfPairs(matrix) => entry(matrix, from, to) + entry(matrix, to, from),
        };
        // However light a pair is, its path shows.
        match (weight / self.unit) as i128 {
            0 => i128::from(weight > 0.0) - i128::from(weight < 0.0),
            units => units,
        }
    }
}

/// A bound on the sum of the sizes of the pairs' weights.
fn checked_total(names: &[String], weights: Weights, is_signed: bool, meter: &Meter) -> Result<f64> {
    let count = names.len();
    let refuse = |whose: String, weight: f64| {
        Err(Error::Argument(match weight {
            _ if weight.is_nan() => format!("the weight {whose} is missing"),
            _ if weight.is_infinite() => format!("the weight {whose} is infinite"),
            _ => format!("the weight {whose} is {weight}; weights must be zero or more"),
        }))
    };
    let mut total = 0.0;
    match weights {
        Weights::Equal => total = (count as f64).powi(2),
        Weights::OfSites(weights) if weights.len() == count => {
            let mut before = 0.0;
            for (name, &weight) in names.iter().zip(weights) {
                if !(0.0..f64::INFINITY).contains(&weight) {
                    return refuse(format!("of site {name:?}"), weight);
                }
                total += 2.0 * before * weight;
                before += weight;
            }
        }
        Weights::OfPairs(matrix) if Some(matrix.len()) == count.checked_mul(count) => {
            for (from, row) in matrix.chunks(count.max(1)).enumerate() {
                for (to, &weight) in row.iter().enumerate().filter(|entry| entry.0 != from) {
                    if !weight.is_finite() || weight < 0.0 && !is_signed {
                        return refuse(format!("from site {:?} to site {:?}", names[from], names[to]), weight);
                    }
                    total += weight.abs();
                }
                meter.advance(1)?;
            }
        }
        Weights::OfSites(weights) => {
            return Err(Error::Argument(format!("there are {} weights for {count} sites", weights.len())));
        }
        Weights::OfPairs(matrix) => {
            let entries = matrix.len();
            return Err(Error::Argument(format!("{entries} weights are no square matrix for {count} sites")));
        }
    }
    Ok(total)
}
