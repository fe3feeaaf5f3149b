//! Streams rows of distances to a `.npy` or `.csv` file.

use std::marker::PhantomData;
use std::path::Path;

use rayon::prelude::*;

use super::digits::Digits;
use super::file::{self, Output, extension};
use super::{npy, table};
use crate::{Distance, Graph, Result};

pub(crate) const FORMATS: &[&str] = &["npy", "csv"];
const ADVICE: &str = "ask for some rows with --sources or --sites, or use a smaller input";

/// The names of a matrix's rows and columns.
pub(crate) struct Headings {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
}

/// A matrix file being written, row by row.
pub(crate) struct MatrixFile<T> {
    output: Output,
    text: Option<Text>,
    number: PhantomData<T>,
}

/// What a CSV file needs to know.
struct Text {
    columns: usize,
    digits: Digits,
    /// The names of the rows still to come, if rows have names.
    row_names: std::vec::IntoIter<String>,
}

/// Fails if even the least that such a matrix can take is too much for the disk.
pub(crate) fn require_disk(path: &Path, rows: usize, columns: usize, is_f64: bool) -> Result<()> {
    let entry = if extension(path, FORMATS)? == "csv" { 2 } else { 4 << u8::from(is_f64) };
    file::require_disk(path, rows as u128 * columns as u128 * entry, ADVICE)
}

impl<T: Distance> MatrixFile<T> {
    /// Checks the disk for room. Only CSV has a place for `headings`.
    pub fn create(path: &Path, graph: &Graph, shape: [usize; 2], headings: Option<Headings>) -> Result<Self> {
        let [rows, columns] = shape;
        // Only text has digits.
        let digits = (extension(path, FORMATS)? == "csv").then(|| Digits::of::<T>(graph));
        let longest = |digits| line(None, &[T::from_f64(graph.ladder().longest)], digits).len();
        let entry = digits.map_or(size_of::<T>(), longest);
        file::require_disk(path, rows as u128 * columns as u128 * entry as u128, ADVICE)?;
        let mut output = Output::create(path)?;
        let Some(digits) = digits else {
            output.write(&npy::header(&npy::dtype::<T>('f'), &shape))?;
            return Ok(MatrixFile { output, text: None, number: PhantomData });
        };
        if let Some(Headings { columns, .. }) = &headings {
            output.write(format!("id,{}\n", table::fields(columns)).as_bytes())?;
        }
        let row_names = headings.map(|headings| headings.rows).unwrap_or_default().into_iter();
        Ok(MatrixFile { output, text: Some(Text { columns, digits, row_names }), number: PhantomData })
    }

    pub fn write_rows(&mut self, rows: &[T]) -> Result<()> {
        let Some(Text { columns, digits, row_names }) = &mut self.text else {
            return self.output.write(bytemuck::cast_slice(rows));
        };
        for some in rows.chunks(*columns * (1usize << 20).div_ceil(*columns)) {
            let named: Vec<_> = some.chunks(*columns).map(|row| (row_names.next(), row)).collect();
            let lines: Vec<String> = named.into_par_iter().map(|(name, row)| line(name, row, *digits)).collect();
            lines.iter().try_for_each(|line| self.output.write(line.as_bytes()))?;
        }
        Ok(())
    }

    /// The file, ready to commit.
    pub fn finish(self) -> Output {
        self.output
    }
}

pub(super) fn line<T: Copy + Into<f64>>(name: Option<String>, row: &[T], digits: Digits) -> String {
    let mut line = name.map(|name| table::field(&name) + ",").unwrap_or_default();
    for &distance in row {
        // Writing to a string cannot fail.
        digits.show(distance.into()).write_to(&mut line).ok();
        line.push(',');
    }
    line.pop();
    line + "\n"
}
