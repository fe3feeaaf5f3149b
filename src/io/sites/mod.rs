//! Files that name places in an input: sites, and pairs. `docs/sites.md` and `docs/areas.md` give their rules.

mod cells;
mod doubts;
mod file;
mod gather;
mod geojson;
mod ids;
mod labels;
mod list;
mod names;
mod pairs;
mod place;
mod shapes;
mod snap;
mod weights;

pub(crate) use doubts::doubts_about_paths;
pub(crate) use file::SitesFile;
pub(crate) use gather::PlacedSites;
pub(crate) use ids::IdsFor;
pub(crate) use pairs::PairsFile;
