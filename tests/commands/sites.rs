//! `distances` among sites, and the numbers and names in its tables.

use super::{LAND, Shell, assert_refused, land, values};

const MATRIX: &str = "id,a,b,c\na,0,12,10\nb,12,0,6\nc,10,6,0\n";

#[test]
fn every_way_to_give_the_sites_gives_one_matrix() {
    let shell = land();
    for sites in [
        "id,x,y\na,1005,5025\nb,1025,5025\nc,1035,5005\n",
        // On the raster's own edges and corners.
        "Y,X,height,Name\n5030,1000,7,a\n5021,1020,,b\n5000,1040,9,c\n",
        "\u{feff}Survey of 2024\r\nid;x;y\r\na;1005,5;5025,5\r\nb;1025;5025\r\nc;1035;5005\r\n",
        "\"x\" \"y\"\n\"a\" 1005 5025\n\"b\" 1025 5025\n\"c\" 1035 5005\n",
        ",name,row,col\n0,a,0,0\n1,b,0,2\n2,c,2,3\n",
        "id,vertex\na,0\nb,2\nc,11\n",
    ] {
        shell.write("other.csv", sites);
        shell.ok(&format!("distances {LAND} --sites other.csv -o out.csv"));
        assert_eq!(shell.text("out.csv"), MATRIX, "{sites}");
    }
    for method in ["elimination", "sweep", "dijkstra", "spiral"] {
        shell.ok(&format!("distances {LAND} --sites sites.csv --method {method} -o out.csv"));
        assert_eq!(shell.text("out.csv"), MATRIX, "{method}");
    }
}

#[test]
fn rows_and_columns_are_chosen_apart() {
    let shell = land();
    shell.write("ends.csv", "row,col\n2,0\n0,3\n");
    for (choice, expected) in [
        ("--sites sites.csv --to-sites ends.csv", "id,1,2\na,4,14\nb,8,2\nc,6,4\n"),
        ("--sites sites.csv --targets 8", "id,8\na,4\nb,8\nc,6\n"),
        ("--sources 0 --to-sites sites.csv", "id,a,b,c\n0,0,12,10\n"),
        ("--sources 2,0 --targets 0..3,0", "12,inf,0,12\n0,inf,12,0\n"),
    ] {
        shell.ok(&format!("distances {LAND} {choice} -o out.csv"));
        assert_eq!(shell.text("out.csv"), expected, "{choice}");
    }
    shell.ok(&format!("distances {LAND} --sites sites.csv --to-sites ends.csv -o out.npy"));
    assert_eq!(values(&shell, "out.npy"), [4.0, 14.0, 8.0, 2.0, 6.0, 4.0]);
    assert_eq!(shell.text("out.labels.csv"), "axis,index,id\nrow,0,a\nrow,1,b\nrow,2,c\ncolumn,0,1\ncolumn,1,2\n");
}

#[test]
fn ids_stay_text() {
    let shell = land();
    shell.write("odd.csv", "id,row,col\n=1+1,0,0\n\"Bonn, \"\"Süd\"\"\",1,0\n007,2,0\n");
    shell.ok(&format!("distances {LAND} --sites odd.csv -o out.csv"));
    let bonn = "\"Bonn, \"\"Süd\"\"\"";
    assert_eq!(shell.text("out.csv"), format!("id,'=1+1,{bonn},007\n'=1+1,0,2,4\n{bonn},2,0,2\n007,4,2,0\n"));
}

#[test]
fn the_options_for_text_reach_the_sites_of_a_binary_image() {
    let shell = Shell::new();
    shell.write("image.pgm", b"P5 2 1 255\n\x01\x02");
    shell.write("sites.csv", b"id;x;y\n\xe0;0,500;0,500\nb;1,500;0,500\n");
    shell.ok("distances image.pgm --sites sites.csv --decimal comma --encoding windows-1251 -o out.csv");
    assert_eq!(shell.text("out.csv"), "id,\u{430},b\n\u{430},0,3\nb,3,0\n");
}

#[test]
fn a_wrong_site_is_refused_by_name_with_the_likely_cause() {
    let shell = land();
    for (sites, causes) in [
        ("id,x,y\nfar,2000,5005\n", ["\"far\"", "x 1000 to 1040"]),
        ("id,x,y\nturned,5025,1005\n", ["\"turned\"", "swapped"]),
        ("id,x,y\ngps,9.1,48.7\n", ["\"gps\"", "degrees, transform them to the raster's own system, EPSG:32632"]),
        ("id,lon,lat\ngps,9.1,48.7\n", ["degrees", "projected"]),
        ("id,row,col\nlast,3,4\n", ["\"last\"", "count from 0"]),
        ("id,row,col\nhalf,0.5,1\n", ["\"half\"", "whole numbers"]),
        ("id,x,y\nlost,NA,NA\n", ["\"lost\"", "no coordinates"]),
        ("id,x,y\nblank,,\n", ["\"blank\"", "no coordinates"]),
        ("id,row,col\nblank,,1\n", ["\"blank\"", "no coordinates"]),
        ("id,row,col\na,9,9\nb,0,0\nc,9,9\n", ["\"a\"", "(line 4 is refused too)"]),
        ("id,vertex\na,0\nb,99\nc,99\nd,0\ne,99\n", ["line 3:", "(lines 4, 6 are refused too)"]),
        ("id,row,col\na,0,0\na,1,0\n", ["\"a\"", "already used on line 2"]),
        ("id,row,col\na,0,0\n,1,0\n", ["line 3", "no id"]),
        ("id,east,north\na,1005,5025\n", ["x,y or lon,lat or row,col", "east"]),
        ("id,x,y\n", ["bad.csv", "no data"]),
    ] {
        shell.write("bad.csv", sites);
        causes
            .iter()
            .for_each(|cause| assert_refused(&shell, 1, "distances land.asc --sites bad.csv -o out.csv", cause));
    }
}

#[test]
fn a_site_that_no_path_reaches_gets_a_note() {
    let shell = Shell::new();
    shell.write("split.pgm", "P2 4 1 9\n1 9 1 1\n");
    shell.write("sites.csv", "id,row,col\nisland,0,0\nwall,0,1\nb,0,2\ntwin,0,2\nc,0,3\n");
    for command in ["map", "paths", "distances"] {
        let notes = shell.ok(&format!("{command} split.pgm --nodata 9 --sites sites.csv -o out.csv"));
        for note in ["on a wall: \"wall\"\n", "joins site \"b\" to: \"island\"\n", "is 0: \"twin\" with \"b\"\n"] {
            assert!(notes.contains(note), "{command}: {notes}");
        }
    }
    assert!(shell.text("out.csv").ends_with("\nc,inf,inf,2,2,0\n"));
}

#[test]
fn a_site_on_an_edge_is_in_the_cell_that_starts_there() {
    let shell = Shell::new();
    let header = "ncols 30\nnrows 30\nxllcorner 5\nyllcorner 52\ncellsize 0.1\n";
    shell.write("tenths.asc", header.to_owned() + &("1 ".repeat(30) + "\n").repeat(30));
    let corners =
        (0..30).map(|step| format!("{:.1},{:.1}\n", 5.0 + f64::from(step) / 10.0, 55.0 - f64::from(step) / 10.0));
    shell.write("corners.csv", "x,y\n".to_owned() + &String::from_iter(corners));
    shell.ok("map tenths.asc --sites corners.csv -o out.npy");
    let zeros = values(&shell, "out.npy").into_iter().zip(0..).filter(|&(distance, _)| distance == 0.0);
    assert_eq!(Vec::from_iter(zeros.map(|(_, cell)| (cell / 30, cell % 30))), Vec::from_iter((0..30).zip(0..30)));
}

#[test]
fn a_reading_that_may_not_be_meant_gets_a_note() {
    let shell = land();
    shell.write("bare.asc", "ncols 2\nnrows 1\nxllcorner 5\nyllcorner 52\ncellsize 1\n1 1\n");
    for (input, sites, note) in [
        ("land.asc", "plot,x,y\nP7,1005,5025\n", Some("numbered from 1")),
        ("land.asc", "\"\",\"x\",\"y\"\n\"7\",1005,5025\n", Some("numbered from 1")),
        ("land.asc", "x,y\n1005,5025\n", None),
        ("bare.asc", "lon,lat\n5.5,52.5\n", Some("names no coordinate system")),
        ("bare.asc", "x,y\n5.5,52.5\n", None),
    ] {
        shell.write("other.csv", sites);
        let notes = shell.ok(&format!("distances {input} --metric mean --spacing file --sites other.csv -o out.csv"));
        assert!(note.map_or(notes.is_empty(), |note| notes.contains(note)), "{sites}: {notes}");
    }
    assert_refused(&shell, 1, "map land.asc --from 1005,5025 -o out.tif", "--sites takes map coordinates");
}

#[test]
fn more_paths_than_one_search_holds_are_all_written_in_order() {
    let shell = land();
    shell.write("ends.csv", "row,col\n".to_owned() + &"2,0\n0,3\n".repeat(1100));
    shell.ok(&format!("paths {LAND} --sites sites.csv --to-sites ends.csv -o out.csv"));
    let text = shell.text("out.csv");
    let first_steps = text.lines().map(|line| Vec::from_iter(line.split(','))).filter(|fields| fields[3] == "0");
    let expected = [("a", [14, 4]), ("b", [2, 8]), ("c", [4, 6])]
        .into_iter()
        .flat_map(|(from, costs)| (1..=2200).map(move |to| format!("{from},{to},{}", costs[to % 2])));
    assert!(first_steps.map(|fields| fields[..3].join(",")).eq(expected));
}

#[test]
fn one_result_does_not_remove_the_labels_of_the_other() {
    for outputs in ["-o out.npy --nearest ./out.csv", "-o out.csv --nearest out.npy"] {
        let shell = Shell::new();
        shell.write("edges.csv", "source,target,weight\na,b,1\n");
        shell.write("sites.csv", "label\na\n");
        shell.write("out.labels.csv", "vertex,label\n0,old\n");
        let notes = shell.ok(&format!("map edges.csv --sites sites.csv {outputs}"));
        assert!(!notes.contains("removed"), "{notes}");
        assert_eq!(shell.text("out.labels.csv"), "vertex,label\n0,a\n1,b\n");
    }
}

#[test]
fn a_graph_takes_its_labels() {
    let shell = Shell::new();
    shell.write("edges.csv", "source,target,weight\n1,2,5\n2,30,1\n");
    shell.write("sites.csv", "name,label\nmill,30.0\nfarm,1\n");
    assert_eq!(shell.ok("distances edges.csv --sites sites.csv -o out.csv"), "");
    assert_eq!(shell.text("out.csv"), "id,mill,farm\nmill,0,6\nfarm,6,0\n");
    let notes = shell.ok("distances edges.csv --sources 1 -o out.npy");
    assert!(notes.contains("vertex 1 has the label 2; --sites takes labels"), "{notes}");
    shell.write("plain.csv", "source,target,weight\n0,1,5\n");
    assert!(!shell.ok("distances plain.csv --sources 1 -o out.npy").contains("--sites"));

    shell.write("towns.csv", "source,target\nRome,Pisa\n");
    shell.write("sites.csv", "label\nrome\n");
    assert_refused(
        &shell,
        1,
        "distances towns.csv --sites sites.csv -o out.csv",
        "\"rome\" is not among the graph's labels, but \"Rome\" is",
    );
}

#[test]
fn a_label_is_found_however_another_program_spells_it() {
    let shell = Shell::new();
    shell.write("edges.csv", "source,target,weight\nForl\u{ec},100000,2\n");
    shell.write("sites.csv", "id,label\na,Forli\u{300}\nb,1e+05\n");
    shell.ok("distances edges.csv --sites sites.csv -o out.csv");
    assert_eq!(shell.text("out.csv"), "id,a,b\na,0,2\nb,2,0\n");
}

#[test]
fn the_ids_of_points_do_not_pass_for_vertex_numbers() {
    let shell = Shell::new();
    shell.write("roads.gr", "p sp 2 2\na 1 2 5\na 2 1 5\n");
    shell.write("sites.csv", "id,x,y\n0,3.5,2\n1,7,8\n");
    assert_refused(&shell, 1, "distances roads.gr --sites sites.csv -o out.csv", "a column called vertex");
}

#[test]
fn rows_of_a_directed_graph_are_where_paths_start() {
    let shell = Shell::new();
    shell.write("arcs.csv", "source,target,weight\na,b,1\nb,a,5\nb,c,1\n");
    shell.write("sites.csv", "label\na\nb\nc\n");
    let notes = shell.ok("distances arcs.csv --directed --sites sites.csv -o out.csv");
    assert!(notes.contains("no path leads to site \"a\" from: \"c\"\n"), "{notes}");
    assert_eq!(shell.text("out.csv"), "id,a,b,c\na,0,1,2\nb,5,0,1\nc,inf,inf,0\n");
    shell.ok("paths arcs.csv --directed --sites sites.csv -o paths.csv");
    assert!(["\nb,a,5,1,a\n", "\nc,a,inf,,\n"].iter().all(|row| shell.text("paths.csv").contains(row)));
    shell.write("dead-end.csv", "label\nc\na\nb\n");
    let notes = shell.ok("distances arcs.csv --directed --sites dead-end.csv -o out.csv");
    assert!(notes.contains("no path leads from site \"c\" to: \"a\", \"b\"\n"), "{notes}");
    assert!(!notes.contains("no path leads to"), "{notes}");
}

#[test]
fn csv_has_the_digits_that_are_accurate() {
    let shell = Shell::new();
    shell.write("edges.csv", "source,target,weight\n0,1,0.1\n1,2,0.2\n2,3,12.3456789012\n3,4,1e-7\n");
    shell.ok("distances edges.csv --sources 0 -o out.csv");
    assert_eq!(shell.text("out.csv"), "0,0.1,0.3,12.6456789012,12.6456790012\n");
    shell.ok("distances edges.csv --sources 0 --targets 1..4 --dtype f32 -o out.csv");
    assert_eq!(shell.text("out.csv"), "0.1,0.3,12.6456785\n");
    shell.write("edges.csv", "source,target,weight\n0,1,4000000000000001\n1,2,1\n");
    shell.ok("distances edges.csv --sources 0 -o out.csv");
    assert_eq!(shell.text("out.csv"), "0,4000000000000001,4000000000000002\n");
}

#[test]
fn csv_of_f32_reads_back_as_the_array() {
    let shell = Shell::new();
    shell.ok("generate random --size 9 -o image.pgm");
    let [array, text] = ["out.npy", "out.csv"].map(|name| {
        shell.ok(&format!("distances image.pgm --spacing 2,3 --dtype f32 -o {name}"));
        Vec::from_iter(values(&shell, name).into_iter().map(|value| value as f32))
    });
    assert!(array == text && array.len() == 81 * 81);
}
