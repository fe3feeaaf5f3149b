//! Jobs whose distances come from fast marching, not from the graph.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::context::Context;
use super::rows;
use crate::io::output::matrix::MatrixFile;
use crate::io::{Input, ReadOptions};
use crate::{Distance, Error, FastMarching, Metric, Result, StepLength};

/// Rows for each thread in a piece of the result, at the least. With fewer, threads would wait for each other.
const ROWS_FOR_A_THREAD: usize = 4;

impl Context<'_> {
    /// Like [`read`](Self::read), with fast marching if it `is_wanted`. The graph then has the front's own ways,
    /// through the sides of cells, so it is small and tells truly which sites are cut off.
    pub(super) fn read_with_marching(
        &self,
        is_wanted: bool,
        admit: impl Fn(usize) -> Result<()>,
    ) -> Result<(Input, Option<FastMarching>)> {
        if !is_wanted {
            return Ok((self.read(admit)?, None));
        }
        check_options(self.options)?;
        let input = self.read_input(&ReadOptions { is_for_marching: true, ..self.options.clone() }, admit)?;
        let marching = input.fast_marching().map_err(|error| Error::content(self.input, error))?;
        Ok((input, Some(marching)))
    }
}

/// Refuses an option that would have no effect, since the user expects one.
fn check_options(options: &ReadOptions) -> Result<()> {
    let flags = [
        ("--metric", options.metric.is_some_and(|metric| metric != Metric::Mean)),
        ("--connectivity", options.connectivity.is_some()),
        ("--step-length", options.step_length == Some(StepLength::Unit)),
    ];
    let reason = "fast marching crosses cells at any angle, and takes each value as the cost of a unit of length";
    match flags.into_iter().find(|flag| flag.1) {
        Some((flag, _)) => Err(Error::Argument(format!("{reason}; leave out {flag}"))),
        None => Ok(()),
    }
}

pub(super) fn block<T: Distance>(
    job: &Context,
    marching: &FastMarching,
    [sources, targets]: [&[usize]; 2],
    file: &mut MatrixFile<T>,
) -> Result<()> {
    let rows = (rows::PIECE_BYTES / size_of::<T>()).div_ceil(targets.len());
    let rows = rows.next_multiple_of(ROWS_FOR_A_THREAD * rayon::current_num_threads());
    rows::in_pieces(job, [sources, targets], rows, file, |sources, piece, watch| {
        marching.block_into(sources, targets, piece, watch)
    })
}

/// One front serves all the pairs of a source.
pub(super) fn pairs(job: &Context, marching: &FastMarching, pairs: &[(usize, usize)]) -> Result<Vec<f64>> {
    let mut order: Vec<usize> = (0..pairs.len()).collect();
    order.sort_by_key(|&place| pairs[place].0);
    let done = AtomicUsize::new(0);
    let watch = |_| job.progress("marching", done.load(Ordering::Relaxed) as f64 / pairs.len() as f64).is_ok();
    let rows = order.par_chunk_by(|&a, &b| pairs[a].0 == pairs[b].0).map(|places| {
        let (targets, mut row) = (Vec::from_iter(places.iter().map(|&place| pairs[place].1)), vec![0.0; places.len()]);
        marching.block_into(&[pairs[places[0]].0], &targets, &mut row, &watch)?;
        done.fetch_add(places.len(), Ordering::Relaxed);
        Ok(row)
    });
    let mut distances = vec![0.0; pairs.len()];
    for (&place, distance) in order.iter().zip(rows.collect::<Result<Vec<_>>>()?.concat()) {
        distances[place] = distance;
    }
    Ok(distances)
}
