//! A coordinate reference system (CRS), kept as the file gave it so that it can be written back.

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_TYPE: u16 = 2048;
const ANGULAR_UNITS: u16 = 2054;
const SEMI_MAJOR_AXIS: u16 = 2057;
const PROJECTED_TYPE: u16 = 3072;
const DOUBLES_TAG: u16 = 34736;
const USER_DEFINED: u16 = 32767;

/// The three GeoTIFF tags that describe a CRS.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct GeoKeys {
    /// Tag 34735: a header and then the keys, four numbers each.
    pub directory: Vec<u16>,
    /// Tag 34736.
    pub doubles: Vec<f64>,
    /// Tag 34737.
    pub ascii: String,
}

impl GeoKeys {
    /// Where in the directory a key's own value is.
    fn place(&self, key: u16) -> Option<usize> {
        let mut entries = self.directory.chunks_exact(4).enumerate().skip(1);
        entries.find(|(_, entry)| entry[..2] == [key, 0]).map(|(index, _)| 4 * index + 3)
    }

    pub(super) fn get(&self, key: u16) -> Option<u16> {
        self.place(key).map(|place| self.directory[place])
    }

    pub(super) fn double(&self, key: u16) -> Option<f64> {
        let entry = self.directory.chunks_exact(4).skip(1).find(|entry| entry[..2] == [key, DOUBLES_TAG])?;
        self.doubles.get(usize::from(entry[3])).copied()
    }

    /// Declares that coordinates refer to the corners of cells, and tells whether they were of centres.
    pub(super) fn take_pixel_is_point(&mut self) -> bool {
        self.place(RASTER_TYPE).is_some_and(|place| std::mem::replace(&mut self.directory[place], 1) == 2)
    }

    /// Whether the keys say more than where in a cell the coordinates point.
    pub(super) fn name_a_crs(&self) -> bool {
        self.directory.chunks_exact(4).skip(1).any(|entry| entry[0] != RASTER_TYPE)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Crs {
    /// From a GeoTIFF. They always say pixel-is-area, to go with a transform of corners.
    Keys(GeoKeys),
    /// From a `.prj` or `.aux.xml` file: well-known text (WKT) as a rule.
    Text(String),
}

impl std::fmt::Display for Crs {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.epsg() {
            Some(code) => write!(formatter, "EPSG:{code}"),
            None if self.is_geographic() => formatter.write_str("degrees"),
            None => formatter.write_str("a projection with no EPSG code"),
        }
    }
}

impl Crs {
    /// From WKT, or a name such as GeoJSON gives.
    pub fn named(name: &str) -> Crs {
        Crs::Text(match squeezed(name).rsplit_once(':') {
            Some((_, "CRS84")) => "EPSG:4326".into(),
            Some((authority, code)) if authority.starts_with("URN:OGC:DEF:CRS:EPSG") => format!("EPSG:{code}"),
            _ => name.into(),
        })
    }

    /// Whether the two are surely not the same. Without codes, only degrees can be told from a projection.
    pub fn differs_from(&self, other: &Crs) -> bool {
        match self.epsg().zip(other.epsg()) {
            Some((own, other)) => own != other,
            None => self.is_geographic() != other.is_geographic(),
        }
    }

    /// What to tell the user if the two may differ, but cannot be compared.
    pub fn doubt(&self, input: &Crs) -> Option<String> {
        let is_settled = self == input || self.epsg().and(input.epsg()).is_some() || self.is_geographic();
        (!is_settled).then(|| format!("it is in {self} and the input in {input}; they are taken for the same"))
    }

    pub fn is_geographic(&self) -> bool {
        match self {
            Crs::Keys(keys) => match keys.get(MODEL_TYPE) {
                Some(model @ 1..=3) => model == 2,
                // GDAL stores here what the keys cannot express, as ESRI's WKT.
                _ if keys.ascii.contains("PROJCS[") => false,
                _ => keys.get(GEOGRAPHIC_TYPE).is_some() && keys.get(PROJECTED_TYPE).is_none(),
            },
            Crs::Text(text) => {
                let text = squeezed(text);
                // The last two are Arc/Info's older form and PROJ's.
                let signs = ["GEOGCS[", "GEOGCRS[", "CS[ELLIPSOIDAL", "PROJECTIONGEOGRAPHIC", "+PROJ=LONGLAT"];
                let is_projected = text.contains("PROJCS[") || text.contains("PROJCRS[");
                !is_projected && (signs.iter().any(|sign| text.contains(sign)) || self.epsg() == Some(4326))
            }
        }
    }

    /// The size in degrees of a geographic CRS's unit. Some French systems count in grads.
    pub fn degrees_per_unit(&self) -> f64 {
        let unit = match self {
            Crs::Keys(keys) => keys.get(ANGULAR_UNITS).or((self.epsg() == Some(4807)).then_some(9105)),
            Crs::Text(text) => squeezed(text).contains("UNIT[\"GRAD").then_some(9105),
        };
        match unit {
            Some(9101) => 1f64.to_degrees(),
            Some(9103) => 1.0 / 60.0,
            Some(9104) => 1.0 / 3600.0,
            Some(9105 | 9106) => 0.9,
            _ => 1.0,
        }
    }

    /// The equatorial radius of the ellipsoid, where it is spelt out.
    pub fn radius(&self) -> Option<f64> {
        match self {
            Crs::Keys(keys) => keys.double(SEMI_MAJOR_AXIS),
            Crs::Text(text) => {
                let text = squeezed(text);
                let (_, ellipsoid) = text.split_once("SPHEROID[\"").or(text.split_once("ELLIPSOID[\""))?;
                ellipsoid.split_once("\",")?.1.split(',').next()?.parse().ok()
            }
        }
    }

    pub fn epsg(&self) -> Option<u32> {
        match self {
            Crs::Keys(keys) => {
                let code = keys.get(if self.is_geographic() { GEOGRAPHIC_TYPE } else { PROJECTED_TYPE });
                code.filter(|code| (1..USER_DEFINED).contains(code)).map(u32::from)
            }
            Crs::Text(text) => {
                let text = squeezed(text);
                declared_code(&text).or_else(|| esri_code(&text))
            }
        }
    }
}

/// In capitals and without blanks.
pub(super) fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_ascii_uppercase()
}

/// The code of the whole CRS closes its WKT. Codes further in belong to its parts.
fn declared_code(text: &str) -> Option<u32> {
    let closing = || text.strip_suffix("]]")?.rsplit_once("[\"EPSG\",").map(|(_, code)| code.trim_matches('"'));
    text.strip_prefix("EPSG:").or_else(closing)?.parse().ok()
}

/// ESRI's WKT has no codes, but its names for the commonest systems are fixed.
fn esri_code(text: &str) -> Option<u32> {
    match text.split('"').nth(1)? {
        "GCS_WGS_1984" => Some(4326),
        "WGS_1984_WEB_MERCATOR_AUXILIARY_SPHERE" => Some(3857),
        name => {
            let zone = name.strip_prefix("WGS_1984_UTM_ZONE_")?;
            let (zone, base) = zone.strip_suffix('N').zip(Some(32600)).or(zone.strip_suffix('S').zip(Some(32700)))?;
            zone.parse().ok().filter(|zone| (1..=60).contains(zone)).map(|zone: u32| base + zone)
        }
    }
}
