//! `map` and `paths`. `tests/peers/check_sites.py` reads their files with GDAL.

use serde_json::{Value, json};

use super::{LAND, Shell, assert_refused, land, values};

#[test]
fn a_map_shows_the_way_round_a_wall() {
    let shell = Shell::new();
    shell.write("maze.pgm", "P2 3 3 9\n1 9 1\n1 9 1\n1 1 1\n");
    let map = "map maze.pgm --nodata 9 --connectivity 4 --from 0,0";
    assert_eq!(shell.ok(&format!("{map} --to 0,2 -o map.csv")), "12\n");
    assert_eq!(shell.text("map.csv"), "0,inf,12\n2,inf,10\n4,6,8\n");
    shell.ok(&format!("{map} --to 2,0 -o map.png"));
    let pixels = values(&shell, "map.png");
    let is_red: Vec<bool> = pixels.chunks(3).map(|pixel| pixel == [230.0, 30.0, 30.0]).collect();
    assert_eq!(is_red, [0, 0, 0, 1, 0, 0, 1, 0, 0].map(|red| red == 1));
    assert!(shell.ok(&format!("{map} --to 0,1 -o map.npy")).starts_with("inf\n"));
}

#[test]
fn a_geotiff_keeps_the_grid_the_system_and_the_walls() {
    let shell = land();
    shell.ok(&format!("map {LAND} --sites sites.csv -o map.tif --nearest zones.tif"));
    let place = |name: &str| {
        let place = geopairs::io::read(shell.path(name), &Default::default()).unwrap().georeference.unwrap();
        (place.transform(), place.epsg())
    };
    let cells =
        |name| Vec::from_iter(values(&shell, name).iter().map(|&value| if value.is_nan() { -1 } else { value as i32 }));
    assert_eq!(cells("map.tif"), [0, -1, 0, 2, 2, -1, 2, 2, 4, 4, 2, 0]);
    assert_eq!(cells("zones.tif"), [1, -1, 2, 2, 1, -1, 2, 3, 1, 3, 3, 3]);
    for name in ["map.tif", "zones.tif"] {
        assert_eq!(place(name), ([1000.0, 10.0, 0.0, 5030.0, 0.0, -10.0], Some(32632)));
    }
}

#[test]
fn a_graph_has_a_table_for_a_map() {
    let shell = Shell::new();
    shell.write("edges.csv", "source,target,weight\na,b,1\nb,c,2\nd,e,1\n");
    shell.write("sites.csv", "label\nc\na\n");
    shell.ok("map edges.csv --sites sites.csv -o map.csv --nearest zones.csv");
    assert_eq!(shell.text("map.csv"), "label,distance\na,0\nb,1\nc,0\nd,inf\ne,inf\n");
    assert_eq!(shell.text("zones.csv"), "label,nearest\na,2\nb,2\nc,1\nd,0\ne,0\n");
    shell.ok("paths edges.csv --sites sites.csv -o paths.csv");
    assert_eq!(shell.text("paths.csv"), "from,to,cost,step,label\nc,a,3,0,c\nc,a,3,1,b\nc,a,3,2,a\n");
    assert_refused(&shell, 1, "map edges.csv --sites sites.csv -o map.tif", "ask for a .npy or .csv");
    assert_refused(&shell, 1, "map edges.csv --from 0,0 -o map.npy", "give --sites");
    assert_refused(&shell, 1, "paths edges.csv --sites sites.csv -o paths.geojson", "ask for a .csv");
}

fn features(shell: &Shell, line: &str) -> Vec<Value> {
    shell.ok(&format!("paths {line} -o paths.geojson"));
    let file: Value = serde_json::from_str(&shell.text("paths.geojson")).unwrap();
    file["features"].as_array().unwrap().clone()
}

#[test]
fn paths_run_through_the_centres_of_cells() {
    let shell = land();
    let paths = features(&shell, &format!("{LAND} --sites sites.csv"));
    assert!(shell.text("paths.geojson").contains("EPSG::32632"));
    let expected = [("a", "b", 12.0), ("a", "c", 10.0), ("b", "c", 6.0)];
    let expected = expected.map(|(from, to, cost)| json!({"from": from, "to": to, "cost": cost, "length": 5.0 * cost}));
    assert!(paths.iter().map(|path| &path["properties"]).eq(&expected));
    let a_to_c = json!([[1005, 5025], [1005, 5015], [1005, 5005], [1015, 5005], [1025, 5005], [1035, 5005]]);
    assert_eq!(paths[1]["geometry"]["coordinates"], a_to_c);

    // With fewer ends than starts the searches run backwards, and the paths must not.
    shell.write("ends.csv", "id,row,col\n\"the \"\"end\"\"\",2,3\nwall,0,1\n");
    let paths = features(&shell, &format!("{LAND} --sites sites.csv --to-sites ends.csv"));
    let path = |to: &str| {
        paths.iter().find(|path| path["properties"]["from"] == "a" && path["properties"]["to"] == to).unwrap()
    };
    assert_eq!((paths.len(), &path("the \"end\"")["geometry"]["coordinates"]), (6, &a_to_c));
    assert!(path("wall")["geometry"].is_null() && path("wall")["properties"]["cost"].is_null());
}

#[test]
fn a_path_is_cut_at_the_date_line() {
    let shell = Shell::new();
    shell.write("globe.asc", "ncols 6\nnrows 1\nxllcorner -180\nyllcorner -30\ncellsize 60\n1 1 1 1 1 1\n");
    shell.write(
        "globe.prj",
        r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]]]"#,
    );
    shell.write("sites.csv", "name,lat,lon\nFiji,-18,178\nSamoa,-14,188\n");
    let paths = features(&shell, "globe.asc --spacing file --sites sites.csv");
    let parts = json!([[[150, 0], [180, 0]], [[-180, 0], [-150, 0]]]);
    assert_eq!(paths[0]["geometry"], json!({"type": "MultiLineString", "coordinates": parts}));
}

#[test]
fn a_map_stops_at_a_cost() {
    let shell = Shell::new();
    shell.write("line.txt", "1 1 1 1 1 1 1 1\n");
    shell.write("sites.csv", "row,col\n0,0\n0,7\n");
    for method in ["--metric mean", "--method fast-marching"] {
        shell.ok(&format!("map line.txt {method} --sites sites.csv --max-cost 2 -o map.csv --nearest zones.csv"));
        assert_eq!([shell.text("map.csv"), shell.text("zones.csv")], ["0,1,2,inf,inf,2,1,0\n", "1,1,1,0,0,2,2,2\n"]);
    }
    let said = shell.ok("map line.txt --from 0,0 --to 0,7 --max-cost 2 -o map.csv");
    assert!(said.starts_with("inf\n") && said.contains("within --max-cost"), "{said}");
    assert!(shell.exits(2, "map line.txt --from 0,0 --max-cost -1 -o map.csv").contains("zero or more"));
}

#[test]
fn on_free_ground_a_path_is_shortest_in_metres_and_a_site_keeps_its_cell() {
    let shell = Shell::new();
    shell.write("lake.txt", "0 0 0 0 0\n".repeat(3));
    shell.write("sites.csv", "id,row,col\nA,1,0\nB,1,4\n");
    shell.ok("paths lake.txt --spacing 10,10 --sites sites.csv -o paths.csv");
    let straight = String::from_iter((0..5).map(|column| format!("A,B,0,{column},1,{column},40\n")));
    assert_eq!(shell.text("paths.csv"), format!("from,to,cost,step,row,col,length\n{straight}"));
    shell.ok("map lake.txt --sites sites.csv -o map.csv --nearest zones.csv");
    assert_eq!(shell.text("zones.csv"), "1,1,1,1,1\n1,1,1,1,2\n1,1,1,1,1\n");
}
