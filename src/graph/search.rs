//! Dijkstra's algorithm, with a queue that is reused from one search to the next.

use super::Graph;
use super::queue::{Buckets, Heap, Queue};

/// Searches one graph, any number of times.
pub(crate) struct Search<'g> {
    graph: &'g Graph,
    buckets: Option<Buckets>,
    heap: Heap,
}

impl<'g> Search<'g> {
    /// With `in_order`, the vertex settled next is the nearest one reached, then the lowest.
    pub fn new(graph: &'g Graph, in_order: bool) -> Search<'g> {
        Search { graph, buckets: Buckets::new(&graph.scale, in_order), heap: Heap::default() }
    }

    /// Whether the fast queue suits this graph's costs.
    pub fn uses_buckets(&self) -> bool {
        self.buckets.is_some()
    }

    /// Lowers `distances`, infinite where nothing is known, to the distance from the nearest source.
    /// Calls `reach(vertex, from)` at each improvement and `settle(vertex, distance)` once it is final.
    #[inline]
    pub fn run(
        &mut self,
        sources: &[u32],
        distances: &mut [f64],
        reach: impl FnMut(u32, u32),
        mut settle: impl FnMut(u32, f64),
    ) {
        self.run_while(sources, distances, reach, |vertex, distance| {
            settle(vertex, distance);
            true
        });
    }

    /// Like `run`, but stops when `settle` returns `false`. Returns whether it ran to its end.
    #[inline]
    pub fn run_while(
        &mut self,
        sources: &[u32],
        distances: &mut [f64],
        reach: impl FnMut(u32, u32),
        settle: impl FnMut(u32, f64) -> bool,
    ) -> bool {
        let (graph, add) = (self.graph, |distance: f64, cost: f64| distance + cost);
        match &mut self.buckets {
            Some(queue) => dijkstra(graph, &graph.costs, add, queue, sources, distances, reach, settle),
            None => dijkstra(graph, &graph.costs, add, &mut self.heap, sources, distances, reach, settle),
        }
    }
}

/// `extend(distance, cost)` is the length of a path after one more step.
#[expect(clippy::too_many_arguments)]
#[inline]
pub(super) fn dijkstra(
    graph: &Graph,
    costs: &[f64],
    extend: impl Fn(f64, f64) -> f64,
    queue: &mut impl Queue,
    sources: &[u32],
    distances: &mut [f64],
    mut reach: impl FnMut(u32, u32),
    mut settle: impl FnMut(u32, f64) -> bool,
) -> bool {
    for &source in sources {
        distances[source as usize] = 0.0;
        queue.push(0.0, source);
    }
    while let Some((distance, vertex)) = queue.pop() {
        if distance > distances[vertex as usize] {
            continue;
        }
        if !settle(vertex, distance) {
            queue.clear();
            return false;
        }
        let arcs = graph.arcs(vertex as usize);
        for (&head, &cost) in graph.heads[arcs.clone()].iter().zip(&costs[arcs]) {
            let through = extend(distance, cost);
            if through < distances[head as usize] {
                distances[head as usize] = through;
                reach(head, vertex);
                queue.push(through, head);
            }
        }
    }
    true
}
