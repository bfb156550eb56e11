//! The grid as ASCII art: nodes lie four columns and two rows apart, so every edge has a cell.
//!
//! Users' snapshots store [`draw_plain`], so its glyphs are part of a file format and must not
//! change.

use crate::grid::{Dir, Node, Region};
use crate::model::{Body, End, Slot, Structure};
use crate::plan::Timeline;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edge {
    Body,
    Kept,
    Released,
}

fn node_glyph(structure: &Structure, slot: Slot) -> char {
    match (structure.is_expanded(slot.id()), slot.end()) {
        (false, _) => 'o',
        (true, End::Tail) => 'O',
        (true, End::Head) => '@',
    }
}

/// The edge from a node in a direction. Releases count if `released` says that they have happened.
pub(crate) fn edge(timeline: &Timeline, slot: Slot, dir: Dir, released: bool) -> Option<Edge> {
    let structure = timeline.structure();
    Some(match structure.slot_at(structure.node(slot) + dir)? {
        other if other.id() == slot.id() => Edge::Body,
        _ if released && !timeline.engine().stays(slot, dir) => Edge::Released,
        _ => Edge::Kept,
    })
}

/// Three characters for an edge along the x-axis, one for the others.
fn edge_glyphs(edge: Edge, dir: Dir) -> &'static str {
    let by_axis = match edge {
        Edge::Body => ["===", "#", "#"],
        Edge::Kept => ["---", "/", "\\"],
        Edge::Released => [" x ", "x", "x"],
    };
    by_axis[dir.axis()]
}

/// Where an edge's first character lies, in columns to the right of its node and rows down.
fn edge_cell(dir: Dir) -> (i64, i64) {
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

/// What a drawing holds, in coordinates of its own.
pub(crate) struct Drawn {
    pub bodies: Vec<Body>,
    /// Each bond by one of its nodes, and the direction to the other.
    pub released: Vec<(Node, Dir)>,
}

/// Reads what [`draw_plain`] has drawn. None if a tail has no body.
pub(crate) fn read(text: &str) -> Option<Drawn> {
    let rows: Vec<&[u8]> = text.lines().map(str::as_bytes).collect();
    let glyph = |column: i64, line: i64| -> Option<u8> {
        rows.get(usize::try_from(line).ok()?)?.get(usize::try_from(column).ok()?).copied()
    };
    // Any node of the first line can be the origin.
    let origin = rows.first()?.iter().position(|glyph| b"oO@".contains(glyph))? as i64;
    let mut drawn = Drawn { bodies: Vec::new(), released: Vec::new() };
    for (line, row) in (0..).zip(&rows) {
        for (column, &own) in (0..).zip(*row).filter(|(_, own)| b"oO@".contains(own)) {
            let y = -line / 2;
            let node = Node::new((((column - origin) / 2 - y) / 2) as i32, y as i32);
            let middle = |dir: Dir| {
                let (right, up) = ((Node::ORIGIN + dir).text_column(), i64::from(dir.offset().y));
                glyph(column + right, line - up)
            };
            let released = Dir::FORWARD.into_iter().filter(|&dir| middle(dir) == Some(b'x'));
            drawn.released.extend(released.map(|dir| (node, dir)));
            if own == b'o' {
                drawn.bodies.push(Body::contracted(node));
            } else if own == b'O' {
                let dir =
                    Dir::ALL.into_iter().find(|&dir| matches!(middle(dir), Some(b'=' | b'#')))?;
                drawn.bodies.push(Body::expanded(node, dir));
            }
        }
    }
    Some(drawn)
}
