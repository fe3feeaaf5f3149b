//! Tables that name places in an input: sites, and pairs. `docs/sites.md` gives their rules.

mod cells;
mod doubts;
mod list;
mod names;
mod pairs;
mod place;

pub(crate) use doubts::{doubts_about_paths, doubts_about_places};
pub(crate) use list::{PlacedSites, SitesFile};
pub(crate) use pairs::PairsFile;
