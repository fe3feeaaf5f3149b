//! Ranges of whole numbers, as the command line and experiment files write them.

/// A number, or a range such as `100..200` that leaves its end out.
pub fn half_open(text: &str) -> Option<std::ops::Range<u64>> {
    let number = |text: &str| text.trim().parse::<u64>().ok();
    match text.split_once("..") {
        Some((start, end)) => Some(number(start)?..number(end)?),
        None => Some(number(text)?..number(text)?.checked_add(1)?),
    }
}
