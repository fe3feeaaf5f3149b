//! What a raster, or a file beside it, declares about its pixels.

use std::io::Write;

use geopairs::{Precision, nodata_matcher};

use super::*;

/// The number of walls, and the sum of the other values, each times its place from 1.
fn checksum(input: &Input) -> (usize, f64) {
    let values = input.image.as_ref().unwrap().values();
    let terms = values.iter().zip(1..).filter(|(value, _)| !value.is_nan());
    (values.len() - terms.clone().count(), terms.map(|(value, place)| value * f64::from(place)).sum())
}

const PLAIN: (usize, f64) = (0, 497_267.0);
const WITH_WALLS: (usize, f64) = (14, 481_567.0);

#[test]
fn pixels_and_walls_are_those_of_gdal() {
    for name in ["plain.tif", "classes.tif", "zstd.tif", "nbits12.tif"] {
        assert_eq!(checksum(&case(name, "").unwrap()), PLAIN, "{name}");
    }
    for name in ["mask_sidecar.tif", "nodata_aux.tif", "grid.asc.gz"] {
        assert_eq!(checksum(&case(name, "").unwrap()), WITH_WALLS, "{name}");
    }
    assert_eq!(checksum(&case("fill_order.tif", "").unwrap()), (0, 971_480.0));
}

#[test]
fn what_cannot_be_read_is_named_with_its_remedy() {
    for (name, cause) in [("lerc.tif", "LERC"), ("two_band_jpeg.tif", "JPEG compression of 2 band")] {
        assert_fails(case(name, ""), cause);
        assert_fails(case(name, ""), "gdal_translate");
    }
    assert_refused("g.img", "EHFA_HEADER_TAG\0", "", "Erdas Imagine raster; convert it with: gdal_translate");
    assert_refused("g.bz2", "BZh91AY&SY", "", "bunzip2");
}

type Tags<'a> = &'a [(u16, &'a [u16])];

/// A TIFF of one strip, from tags of one or two shorts. Its size is 1 row of 2 columns unless they say otherwise.
fn tiff(tags: Tags, strip: &[u8]) -> Vec<u8> {
    let length = [strip.len() as u16];
    let usual: [(u16, &[u16]); 6] = [(256, &[2]), (257, &[1]), (258, &[8]), (262, &[1]), (273, &[8]), (279, &length)];
    let tags: std::collections::BTreeMap<u16, &[u16]> = usual.into_iter().chain(tags.iter().copied()).collect();
    let mut shorts = vec![tags.len() as u16];
    for (name, values) in tags {
        shorts.extend([name, 3, values.len() as u16, 0, values[0], *values.get(1).unwrap_or(&0)]);
    }
    let page: Vec<u8> = shorts.into_iter().chain([0, 0]).flat_map(u16::to_le_bytes).collect();
    [b"II*\0", &(8 + strip.len() as u32).to_le_bytes(), strip, &page].concat()
}

#[test]
fn each_tiff_tag_that_changes_pixels_is_applied_or_named() {
    let row = |tags: Tags, strip: &[u8]| pixels(&read("g.tif", tiff(tags, strip), "metric=l1")).remove(0);
    assert_eq!(row(&[], &[1, 2]), [1.0, 2.0]);
    assert_eq!(row(&[(266, &[2])], &[1, 2]), [128.0, 64.0]);
    assert_eq!(row(&[(266, &[2]), (259, &[32773])], &[0xff, 1]), [128.0, 128.0]);
    assert_eq!(row(&[(258, &[12])], &[0xab, 0xcd, 0xef]), [2748.0, 3567.0]);
    assert_eq!(row(&[(258, &[4]), (339, &[2])], &[0x7e]), [7.0, -2.0]);
    assert_eq!(row(&[(317, &[2])], &[1, 2]), [1.0, 2.0], "a predictor goes with compression only");
    assert_noted(&read("g.tif", tiff(&[(317, &[2])], &[1, 2]), ""), "Predictor tag is passed over");
    assert_eq!(row(&[(266, &[0])], &[1, 2]), [1.0, 2.0], "libtiff passes over an unknown FillOrder");
    for length in [0, 1, 9999] {
        assert_eq!(row(&[(279, &[length])], &[1, 2]), [1.0, 2.0], "a lone strip said to have {length} bytes");
    }
    // The codes 256, 7, 9 and 257, of nine bits each, packed from the low bit as before TIFF 6.
    assert_eq!(row(&[(259, &[5])], &[0x00, 0x0f, 0x24, 0x08, 0x08]), [7.0, 9.0]);
    assert_noted(&read("g.tif", tiff(&[(274, &[3])], &[1, 2]), ""), "turned or mirrored");
    let refusals: [(Tags, &str); 7] = [
        (&[(277, &[2]), (258, &[8, 4])], "BitsPerSample"),
        (&[(277, &[2]), (339, &[1, 2])], "SampleFormat"),
        (&[(277, &[2]), (284, &[3])], "PlanarConfiguration"),
        (&[(259, &[8]), (317, &[34892])], "Predictor 34892"),
        (&[(277, &[3]), (262, &[6])], "YCbCr"),
        (&[(32997, &[2])], "ImageDepth"),
        (&[(257, &[9])], "ends before its last pixel"),
    ];
    for (tags, cause) in refusals {
        assert_refused("g.tif", tiff(tags, &[0; 8]), "", cause);
    }
}

#[test]
fn a_palette_gives_numbers_on_a_map_and_colours_in_a_picture() {
    assert_noted(&case("classes.tif", "").unwrap(), "--palette colours");
    assert_eq!(case("classes.tif", "palette=colours").unwrap().image.unwrap().bands(), 3);
    let grey = pixels(&read("g.npy", fixture("grey.npy"), ""));
    assert_eq!(pixels(&read("g.tif", fixture("palette.tif"), "palette=numbers")), grey);
    let placed = read_among(&[("g.tif", &fixture("palette.tif")), ("g.tfw", b"1\n0\n0\n-1\n0\n0\n")], "");
    assert_eq!(pixels(&placed.unwrap()), grey);

    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, 3, 1);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::Two);
    encoder.set_palette(&[9, 9, 9, 10, 20, 30, 40, 50, 60]);
    encoder.set_trns(&[0]);
    encoder.write_header().unwrap().write_image_data(&[0b1001_0000]).unwrap();
    assert_eq!(pixels(&read("g.png", &png, "palette=numbers")), [[2.0, 1.0, WALL]]);
    assert_eq!(pixels(&read("g.png", &png, "")), [[40.0, 50.0, 60.0, 10.0, 20.0, 30.0, WALL, WALL, WALL]]);
}

#[test]
fn an_aux_xml_declares_walls_for_a_band_or_for_a_whole_pixel() {
    let with = |xml: &str| {
        let xml = format!("<PAMDataset>{xml}</PAMDataset>");
        read_among(&[("g.ppm", b"P3 2 1 9  1 2 3  3 2 2"), ("g.ppm.aux.xml", xml.as_bytes())], "")
    };
    let band = |text| format!("<PAMRasterBand band='3'><NoDataValue>{text}</NoDataValue></PAMRasterBand>");
    assert_eq!(pixels(&with(&band("3.0E+00")).unwrap()), [[WALL, WALL, WALL, 3.0, 2.0, 2.0]]);
    let whole = with(r#"<Metadata><MDI key="NODATA_VALUES">3 2 2</MDI></Metadata>"#);
    assert_eq!(pixels(&whole.unwrap()), [[1.0, 2.0, 3.0, WALL, WALL, WALL]]);
    assert_fails(with(&band("none")), "g.ppm.aux.xml: expected a number for the no-data value");
    assert_fails(with("<PAMRasterBand>"), "g.ppm.aux.xml: this XML file is damaged");
    let mask = std::fs::read("tests/inputs/cases/mask_sidecar.tif.msk").unwrap();
    assert_fails(read_among(&[("g.pgm", b"P2 1 1 9 1"), ("g.pgm.msk", &mask)], ""), "not the size");
}

#[test]
fn doubtful_values_get_a_note_that_names_the_remedy() {
    let stored = case("scale_offset.tif", "").unwrap();
    assert_noted(&stored, "--unscale applies the scale 0.01 and the offset 1");
    assert_eq!(checksum(&stored).1, 100.0 * PLAIN.1);
    let unscaled = checksum(&case("scale_offset.tif", "unscale").unwrap()).1;
    assert!((unscaled - PLAIN.1 - 480.0 * 481.0 / 2.0).abs() < 1e-6, "{unscaled}");

    let huge = case("undeclared_huge.tif", "").unwrap();
    let value = huge.notes.iter().find_map(|note| note.split_once("--nodata ")).unwrap().1;
    let mended = case("undeclared_huge.tif", &format!("nodata={value}")).unwrap();
    assert_eq!(checksum(&mended), WITH_WALLS);
    assert!(!mended.notes.concat().contains("--nodata"));
    assert_noted(&case("volume.npy", "").unwrap(), "6 row(s), 7 column(s) and 8 band(s)");
}

#[test]
fn no_data_matches_in_the_precision_that_stored_it() {
    for (nodata, precision, stored, other) in [
        (999.9, Precision::Double, f64::from(999.9f32), 999.900_01),
        (1.17549e-38, Precision::Single, f64::from(f32::MIN_POSITIVE), 0.0),
        (0.1, Precision::Half, 0.099_975_585_937_5, 0.100_036_621_093_75),
        (1e-7, Precision::Half, 2f64.powi(-23), 2f64.powi(-24)),
        (16_777_217.0, Precision::Integer, 16_777_217.0, 16_777_216.0),
    ] {
        let mut matches = nodata_matcher(nodata, precision);
        assert!(matches(stored) && !matches(other), "{nodata}");
    }
    let grid = read("g.asc", "ncols 3\nnrows 1\nNODATA_value null\n1 NULL 3\n", "");
    assert_eq!(pixels(&grid), [[1.0, WALL, 3.0]]);
}

#[test]
fn a_netpbm_header_may_end_in_many_ways() {
    assert_eq!(pixels(&case("crlf.pgm", "").unwrap()), [[10.0, 20.0, 30.0], [40.0, 50.0, 32.0]]);
    for ending in ["\n", " ", "\r\n", " \n", "# c\n", "# c\n\n", " # c\r\n", "\n# c\n# d\n"] {
        for (values, tail) in [(*b"#\n ", ""), (*b"\n\r\n", ""), (*b"a#\t", "\n"), (*b"ab\n", "\r\n")] {
            // After a comment, a blank line and a last line break, the pixels could start at either place.
            if ending != "# c\n\n" || tail.is_empty() {
                let file = [b"P5\n3 1\n255", ending.as_bytes(), &values, tail.as_bytes()].concat();
                assert_eq!(pixels(&read("g.pgm", file, "")), [values.map(f64::from)], "{ending:?} {values:?}");
            }
        }
    }
    assert_refused("g.pgm", "P5\r\n3 1\r\n255\r\nab", "", "2 bytes of pixels, not 3");
}

#[test]
fn gzip_may_be_around_any_input() {
    let packed = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let tiff = packed(&fixture("strips.tif"));
    assert_eq!(pixels(&read("g.tif.gz", &tiff, "")), pixels(&read("g.npy", fixture("grey.npy"), "")));
    assert_refused("g.tif.gz", &tiff[..tiff.len() - 4], "", "gzip file is damaged");
    let members = [packed(b"1 2 5\n"), packed(b"2 3 7\n")].concat();
    assert_eq!(edges(&read("g.edges.gz", members, "")), [(0, 1, 5.0), (1, 2, 7.0)]);
}

fn with_costs(table: &str) -> geopairs::Result<Input> {
    read_among(&[("g.pgm", b"P2 4 1 99 11 20 42 0"), ("costs.csv", table.as_bytes())], "nodata=0 costs=costs.csv")
}

#[test]
fn a_table_turns_classes_into_costs() {
    for table in [
        "class,cost\n11,2.5\n20,inf\n42,0\n7,1\n",
        "11 2.5\n20 NA\n42 0\n42 0\n",
        "Resistance;Class;Code\n2,5;forest;11\nInf;open water;20\n0;road;42\n",
        ",value,friction\n0,11,2.5\n1,20,inf\n2,42.0,0\n",
        "class,value\n11,2.5\n20,inf\n42,0\n",
    ] {
        assert_eq!(pixels(&with_costs(table).unwrap()), [[2.5, WALL, 0.0, WALL]], "{table}");
    }
    assert_fails(with_costs("class,cost\n20,1\n"), "no cost for class 11, 42 of");
    assert_fails(with_costs("class,cost\n11,1\n20,1\n11,2\n"), "line 4: class 11 has another cost on line 2");
    assert_fails(with_costs("class,cost\n11,-1\n"), "line 2: the cost is -1");
    assert_fails(with_costs("class,cost\n11,\n"), "line 2: expected a number for the cost");
    assert_fails(with_costs("0,10,1\n10,50,2\n"), "name them class and cost");
}

#[test]
fn a_no_data_value_past_the_range_of_f16_is_stored_as_infinity() {
    assert!(nodata_matcher(-99999.0, Precision::Half)(f64::NEG_INFINITY));
    assert!(!nodata_matcher(-65519.0, Precision::Half)(f64::NEG_INFINITY));
}
