//! One-way arcs, and the notes for a graph that may not be what its file meant.

use super::*;

fn arcs(input: &Input) -> Vec<(usize, usize, f64)> {
    let from = |a| input.graph.neighbours(a).filter(|arc| arc.1.is_finite()).map(move |(b, cost)| (a, b, cost));
    (0..input.graph.vertex_count()).flat_map(from).collect()
}

fn directed(text: &str, words: &str) -> Vec<(usize, usize, f64)> {
    arcs(&read("graph", text, &format!("directed {words}")))
}

#[test]
fn each_format_keeps_its_arcs() {
    for text in [
        "from,to,cost\n1,2,5\n2,1,50\n2,3,0\n",
        "p sp 3 3\na 1 2 5\na 2 1 50\na 2 3 0\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 5\n2 1 50\n2 3 0\n",
        "id,source,target,cost,reverse_cost\n1,1,2,5,50\n2,3,2,-1,0\n3,1,3,-1,-1\n",
    ] {
        assert_eq!(directed(text, ""), [(0, 1, 5.0), (1, 0, 50.0), (1, 2, 0.0)], "{text}");
    }
    assert_eq!(arcs(&case("pgrouting.csv", "directed").unwrap()), [(0, 1, 3.0), (1, 0, 3.0), (2, 1, 4.0)]);
    assert_eq!(arcs(&case("osmnx.csv", "directed").unwrap()), [(0, 1, 10.5), (1, 2, 20.25), (2, 0, 100.0)]);
}

#[test]
fn a_column_says_which_ways_are_open() {
    let expected = [(0, 1, 1.0), (1, 2, 2.0), (2, 1, 2.0), (3, 2, 3.0)];
    for [forward, both, back] in [["yes", "no", "-1"], ["True", "", "reverse"], ["F", "B", "T"], ["t", "f", "TF"]] {
        let text = format!("from,to,oneway,length\n1,2,{forward},1\n2,3,{both},2\n3,4,{back},3\n");
        assert_eq!(directed(&text, ""), expected, "{text}");
    }
    let signs = "source,target,cost,reverse_cost,length\n1,2,9,-1,1\n2,3,9,8,2\n3,4,-1,9,3\n";
    assert_eq!(directed(signs, "columns=source,target,length"), expected);
    assert_eq!(directed("from,to,oneway\n1,2,0\n", ""), [(0, 1, 1.0), (1, 0, 1.0)]);
    let streets = read("g.csv", "from,to,oneway\n1,2,0\n2,3,1\n", "");
    assert_eq!(edges(&streets), [(0, 1, 1.0), (1, 2, 1.0)], "oneway is no weight");
    assert_noted(&streets, "--directed");
    let hill = "u,v,oneway,cost\n1,2,False,9\n2,1,False,2\n";
    assert_eq!(directed(hill, ""), [(0, 1, 9.0), (1, 0, 2.0)]);
    assert_refused("g.csv", "from,to,oneway\n1,2,maybe\n", "directed", "line 2: expected yes, no or -1");
    assert_refused("g.csv", "from,to,oneway\n1,2,T\n2,3,F\n", "directed", "line 2: T and F");
}

#[test]
fn every_convention_for_one_way_streets_is_followed() {
    let expected = [(0, 1, 1.0), (1, 2, 2.0), (2, 1, 2.0)];
    for (names, [one_way, two_way]) in [
        ("one_way,oneway", ["1,YES", "2,NO"]),
        ("oneway", ["YES", "UNKNOWN"]),
        ("oneway", ["1.0", "REVERSIBLE"]),
        ("directed", ["TRUE", "0"]),
        ("dir_flag", ["1", "0"]),
        ("bidirectional", ["false", "true"]),
        ("Type", ["Directed", "Undirected"]),
        ("junction,oneway", ["roundabout,", "roundabout,no"]),
        ("highway,oneway", ["motorway,NA", "primary,NA"]),
        ("cost,reverse_cost", ["7,1000000", "7,8"]),
        ("cost_s,reverse_cost_s", ["7,-7", "7,7"]),
        ("cost,reverse_cost,oneway", ["7,99,yes", "7,7,no"]),
        ("two_way", ["N", "Y"]),
        ("cost,reverse_co", ["7,-1", "7,7"]),
        ("length_reverse", ["-1", "2"]),
    ] {
        let text = format!("source,target,length,{names}\n1,2,1,{one_way}\n2,3,2,{two_way}\n");
        assert_eq!(directed(&text, "columns=1,2,3"), expected, "{text}");
        assert_noted(&read("g.csv", &text, "columns=1,2,3"), "--directed");
    }
    assert_eq!(directed("source,target,cost_len,rcost_len\n1,2,1,-1\n2,3,2,2\n", ""), expected);
    assert_eq!(directed("Source,Target,Type\n1,2,Undirected\n", ""), [(0, 1, 1.0), (1, 0, 1.0)]);
    assert_eq!(directed("source,target,type,length\n1,2,lane,1\n", ""), [(0, 1, 1.0)]);
    for (text, words, note) in [
        ("from,to,oneway\n1,2,3\n", "", "changes its direction"),
        ("from,to,cost,reverse_cost,oneway\n1,2,5,5,yes\n", "", "the costs count"),
        ("from,to,km,type\n1,2,1,Directed\n2,3,1,Undirectd\n", "", "column \"type\" is not read"),
        ("from,to,km,directed,dir_flag\n1,2,1,true,-1\n", "", "column \"dir_flag\" is not read"),
        ("from,to,km,cost,reverse_cost\n1,2,1,5,9\n", "columns=1,2,km", "the two costs differ"),
    ] {
        assert_noted(&read("g.csv", text, &format!("directed {words}")), note);
    }
}

#[test]
fn without_the_flag_a_lost_direction_gets_a_note() {
    for name in ["two_way.csv", "osmnx.csv", "pgrouting_positive.csv"] {
        let input = case(name, "").unwrap();
        assert_noted(&input, "--directed");
        assert!(!input.graph.is_directed() && case(name, "directed").unwrap().notes.is_empty());
    }
    assert_eq!(edges(&case("two_way.csv", "").unwrap()), [(0, 1, 5.0), (1, 2, 4.0)]);
    assert!(case("two_way.csv", "symmetrize").unwrap().notes.is_empty());
    assert!(read("g.csv", "from,to,cost\n1,2,5\n2,1,5\n2,1,7\n", "").notes.is_empty());
    assert_fails(case("pgrouting.csv", ""), "line 3: the cost is \"-1\"; with --directed");
}

#[test]
fn the_flag_is_refused_where_it_has_no_meaning() {
    assert_fails(case("plain.tif", "directed"), "--directed is for graphs");
    assert_fails(case("two_way.csv", "directed symmetrize"), "not both");
    assert_refused("g.col", "p edge 2 1\ne 1 2\n", "directed", "leave out --directed");
    let symmetric = "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 5\n";
    assert_eq!(directed(symmetric, ""), [(0, 1, 5.0), (1, 0, 5.0)]);
}

#[test]
fn a_bare_banner_and_node_lines_are_read_with_a_note() {
    let bare = read("g.mtx", "%%MatrixMarket\n3 3 2\n2 1\n3 2\n", "");
    assert_noted(&bare, "read as a symmetric coordinate matrix");
    assert_eq!(edges(&bare), [(0, 1, 1.0), (1, 2, 1.0)]);
    assert_refused("g.mtx", "%MatrixMarket matrix\n2 2 2\n2 1 5\n1 2 6\n", "", "no equal reverse");
    assert_refused("g.mtx", "%%MatrixMarket\n2 2 2\n2 1 5\n1 2\n", "", "the weight is missing");
    assert_refused("g.mtx", "%%MatrixMarket\n1 1\n5\n", "", "dense");
    let nodes = read("g.col", "p edge 2 1\nn 1 7\nn 2 8\ne 1 2\n", "");
    assert_noted(&nodes, "line 2: the \"n\" lines are skipped");
    assert_eq!(edges(&nodes), [(0, 1, 1.0)]);
}

#[test]
fn labels_that_are_nearly_alike_get_a_note() {
    assert_noted(&case("r_ids.csv", "").unwrap(), "\"100000\" and \"1e+05\" differ only in the spelling of a number");
    let input = read("g.csv", "from,to\nK\u{f6}ln,Ko\u{308}ln\nRome,ROME\n7,07\n", "");
    assert_eq!(input.graph.vertex_count(), 6);
    ["Unicode form", "case", "spelling of a number"].iter().for_each(|kind| assert_noted(&input, kind));
    assert!(read("g.csv", "from,to\na,9007199254740993\nb,9007199254740992\n", "").notes.is_empty());
}
