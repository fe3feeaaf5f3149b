//! True lengths: the length metric, the euclidean method, objects, and meshes within a tolerance.

#[cfg(feature = "study")]
mod commands;
mod objects;
mod strings;
mod tolerance;
mod visibility;

use geopairs::{Image, Metric, PixelOptions, Prepared, PreparedOptions};

#[track_caller]
fn assert_close(got: f64, want: f64) {
    assert!(got == want || (got - want).abs() <= 1e-11 * want.min(f64::MAX), "{got} is not {want}");
}

#[test]
fn a_step_costs_its_length_and_with_a_contrast_its_rise() {
    let distance = |bands: usize, values: &[f64], spacing: Option<(f64, f64)>, contrast: Option<f64>| {
        let mut options = PixelOptions::default();
        options.metric = Metric::Length;
        options.spacing = spacing;
        options.contrast = contrast;
        let image = Image::new(2, 2, bands, values.to_vec())?;
        Ok::<_, geopairs::Error>(
            Prepared::from_image(&image, &options, &PreparedOptions::default())?.pairs(&[(0, 3)], &|_| true)?[0],
        )
    };
    let values = [-5.0, 90.0, 90.0, 1.0];
    assert_close(distance(1, &values, None, None).unwrap(), 2f64.sqrt());
    assert_close(distance(1, &values, Some((3.0, 4.0)), None).unwrap(), 5.0);
    assert_close(distance(1, &values, Some((3.0, 4.0)), Some(0.0)).unwrap(), 5.0);
    assert_close(distance(1, &values, Some((3.0, 4.0)), Some(2.0)).unwrap(), 13.0);
    let colours = [0.0, 0.0, 9.0, 9.0, 9.0, 9.0, 1.0, 1.0];
    assert_close(distance(2, &colours, None, Some(1.0)).unwrap(), 2.0);
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(distance(1, &values, None, Some(weight)).unwrap_err().to_string().contains("the contrast must be"));
    }
}
