//! The findings. Their numbers are computed, and so is each choice of words or of heading that depends on a verdict.

use super::page::Page;
use super::sources::{Sources, family};
use super::words::{basis, count, in_percent, interval, listing, on_each, percent};
use super::{ceiling, limit, one_pass, speed};
use crate::study::claims::{self, Standing, Verdict};
use crate::study::published::{self, NOISE};
use crate::study::results::Variant;
use crate::study::samples::{CONTROLS, CORRECTED, PLAIN};
use crate::study::views::{View, apart};

const HEADINGS: [&str; 4] = ["What was reproduced", "What was not", "What is undecided", "What is new"];
const NEW: &str = HEADINGS[3];
/// The percentage above which we call a share "much".
const MUCH: f64 = 100.0 / 3.0;

/// Its heading, and its text.
type Finding = (&'static str, String);

pub fn sections(page: &mut Page, sources: &Sources) {
    let all = [
        main_result,
        spiral,
        extrema,
        repulsion,
        ranking,
        filling_rate,
        reading,
        controls,
        bound,
        strategy,
        photographs,
    ];
    let all: Vec<Finding> = all.iter().filter_map(|finding| finding(sources)).collect();
    for heading in HEADINGS.into_iter().filter(|heading| all.iter().any(|finding| finding.0 == *heading)) {
        page.heading(2, heading);
        page.list(all.iter().filter(|finding| finding.0 == heading).map(|finding| finding.1.clone()));
    }
}

/// A finding on one of the paper's claims, which opens with its verdict.
fn judged(sources: &Sources, statement: &str, subject: &str, text: String) -> Option<Finding> {
    let (heading, outcome) = match sources.standing_of(statement) {
        Standing::Reproduced => (HEADINGS[0], "is reproduced"),
        Standing::HoldsOnOurs => (HEADINGS[0], "holds on our images"),
        Standing::Contradicted => (HEADINGS[1], "is not reproduced"),
        Standing::FailsOnOurs => (HEADINGS[1], "fails on our images"),
        Standing::Undecided | Standing::Untestable => (HEADINGS[2], "is not decided"),
    };
    Some((heading, format!("**{subject} {outcome}.** {text}")))
}

fn over_naive(view: &View, strategy: &str) -> String {
    in_percent(&view.gain(&Variant::plain("naive"), &Variant::plain(strategy), PLAIN))
}

/// The bumps and the bends.
fn structured<'a>(sources: &Sources<'a>) -> Option<Vec<View<'a>>> {
    Some(Vec::from_iter(sources.judged.iter().filter(|view| !view.is_noise()).cloned()))
        .filter(|views| !views.is_empty())
}

fn main_result(sources: &Sources) -> Option<Finding> {
    let drawn = structured(sources)?;
    let printed = |view: &View| published::gain("spiral", &view.group.input, "filling-rate").map(percent);
    let text = format!(
        "It is that *filling rate*, which always starts from the pixel with the fewest known distances, is the best on \
         bumps and bends. Over the older *spiral*, which works inward frame by frame, it saves {}. The paper's two pictures give {}. {}",
        on_each(&apart(&drawn), |view| in_percent(&view.over_spiral("filling-rate"))),
        listing(drawn.iter().filter_map(printed)),
        basis(&apart(&drawn)),
    );
    judged(sources, claims::MAIN_RESULT, "The paper's main result", text)
}

fn spiral(sources: &Sources) -> Option<Finding> {
    let (noise, printed) = (family(&sources.judged, NOISE)?, published::gain("naive", NOISE, "spiral")?);
    let (ours, printed) = (over_naive(noise, "spiral"), percent(printed));
    let text = format!("It is {ours} over naive, against the paper's {printed}. {}", basis([noise]));
    judged(sources, claims::SPIRAL_ON_NOISE, "The spiral's saving on noise", text)
}

fn extrema(sources: &Sources) -> Option<Finding> {
    let (noise, printed) = (family(&sources.judged, NOISE)?, published::gain("spiral", NOISE, "extrema")?);
    let (ours, printed) = (in_percent(&noise.over_spiral("extrema")), percent(printed));
    let text = format!("*Extrema* starts far from the centre, and saves {ours} over the spiral, against {printed}.");
    judged(sources, claims::EXTREMA_ON_NOISE, "Extrema's saving on noise", format!("{text} {}", basis([noise])))
}

fn repulsion(sources: &Sources) -> Option<Finding> {
    let noise = family(&sources.judged, NOISE)?;
    let ceiling = ceiling::most(noise).map(|most| {
        format!(
            "We prove that no order that finishes each frame before the next could save more than {} on average. ",
            in_percent(&most)
        )
    });
    let lead = noise.early_lead("repulsion");
    let text = format!(
        "*Repulsion* keeps the spiral's sources apart. The paper has it save {} on noise, and we measure {}. {}{}: after \
         {} propagations it is {} percentage points ahead in pairs known. {}",
        percent(published::gain("spiral", NOISE, "repulsion")?),
        in_percent(&noise.over_spiral("repulsion")),
        ceiling.unwrap_or_default(),
        if lead.is_above(0.0) { "It does lead early, in the paper's favour" } else { "It has no clear lead early on" },
        noise.cases().next()?.vertices.div_ceil(50),
        interval(&lead),
        basis([noise]),
    );
    judged(sources, claims::REPULSION_ON_NOISE, "The gain from repulsion", text)
}

fn ranking(sources: &Sources) -> Option<Finding> {
    let views = apart(&structured(sources)?);
    let saving = |view: &View| in_percent(&view.gain(&Variant::plain("repulsion"), &Variant::plain("extrema"), PLAIN));
    let text = format!(
        "It puts repulsion second. Over repulsion, extrema saves {}. {}",
        on_each(&views, saving),
        basis(&views)
    );
    judged(sources, claims::REST_OF_THE_RANKING, "The paper's ranking", text)
}

fn filling_rate(sources: &Sources) -> Option<Finding> {
    let noise = family(&sources.judged, NOISE)?;
    let (ours, printed) =
        (noise.sample(&Variant::plain("filling-rate"), PLAIN), published::count(NOISE, "filling-rate")?);
    let text = format!(
        "It does {} here, with {} propagations against the paper's {printed}. {}",
        if ours.mean() < printed { "better" } else { "no better" },
        count(&ours),
        basis([noise]),
    );
    judged(sources, claims::RATE_ON_NOISE, "Filling rate's count on noise", text)
}

fn reading(sources: &Sources) -> Option<Finding> {
    Some((NEW, one_pass::sentence(family(&sources.one_pass, NOISE)?)?))
}

fn controls(sources: &Sources) -> Option<Finding> {
    let noise = family(&sources.families, NOISE)?;
    let [random, raster] = CONTROLS.map(|name| noise.share_of(&Variant::plain(name), &Variant::plain("spiral")));
    let won = Vec::from_iter(sources.families.iter().filter(|view| view.over_spiral("raster").is_above(0.0)).cloned());
    let text = format!(
        "**{} of the spiral's saving comes from skipping finished pixels.** On noise, taking any unfinished pixel \
         (`random`) gives {} of it, and taking the first (`raster`) gives {}.{} {}",
        if random.is_above(MUCH) { "Much" } else { "Some" },
        in_percent(&random),
        in_percent(&raster),
        if won.is_empty() {
            String::new()
        } else {
            format!(
                " `raster` even beats the spiral, by {}.",
                on_each(&won, |view| in_percent(&view.over_spiral("raster")))
            )
        },
        basis(&sources.families),
    );
    (random.len() > 0 && raster.len() > 0).then_some((NEW, text))
}

fn bound(sources: &Sources) -> Option<Finding> {
    let views = &sources.families;
    let gaps = views.iter().map(limit::gap).filter(|gap| gap.len() > 0);
    let gap = gaps.max_by(|a, b| a.mean().total_cmp(&b.mean()))?;
    let text = format!(
        "**We prove a lower bound for each image.** On average, no strategy can save more over naive than {}. Sources chosen with \
         hindsight come within {} of it, if they may fill along all paths of equal cost. {}",
        on_each(views, |view| in_percent(&view.most_saved())),
        in_percent(&gap),
        basis(views),
    );
    Some((NEW, text))
}

fn strategy(sources: &Sources) -> Option<Finding> {
    let (views, rate) = (&sources.families, Variant::plain("filling-rate"));
    let first = views.first()?;
    let new = ["cover-ties", "cover"].map(Variant::plain).into_iter().find(|variant| first.has(variant))?;
    let is_better = views.iter().all(|view| view.gain(&rate, &new, CORRECTED).is_above(0.0));
    let excess = views.iter().map(|view| view.excess(&new, |case| case.best_cover)).filter(|excess| excess.len() > 0);
    let widest = excess.max_by(|a, b| a.mean().total_cmp(&b.mean()));
    let time = sources.timings.and_then(|timings| speed::times_naive(timings, &[&new.strategy]));
    let text = format!(
        "**Our strategy `{new}` {}.** It favours pixels whose distances no other source seems able to give. Over \
         filling rate and its +2 it saves {}.{}{} {}",
        if is_better { "needs fewer propagations still" } else { "does not always beat filling rate" },
        on_each(views, |view| in_percent(&view.gain(&rate, &new, CORRECTED))),
        time.map_or(String::new(), |time| format!(" But it takes {time}.")),
        widest.map_or(String::new(), |most| format!(
            " In its worst family it needs {} more than those sources chosen with hindsight.",
            in_percent(&most)
        )),
        basis(views),
    );
    Some((NEW, text))
}

fn photographs(sources: &Sources) -> Option<Finding> {
    let pool = sources.photographs.as_ref()?;
    let extrema =
        sources.on_photographs.iter().find(|claim| claim.wording.statement == claims::EXTREMA_ON_PHOTOGRAPHS)?;
    let saves = |strategy| in_percent(&pool.gain(&Variant::plain("spiral"), &Variant::plain(strategy), CORRECTED));
    let text = format!(
        "**On real photographs, extrema {}.** Over the spiral, with the +2, extrema saves {}, repulsion {} and \
         filling rate {}. {}",
        match extrema.verdict() {
            Verdict::Holds => "still beats the spiral",
            Verdict::Fails => "gains nothing",
            Verdict::Undecided => "has no clear gain",
        },
        saves("extrema"),
        saves("repulsion"),
        saves("filling-rate"),
        basis([pool]),
    );
    Some((NEW, text))
}
