//! The sets of inputs that the report takes means over: a family, a part of one, a file, or all the files.

use super::published::NOISE;
use super::results::{Case, Group, Results};
use super::samples::distinct;
use crate::Connectivity;

/// The name of a pool of files, in the report and in `curves.csv`.
pub const POOL: &str = "all files";

/// The results of some inputs that are alike.
#[derive(Clone)]
pub struct View<'a> {
    pub results: &'a Results,
    pub group: Group,
    /// The part of the family that it holds, or `None` for the whole.
    pub population: Option<&'a str>,
    pub(super) cases: Vec<usize>,
}

impl Results {
    /// In order of appearance.
    pub fn groups(&self) -> Vec<&Group> {
        distinct(self.cases.iter().map(|case| &case.group))
    }

    /// One for each group.
    pub fn views(&self) -> Vec<View<'_>> {
        self.groups().into_iter().map(|group| self.view(group.clone(), |case| case.group == *group)).collect()
    }

    /// The families that are like the paper's: 25×25, with 8 neighbours and the sum metric.
    pub fn views_as_published(&self) -> Vec<View<'_>> {
        self.views().into_iter().filter(|view| view.group.size == Some(25) && view.group.has_default_graph()).collect()
    }

    /// All the files together, under each neighbourhood and metric that has several.
    pub fn pools(&self) -> Vec<View<'_>> {
        let pool_of = |case: &Case| case.is_file().then(|| Group { input: POOL.to_owned(), ..case.group.clone() });
        let pool = |group: Group| self.view(group.clone(), |case| pool_of(case).as_ref() == Some(&group));
        let pools = distinct(self.cases.iter().filter_map(pool_of)).into_iter().map(pool);
        pools.filter(|pool| pool.cases.len() > 1).collect()
    }

    /// What an experiment's page shows: its pools, and then each file and each population.
    pub fn shown(&self) -> Vec<View<'_>> {
        [self.pools(), apart(&self.views())].concat()
    }

    fn view(&self, group: Group, holds: impl Fn(&Case) -> bool) -> View<'_> {
        let cases = (0..self.cases.len()).filter(|&case| holds(&self.cases[case])).collect();
        View { results: self, group, population: None, cases }
    }
}

impl Group {
    pub fn has_default_graph(&self) -> bool {
        self.connectivity == Some(Default::default()) && self.metric == Some(Default::default())
    }
}

/// The same views, with each family that mixes populations split into them.
pub fn apart<'a>(views: &[View<'a>]) -> Vec<View<'a>> {
    let split = |view: &View<'a>| {
        let mut populations = distinct(view.cases().map(|case| case.population.as_deref()));
        populations.sort_unstable();
        let parts = populations.iter().map(|&population| view.part(population));
        if populations.len() > 1 { parts.collect() } else { vec![view.clone()] }
    };
    views.iter().flat_map(split).collect()
}

impl<'a> View<'a> {
    pub fn cases(&self) -> impl Iterator<Item = &'a Case> {
        self.cases.iter().map(|&case| &self.results.cases[case])
    }

    /// As in "bumps" or "dark hairpin".
    pub fn name(&self) -> String {
        self.population.map_or(String::new(), |population| format!("{population} ")) + &self.group.input
    }

    /// What `curves.csv` calls it.
    pub fn key(&self) -> Group {
        Group { input: self.name(), ..self.group.clone() }
    }

    /// The number of inputs, with those of the family's other populations.
    pub fn family_size(&self) -> usize {
        self.cases.len().max(self.results.cases.iter().filter(|case| case.group == self.group).count())
    }

    /// The runs of a random strategy on each input.
    pub fn seeds(&self) -> usize {
        self.results.counts.values().map(Vec::len).max().unwrap_or(0)
    }

    /// The same images in the same experiment, with other neighbours.
    pub fn with_neighbours(&self, connectivity: Connectivity) -> Option<View<'a>> {
        let group = Group { connectivity: Some(connectivity), ..self.group.clone() };
        Some(self.results.views().into_iter().find(|view| view.group == group)?.part(self.population))
    }

    /// Whether these images can be drawn as the paper's was.
    pub fn is_noise(&self) -> bool {
        self.group.input == NOISE
    }

    pub fn is_one_file(&self) -> bool {
        self.cases.len() == 1 && self.cases().all(Case::is_file)
    }

    fn part(&self, population: Option<&'a str>) -> View<'a> {
        let is_in =
            |case: &usize| population.is_none() || self.results.cases[*case].population.as_deref() == population;
        View { population, cases: self.cases.iter().copied().filter(is_in).collect(), ..self.clone() }
    }
}
