//! Notes on sites that are valid, but give results that the user may not expect.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::gather::PlacedSites;
use crate::Graph;
use crate::io::text::lines::quote;

/// How many sites a note names.
const MOST_NAMED: usize = 20;

/// Sites on walls, and sites that share a cell or a vertex.
pub(super) fn doubts_about_places(sites: &PlacedSites, graph: &Graph) -> Vec<String> {
    let on_walls = all(sites).filter(|(_, vertices)| graph.is_wall(vertices[0])).map(|(id, _)| quote(id));
    // For each vertex, the first site that has it, from 1. Only the pages that are written take memory.
    let mut owners = vec![0; graph.vertex_count()];
    let twins = all(sites).zip(1u32..).filter_map(|((id, vertices), number)| {
        vertices.iter().for_each(|&at| owners[at] = if owners[at] == 0 { number } else { owners[at] });
        let first = vertices.iter().map(|&at| owners[at]).min().filter(|&first| first < number)?;
        Some(format!("{} with {}", quote(id), quote(&sites.sites.names()[first as usize - 1])))
    });
    let place = if graph.grid().is_some() { "cell" } else { "vertex" };
    let twins = about(sites, &format!("sites share a {place}, so the distance between them is 0"), twins);
    about(sites, "no path reaches a site on a wall", on_walls).into_iter().chain(twins).collect()
}

/// Sites that are cut off from the part of the graph that holds the most of them.
pub(crate) fn doubts_about_paths(lists: &[&PlacedSites], graph: &Graph) -> Vec<String> {
    if graph.is_open_ground() {
        return Vec::new();
    }
    let all = || lists.iter().flat_map(|sites| off_walls(sites, graph));
    // A lone site is cut off from no other, and finding the parts would take as long as its map.
    if all().nth(1).is_none() {
        return Vec::new();
    }
    let parts = graph.components();
    let mut sizes = HashMap::new();
    all().for_each(|(_, vertices)| *sizes.entry(parts[vertices[0]]).or_insert(0) += 1);
    let Some((hub, centre)) = all().min_by_key(|(_, vertices)| Reverse(sizes[&parts[vertices[0]]])) else {
        return Vec::new();
    };
    let notes = |fact: String, lists: &[&PlacedSites], is_joined: &dyn Fn(usize) -> bool| -> Vec<String> {
        let is_apart = |(_, vertices): &(&str, &[usize])| !vertices.iter().any(|&vertex| is_joined(vertex));
        let apart = |sites| off_walls(sites, graph).filter(is_apart).map(|(id, _)| quote(id));
        lists.iter().filter_map(|sites| about(sites, &fact, apart(sites))).collect()
    };
    let hub = quote(hub);
    if graph.is_two_way() {
        let own = HashSet::<u32>::from_iter(centre.iter().map(|&vertex| parts[vertex]));
        return notes(format!("no path joins site {hub} to"), lists, &|vertex| own.contains(&parts[vertex]));
    }
    let onward = graph.reached_from(centre);
    let mut all =
        notes(format!("no path leads from site {hub} to"), &lists[lists.len() - 1..], &|vertex| onward[vertex]);
    // Where the paths end at other sites, none is asked for between two starts.
    if lists.len() == 1 {
        let back = graph.reversed().reached_from(centre);
        all.extend(notes(format!("no path leads to site {hub} from"), lists, &|vertex| back[vertex]));
    }
    all
}

fn all(sites: &PlacedSites) -> impl Iterator<Item = (&str, &[usize])> {
    sites.sites.names().iter().map(String::as_str).zip(sites.sites.areas().iter())
}

fn off_walls<'a>(sites: &'a PlacedSites, graph: &'a Graph) -> impl Iterator<Item = (&'a str, &'a [usize])> {
    all(sites).filter(|(_, vertices)| !graph.is_wall(vertices[0]))
}

/// A fact and the sites that it holds for, if there are any.
fn about(sites: &PlacedSites, fact: &str, mut names: impl Iterator<Item = String>) -> Option<String> {
    let named: Vec<String> = names.by_ref().take(MOST_NAMED).collect();
    let rest = Some(names.count()).filter(|&count| count > 0).map(|count| format!(" and {count} more"));
    (!named.is_empty())
        .then(|| format!("{}: {fact}: {}{}", sites.path.display(), named.join(", "), rest.unwrap_or_default()))
}
