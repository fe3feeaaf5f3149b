//! Objects, against a visibility graph, the whole matrix and the formulas of plain shapes.

use std::f64::consts::PI;

use geopairs::{Engine, Graph, Image, Metric, Object, ObjectOptions, Objects, PixelOptions, Volume};
use proptest::prelude::*;

use super::assert_close;
use super::visibility::{Mask, masks};
use crate::common;

fn everything() -> ObjectOptions {
    let mut options = ObjectOptions::default();
    options.numbers = true;
    options.propagation = true;
    options
}

/// Holds an object to the distances among the cells of its label, with infinity for all others.
fn assert_measured(objects: &Objects, place: usize, distances: &[Vec<f64>], cell_area: f64) {
    let object = &objects.table[place];
    let cells = Vec::from_iter((0..distances.len()).filter(|&cell| objects.numbers[cell] as usize == place + 1));
    let reached = |cell: usize| distances[cell].iter().copied().filter(|distance| distance.is_finite());
    let eccentricity = |cell: usize| reached(cell).fold(0.0, f64::max);
    cells.iter().for_each(|&cell| assert_close(objects.propagation[cell], eccentricity(cell)));

    let largest = cells.iter().map(|&cell| reached(cell).count()).max().unwrap();
    let piece = Vec::from_iter(cells.iter().copied().filter(|&cell| distances[object.centre][cell].is_finite()));
    assert_eq!(piece.len(), largest);
    assert_close(object.area, largest as f64 * cell_area);
    assert_close(object.pieces as f64, cells.iter().map(|&cell| 1.0 / reached(cell).count() as f64).sum());

    assert_close(object.diameter, piece.iter().map(|&cell| eccentricity(cell)).fold(0.0, f64::max));
    assert_close(object.radius, piece.iter().map(|&cell| eccentricity(cell)).fold(f64::INFINITY, f64::min));
    assert_close(object.radius, eccentricity(object.centre));
    assert_close(object.diameter, distances[object.ends.0][object.ends.1]);
    assert_close(object.diameter, object.geodesic.length);
    let path = &object.geodesic.vertices;
    assert_eq!((path[0], path[path.len() - 1]), object.ends);
    assert!(path.iter().all(|vertex| piece.contains(vertex)));
}

proptest! {
    #![proptest_config(common::config(100))]

    #[test]
    fn touching_labels_are_measured_apart(mask in masks(11)) {
        prop_assume!(mask.is_open.contains(&true) && mask.is_open.contains(&false));
        let labels = Vec::from_iter(mask.is_open.iter().map(|&is_open| if is_open { 70_000.0 } else { -3.0 }));
        let image = Image::new(labels.len() / mask.width, mask.width, 1, labels).unwrap();
        let objects = Objects::of_image(&image, &mask.options(), &everything(), &|_| true).unwrap();
        prop_assert_eq!(Vec::from_iter(objects.table.iter().map(|object| object.label)), [-3, 70_000]);

        let inverse = Mask { is_open: mask.is_open.iter().map(|is_open| !is_open).collect(), ..mask.clone() };
        let all = Vec::from_iter(0..mask.is_open.len());
        for (place, own) in [&inverse, &mask].into_iter().enumerate() {
            assert_measured(&objects, place, &own.oracle(&all), mask.spacing.0 * mask.spacing.1);
            let Object { diameter, ends, tortuosity, .. } = objects.table[place];
            assert_close(tortuosity * mask.straight(mask.centre(ends.0), mask.centre(ends.1)), diameter);
        }
    }

    #[test]
    fn the_parts_of_a_volume_have_the_lengths_of_its_graph(
        noise in proptest::collection::vec(0.0..1.0, 5 * 6 * 7),
        share in 0.0..0.5,
        no_corner_cutting: bool,
    ) {
        // The diagonal is an object that fills little of its box.
        let is_open = |cell: usize| noise[cell] < share * share || cell.is_multiple_of(42 + 7 + 1);
        let values = (0..noise.len()).map(|cell| if is_open(cell) { 1.0 } else { f64::NAN });
        let volume = Volume::new(5, 6, 7, 1, values.collect()).unwrap();
        let mut options = PixelOptions::default();
        options.metric = Metric::Length;
        options.plane_spacing = Some(2.5);
        options.no_corner_cutting = no_corner_cutting;

        let engine = Engine::new(Graph::from_volume(&volume, &options).unwrap(), &Default::default()).unwrap();
        let distances = Vec::from_iter(engine.matrix::<f64>().unwrap().chunks(noise.len()).map(<[f64]>::to_vec));
        let objects = Objects::of_volume(&volume, &options, &everything(), &|_| true).unwrap();
        prop_assert!((0..noise.len()).all(|cell| is_open(cell) == (objects.numbers[cell] > 0)));
        for (place, object) in objects.table.iter().enumerate() {
            prop_assert_eq!((object.label, object.pieces), (place as i64 + 1, 1));
            assert_measured(&objects, place, &distances, 2.5);
        }
    }
}

fn measure(mask: &Mask) -> Object {
    let mut table = Objects::of_image(&mask.image(), &mask.options(), &Default::default(), &|_| true).unwrap().table;
    assert_eq!(table.len(), 1);
    table.remove(0)
}

#[track_caller]
fn assert_within_two_pixels(got: f64, formula: f64) {
    assert!((got - formula).abs() <= 2.0, "{got} is far from {formula}");
}

#[test]
fn a_disc_a_bar_and_a_ring_follow_their_formulas() {
    for radius in [10.0, 33.3, 60.0] {
        let disc = measure(&Mask::drawn(125, |y, x| (y - 0.3).hypot(x + 0.4) <= radius));
        assert_within_two_pixels(disc.diameter, 2.0 * radius);
        assert_within_two_pixels(disc.radius, radius);
        assert!((disc.elongation - 1.0).abs() < 0.05 && disc.tortuosity < 1.001 && !disc.touches_frame);
    }
    for degrees in (0..180).step_by(7) {
        let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
        // A line one pixel wide has one pixel in each column, or in each row if it is steep.
        let [rows, columns] = [sine, cosine].map(|part| (50.0 * part).round());
        let is_on_line = |y: f64, x: f64| match rows.abs() > columns.abs() {
            true => y.abs() <= rows.abs() && x == (y * columns / rows).round(),
            false => x.abs() <= columns.abs() && y == (x * rows / columns).round(),
        };
        assert_within_two_pixels(measure(&Mask::drawn(125, is_on_line)).diameter, 2.0 * rows.hypot(columns));
        for width in [4.0, 9.0] {
            let is_inside =
                |y: f64, x: f64| (x * cosine + y * sine).abs() <= 50.0 && (y * cosine - x * sine).abs() <= width / 2.0;
            assert_within_two_pixels(measure(&Mask::drawn(125, is_inside)).diameter, width.hypot(100.0));
        }
    }
    for [inner, outer] in [[10.0, 20.0], [25.0, 31.5], [8.0, 40.0]] {
        let ring = measure(&Mask::drawn(85, |y, x| (inner..=outer).contains(&y.hypot(x))));
        // From the rim, a tangent leads to the hole, and an arc goes round it.
        let tangent = f64::sqrt(outer * outer - inner * inner);
        let angle = f64::acos(inner / outer);
        assert_within_two_pixels(ring.diameter, 2.0 * tangent + inner * (PI - 2.0 * angle));
        assert_within_two_pixels(ring.radius, tangent + inner * (PI - angle));
    }
}
