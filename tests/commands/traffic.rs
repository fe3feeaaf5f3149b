//! `geopairs traffic`.

use super::{LAND, assert_refused, land, values};
use crate::common::shell::Shell;

fn roads() -> Shell {
    let shell = Shell::new();
    shell.write("roads.csv", "from,to,km\nAyr,Hub,3\nBath,Hub,4\nCork,Hub,5\n");
    shell.write("towns.csv", "label,People (2020),kind\nAyr,2,port\nBath,30,spa\nCork,0.5,port\n");
    shell
}

fn counts(shell: &Shell, options: &str) -> String {
    shell.ok(&format!("traffic roads.csv {options} -o out.csv"));
    shell.text("out.csv")
}

#[test]
fn it_counts_the_pairs_at_each_vertex_of_a_graph() {
    let shell = roads();
    for (options, [ayr, hub, bath, cork]) in [
        ("--sites towns.csv", ["2", "3", "2", "2"]),
        ("--sites towns.csv --weight people", ["61", "76", "75", "16"]),
        ("--sites towns.csv --max-cost 8", ["2", "2", "1", "1"]),
        ("--every 1 --directed", ["1", "3", "1", "1"]),
        ("--every 2 --method elimination", ["1", "1", "0", "1"]),
    ] {
        assert_eq!(counts(&shell, options), format!("label,traffic\nAyr,{ayr}\nBath,{bath}\nCork,{cork}\nHub,{hub}\n"));
    }
    let notes = shell.exits(0, "traffic roads.csv --sites towns.csv --max-cost 8 -o out.csv");
    assert!(notes.contains("1 of the 3 pairs have no path within the greatest cost"), "{notes}");
    assert!(shell.exits(0, "traffic roads.csv --every 9 -o out.csv").contains("0 everywhere"));
}

#[test]
fn a_raster_gets_it_in_every_format() {
    let shell = land();
    shell.write("sites.csv", "id,x,y\na,1005,5025\nb,1025,5025\nc,1025,5005\n");
    let wall = f64::NAN;
    for name in ["out.tif", "out.npy", "out.csv"] {
        shell.ok(&format!("traffic {LAND} --sites sites.csv -o {name}"));
        let expected = [2.0, wall, 2.0, 0.0, 2.0, wall, 2.0, 0.0, 2.0, 2.0, 3.0, 0.0];
        assert_eq!(format!("{:?}", values(&shell, name)), format!("{expected:?}"), "{name}");
    }
    shell.ok(&format!("traffic {LAND} --sites sites.csv -o out.png"));
    let colours = values(&shell, "out.png");
    let [least, wall, none, most] = [0, 1, 3, 10].map(|pixel| colours[3 * pixel..][..3].iter().sum::<f64>());
    assert!(none == 0.0 && none < least && least < most && wall == 384.0);
}

#[test]
fn a_group_or_a_feature_has_one_weight() {
    let shell = land();
    shell.write("groups.csv", "group,row,col,w\nwest,0,0,\nwest,1,0,3\neast,0,2,5\neast,1,2,5\n");
    let feature = |id: &str, x: u32, weight: &str| {
        let geometry = format!(r#"{{"type":"Point","coordinates":[{x},5015]}}"#);
        format!(r#"{{"type":"Feature","properties":{{"id":"{id}","w":{weight}}},"geometry":{geometry}}}"#)
    };
    let collection = |weight: &str| {
        let features = [feature("west", 1005, "3"), feature("east", 1025, weight)].join(",");
        format!(r#"{{"type":"FeatureCollection","features":[{features}]}}"#)
    };
    shell.write("shapes.geojson", collection("5.0"));
    for sites in ["groups.csv", "shapes.geojson"] {
        shell.ok(&format!("traffic {LAND} --sites {sites} --weight w -o out.csv"));
        assert_eq!(shell.text("out.csv"), "0,NaN,0,0\n15,NaN,15,0\n15,15,15,0\n");
    }
    let line = |sites: &str| format!("traffic {LAND} --sites {sites} --weight w -o new.csv");
    shell.write("shapes.geojson", collection("null"));
    assert_refused(&shell, 1, &line("shapes.geojson"), "feature 2: site \"east\" has no weight");
    shell.write("groups.csv", "group,row,col,w\nwest,0,0,1\nwest,1,0,3\neast,0,2,5\n");
    assert_refused(&shell, 1, &line("groups.csv"), "site \"west\" has the weights 1 and 3");
    shell.write("labels.csv", "1,0,2,0\n0,0,0,0\n0,0,0,0\n");
    assert_refused(&shell, 1, &line("labels.csv"), "labels have no column");
}

#[test]
fn a_wrong_weight_is_refused_by_its_sites_name() {
    let shell = roads();
    let line = "traffic roads.csv --sites towns.csv --weight people -o out.csv";
    for (weight, cause) in [
        ("-4", "line 3: site \"Bath\" has the weight -4"),
        ("", "line 3: site \"Bath\" has no weight"),
        ("NA", "line 3: site \"Bath\" has no weight"),
        ("inf", "site \"Bath\" has an infinite weight"),
        ("many", "the weight of site \"Bath\" is \"many\""),
    ] {
        shell.write("towns.csv", format!("label,people\nAyr,2\nBath,{weight}\nCork,1\n"));
        assert_refused(&shell, 1, line, cause);
    }
    assert_refused(&shell, 1, &line.replace("people", "size"), "there are \"label\", \"people\"");
    for options in ["", "--every 0", "--every 2 --sites towns.csv", "--every 2 --weight people"] {
        shell.exits(2, &format!("traffic roads.csv {options} -o out.csv"));
    }
}

#[test]
fn an_elimination_that_cannot_fit_is_refused_with_its_size() {
    let shell = Shell::new();
    shell.write("wide.pgm", [b"P5 2000 500 255\n".as_slice(), &vec![1; 1_000_000]].concat());
    assert_refused(&shell, 1, "traffic wide.pgm --every 1 --method elimination -o out.tif", "TB of memory");
}
