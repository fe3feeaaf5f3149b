//! Graphs from lists of edges or arcs.

use super::Graph;
use crate::{Error, Result};

type Lists = (Vec<usize>, Vec<u32>, Vec<f64>);

impl Graph {
    /// A graph from undirected `(a, b, cost)` edges.
    ///
    /// Zero is a cost like any other. A repeated edge keeps its cheapest cost. Loops and edges of
    /// infinite cost are left out. Negative and NaN costs are refused.
    pub fn from_edges(vertex_count: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Result<Graph> {
        let edges = checked(vertex_count, edges)?;
        let both_ways = edges.iter().flat_map(|&(a, b, cost)| [(a, b, cost), (b, a, cost)]);
        let (first, heads, costs) = adjacency(vertex_count, both_ways);
        drop(edges);
        Graph::assemble(first, heads, costs, None)
    }

    /// Like [`from_edges`](Self::from_edges), for a list that gives each edge in both directions.
    ///
    /// An arc with no equal reverse is refused with [`Error::OneWay`]. To take the cheaper direction
    /// instead, pass the same list to `from_edges`.
    pub fn from_arcs(vertex_count: usize, arcs: impl IntoIterator<Item = (usize, usize, f64)>) -> Result<Graph> {
        let (first, heads, costs) = adjacency(vertex_count, checked(vertex_count, arcs)?.iter().copied());
        for from in 0..vertex_count {
            for arc in first[from]..first[from + 1] {
                let to = heads[arc] as usize;
                let reverse = heads[first[to]..first[to + 1]].binary_search(&(from as u32));
                if !reverse.is_ok_and(|index| costs[first[to] + index] == costs[arc]) {
                    return Err(Error::OneWay { from, to });
                }
            }
        }
        Graph::assemble(first, heads, costs, None)
    }

    /// A graph of one-way `(from, to, cost)` arcs. Row i of its matrix holds the distances from i.
    ///
    /// Costs follow the rules of [`from_edges`](Self::from_edges).
    pub fn directed(vertex_count: usize, arcs: impl IntoIterator<Item = (usize, usize, f64)>) -> Result<Graph> {
        let arcs = checked(vertex_count, arcs)?;
        let with_closed_reverses =
            arcs.iter().flat_map(|&(from, to, cost)| [(from, to, cost), (to, from, f64::INFINITY)]);
        let (first, heads, costs) = adjacency(vertex_count, with_closed_reverses);
        drop(arcs);
        Graph { is_directed: true, ..Graph::unscaled(first, heads, costs) }.scaled()
    }
}

fn checked(count: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Result<Vec<(u32, u32, f64)>> {
    let edges = edges.into_iter();
    // The list itself takes about as much room as one more arc an edge.
    Graph::require_room(count as u128, 3 * edges.size_hint().0 as u128)?;
    let mut kept = Vec::with_capacity(edges.size_hint().0);
    for (from, to, cost) in edges {
        if from.max(to) >= count {
            return Err(Error::Vertex { vertex: from.max(to), count });
        }
        if cost.is_nan() || cost < 0.0 {
            return Err(Error::Cost { from, to, cost });
        }
        if from != to && cost.is_finite() {
            // `abs` turns -0 into 0, whose bits sort with the other costs.
            kept.push((from as u32, to as u32, cost.abs()));
        }
    }
    Ok(kept)
}

/// Groups arcs by tail, sorts them by head and keeps the cheapest of each repeat.
fn adjacency(count: usize, arcs: impl Iterator<Item = (u32, u32, f64)> + Clone) -> Lists {
    let mut first = vec![0; count + 1];
    for (tail, _, _) in arcs.clone() {
        first[tail as usize] += 1;
    }
    for vertex in 0..count {
        first[vertex + 1] += first[vertex];
    }
    let (mut heads, mut costs) = (vec![0; first[count]], vec![0.0; first[count]]);
    for (tail, head, cost) in arcs {
        let slot = &mut first[tail as usize];
        *slot -= 1;
        (heads[*slot], costs[*slot]) = (head, cost);
    }

    let mut kept = 0;
    let mut list: Vec<(u32, u64)> = Vec::new();
    for vertex in 0..count {
        list.clear();
        list.extend((first[vertex]..first[vertex + 1]).map(|arc| (heads[arc], costs[arc].to_bits())));
        list.sort_unstable();
        list.dedup_by_key(|arc| arc.0);
        first[vertex] = kept;
        for &(head, cost) in &list {
            (heads[kept], costs[kept]) = (head, f64::from_bits(cost));
            kept += 1;
        }
    }
    first[count] = kept;
    heads.truncate(kept);
    costs.truncate(kept);
    (first, heads, costs)
}
