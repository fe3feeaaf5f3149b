//! The cells of an image or a volume, and which of them are neighbours.

use crate::base::named::named_enum;

named_enum! {
    /// Which pixels or voxels are neighbours.
    #[derive(Default)]
    pub enum Connectivity as "connectivity" {
        /// Pixels that share a side.
        Four = "4",
        /// In an image, the hexagonal grid, with odd rows shifted half a pixel to the right.
        /// In a volume, voxels that share a face.
        Six = "6",
        /// Pixels that share a side or a corner. In a volume that makes 26.
        #[default]
        Eight = "8",
        /// The 8, and the pixels a knight's move away. It implies Euclidean steps.
        Sixteen = "16",
        /// Voxels that share a face or an edge. In an image that leaves 8.
        Eighteen = "18",
        /// Voxels that share a face, an edge or a corner. In an image that leaves 8.
        TwentySix = "26",
    }
}

impl Connectivity {
    /// The number of neighbours.
    pub(crate) fn count(self) -> usize {
        match self {
            Connectivity::Four => 4,
            Connectivity::Six => 6,
            Connectivity::Eight => 8,
            Connectivity::Sixteen => 16,
            Connectivity::Eighteen => 18,
            Connectivity::TwentySix => 26,
        }
    }

    /// The most cells that a step moves along any axis.
    pub(super) fn reach(self) -> usize {
        if self == Connectivity::Sixteen { 2 } else { 1 }
    }
}

/// Cell (plane, row, column) is vertex `(plane * height + row) * width + column`.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    /// The number of planes, which is 1 for an image.
    pub depth: usize,
    pub height: usize,
    pub width: usize,
    /// A volume may have one plane, and is still no image.
    pub is_volume: bool,
    /// 4, 6, 8 or 16 in an image, and 6, 18 or 26 in a volume.
    pub connectivity: Connectivity,
    pub walls: Vec<bool>,
    /// Whether the last column lies beside the first, as on a map of the whole globe.
    pub wraps: bool,
}

impl Grid {
    /// The most cells that a step moves along any axis, and so the thickness of a separator.
    pub fn reach(&self) -> usize {
        self.connectivity.reach()
    }

    /// The plane, row and column of a vertex.
    pub fn cell(&self, vertex: usize) -> [usize; 3] {
        [vertex / self.width / self.height, vertex / self.width % self.height, vertex % self.width]
    }

    #[inline]
    pub fn vertex(&self, [plane, row, column]: [usize; 3]) -> usize {
        (plane * self.height + row) * self.width + column
    }

    /// A move by so many planes, rows and columns, in vertex numbers. It holds away from the sides.
    pub(super) fn offset(&self, [planes, rows, columns]: [isize; 3]) -> isize {
        (planes * self.height as isize + rows) * self.width as isize + columns
    }

    /// The cell that lies so many planes, rows and columns from another, if there is one.
    #[inline]
    pub(super) fn beside(&self, cell: [usize; 3], by: [isize; 3]) -> Option<[usize; 3]> {
        let [plane, row, mut column] = [0, 1, 2].map(|axis| cell[axis].wrapping_add_signed(by[axis]));
        if self.wraps && column >= self.width {
            column = (column as isize).rem_euclid(self.width as isize) as usize;
        }
        (plane < self.depth && row < self.height && column < self.width).then_some([plane, row, column])
    }

    /// The vertex of that cell.
    #[inline]
    pub(super) fn shifted(&self, cell: [usize; 3], by: [isize; 3]) -> Option<usize> {
        self.beside(cell, by).map(|cell| self.vertex(cell))
    }
}
