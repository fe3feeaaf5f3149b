//! One number for each vertex, from its distances to all the others.

use std::path::Path;

use super::Job;
use crate::base::named::named_enum;
use crate::io::Scene;
use crate::io::output::layer::{self, Layer};
use crate::io::output::{Digits, Printed, picture};
use crate::{Extremes, Method, Result};

named_enum! {
    /// What is kept of a vertex's distances to those that it reaches.
    pub enum Reduction as "reduction" {
        Max = "max",
        Mean = "mean",
    }
}

pub struct Request<'a> {
    pub by: Reduction,
    pub output: &'a Path,
}

impl Request<'_> {
    /// Returns the diameter and the centre as lines of text, for [`Reduction::Max`].
    pub fn run(&self, job: &Job) -> Result<String> {
        job.check_output(self.output, layer::FORMATS)?;
        let scene = job.read(|_| Ok(()))?;
        let file = job.plan_layer(self.output, &scene)?;
        let engine = job.engine(&scene, Method::Auto, None)?;
        let (name, values) = match self.by {
            Reduction::Max => ("eccentricity", engine.eccentricity(job.watch)?),
            Reduction::Mean => ("mean_distance", engine.mean_distance(job.watch)?),
        };
        let extremes = if self.by == Reduction::Max { engine.extremes(&values)? } else { None };
        drop(engine);
        let marks = extremes.iter().flat_map(|&Extremes { ends, centre, .. }| {
            [(ends.0, picture::RED), (ends.1, picture::RED), (centre, picture::WHITE)]
        });
        job.progress("writing", 0.0)?;
        job.commit([file.fill(Layer::Distances(&values), name, &Vec::from_iter(marks))?])?;
        Ok(extremes.map(|extremes| summary(&extremes, &scene)).unwrap_or_default())
    }
}

fn summary(extremes: &Extremes, scene: &Scene) -> String {
    let digits = Digits::of::<f64>(&scene.graph);
    let (diameter, radius) = (digits.show(extremes.diameter), digits.show(extremes.radius));
    let [from, to, centre] = [extremes.ends.0, extremes.ends.1, extremes.centre].map(|vertex| describe(vertex, scene));
    format!("diameter  {diameter}\nfrom      {from}\nto        {to}\nradius    {radius}\ncentre    {centre}\n")
}

/// A vertex as a sites file would give it.
fn describe(vertex: usize, scene: &Scene) -> String {
    let named = scene.vertex_columns().split(',').zip(scene.vertex_fields(vertex));
    let mut parts: Vec<String> = named.map(|(name, value)| format!("{name} {value}")).collect();
    if let Some((georeference, grid)) = scene.georeference.as_ref().zip(scene.image_grid()) {
        let (x, y) = georeference.to_world((vertex / grid.width) as f64 + 0.5, (vertex % grid.width) as f64 + 0.5);
        parts.extend([("x", x), ("y", y)].map(|(name, value)| format!("{name} {}", Printed::within(value, 1e-9))));
    }
    parts.join(", ")
}
