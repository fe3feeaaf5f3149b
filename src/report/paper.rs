//! The paper's own figures and tables, drawn again in its order.

use super::curves;
use super::maps::{self, Map};
use super::page::{Page, row};
use super::sources::{Sources, family};
use super::titles::named;
use super::words::{image, interval, number, sample_size, whole};
use crate::Result;
use crate::study::published::{self, FAMILIES, STRATEGIES};
use crate::study::results::Variant;
use crate::study::samples::{PLAIN, View};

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
            "Figure 1: a cheapest path from A to B, where a step costs the sum of its two grey levels. C and D lie on \
             it, so their distance is known too: {d} − {c} = {}.",
            d - c
        );
        page.figure("geodesic", maps::geodesic(map)?, &caption);
        let caption = "Figure 2: our three reference images, of 25×25 pixels. We picked the first two because their counts \
            lie near the paper's, so that nearness is no evidence and no verdict uses them.";
        page.figure("images", maps::images(maps)?, caption);
    }
    let caption = "Figure 3: the turns of a 9×9 image. The spiral draws its sources at random from the outermost turn \
        that still has unknown distances.";
    page.figure("turns", maps::turns(9)?, caption);
    let caption = "Figure 4: the spiral against naive. A run ends when all pairs are known, and each title gives the \
        propagations that this takes.";
    against(page, &views, ["spiral", "naive"], caption)?;
    let caption = "Figure 5: repulsion against the spiral. Each source takes two pixels on either side out of the draw, \
        which is a repulsion distance of 3.";
    against(page, &views, ["repulsion", "spiral"], caption)?;
    if !maps.is_empty() {
        let caption = "Figure 6: two set-up propagations, the \"+2\", from violet (near) to yellow (far). The first finds \
            the pixel farthest from the edges, the centroid. The second finds the pixels farthest from that, the \
            extrema. Both are marked in red.";
        page.figure("set-up", maps::set_up(maps)?, caption);
    }
    let caption =
        "Figure 7: extrema against the spiral. It starts from the unfinished pixel farthest from the centroid.";
    against(page, &views, ["extrema", "spiral"], caption)?;
    let caption =
        "Figure 8: filling rate against the spiral. It uses the distance from the centroid only to break ties.";
    against(page, &views, ["filling-rate", "spiral"], caption)?;
    let caption = "Figure 9: the paper's four strategies together. We add the lower row, which shows the last 5% of the \
        pairs on a log scale.";
    page.figure("curves-all", curves::with_ends(&views, &STRATEGIES.map(Variant::plain))?, caption);
    Ok(())
}

fn against(page: &mut Page, views: &[(String, View)], pair: [&str; 2], caption: &str) -> Result<()> {
    let variants = pair.map(Variant::plain);
    if views.iter().any(|(_, view)| variants.iter().any(|variant| !view.results.variants.contains(variant))) {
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
        "Δr(x) is the percentage of strategy x's propagations that another saves. The paper's figure is for one image. \
         Ours is the mean over {}, without the +2, and ± is its 95% interval. Each side's best is in bold. Only the \
         noise rows compare like with like.",
        sample_size(views)
    ));
    for (over, strategies) in [("naive", &STRATEGIES[..]), ("spiral", &STRATEGIES[1..])] {
        let line = |name: &&str| {
            let view = family(views, name)?;
            let printed = strategies.iter().map(|strategy| published::gain(over, name, strategy).unwrap_or(f64::NAN));
            let ours =
                strategies.iter().map(|strategy| view.gain(&Variant::plain(over), &Variant::plain(strategy), PLAIN));
            let printed = with_best_in_bold(printed.map(|gain| (gain, number(gain))).collect());
            let ours = with_best_in_bold(ours.map(|gain| (gain.mean(), interval(&gain))).collect());
            Some(row(image(name), printed.zip(ours).flat_map(|(printed, ours)| [printed, ours])))
        };
        let header = strategies.iter().flat_map(|strategy| [format!("{strategy}: paper"), "ours".to_owned()]);
        page.table(1, &row(format!("Δr({over}), %"), header), FAMILIES.iter().filter_map(line));
    }
}

fn with_best_in_bold(cells: Vec<(f64, String)>) -> impl Iterator<Item = String> {
    let best = cells.iter().map(|cell| cell.0).fold(f64::NAN, f64::max);
    cells.into_iter().map(move |(gain, text)| if gain == best { format!("**{text}**") } else { text })
}
