//! The euclidean method, against a visibility graph.

use geopairs::{Connectivity, Graph, MapOptions, Metric, Prepared, PreparedOptions, Reach, Reduction, Sites, Way};
use proptest::prelude::*;
use proptest::sample::Index;

use super::assert_close;
use super::visibility::{Mask, masks};
use crate::common;

fn euclidean() -> PreparedOptions {
    let mut options = PreparedOptions::default();
    options.way = Way::Euclidean;
    options
}

fn prepare(mask: &Mask) -> Prepared {
    Prepared::from_image(&mask.image(), &mask.options(), &euclidean()).unwrap()
}

fn picks(most: usize) -> impl Strategy<Value = Vec<Index>> {
    proptest::collection::vec(any::<Index>(), 1..most)
}

proptest! {
    #![proptest_config(common::config(200))]

    #[test]
    fn every_pair_and_every_eccentricity_is_that_of_the_visibility_graph(mask in masks(10)) {
        let all = Vec::from_iter(0..mask.is_open.len());
        let expected = mask.oracle(&all);
        let prepared = prepare(&mask);
        let mut matrix = vec![f64::NAN; all.len() * all.len()];
        prepared.rows_into(&all, None, &mut matrix, &|_| true).unwrap();
        for (place, &distance) in matrix.iter().enumerate() {
            let [from, to] = [place / all.len(), place % all.len()];
            assert_close(distance, expected[from][to]);
            prop_assert_eq!(distance, matrix[to * all.len() + from]);
        }

        let eccentricity = prepared.reduce(Reduction::Max, &|_| true).unwrap();
        for (vertex, row) in expected.iter().enumerate() {
            let greatest = row.iter().copied().filter(|distance| distance.is_finite()).fold(0.0, f64::max);
            prop_assert_eq!(eccentricity[vertex].is_nan(), !mask.is_open[vertex]);
            assert_close(eccentricity[vertex].max(0.0), greatest);
        }
        if let Some(extremes) = prepared.extremes(&eccentricity).unwrap() {
            assert_close(extremes.diameter, eccentricity.iter().copied().fold(0.0, f64::max));
            assert_close(extremes.diameter, expected[extremes.ends.0][extremes.ends.1]);
        }
    }

    #[test]
    fn maps_zones_pairs_and_strings_are_those_of_the_visibility_graph(mask in masks(24), picks in picks(7), limit in 0.0..30.0) {
        let count = mask.is_open.len();
        let sources = Vec::from_iter(picks.iter().map(|pick| pick.index(count)));
        let expected = mask.oracle(&sources);
        let prepared = prepare(&mask);

        let mut options = MapOptions::default();
        for max_cost in [None, Some(limit)] {
            options.max_cost = max_cost;
            let map = prepared.map(&Sites::from_vertices(&sources), &options, &|_| true).unwrap();
            for vertex in 0..count {
                let least = expected.iter().map(|row| row[vertex]).fold(f64::INFINITY, f64::min);
                let is_reached = least <= max_cost.unwrap_or(f64::MAX);
                let first = expected.iter().position(|row| row[vertex] <= least * (1.0 + 1e-13)).unwrap();
                assert_close(map.distances[vertex], if is_reached { least } else { f64::INFINITY });
                prop_assert_eq!(map.zones[vertex], if is_reached { first as u32 + 1 } else { 0 });
            }
        }

        let pairs = Vec::from_iter(sources.iter().map(|&target| (sources[0], target)));
        for (distance, &target) in prepared.pairs(&pairs, &|_| true).unwrap().into_iter().zip(&sources) {
            assert_close(distance, expected[0][target]);
        }

        let geodesics = prepared.geodesics(sources[0], &Vec::from_iter(0..count), &|_| true).unwrap();
        for (target, geodesic) in geodesics.into_iter().enumerate() {
            prop_assert_eq!(geodesic.is_some(), expected[0][target].is_finite());
            let Some(geodesic) = geodesic else { continue };
            let corners = Vec::from_iter(geodesic.corners.iter().map(|corner| corner.map(|part| (2.0 * part + 1.0) as i64)));
            prop_assert_eq!([corners[0], corners[corners.len() - 1]], [mask.centre(sources[0]), mask.centre(target)]);
            prop_assert!(corners.array_windows().all(|&[a, b]| mask.sees(a, b)));
            assert_close(corners.array_windows().map(|&[a, b]| mask.straight(a, b)).sum(), expected[0][target]);
            assert_close(geodesic.length, expected[0][target]);

            let pixels = &geodesic.vertices;
            prop_assert_eq!([pixels[0], pixels[pixels.len() - 1]], [sources[0], target]);
            prop_assert!(pixels.len() == 1 || pixels.iter().all(|&vertex| mask.is_open[vertex]));
        }
    }

    #[test]
    fn the_thinnest_pixels_lose_no_string(mask in masks(24), picks in picks(30)) {
        let height = mask.is_open.len() / mask.width;
        let prepared = prepare(&Mask { spacing: (1.0, 1.01e-7 * height as f64), ..mask.clone() });
        let sites = Vec::from_iter(picks.iter().map(|pick| pick.index(mask.is_open.len())));
        let pairs = Vec::from_iter(sites.iter().flat_map(|&from| sites.iter().map(move |&to| (from, to))));
        let distances = prepared.pairs(&pairs, &|_| true).unwrap();
        for (place, &distance) in distances.iter().enumerate() {
            assert_close(distance, distances[place % sites.len() * sites.len() + place / sites.len()]);
        }
    }

    #[test]
    fn an_area_is_as_near_as_its_nearest_pixel(mask in masks(14), corner: Index, other: Index) {
        let count = mask.is_open.len();
        let block = (0..25).map(|cell| corner.index(count) + cell / 5 * mask.width + cell % 5);
        let block = Vec::from_iter(block.filter(|&vertex| vertex < count));
        let expected = mask.oracle(&block);
        let least = |vertex: usize| expected.iter().map(|row| row[vertex]).fold(f64::INFINITY, f64::min);

        let prepared = prepare(&mask);
        let map = prepared.map(&Sites::new([("block", block.clone())]), &MapOptions::default(), &|_| true).unwrap();
        (0..count).for_each(|vertex| assert_close(map.distances[vertex], least(vertex)));

        let sites = Sites::new([("block", block), ("point", vec![other.index(count)])]);
        let mut matrix = [f64::NAN; 4];
        prepared.site_rows_into(&sites, Some(&sites), &mut matrix, &|_| true).unwrap();
        assert_close(matrix[1], least(other.index(count)));
        prop_assert_eq!(matrix, [0.0, matrix[1], matrix[1], 0.0]);
    }
}

#[test]
fn what_the_method_cannot_serve_is_refused_by_name() {
    let mask = Mask::drawn(3, |_, _| true);
    let cause = |error: Option<geopairs::Error>| error.unwrap().to_string();
    let prepared = prepare(&mask);
    assert!(cause(prepared.reduce(Reduction::Mean, &|_| true).err()).ends_with("another method for mean_distance"));
    assert!(cause(prepared.neighbourhoods(Reach::Nearest(1), &|_| true).err()).ends_with("for neighbours"));
    assert!(cause(prepared.pairs(&[(0, 9)], &|_| true).err()).contains("no vertex 9"));
    assert!(matches!(prepared.reduce(Reduction::Max, &|_| false), Err(geopairs::Error::Interrupted)));

    let mut options = mask.options();
    options.connectivity = Connectivity::Four;
    assert!(cause(Prepared::from_image(&mask.image(), &options, &euclidean()).err()).contains("no connectivity 4"));
    options.metric = Metric::L2;
    assert!(cause(Prepared::from_image(&mask.image(), &options, &euclidean()).err()).contains("no l2 metric"));
    let graph = Graph::from_edges(2, [(0, 1, 1.0)]).unwrap();
    assert!(cause(Prepared::new(graph, &euclidean()).err()).contains("not for meshes or graphs"));
}
