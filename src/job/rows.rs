//! Takes rows from the engine to a file, a piece at a time, so that the matrix may be larger than memory.

use std::sync::mpsc;

use super::context::Context;
use crate::base::memory;
use crate::io::output::matrix::MatrixFile;
use crate::{Distance, Engine, Matrix, Progress, Result, Watch};

/// Rows are written in pieces of about this size.
pub const PIECE_BYTES: usize = 16 << 20;

/// Whole rows. One piece is computed while another is being written.
pub(super) fn whole<T: Distance>(
    job: &Context,
    engine: &Engine,
    sources: &[usize],
    file: &mut MatrixFile<T>,
) -> Result<()> {
    let count = engine.graph().vertex_count();
    let row_bytes = count * size_of::<T>();
    let affordable = (memory::available() / 4) as usize / row_bytes;
    let rows = (PIECE_BYTES / row_bytes).max(1).next_multiple_of(engine.batch_rows());
    let rows = rows.min(affordable.max(1)).min(sources.len());
    let (to_writer, full) = mpsc::channel::<(Matrix<T>, usize)>();
    let (to_engine, empty) = mpsc::channel();
    for _ in 0..sources.len().div_ceil(rows).min(2) {
        to_engine.send(Matrix::zeroed(rows, count)?).ok();
    }
    job.progress("distances", 0.0)?;
    // Either side stops when the other hangs up, and then the other has the error.
    let (mut computed, mut done) = (Ok(()), 0);
    let written = std::thread::scope(|scope| {
        scope.spawn(|| {
            let to_writer = to_writer;
            computed = sources.chunks(rows).zip(empty).try_for_each(|(sources, mut piece)| {
                engine.rows_into(sources, &mut piece[..sources.len() * count])?;
                to_writer.send((piece, sources.len())).ok();
                Ok(())
            });
        });
        full.into_iter().try_for_each(move |(piece, rows)| {
            file.write_rows(&piece[..rows * count])?;
            to_engine.send(piece).ok();
            done += rows;
            job.progress("distances", done as f64 / sources.len() as f64)
        })
    });
    written.and(computed)
}

/// Some columns of some rows. The engine is fastest with all of them in one call, so pieces are as large as can be.
pub(super) fn block<T: Distance>(
    job: &Context,
    engine: &Engine,
    [sources, targets]: [&[usize]; 2],
    file: &mut MatrixFile<T>,
) -> Result<()> {
    in_pieces(job, [sources, targets], usize::MAX, file, |sources, piece, watch| {
        engine.block_into(sources, targets, piece, watch)
    })
}

/// Has `fill` compute at most so many rows at a time, or fewer if memory is short.
pub(super) fn in_pieces<T: Distance>(
    job: &Context,
    [sources, targets]: [&[usize]; 2],
    most_rows: usize,
    file: &mut MatrixFile<T>,
    fill: impl Fn(&[usize], &mut [T], Watch) -> Result<()>,
) -> Result<()> {
    let row_bytes = targets.len() * size_of::<T>();
    // The rest is for the engine's own tables.
    let affordable = ((memory::available() / 3) as usize / row_bytes).clamp(1, most_rows);
    let pieces = sources.len().div_ceil(affordable);
    let rows = sources.len().div_ceil(pieces);
    let mut piece = Matrix::<T>::zeroed(rows, targets.len())?;
    for (number, sources) in sources.chunks(rows).enumerate() {
        let piece = &mut piece[..sources.len() * targets.len()];
        let overall = |done: f64| (number as f64 + done) / pieces as f64;
        let watch = |progress: Progress| (job.watch)(Progress { done: overall(progress.done), ..progress });
        fill(sources, piece, &watch)?;
        let at_a_time = targets.len() * (PIECE_BYTES / row_bytes).max(1);
        for (index, some) in piece.chunks(at_a_time).enumerate() {
            job.progress("writing", overall((index * at_a_time) as f64 / piece.len() as f64))?;
            file.write_rows(some)?;
        }
    }
    Ok(())
}
