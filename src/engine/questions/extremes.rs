//! The diameter and the centre, from the eccentricities.

use crate::base::progress::Meter;
use crate::engine::Engine;
use crate::engine::searches::Searches;
use crate::{Error, Graph, Result};

/// The longest geodesic of a graph, and its most central vertex. Ties go to the lowest vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extremes {
    /// The greatest finite distance.
    pub diameter: f64,
    /// The start and the end of a geodesic of that length.
    pub ends: (usize, usize),
    /// The eccentricity of the centre.
    pub radius: f64,
    /// The vertex of least eccentricity in the largest set of vertices that all reach each other.
    pub centre: usize,
}

impl Engine {
    /// The extremes, given the result of [`eccentricity`](Self::eccentricity). There are none if all is wall.
    pub fn extremes(&self, eccentricity: &[f64]) -> Result<Option<Extremes>> {
        Extremes::of(self.graph(), eccentricity, |start| {
            Searches::new(self, 1)?.from(&[start], None, &Meter::unwatched(), |found| found.farthest())
        })
    }
}

impl Extremes {
    /// `farthest` gives the vertex that is farthest from another, and its distance.
    pub(crate) fn of(
        graph: &Graph,
        eccentricity: &[f64],
        farthest: impl FnOnce(usize) -> Result<(usize, f64)>,
    ) -> Result<Option<Extremes>> {
        let count = graph.vertex_count();
        if eccentricity.len() != count {
            return Err(Error::Argument(format!("{} eccentricities do not fit {count} vertices", eccentricity.len())));
        }
        let vertices = || (0..count).filter(|&vertex| !eccentricity[vertex].is_nan());
        let compare = |a: &usize, b: &usize| eccentricity[*a].total_cmp(&eccentricity[*b]);
        // An islet's eccentricity is the least of all, and says nothing of the middle.
        let sizes = graph.strong_component_sizes();
        let centre = vertices().min_by(|a, b| sizes[*b].cmp(&sizes[*a]).then(compare(a, b)));
        let Some((start, centre)) = vertices().min_by(|a, b| compare(b, a)).zip(centre) else { return Ok(None) };
        let (end, diameter) = farthest(start)?;
        Ok(Some(Extremes { diameter, ends: (start, end), radius: eccentricity[centre], centre }))
    }
}
