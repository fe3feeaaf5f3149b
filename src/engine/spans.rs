//! A mask or a picture of labels as runs of cells along its rows, and the connected pieces that those make.

use crate::Result;
use crate::base::memory;
use crate::graph::{Grid, UnionFind};

/// The memory that a span may come to need, with its share of a piece and of a shape.
const BYTES_FOR_A_SPAN: u128 = 160;

/// Cells side by side in one row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// In a volume, the rows of all the planes are numbered through.
    pub row: u32,
    pub start: u32,
    /// The column after the last.
    pub end: u32,
}

impl Span {
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    /// Its cells, in a grid of this `width`.
    pub fn vertices(self, width: usize) -> std::ops::Range<usize> {
        let first = self.row as usize * width + self.start as usize;
        first..first + self.len()
    }
}

/// Each longest span of cells with one label, in the order of the vertices.
pub(super) fn spans<T, L: PartialEq>(
    cells: &[T],
    width: usize,
    label: impl Fn(&T) -> Option<L>,
) -> Result<Vec<(Span, L)>> {
    let mut spans = Vec::new();
    for (row, cells) in (0..).zip(cells.chunks(width)) {
        let room = spans.capacity();
        let mut start = 0;
        for run in cells.chunk_by(|a, b| label(a) == label(b)) {
            let end = start + run.len() as u32;
            spans.extend(label(&run[0]).map(|label| (Span { row, start, end }, label)));
            start = end;
        }
        if spans.capacity() > room {
            let job = || "the outline of this mask".into();
            memory::require(BYTES_FOR_A_SPAN * spans.capacity() as u128, job, "use a smaller or smoother input")?;
        }
    }
    Ok(spans)
}

/// Calls `visit` with the places of each span of one row and each of another that lie side by side, or meet at a
/// corner, from left to right.
pub(super) fn for_each_contact(
    first: impl Iterator<Item = (usize, Span)>,
    second: impl Iterator<Item = (usize, Span)> + Clone,
    mut visit: impl FnMut(usize, usize),
) {
    let mut second = second.peekable();
    for (place, span) in first {
        while second.next_if(|(_, other)| other.end < span.start).is_some() {}
        for (other_place, _) in second.clone().take_while(|(_, other)| other.start <= span.end) {
            visit(place, other_place);
        }
    }
}

/// Connected cells with one label.
pub(super) struct Piece<L> {
    pub label: L,
    pub spans: Vec<Span>,
    pub cell_count: usize,
}

/// The pieces, in the order of their first cells. With `no_corner_cutting`, cells join only through their sides.
pub(super) fn pieces<L: Copy + PartialEq>(spans: &[(Span, L)], grid: &Grid, no_corner_cutting: bool) -> Vec<Piece<L>> {
    let row_count = grid.depth * grid.height;
    let start_of = |row: usize| spans.partition_point(|(span, _)| (span.row as usize) < row);
    let row_starts = Vec::from_iter((0..=row_count).map(start_of));
    let spans_in = |row: usize| (row_starts[row]..row_starts[row + 1]).map(|place| (place, spans[place].0));

    // In planes, rows and columns.
    let later_rows: &[[isize; 3]] =
        if no_corner_cutting { &[[0, 1, 0], [1, 0, 0]] } else { &[[0, 1, 0], [1, -1, 0], [1, 0, 0], [1, 1, 0]] };
    let mut sets = UnionFind::new(spans.len());
    for row in 0..row_count {
        let first_cell = grid.cell(row * grid.width);
        for other in later_rows.iter().filter_map(|&by| grid.shifted(first_cell, by)) {
            for_each_contact(spans_in(row), spans_in(other / grid.width), |a, b| {
                let [(upper, upper_label), (lower, lower_label)] = [spans[a], spans[b]];
                let share_a_side = upper.start < lower.end && lower.start < upper.end;
                if upper_label == lower_label && (share_a_side || !no_corner_cutting) {
                    sets.join(a, b);
                }
            });
        }
    }

    let mut pieces: Vec<Piece<L>> = Vec::new();
    let mut piece_of = vec![0; spans.len()];
    for (place, (&(span, label), root)) in spans.iter().zip(sets.into_roots()).enumerate() {
        if root as usize == place {
            piece_of[place] = pieces.len();
            pieces.push(Piece { label, spans: Vec::new(), cell_count: 0 });
        }
        let piece = &mut pieces[piece_of[root as usize]];
        piece.spans.push(span);
        piece.cell_count += span.len();
    }
    pieces
}

impl<L> Piece<L> {
    /// Its cells, in rising order.
    pub fn vertices(&self, width: usize) -> impl Iterator<Item = usize> {
        self.spans.iter().flat_map(move |span| span.vertices(width))
    }
}

/// A value for each vertex of a grid, from those for the cells of some pieces. The other vertices have NaN.
pub(super) fn paint<'p, L: 'p>(grid: &Grid, pieces: impl Iterator<Item = (&'p Piece<L>, Vec<f64>)>) -> Vec<f64> {
    let mut layer = memory::filled(grid.walls.len(), f64::NAN, false);
    for (piece, values) in pieces {
        piece.vertices(grid.width).zip(values).for_each(|(vertex, value)| layer[vertex] = value);
    }
    layer
}
