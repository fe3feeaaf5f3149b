//! Jobs run through the library alone, with no command line.

use std::fs;
use std::ops::Range;
use std::sync::Mutex;

use geopairs::Reduction;
use geopairs::job::{Distances, Job, Map, Neighbours, Pairs, Paths, Reduce, Start};
use geopairs::{Error, Reach};
use tempfile::TempDir;

/// A row of four pixels whose steps cost 3, 5 and 7, with a site at each end.
fn row() -> (TempDir, Job<'static>) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("row.pgm", "P2 4 1 9 1 2 3 4"),
        ("sites.csv", "id,row,col\nwest,0,0\neast,0,3\n"),
        ("pairs.csv", "from,to\neast,west\n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let job = Job::new(folder.path().join("row.pgm"));
    (folder, job)
}

#[test]
fn every_job_writes_its_result() {
    let (folder, job) = row();
    let path = |name: &str| folder.path().join(name);
    let text = |name: &str| fs::read_to_string(path(name)).unwrap();

    let mut distances = Distances::new(path("matrix.csv"));
    distances.sites = Some(path("sites.csv"));
    distances.run(&job).unwrap();
    assert_eq!(text("matrix.csv"), "id,west,east\nwest,0,15\neast,15,0\n");

    let mut pairs = Pairs::new(path("pairs.csv"), path("lengths.csv"));
    pairs.sites = Some(path("sites.csv"));
    pairs.run(&job).unwrap();
    assert_eq!(text("lengths.csv"), "from,to,distance\neast,west,15\n");

    let mut map = Map::new(Start::Sites(path("sites.csv")), path("map.csv"));
    (map.to, map.zones) = (Some(vec![0, 2]), Some(path("zones.csv")));
    assert_eq!(map.run(&job).unwrap(), Some(7.0));
    assert_eq!([text("map.csv"), text("zones.csv")], ["0,3,7,0\n", "1,1,2,2\n"]);

    Paths::new(path("sites.csv"), path("paths.csv")).run(&job).unwrap();
    assert!(text("paths.csv").ends_with("west,east,15,3,0,3,3\n"));

    let summary = Reduce::new(Reduction::Max, path("far.csv")).run(&job).unwrap().unwrap();
    assert_eq!((summary.extremes.diameter, text("far.csv").as_str()), (15.0, "15,12,8,15\n"));

    Neighbours::new(Reach::Nearest(1), path("near.npz")).run(&job).unwrap();
    assert!(fs::read(path("near.npz")).unwrap().starts_with(b"PK"));
}

#[test]
fn a_job_knows_its_inputs_and_writes_over_none() {
    let (folder, job) = row();
    let [sites, pairs] = ["sites.csv", "pairs.csv"].map(|name| folder.path().join(name));
    let mut distances = Distances::new(&sites);
    distances.to_sites = Some(sites.clone());
    for outcome in [
        distances.run(&job),
        Pairs::new(&pairs, &pairs).run(&job),
        Paths::new(&sites, &sites).run(&job),
        Map::new(Start::Sites(sites.clone()), &sites).run(&job).map(drop),
    ] {
        assert!(outcome.unwrap_err().to_string().contains("is an input"));
    }
}

#[test]
fn what_the_parser_would_refuse_is_an_error() {
    let (folder, job) = row();
    let output = folder.path().join("out.npy");
    for (range, sites) in [(0..0, None), (Range { start: 3, end: 1 }, None), (0..1, Some("sites.csv".into()))] {
        let mut distances = Distances::new(&output);
        (distances.targets, distances.to_sites) = (vec![range], sites);
        assert!(matches!(distances.run(&job), Err(Error::Argument(_))));
    }
    for place in [vec![], vec![0; 4], vec![0, usize::MAX]] {
        assert!(Map::new(Start::Place(place), &output).run(&job).is_err());
    }
    assert!(!output.exists());
}

#[test]
fn the_caller_hears_notes_and_may_stop_the_job() {
    let (folder, mut job) = row();
    let notes = Mutex::new(String::new());
    let note = |text: &str| notes.lock().unwrap().push_str(text);
    let map = Map::new(Start::Place(vec![0, 0]), folder.path().join("map.tif"));
    job.options.nodata = Some(1.0);
    job.note = &note;
    job.watch = &|progress| progress.stage != "writing";
    assert!(matches!(map.run(&job), Err(Error::Interrupted)));
    assert!(notes.lock().unwrap().contains("is a wall") && !map.output.exists());
}

/// A strip of a GeoTIFF is about a megabyte, so this map has several, and a short last one.
#[test]
fn a_geotiff_of_several_strips_holds_what_the_array_does() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let pixels = (0..600 * 500).map(|pixel| (pixel % 251) as u8);
    fs::write(path("image.pgm"), Vec::from_iter(b"P5 500 600 255 ".iter().copied().chain(pixels))).unwrap();
    let [raster, array] = ["map.tif", "map.npy"].map(|name| {
        Map::new(Start::Place(vec![7, 7]), path(name)).run(&Job::new(path("image.pgm"))).unwrap();
        geopairs::io::read(path(name), &Default::default()).unwrap().image
    });
    assert!(raster == array);
}
