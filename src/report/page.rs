//! A Markdown page with its figures and tables.

use std::fmt::Display;
use std::path::Path;

use super::table::Table;
use crate::Result;
use crate::study::Files;

/// In every file of a report, so that one that is no longer needed can be told from a user's own.
pub const MARK: &str = "<!-- Drawn by geopairs from its results. -->";

/// Its methods take Markdown. Users' text must pass through [`escape`] first.
pub struct Page {
    blocks: Vec<String>,
    /// Its figures and its tables, by their names in the report's folder.
    attached: Vec<(String, Vec<u8>)>,
}

impl Page {
    pub fn new(title: &str) -> Page {
        Page { blocks: vec![MARK.to_owned(), format!("# {title}")], attached: Vec::new() }
    }

    pub fn heading(&mut self, level: usize, title: impl Display) {
        self.blocks.push(format!("{} {title}", "#".repeat(level)));
    }

    pub fn text(&mut self, paragraph: impl Into<String>) {
        self.blocks.push(paragraph.into());
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = String>) {
        self.text(items.into_iter().map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n"));
    }

    /// The first `labels` columns are text; the rest are numbers, set to the right.
    pub fn table(&mut self, labels: usize, header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<String>>) {
        let rule = (0..header.len()).map(|column| if column < labels { "---" } else { "--:" }.to_owned()).collect();
        let lines = [header.iter().map(|name| name.as_ref().to_owned()).collect(), rule].into_iter().chain(rows);
        self.text(lines.map(|cells: Vec<String>| format!("| {} |", cells.join(" | "))).collect::<Vec<_>>().join("\n"));
    }

    pub fn show(&mut self, table: &Table) {
        let (header, rows) = table.markdown();
        self.table(table.labels, &header, rows);
    }

    /// Writes a table as CSV and as LaTeX, and returns the links to both.
    pub fn export(&mut self, name: &str, table: &Table) -> Result<String> {
        let [csv, latex] = ["csv", "tex"].map(|ending| format!("tables/{name}.{ending}"));
        let links = format!("{} and {}", link("CSV", &csv), link("LaTeX", &latex));
        self.attached.push((latex, table.latex().into_bytes()));
        self.attached.push((csv.clone(), table.csv(Path::new(&csv))?));
        Ok(links)
    }

    pub fn show_and_export(&mut self, name: &str, table: &Table) -> Result<()> {
        self.show(table);
        self.export(name, table).map(drop)
    }

    pub fn figure(&mut self, name: &str, svg: String, caption: &str) {
        let file = format!("figures/{name}.svg");
        self.text(format!(
            "!{}\n\n*{caption}*",
            link(caption.split(['.', ',', ':']).next().unwrap_or_default(), &file)
        ));
        self.attached.push((file, svg.into_bytes()));
    }

    pub fn files(mut self, folder: &Path, name: &str) -> Files {
        self.blocks.retain(|block| !block.is_empty());
        let page = (name.to_owned(), (self.blocks.join("\n\n") + "\n").into_bytes());
        self.attached.into_iter().chain([page]).map(|(name, bytes)| (folder.join(name), bytes)).collect()
    }
}

/// Text that Markdown shows as it is, on one line.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for (place, character) in text.trim().char_indices() {
        let (before, rest) = text.trim().split_at(place);
        let is_decimal_point = character == '.' && rest[1..].starts_with(|c: char| c.is_ascii_digit());
        let opens_a_list =
            "-+.)".contains(character) && before.chars().all(|c| c.is_ascii_digit()) && !is_decimal_point;
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            _ if character.is_control() => escaped.push(' '),
            _ if opens_a_list || "\\`*_[]|#~$!".contains(character) => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

pub fn link(text: &str, file: &str) -> String {
    let is_safe = |byte: u8| byte.is_ascii_alphanumeric() || b"-._/".contains(&byte);
    let target: String =
        file.bytes().map(|byte| if is_safe(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect();
    format!("[{text}]({target})")
}

/// A table's row: its label and then its cells.
pub fn row(label: impl Into<String>, cells: impl IntoIterator<Item = String>) -> Vec<String> {
    std::iter::once(label.into()).chain(cells).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn users_text_stays_text() {
        assert_eq!(escape("1. <b>a|b</b>\n[x](y) & *z*"), r"1\. &lt;b&gt;a\|b&lt;/b&gt; \[x\](y) &amp; \*z\*");
        assert_eq!(link("a", "my (1)#é.md"), "[a](my%20%281%29%23%C3%A9.md)");
    }
}
