//! What can be asked of an [`Engine`], a question to a file.

mod block;
mod extremes;
mod geodesic;
mod gradient;
mod map;
mod neighbourhoods;
mod operator;
mod pairs;
mod rows;
mod traffic;

pub use extremes::Extremes;
pub use geodesic::Geodesic;
pub use map::{DistanceMap, MapOptions, Nearest};
pub use neighbourhoods::{Neighbourhoods, Reach};
pub use operator::Operator;
pub use traffic::TrafficMap;

use super::Engine;
use crate::base::named::named_enum;
use crate::{Result, Watch};

/// Declares each reduction's module, which has a function `reduce`, and its variant of [`Reduction`].
macro_rules! reductions {
    ($($(#[$meta:meta])* $variant:ident = $name:literal in $module:ident,)+) => {
        $(mod $module;)+

        named_enum! {
            /// A question whose answer is one number for each vertex, from its distances to those that it reaches.
            pub enum Reduction as "reduction" {
                $($(#[$meta])* $variant = $name,)+
            }
        }

        impl Reduction {
            /// What the number is called, as at the head of a column.
            pub fn quantity(self) -> &'static str {
                match self {
                    $(Reduction::$variant => stringify!($module),)+
                }
            }

            pub(crate) fn of(self, engine: &Engine, watch: Watch) -> Result<Vec<f64>> {
                match self {
                    $(Reduction::$variant => $module::reduce(engine, watch),)+
                }
            }
        }
    };
}

// To add a reduction, add its file and name it here.
reductions! {
    /// The greatest distance.
    Max = "max" in eccentricity,
    /// The mean distance to the others.
    Mean = "mean" in mean_distance,
}
