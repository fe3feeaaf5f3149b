//! How the savings and the verdicts move with the settings of the generators.

use super::chart::{self, Mark, Panel, Series};
use super::page::{Page, link, row};
use super::sources::Sources;
use super::table::{Cell, Table};
use super::words::{about, in_percent, listing, percent, plural, sample_size, so_many, span, whole};
use super::{dependence, pictures};
use crate::Result;
use crate::method::{ImageSettings, NoiseLaw};
use crate::study::claims::SEEN_BEFORE_THE_SETTINGS;
use crate::study::experiment::Member;
use crate::study::published::{self, NOISE, STRATEGIES};
use crate::study::results::{Case, Results, Variant};
use crate::study::samples::distinct;
use crate::study::stats::Sample;
use crate::study::views::View;

/// A mean within so many points of the paper's figure is "near" it.
const NEAR: f64 = 5.0;

/// One population, under each of its settings.
pub struct Varied<'a> {
    name: String,
    /// The plain images come first.
    views: Vec<View<'a>>,
}

impl<'a> Varied<'a> {
    fn all_of(results: &'a Results) -> Vec<Varied<'a>> {
        let mut views = results.views_under_any();
        views.retain(View::has_the_papers_strategies);
        let of =
            |name: String| Varied { views: views.iter().filter(|view| view.name() == name).cloned().collect(), name };
        let can_compare =
            |varied: &Varied| varied.views.len() > 1 && varied.views[0].group.changed_settings().is_none();
        distinct(views.iter().map(View::name)).into_iter().map(of).filter(can_compare).collect()
    }

    pub fn bumps(sources: &Sources<'a>) -> Option<Varied<'a>> {
        Varied::all_of(sources.named("settings")?).into_iter().find(|varied| varied.name == "bumps")
    }

    /// Each setting's mean saving over the spiral.
    pub fn means(&self, strategy: &str) -> Sample {
        self.views.iter().map(|view| view.over_spiral(strategy).mean()).collect()
    }

    fn table(&self, header: &[&str], measures: impl Fn(&View) -> Vec<Sample>) -> Table {
        let line = |view: &View| {
            let cells = measures(view).into_iter().map(|sample| Cell::mean(&sample, 1));
            std::iter::once(Cell::text(view.group.settings)).chain(cells).collect()
        };
        let header = row(format!("On {}, %", plural(&self.name)), header.iter().map(|&name| name.to_owned()));
        Table { labels: 1, header, rows: self.views.iter().map(line).collect() }
    }

    /// `level` gives a setting's place on the axis, and `with_level` is the setting that changes nothing else.
    fn panel(&self, axis: &str, level: fn(ImageSettings) -> u8, with_level: fn(u8) -> ImageSettings) -> Panel {
        let is_on_axis = |view: &&View| view.group.settings == with_level(level(view.group.settings));
        let variants = Vec::from_iter(STRATEGIES[1..].iter().map(|strategy| Variant::plain(strategy)));
        let line = |(index, variant): (usize, &Variant)| {
            let mark = |view: &View| Mark::of(level(view.group.settings).into(), &view.over_spiral(&variant.strategy));
            Series::of_variant(&variants, index, self.views.iter().filter(is_on_axis).map(mark))
        };
        Panel::linear(
            plural(&self.name),
            axis,
            "saving over the spiral, %",
            variants.iter().enumerate().map(line).collect(),
        )
    }
}

/// For the front page.
pub fn summary(page: &mut Page, sources: &Sources) -> Result<()> {
    let Some(bumps) = Varied::bumps(sources) else { return Ok(()) };
    page.heading(2, "What makes an image easy?");
    page.text(format!(
        "{} Here we {} to another level, add so many levels of noise, or invert the image. {} ({} images)",
        flat_ground(&bumps.views[0])?,
        link("raise it", "settings.md"),
        nearness(&bumps),
        bumps.views[0].family_size(),
    ));
    let savings = |view: &View| vec![view.over_spiral("filling-rate"), view.over_spiral("extrema")];
    page.show_and_export("bumps", &bumps.table(&["filling rate over the spiral", "extrema over the spiral"], savings))
}

fn flat_ground(view: &View) -> Result<String> {
    let mut shares = Sample::default();
    for member in view.cases().filter_map(Case::member) {
        let image = member.image()?;
        let on_ground = image.values().iter().filter(|&&level| level == f64::from(member.settings.ground)).count();
        shares.0.push(100.0 * on_ground as f64 / image.values().len() as f64);
    }
    let ground = view.group.settings.ground;
    Ok(format!("In our bumps, {} of the pixels are flat ground at grey level {ground}.", about(&shares)))
}

fn nearness(bumps: &Varied) -> String {
    let printed = published::gain("spiral", "bumps", "filling-rate").unwrap_or(f64::NAN);
    let near = bumps.means("filling-rate").0.iter().filter(|&&mean| (mean - printed).abs() <= NEAR).count();
    format!(
        "Filling rate comes within {NEAR} points of the paper's {}% under {} settings. Nearness is no evidence of \
         what its image was, and we pick none.",
        whole(printed),
        so_many(near, bumps.views.len()),
    )
}

pub fn page(sources: &Sources) -> Result<Option<Page>> {
    let Some(results) = sources.named("settings") else { return Ok(None) };
    let (noise, scenes): (Vec<Varied>, Vec<Varied>) =
        Varied::all_of(results).into_iter().partition(|varied| varied.name == NOISE);
    let Some(first) = scenes.first() else { return Ok(None) };
    let mut page = Page::new("What makes an image easy");
    page.text(
        "The paper's text gives only the range of its images' grey levels, so the rest is our choice. This page keeps \
         each scene and changes its levels. *Ground* stretches them to run from that level to 255, in place of 1 to \
         255. *Noise* adds from 0 to so many levels to each pixel. *Inverted* takes each level from 256, which turns \
         a bright bend into a dark one. A bend is listed as what it has become.",
    );
    thumbnails(&mut page, &scenes)?;
    page.text(origin(first));

    page.heading(2, "How each saving moves");
    if let Some(bumps) = Varied::bumps(sources) {
        page.text(format!(
            "{} Over the spiral, filling rate saves {} on them as the settings change, and extrema {}. {}",
            flat_ground(&bumps.views[0])?,
            span(&bumps.means("filling-rate")),
            span(&bumps.means("extrema")),
            nearness(&bumps),
        ));
    }
    let by_ground = |varied: &Varied| {
        varied.panel("ground level", |all| all.ground, |ground| ImageSettings { ground, ..Default::default() })
    };
    let by_noise = |varied: &Varied| {
        varied.panel("levels of noise", |all| all.noise, |noise| ImageSettings { noise, ..Default::default() })
    };
    let panels = Vec::from_iter(scenes.iter().map(by_ground).chain(scenes.iter().map(by_noise)));
    let caption = "The savings against the ground and the noise. Bands are 95% intervals, and the +2 is left out.";
    page.figure("settings", chart::draw(scenes.len().max(2), &panels)?, caption);
    page.text(format!(
        "The tables have every setting. Their last column is {} of filling rate's saving over naive: a pixel that \
         paths always run through is seldom needed as a source.",
        link("a predictor", "predictors.md"),
    ));
    for varied in &scenes {
        savings(&mut page, varied)?;
    }
    for varied in &noise {
        normal_noise(&mut page, varied)?;
    }
    dependence::section(&mut page, sources)?;
    Ok(Some(page))
}

/// Each population's first plain image, under every setting.
fn thumbnails(page: &mut Page, scenes: &[Varied]) -> Result<()> {
    let settings = distinct(scenes.iter().flat_map(|varied| &varied.views).map(|view| view.group.settings));
    let mut rows = Vec::new();
    for varied in scenes {
        let Some(member) = varied.views[0].cases().find_map(Case::member) else { continue };
        let pictures = settings.iter().map(|&settings| pictures::of_member(Member { settings, ..member }));
        rows.push((super::words::image(&varied.name).to_owned(), pictures.collect::<Result<_>>()?));
    }
    let titles = Vec::from_iter(settings.iter().map(ImageSettings::to_string));
    page.figure(
        "settings-members",
        pictures::grid(&titles, &rows, &[])?,
        "One scene of each kind, under each setting.",
    );
    Ok(())
}

fn origin(varied: &Varied) -> String {
    let seeds: Sample =
        varied.views[0].results.cases.iter().filter_map(|case| case.image_seed).map(|seed| seed as f64).collect();
    let is_seen = seeds.0.iter().any(|&seed| SEEN_BEFORE_THE_SETTINGS.iter().any(|seen| seen.contains(&(seed as u64))));
    format!(
        "We chose these settings after a trial had shown that they matter. The numbers are means with 95% intervals, \
         over {}. Their image seeds run from {} to {}, and {} had been run before.",
        sample_size(&varied.views),
        seeds.range().0,
        seeds.range().1,
        if is_seen { "some" } else { "none" },
    )
}

fn savings(page: &mut Page, varied: &Varied) -> Result<()> {
    let header = [
        "spiral over naive",
        "filling rate over naive",
        "repulsion over the spiral",
        "extrema over the spiral",
        "filling rate over the spiral",
        "extrema that lie on the frame",
        "pixels that are never a leaf",
    ];
    let measures = |view: &View| {
        let over_naive = ["spiral", "filling-rate"].map(|strategy| view.over_naive(strategy));
        let over_spiral = STRATEGIES[1..].iter().map(|strategy| view.over_spiral(strategy));
        over_naive
            .into_iter()
            .chain(over_spiral)
            .chain([view.extrema_on_boundary(), view.geodesics(|trees| trees.never_leaves).in_percent()])
            .collect()
    };
    page.show_and_export(&format!("settings-{}", varied.name.replace(' ', "-")), &varied.table(&header, measures))
}

fn normal_noise(page: &mut Page, noise: &Varied) -> Result<()> {
    let normal = ImageSettings { noise_law: NoiseLaw::Normal, ..Default::default() };
    let Some(view) = noise.views.iter().find(|view| view.group.settings == normal) else { return Ok(()) };
    let beside = |strategy: &&str| {
        let printed = percent(view.published("spiral", strategy));
        format!("{strategy} saves {} where the paper has {printed}", in_percent(&view.over_spiral(strategy)))
    };
    page.heading(2, "If the paper's noise was not uniform");
    page.text(format!(
        "Every contradiction of the paper rests on our noise being like its own. Plain noise is uniform. Under the \
         *normal law* it has a mean of 128 and a standard deviation of a sixth of the range. Over the spiral, {}.",
        listing(STRATEGIES[1..].iter().map(beside)),
    ));
    savings(page, noise)
}
