//! `--snap`: moves the points that lie on walls to open cells.

use super::cells::Sheet;
use crate::base::wording::SNAP;
use crate::io::Input;
use crate::io::output::Printed;
use crate::io::tape::Tape;
use crate::{Error, Result};

pub(super) struct Snap<'a> {
    input: &'a Input,
    tape: Option<Tape<'a>>,
    within: Option<f64>,
    moves: Vec<String>,
    /// How many points are left on walls.
    left: usize,
}

impl<'a> Snap<'a> {
    pub fn new(input: &'a Input, within: Option<f64>) -> Result<Snap<'a>> {
        let cause = match within {
            Some(_) if input.graph.grid().is_none() => format!("{SNAP} is for images and volumes; leave it out"),
            Some(within) if within.is_nan() || within < 0.0 => format!("{SNAP} must be zero or more, not {within}"),
            _ => return Ok(Snap { input, tape: Tape::of(input), within, moves: Vec::new(), left: 0 }),
        };
        Err(Error::Argument(cause))
    }

    /// The vertex for a place in this cell. It is measured from its own `point`, if it has coordinates.
    pub fn apply(&mut self, vertex: usize, point: Option<[f64; 2]>, who: impl FnOnce() -> String) -> usize {
        let Some(tape) = self.tape.as_ref().filter(|_| self.input.graph.is_wall(vertex)) else { return vertex };
        let own = point.and_then(|[x, y]| Sheet::of(self.input)?.position(x, y));
        let place = own.map_or(tape.centre(vertex), |(row, column)| [0.0, row - 0.5, column - 0.5]);
        // A cell at exactly the distance counts, however its size was rounded.
        let Some((open, distance)) = self.within.and_then(|within| tape.nearest_open(place, within * (1.0 + 1e-9)))
        else {
            self.left += 1;
            return vertex;
        };
        self.moves.push(format!("{} by {}", who(), Printed::within(distance, 1e-4 * distance)));
        open
    }

    /// How far each moved, and how many did not.
    pub fn notes(self) -> impl Iterator<Item = String> {
        let moved = (!self.moves.is_empty()).then(|| format!("{SNAP} moved off a wall: {}", self.moves.join(", ")));
        let left = (self.left > 0).then(|| match self.within {
            Some(within) => format!("{} point(s) on a wall have no open cell within {within}", self.left),
            None => format!("{SNAP} moves a point on a wall to the nearest open cell within a distance"),
        });
        moved.into_iter().chain(left)
    }
}
