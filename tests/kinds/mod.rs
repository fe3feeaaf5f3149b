//! The globe, knight's moves, volumes, meshes and fast marching, against plain oracles.

#[cfg(feature = "cli")]
mod atlases;
#[cfg(feature = "study")]
mod commands;
#[cfg(feature = "io")]
mod files;
mod grids;
mod marching;
mod meshes;
mod stacks;

use crate::common::Case;
use geopairs::method::{Run, RunOptions, StrategyKind, Terrain};
use geopairs::{Engine, EngineOptions, Method};

/// Holds every method and every strategy to the oracle's matrix.
fn assert_everything_agrees(case: &Case) {
    let expected = case.oracle();
    for &method in Method::ALL {
        let mut options = EngineOptions::default();
        options.method = method;
        let matrix = Engine::new(case.graph.clone(), &options).unwrap().matrix::<f64>().unwrap();
        case.assert_matrix(&matrix, &expected, method.name());
    }
    let terrain = Terrain::new(&case.graph);
    for &kind in StrategyKind::ALL {
        let mut matrix = vec![f64::NAN; expected.len()];
        Run::new(&terrain, kind, &RunOptions::default()).unwrap().fill_matrix(&mut matrix, |_| true).unwrap();
        case.assert_matrix(&matrix, &expected, kind.name());
    }
}

fn assert_close(got: f64, want: f64) {
    assert!(got == want || (got - want).abs() <= 1e-9 * want.min(f64::MAX), "{got} is not {want}");
}
