//! The taut string from a source to a pixel: its corners, and the pixels that it crosses.

use super::propagation::Propagation;
use super::shape::{Point, Shape};
use crate::Geodesic;
use crate::graph::NONE;

impl Propagation<'_> {
    /// To a pixel that has been reached.
    pub(super) fn geodesic_to(&self, pixel: usize) -> Geodesic {
        let [row, column] = self.shape.row_and_column(self.shape.vertex_of(pixel));
        let mut points = vec![Point::centre(row, column)];
        let mut root = self.seen_from[pixel];
        while root != NONE {
            let point = self.place(root as usize);
            // A corner that the string only touches is no bend.
            if matches!(points[..], [.., a, b] if are_in_line(a, b, point)) {
                points.pop();
            }
            points.push(point);
            root = self.roots[root as usize].previous;
        }
        points.dedup();
        points.reverse();

        let in_pixels = |half_pixels: i64| (half_pixels - 1) as f64 / 2.0;
        Geodesic {
            vertices: self.shape.vertices_along(&points),
            length: self.distances[pixel] * self.shape.unit,
            corners: points.iter().map(|point| [in_pixels(point.y), in_pixels(point.x)]).collect(),
        }
    }
}

fn are_in_line(a: Point, b: Point, c: Point) -> bool {
    (b.x - a.x) * (c.y - b.y) == (b.y - a.y) * (c.x - b.x)
}

impl Shape {
    /// An open pixel for each column that a straight part crosses, or for each row if it crosses more of those.
    fn vertices_along(&self, points: &[Point]) -> Vec<usize> {
        let mut vertices = Vec::from_iter(self.vertex_touching(points[0], 1));
        for &[from, to] in points.array_windows() {
            let [across, down] = [to.x - from.x, to.y - from.y];
            let steps = across.abs().max(down.abs());
            let start = if across.abs() == steps { from.x } else { from.y };
            // The steps are half pixels, and every other one is level with the centres.
            for step in (1..=steps).filter(|step| (start + step) % 2 == 1) {
                let scaled = Point { x: from.x * steps + across * step, y: from.y * steps + down * step };
                vertices.extend(self.vertex_touching(scaled, steps));
            }
        }
        vertices.dedup();
        vertices
    }

    /// An open pixel that has the point `scaled / scale` inside it, or on a side.
    fn vertex_touching(&self, scaled: Point, scale: i64) -> Option<usize> {
        let mut pixels =
            [0, 1].into_iter().map(|back| [scaled.y, scaled.x].map(|part| ((part - back) / (2 * scale)) as u32));
        let [row, column] = pixels.find(|&[row, column]| self.span_at(row, column).is_some())?;
        Some(row as usize * self.width + column as usize)
    }
}
