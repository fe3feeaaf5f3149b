//! From stored pixels to an image: alpha, no-data, the palette and the scale.

use super::declared::{Band, Declared};
use super::palette::{self, Palette};
use crate::io::Source;
use crate::{Image, Precision, Result, nodata_matcher};

/// No measurement comes near this, but the usual fill values of f32, f64 and netCDF pass it.
const HUGE: f64 = 1e36;

/// Pixels as a file stores them, and what it says about them.
#[derive(Debug, Default)]
pub struct Raster {
    pub height: usize,
    pub width: usize,
    /// Alpha included.
    pub bands: usize,
    /// In the order rows × columns × bands.
    pub values: Vec<f64>,
    pub precision: Precision,
    /// Whether the bands are red, green and blue.
    pub colour: bool,
    pub palette: Option<Palette>,
    pub declared: Declared,
}

impl Raster {
    /// Makes a wall wherever a band of `mask` is zero. Returns whether the two are of one size.
    pub fn hide(&mut self, mask: &Raster) -> bool {
        let pixels = self.values.chunks_exact_mut(self.bands).zip(mask.values.chunks_exact(mask.bands));
        pixels.filter(|(_, shown)| shown.contains(&0.0)).for_each(|(pixel, _)| pixel.fill(f64::NAN));
        (mask.height, mask.width) == (self.height, self.width)
    }

    /// The values to measure on, with NaN for walls.
    pub fn into_image(mut self, source: &Source) -> Result<Image> {
        let mut bands: Vec<Band> = (0..self.bands).map(|band| self.declared.band(band)).collect();
        self.wall_nodata_pixel();
        if let Some(alpha) = self.declared.alpha.filter(|alpha| (1..self.bands).contains(alpha)) {
            self.add_walls(|pixel| pixel[alpha] == 0.0);
            self.keep_bands(|band| band != alpha);
            bands.remove(alpha);
        }
        let palette = palette::choose(source, &mut self);
        let is_grey = self.is_grey();
        for (index, band) in bands.iter().enumerate() {
            self.wall_nodata(band.nodata, index..index + 1);
        }
        match palette {
            // The user's no-data value is a number in a TIFF's palette, but a level of colour in a PNG.
            Some(palette) => {
                self.wall_nodata(source.options.nodata.filter(|_| palette.is_from_tiff), 0..1);
                palette.apply(source, &mut self)?;
                self.merge_bands_if(self.is_grey());
                self.wall_nodata(source.options.nodata.filter(|_| !palette.is_from_tiff), 0..self.bands);
            }
            None => {
                self.wall_nodata(source.options.nodata, 0..self.bands);
                self.note_huge(source);
                let is_unscaled = self.unscale(source, &bands)?;
                self.merge_bands_if(is_grey && (!is_unscaled || self.is_grey()));
            }
        }
        Image::new(self.height, self.width, self.bands, self.values).map_err(|error| source.named(error))
    }

    fn add_walls(&mut self, mut is_wall: impl FnMut(&[f64]) -> bool) {
        self.values.chunks_exact_mut(self.bands).filter(|pixel| is_wall(pixel)).for_each(|pixel| pixel.fill(f64::NAN));
    }

    /// Makes a wall of each pixel that has `nodata` in one of these `bands`.
    fn wall_nodata(&mut self, nodata: Option<f64>, bands: std::ops::Range<usize>) {
        if let Some(nodata) = nodata {
            let mut matches = nodata_matcher(nodata, self.precision);
            self.add_walls(|pixel| pixel[bands.clone()].iter().any(|&value| matches(value)));
        }
    }

    /// GDAL passes over a `NODATA_VALUES` that has not one value for each band.
    fn wall_nodata_pixel(&mut self) {
        let (values, precision) = (self.declared.nodata_pixel.iter(), self.precision);
        let mut matchers: Vec<_> = values.map(|&nodata| nodata_matcher(nodata, precision)).collect();
        if matchers.len() == self.bands {
            self.add_walls(|pixel| pixel.iter().zip(&mut matchers).all(|(&value, matches)| matches(value)));
        }
    }

    fn note_huge(&self, source: &Source) {
        if self.precision != Precision::Integer
            && !source.is_mask
            && let Some(&value) = self.values.iter().find(|value| (HUGE..=f64::MAX).contains(&value.abs()))
        {
            let value =
                if self.precision == Precision::Single { format!("{:e}", value as f32) } else { format!("{value:e}") };
            source.note(format_args!("some pixels are {value}; if that means no data, give --nodata {value}"));
        }
    }

    /// Applies each band's scale and offset if the user asks, and tells whether that changed anything.
    fn unscale(&mut self, source: &Source, bands: &[Band]) -> Result<bool> {
        match (bands.iter().find(|band| (band.scale, band.offset) != (1.0, 0.0)), source.options.unscale) {
            (None, false) => {}
            (None, true) => source.note("there is no scale or offset, so --unscale changes nothing"),
            (Some(_), false) if source.is_mask => {}
            (Some(Band { scale, offset, .. }), false) => source.note(format_args!(
                "the values are read as stored; --unscale applies the scale {scale} and the offset {offset}"
            )),
            (Some(_), true) if !bands.iter().all(|band| band.scale.is_finite() && band.offset.is_finite()) => {
                return Err(source.error("its scale or offset is not a finite number; leave out --unscale"));
            }
            (Some(_), true) => {
                let values = self.values.iter_mut().zip(bands.iter().cycle()).filter(|(value, _)| value.is_finite());
                values.for_each(|(value, band)| *value = *value * band.scale + band.offset);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether it is a colour image whose three bands are equal everywhere.
    fn is_grey(&self) -> bool {
        let is_grey = |pixel: &[f64]| pixel[0].is_nan() || pixel[0] == pixel[1] && pixel[1] == pixel[2];
        self.colour && self.bands == 3 && self.values.chunks_exact(3).all(is_grey)
    }

    fn merge_bands_if(&mut self, are_equal: bool) {
        if are_equal {
            self.keep_bands(|band| band == 0);
        }
    }

    fn keep_bands(&mut self, keep: impl Fn(usize) -> bool) {
        let mut bands = (0..self.bands).cycle();
        self.values.retain(|_| bands.next().is_some_and(&keep));
        self.values.shrink_to_fit();
        self.bands = (0..self.bands).filter(|&band| keep(band)).count();
    }
}

/// Unsigned samples of one byte, or of two with the high byte first.
pub fn big_endian_samples(bytes: &[u8], wide: bool) -> Vec<f64> {
    if wide {
        bytes.as_chunks().0.iter().map(|&pair| f64::from(u16::from_be_bytes(pair))).collect()
    } else {
        bytes.iter().copied().map(f64::from).collect()
    }
}
