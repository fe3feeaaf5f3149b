//! Paths and distances for some pairs only: those that are listed, or near.

use super::{LAND, assert_refused, land};
use crate::common::shell::Shell;

/// The start, the end and the cost of each path in a table of them.
fn links(shell: &Shell, flags: &str) -> Vec<String> {
    shell.ok(&format!("paths {flags} -o paths.csv"));
    let text = shell.text("paths.csv");
    let firsts =
        text.lines().map(|line| Vec::from_iter(line.split(','))).filter(|fields| ["0", ""].contains(&fields[3]));
    firsts.map(|fields| fields[..3].join(",")).collect()
}

#[test]
fn a_pair_at_the_greatest_cost_counts() {
    let shell = land();
    assert_eq!(links(&shell, &format!("{LAND} --sites sites.csv --max-cost 10")), ["a,c,10", "b,c,6"]);
    assert_eq!(links(&shell, &format!("{LAND} --sites sites.csv --max-cost 9.9")), ["b,c,6"]);
    assert!(shell.ok(&format!("paths {LAND} --sites sites.csv --max-cost 1 -o none.geojson")).contains("no pair lies"));
    shell.ok(&format!("distances {LAND} --sites sites.csv --max-cost 10 -o out.csv"));
    assert_eq!(shell.text("out.csv"), "id,a,b,c\na,0,inf,10\nb,inf,0,6\nc,10,6,0\n");

    // No binary number is a tenth, so the sum is rounded.
    shell.write("road.csv", "from,to,km\na,b,0.1\nb,c,0.2\nc,d,0.001\n");
    shell.write("towns.csv", "label\na\nc\nd\n");
    assert_eq!(links(&shell, "road.csv --sites towns.csv --max-cost 0.3"), ["a,c,0.3", "c,d,0.001"]);
    shell.ok("distances road.csv --sources 0 --max-cost 0.3 --dtype f32 -o out.csv");
    assert_eq!(shell.text("out.csv"), "0,0.1,0.3,inf\n");
}

#[test]
fn listed_pairs_keep_their_order_and_their_direction() {
    let shell = land();
    shell.write("pairs.csv", "from,to\nc,a\nb,a\na,a\n");
    let listed = format!("{LAND} --sites sites.csv --pairs pairs.csv");
    assert_eq!(links(&shell, &listed), ["c,a,10", "b,a,12", "a,a,0"]);
    assert!(shell.text("paths.csv").contains("\nc,a,10,0,2,3,"));
    assert_eq!(links(&shell, &format!("{listed} --max-cost 10")), ["c,a,10", "a,a,0"]);
    shell.ok(&format!("distances {listed} --max-cost 10 -o out.csv"));
    assert_eq!(shell.text("out.csv"), "from,to,distance\nc,a,10\nb,a,inf\na,a,0\n");

    shell.write("cells.csv", "row1,col1,row2,col2\n0,0,2,3\n");
    assert_eq!(links(&shell, &format!("{LAND} --pairs cells.csv")), ["0 0,2 3,10"]);
    shell.write("ring.csv", "from,to,km\na,b,1\nb,c,2\nc,a,4\n");
    assert_eq!(links(&shell, "ring.csv --directed --pairs pairs.csv"), ["c,a,4", "b,a,6", "a,a,0"]);
    shell.write("pairs.csv", "from,to\na,z\n");
    assert_refused(&shell, 1, &format!("paths {listed} -o none.csv"), r#""z" is not among the ids"#);
}
