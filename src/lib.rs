//! All pairs of geodesic distances on images and graphs.
//!
//! Make a [`Graph`] from an [`Image`], a [`Volume`], a mesh, edges or, with the `io` feature, a file. A [`Prepared`]
//! then answers every question about its exact distance matrix, and chooses the method. The [`method`] module has the
//! strategies of Noyel, Angulo and Jeulin (2011), and a bound on them all.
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
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod harness;
#[cfg(feature = "io")]
pub mod io;
#[cfg(feature = "io")]
pub mod job;
pub mod method;
mod prepared;
#[cfg(feature = "study")]
mod report;
#[cfg(feature = "study")]
mod study;

pub use base::error::{Error, Remedy, Result};
pub use base::progress::{Progress, Watch};
pub use base::simd::Simd;
#[cfg(feature = "io")]
#[doc(hidden)]
pub use base::wording;
pub use engine::{DistanceMap, Extremes, Geodesic, MapOptions, Nearest, Neighbourhoods, Operator, Reach, Reduction};
pub use engine::{Engine, EngineOptions, FastMarching, Kernel, Matrix, Method, TrafficMap, TrafficOptions, Weights};
pub use engine::{Object, ObjectOptions, Objects};
pub use graph::distance::Distance;
pub use graph::{Connectivity, Globe, Graph, Image, MeshOptions, Metric, PixelOptions, StepLength, Volume};
pub use graph::{Precision, Sites, Slope, nodata_matcher};
pub use prepared::{Dtype, Prepared, PreparedOptions, Way};

/// Compiles and runs the manual's example.
#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
struct Manual;
