//! Amoebots, the nodes that they occupy, and the names of both.

use std::fmt;

use crate::grid::{Dir, Node, Offset};

/// An amoebot's index in the start structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u32);

impl Id {
    /// The name of this amoebot's tail, like `3t`.
    pub fn tail(self) -> NodeName {
        NodeName { id: self, end: Some(End::Tail) }
    }

    /// The name of this amoebot's head, like `3h`.
    pub fn head(self) -> NodeName {
        NodeName { id: self, end: Some(End::Head) }
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<u32> for Id {
    fn from(index: u32) -> Id {
        Id(index)
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One end of an amoebot. A contracted amoebot has only a tail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum End {
    /// The node that it expanded from.
    Tail,
    /// The node that it expanded into.
    Head,
}

impl End {
    pub(crate) fn other(self) -> End {
        match self {
            End::Tail => End::Head,
            End::Head => End::Tail,
        }
    }
}

/// A node as a round names it: `3`, `3t` or `3h`. A bare id means each end that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeName {
    pub(crate) id: Id,
    pub(crate) end: Option<End>,
}

impl NodeName {
    /// The amoebot that it is an end of.
    pub fn id(self) -> Id {
        self.id
    }

    /// Whether the two names can stand for one node.
    pub(crate) fn fits(self, other: NodeName) -> bool {
        self.id == other.id && self.end.zip(other.end).is_none_or(|(a, b)| a == b)
    }
}

impl From<Id> for NodeName {
    fn from(id: Id) -> NodeName {
        NodeName { id, end: None }
    }
}

impl From<u32> for NodeName {
    fn from(index: u32) -> NodeName {
        Id(index).into()
    }
}

impl From<Slot> for NodeName {
    fn from(slot: Slot) -> NodeName {
        NodeName { id: slot.id(), end: Some(slot.end()) }
    }
}

impl fmt::Display for NodeName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.id.fmt(f)?;
        match self.end {
            Some(End::Tail) => f.write_str("t"),
            Some(End::Head) => f.write_str("h"),
            None => Ok(()),
        }
    }
}

/// Exactly one end of one amoebot, packed so that it can index an array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(pub(super) u32);

impl Slot {
    pub fn new(id: Id, end: End) -> Slot {
        Slot(id.0 << 1 | end as u32)
    }

    pub fn tail(id: Id) -> Slot {
        Slot::new(id, End::Tail)
    }

    pub fn head(id: Id) -> Slot {
        Slot::new(id, End::Head)
    }

    pub fn id(self) -> Id {
        Id(self.0 >> 1)
    }

    pub fn end(self) -> End {
        if self.0 & 1 == 0 { End::Tail } else { End::Head }
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The one or two nodes that an amoebot occupies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Body {
    pub(crate) tail: Node,
    pub(crate) dir: Option<Dir>,
}

impl Body {
    /// An amoebot on one node.
    pub fn contracted(node: impl Into<Node>) -> Body {
        Body { tail: node.into(), dir: None }
    }

    /// An amoebot with its head one step from `tail`.
    pub fn expanded(tail: impl Into<Node>, dir: Dir) -> Body {
        Body { tail: tail.into(), dir: Some(dir) }
    }

    /// The tail, which is the only node of a contracted amoebot.
    pub fn tail(self) -> Node {
        self.tail
    }

    /// The head of an expanded amoebot.
    pub fn head(self) -> Option<Node> {
        self.dir.map(|dir| self.tail + dir)
    }

    /// The direction from tail to head of an expanded amoebot.
    pub fn dir(self) -> Option<Dir> {
        self.dir
    }

    /// The node of one end; both ends of a contracted amoebot are its tail.
    pub(crate) fn end(self, end: End) -> Node {
        match end {
            End::Tail => self.tail,
            End::Head => self.head().unwrap_or(self.tail),
        }
    }

    pub(crate) fn ends(self) -> impl Iterator<Item = (End, Node)> {
        std::iter::once((End::Tail, self.tail)).chain(self.head().map(|head| (End::Head, head)))
    }

    pub(crate) fn nodes(self) -> impl Iterator<Item = Node> {
        self.ends().map(|(_, node)| node)
    }

    /// The same nodes, with the lesser as the tail.
    pub(crate) fn unheaded(self) -> Body {
        match (self.head(), self.dir) {
            (Some(head), Some(dir)) if head < self.tail => Body::expanded(head, -dir),
            _ => self,
        }
    }

    pub(crate) fn shifted(self, by: Offset) -> Body {
        Body { tail: self.tail + by, dir: self.dir }
    }
}

impl From<Node> for Body {
    fn from(node: Node) -> Body {
        Body::contracted(node)
    }
}

impl From<(i32, i32)> for Body {
    fn from(node: (i32, i32)) -> Body {
        Body::contracted(node)
    }
}

impl fmt::Display for Body {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.head() {
            Some(head) => write!(f, "{}-{head}", self.tail),
            None => self.tail.fmt(f),
        }
    }
}
