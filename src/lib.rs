//! All pairs of geodesic distances on images and graphs.
//!
//! Make a [`Graph`] from an [`Image`], from edges or, with the `io` feature, from a file. An [`Engine`]
//! then gives its exact distance matrix, or any rows of it. The [`method`] module has the strategies of
//! Noyel, Angulo and Jeulin (2011), and a bound on them all.

mod bits;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod distance;
mod engine;
mod error;
mod graph;
#[cfg(feature = "io")]
pub mod io;
#[cfg(feature = "cli")]
mod job;
mod memory;
pub mod method;
mod named;
mod nodata;
mod pool;
mod progress;
mod random;
#[cfg(feature = "cli")]
mod range;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod study;

pub use distance::Distance;
pub use engine::{Engine, EngineOptions, Extremes, Kernel, Matrix, Method, Operator, Simd};
pub use error::{Error, Result};
pub use graph::{Connectivity, Globe, Graph, Image, Metric, PixelOptions, StepLength, Volume};
pub use graph::{FastMarching, Geodesic, MeshOptions, Nearest, Neighbourhoods, Reach};
pub use nodata::{Precision, nodata_matcher};
pub use progress::{Progress, Watch};

/// Compiles and runs the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
struct Manual;
