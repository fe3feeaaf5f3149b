//! Makes every sum of costs exact.
//!
//! Floating-point sums depend on their order, so d(a, b) and d(b, a) would differ in the last bits, and so would the
//! methods. Costs are therefore rounded to multiples of a power of two, the [`Unit`], in which sums are exact up to
//! 2^53 units.
//!
//! No one unit suits both tiny costs and huge distances. So a graph has a [`ladder`] of them, each good up to some
//! radius, and a pair takes its distance from the finest unit that reaches it. Nearly always one unit reaches all.
//! The ladder comes from a [`survey`] of the costs, and the methods that serve many sources also need the [`scale`].
//! A [`limit`] on the distance allows for the rounding.

mod ladder;
mod limit;
mod longest;
mod scale;
#[cfg(feature = "io")]
mod slack;
mod survey;
mod unit;

use std::sync::OnceLock;

pub(crate) use ladder::Ladder;
pub(crate) use limit::Limit;
pub(crate) use scale::Scale;
#[cfg(feature = "io")]
pub(crate) use slack::Slack;
pub(crate) use survey::Survey;
pub(crate) use unit::{Unit, power_of_two_below};

/// What is known of a graph's costs. A graph and its reverse share it.
#[derive(Debug, Default)]
pub(super) struct Exact {
    pub survey: Survey,
    /// Set in a view of a graph in one of its finer units.
    fine_unit: Option<Unit>,
    // Each of these is made when it is first needed.
    ladder: OnceLock<Ladder>,
    scale: OnceLock<Scale>,
}
