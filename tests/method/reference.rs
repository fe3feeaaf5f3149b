//! The method against the values of a separate NumPy and SciPy implementation, in `tests/reference`.

use geopairs::io::{ReadOptions, read};
use geopairs::method::{Run, RunOptions, Terrain};

fn rows(file: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(format!("tests/reference/{file}")).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

#[test]
fn traces_sums_centroids_and_means_agree() {
    let images = rows("expected.csv");
    assert_eq!(images.len(), 3);
    for row in images {
        let expected = |column: usize| row[column].parse::<f64>().unwrap();
        let graph = read(format!("tests/reference/{}.pgm", row[0]), &ReadOptions::default()).unwrap().graph;
        let terrain = Terrain::sharing_trees(&graph);
        assert_eq!(terrain.centroids().collect::<Vec<_>>(), [expected(3) as usize]);

        for strategy in ["extrema", "filling-rate"] {
            let mut matrix = vec![0.0f64; 625 * 625];
            let run = Run::new(&terrain, strategy.parse().unwrap(), &RunOptions::default()).unwrap();
            let trace = run.fill_matrix(&mut matrix, |_| true).unwrap();
            let steps =
                trace.steps.iter().zip(1u64..).map(|(step, number)| [number, step.source as u64, step.known_pairs]);
            let steps: Vec<Vec<String>> = steps.map(|step| step.map(|field| field.to_string()).into()).collect();
            assert_eq!(steps, rows(&format!("{}.{strategy}.csv", row[0])));
            assert_eq!(trace.corrected(), steps.len() + 2);
            assert_eq!(matrix.iter().sum::<f64>(), expected(1));
            assert_eq!(matrix.iter().copied().fold(0.0, f64::max), expected(2));
        }

        for (strategy, column) in [("spiral", 6), ("repulsion", 8)] {
            let count = |seed| {
                let mut options = RunOptions::default();
                options.seed = seed;
                Run::new(&terrain, strategy.parse().unwrap(), &options)
                    .unwrap()
                    .finish(|_| true)
                    .unwrap()
                    .propagations()
            };
            let mean = (0..100).map(count).sum::<usize>() as f64 / 100.0;
            // Three standard errors of a difference of two means, and the file's rounding.
            let margin = 3.0 * expected(column + 1) * (2.0f64 / 100.0).sqrt() + 0.05;
            assert!((mean - expected(column)).abs() <= margin, "{} {strategy}: {mean}", row[0]);
        }
    }
}
