//! The geometric amoebot model with joint movements (section 2 of the paper).

mod active;
mod amoebot;
mod blame;
mod engine;
mod fault;
mod history;
mod owners;
mod place;
mod position;
mod round;
mod shared;
mod span;
mod spell;
mod structure;
mod target;
mod tiles;

pub(crate) use active::Active;
pub use amoebot::{Body, Id, NodeName};
pub(crate) use amoebot::{End, Slot};
pub(crate) use blame::blame;
pub(crate) use engine::{Engine, Move, Offsets, Segment, bonds};
pub(crate) use fault::{Causes, Evidence, Half};
pub use fault::{Fault, FaultKind};
pub(crate) use history::History;
pub(crate) use owners::Owners;
pub(crate) use place::{Origin, Place};
pub use position::Position;
pub use round::Round;
pub(crate) use round::{Expansion, Ports};
pub(crate) use shared::Shared;
pub(crate) use span::{Detail, Members, Span, SpanId, Spans};
pub(crate) use spell::spell_and_run;
pub use structure::Structure;
pub(crate) use structure::{MAX_AMOEBOTS, MAX_COORDINATE};
pub use target::Target;
