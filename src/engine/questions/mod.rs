//! What can be asked of an [`Engine`](super::Engine), a question to a file.

mod block;
mod eccentricity;
mod extremes;
mod mean;
mod operator;
mod pairs;
mod rows;

pub use extremes::Extremes;
pub use operator::Operator;
