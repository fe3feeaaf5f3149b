//! Walking times from elevations, and times from speeds.

use super::{assert_refused, doubles};
use crate::common::shell::Shell;

const GRID: &str = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 100\nNODATA_value -9\n";

/// One step, with a slope of a tenth.
fn hill() -> Shell {
    let shell = Shell::new();
    shell.write("hill.asc", format!("{GRID}-5 5\n"));
    shell
}

/// Returns the notes.
fn assert_times(shell: &Shell, flags: &str, expected: [f64; 2]) -> String {
    let notes = shell.ok(&format!("distances hill.asc {flags} --dtype f64 -o out.npy"));
    let times = doubles(&shell.read("out.npy"));
    assert!(times[1..3].iter().zip(expected).all(|(&a, b)| a == b || (a / b - 1.0).abs() < 1e-9), "{flags}: {times:?}");
    notes
}

#[test]
fn a_row_holds_the_times_from_its_cell() {
    let shell = hill();
    assert_eq!(assert_times(&shell, "--slope naismith", [132.0, 52.002]), "");
    assert_times(&shell, "--slope Tobler", [0.525f64, 0.175].map(|exponent| 60.0 * exponent.exp()));
    assert_times(&shell, "--slope naismith --spacing 1,10", [67.2, 27.198]);
    assert_eq!(shell.ok("map hill.asc --slope naismith --from 0,0 --to 0,1 --towards -o out.png"), "52.002\n");

    shell.write("hill.prj", r#"PROJCS["a",GEOGCS["b",UNIT["Degree",0.017]],UNIT["Foot",0.3048]]"#);
    assert!(assert_times(&shell, "--slope naismith", [132.0 * 0.3048, 52.002 * 0.3048]).contains("0.3048 m"));
    shell.write("hill.asc", format!("{GRID}-32768 5\n"));
    assert!(shell.ok("distances hill.asc --slope tobler -o out.csv").contains("give --nodata -32768"));
    shell.write("hill.prj", "EPSG:4326");
    shell.write("hill.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner -0.5\ncellsize 1\n0 10\n");
    assert_times(&shell, "--slope naismith", [60.0, -19.998].map(|climb| 0.72 * 111_319.490_793 + climb));
}

#[test]
fn friction_multiplies_and_its_nodata_is_a_wall() {
    let shell = hill();
    shell.write("costs.csv", "class,friction\n1,3\n2,5\n");
    for (cells, flags, factor) in [("1 2", "", 1.5), ("1 2", " --costs costs.csv", 4.0), ("1 -9", "", f64::INFINITY)] {
        shell.write("cover.asc", format!("{GRID}{cells}\n"));
        assert_times(
            &shell,
            &format!("--slope naismith --friction cover.asc{flags}"),
            [132.0 * factor, 52.002 * factor],
        );
    }
}

#[test]
fn a_table_is_interpolated_and_closed_beyond_its_ends() {
    let shell = hill();
    for (table, expected) in [
        ("slope,speed\n0.3,1\n-0.1,5\n", [120.0, 72.0]),
        ("speed (m/s);slope (%)\n1,5;0\n0,5;20\n", [100.0, f64::INFINITY]),
        ("slope_degrees,speed_kmh\n-45,5\n45,1\n", [360.0 / 2.8, 360.0 / 3.2]),
        ("slope [rad],walking speed (m min-1)\n-1,50\n1,50\n", [120.0; 2]),
        ("-0.1 0\n0.1 4\n", [90.0, f64::INFINITY]),
    ] {
        shell.write("pace.csv", table);
        assert!(assert_times(&shell, "--slope pace.csv", expected).contains("slopes are read in"));
    }
    shell.write("sites.csv", "id,row,col\nfoot,0,0\ntop,0,1\n");
    assert!(
        shell
            .ok("distances hill.asc --slope pace.csv --sites sites.csv -o out.csv")
            .contains("no path leads to site \"foot\"")
    );
}

#[test]
fn what_does_not_go_with_a_slope_is_refused() {
    let shell = hill();
    shell.write("bare.pgm", "P2 2 1 9 1 2");
    shell.write("colour.ppm", "P3 1 1 9 1 2 3");
    shell.write("roads.csv", "from,to\na,b\n");
    shell.write("twice.csv", "slope,speed\n0,1\n0,2\n");
    shell.write("back.csv", "slope,speed\n0,1\n1,-2\n");
    shell.write("knots.csv", "slope,speed (knots)\n0,1\n1,2\n");
    shell.write("pace.csv", "slope,pace\n0,1\n1,2\n");
    shell.write("speeds.csv", "class,speed\n-5,1\n5,2\n");
    shell.write("moved.asc", GRID.replace("xllcorner 0", "xllcorner 50") + "1 1");
    for (code, flags, cause) in [
        (1, "bare.pgm --slope tobler", "no cell size for --slope to take; give --spacing"),
        (1, "colour.ppm --slope tobler --spacing 1,1", "one band of elevations"),
        (1, "roads.csv --slope tobler", "--slope is for images"),
        (2, "hill.asc --slope tobbler", "choose tobler or naismith"),
        (2, "hill.asc --slope tobler --metric mean", "leave out --metric"),
        (2, "hill.asc --slope tobler --method fast-marching", "leave out --slope"),
        (2, "hill.asc --slope tobler --method naive", "leave out the slope"),
        (2, "hill.asc --friction hill.asc", "give that too"),
        (1, "hill.asc --slope tobler --friction hill.asc", "negative friction"),
        (1, "hill.asc --slope tobler --friction moved.asc", "0.5 cells away"),
        (1, "hill.asc --slope knots.csv", "unit of column \"speed (knots)\" is not known"),
        (1, "hill.asc --slope pace.csv", "must name the columns slope and speed"),
        (1, "hill.asc --slope tobler --friction hill.asc --costs speeds.csv", "but --slope sets those"),
        (1, "hill.asc --slope twice.csv", "line 3: the slope 0 is on line 2 too"),
        (1, "hill.asc --slope back.csv", "line 3: a slope of 1 cannot have a speed of -2"),
    ] {
        assert_refused(&shell, code, &format!("distances {flags} -o out.csv"), cause);
    }
    assert_refused(&shell, 2, "distances hill.asc --slope twice.csv -o twice.csv", "is an input");
}

#[test]
fn a_column_of_speeds_gives_times() {
    let shell = hill();
    for (table, time) in
        [("class,speed\n-5,2\n5,4\n", 37.5), ("code,name,Speed_kmh\n-5,bog,0\n5,road,4\n", f64::INFINITY)]
    {
        shell.write("costs.csv", table);
        let notes = assert_times(&shell, "--metric mean --spacing file --costs costs.csv", [time; 2]);
        assert!(notes.contains("a cost is 1/speed"), "{notes}");
    }
    for table in [
        "class,speed_limit,value\n-5,2,1\n5,4,1\n",
        "class,inverse_speed\n-5,1\n5,1\n",
        "speed_zone,minutes\n-5,1\n5,1\n",
    ] {
        shell.write("costs.csv", table);
        assert_times(&shell, "--metric mean --spacing file --costs costs.csv", [100.0; 2]);
    }
    shell.write("costs.csv", "class,speed,cost\n-5,2,1\n5,4,1\n");
    assert_eq!(assert_times(&shell, "--metric mean --spacing file --costs costs.csv", [100.0; 2]), "");
    assert!(assert_times(&shell, "--spacing file --costs costs.csv", [200.0; 2]).contains("doubles every cost"));
    assert_eq!(assert_times(&shell, "--metric sum --spacing file --costs costs.csv", [200.0; 2]), "");
}
