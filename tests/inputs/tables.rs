//! The small tables that only the commands read.

/// The matrix among the sites of a table, on a path of three towns.
fn among(sites: &str) -> String {
    with_notes(sites).0
}

fn with_notes(sites: &str) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.csv"), "from,to,cost\nAue,Bad Ems,1\nBad Ems,Celle,2\n").unwrap();
    std::fs::write(folder.path().join("sites.csv"), sites).unwrap();
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_geopairs"));
    command.current_dir(&folder).args(["distances", "g.csv", "--sites", "sites.csv", "-o", "d.csv"]);
    let notes = command.assert().append_context("sites", sites.to_owned()).success().get_output().stderr.clone();
    (std::fs::read_to_string(folder.path().join("d.csv")).unwrap(), String::from_utf8(notes).unwrap())
}

#[test]
fn a_site_that_reads_as_a_comment_gets_a_note() {
    let (_, notes) = with_notes("id,label\na,Aue\n#2,Bad Ems\n# one more, later\nc,Celle\n");
    assert!(notes.contains("line 3") && !notes.contains("line 4"), "{notes}");
}

#[test]
fn a_list_of_sites_may_have_empty_columns_beside_it() {
    let clean = among("label\nAue\nBad Ems\n");
    assert!(clean.ends_with("Aue,0,1\nBad Ems,1,0\n"), "{clean}");
    for sites in [
        "label,\nAue,\nBad Ems,\n",
        "label;;\nAue;;\nBad Ems;;\n",
        "label\nAue,\n\"Bad Ems\",\n",
        ",label\n,Aue\n,Bad Ems\n",
    ] {
        assert_eq!(among(sites), clean, "{sites}");
    }
    assert_eq!(among("Aue,\nCelle,\n"), among("Aue\nCelle\n"));
}
