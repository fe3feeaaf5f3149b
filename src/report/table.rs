//! A table that can be taken away: it is written as Markdown, as CSV and as LaTeX.

use std::path::Path;

use super::page::{escape, link};
use super::words::{decimals, with_margin};
use crate::Result;
use crate::io::output::{self, inert};
use crate::study::stats::Sample;

/// Like [`MARK`](super::page::MARK), for LaTeX.
pub const LATEX_MARK: &str = "% Drawn by geopairs from its results.";

/// In LaTeX, a column with longer text than this is wrapped.
const LONGEST_UNWRAPPED: usize = 40;

/// Its text is plain, and may be a user's.
pub struct Table {
    /// So many columns, from the left, are text. The rest are set to the right.
    pub labels: usize,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Default)]
pub struct Cell {
    text: String,
    /// The same, escaped or marked up.
    markdown: String,
    number: Option<Number>,
    is_bold: bool,
}

#[derive(Clone, Copy)]
struct Number {
    mean: f64,
    /// Half of its 95% interval.
    margin: Option<f64>,
    /// How many inputs it rests on, if they are fewer than its neighbours'.
    inputs: Option<usize>,
}

impl Cell {
    pub fn text(text: impl ToString) -> Cell {
        let text = text.to_string();
        Cell { markdown: escape(&text), text, ..Cell::default() }
    }

    /// Words of our own, which may have names in backticks.
    pub fn wording(markdown: &str) -> Cell {
        Cell { text: markdown.replace('`', ""), markdown: markdown.to_owned(), ..Cell::default() }
    }

    /// A sample's mean and interval, to so many decimal places.
    pub fn mean(sample: &Sample, places: usize) -> Cell {
        let number = Number { mean: sample.mean(), margin: sample.margin(), inputs: None };
        Cell { number: Some(number), ..Cell::wording(&with_margin(sample, places)) }
    }

    pub fn value(value: f64, places: usize) -> Cell {
        Cell::mean(&Sample(vec![value]), places)
    }

    pub fn bold_if(self, is_bold: bool) -> Cell {
        Cell { is_bold, ..self }
    }

    pub fn linked_to(self, page: &str) -> Cell {
        Cell { markdown: link(&self.markdown, page), ..self }
    }

    /// Says that a mean rests on only so many inputs.
    pub fn over_only(self, inputs: usize) -> Cell {
        let number = self.number.map(|number| Number { inputs: Some(inputs), ..number });
        Cell { number, ..Cell::wording(&format!("{} (n = {inputs})", self.text)) }
    }

    /// NaN if it has none.
    pub fn number(&self) -> f64 {
        self.number.map_or(f64::NAN, |number| number.mean)
    }

    fn markdown(&self) -> String {
        if self.is_bold { format!("**{}**", self.markdown) } else { self.markdown.clone() }
    }

    fn latex(&self) -> String {
        if self.is_bold { format!("\\textbf{{{}}}", latex(&self.text)) } else { latex(&self.text) }
    }
}

impl Table {
    /// Its first column becomes its header.
    pub fn transposed(self) -> Table {
        let header =
            std::iter::once(&self.header[0]).chain(self.rows.iter().map(|row| &row[0].text)).cloned().collect();
        let line = |(index, title): (usize, &String)| {
            std::iter::once(Cell::text(title)).chain(self.rows.iter().map(|row| row[index].clone())).collect()
        };
        Table { labels: 1, header, rows: self.header.iter().enumerate().skip(1).map(line).collect() }
    }

    /// The header and the rows.
    pub fn markdown(&self) -> (Vec<String>, Vec<Vec<String>>) {
        let header = self.header.iter().map(|name| escape(name)).collect();
        (header, self.rows.iter().map(|row| row.iter().map(Cell::markdown).collect()).collect())
    }

    /// A number stands alone in its field, and its interval in a column of its own.
    pub fn csv(&self, path: &Path) -> Result<Vec<u8>> {
        let plain = |value: f64| if value.is_nan() { String::new() } else { decimals(value, 4).replace('−', "-") };
        let trimmed = |value: f64| plain(value).trim_end_matches('0').trim_end_matches('.').to_owned();
        let mut columns: Vec<(String, Vec<String>)> = Vec::new();
        for (index, name) in self.header.iter().enumerate() {
            let cells = || self.rows.iter().map(|row| &row[index]);
            let field = |cell: &Cell| cell.number.map_or_else(|| inert(&cell.text), |number| trimmed(number.mean));
            columns.push((inert(name), cells().map(field).collect()));

            let margins = cells().map(|cell| cell.number?.margin.map(trimmed)).collect();
            let inputs = cells().map(|cell| Some(cell.number?.inputs?.to_string())).collect();
            let extras: [(&str, Vec<Option<String>>); 2] = [("±", margins), ("n", inputs)];
            for (suffix, fields) in extras.into_iter().filter(|extra| extra.1.iter().any(Option::is_some)) {
                columns.push((
                    inert(&format!("{name} {suffix}")),
                    fields.into_iter().map(Option::unwrap_or_default).collect(),
                ));
            }
        }
        let header = Vec::from_iter(columns.iter().map(|column| column.0.as_str()));
        let rows = (0..self.rows.len()).map(|row| Vec::from_iter(columns.iter().map(|column| &column.1[row])));
        output::csv(path, Some(&header), rows)
    }

    /// A `tabular` that needs no package, to be `\input`.
    pub fn latex(&self) -> String {
        let is_long = |index: usize| self.rows.iter().any(|row| row[index].text.chars().count() > LONGEST_UNWRAPPED);
        let alignment = |index: usize| match index < self.labels {
            true if is_long(index) => "p{12em}",
            true => "l",
            false => "r",
        };
        let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
        format!(
            "{LATEX_MARK}\n\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n",
            String::from_iter((0..self.header.len()).map(alignment)),
            line(self.header.iter().map(|name| latex(name)).collect()),
            String::from_iter(self.rows.iter().map(|row| line(row.iter().map(Cell::latex).collect()))),
        )
    }
}

/// Text that LaTeX sets as it is.
fn latex(text: &str) -> String {
    let spelt = |character: char| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        // At the start of a row, the line break before it would take these for its own.
        '[' | ']' | '*' => format!("{{{character}}}"),
        '<' | '>' | '|' => format!("${character}$"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '±' => r"$\pm$".into(),
        '×' => r"$\times$".into(),
        '−' => "$-$".into(),
        '–' => "--".into(),
        'Δ' => r"$\Delta$".into(),
        'τ' => r"$\tau$".into(),
        _ if character.is_control() => " ".into(),
        _ => character.into(),
    };
    text.chars().map(spelt).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_forms_hold_the_same_numbers_and_keep_text_as_text() {
        // The margin is t(0.975, 1) = 12.7062 times a standard error of 1.
        let mean = Cell::mean(&Sample(vec![-11.0, -9.0]), 1).over_only(2).bold_if(true);
        let rows = vec![vec![Cell::text(r"=a_b&\c"), mean], vec![Cell::text("[x]"), Cell::value(f64::NAN, 1)]];
        let table = Table { labels: 1, header: vec!["Δr, %".into(), "5×5".into()], rows };
        assert_eq!(table.markdown().1[0], [r"=a\_b&amp;\\c", "**−10.0 ± 12.7 (n = 2)**"]);
        let csv = String::from_utf8(table.csv(Path::new("")).unwrap()).unwrap();
        assert_eq!(csv, "\"Δr, %\",5×5,5×5 ±,5×5 n\n'=a_b&\\c,-10,12.7062,2\n[x],,,\n");
        let expected = [
            r"\begin{tabular}{lr}",
            r"\hline",
            r"$\Delta$r, \% & 5$\times$5 \\",
            r"\hline",
            r"=a\_b\&\textbackslash{}c & \textbf{$-$10.0 $\pm$ 12.7 (n = 2)} \\",
            r"{[}x{]} & -- \\",
            r"\hline",
            r"\end{tabular}",
        ];
        assert_eq!(Vec::from_iter(table.latex().lines().skip(1)), expected);
    }
}
