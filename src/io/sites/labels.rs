//! Sites from a label for each cell or vertex.

use std::collections::BTreeMap;

use super::gather::Site;
use crate::Result;
use crate::io::Source;

/// A site for each label, in rising order. Zero and NaN are no site.
pub(super) fn sites(source: &Source, labels: &[f64]) -> Result<Vec<Site>> {
    let (mut sites, mut first) = (BTreeMap::<i64, Vec<usize>>::new(), 0);
    for run in labels.chunk_by(|a, b| a.to_bits() == b.to_bits()) {
        let (label, vertices) = (run[0], first..first + run.len());
        first = vertices.end;
        if label == 0.0 || label.is_nan() {
            continue;
        }
        // Past 2^53, two labels may have become one on the way here.
        if label.fract() != 0.0 || label.abs() >= (1u64 << 53) as f64 {
            let cause = "a label must be a whole number of at most 15 digits, with 0 or no-data for no site";
            return Err(source.error(format_args!("{cause}, but one is {label:?}")));
        }
        sites.entry(label as i64).or_default().extend(vertices);
    }
    match sites.keys().next() {
        None => return Err(source.error("every label is 0 or no-data, so there is no site")),
        Some(&label) if label < 0 => {
            source.note(format_args!("the label {label} is a site; only 0 and no-data are none"))
        }
        Some(_) => {}
    }
    if let Some((label, _)) = sites.iter().find(|site| site.1.len() > labels.len() / 2 && !labels.contains(&0.0)) {
        source.note(format_args!("the label {label} covers most of the input; if it is the background, make it 0"));
    }
    Ok(sites.into_iter().map(|(label, vertices)| (label.to_string(), vertices)).collect())
}
