//! One of two things that are compared: a run, or a stored snapshot.

use std::sync::Arc;

use crate::format::snapshot::frames::drawing;
use crate::format::snapshot::{Frame, art};
use crate::model::{Position, Round, Structure};
use crate::plan::{Builder, Timeline};

pub(crate) enum Side {
    Run(Box<Timeline>),
    Stored(Vec<Frame>),
}

/// A side's state at a position, or the text to show in its place.
pub(crate) type State = Result<Timeline, String>;

impl Side {
    pub fn last_position(&self) -> Position {
        match self {
            Side::Run(timeline) => timeline.run().last_position(),
            Side::Stored(frames) => Position::from_halves(frames.len().saturating_sub(1)),
        }
    }

    pub fn has_ids(&self) -> bool {
        matches!(self, Side::Run(_))
    }

    pub(super) fn at(&mut self, position: Position) -> State {
        if position > self.last_position() {
            return Err("(the run has ended)".into());
        }
        match self {
            Side::Run(timeline) => {
                timeline.seek(position);
                Ok((**timeline).clone())
            }
            Side::Stored(frames) => match frames.get(position.halves()) {
                Some(Frame::Drawn(text)) => {
                    revive(text).ok_or_else(|| format!("{text}(no structure looks like this)"))
                }
                Some(Frame::Digest(_)) => Err("(stored as a digest)".into()),
                None => Err("(nothing is stored)".into()),
            },
        }
    }
}

/// A stored frame as a run of its own, so that it is compared and drawn as any other: its amoebots,
/// in the middle of a round that releases its bonds.
fn revive(text: &str) -> Option<Timeline> {
    let drawn = art::read(text)?;
    let structure = Structure::new(drawn.bodies).ok()?;
    let mut round = Round::new();
    for (node, dir) in drawn.released {
        round.let_go(structure.slot_at(node)?, dir.into());
    }
    let mut builder = Builder::new(structure);
    // The releases may be those of a connectivity fault, which the run then has too.
    let _ = builder.round(round);
    let state = Timeline::new(Arc::new(builder.finish(None)), Position::START.plus(1));
    // A frame that was changed by hand may hold more, or less, than has been read.
    (drawing(&state, usize::MAX)? == text).then_some(state)
}
