//! The kernel's tables, which have a name and a number on each line.

/// The number after `name` in a table.
pub fn figure(table: &str, name: &str) -> Option<u64> {
    table.lines().find_map(|line| {
        let mut words = line.split_whitespace();
        words.next().filter(|&word| word == name).and(words.next())?.parse().ok()
    })
}
