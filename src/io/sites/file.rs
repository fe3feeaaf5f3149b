//! A file of sites, of any kind: a table of points, GeoJSON, or labels.

use std::path::Path;

use super::doubts::doubts_about_places;
use super::gather::{PlacedSites, gather};
use super::geojson::Features;
use super::labels;
use super::list::List;
use super::snap::Snap;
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
        let (source, mut snap) = (&self.source, Snap::new(input, self.snap)?);
        let sites = match &self.content {
            Content::List(list) if !list.holds_labels(input) => {
                gather(source, list.locate(input, &mut snap, note)?, "line")?
            }
            Content::Features(features) => gather(source, features.locate(source, input, &mut snap)?, "feature")?,
            Content::List(_) | Content::Labels => labels::sites(source, &load::labels(source, &self.bytes, input)?)?,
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
        Ok(placed)
    }
}
