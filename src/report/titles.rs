//! What a group of results is called on a page.

use super::page::row;
use super::words;
use crate::study::results::{Group, Results};
use crate::study::samples::{View, distinct};

/// The input's name, and whatever else varies in the experiment.
fn title(results: &Results, group: &Group) -> String {
    let groups = results.groups();
    let parts: [fn(&Group) -> Option<String>; 3] = [
        |group| group.size.map(|size| format!("{size}×{size}")),
        |group| group.connectivity.map(|connectivity| format!("{connectivity} neighbours")),
        |group| group.metric.map(|metric| metric.to_string()),
    ];
    let varying = parts.into_iter().filter(|part| distinct(groups.iter().filter_map(|group| part(group))).len() > 1);
    row(&group.input, varying.filter_map(|part| part(group))).join(", ")
}

/// Under the name that the prose uses.
pub fn prose_title(results: &Results, group: &Group) -> String {
    title(results, &Group { input: words::image(&group.input).to_owned(), ..group.clone() })
}

/// Under the names that the prose uses.
pub fn named<'a>(views: &[View<'a>]) -> Vec<(String, View<'a>)> {
    views.iter().take(3).map(|view| (words::image(&view.group.input).to_owned(), view.clone())).collect()
}

pub fn titled(views: Vec<View<'_>>) -> Vec<(String, View<'_>)> {
    views.into_iter().map(|view| (title(view.results, view.group), view)).collect()
}
