//! How long a step is on the ground: `--spacing file`, and the notes for a job that goes without it.

use super::slope;
use crate::io::crs::Surface;
use crate::io::georeference::could_be_degrees;
use crate::io::lengths::metres_of;
use crate::io::raster::declared::Ground;
use crate::io::raster::metadata::CONTROL_POINTS;
use crate::io::text::lines::quote;
use crate::io::{Georeference, ReadOptions, Source};
use crate::{Globe, PixelOptions, Result, StepLength};

/// Sizes that were worked out from an extent differ in their last digits.
const ROUNDING: f64 = 1e-6;

/// The user's options, with the spacing from the file if they ask for that.
pub(super) fn pixel_options(
    source: &Source,
    given: &ReadOptions,
    ground: &Ground,
    height: usize,
    width: usize,
) -> Result<PixelOptions> {
    let options = PixelOptions { slope: slope::of(source, given)?, ..given.pixel_options() };
    doubt_metric(source, given);
    match (given.takes_spacing_from_file(), ground.cell_size()) {
        (false, Some(cell)) if options.spacing.is_none() => {
            let is_geographic = ground.georeference().is_some_and(|place| place.is_geographic());
            doubt_cells(source, cell, is_geographic, &options).map(|()| options)
        }
        (false, _) => Ok(options),
        (true, _) => from_file(source, options, ground, height, width),
    }
}

pub(in crate::io) fn from_file(
    source: &Source,
    options: PixelOptions,
    ground: &Ground,
    height: usize,
    width: usize,
) -> Result<PixelOptions> {
    let taker = if options.slope.is_some() { "--slope" } else { "--spacing file" };
    let options = match (ground.georeference(), ground.cell_size()) {
        _ if options.spacing.is_some() => return Err(source.error("give a spacing or take the file's, not both")),
        (_, None) => {
            // A refusal is printed without the notes.
            let remedy = if source.has_noted(CONTROL_POINTS) { CONTROL_POINTS } else { "give --spacing Y,X" };
            return Err(source.error(format_args!("there is no cell size for {taker} to take; {remedy}")));
        }
        (Some(place), _) if place.is_geographic() => {
            PixelOptions { globe: Some(globe(source, &place, width)?), ..options }
        }
        (place, spacing) => {
            place.map_or(Ok(()), |place| check_flat(source, &place, height, width))?;
            PixelOptions { spacing, ..options }
        }
    };
    if options.slope.is_none() || ground.crs.is_none() && ground.unit_of_values.is_none() {
        return Ok(options);
    }
    let across = ground.crs.as_ref().filter(|crs| !crs.is_geographic()).map_or(1.0, |crs| crs.unit);
    let unit = ground.unit_of_values.as_deref();
    let up = ground.crs.as_ref().and_then(|crs| crs.metres_per_height).or(unit.and_then(metres_of));
    if let (None, Some(unit)) = (up, unit.map(quote)) {
        source.note(format_args!(
            "its values are in {unit}, which is no known length, so they are read in the ground's unit"
        ));
    }
    let metres = [across, up.unwrap_or(across)];
    if metres != [1.0; 2] {
        let [across, up] = metres.map(|metres| metres as f32);
        source
            .note(format_args!("its unit is {across} m on the ground, and the elevations are read in units of {up} m"));
    }
    Ok(PixelOptions { metres_per_unit: Some(metres), ..options })
}

/// Whoever wants lengths on the ground seldom wants them twice.
pub(super) fn doubt_metric(source: &Source, given: &ReadOptions) {
    if given.spacing_from_file && given.metric.is_none() && given.slope.is_none() && !given.is_for_marching {
        source.note("a step costs the sum of its two cells, which doubles every cost; --metric mean does not");
    }
}

/// Says that the results are in cells, and keeps oblong cells from being measured as if they were square.
fn doubt_cells(source: &Source, (y, x): (f64, f64), is_geographic: bool, options: &PixelOptions) -> Result<()> {
    let is_oblong = (y - x).abs() > ROUNDING * y.max(x);
    let fact = format!("the cells are {y} high and {x} wide");
    let remedy = if is_geographic { "--spacing file".into() } else { format!("--spacing file or --spacing {y},{x}") };
    if is_oblong && options.step_length == Some(StepLength::Euclidean) {
        return Err(source.error(format_args!("{fact}; give {remedy}, or --spacing 1,1 for square cells")));
    } else if is_geographic {
        source.note("distances are in cells, which narrow toward the poles; --spacing file gives metres");
    } else if is_oblong {
        source.note(format_args!("{fact}, but distances are in cells; {remedy} measures their lengths"));
    } else if (x - 1.0).abs() > ROUNDING {
        source.note(format_args!("distances are in cells; --spacing file applies the cell size of {x}"));
    }
    Ok(())
}

fn globe(source: &Source, place: &Georeference, width: usize) -> Result<Globe> {
    let [_, across, skew, _, tilt, _] = place.transform();
    if skew != 0.0 || tilt != 0.0 {
        return Err(source.error("its rows do not follow the parallels; put north at the top with gdalwarp"));
    }
    match place.crs.as_ref().and_then(|crs| crs.ellipsoid) {
        None => source.note("its ellipsoid is not known, so lengths are those on WGS84"),
        Some((6.3e6..6.4e6, _)) => {}
        Some((radius, _)) => source.note(format_args!("lengths are on its globe of radius {radius} m, unlike Earth")),
    }
    let degrees = place.crs.as_ref().map_or(1.0, |crs| crs.unit);
    let columns_round = (360.0 / (across * degrees).abs()).round();
    if width as f64 > columns_round {
        let remedy = format!("keep the first {columns_round} columns, with gdal_translate -srcwin");
        source.note(format_args!("its columns overlap past 360°, so no path crosses its edge; to wrap it, {remedy}"));
    }
    Ok(place.globe())
}

/// Checks that one height and one width measure every step.
fn check_flat(source: &Source, place: &Georeference, height: usize, width: usize) -> Result<()> {
    let ([_, a, b, _, d, e], (y, x)) = (place.transform(), place.cell_size());
    if (a * b + d * e).abs() > 1e-4 * y * x {
        return Err(source.error("its rows and columns are not at right angles; resample it with gdalwarp"));
    }
    let centres = [place.to_world(0.5, 0.5), place.to_world(height as f64 - 0.5, width as f64 - 0.5)];
    let remedy = "if they are degrees, a .prj file beside it that holds EPSG:4326 gives metres";
    match &place.crs {
        None if x < 1.0 && centres.iter().all(|&(x, y)| could_be_degrees(x, y)) => {
            source.note(format_args!("it names no coordinate system, so distances are in its own units; {remedy}"));
        }
        Some(crs) if crs.surface == Surface::Unknown => {
            let remedy = "give it as WKT or as an EPSG code";
            source.note(format_args!(
                "its coordinate system is not understood, so distances are in its own units; {remedy}"
            ));
        }
        Some(crs) if let Some(fact) = crs.distortion() => {
            source.note(format_args!("{fact}; gdalwarp -t_srs EPSG:4326 mends that"));
        }
        _ => {}
    }
    Ok(())
}
