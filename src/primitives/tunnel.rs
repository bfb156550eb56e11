//! The tunnelling primitive (Algorithm 1 and Lemma 1).

use crate::grid::Node;
use crate::model::{Body, End, Id, Slot, Span};
use crate::plan::{Film, Pose};

/// Every amoebot takes over the body of the one ahead, and the front ends on the node `ahead`.
/// With several nodes ahead, the chain advances by as many places.
///
/// `chain` lists the last amoebot first, each with its rear end. One place takes 3 rounds if
/// the chain alternates between contracted and expanded amoebots.
pub(crate) fn tunnel(chain: &[(Id, Body, End)], ahead: &[Node]) -> Film<Pose> {
    // A place is a stretch of the track: its rear node and its front node.
    let (mut track, mut places) = (Vec::new(), Vec::new());
    let ends = chain.iter().map(|&(_, body, rear)| [body.end(rear), body.end(rear.other())]);
    for [rear, front] in ends.chain(ahead.iter().map(|&node| [node; 2])) {
        places.push((track.len(), track.len() + usize::from(rear != front)));
        track.push(rear);
        track.extend((rear != front).then_some(front));
    }
    let (mut at, goals) = (places[..chain.len()].to_vec(), &places[ahead.len()..]);
    let mut poses = Vec::new();
    while at != goals {
        let (before, mut pose) = (at.clone(), Pose::default());
        let mut go = |k: usize, (rear, front): (usize, usize)| {
            at[k] = (rear, front);
            pose.bodies.push((
                chain[k].0,
                Body { tail: track[rear], dir: (track[front] - track[rear]).dir() },
            ));
        };
        let mut handovers = Vec::new();
        for (k, &(rear, front)) in
            before.iter().enumerate().filter(|&(k, &place)| place != goals[k])
        {
            match before.get(k + 1) {
                _ if rear < front && k == 0 => go(k, (front, front)),
                _ if rear < front => {}
                None => go(k, (rear, rear + 1)),
                Some(&(next_rear, next_front)) if next_rear < next_front => {
                    go(k, (rear, next_rear));
                    go(k + 1, (next_front, next_front));
                    let (giver, body, rear) = chain[k + 1];
                    let is_as_it_began =
                        body.dir.is_some() && (next_rear, next_front) == places[k + 1];
                    handovers.push((
                        chain[k].0,
                        Slot::new(giver, if is_as_it_began { rear } else { End::Tail }),
                    ));
                }
                Some(_) => {}
            }
        }
        poses.push(Pose { handovers, ..pose });
    }
    Film::of(poses).within(|members| Span::new("tunnel", members), chain.iter().map(|&(id, ..)| id))
}
