//! Where a raster lies, and how long its steps are.

use super::*;

pub fn transform(input: geopairs::Result<Input>) -> [f64; 6] {
    input.unwrap().georeference.unwrap().transform()
}

pub fn step(input: &Input, from: usize, to: usize) -> Option<f64> {
    input.graph.neighbours(from).find(|&(head, _)| head == to).map(|(_, cost)| cost)
}

const PICTURE: (&str, &[u8]) = ("g.pgm", b"P2 2 2 9 1 1 1 1");
pub const METRES: &str = "metric=mean spacing=file";

#[test]
fn a_geotiff_is_placed_as_gdal_places_it() {
    assert_eq!(case("plain.tif", "").unwrap().georeference.unwrap().epsg(), Some(32633));
    assert_eq!(transform(case("plain.tif", "")), [400_000.0, 30.0, 0.0, 5_200_000.0, 0.0, -30.0]);
    let of = |name| transform(read_with(name, fixture(name), &options("")));
    assert_eq!(of("tie-point.tif"), [950.0, 20.0, 0.0, 5105.0, 0.0, -30.0]);
    assert_eq!(of("south-up.tif"), [1000.0, 20.0, 0.0, 5000.0, 0.0, 30.0]);
    assert_eq!(of("turned.tif"), [998.0, 12.0, -8.0, 4989.0, 16.0, 6.0]);
    let turned = read("g.tif", fixture("turned.tif"), METRES);
    assert_eq!((step(&turned, 0, 1), step(&turned, 0, 20)), (Some(2.5 * 20.0), Some(1.5 * 10.0)));
}

#[test]
fn an_esri_grid_is_placed_by_a_corner_or_a_centre() {
    for place in ["xllcorner 100\nyllcorner 200", "XLLCENTER 105\nYLLCENTER 205"] {
        let grid = format!("ncols 1\nnrows 2\n{place}\ncellsize 10\n1\n1\n");
        assert_eq!(transform(read_with("g.asc", grid, &options(""))), [100.0, 10.0, 0.0, 220.0, 0.0, -10.0]);
    }
}

#[test]
fn a_world_file_gives_the_centre_of_the_first_cell() {
    for (name, text) in [("g.pmw", "4\n0\n0\n-3\n102.5\n200\n"), ("g.WLD", "4,0\r\n0\r\n\r\n0\r\n-3\r\n102,5\r\n200")] {
        let input = read_among(&[PICTURE, (name, text.as_bytes())], METRES);
        assert_eq!(step(input.as_ref().unwrap(), 0, 3), Some(5.0));
        assert_eq!(transform(input), [100.5, 4.0, 0.0, 201.5, 0.0, -3.0]);
    }
    let xml = b"<PAMDataset><GeoTransform>1, 2, 0, 3, 0, -2</GeoTransform></PAMDataset>";
    let both = read_among(&[PICTURE, ("g.wld", b"1\n0\n0\n-1\n0\n0\n"), ("g.pgm.aux.xml", xml)], "");
    assert_eq!(transform(both), [1.0, 2.0, 0.0, 3.0, 0.0, -2.0]);

    let short = [PICTURE, ("g.wld", b"1\n0\n")];
    assert_fails(read_among(&short, METRES), "g.wld: a world file has six lines");
    assert_noted(&read_among(&short, "").unwrap(), "the file is skipped");
    assert_fails(read_among(&[PICTURE, ("g.wld", b"1\n0\n1\n-1\n0\n0\n")], METRES), "right angles");
    assert_fails(read_among(&[PICTURE], METRES), "no cell size");
    let points = ("g.pgm.aux.xml", &b"<PAMDataset><GCPList></GCPList></PAMDataset>"[..]);
    assert_fails(read_among(&[PICTURE, points], METRES), "to take; its control points are not used");
}

#[test]
fn without_the_flag_distances_are_in_cells() {
    for name in ["plain.tif", "lonlat60.tif", "grid.asc.gz"] {
        assert_noted(&case(name, "").unwrap(), "distances are in cells");
        assert_eq!(case(name, METRES).unwrap().notes, [""; 0]);
    }
    let [cells, metres] = ["metric=mean", METRES].map(|words| step(&case("plain.tif", words).unwrap(), 0, 1).unwrap());
    assert!((metres / cells - 30.0).abs() < 1e-9);
}

#[test]
fn degrees_become_metres_and_the_globe_wraps() {
    // At latitude 60 on WGS84, a degree is 55,800 m along the parallel and 111,412 m along the meridian.
    let north = case("lonlat60.tif", METRES).unwrap();
    assert!((step(&north, 220, 221).unwrap() - 558.00).abs() < 0.01);
    assert!((step(&north, 220, 241).unwrap() - 1114.12).abs() < 0.01);
    let globe = case("lonlat_global.tif", METRES).unwrap();
    assert_eq!(step(&globe, 36, 71).unwrap(), step(&globe, 36, 37).unwrap());
    assert_eq!(step(&case("lonlat_global.tif", "").unwrap(), 36, 71), None);

    let grid = ("g.asc", &b"ncols 2\nnrows 1\nxllcorner 9\nyllcenter 60\ncellsize 0.01\n1 1\n"[..]);
    assert_noted(&read_among(&[grid], METRES).unwrap(), "if they are degrees");
    let wkt = |radius| format!(r#"GEOGCS["g",DATUM["d",SPHEROID["s",{radius},298.2]],UNIT["Degree",0.01745]]"#);
    for prj in ["EPSG:4326".into(), wkt(6_378_137)] {
        let input = read_among(&[grid, ("g.prj", prj.as_bytes())], METRES).unwrap();
        assert!((step(&input, 0, 1).unwrap() - 558.00).abs() < 0.01);
    }
    let mars = read_among(&[grid, ("g.prj", wkt(3_396_190).as_bytes())], METRES).unwrap();
    assert!((step(&mars, 0, 1).unwrap() - 558.00 * 3_396_190.0 / 6_378_137.0).abs() < 0.01);
}

#[test]
fn a_mask_must_lie_on_the_input() {
    let masked = |mask| case("plain.tif", &format!("mask=tests/inputs/cases/{mask}"));
    assert_fails(masked("mask_shifted.tif"), "lies up to 8.0 cells away");
    assert_eq!(pixels(&masked("grid.asc.gz").unwrap()), pixels(&case("nodata_aux.tif", "").unwrap()));
    let grid = b"ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1\n";
    let files = [("g.asc", &grid[..]), ("m.asc", grid), ("g.prj", b"EPSG:32633"), ("m.prj", b"EPSG:32634")];
    assert_fails(read_among(&files, "mask=m.asc"), "another coordinate system");
}

#[test]
fn a_globe_that_repeats_a_column_gets_a_note() {
    let files = [("g.pgm", &b"P2 4 1 9 1 1 1 1"[..]), ("g.wld", b"120\n0\n0\n-1\n-180\n0\n"), ("g.prj", b"EPSG:4326")];
    assert_noted(&read_among(&files, METRES).unwrap(), "keep the first 3 columns");
}

#[test]
fn only_a_grass_header_is_taken_for_one() {
    assert_refused("g.txt", "north: 2\nsouth: 0\neast: 2\nwest: 0\n", "", "GRASS");
    assert_eq!(read("g.txt", "north:1 north:2 5\n", "").graph.edge_count(), 1);
}
