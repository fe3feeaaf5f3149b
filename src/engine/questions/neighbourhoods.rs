//! The vertices near each vertex, from searches that stop early.

use rayon::prelude::*;

use crate::Graph;
use crate::base::memory;
use crate::base::pool::Pool;
use crate::base::progress::Meter;
use crate::base::random::mix;
use crate::graph::{Explorer, Limit};
use crate::{Error, Result, Watch};

/// The searches from which the size of the result is foreseen.
const SAMPLE: u64 = 64;
/// The result grows by about this many entries at a time.
const BATCH_ENTRIES: usize = 1 << 21;
const ADVICE: &str = "ask for a smaller radius or fewer neighbours";

/// How far a neighbourhood goes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reach {
    /// To every vertex at this distance or nearer.
    Radius(f64),
    /// To this many vertices, or to all that can be reached if those are fewer.
    Nearest(usize),
}

/// Each vertex's neighbours, as the rows of a sparse matrix in CSR form. A vertex is not its own neighbour.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neighbourhoods {
    /// The entries of vertex `v` are `first[v]..first[v + 1]`, sorted by distance and then by vertex.
    pub first: Vec<usize>,
    /// The neighbour of each entry.
    pub vertices: Vec<u32>,
    /// The distance to it, which may be zero.
    pub distances: Vec<f64>,
}

impl Graph {
    /// The neighbourhood of every vertex. A result that is too large for memory is refused early, with its size.
    pub fn neighbourhoods(&self, reach: Reach, watch: Watch) -> Result<Neighbourhoods> {
        if let Reach::Radius(radius) = reach
            && (radius.is_nan() || radius < 0.0)
        {
            return Err(Error::Argument(format!("the radius must be zero or more, not {radius}")));
        }
        self.measure(watch)?;
        let count = self.vertex_count();
        let meter = Meter::new(watch, "neighbours", count as u64);
        let explorers = Pool::default();
        let size_at = |draw: u64| {
            Ok(search(self, &explorers, &[(mix(0, draw) % count as u64) as usize], reach, &meter)?[0].len())
        };
        let per_row = (0..SAMPLE).into_par_iter().map(size_at).sum::<Result<usize>>()?.div_ceil(SAMPLE as usize).max(1);
        drop(explorers);
        require_room(per_row as u128 * count as u128)?;
        // Each arc is taken about as often as a row has entries. A grid stores them for the while, if they take less
        // room than the result and fit beside it.
        let steps = self.field().map_or(usize::MAX, |field| field.cells.steps.len());
        let stores_arcs = per_row >= steps && require_room((per_row + steps + 1) as u128 * count as u128).is_ok();
        let graph = if stores_arcs { self.tabulated() } else { self.clone() };
        let explorers = Pool::default();
        let search = |sources: &[usize]| search(&graph, &explorers, sources, reach, &meter);

        let mut all = Neighbourhoods { first: vec![0], vertices: Vec::new(), distances: Vec::new() };
        // A sample can miss a few huge rows, so no batch could be more than a few gigabytes.
        let longest_row = if let Reach::Nearest(most) = reach { most.clamp(1, count) } else { count };
        let batch_rows = (BATCH_ENTRIES / per_row).min((1 << 28) / longest_row).max(4 * rayon::current_num_threads());
        for start in (0..count).step_by(batch_rows) {
            let sources = Vec::from_iter(start..count.min(start + batch_rows));
            let pieces = sources.par_chunks((batch_rows / 64).max(1)).map(search).collect::<Result<Vec<_>>>()?;
            let more: usize = pieces.iter().flatten().map(Vec::len).sum();
            if all.vertices.len() + more > all.vertices.capacity() {
                let room = more.max(all.vertices.len() / 4);
                require_room(room as u128)?;
                all.vertices.reserve_exact(room);
                all.distances.reserve_exact(room);
            }
            for row in pieces.iter().flatten() {
                all.distances.extend(row.iter().map(|entry| entry.0));
                all.vertices.extend(row.iter().map(|entry| entry.1));
                all.first.push(all.vertices.len());
            }
            meter.advance(sources.len() as u64)?;
        }
        Ok(all)
    }
}

fn require_room(entries: u128) -> Result<()> {
    memory::require(12 * entries, || format!("a table of about {entries} neighbours"), ADVICE)
}

fn search<'g>(
    graph: &'g Graph,
    explorers: &Pool<Explorer<'g>>,
    sources: &[usize],
    reach: Reach,
    meter: &Meter,
) -> Result<Vec<Vec<(f64, u32)>>> {
    let (limit, most) = match reach {
        Reach::Radius(radius) => (Limit::new(graph, radius), usize::MAX),
        Reach::Nearest(most) => (Limit::NONE, most),
    };
    let each = |explorer: &mut Explorer| {
        sources.iter().map(|&source| neighbourhood(explorer, source, limit, most, meter)).collect()
    };
    let rows = explorers.lend(|| Explorer::new(graph, true), each);
    meter.advance(0).and(rows)
}

fn neighbourhood(
    explorer: &mut Explorer,
    source: usize,
    limit: Limit,
    most: usize,
    meter: &Meter,
) -> Result<Vec<(f64, u32)>> {
    let mut row = Vec::new();
    explorer.explore(source, meter, |vertex, distance| {
        if vertex != source && limit.admits(distance) && row.len() < most {
            row.push((distance, vertex as u32));
        }
        distance <= limit.horizon() && row.len() < most
    })?;
    row.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    Ok(row)
}
