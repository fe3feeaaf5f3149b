//! The places that a question is about.

use super::Areas;

/// Named sets of vertices, in order. A site is as near as the nearest of its vertices.
///
/// ```
/// use geopairs::Sites;
///
/// let sites = Sites::new([("well", vec![7]), ("village", vec![20, 21, 30])]);
/// assert_eq!((sites.names()[1].as_str(), sites.vertices_of(1)), ("village", &[20, 21, 30][..]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sites {
    names: Vec<String>,
    areas: Areas<'static>,
}

impl Sites {
    /// From each site's name and vertices.
    pub fn new(sites: impl IntoIterator<Item = (impl Into<String>, impl IntoIterator<Item = usize>)>) -> Sites {
        let (names, areas): (_, Vec<_>) = sites.into_iter().map(|(name, area)| (name.into(), area)).unzip();
        Sites { names, areas: Areas::from_iter(areas) }
    }

    /// A site on each vertex, named by its place in the list, from 1.
    pub fn from_vertices(vertices: &[usize]) -> Sites {
        Sites::new(vertices.iter().zip(1usize..).map(|(&vertex, number)| (number.to_string(), [vertex])))
    }

    /// The number of sites.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// The name of each site.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The vertices of the site at a place in the list, from 0. One that does not exist has none.
    pub fn vertices_of(&self, site: usize) -> &[usize] {
        if site < self.len() { self.areas.get(site) } else { &[] }
    }

    /// The vertices of one site after another.
    pub fn vertices(&self) -> &[usize] {
        self.areas.vertices()
    }

    /// Each of those, with the name of its site.
    pub fn iter(&self) -> impl Iterator<Item = (&str, usize)> {
        self.areas.members().map(|(vertex, site)| (self.names[site].as_str(), vertex))
    }

    /// For each of those, its site, counted from 1.
    pub(crate) fn zones(&self) -> Vec<u32> {
        self.areas.members().map(|(_, site)| site as u32 + 1).collect()
    }

    pub(crate) fn areas(&self) -> &Areas<'static> {
        &self.areas
    }
}
