//! The note on cells that fast marching cuts off, though they touch the rest at a corner.

use crate::Graph;
use crate::base::wording::Setting;
use crate::graph::{Grid, Motion};
use crate::io::Source;

pub(super) fn note(graph: &Graph, source: &Source) {
    let Some(field) = graph.field() else { return };
    let grid = &field.cells.grid;
    // Whoever forbids cutting corners expects such cells to be apart.
    let may_surprise = field.options.motion == Motion::Front && !field.options.no_corner_cutting;
    if !may_surprise || grid.wall_count == 0 || !has_touching_parts(grid, &graph.components()) {
        return;
    }
    let other_method = Setting::word("method", "auto");
    source.note(format_args!(
        "some cells touch the rest only diagonally, and are cut off, since the front of fast marching passes only \
         through the faces of cells; {other_method} passes there"
    ));
}

/// Whether two open cells of different `parts` touch.
fn has_touching_parts(grid: &Grid, parts: &[u32]) -> bool {
    let planes = if grid.is_volume { 0..=1 } else { 0..=0 };
    let moves = planes.flat_map(|z| (-1..=1).flat_map(move |y| (-1..=1).map(move |x| [z, y, x])));
    // Each pair of cells needs to be tried from one of its ends only.
    let is_forward_diagonal = |by: &[isize; 3]| *by > [0; 3] && by.iter().filter(|&&cells| cells != 0).count() > 1;
    let diagonals = Vec::from_iter(moves.filter(is_forward_diagonal));

    let mut open = (0..parts.len()).filter(|&vertex| !grid.walls[vertex]);
    open.any(|vertex| {
        let cell = grid.cell(vertex);
        let mut others = diagonals.iter().filter_map(|&by| grid.shifted(cell, by));
        others.any(|other| !grid.walls[other] && parts[other] != parts[vertex])
    })
}
