//! The tunnelling primitive (Algorithm 1 and Lemma 1): a chain moves on along a track.
//!
//! ```text
//!   a B B c D D .      A capital is expanded. In each round, as far as they have further to go,
//!   A A b C C d .      a contracted amoebot takes the rear node of an expanded one ahead of it,
//!   . a B B c D D      the front expands, and the last contracts.
//!   . A A b C C d
//! ```

use crate::grid::Node;
use crate::model::{Body, End, Id, Slot, Span};
use crate::plan::{Film, Pose};

/// A chain under way. The nodes of its track are numbered from the rear.
pub(crate) struct Tunnel {
    /// From the last amoebot to the front: each one's rear node and its front node.
    pub at: Vec<(u32, u32)>,
    /// Each one's front node in the end.
    pub goals: Vec<u32>,
    /// The last one's rear node in the end.
    pub rear_goal: u32,
}

/// The move of an amoebot, which is given by its number from the rear.
#[derive(Clone, Copy)]
pub(crate) enum Stride {
    /// It expands from this node into the next.
    Grow(usize, usize),
    /// It takes the node after this one from the amoebot ahead.
    Take(usize, usize),
    /// The last amoebot contracts into its front node.
    Leave,
}

impl Tunnel {
    /// One round. Says whether anybody moved.
    pub fn advance(&mut self, mut emit: impl FnMut(Stride)) -> bool {
        let (mut k, mut moved) = (0, false);
        while let Some(&(rear, front)) = self.at.get(k) {
            if k == 0 && rear < front && rear < self.rear_goal {
                (self.at[k].0, moved) = (front, true);
                emit(Stride::Leave);
            } else if rear == front && front < self.goals[k] {
                match self.at.get_mut(k + 1).filter(|next| next.0 == front + 1) {
                    Some(next) if next.0 == next.1 => {}
                    Some(next) => {
                        next.0 += 1;
                        (self.at[k].1, moved) = (front + 1, true);
                        emit(Stride::Take(k, front as usize));
                        // The giver has made its move.
                        k += 1;
                    }
                    None => {
                        (self.at[k].1, moved) = (front + 1, true);
                        emit(Stride::Grow(k, front as usize));
                    }
                }
            }
            k += 1;
        }
        moved
    }
}

/// The track through some places, each of a rear node and a front node, and their numbers on it.
pub(crate) fn lay_track<N: PartialEq>(
    ends: impl Iterator<Item = [N; 2]>,
) -> (Vec<N>, Vec<(u32, u32)>) {
    let (mut track, mut places) = (Vec::new(), Vec::new());
    for [rear, front] in ends {
        let front = Some(front).filter(|front| *front != rear);
        places.push((track.len() as u32, track.len() as u32 + u32::from(front.is_some())));
        track.push(rear);
        track.extend(front);
    }
    (track, places)
}

/// Every amoebot takes over the body of the one ahead, and the front ends on the node `ahead`.
/// With several nodes ahead, the chain advances by as many places.
///
/// `chain` lists the last amoebot first, each with its rear end. One place takes 3 rounds if
/// the chain alternates between contracted and expanded amoebots.
pub(crate) fn tunnel(chain: &[(Id, Body, End)], ahead: &[Node]) -> Film<Pose> {
    let ends = chain.iter().map(|&(_, body, rear)| [body.end(rear), body.end(rear.other())]);
    let (track, places) = lay_track(ends.chain(ahead.iter().map(|&node| [node; 2])));
    let goals = places[ahead.len()..].iter().map(|&(_, front)| front).collect();
    let mut tunnel =
        Tunnel { at: places[..chain.len()].to_vec(), goals, rear_goal: places[ahead.len()].0 };
    let mut poses = Vec::new();
    loop {
        let (mut movers, mut handovers) = (Vec::new(), Vec::new());
        tunnel.advance(|stride| match stride {
            Stride::Leave => movers.push(0),
            Stride::Grow(k, _) => movers.push(k),
            Stride::Take(k, node) => {
                // One that has expanded on the way has its tail at the rear.
                let ((giver, _, rear), began) = (chain[k + 1], places[k + 1]);
                let is_as_it_began = began == (node as u32 + 1, node as u32 + 2);
                handovers.push((
                    chain[k].0,
                    Slot::new(giver, if is_as_it_began { rear } else { End::Tail }),
                ));
                movers.extend([k, k + 1]);
            }
        });
        if movers.is_empty() {
            let ids = chain.iter().map(|&(id, ..)| id);
            return Film::of(poses).within(|members| Span::new("tunnel", members), ids);
        }
        let body = |k: usize| {
            let [rear, front] = [tunnel.at[k].0, tunnel.at[k].1].map(|node| track[node as usize]);
            (chain[k].0, Body { tail: rear, dir: (front - rear).dir() })
        };
        poses.push(Pose { bodies: movers.into_iter().map(body).collect(), handovers });
    }
}
