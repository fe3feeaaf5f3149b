//! What a message advises must work, and a user's own files must last.

use super::{LAND, Shell, assert_refused, land};

/// Checks that a command gives this advice, and returns what it writes when that is taken.
fn follow(shell: &Shell, line: &str, advice: &str) -> String {
    let said = shell.command(&format!("{line} -o out.csv")).output().unwrap().stderr;
    assert!(String::from_utf8_lossy(&said).contains(advice), "{line}: {}", String::from_utf8_lossy(&said));
    assert!(!shell.ok(&format!("{line} {advice} -o out.csv")).contains(advice), "{line}");
    shell.text("out.csv")
}

#[test]
fn each_flag_that_is_advised_gives_the_right_answer() {
    let ends = "--sources 0 --targets 2";
    let grid = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 30\n1 1\n";
    for (name, text, flags, advice, expected) in [
        ("a.gr", "a 0 1 5\na 1 2 7\n", ends, "--as edges --columns 2,3,4", "12\n"),
        ("a.gr", "0 1 5\n1 2 7\n", ends, "--as edges", "12\n"),
        ("a.mtx", "0 1 5\n1 2 7\n", ends, "--as edges", "12\n"),
        ("a.csv", "source,target\n1,2,10\n2,3,20\n", ends, "--row-names no", "30\n"),
        ("a.csv", "source,target\n1,5,6\n2,6,7\n", ends, "--row-names yes", "2\n"),
        ("a.csv", "from,to,weight\n1,5,6,4\n2,6,7,4\n", ends, "--row-names yes", "8\n"),
        ("a.csv", "from,to,oneway\n2,1,yes\n2,3,no\n", ends, "--directed", "inf\n"),
        ("a.edgelist", "a b {'km': 2}\nb c {'km': 3}\n", ends, "--columns 1,2", "2\n"),
        ("a.txt", "1 0 1 1\n1 0 1 1\n1 1 1 1\n", ends, "--nodata 0", "8\n"),
        ("a.txt", "1 0 2 0\n0 3 0 0\n", ends, "--nodata 0", "9\n"),
        ("a.csv", "1,3\n", "--metric mean --sources 0 --targets 1", "--as image", "2\n"),
        ("a.asc", grid, "--metric mean --sources 0 --targets 1", "--spacing file", "30\n"),
    ] {
        let shell = Shell::new();
        shell.write(name, text);
        assert_eq!(follow(&shell, &format!("distances {name} {flags}"), advice), expected, "{text}");
    }
}

#[test]
fn a_map_reads_back_in_the_system_of_its_input() {
    let unnamed =
        r#"GEOGCS["g",DATUM["d",SPHEROID["s",6378137,298.257]],PRIMEM["p",0],UNIT["Degree",0.0174532925199433]]"#;
    let rotated = "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +lon_0=18 +R=6371229";
    for prj in
        ["EPSG:4326", "EPSG:4269", unnamed, "+proj=longlat +ellps=bessel", rotated, "Projection GEOGRAPHIC\nUnits DS"]
    {
        let shell = Shell::new();
        shell.write("a.asc", "ncols 2\nnrows 1\nxllcorner 9\nyllcorner 50\ncellsize 0.5\n1 1\n");
        assert!(shell.ok("distances a.asc --spacing file -o out.csv").contains("a .prj file beside it"));
        shell.write("a.prj", prj);
        shell.ok("map a.asc --from 0,0 -o map.tif");
        let [own, read_back] = ["a.asc", "map.tif"].map(|name| {
            let input = geopairs::io::read(shell.path(name), &Default::default()).unwrap();
            input.ground_length(&[0, 1]).unwrap()
        });
        assert!(own > 10.0 && (own / read_back - 1.0).abs() < 1e-12, "{prj}: {own} and {read_back}");
    }
}

#[test]
fn true_degrees_are_not_taken_for_other_ones() {
    let shell = Shell::new();
    shell.write("a.asc", "ncols 2\nnrows 1\nxllcorner 9\nyllcorner 50\ncellsize 1\n1 1\n");
    shell.write("a.prj", "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +lon_0=18");
    shell.write("sites.csv", "lon,lat\n10.5,50.5\n");
    assert_refused(&shell, 1, "map a.asc --sites sites.csv -o out.csv", "rotated pole");
    shell.write("turned.csv", "x,y\n10.5,50.5\n");
    shell.ok("map a.asc --sites turned.csv -o out.csv");
    assert_eq!(shell.text("out.csv"), "2,0\n");
    shell.write("a.prj", "EPSG:4807");
    assert!(shell.ok("map a.asc --sites sites.csv -o out.csv").contains("degrees from Greenwich"));
}

#[test]
fn a_cell_of_two_lines_is_read_in_a_table_of_sites() {
    let shell = land();
    shell.write("sites.csv", "id,address,row,col\r\na,\"1 Quay\r\nPort\",0,0\r\n\"b\nc\",,0,2\r\n");
    shell.ok(&format!("distances {LAND} --sites sites.csv -o out.csv"));
    assert_eq!(shell.text("out.csv"), "id,a,\"b\nc\"\na,0,12\n\"b\nc\",12,0\n");
}

#[test]
fn a_file_that_was_not_named_goes_only_if_geopairs_or_gdal_wrote_it() {
    let shell = land();
    shell.write("roads.csv", "source,target,w\na,b,1\n");
    for own in ["id,name\na,Mine\n", "vertex,label\na,Mine\n", ""] {
        shell.write("roads.labels.csv", own);
        assert_refused(&shell, 1, "distances roads.csv -o roads.npy", "geopairs did not write");
        assert_eq!(shell.text("roads.labels.csv"), own);
    }
    (0..2).for_each(|_| drop(shell.ok("distances roads.csv -o other.npy")));

    let beside = [("aux.xml", "<PAMDataset/>", false), ("ovr", "II*\0", false), ("msk", "my notes", true)];
    beside.iter().for_each(|(ending, text, _)| shell.write(&format!("map.tif.{ending}"), text));
    assert!(shell.ok("map land.asc --from 0,0 -o map.tif").contains("map.tif.msk is not GDAL's"));
    assert!(beside.iter().all(|(ending, _, stays)| shell.path(&format!("map.tif.{ending}")).exists() == *stays));

    shell.write("images/bumps.png", "my picture");
    assert_refused(&shell, 1, "reproduce", "would be lost");
}

#[test]
fn a_cut_off_keeps_what_lies_exactly_at_it() {
    let shell = Shell::new();
    for (cost, limit) in [("0.1", "1"), ("0.7", "7"), ("0.03", "0.3"), ("1e15", "1e16")] {
        shell.write("line.txt", format!("{cost} ").repeat(12));
        for method in ["--metric mean", "--method fast-marching"] {
            shell.ok(&format!("map line.txt {method} --from 0,0 --max-cost {limit} -o out.csv"));
            assert_eq!(shell.text("out.csv").matches("inf").count(), 1, "{cost} {method}");
        }
        let mut options = geopairs::io::ReadOptions::default();
        options.metric = Some(geopairs::Metric::Mean);
        let graph = geopairs::io::read(shell.path("line.txt"), &options).unwrap().graph;
        let near = graph.neighbourhoods(geopairs::Reach::Radius(limit.parse().unwrap()), &|_| true).unwrap();
        assert_eq!(near.first[1], 10, "{cost}");
    }
}

#[test]
fn paths_that_would_fill_the_disk_are_refused() {
    let shell = Shell::new();
    shell.write("a.txt", ("1 ".repeat(4000) + "\n").repeat(40));
    let rows = (0..160_000).map(|site| format!("{},{}\n", site / 4000, site % 4000));
    shell.write("sites.csv", "row,col\n".to_owned() + &String::from_iter(rows));
    assert_refused(&shell, 1, "paths a.txt --sites sites.csv -o out.csv", "ask for fewer sites");
    let few = (0..150).map(|site| format!("0,{site}\n"));
    shell.write("sites.csv", "row,col\n".to_owned() + &String::from_iter(few));
    shell.ok("paths a.txt --sites sites.csv -o out.geojson");
    assert_eq!(shell.text("out.geojson").matches("LineString").count(), 150 * 149 / 2);
}
