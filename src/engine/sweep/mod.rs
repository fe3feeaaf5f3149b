//! Steps 3 and 4: [`prune`] leaves each vertex a few [`shortcuts`] to its ancestors, such that some geodesic of every
//! pair goes up and then down. A *pass* then serves a block of sources: they [`climb`], and come down to every vertex.
//!
//! This is PHAST (Delling, Goldberg, Nowatzyk and Werneck, 2013), with a source in each lane. The way down gives
//! [`rows`] or [`slabs`], and [`pairs`] do without it. In a [`whole`] matrix of real costs, most rows need no pass.

mod branches;
mod climb;
mod pairs;
mod prune;
mod region;
mod rows;
mod schedule;
mod shortcuts;
mod slabs;
mod sweeper;
mod whole;
mod workspace;

use std::sync::Arc;

use branches::Cut;
use fearless_simd::Level;
pub(super) use slabs::{Columns, Descent, SLAB};
use sweeper::Sweeper;

use super::lanes::Width;
use super::rank::{Hierarchy, Tally};
use crate::base::progress::Meter;
use crate::graph::Areas;
use crate::graph::distance::sealed::Buffer;
use crate::{Distance, Graph, Result, Watch};

/// A prepared graph, in the narrowest lanes that suit it.
pub(super) enum Sweep {
    U16(Sweeper<u16>),
    U32(Sweeper<u32>),
    F64(Sweeper<f64>),
}

macro_rules! forward {
    ($sweep:expr, $sweeper:ident => $body:expr) => {
        match $sweep {
            Sweep::U16($sweeper) => $body,
            Sweep::U32($sweeper) => $body,
            Sweep::F64($sweeper) => $body,
        }
    };
}

impl Sweep {
    pub fn new(graph: &Graph, hierarchy: &Arc<Hierarchy>, tally: &Tally, level: Level, watch: Watch) -> Result<Sweep> {
        Ok(match Width::of(graph.measure(watch)?) {
            Width::U16 => Sweep::U16(Sweeper::new(graph, hierarchy, tally, level, watch)?),
            Width::U32 => Sweep::U32(Sweeper::new(graph, hierarchy, tally, level, watch)?),
            Width::F64 => Sweep::F64(Sweeper::new(graph, hierarchy, tally, level, watch)?),
        })
    }

    /// The sources in a block.
    pub fn lanes(&self) -> usize {
        match self {
            Sweep::U16(_) => Sweeper::<u16>::LANES,
            Sweep::U32(_) => Sweeper::<u32>::LANES,
            Sweep::F64(_) => Sweeper::<f64>::LANES,
        }
    }

    pub fn hierarchy(&self) -> &Hierarchy {
        forward!(self, sweeper => &sweeper.hierarchy)
    }

    pub fn rows<T: Distance>(&self, sources: &[usize], out: &mut [T], meter: &Meter) -> Result<()> {
        // With narrower lanes a mirrored pass is faster, and rows in f32 may be too coarse to build on.
        if let (Sweep::F64(sweeper), Buffer::F64(out)) = (self, T::buffer(out))
            && sweeper.are_all(sources)
            && let Some(cut) = Cut::new(&sweeper.tree, sweeper.up())
        {
            return sweeper.whole(&cut, out, meter);
        }
        forward!(self, sweeper => sweeper.rows(sources, out, meter))
    }

    pub fn pairs(&self, pairs: &[(usize, usize)], out: &mut [f64], meter: &Meter) -> Result<()> {
        forward!(self, sweeper => sweeper.pairs(pairs, out, meter))
    }

    pub fn route(&self, wanted: &[u32]) -> Vec<u32> {
        forward!(self, sweeper => sweeper.route(wanted))
    }

    pub fn descent(&self) -> Descent {
        forward!(self, sweeper => sweeper.descent())
    }

    pub fn climb(&self, ranks: &Areas, descent: &mut Descent) {
        forward!(self, sweeper => sweeper.climb(ranks, descent));
    }

    pub fn fill_slab(&self, descent: &mut Descent, route: &mut &[u32], wanted: &[u32], slab: &mut [f64]) {
        forward!(self, sweeper => sweeper.fill_slab(descent, route, wanted, slab));
    }
}
