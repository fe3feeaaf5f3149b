//! A sites file: a place on each row, perhaps with an id.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::place::{ID, Place, Role};
use crate::io::Input;
use crate::io::text::conventions::Conventions;
use crate::io::text::lines::quote;
use crate::io::text::names::plain;
use crate::io::text::numbers::is_number;
use crate::io::text::records::Records;
use crate::{Result, Sites};

const SITE: Role = Role { before: &[""], after: &[], alone: &[] };

/// Sites, in the order of their file.
pub(crate) struct PlacedSites {
    pub path: PathBuf,
    /// No two have the same name, and each is one vertex.
    pub sites: Sites,
}

/// A sites file that is read, but not yet placed on an input. A mistake in it then shows before a long wait.
pub(crate) struct SitesFile<'a> {
    path: &'a Path,
    table: Records<'a>,
}

impl<'a> SitesFile<'a> {
    pub fn read(path: &'a Path, conventions: Conventions<'a>) -> Result<SitesFile<'a>> {
        let table = Records::read(path, conventions, &Vec::from_iter(SITE.known().iter().map(String::as_str)))?;
        Ok(SitesFile { path, table })
    }

    pub fn count(&self) -> usize {
        self.table.rows.len()
    }

    pub fn locate(&self, input: &Input, note: &dyn Fn(&str)) -> Result<PlacedSites> {
        let place = self.place(input)?;
        let ids = self.ids(place)?;
        if let Some(reading) = self.reading(place, input) {
            self.table.note(reading);
        }
        let vertices = place.vertices(&self.table, input, |index| format!("site {}", quote(&ids[index])))?;
        self.table.take_notes().iter().for_each(|text| note(text));
        Ok(PlacedSites {
            path: self.path.to_owned(),
            sites: Sites::new(ids.into_iter().zip(vertices).map(|(id, vertex)| (id, [vertex]))),
        })
    }

    fn place(&self, input: &Input) -> Result<Place> {
        let table = &self.table;
        let is_bare_list = table.names.is_empty() && table.rows[0].fields.len() == 1;
        SITE.find(table, input).or(is_bare_list.then_some(Place::Name(0))).ok_or_else(|| {
            let wanted = match input.vertex_columns() {
                "row,col" => "the columns x,y or lon,lat or row,col",
                "plane,row,col" => "the columns plane,row,col",
                "label" => "a column called label",
                _ => "a column called vertex",
            };
            let found = if table.names.is_empty() {
                "there is none".into()
            } else {
                format!("it has {}", quote(&table.names.join(",")))
            };
            table.error(format_args!("the header must name {wanted}, but {found}"))
        })
    }

    /// Without a column of ids, a site goes by its label or else by its number in the file, from 1.
    fn ids(&self, place: Place) -> Result<Vec<String>> {
        let table = &self.table;
        // R and pandas leave the corner above their row names empty. Numbers there only count the rows.
        let has_row_names = table.names.first().is_some_and(String::is_empty)
            && !table.rows.iter().all(|row| is_number(&row.fields[0]) || row.fields[0].is_empty());
        let label = if let Place::Name(column) = place { Some(column) } else { table.column(&["label"]) };
        let Some(column) = table.column(ID).or(has_row_names.then_some(0)).or(label) else {
            // Another column may hold what the user knows the sites by.
            if table.names.len() > place.columns().len() {
                table.note("no column is called id or name, so the sites are numbered from 1");
            }
            return Ok((1..=self.count()).map(|number| number.to_string()).collect());
        };
        let mut lines = HashMap::new();
        for row in &table.rows {
            let id = &row.fields[column];
            if id.is_empty() {
                return Err(table.error_at(row, "this site has no id"));
            }
            if let Some(first) = lines.insert(id, row.line) {
                return Err(table.error_at(row, format_args!("the id {} is already used on line {first}", quote(id))));
            }
        }
        Ok(table.rows.iter().map(|row| row.fields[column].clone()).collect())
    }

    /// How the places were read, where the user may have meant something else.
    fn reading(&self, place: Place, input: &Input) -> Option<&'static str> {
        let says_vertex = self.table.names.get(place.columns()[0]).is_some_and(|name| plain(name) == "vertex");
        match place {
            Place::Point(_) if input.georeference.is_none() => {
                Some("the input has no georeferencing, so x is read as the column and y as the row")
            }
            Place::Degrees(_) if input.crs().is_none() => Some(
                "the input names no coordinate system, so lon and lat are read as plane coordinates; \
                 with one, as in a .prj file, --spacing file gives metres",
            ),
            Place::Name(_) if input.labels.is_none() && !says_vertex => {
                Some("the input has no labels, so the sites are read as vertex numbers, which count from 0")
            }
            Place::Name(_) if says_vertex && input.misleading_label().is_some() => {
                Some("the sites are read as the graph's labels, which are not its vertex numbers")
            }
            _ => None,
        }
    }
}
