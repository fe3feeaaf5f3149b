//! The paper's own figures and tables, drawn again in its order.

use super::curves;
use super::maps::{self, Map};
use super::page::{Page, row};
use super::sources::Sources;
use super::titles::named;
use super::words::{images, interval, number, sample_size, whole};
use crate::Result;
use crate::study::published::STRATEGIES;
use crate::study::results::Variant;
use crate::study::samples::PLAIN;
use crate::study::views::{View, apart};

pub fn figures(page: &mut Page, sources: &Sources, maps: &[Map]) -> Result<()> {
    let views = named(&sources.reference);
    if views.is_empty() {
        return Ok(());
    }
    page.heading(2, "The paper's figures, drawn again");
    let longest = maps.iter().max_by_key(|map| map.path().len());
    if let Some((map, [_, (_, c), (_, d), _])) = longest.and_then(|map| Some((map, map.points()?))) {
        let (c, d) = (c.from_centroid, d.from_centroid);
        let caption = format!(
            "Figure 1: a cheapest path from A to B also gives the distance from C to D, {d} − {c} = {}.",
            d - c
        );
        page.figure("geodesic", maps::geodesic(map)?, &caption);
        let caption = "Figure 2: our reference pictures. No verdict uses them.";
        page.figure("images", maps::images(maps)?, caption);
    }
    let caption = "Figure 3: the spiral's frames, or turns.";
    page.figure("turns", maps::turns(9)?, caption);
    let caption = "Figure 4: the spiral against naive. Titles and ticks give the propagations that a run takes.";
    against(page, &views, ["spiral", "naive"], caption)?;
    let caption = "Figure 5: repulsion against the spiral. It strikes out two pixels on either side of a source, as the \
        paper's algorithm does; its text says three.";
    against(page, &views, ["repulsion", "spiral"], caption)?;
    if !maps.is_empty() {
        let caption = "Figure 6: the two set-up propagations, from violet (near) to yellow (far). Red marks the centroid, \
            which is farthest from the edges, and the extrema, which are farthest from it.";
        page.figure("set-up", maps::set_up(maps)?, caption);
    }
    against(page, &views, ["extrema", "spiral"], "Figure 7: extrema against the spiral.")?;
    against(page, &views, ["filling-rate", "spiral"], "Figure 8: filling rate against the spiral.")?;
    let caption = "Figure 9: all four, with the last 5% of the pairs below.";
    page.figure("curves-all", curves::with_ends(&views, &STRATEGIES.map(Variant::plain))?, caption);
    Ok(())
}

fn against(page: &mut Page, views: &[(String, View)], pair: [&str; 2], caption: &str) -> Result<()> {
    let variants = pair.map(Variant::plain);
    if views.iter().any(|(_, view)| variants.iter().any(|variant| !view.has(variant))) {
        return Ok(());
    }
    let with_counts = |(title, view): &(String, View<'_>)| {
        let [first, second] = variants.each_ref().map(|variant| whole(view.sample(variant, PLAIN).mean()));
        format!("{title}: {first} against {second}")
    };
    let views: Vec<(String, View)> = views.iter().map(|view| (with_counts(view), view.1.clone())).collect();
    page.figure(&format!("curves-{}", pair[0]), curves::whole_runs(&views, &variants)?, caption);
    Ok(())
}

pub fn tables(page: &mut Page, views: &[View]) {
    if views.is_empty() {
        return;
    }
    page.heading(2, "The paper's tables, with ours beside them");
    page.text(format!(
        "Δr(x) is the percentage of strategy x's propagations that another saves. Ours is the mean over {}, without the \
         +2. Each side's best is bold. Only the noise rows compare like with like.",
        sample_size(views)
    ));
    for (over, strategies) in [("naive", &STRATEGIES[..]), ("spiral", &STRATEGIES[1..])] {
        let line = |view: &View| {
            let printed = strategies.iter().map(|strategy| view.published(over, strategy));
            let ours =
                strategies.iter().map(|strategy| view.gain(&Variant::plain(over), &Variant::plain(strategy), PLAIN));
            let printed = with_best_in_bold(printed.map(|gain| (gain, number(gain))).collect());
            let ours = with_best_in_bold(ours.map(|gain| (gain.mean(), interval(&gain))).collect());
            row(images(&view.name()), printed.zip(ours).flat_map(|(printed, ours)| [printed, ours]))
        };
        let header = strategies.iter().flat_map(|strategy| [format!("{strategy}: paper"), "ours".to_owned()]);
        page.table(1, &row(format!("Δr({over}), %"), header), apart(views).iter().map(line));
    }
}

fn with_best_in_bold(cells: Vec<(f64, String)>) -> impl Iterator<Item = String> {
    let best = cells.iter().map(|cell| cell.0).fold(f64::NAN, f64::max);
    cells.into_iter().map(move |(gain, text)| if gain == best { format!("**{text}**") } else { text })
}
