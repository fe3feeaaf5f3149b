//! Each computed sentence says what the table under it shows.

use crate::common::shell::Shell;

/// The header and the rows of the first table after some words.
fn table_after(page: &str, words: &str) -> (Vec<String>, Vec<Vec<String>>) {
    let rest = page.split_once(words).unwrap_or_else(|| panic!("no {words:?} in {page}")).1;
    let lines = rest.lines().skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|'));
    let mut rows =
        lines.map(|line| Vec::from_iter(line[1..line.len() - 1].split('|').map(|cell| cell.trim().replace("**", ""))));
    (rows.next().unwrap(), rows.skip(1).collect())
}

/// NaN for a dash.
fn number(cell: &str) -> f64 {
    cell.split(' ').next().unwrap().replace('−', "-").parse().unwrap_or(f64::NAN)
}

fn greatest<'a>(cells: impl Iterator<Item = &'a String>) -> f64 {
    cells.map(|cell| number(cell)).fold(f64::NAN, f64::max)
}

fn so_many(some: usize, all: usize) -> String {
    match some {
        0 => format!("none of the {all}"),
        _ if some == all => format!("all {all}"),
        _ => format!("{some} of the {all}"),
    }
}

fn assert_says(page: &str, sentence: String) {
    assert!(page.replace('−', "-").contains(&sentence), "no {sentence:?} in {page}");
}

fn stored(page: &str) -> String {
    std::fs::read_to_string(format!("report/{page}.md")).unwrap()
}

fn page_of(keys: &str) -> String {
    let shell = Shell::new();
    shell.write("mine.toml", format!("families = ['bumps', 'random']\nimage-seeds = '1..4'\nseeds = 1\n{keys}"));
    shell.ok("run mine.toml");
    shell.ok("report");
    shell.text("report/experiment-mine.md")
}

/// Returns the greatest saving.
fn hold_distances_to_their_table(page: &str) -> f64 {
    let (_, rows) = table_after(page, "The greatest saving");
    let threes = rows.iter().filter(|row| row[1] == "3").count();
    assert_says(page, format!("has the best mean in {} rows below", so_many(threes, rows.len())));
    let most = greatest(rows.iter().map(|row| &row[2]));
    assert_says(page, format!("The greatest saving over spiral in any row is {most:.1}%"));

    let kind = |row: &Vec<String>| row[0].replace(|letter: char| letter.is_ascii_digit(), "");
    let by_size = Vec::from_iter(rows.chunk_by(|a, b| kind(a) == kind(b)).filter(|rows| rows.len() > 2));
    let rising = by_size.iter().filter(|rows| rows.is_sorted_by(|a, b| number(&a[1]) < number(&b[1]))).count();
    let trend = format!("with the image's size in {} kinds", so_many(rising, by_size.len()));
    assert_eq!(page.contains(&trend), !by_size.is_empty(), "{page}");
    most
}

#[test]
fn the_sentences_on_distances_cover_every_reading_and_fill() {
    hold_distances_to_their_table(&stored("mismatches"));
    for keys in ["sizes = 14", "sizes = [14, 6, 9]\nfills = ['tree', 'all']"] {
        let page = page_of(&format!(
            "{keys}\nrepulsion = [1, 2, 3, 5, 8]\nreadings = 'one-pass'\nstrategies = ['spiral', 'repulsion']"
        ));
        let most = hold_distances_to_their_table(&page);
        // Nor may the last tables show a greater saving of repulsion over the spiral.
        let rows =
            page.lines().filter(|line| line.starts_with("| repulsion")).map(|line| Vec::from_iter(line.split(" | ")));
        let shown = rows.filter(|cells| cells.len() > 7).map(|cells| number(cells[4])).fold(f64::NAN, f64::max);
        assert!(most == shown && most > 10.0, "{page}");
    }
}

#[test]
fn the_sentence_on_sizes_has_the_best_of_every_row() {
    // The best of these is past the tenth, which is the last to be drawn.
    let own = page_of("sizes = [12, 6]\nfills = ['tree', 'all']\nbound = 'none'");
    for page in [stored("sizes"), own] {
        let (header, rows) = table_after(&page, "The best strategy's saving goes");
        for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
            let best = |column: usize| {
                let most = greatest(rows[1..].iter().map(|row| &row[column]));
                let side = header[column].split('×').next().unwrap();
                let best = rows[1..].iter().filter(|row| number(&row[column]) == most);
                Vec::from_iter(best.map(|row| format!("{}% at side {side} ({})", row[column], row[1])))
            };
            let says =
                |first: &String, last: &String| page.contains(&format!("from {first} to {last} on {}", rows[0][0]));
            assert!(best(2).iter().any(|first| best(header.len() - 1).iter().any(|last| says(first, last))), "{page}");
        }
    }
}

#[test]
fn the_tally_of_claims_is_that_of_their_table() {
    let page = stored("README");
    let (_, rows) = table_after(&page, "## The paper's claims");
    let verdicts = Vec::from_iter(rows.iter().map(|row| &row[1]).filter(|verdict| !verdict.is_empty()));
    assert_says(&page, format!("Of {} claims, ", verdicts.len()));
    for verdict in &verdicts {
        let count = verdicts.iter().filter(|other| other == &verdict).count();
        assert_says(&page, format!(" {count} {} {verdict}", if count == 1 { "is" } else { "are" }));
    }
}

#[test]
fn the_readings_that_fit_and_the_settings_that_are_won_are_those_of_their_tables() {
    let page = stored("mismatches");
    for section in page.split("\n## ").filter(|section| section.starts_with("Readings of")) {
        let (_, rows) = table_after(section, "Readings of");
        let fits = rows.iter().filter(|row| row[1] == "yes").count();
        assert_says(section, format!("fits {} readings below", so_many(fits, rows.len() - 1)));
    }
    assert_eq!(page.matches("\n## Readings of").count(), 3);

    let page = stored("questions");
    let (header, rows) = table_after(&page, "The best of the paper's strategies is");
    for (column, strategy) in header.iter().enumerate().skip(1) {
        let wins = rows.iter().filter(|row| number(&row[column]) == greatest(row[1..].iter())).count();
        assert_eq!(page.contains(&format!("{strategy} in {}", so_many(wins, rows.len()))), wins > 0, "{strategy}");
    }
}

#[test]
fn a_verdict_depends_on_the_image_where_its_row_has_both_answers() {
    for title in ["| The paper says", "| We ask"] {
        let page = stored("settings").replace(title, &format!("HERE\n{title}"));
        let (_, rows) = table_after(&page, "HERE");
        for rows in rows.chunk_by(|_, next| next[0].is_empty()) {
            let has = |row: &Vec<String>, answer: &str| row[3..].iter().any(|cell| cell == answer);
            let flips = rows.iter().any(|row| has(row, "yes") && has(row, "no"));
            assert_eq!(rows[0][1] == "depends on the image", flips, "{rows:?}");
            let is_same = !flips && !rows.iter().any(|row| has(row, "undecided"));
            assert_eq!(rows[0][1] == "the same under all", is_same, "{rows:?}");
        }
    }
}

#[test]
fn a_controls_share_follows_from_the_counts_above_it() {
    let page = stored("savings");
    let (_, counts) = table_after(&page, "Two controls do");
    let saving = |name: &str, column: usize| 625.0 - number(&counts.iter().find(|row| row[0] == name).unwrap()[column]);
    for row in table_after(&page, "The next tables give").1 {
        for (column, cell) in row.iter().enumerate().skip(1) {
            assert!((number(cell) - 100.0 * saving("random", column) / saving(&row[0], column)).abs() < 1.0, "{row:?}");
        }
    }
}

#[test]
fn the_predictor_is_the_strongest_on_the_images_for_choosing() {
    let page = stored("predictors");
    for over in ["naive", "the spiral"] {
        let opening = format!("saving over {over}, the best candidate is the ");
        let (header, rows) = table_after(&page, &opening);
        let best = rows[1..].iter().max_by(|a, b| number(&a[1]).abs().total_cmp(&number(&b[1]).abs())).unwrap();
        assert_eq!(header[1..3], ["for choosing", "for judging"]);
        assert_says(&page, format!("{opening}**{}**", best[0]));
        assert_says(&stored("README"), format!("({:.2})", number(&best[2])));
    }
}

#[test]
fn every_table_of_the_front_page_can_be_taken_away() {
    let page = stored("README");
    let headers = page.split("\n\n").filter(|block| block.starts_with('|') && !block.starts_with("| Page |"));
    let names = ["bumps", "sizes", "over-naive", "over-spiral", "verdicts"];
    assert_eq!(headers.clone().count(), names.len());
    for (block, name) in headers.zip(names) {
        let (_, rows) = table_after(block, "");
        let [csv, latex] =
            ["csv", "tex"].map(|ending| std::fs::read_to_string(format!("report/tables/{name}.{ending}")).unwrap());
        assert_eq!([csv.lines().count(), latex.matches("\\\\\n").count()], [rows.len() + 1; 2], "{name}");
        for cell in rows.iter().flatten().filter(|cell| !number(cell).is_nan() && !cell.contains('×')) {
            assert!(latex.contains(&cell.replace('−', "$-$").replace('±', "$\\pm$")), "{cell} in {name}");
        }
    }
}
