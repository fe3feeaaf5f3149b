//! Makes every sum of costs exact.
//!
//! Floating-point sums depend on their order, so d(a, b) and d(b, a) would differ in the last bits,
//! and a difference along a geodesic could lose all its digits. Costs are therefore rounded to
//! multiples of a power of two, the *unit*, chosen so that the longest distance is under 2^53 units.
//!
//! That ruins tiny costs beside huge ones, but only for pairs that are very near each other. Those
//! pairs are measured again, by a search that stops at a short radius and has a finer unit, and so
//! on down. Each level is exact and so symmetric, and a pair takes the finest level that reaches it.

use rayon::prelude::*;

use super::Graph;
use super::queue::Heap;
use super::scale::{Level, Scale, TWO_TO_52, power_of_two_below, round};
use super::search::{Search, dijkstra};
use crate::{Error, Result};

/// The relative error allowed on each cost, and again on the sum of the costs that miss it.
const TOLERANCE: f64 = 1.0 / (1u64 << 32) as f64;
const LEAST_POSITIVE: f64 = f64::from_bits(1);

/// The unit that puts `longest` under 2^52, which leaves room for rounding up.
fn unit_for(longest: f64) -> f64 {
    (power_of_two_below(longest) / TWO_TO_52 * 2.0).max(LEAST_POSITIVE)
}

/// Fills in `graph.scale`, and rounds the costs if their sums are not exact already.
pub(super) fn make_sums_exact(graph: &mut Graph) -> Result<()> {
    graph.scale = scale_of(graph);
    // Shortcuts can be as long as a path through every vertex.
    if !(graph.scale.dearest * 4.0 * graph.vertex_count() as f64).is_finite() {
        return Err(Error::Overflow("f64"));
    }
    let mut longest = if graph.is_directed { bound_on_one_way_distances(graph) } else { bound_on_distances(graph) };
    if longest / graph.scale.unit >= 2.0 * TWO_TO_52 {
        let unit = unit_for(longest);
        let finer = finer_levels(graph, longest);
        let given = if finer.is_empty() { Vec::new() } else { graph.costs.clone() };
        graph.costs.par_iter_mut().with_min_len(1 << 18).for_each(|cost| *cost = round(*cost, unit));
        graph.scale = Scale { finer, given, is_rounded: true, ..scale_of(graph) };
        longest += 4.0 * unit * graph.vertex_count() as f64;
    }
    graph.scale.longest = longest;
    Ok(())
}

/// An infinite cost is a closed direction in a directed graph, and an overflow in any other.
fn scale_of(graph: &Graph) -> Scale {
    Scale::of(graph.costs.iter().copied().filter(|cost| !graph.is_directed || cost.is_finite()))
}

/// Twice the greatest distance from one vertex of each component. In an image, the middle pixel goes first.
fn bound_on_distances(graph: &Graph) -> f64 {
    let middle = graph.grid().map_or(0, |grid| grid.vertex([grid.depth / 2, grid.height / 2, grid.width / 2]));
    let mut distances = vec![f64::INFINITY; graph.vertex_count()];
    let mut search = Search::new(graph, false);
    let mut farthest = 0.0_f64;
    for root in std::iter::once(middle).chain(0..graph.vertex_count()) {
        if distances[root].is_infinite() && !graph.heads(root).is_empty() {
            search.run(&[root as u32], &mut distances, |_, _| (), |_, distance| farthest = farthest.max(distance));
        }
    }
    2.0 * farthest
}

/// A geodesic crosses the strong component of a hub at most once, and no more dearly than by way of the hub.
/// It leaves that component once, and every other vertex at most once.
fn bound_on_one_way_distances(graph: &Graph) -> f64 {
    let count = graph.vertex_count();
    let hub = (0..count).max_by_key(|&vertex| graph.neighbours(vertex).count()).unwrap_or(0);
    let [from_hub, to_hub] = [&graph.costs, &graph.turned(&graph.costs)].map(|costs| {
        let (mut distances, mut heap) = (vec![f64::INFINITY; count], Heap::default());
        let add = |distance: f64, cost: f64| distance + cost;
        dijkstra(graph, costs, add, &mut heap, &[hub as u32], &mut distances, |_, _| (), |_, _| true);
        distances
    });
    let (mut outward, mut inward, mut elsewhere) = (0.0_f64, 0.0_f64, graph.scale.dearest);
    for vertex in 0..count {
        if (from_hub[vertex] + to_hub[vertex]).is_finite() {
            (outward, inward) = (outward.max(from_hub[vertex]), inward.max(to_hub[vertex]));
        } else {
            elsewhere += graph.neighbours(vertex).map(|(_, cost)| cost).fold(0.0, f64::max);
        }
    }
    outward + inward + elsewhere
}

fn finer_levels(graph: &Graph, mut longest: f64) -> Vec<Level> {
    let mut levels = Vec::new();
    let mut level = Level { unit: unit_for(longest), radius: f64::INFINITY };
    let costs_under = |radius: f64| graph.costs.iter().copied().filter(move |&cost| cost < radius);
    // Rounding moves a cost by under a unit, so only costs below `unit / TOLERANCE` can miss the tolerance.
    while graph.scale.cheapest < level.unit / TOLERANCE {
        let error_past_tolerance =
            |cost: f64| Some((round(cost, level.unit) - cost).abs()).filter(|&e| e > TOLERANCE * cost);
        let errors: f64 = costs_under(level.radius.min(level.unit / TOLERANCE)).filter_map(error_past_tolerance).sum();
        if errors == 0.0 {
            break;
        }
        let worst_on_a_path = errors.min(level.unit * graph.vertex_count() as f64);
        // The cap ensures progress. It bites only where a geodesic could take 2^18 such steps.
        level.radius = (worst_on_a_path / TOLERANCE).min(longest / 4.0);
        longest = level.radius.min(costs_under(level.radius).sum());
        level.unit = unit_for(longest);
        levels.push(level);
    }
    levels
}
