//! The distance from every vertex's nearest source, and which source that is.

use std::path::Path;

use super::Job;
use crate::io::Scene;
use crate::io::output::layer::{self, Layer};
use crate::io::output::{self, Digits, Printed, picture};
use crate::{Error, Result};

/// An index along each axis of the input: a row and a column, with a plane before them, or a vertex number alone.
pub type Place = Vec<usize>;

/// There is either a place `from`, or a file of `sites`.
pub struct Request<'a> {
    pub from: Option<Place>,
    /// The end of a geodesic to draw.
    pub to: Option<Place>,
    /// Whether the distances come from fast marching.
    pub marches: bool,
    pub sites: Option<&'a Path>,
    pub output: &'a Path,
    /// The file for the number of the nearest site.
    pub zones: Option<&'a Path>,
}

impl Request<'_> {
    /// Returns the distance at `to`.
    pub fn run(&self, job: &Job) -> Result<Option<Printed>> {
        job.check_output(self.output, layer::FORMATS)?;
        if let Some(zones) = self.zones {
            job.check_output(zones, layer::FORMATS)?;
            if output::destination(zones)? == output::destination(self.output)? {
                return Err(Error::Argument(format!("{} is given for two outputs", zones.display())));
            }
        }
        let sites = job.open_sites(self.sites)?;
        let (scene, marching) = job.read_with_marching(self.marches, |_| Ok(()))?;
        let vertex = |place: &Option<Place>| place.as_ref().map(|place| vertex_at(place, job, &scene)).transpose();
        let (from, to) = (vertex(&self.from)?, vertex(&self.to)?);
        let [sites, _] = job.locate_ends([sites, None], &scene)?;
        let sources = sites.map_or(Vec::from_iter(from), |sites| sites.vertices);
        let file = job.plan_layer(self.output, &scene)?;
        let zones_file = self.zones.map(|path| job.plan_layer(path, &scene)).transpose()?;

        let nearest = match &marching {
            Some(marching) => marching.nearest(&sources, job.watch)?,
            None => scene.graph.nearest(&sources, job.watch)?,
        };
        let mut marks = Vec::new();
        if let (Some(from), Some(to)) = (from, to) {
            if nearest.distances[to].is_infinite() {
                (job.note)(&format!("no path joins the two {}", names(&scene).1));
            } else if self.marches {
                marks.push((to, picture::RED));
            } else if let Some(geodesic) = scene.graph.geodesics(from, &[to], job.watch)?.pop().flatten() {
                marks.extend(geodesic.vertices.iter().map(|&vertex| (vertex, picture::RED)));
            }
        }
        marks.extend(sources.iter().map(|&source| (source, picture::WHITE)));

        job.progress("writing", 0.0)?;
        let mut results = vec![file.fill(Layer::Distances(&nearest.distances), "distance", &marks)?];
        if let Some(file) = zones_file {
            let zones = Vec::from_iter(nearest.sources.iter().map(|source| source.map_or(0, |place| place + 1)));
            results.push(file.fill(Layer::Zones(&zones), "nearest", &marks)?);
        }
        job.commit(results)?;
        Ok(to.map(|to| Digits::of::<f64>(&scene.graph).show(nearest.distances[to])))
    }
}

/// What one vertex of the input is called, and several.
fn names(scene: &Scene) -> (&'static str, &'static str) {
    match scene.graph.grid() {
        Some(grid) if grid.is_volume => ("voxel", "voxels"),
        Some(_) => ("pixel", "pixels"),
        None => ("vertex", "vertices"),
    }
}

fn vertex_at(place: &[usize], job: &Job, scene: &Scene) -> Result<usize> {
    let shape = scene.shape();
    let refuse = |cause: String| Err(Error::content(job.input, cause));
    match (place, &shape[..]) {
        // Labels that are numbers would be taken for vertex numbers.
        (_, [_]) if scene.labels.is_some() => {
            return refuse("only an image has a row and a column to start from; give --sites".into());
        }
        _ if place.len() != shape.len() => {
            let wanted = scene.vertex_columns().to_uppercase();
            return refuse(format!("a place in this input is {wanted}; give that, or give --sites"));
        }
        (&[vertex], _) => scene.graph.check_vertex(vertex)?,
        (&[row, column], &[height, width]) if row >= height || column >= width => {
            let hint = if scene.georeference.is_some() { "; --sites takes map coordinates" } else { "" };
            let cause = format!("is outside the image, which has {height} rows and {width} columns, from 0{hint}");
            return Err(Error::Pixel { row, column, cause });
        }
        (_, [depth, height, width]) if place.iter().zip(&shape).any(|(index, side)| index >= side) => {
            return refuse(format!(
                "the volume has {depth} planes, {height} rows and {width} columns, from 0, so {place:?} is outside"
            ));
        }
        _ => {}
    }
    let vertex = place.iter().zip(&shape).fold(0, |vertex, (index, side)| vertex * side + index);
    if scene.graph.is_wall(vertex) {
        let (name, place) = (names(scene).0, scene.vertex_fields(vertex).join(","));
        (job.note)(&format!("the {name} at {place} is a wall, so no path reaches it"));
    }
    Ok(vertex)
}
