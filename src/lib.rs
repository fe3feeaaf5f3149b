//! All pairs of geodesic distances on images and graphs.
//!
//! Make a [`Graph`] from an [`Image`], from edges or, with the `io` feature, from a file. An [`Engine`]
//! then gives its exact distance matrix, or any rows of it. The [`method`] module has the strategies of
//! Noyel, Angulo and Jeulin (2011), and a bound on them all.
//!
//! | Feature | Adds |
//! |---|---|
//! | `io` | The modules `io`, which reads files, and `job`, which goes from input files to result files. |
//! | `cli` | The command line for those jobs. |
//! | `study` | The commands that reproduce the paper and write the report. |
//!
//! All are on by default.

mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod engine;
mod graph;
#[cfg(feature = "io")]
pub mod io;
#[cfg(feature = "io")]
pub mod job;
pub mod method;
#[cfg(feature = "study")]
mod report;
#[cfg(feature = "study")]
mod study;

pub use base::error::{Error, Result};
pub use base::progress::{Progress, Watch};
pub use engine::{Engine, EngineOptions, Extremes, Kernel, Matrix, Method, Operator, Simd};
pub use graph::distance::Distance;
pub use graph::nodata::{Precision, nodata_matcher};
pub use graph::{Connectivity, Globe, Graph, Image, Metric, PixelOptions, StepLength, Volume};
pub use graph::{FastMarching, Geodesic, MeshOptions, Nearest, Neighbourhoods, Reach};

/// Compiles and runs the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
struct Manual;
