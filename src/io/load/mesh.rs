//! From a surface to an input: the user's mask, and the steps across triangles.

use super::vertex_values;
use crate::base::wording::MASK;
use crate::io::mesh::surface::Surface;
use crate::io::{Input, ReadOptions, Source, Stored};
use crate::{Graph, MeshOptions, Result};

pub(in crate::io) fn into_input(
    surface: Surface,
    mask: Stored,
    source: &Source,
    options: &ReadOptions,
) -> Result<Input> {
    let vertices = surface.vertices();
    if surface.sizes.is_empty() && !source.is_in_memory {
        let count = vertices.len();
        return Err(source.error(format_args!("there are {count} vertices but no faces, so there is no surface")));
    }
    Surface::admit(source, vertices.len(), surface.corners.len() / 3)?;
    source.admit_graph(vertices.len() as u128, 4 * surface.corners.len() as u128)?;
    let faces = surface.triangles(source)?;
    let mask =
        options.mask.as_ref().map(|path| vertex_values::read_mask(path, mask, source, vertices.len())).transpose()?;
    let mesh = MeshOptions { edges_only: options.edges_only, mask, tolerance: options.tolerance };
    let graph = Graph::from_mesh(vertices, &faces, &mesh).map_err(|error| source.named(error))?;

    if let count @ 1.. = repeats(vertices, &faces)? {
        let remedy = "to close it, weld them, as with trimesh's merge_vertices(merge_tex=True, merge_norm=True)";
        source.note(format_args!("{count} vertices repeat others, so no path crosses that seam; {remedy}"));
    }
    let lowest = graph.components();
    match (0..lowest.len()).filter(|&vertex| lowest[vertex] as usize == vertex && !graph.is_wall(vertex)).count() {
        0 => source.note("every vertex is a wall"),
        1 => {}
        pieces if options.mask.is_some() => {
            source.note(format_args!("under its {MASK}, the surface is in {pieces} pieces with no path between them"));
        }
        pieces => source.note(format_args!(
            "the surface is in {pieces} pieces with no path between them; faces join only where they share a vertex"
        )),
    }
    Ok(Input::of(graph))
}

/// How many corners lie where another does, to the digits that text and single precision keep. Those that an edge
/// joins make no seam, and count as one.
fn repeats(vertices: &[[f64; 3]], faces: &[[usize; 3]]) -> Result<usize> {
    let corners = faces.as_flattened();
    let first = corners.first().map_or([0.0; 3], |&corner| vertices[corner]);
    let offset = |vertex: usize| [0, 1, 2].map(|axis| vertices[vertex][axis] - first[axis]);
    let grain = 1e-6 * corners.iter().flat_map(|&corner| offset(corner)).fold(0.0, |size, part| part.abs().max(size));
    let place = Vec::from_iter((0..vertices.len()).map(|vertex| offset(vertex).map(|it| (it / grain).round() as i32)));

    let edges = faces.iter().flat_map(|&[a, b, c]| [(a, b, 0.0), (b, c, 0.0), (c, a, 0.0)]);
    let lowest = Graph::from_edges(vertices.len(), edges.filter(|&(a, b, _)| place[a] == place[b]))?.components();
    let mut is_counted = vec![false; vertices.len()];
    corners.iter().for_each(|&corner| is_counted[lowest[corner] as usize] = true);
    let mut places = Vec::from_iter(place.iter().zip(is_counted).filter(|(_, is_counted)| *is_counted));
    places.sort_unstable();
    Ok(places.array_windows().filter(|[a, b]| a == b).count())
}
