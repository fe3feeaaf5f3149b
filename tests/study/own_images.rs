//! A researcher's own images: folders, patterns, one size, pooled means, and the columns that tie the tables together.

use std::collections::HashMap;

use crate::common::shell::Shell;

const QUICK: &str = "strategies = ['spiral', 'raster']\nseeds = 2\nbound = 'none'";

pub fn table(shell: &Shell, file: &str) -> Vec<HashMap<String, String>> {
    let text = shell.text(file);
    let mut lines = text.lines().map(|line| line.split(',').map(String::from));
    let header: Vec<String> = lines.next().unwrap().collect();
    lines.map(|fields| header.iter().cloned().zip(fields).collect()).collect()
}

pub fn column(shell: &Shell, file: &str, name: &str) -> Vec<String> {
    table(shell, file).iter().map(|row| row[name].clone()).collect()
}

/// Three pictures of different sizes, in a folder whose name looks like a pattern.
fn pictures() -> Shell {
    let shell = Shell::new();
    shell.write("s[1]/in/credits.txt", "Drawn by geopairs.\n");
    shell.write("s[1]/in/.hidden.png", "");
    for (name, size) in [("a.png", 12), ("b[1].pgm", 9), ("c.PNG", 7)] {
        shell.ok(&format!("generate random --size {size} --seed {size} -o s[1]/in/{name}"));
    }
    shell
}

#[test]
fn folders_and_patterns_give_each_file_once() {
    let shell = pictures();
    for (files, expected) in [
        ("'in'", &["in/a.png", "in/b[1].pgm", "in/c.PNG"][..]),
        ("'**/*.png'", &["in/a.png", "in/c.PNG"]),
        ("['in/b[1].pgm', './in/', '../s[[]1]/in/*.png']", &["in/b[1].pgm", "in/a.png", "in/c.PNG"]),
    ] {
        shell.write("s[1]/mine.toml", format!("files = {files}\n{QUICK}"));
        let output = shell.command("run ./s[1]/mine.toml").output().unwrap();
        assert_eq!(column(&shell, "results/mine/inputs.csv", "input"), expected);
        assert_eq!(String::from_utf8_lossy(&output.stderr).contains("credits.txt"), !files.contains("**"));
    }
    for (files, cause) in [("'in/*.tif'", "gives no file"), ("'in/[a'", "is no pattern"), ("'in/d.png'", "d.png")] {
        shell.write("s[1]/mine.toml", format!("files = {files}"));
        assert!(shell.exits(1, "run s[1]/mine.toml").contains(cause), "{files}");
    }
}

#[test]
fn files_are_brought_to_one_size_and_pooled() {
    let shell = pictures();
    shell.write("s[1]/mine.toml", format!("files = 'in/*.p*'\nresize = [5, 6]\n{QUICK}"));
    shell.ok("run s[1]/mine.toml");
    shell.ok("report");
    assert_eq!(column(&shell, "results/mine/inputs.csv", "vertices"), ["30"; 3]);
    let runs = table(&shell, "results/mine/runs.csv");
    let counts = runs.iter().filter(|run| run["strategy"] == "raster").map(|run| run["propagations"].parse().unwrap());
    let counts: Vec<f64> = counts.collect();
    let mean = counts.iter().sum::<f64>() / 3.0;
    // Student's t for two degrees of freedom.
    let margin = 4.303 * (counts.iter().map(|count| (count - mean).powi(2)).sum::<f64>() / 6.0).sqrt();
    let page = shell.text("report/experiment-mine.md");
    for part in ["## all files", &format!("| raster | {mean:.0} ± {margin:.0} |"), "## a.png", "## c.PNG"] {
        assert!(page.contains(part), "{part} in {page}");
    }
    assert!(shell.text("report/figures/experiment-mine.curves-1.svg").contains("all files"));

    shell.write("edges.csv", "source,target,weight\na,b,1\n");
    shell.write("graph.toml", "files = 'edges.csv'\nresize = 5");
    assert!(shell.exits(1, "run graph.toml").contains("is no image"));
    shell.write("s[1]/mine.toml", "files = 'in/a.png'\nresize = 4000000000");
    assert!(shell.exits(1, "run s[1]/mine.toml").contains("memory"));
}

#[test]
fn a_runs_number_and_milestones_agree_with_its_trace() {
    let shell = Shell::new();
    shell.write("mine.toml", format!("families = 'hairpin'\nsizes = 12\nimage-seeds = '2001..2005'\n{QUICK}"));
    shell.ok("run mine.toml");
    let traces = table(&shell, "results/mine/traces.csv");
    for run in table(&shell, "results/mine/runs.csv") {
        let steps = || traces.iter().filter(|step| step["run"] == run["run"]);
        for (name, share) in [("to_90", 0.9), ("to_99", 0.99), ("to_99_9", 0.999), ("propagations", 1.0)] {
            let first = steps().find(|step| step["filling_rate"].parse::<f64>().unwrap() >= share).unwrap();
            assert_eq!(first["propagation"], run[name]);
        }
    }
    assert_eq!(column(&shell, "results/mine/inputs.csv", "population"), ["dark", "bright", "bright", "dark"]);
    shell.ok("report");
    let page = shell.text("report/experiment-mine.md");
    assert!(page.contains("## bright hairpin\n\n2 inputs") && page.contains("## dark hairpin\n\n2 inputs"), "{page}");
}

#[test]
fn a_population_of_one_image_has_no_interval_and_a_lone_one_is_named() {
    let shell = Shell::new();
    for (name, seeds) in [("mixed", "'2001..2004'"), ("dark", "[2001, 2004]")] {
        shell.write(
            &format!("{name}.toml"),
            format!("families = 'hairpin'\nsizes = 12\nimage-seeds = {seeds}\n{QUICK}"),
        );
    }
    shell.ok("run mixed.toml dark.toml");
    shell.ok("report");
    let page = shell.text("report/experiment-mixed.md");
    assert!(!page.split_once("## dark hairpin").unwrap().1.contains('±'), "{page}");
    assert!(shell.text("report/experiment-dark.md").contains("## dark hairpin"));
}

#[test]
fn a_sweep_counts_files_and_families_apart_and_draws_many_files_as_a_pool() {
    let shell = Shell::new();
    (0..7).for_each(|seed| drop(shell.ok(&format!("generate random --size 4 --seed {seed} -o {seed}.png"))));
    let runs = "strategies = 'repulsion'\nrepulsion = [2, 3]\nseeds = 2";
    shell.write("mine.toml", format!("files = '*.png'\nfamilies = 'bumps'\nsizes = 4\nimage-seeds = '1..4'\n{runs}"));
    shell.ok("run mine.toml");
    shell.ok("report");
    let page = shell.text("report/experiment-mine.md");
    assert!(page.contains("(7 files, 3 images, 2 seeds.)") && page.contains(r"## 6\.png"), "{page}");
    assert!(!shell.text("report/figures/experiment-mine.curves-1.svg").contains("0.png") && !page.contains("curves-2"));
}

#[test]
fn walls_and_unused_sizes_get_a_note() {
    let shell = Shell::new();
    shell.write("lake.pgm", "P2 2 2 9\n1 2\n9 3\n");
    shell.write("mine.toml", format!("files = 'lake.pgm'\nsizes = 10\n{QUICK}\n[input]\nnodata = 9"));
    let notes = shell.ok("run mine.toml");
    assert!(notes.contains("lake.pgm has walls") && notes.contains("`resize` sets the size"), "{notes}");
}
