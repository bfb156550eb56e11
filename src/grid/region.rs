//! Rectangles of nodes, as they are drawn.

use super::{Node, Offset};

/// A rectangle of nodes, by text column and row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub left: i64,
    pub right: i64,
    pub bottom: i64,
    pub top: i64,
}

impl Region {
    pub fn at(node: Node) -> Region {
        let (column, row) = (node.text_column(), i64::from(node.y));
        Region { left: column, right: column, bottom: row, top: row }
    }

    pub fn around(nodes: impl IntoIterator<Item = Node>) -> Option<Region> {
        nodes.into_iter().map(Region::at).reduce(Region::joined)
    }

    pub fn joined(self, other: Region) -> Region {
        Region {
            left: self.left.min(other.left),
            right: self.right.max(other.right),
            bottom: self.bottom.min(other.bottom),
            top: self.top.max(other.top),
        }
    }

    pub fn grown(self, columns: i64, rows: i64) -> Region {
        Region {
            left: self.left - columns,
            right: self.right + columns,
            bottom: self.bottom - rows,
            top: self.top + rows,
        }
    }

    pub fn shifted(self, by: Offset) -> Region {
        let (columns, rows) = ((Node::ORIGIN + by).text_column(), i64::from(by.y));
        Region {
            left: self.left + columns,
            right: self.right + columns,
            bottom: self.bottom + rows,
            top: self.top + rows,
        }
    }

    pub fn within(self, other: Region) -> Region {
        Region {
            left: self.left.max(other.left),
            right: self.right.min(other.right),
            bottom: self.bottom.max(other.bottom),
            top: self.top.min(other.top),
        }
    }

    pub fn contains(self, other: Region) -> bool {
        other.within(self) == other
    }

    /// Its width and height as art.
    pub fn cells(self) -> (usize, usize) {
        ((2 * (self.right - self.left) + 1) as usize, (2 * (self.top - self.bottom) + 1) as usize)
    }

    pub fn nodes(self) -> impl Iterator<Item = Node> {
        (self.bottom..=self.top).flat_map(move |y| {
            ((self.left - y + 1) >> 1..=(self.right - y) >> 1)
                .map(move |x| Node::new(x as i32, y as i32))
        })
    }
}
