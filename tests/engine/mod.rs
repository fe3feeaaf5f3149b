//! Every question, method, lane width and instruction set against plain Dijkstra.

mod areas;
mod large;
mod parts;
mod rows;
mod slopes;
mod summaries;
mod tiles;
mod traffic;

use crate::common::{Case, cases, graphs};
use geopairs::{Engine, EngineOptions, Graph, Method, Simd, Watch};
use proptest::prelude::*;

const UNWATCHED: Watch = &|_| true;

/// Programs may rely on these traits, which a field could take away unseen.
const _: () = {
    const fn crosses_threads_and_panics<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {
    }
    crosses_threads_and_panics::<(Graph, Engine, geopairs::Image, geopairs::FastMarching)>();
};

fn engine(graph: &Graph, method: Method, simd: Option<Simd>) -> Engine {
    let mut options = EngineOptions::default();
    (options.method, options.simd) = (method, simd);
    Engine::new(graph.clone(), &options).unwrap()
}

/// An unprepared engine for each method, and for each instruction set where that matters.
fn engines(graph: &Graph) -> impl Iterator<Item = (Engine, String)> {
    let vectorised =
        Simd::available().flat_map(|simd| [Method::Sweep, Method::Elimination].map(|way| (way, Some(simd))));
    vectorised.chain([(Method::Auto, None), (Method::Dijkstra, None)]).map(|(method, simd)| {
        let mut options = EngineOptions::default();
        (options.method, options.simd, options.expected_rows) = (method, simd, Some(0));
        (Engine::new(graph.clone(), &options).unwrap(), format!("{method} {simd:?}"))
    })
}

/// The stored matrix, which is first held to the oracle.
fn stored(case: &Case) -> Vec<f64> {
    let matrix = engine(&case.graph, Method::Dijkstra, None).matrix::<f64>().unwrap().to_vec();
    case.assert_matrix(&matrix, &case.oracle(), "dijkstra");
    matrix
}

fn one_way_graphs(most: usize) -> impl Strategy<Value = Case> {
    graphs(most).prop_map(|case| Case { graph: Graph::directed(case.count, case.edges.clone()).unwrap(), ..case })
}

fn any_cases(side: usize) -> impl Strategy<Value = Case> {
    prop_oneof![3 => cases(side), 1 => one_way_graphs(side * side)]
}

/// Numbers that look random, for inputs too large to shrink.
fn scrambled(count: usize, range: u64) -> impl Iterator<Item = u64> {
    (1..=count as u64).map(move |index| (index.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20) % 1_000_003 % range)
}
