//! Sites from labels, shapes and groups, and points that are moved off walls.

use super::{LAND, assert_refused, land};

const GRID: &str = "ncols 4\nnrows 3\nxllcorner 1000\nyllcorner 5000\ncellsize 10\nNODATA_value -1\n";
/// Site 3 has a cell on the wall.
const LABELS: &str = "3 3 7 7\n3 0 0 7\n0 0 0 20\n";
const BETWEEN: &str = "id,3,7,20\n3,0,10,8\n7,10,0,2\n20,8,2,0\n";

fn feature(properties: &str, kind: &str, coordinates: &str) -> String {
    format!(
        r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#
    )
}

fn collection(head: &str, features: &[String]) -> String {
    format!(r#"{{"type":"FeatureCollection",{head}"features":[{}]}}"#, features.join(","))
}

#[test]
fn labels_shapes_and_groups_give_the_same_sites() {
    let shell = land();
    shell.write("labels.asc", format!("{GRID}{}", LABELS.replace(" 0 ", " -1 ")));
    shell.write("labels.csv", LABELS.replace(' ', ","));
    shell.write("labels.pgm", format!("P2 4 3 255\n{LABELS}"));
    shell.write("groups.csv", "id,group,row,col\na,3,0,0\na,7,0,2\n,3,1,0\nb,7,0,3\nc,7,1,3\n20,,2,3\n");
    let shapes = [
        feature(r#""ID":3.0"#, "Polygon", "[[[990,5040],[1019,5040],[1006,5010],[990,5010]],[]]"),
        feature(r#""group":7"#, "LineString", "[[1021,5029,0],[1039,5021,5]]"),
        feature(r#""group":"7""#, "MultiPoint", "[[1035,5015]]"),
        feature(r#""ID":"20""#, "Polygon", "[[[1030,5000],[1032,5000],[1030,5002],[1030,5000]]]"),
    ];
    shell.write("shapes.json", collection("", &shapes));
    for sites in ["labels.asc", "labels.csv", "labels.pgm", "groups.csv", "shapes.json"] {
        shell.ok(&format!("distances {LAND} --sites {sites} -o out.csv"));
        assert_eq!(shell.text("out.csv"), BETWEEN, "{sites}");
    }
    shell.write("pairs.csv", "from,to\n20,3\n7,20\n");
    shell.ok(&format!("distances {LAND} --sites labels.asc --pairs pairs.csv -o out.csv"));
    assert_eq!(shell.text("out.csv"), "from,to,distance\n20,3,8\n7,20,2\n");
    shell.ok(&format!("paths {LAND} --sites labels.asc -o out.csv"));
    assert!(shell.text("out.csv").ends_with("7,20,2,0,1,3,10\n7,20,2,1,2,3,10\n"));
}

#[test]
fn zones_come_with_their_ids_unless_a_users_file_is_in_the_way() {
    let shell = land();
    shell.write("labels.csv", LABELS);
    let line = format!("map {LAND} --sites labels.csv -o map.csv --nearest zones.csv");
    assert!(shell.ok(&line).contains("zones.ids.csv gives their ids"));
    assert_eq!(shell.text("zones.csv"), "1,0,2,2\n1,0,2,2\n1,1,3,3\n");
    assert_eq!(shell.text("zones.ids.csv"), "zone,site_id\n1,3\n2,7\n3,20\n");
    shell.write("zones.ids.csv", "mine");
    assert!(shell.ok(&line).contains("zones.ids.csv is another file"));
    assert_eq!(shell.text("zones.ids.csv"), "mine");
}

#[test]
fn a_column_with_a_row_for_each_vertex_labels_a_mesh() {
    let shell = land();
    shell.write("square.obj", "v 0 0 0\nv 3 0 0\nv 0 4 0\nv 3 4 0\nf 1 2 3\nf 2 4 3\n");
    for (column, expected) in [
        ("1\n2\n1\n0\n", "id,1,2\n1,0,3\n"),
        ("parcel\n5\n5\n6\n6\n", "id,5,6\n5,0,4\n"),
        (",parcel\n0,5\n1,5\n2,6\n3,6\n", "id,5,6\n5,0,4\n"),
        ("5,5,6,6\n", "id,5,6\n5,0,4\n"),
        ("3\n2\n1\n0\n", "id,3,2,1,0\n"),
    ] {
        shell.write("column.txt", column);
        shell.ok("distances square.obj --sites column.txt -o out.csv");
        assert!(shell.text("out.csv").starts_with(expected), "{column}");
    }
    shell.write("column.txt", "1\n1\n1\n");
    assert_refused(&shell, 1, "distances square.obj --sites column.txt -o out.csv", "3 values, but the input has 4");
}

#[test]
fn areas_that_do_not_fit_are_refused_with_both_sides_described() {
    let shell = land();
    let point = |properties: &str| feature(properties, "Point", "[1005,5025]");
    let degrees = r#""crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}},"#;
    for (name, content, cause) in [
        (
            "a.asc",
            GRID.replace("1000", "1020") + LABELS,
            "it is at x 1020, y 5030 with cells 10 wide and 10 high, and that is at x 1000",
        ),
        ("a.csv", "1,2,3,4,5\n".repeat(3), "has 3 rows and 5 columns, but the input has 3 rows and 4 columns"),
        ("a.csv", LABELS.replace("20", "2.5"), "whole number"),
        ("a.csv", "0,0,0,0\n".repeat(3), "there is no site"),
        ("a.csv", "id,group,row,col\nb,,0,0\nc,b,2,2\n".into(), "line 3: the id \"b\" is already used on line 2"),
        ("a.json", collection(degrees, &[point("")]), "in EPSG:4326, but the raster is in EPSG:32632"),
        ("a.json", collection("", &[point(r#""name":"b""#), point(r#""name":"b""#)]), "already used on feature 1"),
        ("a.json", feature("", "Polygon", "[[[9,47],[10,47],[9,48]]]"), "outside the raster"),
        ("a.json", feature("", "LineString", "[]"), "has no coordinates"),
        ("a.json", feature("", "Point", "[1]"), "needs an x and a y"),
        ("a.json", r#"{"type":"Feature","geometry":null}"#.into(), "has no geometry"),
        ("a.json", r#"{"type":"Feature","#.into(), "damaged or cut short"),
        ("a.gpkg", "SQLite format 3\0".into(), "ogr2ogr -t_srs EPSG:32632 converted.geojson a.gpkg"),
        ("a.shp", "\0\0\x27\x0a".into(), "a shapefile; convert it with: ogr2ogr"),
    ] {
        shell.write(name, content);
        assert_refused(&shell, 1, &format!("distances {LAND} --sites {name} -o out.csv"), cause);
    }
}

#[test]
fn a_point_on_a_wall_moves_to_the_nearest_open_cell_within_reach() {
    let shell = land();
    shell.write("coast.csv", "id,x,y\nwest,1012,5021\neast,1018,5025\n");
    let run = |snap: u8| {
        shell.ok(&format!("distances {LAND} --sites coast.csv --to-sites sites.csv --snap {snap} -o out.csv"))
    };
    assert!(run(9).contains("site \"west\" on line 2 by 8.062, site \"east\" on line 3 by 7\n"));
    assert_eq!(shell.text("out.csv"), "id,a,b,c\nwest,0,12,10\neast,12,0,6\n");
    assert!(run(7).contains("no path reaches a site on a wall: \"west\"\n"));
    assert_refused(&shell, 2, &format!("reduce {LAND} --by max --snap 5 -o out.csv"), "--snap moves the points");
    assert_refused(&shell, 2, &format!("distances {LAND} --sites coast.csv --snap -1 -o out.csv"), "zero or more");

    // In metres, and across the date line.
    shell.write(
        "globe.asc",
        "ncols 6\nnrows 1\nxllcorner -180\nyllcorner -30\ncellsize 60\nNODATA_value 9\n9 9 1 1 1 1\n",
    );
    shell.write("globe.prj", "EPSG:4326");
    shell.write("coast.csv", "lon,lat\n-170,0\n");
    assert!(shell.ok("map globe.asc --sites coast.csv --snap 5e6 -o out.csv").contains("by 4453000"));
    assert!(shell.text("out.csv").ends_with(",0\n"));
}

#[test]
fn areas_that_may_not_be_meant_get_a_note() {
    let shell = land();
    shell.write("own.prj", r#"PROJCS["mine",GEOGCS["GCS_WGS_1984"]]"#);
    for (name, content, note) in [
        ("own.asc", GRID.to_owned() + LABELS, "a projection with no EPSG code and the input in EPSG:32632"),
        ("a.csv", "255,255,255,255\n255,1,1,255\n255,255,255,255\n".into(), "label 255 covers most"),
        ("a.csv", "group,row,col\nFerry,0,0\nferry.,2,2\n".into(), "two groups, though they look alike"),
        ("a.csv", "group,row,col\nS\u{fc}d,0,0\nSu\u{308}d,2,2\n".into(), "2 places make 1 site"),
        ("a.csv", "row,col\n0,1\n".into(), "--snap moves a point on a wall"),
    ] {
        shell.write(name, content);
        let notes = shell.ok(&format!("distances {LAND} --sites {name} -o out.csv"));
        assert!(notes.contains(note), "{notes}");
    }
    shell.write("land.asc", "ncols 2\nnrows 1\nxllcorner -9000\nyllcorner -4000\ncellsize 9000\n1 1\n");
    shell.write("a.json", feature("", "Point", "[36.8,-1.3]"));
    assert!(shell.ok("distances land.asc --sites a.json -o out.csv").contains("if its coordinates are degrees"));
}
