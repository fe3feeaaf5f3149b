//! Graphs from NumPy arrays, and the questions that a graph answers without an engine.

use std::sync::Arc;

use geopairs::{MeshOptions, Nearest, Reach};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::cells::Cells;
use crate::matrix::copy;
use crate::work::Work;

pub type Vector<'py, T> = Bound<'py, PyArray1<T>>;

#[pyclass(frozen, module = "geopairs._native")]
pub struct Graph(pub Arc<geopairs::Graph>);

/// The attributes of `geopairs._inputs.Arcs`.
#[derive(FromPyObject)]
struct Arcs<'py> {
    vertex_count: usize,
    tails: PyReadonlyArray1<'py, usize>,
    heads: PyReadonlyArray1<'py, usize>,
    costs: PyReadonlyArray1<'py, f64>,
    symmetrize: bool,
    directed: bool,
}

/// The attributes of `geopairs._inputs.Mesh`.
#[derive(FromPyObject)]
struct Mesh<'py> {
    points: PyReadonlyArray2<'py, f64>,
    faces: PyReadonlyArray2<'py, usize>,
    mask: Option<PyReadonlyArray1<'py, bool>>,
    edges_only: bool,
}

#[pymethods]
impl Graph {
    #[staticmethod]
    fn from_cells(cells: Cells<'_>, work: Work) -> PyResult<Graph> {
        Ok(Graph(cells.build(geopairs::Graph::from_image, geopairs::Graph::from_volume, &work)?.into()))
    }

    #[staticmethod]
    fn from_arcs(py: Python<'_>, arcs: Arcs<'_>, work: Work) -> PyResult<Graph> {
        let build = match (arcs.directed, arcs.symmetrize) {
            (true, _) => geopairs::Graph::directed,
            (false, true) => geopairs::Graph::from_edges,
            (false, false) => geopairs::Graph::from_arcs,
        };
        let ends = copy(&arcs.tails)?.into_iter().zip(copy(&arcs.heads)?);
        let list = ends.zip(copy(&arcs.costs)?).map(|((tail, head), cost)| (tail, head, cost));
        let count = arcs.vertex_count;
        Ok(Graph(work.run(py, "building the graph", move |_| build(count, list))?.into()))
    }

    #[staticmethod]
    fn from_mesh(py: Python<'_>, mesh: Mesh<'_>, work: Work) -> PyResult<Graph> {
        let (points, faces, mut options) = (copy(&mesh.points)?, copy(&mesh.faces)?, MeshOptions::default());
        (options.edges_only, options.mask) = (mesh.edges_only, mesh.mask.as_ref().map(copy).transpose()?);
        let build = move |_: &_| geopairs::Graph::from_mesh(points.as_chunks().0, faces.as_chunks().0, &options);
        Ok(Graph(work.run(py, "building the graph", build)?.into()))
    }

    #[getter]
    fn is_exact_in_f32(&self) -> bool {
        self.0.is_exact_in_f32()
    }

    fn nearest<'py>(&self, sources: PyReadonlyArray1<'py, usize>, work: Work) -> PyResult<Zones<'py>> {
        let (py, graph, sources) = (sources.py(), self.0.clone(), copy(&sources)?);
        Ok(zones(py, work.run(py, "searching", move |link| graph.nearest(&sources, &link.watch()))?))
    }

    /// It is empty if there is no path.
    fn path<'py>(&self, py: Python<'py>, start: usize, end: usize, work: Work) -> PyResult<Vector<'py, usize>> {
        let graph = self.0.clone();
        let geodesic = work.run(py, "paths", move |link| graph.geodesics(start, &[end], &link.watch()))?.pop();
        Ok(geodesic.flatten().map_or(Vec::new(), |geodesic| geodesic.vertices).into_pyarray(py))
    }

    /// The `k` nearest, or else all within `radius`, as the data, indices and row starts of a CSR array.
    fn neighbours<'py>(
        &self,
        py: Python<'py>,
        radius: f64,
        k: Option<usize>,
        work: Work,
    ) -> PyResult<(Vector<'py, f64>, Vector<'py, u32>, Vector<'py, usize>)> {
        let (graph, reach) = (self.0.clone(), k.map_or(Reach::Radius(radius), Reach::Nearest));
        let found = work.run(py, "neighbours", move |link| graph.neighbourhoods(reach, &link.watch()))?;
        Ok((found.distances.into_pyarray(py), found.vertices.into_pyarray(py), found.first.into_pyarray(py)))
    }
}

/// Each vertex's distance from the nearest source, and that source's place in the list, or -1.
pub type Zones<'py> = (Vector<'py, f64>, Vector<'py, isize>);

pub fn zones(py: Python<'_>, nearest: Nearest) -> Zones<'_> {
    let places = nearest.sources.iter().map(|place| place.map_or(-1, |place| place as isize));
    (nearest.distances.into_pyarray(py), PyArray1::from_iter(py, places))
}
