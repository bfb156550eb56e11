//! The grid as ASCII art: nodes lie four columns and two rows apart, so every edge has a cell.
//!
//! Users' snapshots store [`draw_plain`], so its glyphs are part of a file format and must not
//! change. The debugger draws its own marks on top of them.

use crate::debugger::Timeline;
use crate::grid::{Dir, Node};
use crate::model::{End, Slot, Structure};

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

    pub fn of(structure: &Structure) -> Region {
        Region::around(structure.scan().map(|(_, node)| node)).expect("a structure is not empty")
    }

    pub fn grown(self, columns: i64, rows: i64) -> Region {
        Region {
            left: self.left - columns,
            right: self.right + columns,
            bottom: self.bottom - rows,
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Body,
    Kept,
    Released,
}

pub(super) fn node_glyph(structure: &Structure, slot: Slot) -> char {
    match (structure.is_expanded(slot.id()), slot.end()) {
        (false, _) => 'o',
        (true, End::Tail) => 'O',
        (true, End::Head) => '@',
    }
}

/// The edge from a node in a direction. Releases count if `released` says that they have happened.
pub(super) fn edge(timeline: &Timeline, slot: Slot, dir: Dir, released: bool) -> Option<Edge> {
    let structure = timeline.structure();
    Some(match structure.slot_at(structure.node(slot) + dir)? {
        other if other.id() == slot.id() => Edge::Body,
        _ if released && !timeline.engine().stays(slot, dir) => Edge::Released,
        _ => Edge::Kept,
    })
}

/// Three characters for an edge along the x-axis, one for the others.
pub(super) fn edge_glyphs(edge: Edge, dir: Dir) -> &'static str {
    let by_axis = match edge {
        Edge::Body => ["===", "#", "#"],
        Edge::Kept => ["---", "/", "\\"],
        Edge::Released => [" x ", "x", "x"],
    };
    by_axis[dir.axis()]
}

/// Where an edge's first character lies, in columns to the right of its node and rows down.
pub(super) fn edge_cell(dir: Dir) -> (i64, i64) {
    [(1, 0), (1, -1), (-1, -1), (-3, 0), (-1, 1), (1, 1)][dir as usize]
}

/// The amoebots and bonds in a region, and nothing else.
pub(crate) fn draw_plain(timeline: &Timeline, region: Region) -> String {
    let ((width, height), structure) = (region.cells(), timeline.structure());
    let mut rows = vec![vec![' '; width]; height];
    for (node, slot) in
        region.grown(2, 1).nodes().filter_map(|node| Some((node, structure.slot_at(node)?)))
    {
        let mut put = |(right, down): (i64, i64), glyph: char| {
            let (column, row) = (
                2 * (node.text_column() - region.left) + right,
                2 * (region.top - i64::from(node.y)) + down,
            );
            if let Some(cell) =
                rows.get_mut(row as usize).and_then(|row| row.get_mut(column as usize))
            {
                *cell = glyph;
            }
        };
        put((0, 0), node_glyph(structure, slot));
        for dir in Dir::FORWARD {
            let (glyphs, (right, down)) = (
                edge(timeline, slot, dir, timeline.position().is_half())
                    .map_or("", |e| edge_glyphs(e, dir)),
                edge_cell(dir),
            );
            glyphs.chars().zip(right..).for_each(|(glyph, right)| put((right, down), glyph));
        }
    }
    rows.iter().map(|row| String::from_iter(row).trim_end().to_owned() + "\n").collect()
}
