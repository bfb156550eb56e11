//! What can go wrong in a round, with the evidence.

use std::fmt;

use super::{Body, Id, NodeName, Place, Position, Segment, SpanId};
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

/// The requests that brought a fault about, likeliest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Causes {
    /// The round stands for a call or an algorithm that could not be planned.
    Refusal,
    /// The amoebots that an illegal request names, as far as they exist.
    Named(Vec<Id>),
    /// The released bonds that would have held the loose piece.
    Releases(Vec<[Id; 2]>),
    /// Each mover, and what it adds to the gap in the cycle, or to the way of one victim against
    /// the other.
    Moves(Vec<(Id, Offset)>),
}

/// Where a step of calls takes the releases that cure its structural fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// In a call's `release`. The names then refer to the state before the step.
    OnTheCall,
    /// In the user's own round beside the calls.
    InTheOwnRound,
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
    pub(crate) causes: Causes,
    /// For a structural fault: the bonds of its cycle, and releases that close all cycles.
    pub(crate) cycle: Vec<[NodeName; 2]>,
    pub(crate) releases: Vec<[NodeName; 2]>,
    /// Set where calls have chosen the releases, so that their own bonds are spared.
    pub(crate) remedy: Option<Remedy>,
    /// Where its step is written.
    pub(crate) written: Option<Place>,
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
        causes: Causes,
    ) -> Box<Fault> {
        Box::new(Fault {
            round: 0,
            half,
            message,
            evidence,
            victims,
            causes,
            cycle: Vec::new(),
            releases: Vec::new(),
            remedy: None,
            written: None,
            span: None,
            stack: Vec::new(),
            primitive: None,
        })
    }

    /// For planning that has halted though no round failed.
    pub(crate) fn halt(round: usize) -> Box<Fault> {
        let (message, evidence) = ("planning has halted".into(), Evidence::Named(Vec::new()));
        let fault = Fault::new(Half::Release, message, evidence, Vec::new(), Causes::Refusal);
        Box::new(Fault { round, ..*fault })
    }

    /// Says which amoebots a refused round was about.
    pub(crate) fn name(&mut self, ids: Vec<Id>) {
        if !ids.is_empty() {
            (self.evidence, self.causes) =
                (Evidence::Named(ids.clone()), Causes::Named(ids.clone()));
            self.victims = ids;
        }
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

    /// The amoebots that it happens to: those named, cut off, on the cycle, or colliding.
    pub fn amoebots(&self) -> &[Id] {
        &self.victims
    }

    /// The amoebots whose releases or moves brought it about, in the order of their ids.
    pub fn causes(&self) -> Vec<Id> {
        let mut ids: Vec<Id> = match &self.causes {
            Causes::Refusal => Vec::new(),
            Causes::Named(ids) => ids.clone(),
            Causes::Releases(bonds) => bonds.concat(),
            Causes::Moves(moves) => moves.iter().map(|&(id, _)| id).collect(),
        };
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// The names of the span at fault and those around it, outermost first. It is empty if no
    /// span holds an amoebot that caused the fault.
    pub fn stack(&self) -> &[String] {
        &self.stack
    }

    /// For a structural fault, some bonds whose release would close all cycles. There are none if
    /// only another move would. For a call they spare its own bonds, and go into
    /// [`crate::Call::release`] unless the fault is that of a round beside it.
    pub fn releases(&self) -> &[[NodeName; 2]] {
        &self.releases
    }

    /// The line, counted from 1, at which its step begins in the scenario's text.
    pub fn line(&self) -> Option<usize> {
        self.written.as_ref().map(|place| place.lines[0] as usize)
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
