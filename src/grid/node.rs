//! Places on the grid, and the differences between them.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use super::Dir;

/// A node in axial coordinates: `x` grows to the east and `y` to the north-east.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    /// The column.
    pub x: i32,
    /// The row.
    pub y: i32,
}

/// The way from one node to another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Offset {
    /// Steps to the east.
    pub x: i32,
    /// Steps to the north-east.
    pub y: i32,
}

impl Node {
    pub(crate) const ORIGIN: Node = Node::new(0, 0);

    /// The node in column `x` and row `y`.
    pub const fn new(x: i32, y: i32) -> Node {
        Node { x, y }
    }

    /// The six adjacent nodes, counter-clockwise from east.
    pub fn neighbours(self) -> [Node; 6] {
        Dir::ALL.map(|dir| self + dir)
    }

    /// This node, and those met by walking each `(count, direction)` in turn.
    pub(crate) fn walk(
        self,
        legs: impl IntoIterator<Item = (i32, Dir)>,
    ) -> impl Iterator<Item = Node> {
        let steps = legs.into_iter().flat_map(|(count, dir)| (0..count).map(move |_| dir));
        std::iter::once(self).chain(steps.scan(self, |node, dir| {
            *node = *node + dir;
            Some(*node)
        }))
    }

    /// Near the middle of some nodes.
    pub(crate) fn mean(nodes: impl Iterator<Item = Node>) -> Option<Node> {
        let add =
            |[x, y, n]: [i64; 3], node: Node| [x + i64::from(node.x), y + i64::from(node.y), n + 1];
        let [x, y, n] = nodes.fold([0; 3], add);
        (n > 0).then(|| Node::new((x / n) as i32, (y / n) as i32))
    }

    /// How far to the right the node is drawn, in half edges.
    pub(crate) fn text_column(self) -> i64 {
        2 * i64::from(self.x) + i64::from(self.y)
    }
}

impl Offset {
    pub(crate) const ZERO: Offset = Offset { x: 0, y: 0 };

    /// The direction, if this is a single step.
    pub fn dir(self) -> Option<Dir> {
        use Dir::*;
        const AROUND: [[Option<Dir>; 3]; 3] =
            [[None, Some(SW), Some(SE)], [Some(W), None, Some(E)], [Some(NW), Some(NE), None]];
        let index = |value: i32| value.wrapping_add(1) as usize;
        *AROUND.get(index(self.y))?.get(index(self.x))?
    }

    /// The number of edges on a shortest path.
    pub(crate) fn length(self) -> u32 {
        self.x.unsigned_abs().max(self.y.unsigned_abs()).max((self.x + self.y).unsigned_abs())
    }

    /// The direction and length, if this runs along an axis.
    pub(crate) fn straight(self) -> Option<(Dir, i32)> {
        let length = self.length() as i32;
        let dir = Dir::ALL.into_iter().find(|&dir| length > 0 && dir * length == self)?;
        Some((dir, length))
    }
}

impl From<(i32, i32)> for Node {
    fn from((x, y): (i32, i32)) -> Node {
        Node { x, y }
    }
}

impl From<Dir> for Offset {
    fn from(dir: Dir) -> Offset {
        dir.offset()
    }
}

impl<T: Into<Offset>> Add<T> for Node {
    type Output = Node;

    fn add(self, way: T) -> Node {
        let way = way.into();
        Node { x: self.x + way.x, y: self.y + way.y }
    }
}

impl Sub for Node {
    type Output = Offset;

    fn sub(self, other: Node) -> Offset {
        Offset { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Add for Offset {
    type Output = Offset;

    fn add(self, other: Offset) -> Offset {
        Offset { x: self.x + other.x, y: self.y + other.y }
    }
}

impl AddAssign for Offset {
    fn add_assign(&mut self, other: Offset) {
        *self = *self + other;
    }
}

impl Sub for Offset {
    type Output = Offset;

    fn sub(self, other: Offset) -> Offset {
        self + -other
    }
}

impl Neg for Offset {
    type Output = Offset;

    fn neg(self) -> Offset {
        Offset { x: -self.x, y: -self.y }
    }
}

impl Mul<i32> for Dir {
    type Output = Offset;

    fn mul(self, steps: i32) -> Offset {
        let Offset { x, y } = self.offset();
        Offset { x: x * steps, y: y * steps }
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// In steps, like `3 E` or `2 E, 1 NE`.
impl fmt::Display for Offset {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for dir in Dir::ALL {
            let local = super::Axes::new(dir, dir.turned(1)).local(Node::ORIGIN + *self);
            match (local.x, local.y) {
                (1.., 0) => return write!(f, "{} {dir}", local.x),
                (1.., 1..) => return write!(f, "{} {dir}, {} {}", local.x, local.y, dir.turned(1)),
                _ => {}
            }
        }
        f.write_str("0")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_single_steps_have_a_direction() {
        assert!(Dir::ALL.iter().all(|&dir| dir.offset().dir() == Some(dir)));
        for (x, y) in [(0, 0), (1, 1), (-1, -1), (2, 0), (0, -2), (i32::MAX, i32::MIN)] {
            assert_eq!(Offset { x, y }.dir(), None);
        }
    }

    #[test]
    fn offsets_read_as_a_shortest_path() {
        let text = [(0, 0), (-3, 3), (2, 1), (1, -3)].map(|(x, y)| Offset { x, y }.to_string());
        assert_eq!(text, ["0", "3 NW", "2 E, 1 NE", "2 SW, 1 SE"]);
    }
}
