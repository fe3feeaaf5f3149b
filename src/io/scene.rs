//! An input as a job holds it.

use std::sync::Arc;

use super::crs::Crs;
use super::volume::nifti_header::Header;
use super::{Georeference, Input};
use crate::Graph;
use crate::graph::Grid;

/// A graph, and what its vertices stand for. It has no pixel values, which would only take the engine's memory.
pub(crate) struct Scene {
    pub graph: Arc<Graph>,
    pub labels: Option<Vec<String>>,
    pub georeference: Option<Georeference>,
    pub nifti: Option<Header>,
}

impl From<Input> for Scene {
    fn from(Input { graph, labels, georeference, nifti, .. }: Input) -> Scene {
        Scene { graph: Arc::new(graph), labels, georeference, nifti }
    }
}

impl Scene {
    /// The grid, unless the input is a volume or has none.
    pub fn image_grid(&self) -> Option<&Grid> {
        self.graph.grid().filter(|grid| !grid.is_volume)
    }

    pub fn crs(&self) -> Option<&Crs> {
        self.georeference.as_ref()?.crs.as_ref()
    }

    /// The sides of an array with one value for each vertex.
    pub fn shape(&self) -> Vec<usize> {
        match self.graph.grid() {
            Some(&Grid { is_volume: false, height, width, .. }) => vec![height, width],
            Some(&Grid { depth, height, width, .. }) => vec![depth, height, width],
            None => vec![self.graph.vertex_count()],
        }
    }

    /// A vertex's label, or else its number.
    pub fn name(&self, vertex: usize) -> String {
        self.labels.as_ref().map_or_else(|| vertex.to_string(), |labels| labels[vertex].clone())
    }

    /// The header of the columns that tell a vertex in a table.
    pub fn vertex_columns(&self) -> &'static str {
        match self.graph.grid() {
            Some(Grid { is_volume: false, .. }) => "row,col",
            Some(_) => "plane,row,col",
            None if self.labels.is_some() => "label",
            None => "vertex",
        }
    }

    /// What goes in the [`vertex_columns`](Self::vertex_columns).
    pub fn vertex_fields(&self, vertex: usize) -> Vec<String> {
        let Some(grid) = self.graph.grid() else { return vec![self.name(vertex)] };
        grid.cell(vertex)[usize::from(!grid.is_volume)..].iter().map(usize::to_string).collect()
    }

    /// The integer labels of an edge list are easily taken for vertex numbers. This is a vertex where they differ.
    pub fn misleading_label(&self) -> Option<(usize, &str)> {
        let labels = self.labels.as_ref().filter(|labels| labels.iter().all(|label| label.parse::<i128>().is_ok()))?;
        labels.iter().map(String::as_str).enumerate().find(|(vertex, label)| label.parse() != Ok(*vertex))
    }
}
