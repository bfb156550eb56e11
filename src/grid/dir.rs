//! The six directions, and sets of them.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Neg, Not};

use super::Offset;

/// A direction of the grid. They are listed counter-clockwise from east.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Dir {
    /// `(1, 0)`, along the x-axis.
    E,
    /// `(0, 1)`, along the y-axis.
    NE,
    /// `(-1, 1)`, along the z-axis.
    NW,
    /// `(-1, 0)`.
    W,
    /// `(0, -1)`.
    SW,
    /// `(1, -1)`.
    SE,
}

impl Dir {
    /// All six, counter-clockwise from east.
    pub const ALL: [Dir; 6] = [Dir::E, Dir::NE, Dir::NW, Dir::W, Dir::SW, Dir::SE];

    /// One direction of each axis, so that going through them meets every edge once.
    pub(crate) const FORWARD: [Dir; 3] = [Dir::E, Dir::NE, Dir::NW];

    /// One step in this direction.
    pub fn offset(self) -> Offset {
        const STEPS: [(i32, i32); 6] = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];
        let (x, y) = STEPS[self as usize];
        Offset { x, y }
    }

    /// Turns by `sixths` times 60 degrees, counter-clockwise.
    pub fn turned(self, sixths: i32) -> Dir {
        Dir::ALL[(self as i32 + sixths % 6).rem_euclid(6) as usize]
    }

    /// The axis, as an index into [`Dir::FORWARD`].
    pub(crate) fn axis(self) -> usize {
        self as usize % 3
    }

    /// Whether the two are 60 degrees apart.
    pub(crate) fn is_beside(self, other: Dir) -> bool {
        self.turned(1) == other || other.turned(1) == self
    }

    pub(crate) fn name(self) -> &'static str {
        ["E", "NE", "NW", "W", "SW", "SE"][self as usize]
    }

    /// Reads a name in any letter case.
    pub(crate) fn from_name(name: &str) -> Option<Dir> {
        Dir::ALL.into_iter().find(|dir| dir.name().eq_ignore_ascii_case(name))
    }
}

impl Neg for Dir {
    type Output = Dir;

    fn neg(self) -> Dir {
        [Dir::W, Dir::SW, Dir::SE, Dir::E, Dir::NE, Dir::NW][self as usize]
    }
}

impl fmt::Display for Dir {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A set of directions, such as the ports at which a node has bonds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DirSet(u8);

impl DirSet {
    pub const NONE: DirSet = DirSet(0);
    pub const ALL: DirSet = DirSet(0b11_1111);

    pub fn from_bits(bits: u8) -> DirSet {
        DirSet(bits) & DirSet::ALL
    }

    pub fn bits(self) -> u8 {
        self.0
    }

    /// `dir` if the condition holds, or else nothing.
    pub fn when(condition: bool, dir: Dir) -> DirSet {
        DirSet(u8::from(condition) << dir as u8)
    }

    pub fn has(self, dir: Dir) -> bool {
        self.0 >> dir as u8 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = Dir> {
        Dir::ALL.into_iter().filter(move |&dir| self.has(dir))
    }
}

impl From<Dir> for DirSet {
    fn from(dir: Dir) -> DirSet {
        DirSet::when(true, dir)
    }
}

impl FromIterator<Dir> for DirSet {
    fn from_iter<I: IntoIterator<Item = Dir>>(dirs: I) -> DirSet {
        dirs.into_iter().fold(DirSet::NONE, |set, dir| set | dir)
    }
}

impl<T: Into<DirSet>> BitOr<T> for DirSet {
    type Output = DirSet;

    fn bitor(self, other: T) -> DirSet {
        DirSet(self.0 | other.into().0)
    }
}

impl<T: Into<DirSet>> BitOrAssign<T> for DirSet {
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}

impl BitAnd for DirSet {
    type Output = DirSet;

    fn bitand(self, other: DirSet) -> DirSet {
        DirSet(self.0 & other.0)
    }
}

impl Not for DirSet {
    type Output = DirSet;

    fn not(self) -> DirSet {
        DirSet::from_bits(!self.0)
    }
}
