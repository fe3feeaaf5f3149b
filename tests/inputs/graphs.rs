//! Edge lists, DIMACS and Matrix Market.

use super::*;

const PATH: [(usize, usize, f64); 2] = [(0, 1, 2.5), (1, 2, 4.0)];

#[test]
fn edge_lists_from_common_programs() {
    let files = [
        "source,target,weight\n1,2,2.5\n2,3,4\n",
        "Weight;To;From\n2,5;2;1\n4;3;2\n",
        ",source,target,weight\n0,1,2,2.5\n1,2,3,4.0\n",
        "\"\",\"from\",\"to\",\"weight\"\n\"1\",\"a\",\"b\",2.5\n\"2\",\"b\",\"c\",4\n",
        "\"from\" \"to\" \"weight\"\n\"1\" \"a x\" \"b\" 2.5\n\"2\" \"b\" \"c\" 4\n",
        "Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,2.5\n2,3,Undirected,1,,4\n",
        "# source target weight\n1.000000e+00 2.000000e+00 2.5e+00\n2.000000e+00 3.000000e+00 4e+00\n",
        "a b {'weight': 2.5}\nb c {'colour': 'red', 'weight': 4}\n",
        "Roads from here to there\nfrom to km\n1 2 2.5\n2 3 4\n",
        "a b 2,5\nb c 4 # the bridge\n",
        "a, b, 2.5\nb, c, 4\n",
        "New York,Paris 5,2.5\nParis 5,Rome,4\n",
        "\"Doe, J\",\"Roe \"\"R\"\"\",\"2,5\"\n\"Roe \"\"R\"\"\",Zoe,4\n",
        "u\tv\tw\n1\t2\t2.5\t\n2\t3\t4\t\n",
        "% from to cost\n1 2\t2.5\n2 3\t4\n",
        "sep=;\nRoads, 2024;;\n;;\nfrom;to;length (km)\n1;2;2,5\n2;3;4\n",
        ",,,\n,from,to,cost\n,1,2,2.5\n,2,3,4\n",
    ];
    for file in files {
        assert_eq!(edges(&read("g.txt", file, "")), PATH, "{file}");
    }
}

#[test]
fn a_narrow_table_of_numbers_needs_something_to_settle_it() {
    let file = "1 2 2.5\n2 3 4\n";
    assert_refused("g.txt", file, "", "--as edges");
    assert_refused("g.csv", "x,y,value\n1,2,2.5\n2,3,4\n", "", "--as edges");
    assert_refused("g.csv", "a1,b7,len,time\n1,2,3,4\n2,3,4,5\n", "", "--as edges");
    assert_eq!(edges(&read("g.txt", file, "as=edges")), PATH);
    assert_refused("out.net", "% sym weighted\n1 2 3 1000\n", "", "--as edges");
    assert_eq!(edges(&read("g.txt", "P1 2 3\n2 4 5\n", "as=edges header=no")).len(), 2);
    assert_eq!(edges(&read("g.EDGES", file, "")), PATH);
    assert_eq!(pixels(&read("g.txt", file, "as=image")), [[1.0, 2.0, 2.5], [2.0, 3.0, 4.0]]);
    assert_eq!(edges(&read("g.txt", "A title\n# FromNodeId\tToNodeId\n5\t7\n7\t5\n", "")), [(0, 1, 1.0)]);
}

#[test]
fn labels_are_sorted_as_numbers_only_if_all_are_integers() {
    let labels = |file| read("g.edges", file, "header=no").labels.unwrap();
    assert_eq!(labels("10 9\n9 -1\n100 100\n"), ["-1", "9", "10", "100"]);
    assert_eq!(labels("10 9\n9 x\n"), ["10", "9", "x"]);
    assert_eq!(labels("01234 7.0\n7 9007199254740993\n9007199254740992 7\n").len(), 4);
    assert_eq!(labels("1.1 1.10\n"), ["1.1", "1.10"]);
    assert_noted(&read("g.edges", "1 1.000\n1 2\n", "header=no"), "sorted as text");
    assert_noted(&read("g.edges", "007 1\n7 2\n", ""), "one vertex");
    assert_noted(&read("g.edges", "Rome a 1\nROME a 2\n", ""), "differ only in case");
    assert_noted(&read("g.edges", "a b 1\n#rust b 2\n", ""), "skipped as a comment");
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let file = "from,to,cost,length\n1,2,9,2.5\n2,3,9,4\n";
    assert_refused("g.csv", file, "", "--columns");
    assert_refused("g.csv", file, "columns=from,to,speed", "\"speed\"");
    assert_eq!(edges(&read("g.csv", file, "columns=from,TO,4")), PATH);
    assert_eq!(edges(&read("g.csv", file, "columns=1,2")), [(0, 1, 1.0), (1, 2, 1.0)]);
    assert_eq!(edges(&read("g.csv", "id,from,to\n7,a,b\n", "")), [(0, 1, 1.0)]);
    assert_refused("g.csv", "id,p,q\n1,10,11\n2,11,12\n", "as=edges", "--columns");
    assert_refused("g.txt", "1 -> 2\n2 -> 3\n", "", "--columns");
    assert_noted(&read("g.csv", "from,to,year\n1,2,1999\n", ""), "\"year\" is read as the weight");
}

#[test]
fn a_doubtful_first_row_is_not_guessed_at() {
    let file = "user,friend\nann,bob\nbob,cy\n";
    assert_refused("g.csv", file, "", "--header yes");
    assert_eq!(read("g.csv", file, "header=yes").graph.vertex_count(), 3);
    assert_eq!(read("g.csv", file, "header=no").graph.vertex_count(), 5);
    assert_refused("g.edges", "Survey of 2024\n1 2 3\n2 3 4\n", "", "--header");
    assert_refused("g.csv", "from,to\na,b\nfrom,to\nb,c\n", "", "line 3: the header is repeated");
    assert_noted(&read("g.csv", "0,1,2\n0,1,0.5\n", "as=edges"), "--header yes");
    assert_refused("g.csv", "a,b,x1\nb,c,1\nc,a,2\n", "", "line 1");
    assert_refused("g.csv", "a,b\nb,c,1\nc,a,2\n", "", "line 1");
}

#[test]
fn bad_edges_are_named_by_line() {
    for row in ["2,3,-1", "2,3,nan", "2,3,NA", "x,y,z", "2,3,", "2,3", "2,,1", "2,3,1,5", "2,3,1e999", "\"2,3,1"] {
        for place in 1..4 {
            let mut rows = vec!["from,to,weight", "a,b,1", "c,d,1", "d,e,1", "e,f,1", "f,g,1"];
            rows.insert(place, row);
            assert_refused("g.csv", rows.join("\n"), "", &format!("line {}:", place + 1));
        }
    }
    assert_refused("g.csv", "from,to,weight\n1,2,\n2,3,\n", "", "line 2: the weight is missing");
    assert_refused("g.csv", "\"a,b,1\nb,c,1\nc,d,1\nd,e,1\n", "", "line 1: a quote");
}

#[test]
fn a_quoted_cell_may_hold_line_breaks() {
    let text =
        "from,to,\"length\n(m)\",note\na,b,1,\"first\r\n\n# \"\"second\"\",c,9\"\nb,c,2,5\" pipe\nc,d,3,7\" pipe\n";
    assert_eq!(edges(&read("g.csv", text, "")), [(0, 1, 1.0), (1, 2, 2.0), (2, 3, 3.0)]);
    assert_refused("g.csv", format!("{text}d,e,-1,x\n"), "", "line 8:");
    let with_notes =
        |[a, b]: [&str; 2]| read("g.csv", format!("from,to,cost,note\na,b,1,{a}\nb,c,2,{b}\nc,d,3,x\n"), "");
    for notes in [["\"", "\""], ["12 \" wide", "14 \" wide"], ["the \"old road", "pipe 14\""]] {
        assert_eq!(with_notes(notes).graph.edge_count(), 3, "{notes:?}");
    }
    assert_noted(&with_notes(["\"old road", "pipe 14\""]), "line 2: a quoted cell runs on");
}

#[test]
fn any_attribute_of_networkx_may_be_the_weight() {
    let text = "a b {'via': {'x': 1, 'time': 1}, 'length': np.float64(1.5), 'time': 9}\nb c {'time': 8, 'length': 2}\n";
    assert_eq!(edges(&read("g.edgelist", text, "columns=1,2,length")), [(0, 1, 1.5), (1, 2, 2.0)]);
    assert_eq!(edges(&read("g.edgelist", text, "columns=1,2,time")), [(0, 1, 9.0), (1, 2, 8.0)]);
    assert_eq!(edges(&read("g.edgelist", text, "columns=1,2")), [(0, 1, 1.0), (1, 2, 1.0)]);
    assert_refused("g.edgelist", text, "", "--columns 1,2,NAME");
}

#[test]
fn numbered_formats_keep_isolated_vertices() {
    for file in [
        "c a path\np sp 5 4\na 1 2 2.5\na 2 1 2.5\nc back\na 3 2 4\na 2 3 4\n",
        "p edge 5 2\ne 1 2 2.5\ne 2 3 4\n",
        "%%MatrixMarket matrix coordinate real general\n5 5 4\n1 2 2.5\n2 1 2.5\n3 2 4\n2 3 4\n",
        "%MatrixMarket matrix coordinate real symmetric\n% a path\n5 5 2\n2 1 0.25D+01\n3 2 4\n",
    ] {
        let input = read("graph", file, "");
        assert_eq!((input.graph.vertex_count(), edges(&input), input.labels), (5, PATH.to_vec(), None));
    }
    let pattern = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n";
    assert_eq!(edges(&read("graph", pattern, "")), [(0, 1, 1.0)]);
    assert_eq!(edges(&read("graph", "p tw 2 1\n1 2\n", "")), [(0, 1, 1.0)]);
}

#[test]
fn one_way_arcs_are_named_as_the_file_numbers_them() {
    for file in [
        "p sp 3 3\na 1 2 2.5\na 2 1 7\na 2 3 4\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 2.5\n2 1 7\n2 3 4\n",
    ] {
        assert_refused("graph", file, "", "from 1 to 2 has no equal reverse; --symmetrize");
        assert_eq!(edges(&read("graph", file, "symmetrize")), PATH);
    }
}

#[test]
fn numbered_formats_are_held_to_their_headers() {
    assert_refused("g.gr", "p sp 2 1\na 0 1 1\n", "", "line 2: vertex 0");
    assert_refused("g.gr", "p sp 2 1\na 1 2\n", "", "line 2: the weight is missing");
    assert_refused("g.gr", "p sp 2 1\na 1 2 1\na 2 1 1\n", "", "line 3: there are more edges");
    assert_refused("g.gr", "p sp 2 2\na 1 2 1\n", "", "ends after 1 of its 2");
    assert_refused("g.gr", "a 1 2 1\n", "", "p sp");
    assert_refused("g.mtx", "2 2 1\n1 2 1\n", "", "%%MatrixMarket");
    assert_refused("g.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 0\n", "", "square");
    assert_refused("g.mtx", "%%MatrixMarket matrix array real general\n1 1\n0\n", "", "dense");
    assert_refused("g.mtx", "%%MatrixMarket matrix coordinate complex general\n1 1 0\n", "", "complex");
}
