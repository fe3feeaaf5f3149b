//! What a check found, as text: the causes first, then the means and the verdicts, and last the single numbers.

use crate::study::baseline::Changes;

/// The numbers and the files that are listed unasked.
const FIRST_FEW: usize = 8;

#[derive(Default)]
pub struct Differences {
    /// By name, those that have changed.
    experiments: Vec<(String, Changes)>,
    pub verdicts: Vec<String>,
    pub files: Vec<String>,
}

impl Differences {
    pub fn add(&mut self, name: &str, changes: Changes) {
        if !changes.numbers.is_empty() || !changes.causes.is_empty() {
            self.experiments.push((name.to_owned(), changes));
        }
    }

    pub fn count(&self) -> usize {
        self.each(|changes| &changes.numbers).len() + self.verdicts.len() + self.files.len()
    }

    pub fn need_a_new_version(&self) -> bool {
        self.experiments.iter().any(|(_, changes)| changes.needs_a_new_version)
    }

    pub fn text(&self, is_verbose: bool) -> String {
        let most = if is_verbose { usize::MAX } else { FIRST_FEW };
        let mut paragraphs = vec![self.each(|changes| &changes.causes).join("\n")];
        let moved = self.experiments.iter().filter(|(_, changes)| !changes.numbers.is_empty());
        let has_moved = moved.clone().next().is_some();
        paragraphs
            .extend(moved.filter(|(_, changes)| !changes.means.is_empty()).map(|(name, changes)| means(name, changes)));
        paragraphs.push(list("Verdicts that moved", &self.verdicts, usize::MAX));
        if self.verdicts.is_empty() && has_moved {
            paragraphs.push("No verdict moved.".to_owned());
        }
        paragraphs.push(list("Numbers that moved", &self.each(|changes| &changes.numbers), most));
        paragraphs.push(list("Files", &self.files, most));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        Vec::from_iter(paragraphs.iter().map(|paragraph| format!("{paragraph}\n"))).join("\n")
    }

    /// Some lines of every experiment, each under its name.
    fn each(&self, lines: fn(&Changes) -> &[String]) -> Vec<String> {
        let named =
            self.experiments.iter().flat_map(|(name, changes)| lines(changes).iter().map(move |line| (name, line)));
        named.map(|(name, line)| format!("{name}: {line}")).collect()
    }
}

fn means(name: &str, changes: &Changes) -> String {
    let width = changes.means.iter().map(|mean| mean.0.len()).max().unwrap_or(0);
    let number = |mean: f64| if mean.is_nan() { "-".to_owned() } else { format!("{mean:.1}") };
    let mut text = format!("Mean propagations in {name}:\n  {:width$}  {:>9}  {:>9}", "", "before", "after");
    for (variant, [before, after]) in &changes.means {
        text += &format!("\n  {variant:width$}  {:>9}  {:>9}", number(*before), number(*after));
        if (after - before).abs() > 0.0 {
            text += &format!("  {:+.2}%", 100.0 * (after - before) / before);
        }
    }
    text
}

/// Empty if there are no lines.
fn list(title: &str, lines: &[String], most: usize) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let mut text = format!("{title}:");
    text.extend(lines.iter().take(most).map(|line| format!("\n  {line}")));
    if lines.len() > most {
        text += &format!("\n  and {} more, which --verbose lists", lines.len() - most);
    }
    text
}
