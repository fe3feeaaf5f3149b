//! The distances from some sources to some targets.

use rayon::prelude::*;

use crate::base::pool::Pool;
use crate::base::progress::Meter;
use crate::engine::prepare::Ranked;
use crate::engine::scan::Scanner;
use crate::engine::sites::AmongSites;
use crate::engine::{Engine, Matrix, Method, searches};
use crate::graph::Areas;
use crate::graph::distance::check_buffer;
use crate::graph::distance::sealed::Buffer;
use crate::{Distance, Result, Watch};

impl Engine {
    /// Fills `out` with a row for each source and a column for each target. Either list may repeat a vertex.
    ///
    /// One call for all the sources is much the fastest.
    ///
    /// ```
    /// use geopairs::{Engine, EngineOptions, Graph};
    ///
    /// let graph = Graph::from_edges(3, [(0, 1, 2.0), (1, 2, 5.0)])?;
    /// let mut options = EngineOptions::default();
    /// options.expected_rows = Some(0);
    /// let (sites, mut block) = ([0, 2], [0.0; 4]);
    /// Engine::new(graph, &options)?.block_into(&sites, &sites, &mut block, &|_| true)?;
    /// assert_eq!(block, [0.0, 7.0, 7.0, 0.0]);
    /// # Ok::<(), geopairs::Error>(())
    /// ```
    pub fn block_into<T: Distance>(
        &self,
        sources: &[usize],
        targets: &[usize],
        out: &mut [T],
        watch: Watch,
    ) -> Result<()> {
        self.block_into_buffer(&Areas::points(sources), &Areas::points(targets), T::buffer(out), watch)
    }

    #[inline(never)]
    pub(crate) fn block_into_buffer(&self, sources: &Areas, targets: &Areas, out: Buffer, watch: Watch) -> Result<()> {
        match out {
            Buffer::F32(out) => self.block(sources, targets, out, watch),
            Buffer::F64(out) => self.block(sources, targets, out, watch),
        }
    }

    fn block<T: Distance>(&self, sources: &Areas, targets: &Areas, out: &mut [T], watch: Watch) -> Result<()> {
        self.graph.check_areas(sources)?;
        self.graph.check_areas(targets)?;
        check_buffer(self.graph(), [sources.len(), targets.len()], out)?;
        if out.is_empty() {
            return Ok(());
        }
        let are_whole_rows = targets.are_all(self.graph.vertex_count());
        if let Some(sources) = sources.as_points().filter(|_| are_whole_rows && sources.len() < 2 * targets.len()) {
            return self.rows(sources, out, watch);
        }
        // Sources cost more than targets do. But to turn a directed graph round is to prepare it again.
        if sources.len() > 2 * targets.len()
            && !(self.graph.is_directed() && self.sweep.get().is_some())
            && let Ok(mut turned) = Matrix::<T>::zeroed(targets.len(), sources.len())
        {
            self.reversed()?.block(targets, sources, &mut turned, watch)?;
            let meter = Meter::new(watch, "distances", 0);
            return out.par_chunks_mut(targets.len()).enumerate().try_for_each(|(source, row)| {
                row.iter_mut().zip(turned[source..].iter().step_by(sources.len())).for_each(|(to, from)| *to = *from);
                if source % 256 == 0 { meter.advance(0) } else { Ok(()) }
            });
        }

        let (plan, ends) = (self.plan(), [sources, targets]);
        let rival = self.rival(plan.searches(sources.len(), targets.len() as f64));
        let Some(Ranked { hierarchy, tally }) = self.ranked_for_sites(plan.patience(rival, false), watch)? else {
            return searches::block(self, ends, out, watch);
        };
        let preparation = if self.sweep.get().is_some() { 0.0 } else { plan.preparation(tally) };
        let sweeping = preparation + plan.passes(tally, sources.len(), targets.len(), false);
        if self.method != Method::Sweep && !are_whole_rows {
            let sites = AmongSites::new(self.graph(), hierarchy, ends);
            let eliminating = plan.elimination(&sites.tally);
            let is_best = self.method == Method::Elimination || eliminating < rival.min(sweeping);
            if is_best && self.has_room(plan.elimination_bytes(&sites.tally, tally), "the elimination")? {
                sites.write(None, self.level, out, watch)?;
                return self.refine_block(&sites, plan.vertices_searched_in(eliminating), ends, out, watch);
            }
        }
        match if sweeping < rival { self.prepare_sweep(watch)? } else { None } {
            Some(sweep) => scan_block(&Scanner::new(self, Some(sweep), watch)?, ends, out, watch),
            None => searches::block(self, ends, out, watch),
        }
    }

    /// Corrects the pairs that are too near for the graph's own unit. Short searches do that best, but where they
    /// would settle more than `budget` vertices a unit, elimination is repeated in each finer unit.
    fn refine_block<T: Distance>(
        &self,
        sites: &AmongSites,
        budget: u64,
        ends: [&Areas; 2],
        out: &mut [T],
        watch: Watch,
    ) -> Result<()> {
        let finer = &self.graph.scale().finer;
        if finer.is_empty() || searches::refine_block(self.graph(), ends, budget * finer.len() as u64, out, watch)? {
            return Ok(());
        }
        finer.iter().try_for_each(|&unit| sites.write(Some(unit), self.level, out, watch))
    }
}

fn scan_block<T: Distance>(
    scanner: &Scanner,
    [sources, targets]: [&Areas; 2],
    out: &mut [T],
    watch: Watch,
) -> Result<()> {
    let mut columns = Vec::from_iter(targets.members().map(|(vertex, column)| (scanner.position(vertex), column)));
    columns.sort_unstable();
    let repeats = Vec::from_iter(columns.chunk_by(|a, b| a.0 == b.0));
    let selection = scanner.select(repeats.iter().map(|repeat| repeat[0].0));
    // Sources that are near each other climb the same ancestors.
    let mut rows = Vec::from_iter(sources.iter().zip(out.chunks_mut(targets.len())));
    rows.sort_unstable_by_key(|row| scanner.position(row.0[0]));
    let (meter, readers, lanes) =
        (Meter::new(watch, "distances", sources.len() as u64), Pool::default(), scanner.lanes());
    rows.par_chunks_mut(lanes).with_max_len(1).try_for_each(|rows| {
        let positions = Areas::from_iter(rows.iter().map(|row| row.0.iter().map(|&at| scanner.position(at))));
        rows.iter_mut().for_each(|(_, row)| row.fill(T::from_f64(f64::INFINITY)));
        let mut copy = |first: usize, slab: &mut [f64]| {
            for (distances, repeat) in slab.chunks_exact(lanes).zip(&repeats[first..]) {
                for &(_, column) in *repeat {
                    rows.iter_mut()
                        .zip(distances)
                        .for_each(|((_, row), &distance)| row[column] = T::from_f64(distance.min(row[column].into())));
                }
            }
        };
        readers.lend(
            || scanner.reader(),
            |reader| {
                reader.start(&positions, &meter)?;
                reader.refine(&positions, &meter)?;
                reader.scan(selection.columns(), &meter, &mut copy)
            },
        )?;
        meter.advance(positions.len() as u64)
    })
}
