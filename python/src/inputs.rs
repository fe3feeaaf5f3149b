//! What can be prepared: a file, or cells, arcs or a mesh from NumPy arrays.

use std::path::PathBuf;

use geopairs::job::Job;
use geopairs::{Graph, MeshOptions, Prepared, PreparedOptions, io};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::arrays::Handed;
use crate::files::Options;
use crate::matrix::copy;
use crate::work::Work;

#[derive(FromPyObject)]
#[expect(clippy::large_enum_variant, reason = "there is one, for one call")]
pub enum Input<'py> {
    File {
        path: PathBuf,
        options: Options,
    },
    /// The values, their mask and their friction.
    Cells(Handed<'py>, [Option<Handed<'py>>; 2], Options),
    Arcs(Arcs<'py>),
    Mesh(Mesh<'py>),
}

/// The attributes of `geopairs._inputs.Arcs`.
#[derive(FromPyObject)]
pub struct Arcs<'py> {
    vertex_count: usize,
    tails: PyReadonlyArray1<'py, usize>,
    heads: PyReadonlyArray1<'py, usize>,
    costs: PyReadonlyArray1<'py, f64>,
    symmetrize: bool,
    directed: bool,
}

/// The attributes of `geopairs._inputs.Mesh`.
#[derive(FromPyObject)]
pub struct Mesh<'py> {
    points: PyReadonlyArray2<'py, f64>,
    faces: PyReadonlyArray2<'py, usize>,
    mask: Option<PyReadonlyArray1<'py, bool>>,
    edges_only: bool,
}

impl Input<'_> {
    pub fn prepare(&self, py: Python<'_>, how: PreparedOptions, work: &Work) -> PyResult<(io::Input, Prepared)> {
        let build: Box<dyn FnOnce() -> geopairs::Result<Graph> + Send> = match self {
            Input::File { path, options } => {
                let (path, options) = (path.clone(), options.parse()?);
                return work.run(py, "reading", move |link| {
                    let (mut job, note, watch) = (Job::new(path), link.note(), link.watch());
                    (job.options, job.note, job.watch) = (options, &note, &watch);
                    job.prepare(&how)
                });
            }
            Input::Cells(values, companions, options) => {
                let [mask, friction] = companions.each_ref().map(|it| it.as_ref().map(|it| it.array(work)).transpose());
                let (options, companions, array) = (options.parse()?, [mask?, friction?], values.array(work)?);
                return work.run(py, "building the graph", move |link| {
                    let input = io::read_array(array, companions, options, how.way, &link.note())?;
                    Prepared::new(input.graph.clone(), &how).map(|prepared| (input, prepared))
                });
            }
            Input::Arcs(arcs) => {
                let build = match (arcs.directed, arcs.symmetrize) {
                    (true, _) => Graph::directed,
                    (false, true) => Graph::from_edges,
                    (false, false) => Graph::from_arcs,
                };
                let ends = copy(&arcs.tails)?.into_iter().zip(copy(&arcs.heads)?);
                let list = ends.zip(copy(&arcs.costs)?).map(|((tail, head), cost)| (tail, head, cost));
                let count = arcs.vertex_count;
                Box::new(move || build(count, list))
            }
            Input::Mesh(mesh) => {
                let (points, faces, mut joins) = (copy(&mesh.points)?, copy(&mesh.faces)?, MeshOptions::default());
                (joins.edges_only, joins.mask) = (mesh.edges_only, mesh.mask.as_ref().map(copy).transpose()?);
                Box::new(move || Graph::from_mesh(points.as_chunks().0, faces.as_chunks().0, &joins))
            }
        };
        let prepared = work.run(py, "building the graph", move |_| Prepared::new(build()?, &how))?;
        Ok((io::Input::of(prepared.graph().clone()), prepared))
    }
}
