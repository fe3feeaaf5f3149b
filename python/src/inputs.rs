//! What can be prepared: a file, or cells, arcs or a mesh from NumPy arrays.

use geopairs::io;
use geopairs::{Graph, MeshOptions, Prepared, PreparedOptions};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::cells::Cells;
use crate::files::{File, Notes};
use crate::matrix::copy;
use crate::work::Work;

#[derive(FromPyObject)]
#[expect(clippy::large_enum_variant, reason = "there is one, for one call")]
pub enum Input<'py> {
    File(File),
    Cells(Cells<'py>),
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
    pub fn prepare(
        &self,
        py: Python<'_>,
        options: PreparedOptions,
        work: &Work,
    ) -> PyResult<((io::Input, Prepared), Notes)> {
        let build: Box<dyn FnOnce() -> geopairs::Result<Graph> + Send> = match self {
            Input::File(file) => return file.prepare(py, options, work),
            Input::Cells(cells) => return cells.prepare(py, options, work),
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
        let prepared = work.run(py, "building the graph", move |_| Prepared::new(build()?, &options))?;
        Ok(((io::Input::of(prepared.graph().clone()), prepared), Notes::new()))
    }
}
