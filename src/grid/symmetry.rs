//! Local axes, which turn each "without loss of generality" of the paper into code.

use super::{Dir, DirSet, Node};

/// One of the 12 symmetries: the global directions that stand for the local east and north-east.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axes {
    /// The global direction of each local one.
    dirs: [Dir; 6],
}

impl Axes {
    pub const STANDARD: Axes = Axes { dirs: Dir::ALL };

    pub fn new(east: Dir, north_east: Dir) -> Axes {
        debug_assert!(east.is_beside(north_east));
        let sense = if east.turned(1) == north_east { 1 } else { -1 };
        Axes { dirs: Dir::ALL.map(|local| east.turned(sense * local as i32)) }
    }

    /// All 12. The first three have their columns on the y-, z- and x-axis, and the first six
    /// are every choice of a row axis and a column axis.
    pub fn all() -> impl Iterator<Item = Axes> {
        [(0, 1), (0, -1), (3, 1), (3, -1)].into_iter().flat_map(|(half_turn, sense)| {
            Dir::FORWARD.map(|dir| Axes::new(dir.turned(half_turn), dir.turned(half_turn + sense)))
        })
    }

    pub fn dir(self, local: Dir) -> Dir {
        self.dirs[local as usize]
    }

    pub fn dirs(self, local: DirSet) -> DirSet {
        local.iter().map(|dir| self.dir(dir)).collect()
    }

    /// Turned by 180 degrees, which keeps the rows and the columns.
    pub fn upside_down(self) -> Axes {
        Axes { dirs: self.dirs.map(|dir| -dir) }
    }

    pub fn global(self, local: Node) -> Node {
        Node::ORIGIN + self.dir(Dir::E) * local.x + self.dir(Dir::NE) * local.y
    }

    pub fn local(self, global: Node) -> Node {
        let (a, b) = (self.dir(Dir::E).offset(), self.dir(Dir::NE).offset());
        let sign = a.x * b.y - a.y * b.x;
        Node::new(
            (global.x * b.y - global.y * b.x) * sign,
            (global.y * a.x - global.x * a.y) * sign,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_twelve_symmetries_differ_and_invert() {
        let node = Node::new(5, 2);
        let images: std::collections::HashSet<_> = Axes::all().map(|a| a.global(node)).collect();
        assert_eq!(images.len(), 12);
        for axes in Axes::all() {
            assert_eq!(axes.local(axes.global(node)), node);
            for dir in Dir::ALL {
                assert_eq!(axes.global(node + dir), axes.global(node) + axes.dir(dir));
            }
        }
    }
}
