//! Two states, laid over each other where they fit best, and what still differs then.

use crate::format::snapshot::art::{self, Edge};
use crate::grid::{Dir, Node, Offset};
use crate::model::{Body, best_shift};
use crate::plan::Timeline;

/// Enough for the best fit of 700 amoebots, and few enough for a step of a review.
const VOTES: usize = 500_000;

#[derive(Default)]
pub(crate) struct Alignment {
    /// From a node of the first state to the one of the second that lies on it.
    pub shift: Offset,
    /// Of each state, in its own coordinates.
    pub differing: [Differing; 2],
}

/// What one state has that the other has not.
#[derive(Default)]
pub(crate) struct Differing {
    /// Those of amoebots that the other has not in the same place and shape.
    pub nodes: Vec<Node>,
    /// The bonds that both have, and only one releases.
    pub bonds: Vec<[Node; 2]>,
}

impl Alignment {
    pub fn of([first, second]: [&Timeline; 2]) -> Alignment {
        let bodies = |state: &Timeline| -> Vec<Body> { state.structure().bodies().collect() };
        let shift = best_shift(&bodies(second), &bodies(first), VOTES);
        let differing = [Differing::of(first, second, shift), Differing::of(second, first, -shift)];
        Alignment { shift, differing }
    }

    /// A node at which they differ, in the coordinates of the second.
    pub fn first_difference(&self) -> Option<Node> {
        let [first, second] = &self.differing;
        second.first_node().or(first.first_node().map(|node| node + self.shift))
    }
}

impl Differing {
    fn of(own: &Timeline, other: &Timeline, shift: Offset) -> Differing {
        let (ours, theirs) = (own.structure(), other.structure());
        let mut differing = Differing::default();
        for body in ours.bodies() {
            let twin = theirs.id_at(body.tail + shift).map(|id| theirs.body(id));
            if twin != Some(body.shifted(shift)) {
                differing.nodes.extend(body.nodes());
            }
        }
        for slot in ours.slots() {
            let node = ours.node(slot);
            for dir in Dir::FORWARD {
                if let (Some(here), Some(there)) =
                    (is_released(own, node, dir), is_released(other, node + shift, dir))
                    && here != there
                {
                    differing.bonds.push([node, node + dir]);
                }
            }
        }
        differing
    }

    fn first_node(&self) -> Option<Node> {
        self.nodes.first().copied().or(self.bonds.first().map(|bond| bond[0]))
    }
}

/// None if there is no bond.
pub(super) fn is_released(state: &Timeline, node: Node, dir: Dir) -> Option<bool> {
    match art::edge(state, state.structure().slot_at(node)?, dir, state.position().is_half())? {
        Edge::Body => None,
        Edge::Kept => Some(false),
        Edge::Released => Some(true),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::format::snapshot::{Frame, Snapshot};
    use crate::model::{Position, Structure};
    use crate::plan::Builder;
    use crate::regression::side::Side;
    use crate::shapes::Kind;
    use crate::{Algorithm, Scenario};

    fn still(bodies: impl IntoIterator<Item = Body>) -> Timeline {
        let run = Builder::new(Structure::new(bodies).unwrap()).finish(None);
        Timeline::new(Arc::new(run), Position::START)
    }

    #[test]
    fn one_amoebot_at_another_end_is_all_that_differs() {
        for size in [30, 3000] {
            let blob: Vec<Body> = Kind::Blob.generate(size, 1).unwrap().bodies().collect();
            let tails = || blob.iter().map(|body| body.tail);
            let extra = [tails().min().unwrap() + Dir::W, tails().max().unwrap() + Dir::E];
            let shift = Offset { x: 17, y: -5 };
            let first = still(blob.iter().copied().chain([Body::contracted(extra[0])]));
            let second = blob.iter().copied().chain([Body::contracted(extra[1])]);
            let alignment = Alignment::of([&first, &still(second.map(|body| body.shifted(shift)))]);
            assert_eq!(alignment.shift, shift);
            assert_eq!(alignment.differing.map(|own| own.nodes), [[extra[0]], [extra[1] + shift]]);
        }
    }

    #[test]
    fn a_stored_frame_is_read_back_as_the_state_that_it_was_drawn_from() {
        let start = Kind::Walk.generate(25, 2).unwrap();
        let run =
            Arc::new(Scenario::new(start).with_algorithm(Algorithm::Universal).run().unwrap());
        let frames = Snapshot::of(&run).frames;
        assert!(frames.iter().all(|frame| matches!(frame, Frame::Drawn(_))));
        let (halves, mut stored) = (frames.len(), Side::Stored(frames));
        for position in (0..halves).map(Position::from_halves) {
            let states = [stored.at(position).unwrap(), Timeline::new(run.clone(), position)];
            assert_eq!(Alignment::of(states.each_ref()).first_difference(), None, "at {position}");
        }
    }
}
