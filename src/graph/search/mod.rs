//! The distances from one source, or from the nearest of several.
//!
//! A [`Propagation`] finds them, by [`tiles`] on a grid and otherwise by [`dijkstra`]'s queue of vertices. An
//! [`Explorer`] reports them one by one instead.

mod dijkstra;
mod explorer;
mod horizon;
mod labels;
mod propagation;
mod queue;
#[cfg(test)]
mod tests;
mod tiles;

pub(crate) use dijkstra::Search;
pub(crate) use explorer::Explorer;
pub(crate) use propagation::{Goal, Propagation};
pub(crate) use queue::{Entry, Heap, Queue};
