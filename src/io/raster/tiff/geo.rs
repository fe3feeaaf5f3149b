//! GeoTIFF's tags, read as GDAL reads them.

use super::tags::{self, Page};
use crate::io::Source;
use crate::io::crs::{Crs, GeoKeys};
use crate::io::georeference::from_centres;
use crate::io::raster::declared::Ground;
use crate::io::raster::metadata::CONTROL_POINTS;

pub(super) fn ground(source: &Source, page: &Page) -> Ground {
    // The keys point into the text by bytes, so each byte must stay one.
    let plain = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '_' };
    let ascii = page.bytes(tags::GEO_ASCII).unwrap_or_default().iter().take_while(|&&byte| byte != 0);
    let mut keys = GeoKeys {
        directory: Vec::from_iter(page.integers(tags::GEO_KEYS).map(|number| number as u16)).as_chunks().0.into(),
        doubles: page.reals(tags::GEO_DOUBLES).collect(),
        ascii: ascii.map(plain).collect(),
    };
    let is_point = keys.take_pixel_is_point();

    let reals = |tag| page.reals(tag).take(16).collect::<Vec<_>>();
    let scale = reals(tags::PIXEL_SCALE).first_chunk().copied().filter(|[x, y]| *x != 0.0 && *y != 0.0);
    let transform = match (scale, &reals(tags::TIE_POINTS)[..], &reals(tags::TRANSFORMATION)[..]) {
        (Some([across, down]), &[column, row, _, x, y, ..], _) => {
            if down < 0.0 {
                source.note("its pixel scale is negative in y; as in GDAL, north is still taken to be at the top");
            }
            Some([x - column * across, across, 0.0, y + row * down.abs(), 0.0, -down.abs()])
        }
        (_, _, &[a, b, _, x, d, e, _, y, ..]) => Some([x, a, b, y, d, e]),
        (None, [_, ..], _) => {
            source.note(CONTROL_POINTS);
            None
        }
        _ => None,
    };
    Ground {
        transform: transform.map(|transform| if is_point { from_centres(transform) } else { transform }),
        crs: Crs::of_keys(keys),
        cell: scale.map(|[x, y]| (y.abs(), x.abs())),
        ..Ground::default()
    }
}
