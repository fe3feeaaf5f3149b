//! The diameter, the radius and the eccentricities of one connected piece, exactly, from few propagations.
//!
//! A cell's eccentricity e is its greatest distance. By the triangle inequality, a propagation from s bounds that of
//! every cell v: it is at least d(s, v) and e(s) − d(s, v), and at most d(s, v) + e(s). Cells that the bounds rule out
//! need no propagation of their own (Takes and Kosters, 2011).

use super::euclidean::ROUNDING;
use crate::base::progress::Meter;
use crate::{Extremes, Geodesic, Result};

/// In a hollow shape, all cells are nearly as eccentric, and the bounds rule out few. That shows by this round.
const ROUND_OF_DECISION: usize = 64;

/// It is so if more than one cell in this many is then still undecided.
const FEW_UNDECIDED: usize = 8;

/// Cells that all reach each other, numbered from 0.
pub(super) trait Space {
    /// The length that its distances are counted in.
    fn unit(&self) -> f64;

    /// In rising order, cells among which each cell has one of its farthest.
    fn possible_far_ends(&self) -> Vec<usize>;

    /// The distance from one cell to each.
    fn distances_from(&mut self, cell: usize, meter: &Meter) -> Result<&[f64]>;

    /// Every cell's eccentricity, if the space has a way to those that beats a propagation from each cell.
    fn all_at_once(&mut self, _meter: &Meter) -> Result<Option<Vec<f64>>> {
        Ok(None)
    }

    /// It is in the input's own vertices and lengths.
    fn geodesic(&mut self, from: usize, to: usize, meter: &Meter) -> Result<Geodesic>;
}

/// The first place of the greatest finite distance, and that distance.
pub(super) fn farthest(distances: &[f64]) -> (usize, f64) {
    let mut farthest = (0, f64::NEG_INFINITY);
    for (place, &distance) in distances.iter().enumerate() {
        if distance > farthest.1 && distance.is_finite() {
            farthest = (place, distance);
        }
    }
    farthest
}

/// The extremes of a space of `count` cells. The `meter` advances by that many.
pub(super) fn extremes(space: &mut dyn Space, count: usize, meter: &Meter) -> Result<Extremes> {
    let mut bounds = Bounds {
        lower: vec![0.0; count],
        ends: space.possible_far_ends().into_iter().map(|cell| (cell, f64::INFINITY)).collect(),
        best: Extremes { diameter: 0.0, ends: (0, 0), radius: f64::INFINITY, centre: 0 },
    };
    meter.advance((count - bounds.ends.len()) as u64)?;

    // Each round takes one cell at least from those that may be an end or the centre, since a source is neither.
    let mut central = count / 2;
    let mut may_be_centre = true;
    let mut central_sources_help = true;
    let mut round = 0;
    while may_be_centre || !bounds.ends.is_empty() {
        round += 1;
        if round == ROUND_OF_DECISION
            && bounds.undecided() > count / FEW_UNDECIDED
            && let Some(all) = space.all_at_once(meter)?
        {
            bounds.visit(space, farthest(&all).0, meter)?;
            bounds.visit(space, least_of(&all), meter)?;
            meter.advance(bounds.ends.len() as u64)?;
            break;
        }

        if may_be_centre || central_sources_help {
            // In a round shape, each new source near the middle rules out many ends on the rim.
            let ends_before = bounds.ends.len();
            let far_end = bounds.visit(space, central, meter)?;
            central_sources_help = ends_before > bounds.ends.len() + 1;

            // What is farthest from a cell is far from those around it too, and so raises their lower bounds.
            if may_be_centre && bounds.lower[far_end].is_finite() {
                bounds.visit(space, far_end, meter)?;
            }
        }
        if let Some(end) = greatest_of(&bounds.ends) {
            bounds.visit(space, end, meter)?;
        }

        central = least_of(&bounds.lower);
        may_be_centre = bounds.may_be_centre(central);
    }
    let best = bounds.best;
    Ok(Extremes { diameter: best.diameter * space.unit(), radius: best.radius * space.unit(), ..best })
}

/// The first place of the least number.
fn least_of(numbers: &[f64]) -> usize {
    (0..numbers.len()).min_by(|&a, &b| numbers[a].total_cmp(&numbers[b])).unwrap_or(0)
}

/// The cell that comes with the greatest number.
fn greatest_of(cells: &[(usize, f64)]) -> Option<usize> {
    cells.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|&(cell, _)| cell)
}

struct Bounds {
    /// The least that each cell's eccentricity can be. It is infinite once the cell has been a source.
    lower: Vec<f64>,
    /// The cells that may still end a longer geodesic than the best, each with the most that this could measure.
    ends: Vec<(usize, f64)>,
    /// Among the sources so far.
    best: Extremes,
}

impl Bounds {
    /// Propagates from a cell, and returns the one that is farthest from it.
    fn visit(&mut self, space: &mut dyn Space, source: usize, meter: &Meter) -> Result<usize> {
        let distances = space.distances_from(source, meter)?;
        let (far_end, eccentricity) = farthest(distances);
        if eccentricity > self.best.diameter {
            self.best.diameter = eccentricity;
            self.best.ends = (source.min(far_end), source.max(far_end));
        }
        if eccentricity < self.best.radius {
            self.best.radius = eccentricity;
            self.best.centre = source;
        }

        for (lower, &distance) in self.lower.iter_mut().zip(distances) {
            *lower = lower.max(distance).max(eccentricity - distance);
        }
        self.lower[source] = f64::INFINITY;

        // A longer geodesic would have both of its ends in the list.
        let to_other_end = self.ends.iter().map(|&(end, _)| distances[end]).fold(0.0, f64::max);
        let ends_before = self.ends.len();
        let to_beat = self.best.diameter * (1.0 + ROUNDING);
        self.ends.retain_mut(|(end, upper)| {
            *upper = upper.min(distances[*end] + to_other_end);
            *upper > to_beat && *end != source
        });
        meter.advance((ends_before - self.ends.len()) as u64)?;
        Ok(far_end)
    }

    fn may_be_centre(&self, cell: usize) -> bool {
        self.lower[cell] < self.best.radius * (1.0 - ROUNDING)
    }

    fn undecided(&self) -> usize {
        self.ends.len() + (0..self.lower.len()).filter(|&cell| self.may_be_centre(cell)).count()
    }
}

/// The eccentricity of each of the `count` cells of a space. The `meter` advances by that many.
///
/// Where strings run at any angle, the two bounds of a cell hardly ever meet. So this rules out *far ends* instead.
/// If every cell already has something that is farther than the source s by some margin, then no cell within that
/// margin of s is farther from anything. Only the true far ends, and a few cells behind them, become sources.
pub(super) fn eccentricity(space: &mut dyn Space, count: usize, meter: &Meter) -> Result<Vec<f64>> {
    let mut greatest = vec![0.0_f64; count];
    // Each with its distance from the nearest source.
    let mut ends = Vec::from_iter(space.possible_far_ends().into_iter().map(|cell| (cell, f64::INFINITY)));
    meter.advance((count - ends.len()) as u64)?;

    let mut next = ends.first().map(|&(cell, _)| cell);
    let mut round = 0;
    while let Some(source) = next {
        round += 1;
        if round == ROUND_OF_DECISION
            && ends.len() > count / FEW_UNDECIDED
            && let Some(all) = space.all_at_once(meter)?
        {
            meter.advance(ends.len() as u64)?;
            greatest = all;
            break;
        }

        let distances = space.distances_from(source, meter)?;
        let (far_end, eccentricity) = farthest(distances);
        greatest[source] = eccentricity;
        let mut margin = f64::INFINITY;
        for (greatest, &distance) in greatest.iter_mut().zip(distances) {
            *greatest = greatest.max(distance);
            margin = margin.min(*greatest - distance);
        }

        let ends_before = ends.len();
        ends.retain_mut(|(cell, from_sources)| {
            *from_sources = from_sources.min(distances[*cell]);
            distances[*cell] > margin + ROUNDING * eccentricity
        });
        meter.advance((ends_before - ends.len()) as u64)?;

        // A true far end widens all later margins. Otherwise the sources spread out, to find the next one.
        let is_new = ends.binary_search_by_key(&far_end, |&(cell, _)| cell).is_ok();
        next = if is_new { Some(far_end) } else { greatest_of(&ends) };
    }
    greatest.iter_mut().for_each(|greatest| *greatest *= space.unit());
    Ok(greatest)
}
