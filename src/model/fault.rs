//! What can go wrong in a round, with the evidence.

use std::fmt;

use super::{Body, Id, Position, Segment, SpanId};
use crate::grid::{Node, Offset};

/// The ways in which a round fails, in the order in which they are checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// A bond, move or call does not fit the structure.
    Illegal,
    /// The releases cut the structure into pieces.
    Connectivity,
    /// The moves would stretch or bend some cycle of bonds.
    Structural,
    /// The moves put a second amoebot on a node.
    Overlap,
    /// Two bonds or bodies meet on their way. Only checked on request.
    Swept,
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            FaultKind::Illegal => "illegal",
            FaultKind::Connectivity => "connectivity",
            FaultKind::Structural => "structural",
            FaultKind::Overlap => "overlap",
            FaultKind::Swept => "swept",
        })
    }
}

/// The two steps of a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Half {
    Release,
    Move,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    /// The amoebots that the illegal request names, as far as they exist.
    Named(Vec<Id>),
    /// The pieces, largest first, and a released bond that joined the second to another.
    Pieces { pieces: Vec<Vec<Id>>, seam: [Node; 2] },
    /// A cycle of bonds and bodies that cannot close after the moves.
    Cycle(Vec<Node>),
    /// Two amoebots, where each was heading, and the node that both want.
    Shared { node: Node, heading: [(Id, Body); 2] },
    /// Two bonds or bodies that meet in motion.
    Crossing([Segment; 2]),
}

/// The first thing that went wrong in a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub(crate) round: usize,
    pub(crate) half: Half,
    pub(crate) message: String,
    pub(crate) evidence: Evidence,
    /// The amoebots that the fault happens to.
    pub(crate) victims: Vec<Id>,
    /// The amoebots that may have caused it, likeliest first. For a collision, each comes with
    /// what its move adds to the relative movement of the victims.
    pub(crate) suspects: Vec<(Id, Offset)>,
    pub(crate) span: Option<SpanId>,
    pub(crate) stack: Vec<String>,
    /// Which entry of the stack is the outermost primitive, if that is not the span at fault.
    pub(crate) primitive: Option<usize>,
}

impl Fault {
    pub(super) fn new(
        half: Half,
        message: String,
        evidence: Evidence,
        victims: Vec<Id>,
    ) -> Box<Fault> {
        let (suspects, stack) = (Vec::new(), Vec::new());
        Box::new(Fault {
            round: 0,
            half,
            message,
            evidence,
            victims,
            suspects,
            span: None,
            stack,
            primitive: None,
        })
    }

    /// For planning that has halted though no round failed.
    pub(crate) fn halt(round: usize) -> Box<Fault> {
        let (message, evidence) = ("planning has halted".into(), Evidence::Named(Vec::new()));
        Box::new(Fault { round, ..*Fault::new(Half::Release, message, evidence, Vec::new()) })
    }

    /// Which rule of the model was broken.
    pub fn kind(&self) -> FaultKind {
        match self.evidence {
            Evidence::Named(_) => FaultKind::Illegal,
            Evidence::Pieces { .. } => FaultKind::Connectivity,
            Evidence::Cycle(_) => FaultKind::Structural,
            Evidence::Shared { .. } => FaultKind::Overlap,
            Evidence::Crossing(_) => FaultKind::Swept,
        }
    }

    /// The round that failed, counted from 1.
    pub fn round(&self) -> usize {
        self.round
    }

    /// One sentence that explains the fault. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The names of the span at fault and those around it, outermost first.
    pub fn stack(&self) -> &[String] {
        &self.stack
    }

    /// The last position that exists.
    pub(crate) fn position(&self) -> Position {
        Position::after(self.round - 1).plus(usize::from(self.half == Half::Move))
    }

    /// The span at fault in a few words, like `triangle (tunnel)`.
    pub(crate) fn culprit(&self) -> Option<String> {
        let innermost = self.stack.last()?;
        Some(
            self.primitive
                .map_or(innermost.clone(), |k| format!("{} ({innermost})", self.stack[k])),
        )
    }

    /// The node to look at, if the fault has a place.
    pub(crate) fn place(&self) -> Option<Node> {
        match &self.evidence {
            Evidence::Named(_) => None,
            Evidence::Pieces { seam, .. } => Some(seam[0]),
            Evidence::Cycle(nodes) => Some(nodes[0]),
            Evidence::Shared { node, .. } => Some(*node),
            Evidence::Crossing([segment, _]) => Some(segment.before[0]),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let span = self.culprit().map_or(String::new(), |culprit| format!(", in {culprit}"));
        let sentence =
            format!("{} fault in round {}{span}: {}", self.kind(), self.round, self.message);
        f.write_str(&crate::text::printable(&sentence))
    }
}
