//! The readers of graphs. Each gives [`edges::Edges`].

mod columns;
pub mod dimacs;
mod directions;
pub mod edge_list;
pub mod edges;
mod flag;
pub mod labels;
pub mod market;
mod numbered;
