//! The commands for lengths, as a user runs them.

use crate::common::shell::Shell;

/// A hook of white on black, and a dot.
const HOOK: &str = "P2 5 4 255\n255 0 255 0 0\n255 0 255 0 0\n255 255 255 0 255\n0 0 0 0 0\n";
const HEADER: &str =
    "label,area,diameter,radius,row1,col1,row2,col2,centre_row,centre_col,elongation,tortuosity,pieces,touches_frame\n";

fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("hook.pgm", HOOK);
    shell.write("line.pgm", format!("P2 11 2 255\n{}\n{}\n", "255 ".repeat(11), "0 ".repeat(11)));
    shell.write("eye.txt", "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n");
    shell.write("labels.txt", "4 4 4 9 9 9\n0 0 0 0 0 0\n0 4 0 0 0 0\n");
    shell.write("sites.csv", "id,row,col\na,0,0\nb,0,2\nc,2,4\n");
    shell.write("roof.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    shell
}

#[test]
fn the_notes_on_a_mask_lead_to_its_lengths() {
    let shell = shell();
    let run = |options: &str| shell.ok(&format!("reduce line.pgm --by max -o out.npy {options}"));
    assert!(run("--metric sum").contains("give --nodata 0, and for lengths inside a mask, --metric length"));
    assert!(run("--nodata 0").contains("every open cell holds 255, which is read as a cost; --metric length"));
    assert!(
        run("--metric length").contains("the cells of 0 are open like any other; if they are walls, give --nodata 0")
    );
    assert!(run("--method euclidean").contains("plays no part in the euclidean method; if the cells of 0 are walls"));
    for options in ["--metric length", "--method euclidean", "--contrast 3"] {
        let said = run(&format!("--nodata 0 {options}"));
        assert!(said.starts_with("diameter  10\n") && !said.contains("note"), "{said}");
    }
}

#[test]
fn fast_marching_says_when_only_its_front_is_cut_off() {
    let shell = shell();
    let run = |input: &str| shell.ok(&format!("map {input} --nodata 0 --from 0,0 --method fast-marching -o out.npy"));
    assert!(run("eye.txt").contains("passes only through the faces of cells; --method auto"));
    assert_eq!(run("eye.txt --no-corner-cutting"), "");
    assert_eq!(run("hook.pgm"), "");
}

#[test]
fn the_euclidean_method_serves_sites_maps_and_paths() {
    let shell = shell();
    let run = |line: &str| {
        shell.ok(&format!("{line} --nodata 0 --method euclidean --spacing 8,10 -o out.csv"));
        shell.text("out.csv")
    };
    // Down 12 and across 5, along the wall for 10, and up again.
    assert_eq!(run("distances hook.pgm --sites sites.csv"), "id,a,b,c\na,0,36,inf\nb,36,0,inf\nc,inf,inf,0\n");
    let corners = "a,b,36,0,0,0,36\na,b,36,1,1.5,0.5,36\na,b,36,2,1.5,1.5,36\na,b,36,3,0,2,36\n";
    assert_eq!(
        run("paths hook.pgm --sites sites.csv --max-cost 36"),
        format!("from,to,cost,step,row,col,length\n{corners}")
    );
    assert!(
        run("map hook.pgm --sites sites.csv --nearest zones.csv").starts_with("0,inf,0,inf,inf\n8,inf,8,inf,inf\n")
    );
    assert_eq!(shell.text("zones.csv"), "1,0,2,0,0\n1,0,2,0,0\n1,1,2,0,3\n0,0,0,0,0\n");

    shell.ok("paths hook.pgm --nodata 0 --method euclidean --sites sites.csv -o out.geojson");
    assert!(shell.text("out.geojson").contains("[[0.5,0.5],[1,2],[2,2],[2.5,0.5]]"));
    assert_eq!(
        shell.ok("map hook.pgm --nodata 0 --method euclidean --spacing 8,10 --from 0,0 --to 0,2 -o out.png"),
        "36\n"
    );
}

#[test]
fn objects_writes_its_table_and_its_other_files() {
    let shell = shell();
    let said =
        shell.ok("objects labels.txt -o out.csv --numbers numbers.csv --propagation far.csv --geodesics lines.csv");
    assert!(said.contains("1 of the 2 labels lie in several pieces"));
    let rows = "4,3,2,1,0,0,0,2,0,1,1.047197551197,1,2,TRUE\n9,3,2,1,0,3,0,5,0,4,1.047197551197,1,1,TRUE\n";
    assert_eq!(shell.text("out.csv"), format!("{HEADER}{rows}"));
    assert_eq!(shell.text("numbers.csv"), "1,1,1,2,2,2\n0,0,0,0,0,0\n0,1,0,0,0,0\n");
    assert!(shell.text("far.csv").starts_with("2,1,2,2,1,2\n"));
    assert_eq!(
        shell.text("lines.csv"),
        "label,cost,step,row,col,length\n4,2,0,0,0,2\n4,2,1,0,2,2\n9,2,0,0,3,2\n9,2,1,0,5,2\n"
    );

    let table = |line: &str| {
        shell.ok(&format!("objects {line} -o out.csv"));
        let first_fields = |row: &str| Vec::from_iter(row.split(',').take(3)).join(",");
        Vec::from_iter(shell.text("out.csv").lines().skip(1).map(first_fields))
    };
    assert_eq!(table("hook.pgm --spacing 8,10 --picture out.png --geodesics out.geojson"), ["1,560,36", "2,80,0"]);
    assert!(shell.text("out.geojson").contains(r#""label":1,"cost":36.0"#));
    assert_eq!(table("hook.pgm --spacing 8,10 --min-area 81"), ["1,560,36"]);
    assert_eq!(table("eye.txt --spacing 3,4"), ["1,48,15"]);
    assert_eq!(table("eye.txt --no-corner-cutting").len(), 4);
    assert_eq!(table("labels.txt --threshold 4"), ["1,3,2"]);
    assert_eq!(table("line.pgm --dark"), ["1,11,10"]);
    assert!(table("labels.txt --threshold 9").is_empty());
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let shell = shell();
    shell.write("grey.txt", "0.5 1 2 3\n");
    let before = shell.files(".");
    for (code, line, cause) in [
        (2, "reduce hook.pgm --by mean --method euclidean", "choose another method for mean_distance"),
        (2, "distances hook.pgm --method euclidean --metric sum", "leave out --metric"),
        (2, "distances hook.pgm --method euclidean --contrast 1", "leave out --contrast"),
        (2, "distances hook.pgm --method euclidean --connectivity 4", "leave out --connectivity"),
        (2, "distances hook.pgm --method fast-marching --contrast 1", "leave out --contrast"),
        (1, "distances roof.obj --method euclidean", "is for 2-D images"),
        (1, "distances hook.pgm --metric mean --contrast 1", "a contrast is for the length metric"),
        (1, "distances roof.obj --contrast 1", "--contrast is for images"),
        (1, "distances hook.pgm --tolerance 1", "--tolerance is for meshes"),
        (1, "distances roof.obj --tolerance 0", "from 0.001 to 100 percent"),
        (1, "distances roof.obj --tolerance 1 --edges-only", "not edges only"),
        (1, "objects roof.obj", "not in meshes or graphs"),
        (1, "objects grey.txt", "but one is 0.5; a grey picture needs a threshold"),
        (2, "objects hook.pgm --connectivity 4", "--no-corner-cutting parts the cells"),
        (2, "objects hook.pgm --metric mean", "leave out --metric"),
        (2, "objects hook.pgm --numbers out.csv", "given for two outputs"),
        (2, "objects hook.pgm --picture out.tif", ".png"),
        (1, "objects hook.pgm --spacing 1e-170,1e-170", "from 1e-50 to 1e50"),
        (1, "objects hook.pgm --spacing 1,1e-7", "10 million times as long"),
        (1, "distances hook.pgm --method euclidean --spacing 1,1e-7", "10 million times as long"),
        (2, "objects hook.pgm --min-area -1", "the least area"),
    ] {
        let message = shell.exits(code, &format!("{line} -o out.csv"));
        assert!(message.contains(cause), "{line}: {message}");
    }
    assert_eq!(shell.files("."), before);
}
