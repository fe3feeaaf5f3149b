//! The nearest of several sources, from one search that starts at them all.

use super::Graph;
use super::explorer::Explorer;
use super::scale::Level;
use crate::base::progress::Meter;
use crate::{Result, Watch};

/// For each vertex, its nearest source.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The distance from that source, or infinity if none reaches the vertex.
    pub distances: Vec<f64>,
    /// That source's place in the list. Of several that are equally near, it is the first.
    pub sources: Vec<Option<u32>>,
}

impl Graph {
    /// The distance to every vertex from the nearest of the sources, and which that is.
    pub fn nearest(&self, sources: &[usize], watch: Watch) -> Result<Nearest> {
        self.check_vertices(sources)?;
        let count = self.vertex_count();
        let starts: Vec<u32> = sources.iter().map(|&source| source as u32).collect();
        let meter = Meter::new(watch, "searching", count as u64);
        meter.advance(0)?;
        let mut explorer = Explorer::new(self, false);
        let mut at_level = |level: Option<Level>| -> Result<Nearest> {
            let (mut distances, mut settled) = (vec![f64::INFINITY; count], 0u64);
            let settle = |vertex: usize, distance: f64| {
                (distances[vertex], settled) = (distance, settled + 1);
                settled % (1 << 14) != 0 || meter.advance(1 << 14).is_ok()
            };
            if !explorer.search_level(level, &starts, &meter, |_, _| (), settle)? {
                return Err(crate::Error::Interrupted);
            }
            Ok(Nearest { sources: self.zones(level, sources, &distances, &meter)?, distances })
        };
        let mut nearest = at_level(None)?;
        for level in self.levels().skip(1) {
            let finer = at_level(level)?;
            for vertex in (0..count).filter(|&vertex| finer.sources[vertex].is_some()) {
                (nearest.distances[vertex], nearest.sources[vertex]) = (finer.distances[vertex], finer.sources[vertex]);
            }
        }
        Ok(nearest)
    }

    /// Each source in turn claims the vertices that it reaches by geodesic steps and that are still free.
    fn zones(
        &self,
        level: Option<Level>,
        sources: &[usize],
        distances: &[f64],
        meter: &Meter,
    ) -> Result<Vec<Option<u32>>> {
        let (mut zones, mut stack, mut claimed) = (vec![None; distances.len()], Vec::new(), 0u64);
        for (zone, &source) in (0..).zip(sources) {
            if zones[source].is_none() {
                zones[source] = Some(zone);
                stack.push(source);
            }
            while let Some(vertex) = stack.pop() {
                claimed += 1;
                if claimed % (1 << 16) == 0 {
                    meter.advance(0)?;
                }
                for arc in self.arcs(vertex) {
                    let (head, through) = (self.heads[arc] as usize, distances[vertex] + self.cost_at(level, arc));
                    if through == distances[head] && through.is_finite() && zones[head].is_none() {
                        zones[head] = Some(zone);
                        stack.push(head);
                    }
                }
            }
        }
        Ok(zones)
    }
}
