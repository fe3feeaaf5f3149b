//! From a stack of planes to an input: the user's mask, costs and spacing.

use super::companion::Footprint;
use super::{pinches, spacing, values};
use crate::base::wording::{SPACING, SPACING_FILE, SPACING_ZYX};
use crate::io::lengths::differ;
use crate::io::volume::Stack;
use crate::io::{Input, ReadOptions, Source, Stored};
use crate::{Connectivity, Graph, PixelOptions, Result, Volume};

pub(super) fn into_input(stack: Stack, companions: [Stored; 2], source: &Source, given: &ReadOptions) -> Result<Input> {
    if given.spacing_from_file && stack.nifti.as_ref().is_some_and(|header| header.is_distorted()) {
        source.note(format_args!(
            "its affine shears or stretches the voxels, but {SPACING_FILE} takes them as boxes of their pixdim"
        ));
    }
    let voxel = match stack.voxel.clone() {
        Some(Ok(sides)) if sides.iter().all(|&side| side.is_normal() && side > 0.0) => Ok(sides),
        Some(Err(cause)) => Err(cause),
        _ => Err(format!("there is no voxel size for {SPACING_FILE} to take")),
    };
    let cell = voxel.clone().ok().map(|sides| (sides, stack.raster.declared.ground.unit_of_cells.clone()));
    let options = pixel_options(source, given, voxel)?;
    spacing::doubt_metric(source, given);
    let footprint = Footprint::of_stack(&stack);
    let planes = values::of(stack.raster, companions, source, given, &footprint)?;
    let volume = Volume::from_stack(stack.depth, planes);
    let graph = Graph::from_volume(&volume, &options).map_err(|error| source.named(error))?;
    if (0..graph.vertex_count()).all(|vertex| graph.is_wall(vertex)) {
        source.note("every voxel is a wall");
    }
    pinches::note(&graph, source);
    Ok(Input { volume: Some(volume), pixel_options: Some(options), cell, nifti: stack.nifti, ..Input::of(graph) })
}

/// The user's options, with the size of the file's voxels if they ask for that, and a note if they may want it.
fn pixel_options(source: &Source, given: &ReadOptions, voxel: Result<[f64; 3], String>) -> Result<PixelOptions> {
    let options = given.pixel_options();
    // To the graph, 8 is only the default. Whoever asks for it may mean paths that stay in their plane.
    if given.connectivity == Some(Connectivity::Eight) {
        return Err(source.error("a volume has 6, 18 or 26 neighbours, not 8"));
    }
    let spacing = match (options.plane_spacing, options.spacing) {
        (Some(z), Some((y, x))) => Some([z, y, x]),
        (None, None) => None,
        _ => return Err(source.error(format_args!("the spacing of a volume is three numbers; give {SPACING_ZYX}"))),
    };
    let is_from_file = given.spacing_from_file;
    let voxel @ [z, y, x] = match voxel {
        Ok(voxel) => voxel,
        Err(cause) if is_from_file => return Err(source.error(format_args!("{cause}; give {SPACING_ZYX}"))),
        Err(_) => return Ok(options),
    };
    let fact = format!("its planes, rows and columns are {},{},{} apart", z as f32, y as f32, x as f32);
    match spacing {
        Some(_) if is_from_file => return Err(source.error("give a spacing or take the file's, not both")),
        None if is_from_file => return Ok(PixelOptions { plane_spacing: Some(z), spacing: Some((y, x)), ..options }),
        None if differ(&voxel, &[z; 3]) && options.asks_for_lengths() => {
            return Err(source.error(format_args!("{fact}; give {SPACING_FILE}, or {} for cubes", SPACING.at("1,1,1"))));
        }
        None if differ(&voxel, &[1.0; 3]) => {
            source.note(format_args!("{fact}, but distances are in voxels; {SPACING_FILE} measures their lengths"));
        }
        Some(spacing) if differ(&voxel, &spacing) && !differ(&[x, y, z], &spacing) => {
            source.note(format_args!("{fact}, and {SPACING} has them the other way round"));
        }
        _ => {}
    }
    Ok(options)
}
