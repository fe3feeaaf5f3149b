//! Whole jobs, from an input file to result files: one module for each question.
//!
//! A job checks its outputs, reads the input, asks the engine, and commits its files together. It prints nothing.

mod context;
pub mod distances;
pub mod map;
pub mod marching;
pub mod neighbours;
pub mod pairs;
pub mod paths;
pub mod reduce;
mod rows;

pub use context::{Job, SiteFiles};
