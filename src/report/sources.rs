//! The experiments that the report's own pages read, and the verdicts that they give.

use crate::study::claims::{self, Claim, Standing};
use crate::study::results::Results;
use crate::study::samples::View;

/// Any experiment may be missing, and whatever rests on it is then left out.
pub struct Sources<'a> {
    all: &'a [Results],
    /// The many images on which the paper's claims are judged.
    pub judged: Vec<View<'a>>,
    /// Fewer images, with every strategy and the bound.
    pub families: Vec<View<'a>>,
    /// One image of each kind.
    pub reference: Vec<View<'a>>,
    pub readings: Vec<View<'a>>,
    pub claims: Vec<Claim>,
    pub questions: Vec<Claim>,
}

impl<'a> Sources<'a> {
    pub fn new(all: &'a [Results]) -> Sources<'a> {
        let named = |name: &str| all.iter().find(|results| results.name == name);
        let views = |results: Option<&'a Results>| results.map(Results::views_as_published).unwrap_or_default();
        // Results that were stored by release 0.1 have no experiment called `claims`.
        let judged = named("claims").or(named("families"));
        Sources {
            all,
            judged: views(judged),
            families: views(named("families")),
            reference: views(named("paper")),
            readings: views(named("readings")),
            claims: claims::of_the_paper(judged, named("repulsion"), named("neighbourhood")),
            questions: claims::our_questions(named("families"), named("neighbourhood")),
        }
    }

    pub fn named(&self, name: &str) -> Option<&'a Results> {
        self.all.iter().find(|results| results.name == name)
    }

    pub fn standing_of(&self, statement: &str) -> Standing {
        self.claims
            .iter()
            .find(|claim| claim.wording.statement == statement)
            .map_or(Standing::Undecided, Claim::standing)
    }
}

pub fn family<'v, 'a>(views: &'v [View<'a>], name: &str) -> Option<&'v View<'a>> {
    views.iter().find(|view| view.group.input == name)
}
