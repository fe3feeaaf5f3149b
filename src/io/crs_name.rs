//! A coordinate system as one text that GDAL understands: a code, WKT, or a PROJ string.

use super::crs::{Crs, GeoKeys};

/// GeoTIFF's numbers for the usual projections, and PROJ's names.
const PROJECTIONS: [(u16, &str); 9] = [
    (1, "tmerc"),
    (8, "lcc"),
    (9, "lcc"),
    (10, "laea"),
    (11, "aea"),
    (12, "aeqd"),
    (13, "eqdc"),
    (23, "robin"),
    (24, "sinu"),
];

/// Each of PROJ's parameters, and the keys that may hold it.
const PARAMETERS: [(&str, &[u16]); 7] = [
    ("lat_1", &[3078, 3081]),
    ("lat_2", &[3079]),
    ("lat_0", &[3081, 3085, 3089]),
    ("lon_0", &[3080, 3084, 3088]),
    ("k_0", &[3092, 3093]),
    ("x_0", &[3082, 3086, 3090]),
    ("y_0", &[3083, 3087, 3091]),
];

/// `None` if GeoTIFF keys spell out a rarer system.
pub(crate) fn of(crs: &Crs) -> Option<String> {
    match (crs.epsg(), crs) {
        // The same as EPSG's 4326, but with longitude first, as in the file.
        (Some(4326), _) => Some("urn:ogc:def:crs:OGC:1.3:CRS84".into()),
        (Some(code), _) => Some(format!("urn:ogc:def:crs:EPSG::{code}")),
        (None, Crs::Text(text)) => text.contains(['[', '+']).then(|| text.trim().into()),
        (None, Crs::Keys(keys)) => cited_wkt(keys).or_else(|| proj_string(keys, crs)),
    }
}

fn cited_wkt(keys: &GeoKeys) -> Option<String> {
    keys.ascii.split_once("ESRI PE String = ")?.1.split('|').next().map(str::to_owned)
}

fn proj_string(keys: &GeoKeys, crs: &Crs) -> Option<String> {
    let (code, number) = (|key| keys.get(key), |key| keys.double(key));
    if crs.degrees_per_unit() != 1.0 || number(2061).is_some_and(|prime_meridian| prime_meridian != 0.0) {
        return None;
    }
    let earth = match (code(2048), code(2050)) {
        (Some(4326), _) | (_, Some(6326)) => "+datum=WGS84".to_owned(),
        (Some(4269), _) | (_, Some(6269)) => "+datum=NAD83".to_owned(),
        (Some(4267), _) | (_, Some(6267)) => "+datum=NAD27".to_owned(),
        _ => match number(2059).filter(|&inverse_flattening| inverse_flattening != 0.0) {
            Some(inverse_flattening) => format!("+a={} +rf={inverse_flattening}", number(2057)?),
            None => format!("+a={} +b={}", number(2057)?, number(2058).or(number(2057))?),
        },
    };
    if crs.is_geographic() {
        return Some(format!("+proj=longlat {earth}"));
    }
    let metres = crs.metres_per_unit()?;
    let projection = match code(3074) {
        Some(north @ 16001..=16060) => format!("utm +zone={}", north - 16000),
        Some(south @ 16101..=16160) => format!("utm +zone={} +south", south - 16100),
        _ => {
            let (_, name) = PROJECTIONS.iter().find(|(method, _)| code(3075) == Some(*method))?;
            let parameters = PARAMETERS.iter().filter_map(|&(parameter, holders)| {
                let value = holders.iter().find_map(|&key| number(key))?;
                // PROJ has the false origin in metres, whatever the unit.
                Some(format!(
                    " +{parameter}={}",
                    if parameter.starts_with(['x', 'y']) { value * metres } else { value }
                ))
            });
            format!("{name}{}", String::from_iter(parameters))
        }
    };
    Some(format!("+proj={projection} {earth} +to_meter={metres}"))
}
