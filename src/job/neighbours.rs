//! The distances from each vertex to those near it, as a sparse matrix.

use std::path::Path;

use super::Job;
use crate::io::output::{Output, npy};
use crate::{Reach, Result};

pub struct Request<'a> {
    pub reach: Reach,
    pub output: &'a Path,
}

impl Request<'_> {
    pub fn run(&self, job: &Job) -> Result<()> {
        job.check_output(self.output, &["npz"])?;
        let scene = job.read(|_| Ok(()))?;
        let labels = job.vertex_labels(self.output, &scene)?;
        let mut output = Output::create(self.output)?;
        let near = scene.graph.neighbourhoods(self.reach, job.watch)?;
        job.progress("writing", 0.0)?;
        npy::sparse(&mut output, &near.first, &near.vertices, &near.distances)?;
        job.commit([(output, labels)])
    }
}
