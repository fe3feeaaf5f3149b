//! How numbers and names are written in the report.

use std::fmt::Display;

use super::page::escape;
use crate::study::samples::distinct;
use crate::study::stats::Sample;
use crate::study::views::View;

/// Without a sign on zero, and a dash for no value.
pub fn decimals(value: f64, places: usize) -> String {
    let digits = format!("{:.places$}", value.abs());
    match value {
        _ if value.is_nan() => "–".to_owned(),
        _ if value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) => format!("−{digits}"),
        _ => digits,
    }
}

pub fn number(value: f64) -> String {
    decimals(value, 1)
}

pub fn whole(value: f64) -> String {
    decimals(value, 0)
}

pub fn percent(value: f64) -> String {
    number(value) + if value.is_nan() { "" } else { "%" }
}

/// The mean, with its 95% interval unless that rounds to nothing.
pub fn with_margin(sample: &Sample, places: usize) -> String {
    let write = |value: f64| decimals(value, places);
    let margin = sample.margin().map(write).filter(|margin| *margin != write(0.0));
    write(sample.mean()) + &margin.map_or(String::new(), |margin| format!(" ± {margin}"))
}

/// For percentages.
pub fn interval(sample: &Sample) -> String {
    with_margin(sample, 1)
}

/// The same, with its sign.
pub fn in_percent(sample: &Sample) -> String {
    interval(sample) + if sample.mean().is_nan() { "" } else { "%" }
}

/// A mean in whole percent, for running text.
pub fn about(sample: &Sample) -> String {
    whole(sample.mean()) + if sample.mean().is_nan() { "" } else { "%" }
}

/// From the least value to the greatest, as in "23% to 52%".
pub fn span(sample: &Sample) -> String {
    let (least, most) = sample.range();
    distinct([least, most].map(|end| about(&Sample(vec![end])))).join(" to ")
}

/// For numbers of propagations.
pub fn count(sample: &Sample) -> String {
    with_margin(sample, 0)
}

/// "none of the 9", "2 of the 9" or "all 9".
pub fn so_many(some: usize, all: usize) -> String {
    match some {
        0 => format!("none of the {all}"),
        _ if some == all => format!("all {all}"),
        _ => format!("{some} of the {all}"),
    }
}

/// "a, b and c".
pub fn listing(items: impl IntoIterator<Item: Display>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_else(|| "none".to_owned()),
    }
}

/// One image of a family. The paper calls its noise "random", which here would be taken for the spiral's draws.
pub fn image(family: &str) -> &str {
    match family {
        "hairpin" => "hairpin bend",
        "bright hairpin" => "bright bend",
        "dark hairpin" => "dark bend",
        "random" => "noise",
        other => other,
    }
}

/// All the images of a family.
pub fn plural(family: &str) -> &str {
    match image(family) {
        "hairpin bend" => "hairpin bends",
        "bright bend" => "bright bends",
        "dark bend" => "dark bends",
        other => other,
    }
}

/// The same, in Markdown.
pub fn images(family: &str) -> String {
    escape(plural(family))
}

/// "1% on bumps, 2% on hairpin bends and 3% on noise".
pub fn on_each(views: &[View], value: impl Fn(&View) -> String) -> String {
    listing(views.iter().map(|view| format!("{} on {}", value(view), images(&view.name()))))
}

/// "1 seed" or "2 seeds".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// "30 images of each family (14 of the bends dark) with 2 seeds".
pub fn sample_size(views: &[View]) -> String {
    let (images, seeds) = views.first().map_or((0, 0), |view| (view.family_size(), view.seeds()));
    let split = split(views).map_or(String::new(), |split| format!(" ({split})"));
    format!("{} of each family{split} with {}", counted(images, "image"), counted(seeds, "seed"))
}

/// What a finding rests on, as in "(30 images a family, 14 of the bends dark, 2 seeds.)".
pub fn basis<'a>(views: impl IntoIterator<Item = &'a View<'a>>) -> String {
    basis_in("image", views)
}

/// The same, for inputs of another `kind`.
pub fn basis_in<'a>(kind: &str, views: impl IntoIterator<Item = &'a View<'a>>) -> String {
    let (files, families): (Vec<View>, Vec<View>) = views.into_iter().cloned().partition(View::is_of_files);
    let own =
        distinct(files.iter().map(|view| (&view.group.input, view.family_size()))).iter().map(|pool| pool.1).sum();
    let own = (own > 0).then(|| counted(own, if families.is_empty() { kind } else { "file" }));
    let drawn = families.first().map(|first| {
        let are_several = families.iter().any(|view| view.group.input != first.group.input);
        counted_range(families.iter().map(View::family_size), kind) + if are_several { " a family" } else { "" }
    });
    let seeds =
        counted_range(files.iter().chain(&families).flat_map(|view| [view.fewest_seeds(), view.seeds()]), "seed");
    format!("({}.)", [own, drawn, split(&families), Some(seeds)].into_iter().flatten().collect::<Vec<_>>().join(", "))
}

/// "2 seeds", or "2 to 5 seeds" where sweeps differed.
pub fn counted_range(counts: impl Iterator<Item = usize> + Clone, thing: &str) -> String {
    format!("{}{}", lower_end(counts.clone()), counted(counts.max().unwrap_or(0), thing))
}

/// "2 to ", or nothing if the counts are all the same.
fn lower_end(counts: impl Iterator<Item = usize> + Clone) -> String {
    let least = counts.clone().min().filter(|&least| Some(least) < counts.max());
    least.map_or(String::new(), |least| format!("{least} to "))
}

fn split(views: &[View]) -> Option<String> {
    let population = views.iter().filter_map(|view| view.population).max()?;
    let counts = views.iter().filter(|view| view.population == Some(population)).map(|view| view.cases().count());
    Some(format!("{}{} of the bends {population}", lower_end(counts.clone()), counts.max()?))
}
