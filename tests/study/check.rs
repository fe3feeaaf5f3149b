//! `check` says why numbers moved, and what follows from it.

use super::own_images::table;
use crate::common::shell::Shell;

const MINE: &str = "files = '../*.png'\nstrategies = ['spiral', 'extrema']\nseeds = 2\nbound = 'none'";
const BASELINE: &str = "results/baselines/mine.csv";

fn reproduced() -> Shell {
    let shell = Shell::new();
    (1..=9).for_each(|seed| drop(shell.ok(&format!("generate random --size 7 --seed {seed} -o {seed}.png"))));
    shell.write("experiments/mine.toml", MINE);
    shell.write("experiments/other.toml", "families = 'bumps'\nsizes = 4");
    shell.ok("reproduce");
    shell
}

fn mean_of_the_spiral(shell: &Shell) -> f64 {
    let runs = table(shell, "results/mine/runs.csv");
    let counts =
        runs.iter().filter(|run| run["strategy"] == "spiral").map(|run| run["propagations"].parse::<f64>().unwrap());
    counts.clone().sum::<f64>() / counts.count() as f64
}

#[test]
fn a_changed_setting_is_named_first_and_an_update_says_the_same() {
    let shell = reproduced();
    let before = mean_of_the_spiral(&shell);
    shell.write("experiments/mine.toml", MINE.replace("seeds = 2", "seeds = 5"));
    // The cause must come from the baseline, since this rewrites the results.
    shell.ok("reproduce");
    let output = shell.exits(1, "check");
    assert!(output.starts_with("mine: experiments/mine.toml has changed: `seeds` was 2, is 5.\n\n"), "{output}");
    assert!(output.contains(&format!("spiral   {before:9.1}  {:9.1}", mean_of_the_spiral(&shell))), "{output}");
    assert!(output.lines().count() < 25 && output.contains("and 19 more, which --verbose lists"), "{output}");
    assert_eq!(shell.exits(1, "check --verbose").matches("was nothing, is").count(), 27);

    let summary = output.split("error:").next().unwrap();
    assert_eq!(shell.ok("check --update"), format!("{summary}report/README.md\n"));
    shell.ok("check");
}

#[test]
fn changed_graphs_new_inputs_and_changed_code_are_told_apart() {
    let shell = reproduced();
    shell.ok("generate bumps --size 7 -o 3.png");
    assert!(shell.exits(1, "check").starts_with("mine: These graphs have changed: ../3.png c8 sum.\n\n"));
    shell.ok("check --update");
    shell.ok("generate bumps --size 7 --seed 1 -o new.png");
    assert!(
        shell.exits(1, "check").starts_with("mine: experiments/mine.toml has gained the inputs ../new.png c8 sum.\n\n")
    );
    assert!(!shell.ok("check --update").contains("version"));

    shell.write(BASELINE, shell.text(BASELINE).replacen("sum,extrema,", "sum,extrema,1", 1));
    let output = shell.ok("check --update");
    assert!(output.starts_with("mine: On the same graphs and seeds, the code gives other numbers for extrema.\n\n"));
    assert!(output.contains("raise `version`"), "{output}");

    let other = "results/baselines/other.csv";
    shell.write(other, shell.text(other).replace("bound and cover,", "bound and cover,1"));
    assert!(
        shell
            .ok("check --update")
            .starts_with("other: On the same graphs and seeds, the code gives other numbers for bound")
    );
    shell.write("experiments/mine.toml", format!("title = 'New'\n{MINE}"));
    assert!(shell.exits(1, "check").starts_with("mine: experiments/mine.toml has changed, but no number moved.\n"));
}

#[test]
fn a_change_of_order_alone_is_laid_to_its_strategy() {
    let shell = reproduced();
    let text =
        shell.text(BASELINE).replace("traces of extrema,", "traces of extrema,0").replace(",traces,", ",traces,0");
    shell.write(BASELINE, text);
    let output = shell.exits(1, "check");
    assert!(
        output.starts_with("mine: The counts are the same, but the order of the run changed for extrema.\n\n"),
        "{output}"
    );
}

#[test]
fn names_choose_what_is_checked_and_updated() {
    let shell = reproduced();
    shell.write("experiments/other.toml", "families = 'bumps'\nsizes = 5");
    assert_eq!(shell.ok("check mine"), "1 experiment matches its baseline\n");
    shell.ok("check --update experiments/mine.toml");
    assert!(shell.exits(1, "check other").contains("`geopairs check --update other`"));
    assert!(shell.exits(2, "check nine").contains("choose from mine, other"));
    shell.write("results/other/runs.csv", "damaged");
    assert!(shell.ok("check mine").contains("the verdicts are not checked"));
    shell.exits(1, "check --update mine");
    shell.ok("check --update other");
    shell.ok("check");
}

#[test]
fn a_verdict_that_moves_is_named_with_or_without_an_update() {
    let shell = Shell::new();
    let claims = "families = 'random'\nimage-seeds = '1..7'\nstrategies = 'spiral'\nseeds = 1\nbound = 'none'";
    shell.write("experiments/claims.toml", claims);
    shell.ok("reproduce");
    shell.write("experiments/claims.toml", claims.replace("1..7", "1..2"));
    shell.ok("reproduce");
    let moved =
        "Verdicts that moved:\n  \"The spiral needs fewer propagations than naive.\" was reproduced, is undecided\n";
    for (code, command) in [(1, "check"), (1, "check claims"), (0, "check --update")] {
        let output = shell.exits(code, command);
        assert!(output.contains(moved), "{output}");
    }
    shell.ok("check");
}
