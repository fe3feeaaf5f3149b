//! What a view of results is called on a page, and which views get a figure.

use super::page::row;
use super::words;
use crate::study::results::{Group, Results};
use crate::study::samples::distinct;
use crate::study::views::View;

/// More files than this are drawn only as a pool.
const MOST_FILES: usize = 6;

/// A name, and whatever else of the `group` varies in the experiment.
fn title(name: &str, results: &Results, group: &Group) -> String {
    let groups = results.groups();
    let parts: [fn(&Group) -> Option<String>; 3] = [
        |group| group.size.map(|size| format!("{size}×{size}")),
        |group| group.connectivity.map(|connectivity| format!("{connectivity} neighbours")),
        |group| group.metric.map(|metric| metric.to_string()),
    ];
    let varying = parts.into_iter().filter(|part| distinct(groups.iter().filter_map(|group| part(group))).len() > 1);
    row(without_shared_folder(name, results), varying.filter_map(|part| part(group))).join(", ")
}

fn without_shared_folder<'a>(name: &'a str, results: &Results) -> &'a str {
    let mut files = results.cases.iter().filter(|case| case.is_file());
    let folder = &name[..name.rfind('/').map_or(0, |slash| slash + 1)];
    if files.all(|case| case.group.input.starts_with(folder)) { &name[folder.len()..] } else { name }
}

/// Under the name that the prose uses. `group` is the view's [`key`](View::key), or a part of that.
pub fn prose_title(results: &Results, group: &Group) -> String {
    title(words::plural(&group.input), results, group)
}

/// Under the names that the prose uses.
pub fn named<'a>(views: &[View<'a>]) -> Vec<(String, View<'a>)> {
    views.iter().take(3).map(|view| (words::image(&view.group.input).to_owned(), view.clone())).collect()
}

pub fn titled(views: Vec<View<'_>>) -> Vec<(String, View<'_>)> {
    views.into_iter().map(|view| (title(&view.name(), view.results, &view.group), view)).collect()
}

/// The views of an experiment that its figures show.
pub fn drawn(results: &Results) -> Vec<View<'_>> {
    let files = distinct(results.cases.iter().filter(|case| case.is_file()).map(|case| &case.group.input)).len();
    results.shown().into_iter().filter(|view| files <= MOST_FILES || !view.is_one_file()).collect()
}
