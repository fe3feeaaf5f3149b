//! From the rows of a table, or from features, to sites: one for each, or one for each group.

use std::collections::HashMap;
use std::path::PathBuf;

use unicode_normalization::UnicodeNormalization;

use crate::io::Source;
use crate::io::text::lines::quote;
use crate::{Result, Sites};

pub(super) const GROUP: &[&str] = &["group"];

/// Sites, in the order of their file.
pub(crate) struct PlacedSites {
    pub path: PathBuf,
    /// No two have the same name. Each has a vertex, and has walls only if it has nothing else.
    pub sites: Sites,
}

/// An id and its vertices.
pub(super) type Site = (String, Vec<usize>);

pub(super) struct Entry {
    pub id: String,
    pub group: Option<String>,
    /// Its line, or its place among the features.
    pub number: usize,
    pub cells: Vec<usize>,
}

impl Entry {
    pub fn site_id(&self) -> String {
        self.group.as_ref().map_or_else(|| self.id.clone(), |group| group.nfc().collect())
    }
}

/// A group stands where its first entry does. `what` an entry's number counts is a line or a feature.
pub(super) fn gather(source: &Source, entries: Vec<Entry>, what: &str) -> Result<Vec<Site>> {
    let (mut sites, mut known) = (Vec::<Site>::new(), HashMap::new());
    let (count, has_groups) = (entries.len(), entries.iter().any(|entry| entry.group.is_some()));
    for entry in entries {
        let (id, is_group, Entry { number, cells, .. }) = (entry.site_id(), entry.group.is_some(), entry);
        let cause = match known.get(&id) {
            _ if id.is_empty() => "this site has no id".into(),
            Some(&(place, _, true)) if is_group => {
                let (_, known): &mut Site = &mut sites[place];
                known.extend(cells);
                continue;
            }
            Some((_, first, _)) => {
                format!("the id {} is already used on {what} {first}; a group joins several in one site", quote(&id))
            }
            None => {
                known.insert(id.clone(), (sites.len(), number, is_group));
                sites.push((id, cells));
                continue;
            }
        };
        return Err(source.error(format_args!("{what} {number}: {cause}")));
    }
    let mut spellings = HashMap::new();
    for id in sites.iter().map(|site| &site.0).filter(|id| known[*id].2 && id.contains(char::is_alphabetic)) {
        if let Some(other) =
            spellings.insert(String::from_iter(id.nfkc().filter(|c| c.is_alphanumeric())).to_lowercase(), id)
        {
            source.note(format_args!("{} and {} are two groups, though they look alike", quote(other), quote(id)));
        }
    }
    if has_groups {
        source.note(format_args!("its {count} places make {} site(s), since each group is one", sites.len()));
    }
    Ok(sites)
}
