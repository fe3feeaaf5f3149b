//! The colours and markers of all figures. A strategy has the same ones in each.

use plotters::style::RGBColor;

use crate::method::StrategyKind;

/// The colours of Okabe and Ito, each with a marker of its own, so that colour is never the only cue.
/// Brown and pale grey are ours, for the controls. The last four, from Tol's muted scheme, are for whatever is
/// not a strategy.
pub const STYLES: [(RGBColor, &[(i32, i32)]); 14] = [
    (RGBColor(110, 110, 110), &[(-7, -7), (7, -7), (7, 7), (-7, 7)]),
    (RGBColor(0, 114, 178), &[(8, 0), (6, 6), (0, 8), (-6, 6), (-8, 0), (-6, -6), (0, -8), (6, -6)]),
    (RGBColor(230, 159, 0), &[(0, -10), (9, 7), (-9, 7)]),
    (RGBColor(0, 158, 115), &[(0, -10), (9, 0), (0, 10), (-9, 0)]),
    (RGBColor(213, 94, 0), &[(0, 10), (9, -7), (-9, -7)]),
    (RGBColor(0, 0, 0), &[(0, -12), (3, -3), (12, 0), (3, 3), (0, 12), (-3, 3), (-12, 0), (-3, -3)]),
    (RGBColor(204, 121, 167), &[(10, 0), (-7, 9), (-7, -9)]),
    (RGBColor(140, 90, 40), &[(-10, -4), (10, -4), (10, 4), (-10, 4)]),
    (RGBColor(180, 180, 180), &[(-4, -10), (4, -10), (4, 10), (-4, 10)]),
    (RGBColor(86, 180, 233), &[(-10, 0), (7, 9), (7, -9)]),
    (RGBColor(51, 34, 136), &[(-7, -7), (7, -7), (7, 7), (-7, 7)]),
    (RGBColor(153, 153, 51), &[(0, -10), (9, 7), (-9, 7)]),
    (RGBColor(136, 34, 85), &[(0, -10), (9, 0), (0, 10), (-9, 0)]),
    (RGBColor(68, 170, 153), &[(0, 10), (9, -7), (-9, -7)]),
];
/// The styles that strategies may have, and so the most curves in one figure.
pub const MOST_SERIES: usize = 10;
/// The style of the lower bound.
pub const BOUND: usize = MOST_SERIES;

/// For one series that must stand out from the [`other`]s, in a figure without strategies.
pub const BLACK: usize = 5;

/// A strategy that this release does not have gets the last style.
pub fn of_strategy(name: &str) -> usize {
    StrategyKind::ALL.iter().position(|kind| kind.name() == name).map_or(MOST_SERIES - 1, |place| place % MOST_SERIES)
}

/// For series that are not strategies.
pub fn other(index: usize) -> usize {
    MOST_SERIES + index % (STYLES.len() - MOST_SERIES)
}

/// The spiral's line is broad, so that it shows from under repulsion's, which all but coincides with it.
pub fn line_width(style: usize) -> u32 {
    if style == of_strategy("spiral") { 9 } else { 3 }
}
