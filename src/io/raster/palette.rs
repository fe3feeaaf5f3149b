//! Pixels that are numbers in a table of colours. In a picture the colours matter, and in land cover the numbers.

use super::pixels::Raster;
use crate::Result;
use crate::io::{PaletteAs, Source};

#[derive(Debug)]
pub struct Palette {
    pub colours: Vec<[u8; 3]>,
    pub is_from_tiff: bool,
}

/// Takes the raster's palette, and returns it if its colours are to be read.
pub fn choose(source: &Source, raster: &mut Raster) -> Option<Palette> {
    let options = source.options;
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
        if !source.is_mask {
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

impl Palette {
    /// Replaces each number by its colour.
    pub fn apply(&self, source: &Source, raster: &mut Raster) -> Result<()> {
        if raster.bands != 1 {
            return Err(source.error("there is a palette but several bands; --palette numbers reads them as stored"));
        }
        source.admit_image(raster.height, raster.width, 3)?;
        let mut values = Vec::with_capacity(3 * raster.values.len());
        for &number in &raster.values {
            values.extend(match self.colours.get(number as usize).filter(|_| number >= 0.0) {
                _ if number.is_nan() => [f64::NAN; 3],
                Some(colour) => colour.map(f64::from),
                None => return Err(source.error(format_args!("a pixel is {number}, which is not in the palette"))),
            });
        }
        (raster.values, raster.bands, raster.colour) = (values, 3, true);
        Ok(())
    }
}
