//! From a surface to an input: the user's mask, and the steps across triangles.

use super::vertex_values;
use crate::io::mesh::surface::Surface;
use crate::io::{Input, ReadOptions, Source};
use crate::{Graph, MeshOptions, Result};

pub(super) fn into_input(surface: Surface, source: &Source, options: &ReadOptions) -> Result<Input> {
    let vertices = surface.vertices();
    if surface.sizes.is_empty() {
        let count = vertices.len();
        return Err(source.error(format_args!("there are {count} vertices but no faces, so there is no surface")));
    }
    Surface::admit(source, vertices.len(), surface.corners.len() / 3)?;
    source.admit_graph(vertices.len() as u128, 4 * surface.corners.len() as u128)?;
    let faces = surface.triangles(source)?;
    let mask = options.mask.as_ref().map(|path| vertex_values::read_mask(path, source, vertices.len())).transpose()?;
    let mesh = MeshOptions { edges_only: options.edges_only, mask };
    let graph = Graph::from_mesh(vertices, &faces, &mesh).map_err(|error| source.named(error))?;

    if let count @ 1.. = repeats(vertices, &faces) {
        let remedy = "to close it, weld them, as with trimesh's merge_vertices(merge_tex=True, merge_norm=True)";
        source.note(format_args!("{count} vertices repeat others, so no path crosses that seam; {remedy}"));
    }
    let lowest = graph.components();
    match (0..lowest.len()).filter(|&vertex| lowest[vertex] as usize == vertex && !graph.is_wall(vertex)).count() {
        0 => source.note("every vertex is a wall"),
        1 => {}
        pieces if options.mask.is_some() => {
            source.note(format_args!("under its --mask, the surface is in {pieces} pieces with no path between them"));
        }
        pieces => source.note(format_args!(
            "the surface is in {pieces} pieces with no path between them; faces join only where they share a vertex"
        )),
    }
    Ok(Input { notes: source.notes.take(), ..Input::of(graph) })
}

/// How many corners lie where another does, to the digits that text and single precision keep.
fn repeats(vertices: &[[f64; 3]], faces: &[[usize; 3]]) -> usize {
    let mut is_corner = vec![false; vertices.len()];
    faces.as_flattened().iter().for_each(|&corner| is_corner[corner] = true);
    let corners = vertices.iter().zip(&is_corner).filter_map(|(vertex, is_corner)| is_corner.then_some(vertex));
    let first = corners.clone().next().copied().unwrap_or_default();
    let offsets = corners.map(|vertex| [0, 1, 2].map(|axis| vertex[axis] - first[axis]));
    let grain = 1e-6 * offsets.clone().flatten().fold(0.0, |size, offset| offset.abs().max(size));
    let mut places = Vec::from_iter(offsets.map(|offset| offset.map(|part| (part / grain).round() as i32)));
    places.sort_unstable();
    places.array_windows().filter(|[a, b]| a == b).count()
}
