//! The questions about vertices, asked of [`Sites`].

use super::Prepared;
use crate::graph::Areas;
use crate::{Distance, Error, Geodesic, Matrix, Result, Sites, Watch};

impl Prepared {
    /// Like [`rows_into`](Self::rows_into). The distance between two sites is the least between any of their vertices,
    /// and other paths pay to cross a site like any ground.
    ///
    /// ```
    /// use geopairs::{Graph, Prepared, PreparedOptions, Sites};
    ///
    /// let road = Graph::from_edges(4, [(0, 1, 1.0), (1, 2, 10.0), (2, 3, 2.0)])?;
    /// let sites = Sites::new([("well", vec![0]), ("village", vec![1, 2]), ("mill", vec![3])]);
    /// let mut matrix = [0.0; 9];
    /// Prepared::new(road, &PreparedOptions::default())?.site_rows_into(&sites, Some(&sites), &mut matrix, &|_| true)?;
    /// assert_eq!(matrix, [0.0, 1.0, 13.0, 1.0, 0.0, 2.0, 13.0, 2.0, 0.0]);
    /// # Ok::<(), geopairs::Error>(())
    /// ```
    pub fn site_rows_into<T: Distance>(
        &self,
        sources: &Sites,
        targets: Option<&Sites>,
        out: &mut [T],
        watch: Watch,
    ) -> Result<()> {
        self.fill(sources.areas(), targets.map(Sites::areas), out, watch)
    }

    /// Like [`pairs`](Self::pairs). Each pair is a place in `from` and a place in `to`, counted from 0.
    pub fn site_pairs(&self, from: &Sites, to: &Sites, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<f64>> {
        if let Some((start, end)) = pairs.iter().find(|pair| pair.0 >= from.len() || pair.1 >= to.len()) {
            let (starts, ends) = (from.len(), to.len());
            return Err(Error::Argument(format!("there is no pair {start},{end} of {starts} and {ends} sites")));
        }
        if let (Some(from), Some(to)) = (from.areas().as_points(), to.areas().as_points()) {
            return self.pairs(&Vec::from_iter(pairs.iter().map(|pair| (from[pair.0], to[pair.1]))), watch);
        }
        // One elimination gives the whole block in about the time of a few searches.
        let (starts, ends): (Vec<usize>, Vec<usize>) = pairs.iter().copied().unzip();
        let [rows, columns] = [starts, ends].map(|mut places| {
            places.sort_unstable();
            places.dedup();
            places
        });
        let mut block = Matrix::<f64>::zeroed(rows.len(), columns.len())?;
        self.fill(&from.areas().pick(&rows), Some(&to.areas().pick(&columns)), &mut block, watch)?;
        let place = |list: &[usize], site: usize| list.partition_point(|&other| other < site);
        Ok(pairs.iter().map(|pair| block[place(&rows, pair.0) * columns.len() + place(&columns, pair.1)]).collect())
    }

    /// Like [`geodesics`](Self::geodesics), from the nearest of the vertices `from` to the nearest of each site.
    pub fn site_geodesics(&self, from: &[usize], to: &Sites, watch: Watch) -> Result<Vec<Option<Geodesic>>> {
        self.graph().check_areas(&Areas::from_iter([from.iter().copied()]))?;
        self.engine("paths")?.geodesics(from, to.areas(), 1, watch)
    }
}
