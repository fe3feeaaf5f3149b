//! From stored pixels to the values to measure on: no-data, the palette, the scale, the mask, costs and friction.

use std::path::Path;

use super::companion::Footprint;
use super::costs;
use super::undeclared::doubt_values;
use crate::io::raster::declared::Band;
use crate::io::raster::palette::Palette;
use crate::io::raster::pixels::Raster;
use crate::io::{PaletteAs, ReadOptions, Source};
use crate::{Image, Precision, Result};

/// No measurement comes near this, but the usual fill values of f32, f64 and netCDF pass it.
const HUGE: f64 = 1e36;

/// The values, with NaN for walls. They stay where the decoder put them, since a raster may fill most of memory.
pub(super) fn of(mut raster: Raster, source: &Source, options: &ReadOptions, footprint: &Footprint) -> Result<Image> {
    let name = source.path.display().to_string();
    let companion = |path: &Path, own: &str, is_friction: bool| {
        let other = Source::companion(path, source.text);
        let mut raster = footprint.read(&other, None, [own, &name])?;
        raster.palette.take_if(|_| is_friction);
        interpret_companion(&mut raster, &other, is_friction && options.costs.is_none())?;
        source.add_notes(other.notes.take());
        Ok::<_, crate::Error>(raster)
    };
    interpret(&mut raster, source, options)?;
    // The mask comes first, so that a class under it needs no cost.
    if let Some(path) = &options.mask {
        let mask = companion(path, "the --mask", false)?.into_image(source)?;
        add_walls(&mut raster, |cell| mask.is_wall(cell) || mask.pixel(cell).iter().all(|&value| value == 0.0));
    }
    if options.slope.is_some() && raster.bands != 1 {
        return Err(source.error(format_args!("--slope needs one band of elevations, but there are {}", raster.bands)));
    }
    let is_explained = options.costs.is_some() || options.nodata.is_some() || options.mask.is_some();
    let metric = options.slope.is_none().then(|| options.metric.unwrap_or_default());
    if let Some(doubt) = doubt_values(&raster.values, raster.bands, metric, is_explained) {
        source.note(doubt);
    }
    let Some(path) = &options.friction else {
        let precision = if options.unscale { Precision::Double } else { raster.precision };
        options.costs.iter().try_for_each(|costs| costs::apply(source, costs, &mut raster, precision))?;
        return raster.into_image(source);
    };
    let (elevations, mut friction) = (raster.into_image(source)?, companion(path, "the --friction", true)?);
    let (other, precision) = (Source::companion(path, source.text), friction.precision);
    add_walls(&mut friction, |cell| elevations.is_wall(cell));
    options.costs.iter().try_for_each(|costs| costs::apply(&other, costs, &mut friction, precision))?;
    check_friction(&friction, &other)?;
    source.add_notes(other.notes.take());
    elevations.with_friction(&friction.into_image(&other)?).map_err(|error| other.named(error))
}

/// `--nodata` is about the input, so it is no remedy here.
fn check_friction(friction: &Raster, source: &Source) -> Result<()> {
    let remedy = "for a wall, declare it as the file's no-data value";
    if let Some(value) = friction.values.iter().find(|&&value| value < 0.0) {
        return Err(source.error(format_args!("there is a negative friction ({value}); {remedy}")));
    }
    if let Some(value) = friction.values.iter().find(|&&value| value == 0.0 || (HUGE..=f64::MAX).contains(&value)) {
        source.note(format_args!(
            "some frictions are {:?}, and multiply the time like any other; {remedy}",
            *value as f32
        ));
    }
    Ok(())
}

/// For a raster that goes with the input, of which the user's options say nothing.
pub(super) fn interpret_companion(raster: &mut Raster, source: &Source, unscale: bool) -> Result<()> {
    interpret(raster, source, &ReadOptions { unscale, ..ReadOptions::default() })
}

fn add_walls(raster: &mut Raster, is_wall: impl Fn(usize) -> bool) {
    let pixels = raster.values.chunks_exact_mut(raster.bands).enumerate();
    pixels.filter(|&(vertex, _)| is_wall(vertex)).for_each(|(_, pixel)| pixel.fill(f64::NAN));
}

/// Gives the stored numbers their meaning, by what the file declares and what the user says.
fn interpret(raster: &mut Raster, source: &Source, options: &ReadOptions) -> Result<()> {
    let bands = raster.take_alpha();
    let palette = choose_palette(raster, source, options);
    let is_grey = raster.is_grey();
    for (index, band) in bands.iter().enumerate() {
        raster.wall_nodata(band.nodata, index..index + 1);
    }
    match palette {
        // The user's no-data value is a number in a TIFF's palette, but a level of colour in a PNG.
        Some(palette) => {
            raster.wall_nodata(options.nodata.filter(|_| palette.is_from_tiff), 0..1);
            paint(raster, source, &palette)?;
            raster.merge_bands_if(raster.is_grey());
            raster.wall_nodata(options.nodata.filter(|_| !palette.is_from_tiff), 0..raster.bands);
        }
        None => {
            raster.wall_nodata(options.nodata, 0..raster.bands);
            note_huge(raster, source);
            let is_unscaled = unscale(raster, source, &bands, options.unscale)?;
            raster.merge_bands_if(is_grey && (!is_unscaled || raster.is_grey()));
        }
    }
    Ok(())
}

/// Takes the raster's palette, and returns it if its colours are to be read.
fn choose_palette(raster: &mut Raster, source: &Source, options: &ReadOptions) -> Option<Palette> {
    let Some(palette) = raster.palette.take() else {
        if options.palette.is_some() {
            source.note("there is no palette, so --palette changes nothing");
        }
        return None;
    };
    let ground = &raster.declared.ground;
    let is_map = ground.transform.is_some() || ground.crs.is_some();
    // The options are about the input, so they are no remedy for its mask.
    let advise = |text| {
        if !source.is_companion {
            source.note(text);
        }
    };
    let meaning = match options.palette {
        Some(meaning) => meaning,
        None if options.costs.is_some() => PaletteAs::Numbers,
        None if is_map && palette.is_from_tiff => {
            advise("its class numbers are read, not its palette's colours; --palette colours reads those");
            PaletteAs::Numbers
        }
        None => {
            if is_map || palette.is_from_tiff {
                advise("its palette's colours are read, not its class numbers; --palette numbers reads those");
            }
            PaletteAs::Colours
        }
    };
    (meaning == PaletteAs::Colours).then_some(palette)
}

/// Replaces each number by its colour.
fn paint(raster: &mut Raster, source: &Source, palette: &Palette) -> Result<()> {
    if raster.bands != 1 {
        return Err(source.error("there is a palette but several bands; --palette numbers reads them as stored"));
    }
    source.admit_image(raster.height, raster.width, 3)?;
    (raster.values, raster.bands, raster.colour) = (palette.colours_of(source, &raster.values)?, 3, true);
    Ok(())
}

fn note_huge(raster: &Raster, source: &Source) {
    if raster.precision != Precision::Integer
        && !source.is_companion
        && let Some(&value) = raster.values.iter().find(|value| (HUGE..=f64::MAX).contains(&value.abs()))
    {
        let value =
            if raster.precision == Precision::Single { format!("{:e}", value as f32) } else { format!("{value:e}") };
        source.note(format_args!("some pixels are {value}; if that means no data, give --nodata {value}"));
    }
}

/// Applies each band's scale and offset if the user asks, and tells whether that changed anything.
fn unscale(raster: &mut Raster, source: &Source, bands: &[Band], is_wanted: bool) -> Result<bool> {
    match (bands.iter().find(|band| (band.scale, band.offset) != (1.0, 0.0)), is_wanted) {
        (None, false) => {}
        (None, true) if source.is_companion => {}
        (None, true) => source.note("there is no scale or offset, so --unscale changes nothing"),
        (Some(_), false) if source.is_companion => {}
        (Some(Band { scale, offset, .. }), false) => source.note(format_args!(
            "the values are read as stored; --unscale applies the scale {scale} and the offset {offset}"
        )),
        (Some(_), true) if !bands.iter().all(|band| band.scale.is_finite() && band.offset.is_finite()) => {
            return Err(source.error("its scale or offset is not a finite number; leave out --unscale"));
        }
        (Some(_), true) => {
            let values = raster.values.iter_mut().zip(bands.iter().cycle()).filter(|(value, _)| value.is_finite());
            values.for_each(|(value, band)| *value = *value * band.scale + band.offset);
            return Ok(true);
        }
    }
    Ok(false)
}
