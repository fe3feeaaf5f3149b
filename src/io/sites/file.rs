//! A file of sites, of any kind: a table of points, GeoJSON, or labels.

use std::path::Path;

use super::doubts::doubts_about_places;
use super::gather::{Entry, PlacedSites, gather};
use super::geojson::Features;
use super::list::List;
use super::snap::Snap;
use super::{labels, weights};
use crate::io::text::encoding;
use crate::io::{Input, ReadOptions, Source, file, foreign, load};
use crate::{Result, Sites};

/// A file that is read, but not yet placed on an input. Most mistakes in it then show before a long wait.
pub(crate) struct SitesFile<'a> {
    source: Source<'a>,
    snap: Option<f64>,
    bytes: Vec<u8>,
    content: Content<'a>,
}

enum Content<'a> {
    List(List<'a>),
    Features(Features),
    /// How to decode them depends on the input.
    Labels,
    /// A GIS layer that cannot be read. Its conversion depends on the input's coordinate system.
    Foreign(&'static str),
}

impl<'a> SitesFile<'a> {
    pub fn read(path: &'a Path, options: &'a ReadOptions) -> Result<SitesFile<'a>> {
        SitesFile::parse(path, file::read(&Source::companion(path, options.conventions()), |_| Ok(4))?, options)
    }

    pub fn parse(path: &'a Path, bytes: Vec<u8>, options: &'a ReadOptions) -> Result<SitesFile<'a>> {
        let (source, head) = (Source::companion(path, options.conventions()), &bytes[..bytes.len().min(file::HEAD)]);
        let content = if let Some(what) = foreign::vector_layer(head, &source.extension()) {
            Content::Foreign(what)
        } else if load::is_layer(&source, head) {
            Content::Labels
        } else if encoding::detect(head).decode(head).0.trim_start().starts_with('{') {
            source.require(32 * bytes.len() as u128, || "reading this file".into())?;
            Content::Features(Features::parse(&source, &encoding::decode(&source, &bytes)?)?)
        } else {
            Content::List(List::parse(path, &bytes, source.text)?)
        };
        Ok(SitesFile { source, snap: options.snap, bytes, content })
    }

    /// There are at least so many sites.
    pub fn least_count(&self) -> usize {
        if let Content::List(list) = &self.content { list.least_count() } else { 1 }
    }

    pub fn locate(&self, input: &Input, note: &dyn Fn(&str)) -> Result<PlacedSites> {
        self.locate_and_weigh(input, None, note).map(|(placed, _)| placed)
    }

    /// Also returns the weight of each site, if a `column` or a property is named.
    pub fn locate_and_weigh(
        &self,
        input: &Input,
        column: Option<&str>,
        note: &dyn Fn(&str),
    ) -> Result<(PlacedSites, Option<Vec<f64>>)> {
        let (source, mut snap) = (&self.source, Snap::new(input, self.snap)?);
        let gather_and_weigh = |entries: Vec<Entry>, values: Option<Vec<f64>>, what: &str| {
            let weights = values.map(|values| weights::of_sites(source, &entries, &values, what)).transpose()?;
            gather(source, entries, what).map(|sites| (sites, weights))
        };
        let (sites, weights) = match &self.content {
            Content::List(list) if !list.holds_labels(input) => {
                let entries = list.locate(input, &mut snap, note)?;
                let values = column.map(|column| list.weights(source, column, &entries, note)).transpose()?;
                gather_and_weigh(entries, values, "line")?
            }
            Content::Features(features) => {
                let entries = features.locate(source, input, &mut snap)?;
                let values = column.map(|property| features.weights(source, property, &entries)).transpose()?;
                gather_and_weigh(entries, values, "feature")?
            }
            Content::List(_) | Content::Labels if column.is_some() => {
                return Err(source.error("labels have no column of weights; give the sites as a table or GeoJSON"));
            }
            Content::List(_) | Content::Labels => {
                (labels::sites(source, &load::labels(source, &self.bytes, input)?)?, None)
            }
            Content::Foreign(what) => {
                let remedy = foreign::to_geojson(source.path, input.crs());
                return Err(source.error(format_args!("this is {what}; {remedy}")));
            }
        };
        snap.notes().for_each(|text| source.note(text));
        source.notes.take().iter().for_each(|text| note(text));
        let tidy = |(id, mut vertices): (String, Vec<usize>)| {
            vertices.sort_unstable();
            vertices.dedup();
            // Two sites that share only a wall do not touch.
            if vertices.iter().any(|&vertex| !input.graph.is_wall(vertex)) {
                vertices.retain(|&vertex| !input.graph.is_wall(vertex));
            }
            (id, vertices)
        };
        let placed = PlacedSites { path: source.path.to_owned(), sites: Sites::new(sites.into_iter().map(tidy)) };
        doubts_about_places(&placed, &input.graph).iter().for_each(|text| note(text));
        let weights = weights.map(|weights| placed.sites.names().iter().map(|id| weights[id]).collect());
        Ok((placed, weights))
    }
}
