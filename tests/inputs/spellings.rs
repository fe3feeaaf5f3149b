//! Each text format gives the same result however it was saved.

use super::*;

const FILES: [(&str, &str); 5] = [
    ("grid.csv", "# Höhe\n5 2.5 3 1e1\n7 nan 0.125 8\n"),
    ("edges.csv", "source target weight\nKöln Zürich 2.5\nZürich Århus 0.125\n"),
    ("grid.asc", "ncols 2\nnrows 2\nxllcorner 0.5\ncellsize 1.0\nNODATA_value -9.5\n1.5 -9.5\n3 4\n"),
    ("graph.mtx", "%%MatrixMarket matrix coordinate real symmetric\n% Größe\n3 3 2\n2 1 2.5\n3 2 4\n"),
    ("graph.gr", "c Straße\np sp 3 2\na 1 2 2.5\na 2 1 2.5\n"),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let windows_1252 = text.chars().map(|letter| letter as u8).collect();
    let wide = [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), utf16(text, u16::to_le_bytes)];
    [text.into(), marked.clone().into(), windows_1252].into_iter().chain(wide).collect()
}

fn layouts(text: &str) -> Vec<String> {
    let quoted = |line: &str| format!("\"{}\"\n", line.replace(' ', "\",\""));
    vec![
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace(' ', ","),
        text.replace(' ', ", "),
        text.replace(' ', "\t"),
        text.replace('.', ","),
        text.replace(' ', ";").replace('.', ",").replace('\n', ";;\r\n"),
        text.replace('\n', "\n\n \n"),
        text.lines().map(|line| format!(",{}\n", line.replace(' ', ","))).collect(),
        text.to_uppercase().replace("KÖLN", "Köln").replace("ZÜRICH", "Zürich").replace("ÅRHUS", "Århus"),
        text.lines().filter(|line| !line.starts_with(['#', '%']) || line.starts_with("%%")).map(quoted).collect(),
        format!("Exported on 3 May 2024, by me\n\n{text}"),
        format!("Data\n{text}"),
        text.trim_end().into(),
    ]
}

#[test]
fn encodings_and_layouts_change_nothing() {
    let summary = |input: Input| (input.graph.vertex_count(), input.graph.shape(), edges(&input), input.labels);
    for (name, text) in FILES {
        let clean = read(name, text, "");
        assert!(clean.notes.is_empty() && clean.graph.edge_count() > 0, "{name}: {:?}", clean.notes);
        let clean = summary(clean);
        for layout in layouts(text) {
            for bytes in encodings(&layout) {
                assert_eq!(summary(read(&name.to_uppercase(), bytes, "")), clean, "{layout}");
            }
        }
    }
}

#[test]
fn a_table_from_pandas_may_start_in_a_later_column() {
    let input = read("g.csv", ",,0,1,2,3\n,0,5,6,7,8\n,1,9,6,7,8\n", "");
    assert_eq!(pixels(&input), [[5.0, 6.0, 7.0, 8.0], [9.0, 6.0, 7.0, 8.0]]);
}

#[test]
fn a_row_of_totals_gets_a_note() {
    assert_noted(&read("g.csv", "id,from,to,cost\n1,1,2,5\n2,2,3,4\nTotal,3,5,9\n", ""), "line 4: this row");
}

#[test]
fn another_encoding_can_be_named() {
    let input = read("g.csv", b"from,to\n\x93\x8c,a\n", "encoding=shift_jis");
    assert_eq!(input.labels.unwrap(), ["a", "東"]);
}

#[test]
fn a_guess_at_the_encoding_gets_a_note() {
    let gbk = b"from,to\n\xb1\xb1\xbe\xa9,a\n";
    assert_noted(&read("g.csv", gbk, ""), "line 2: the text is not UTF-8, so it is read as Windows-1252");
    for words in ["encoding=gbk", "encoding=windows-1252"] {
        assert_eq!(read("g.csv", gbk, words).notes, [""; 0]);
    }
    assert_eq!(read("g.csv", b"# \xe9\nfrom,to\na,b\n", "").notes, [""; 0], "a comment changes nothing");
    let files: [(&str, &[u8]); 2] = [("g.pgm", b"P2 2 1 9 1 1"), ("c.csv", b"class,name,cost\n1,\xb1\xb1,2\n")];
    assert_noted(&read_among(&files, "costs=c.csv").unwrap(), "--encoding");
}

#[test]
fn one_column_may_have_empty_ones_beside_it() {
    for text in ["1,\n2,\n", "1;;\n2;;\n", ",1\n,2\n", "1,0;\n2,0;\n"] {
        assert_eq!(pixels(&read("g.csv", text, "")), [[1.0], [2.0]], "{text}");
    }
}

#[test]
fn a_stray_byte_does_not_turn_utf8_into_windows_1252() {
    assert_refused("g.csv", ["from,to\nKöln,Zürich\n".as_bytes(), b"\xe9,a\n"].concat(), "", "line 3");
}

#[test]
fn netpbm_text_may_have_a_byte_order_mark() {
    for bytes in encodings("P2\r\n# é\r\n2 1 9\r\n3 4\r\n") {
        assert_eq!(pixels(&read("g.pgm", bytes, "")), [[3.0, 4.0]]);
    }
}
