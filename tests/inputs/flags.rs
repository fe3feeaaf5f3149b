//! The options for reading, flattened into another program's command line.

use clap::{CommandFactory, Parser};

use super::*;

#[derive(Parser)]
struct Program {
    #[command(flatten)]
    options: ReadOptions,
}

fn parse(words: &str) -> Program {
    Program::try_parse_from(["program"].into_iter().chain(words.split_whitespace())).unwrap()
}

#[test]
fn each_form_of_spacing_fills_the_public_fields() {
    let spacing = |words| {
        let ReadOptions { plane_spacing, spacing, spacing_from_file, .. } = parse(words).options;
        (plane_spacing, spacing, spacing_from_file)
    };
    assert_eq!(spacing(""), (None, None, false));
    assert_eq!(spacing("--spacing 2,3"), (None, Some((2.0, 3.0)), false));
    assert_eq!(spacing("--spacing 1,2,3"), (Some(1.0), Some((2.0, 3.0)), false));
    assert_eq!(spacing("--spacing file"), (None, None, true));
}

#[test]
fn claps_matches_hold_the_spacing_as_a_pair() {
    let matches = Program::command().get_matches_from(["program", "--spacing", "2,3"]);
    assert_eq!(matches.get_one::<(f64, f64)>("spacing"), Some(&(2.0, 3.0)));
}

#[test]
fn flags_give_what_a_program_would_set() {
    let flags = "--as edges --columns a,b --symmetrize --nodata -1 --mask m.png";
    assert_eq!(parse(flags).options, options("as=edges columns=a,b symmetrize nodata=-1 mask=m.png"));
}

#[test]
fn an_update_keeps_what_it_does_not_name() {
    let mut program = parse("--spacing 2,3 --page 1");
    program.update_from(["program", "--nodata", "4"]);
    let ReadOptions { spacing, page, nodata, .. } = program.options;
    assert_eq!((spacing, page, nodata), (Some((2.0, 3.0)), Some(1), Some(4.0)));
}
