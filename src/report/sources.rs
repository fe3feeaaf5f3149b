//! The experiments that the report's own pages read, and the verdicts that they give.

use crate::study::claims::{self, Claim, Experiments, Judged, Standing};
use crate::study::results::Results;
use crate::study::timings::Timings;
use crate::study::views::{View, apart};

/// Any experiment may be missing, and whatever rests on it is then left out.
pub struct Sources<'a> {
    all: &'a [Results],
    pub timings: Option<&'a Timings>,
    /// The many images on which the paper's claims are judged. Only here are the families whole.
    pub judged: Vec<View<'a>>,
    /// Fewer images, with every strategy and the bound.
    pub families: Vec<View<'a>>,
    /// One image of each kind.
    pub reference: Vec<View<'a>>,
    pub readings: Vec<View<'a>>,
    pub one_pass: Vec<View<'a>>,
    pub photographs: Option<View<'a>>,
    pub claims: Vec<Judged>,
    pub questions: Vec<Judged>,
    pub on_photographs: Vec<Claim>,
}

impl<'a> Sources<'a> {
    pub fn new(all: &'a [Results], timings: Option<&'a Timings>) -> Sources<'a> {
        let named = |name: &str| all.iter().find(|results| results.name == name);
        let views = |results: Option<&'a Results>| results.map(Results::views_as_published).unwrap_or_default();
        // Results that were stored by release 0.1 have no experiment called `claims`.
        let judged = named("claims").or(named("families"));
        let both = |plain: Option<&'a Results>, varied: &str| Experiments { plain, varied: named(varied) };
        let neighbourhood = both(named("neighbourhood"), "settings-neighbourhood");
        let repulsion = both(named("repulsion"), "settings-neighbourhood");
        let mut photographs = named("photographs").and_then(|results| results.pools().into_iter().next());
        photographs.iter_mut().for_each(|pool| pool.group.input = "photographs".to_owned());
        Sources {
            all,
            timings,
            judged: views(judged),
            families: apart(&views(named("families"))),
            reference: views(named("paper")),
            readings: apart(&views(named("readings"))),
            one_pass: apart(&views(named("one-pass"))),
            on_photographs: photographs.as_ref().map(claims::on_photographs).unwrap_or_default(),
            photographs,
            claims: claims::of_the_paper([
                both(judged, "settings"),
                repulsion,
                neighbourhood,
                both(named("settings"), "settings"),
            ]),
            questions: claims::our_questions(both(named("families"), "settings-cover"), neighbourhood),
        }
    }

    pub fn named(&self, name: &str) -> Option<&'a Results> {
        self.all.iter().find(|results| results.name == name)
    }

    pub fn has_verdicts(&self) -> bool {
        self.claims.iter().any(|claim| !claim.whole.evidence.is_empty())
    }

    pub fn standing_of(&self, statement: &str) -> Standing {
        self.claims
            .iter()
            .map(|claim| &claim.whole)
            .find(|claim| claim.wording.statement == statement)
            .map_or(Standing::Undecided, Claim::standing)
    }
}

pub fn family<'v, 'a>(views: &'v [View<'a>], name: &str) -> Option<&'v View<'a>> {
    views.iter().find(|view| view.group.input == name)
}
