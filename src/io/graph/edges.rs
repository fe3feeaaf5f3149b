//! From the edges of a file to an input.

use crate::io::{Input, Source};
use crate::{Error, Graph, Result};

/// Edges as a file lists them, between vertices numbered from 0.
pub struct Edges {
    pub vertex_count: usize,
    pub ends: Vec<[u32; 2]>,
    pub weights: Vec<f64>,
    /// Whether each is an arc, which says nothing of the way back.
    pub is_directed: bool,
    pub labels: Option<Vec<String>>,
}

impl Edges {
    pub fn into_input(self, source: &Source) -> Result<Input> {
        let edges = self.ends.into_iter().zip(self.weights).map(|([a, b], weight)| (a as usize, b as usize, weight));
        let graph = match (self.is_directed, source.options.directed, source.options.symmetrize) {
            (_, true, true) => return Err(source.error("give --directed or --symmetrize, not both")),
            (true, true, _) => Graph::directed(self.vertex_count, edges),
            (true, _, false) => Graph::from_arcs(self.vertex_count, edges),
            _ => Graph::from_edges(self.vertex_count, edges),
        };
        let graph = graph.map_err(|error| match error {
            // The formats that have arcs number their vertices from 1.
            Error::OneWay { from, to } => source.error(format_args!(
                "the arc from {} to {} has no equal reverse; --symmetrize takes the cheaper direction, and --directed keeps both",
                from + 1,
                to + 1
            )),
            other => source.named(other),
        })?;
        Ok(Input { labels: self.labels, notes: source.notes.take(), ..Input::of(graph) })
    }
}
