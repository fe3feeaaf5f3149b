//! The places that a question is about.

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
    vertices: Vec<usize>,
    /// Where the vertices of each site end.
    ends: Vec<usize>,
}

impl Sites {
    /// From each site's name and vertices.
    pub fn new(sites: impl IntoIterator<Item = (impl Into<String>, impl IntoIterator<Item = usize>)>) -> Sites {
        let mut all = Sites::default();
        for (name, vertices) in sites {
            all.names.push(name.into());
            all.vertices.extend(vertices);
            all.ends.push(all.vertices.len());
        }
        all
    }

    /// A site on each vertex, named by its place in the list, from 1.
    pub fn from_vertices(vertices: &[usize]) -> Sites {
        Sites::new(vertices.iter().zip(1usize..).map(|(&vertex, number)| (number.to_string(), [vertex])))
    }

    /// The number of sites.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name of each site.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The vertices of the site at a place in the list, from 0. One that does not exist has none.
    pub fn vertices_of(&self, site: usize) -> &[usize] {
        let Some(&end) = self.ends.get(site) else { return &[] };
        &self.vertices[site.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    /// The vertices of one site after another.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// Each of those, with the name of its site.
    pub fn iter(&self) -> impl Iterator<Item = (&str, usize)> {
        self.names
            .iter()
            .enumerate()
            .flat_map(|(site, name)| self.vertices_of(site).iter().map(|&at| (name.as_str(), at)))
    }

    /// For each of those, its site, counted from 1.
    pub(crate) fn zones(&self) -> Vec<u32> {
        (0..self.len()).flat_map(|site| std::iter::repeat_n(site as u32 + 1, self.vertices_of(site).len())).collect()
    }
}
