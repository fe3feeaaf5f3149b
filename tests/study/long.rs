//! A long experiment is run only when asked for, and still cannot go stale.

use super::snapshot;
use crate::common::shell::Shell;

/// The bound makes each large image cost more than a whole sample may, so only the small ones are in it.
const LONG: &str = "long = true\nfiles = '../*.png'\nstrategies = 'spiral'\nseeds = 1\nbound = 'full'";
const BASELINE: &str = "results/baselines/slow.csv";

fn prepared() -> Shell {
    let shell = Shell::new();
    shell.ok("generate bumps --size 6 -o small.png");
    shell.ok("generate bumps --size 31 -o large.png");
    shell.write("experiments/slow.toml", LONG);
    shell.write("experiments/quick.toml", "families = 'bumps'\nsizes = 4");
    shell
}

fn reproduced() -> Shell {
    let shell = prepared();
    shell.ok("reproduce --all");
    shell
}

/// With a digit put before one count of the baseline.
fn move_a_count(shell: &Shell, input: &str) {
    let row = format!("{input} c8 sum,spiral,");
    shell.write(BASELINE, shell.text(BASELINE).replace(&row, &format!("{row}9")));
}

#[test]
fn it_is_left_out_until_it_is_asked_for_and_then_drawn_from_its_results() {
    let shell = prepared();
    assert!(shell.exits(0, "reproduce").contains("left out as long and never run here: slow"));
    assert!(!shell.path("results/slow").exists() && !shell.text("report/README.md").contains("slow"));
    shell.ok("check");
    assert!(shell.exits(1, "check slow").contains("--update --all slow"));

    shell.ok("reproduce --all");
    assert!(shell.text("report/README.md").contains("draws it from its stored results"));
    // Git keeps no traces, and only a run would write them again.
    std::fs::remove_file(shell.path("results/slow/traces.csv")).unwrap();
    let before = snapshot(&shell);
    assert!(shell.exits(0, "reproduce").contains("drawn from stored results, as long: slow"));
    assert!(shell.ok("check").starts_with("2 experiments match their baselines (1 long, by a sample)"));
    assert!(shell.ok("check --all").starts_with("2 experiments match their baselines, and"));
    shell.ok("check --update");
    assert!(snapshot(&shell) == before);
}

#[test]
fn the_sample_finds_a_moved_number_and_only_a_whole_run_accepts_it() {
    let shell = reproduced();
    let stored = shell.text(BASELINE);
    move_a_count(&shell, "small.png");
    let output = shell.exits(1, "check");
    assert!(output.contains("small.png c8 sum: spiral was 9") && output.contains("--update --all slow`"), "{output}");
    assert!(shell.exits(1, "check --update").contains("check --update --all slow"));
    assert!(shell.text(BASELINE) != stored);
    shell.ok("check --update --all slow");
    assert_eq!(shell.text(BASELINE), stored);
}

#[test]
fn a_change_outside_the_sample_is_found_without_running_it() {
    let shell = reproduced();
    let before = snapshot(&shell);
    let stale = |change: &dyn Fn(), cause: &str| {
        change();
        let output = shell.exits(1, "check slow");
        assert!(output.contains(cause) && !output.contains("Numbers that moved"), "{output}");
        before.iter().for_each(|(name, bytes)| shell.write(name, bytes));
    };
    stale(&|| move_a_count(&shell, "large.png"), "its numbers are not those of its baseline");
    let move_a_bound = || {
        shell.write(
            BASELINE,
            shell.text(BASELINE).replace("large.png c8 sum,bound and cover,", "large.png c8 sum,bound and cover,1"),
        )
    };
    stale(&move_a_bound, "its numbers are not those of its baseline");
    stale(&|| drop(shell.ok("generate random --size 31 -o large.png")), "its inputs have changed");
    stale(&|| shell.write("experiments/slow.toml", format!("{LONG}\nrepulsion = 5")), "slow.toml has changed");
    stale(&|| shell.write("results/slow/runs.csv", "case\n"), "runs.csv: does not match");
    stale(&|| std::fs::remove_file(shell.path(BASELINE)).unwrap(), "slow is new");

    std::fs::remove_dir_all(shell.path("results/slow")).unwrap();
    let report = shell.text("report/README.md");
    for command in ["reproduce", "check --update"] {
        assert!(shell.exits(1, command).contains("reproduce --all"));
    }
    assert_eq!(shell.text("report/README.md"), report);
}
