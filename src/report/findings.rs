//! The five findings. Their numbers are computed, and so is each choice of words that depends on a verdict.

use super::sources::{Sources, family};
use super::words::{images, listing, on_each, percent, sample_size, whole};
use super::{ceiling, limit, mismatches};
use crate::study::claims::{MAIN_RESULT, RATE_ON_NOISE, REPULSION_ON_NOISE, Standing, TARGET};
use crate::study::published::{self, NOISE};
use crate::study::results::Variant;
use crate::study::samples::{CORRECTED, PLAIN, View};

pub fn all(sources: &Sources) -> Vec<String> {
    [main_result, repulsion, filling_rate, bound, new_strategy].iter().filter_map(|finding| finding(sources)).collect()
}

fn outcome(sources: &Sources, statement: &str) -> &'static str {
    match sources.standing_of(statement) {
        Standing::Reproduced => "is reproduced",
        Standing::Contradicted => "is not reproduced",
        Standing::Different => "does not hold on our images",
        Standing::Undecided | Standing::Untestable => "is not decided here",
    }
}

fn over_naive(view: &View, strategy: &str) -> String {
    percent(view.gain(&Variant::plain("naive"), &Variant::plain(strategy), PLAIN).mean())
}

fn main_result(sources: &Sources) -> Option<String> {
    let noise = family(&sources.judged, NOISE)?;
    let drawn: Vec<View> = sources.judged.iter().filter(|view| !view.is_noise()).cloned().collect();
    let printed = |view: &View| published::gain("spiral", &view.group.input, "filling-rate").map(percent);
    Some(format!(
        "**The paper's main result {}.** It is that *filling rate*, which always starts from the pixel with the fewest \
         known distances, is the best of the four on bumps and the hairpin bend. Over the older *spiral*, which works \
         inward from the edges, it saves {}, where the paper has {} for its own images. On noise, the spiral saves {} \
         over naive (the paper has {}), and *extrema*, which starts far from the centre, saves {} ({}).",
        outcome(sources, MAIN_RESULT),
        on_each(&drawn, |view| percent(view.over_spiral("filling-rate").mean())),
        listing(drawn.iter().filter_map(printed)),
        over_naive(noise, "spiral"),
        percent(published::gain("naive", NOISE, "spiral")?),
        over_naive(noise, "extrema"),
        percent(published::gain("naive", NOISE, "extrema")?),
    ))
}

fn repulsion(sources: &Sources) -> Option<String> {
    let noise = family(&sources.judged, NOISE)?;
    Some(format!(
        "**The gain from repulsion {}.** The paper reports that keeping successive sources apart saves {} over the \
         spiral on noise, and we measure {}. {}",
        outcome(sources, REPULSION_ON_NOISE),
        percent(published::gain("spiral", NOISE, "repulsion")?),
        percent(noise.over_spiral("repulsion").mean()),
        ceiling::sentence(noise).unwrap_or_default(),
    ))
}

fn filling_rate(sources: &Sources) -> Option<String> {
    let ours = family(&sources.judged, NOISE)?.sample(&Variant::plain("filling-rate"), PLAIN).mean();
    let printed = published::count(NOISE, "filling-rate")?;
    Some(format!(
        "**Filling rate's count on noise {}.** It does {} here than in the paper, with {} propagations against \
         {printed}. {}",
        outcome(sources, RATE_ON_NOISE),
        if ours < printed { "better" } else { "no better" },
        whole(ours),
        mismatches::both_sides(sources).unwrap_or_default(),
    ))
}

fn bound(sources: &Sources) -> Option<String> {
    let (views, [naive, rate]) = (&sources.families, ["naive", "filling-rate"].map(Variant::plain));
    let gap = views.iter().map(|view| limit::gap(view).mean()).reduce(f64::max).filter(|gap| gap.is_finite())?;
    Some(format!(
        "**New: there is a limit to what any choice of sources can save.** We prove a lower bound on the propagations for {}. \
         It allows a mean saving over naive of at most {}, and on those images filling rate reaches {}. The bound is nearly \
         met: sources chosen with hindsight need at most {} more on average, if each may fill along all its paths of equal cost.",
        sample_size(views),
        on_each(views, |view| percent(view.most_saved().mean())),
        listing(views.iter().map(|view| percent(view.gain(&naive, &rate, CORRECTED).mean()))),
        percent(gap),
    ))
}

fn new_strategy(sources: &Sources) -> Option<String> {
    let (views, rate) = (&sources.families, Variant::plain("filling-rate"));
    let variants = &views.first()?.results.variants;
    let new = ["cover-ties", "cover"].map(Variant::plain).into_iter().find(|variant| variants.contains(variant))?;
    let is_better = views.iter().all(|view| view.gain(&rate, &new, CORRECTED).mean() > 0.0);
    let excess = |view: &View| view.excess(&new, |case| case.best_cover).mean();
    let missed: Vec<String> =
        views.iter().filter(|view| excess(view) > TARGET).map(|view| images(&view.group.input)).collect();
    Some(format!(
        "**New: our strategy `{new}` {}.** It favours pixels whose distances no other source seems able to give. \
         Over filling rate it saves {}. That leaves it {} above the sources chosen with hindsight, {}.",
        if is_better { "needs fewer propagations still" } else { "does not always beat filling rate" },
        on_each(views, |view| percent(view.gain(&rate, &new, CORRECTED).mean())),
        listing(views.iter().map(|view| percent(excess(view)))),
        if missed.is_empty() {
            format!("where our target is {TARGET}%")
        } else {
            format!("so its mean misses our target of {TARGET}% on {}", listing(missed))
        },
    ))
}
