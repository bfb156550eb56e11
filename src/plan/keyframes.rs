//! Plans given as states. The round between two states keeps the bonds that keep their direction.

use rustc_hash::FxHashMap;

use super::film::{Beat, Film};
use super::{Builder, Flow};
use crate::grid::{Dir, DirSet, Node};
use crate::model::{Body, End, Id, Round, Slot};

/// A contracted amoebot and its node.
pub(super) type Spot = (Id, Node);

/// What changes in one round.
#[derive(Clone, Default)]
pub(super) struct Pose {
    /// Where the amoebots that move or are moved end up.
    pub bodies: Vec<(Id, Body)>,
    /// Each taker and its giver. Neither is displaced in that round.
    pub handovers: Vec<(Id, Id)>,
}

impl Beat for Pose {
    fn join(&mut self, other: Pose) {
        self.bodies.extend(other.bodies);
        self.handovers.extend(other.handovers);
    }
}

impl FromIterator<(Id, Body)> for Pose {
    fn from_iter<I: IntoIterator<Item = (Id, Body)>>(bodies: I) -> Pose {
        Pose { bodies: bodies.into_iter().collect(), handovers: Vec::new() }
    }
}

/// The amoebots that a film is about, in its own coordinates.
pub(super) struct Cast {
    members: Vec<(Id, Body)>,
    index: FxHashMap<Id, usize>,
    /// The connection points. Their bonds are held from the other side, because another primitive
    /// may expand them, and then we would not know which end to name.
    points: Option<[Id; 2]>,
}

impl Cast {
    pub fn new(members: Vec<(Id, Body)>, points: Option<[Id; 2]>) -> Cast {
        let index = members.iter().enumerate().map(|(index, &(id, _))| (id, index)).collect();
        Cast { members, index, points }
    }

    /// Plays a film on the whole structure.
    pub fn perform(builder: &mut Builder, film: Film<Pose>) -> Flow {
        if film.beats.is_empty() {
            return Ok(());
        }
        let structure = builder.structure();
        let mut cast = Cast::new(structure.ids().zip(structure.bodies()).collect(), None);
        builder.play_lazily(film.spans, film.beats.iter().map(|pose| cast.round_to(pose)))
    }

    pub fn round_to(&mut self, pose: &Pose) -> Round {
        let before = self.members.clone();
        for &(id, body) in &pose.bodies {
            self.members[self.index[&id]].1 = body;
        }
        // The state afterwards as far as the bonds can tell: a handover moves no node.
        let mut after: Vec<Body> = self.members.iter().map(|&(_, body)| body).collect();
        let mut round = Round { keeps_only: true, ..Round::new() };
        for &(taker, giver) in &pose.handovers {
            let (t, g) = (self.index[&taker], self.index[&giver]);
            let end = if after[g].tail == before[g].1.tail { End::Head } else { End::Tail };
            round.handover.push((taker, Slot::new(giver, end).into()));
            (after[t], after[g]) = (before[t].1, before[g].1);
        }
        let nodes = before
            .iter()
            .enumerate()
            .flat_map(|(k, (_, body))| body.ends().map(move |(end, node)| (node, (k, end))));
        let at: FxHashMap<Node, (usize, End)> = nodes.collect();
        // The two places that the bonds of a node may end on; they differ for an expansion.
        let places = |k: usize, end: End| match before[k].1.dir {
            None => [after[k].tail, after[k].end(End::Head)],
            Some(_) => [after[k].end(end); 2],
        };
        for (k, &(id, body)) in before.iter().enumerate() {
            let mut carry = DirSet::NONE;
            for (end, node) in body.ends() {
                let (own, mut held) = (places(k, end), DirSet::NONE);
                for dir in Dir::ALL {
                    let Some(&(other, other_end)) = at.get(&(node + dir)).filter(|at| at.0 != k)
                    else {
                        continue;
                    };
                    if let Some(&place) =
                        own.iter().find(|&&place| places(other, other_end).contains(&(place + dir)))
                    {
                        held |= DirSet::when(self.holds_for(id, before[other].0), dir);
                        carry |= DirSet::when(place != own[0], dir);
                    }
                }
                round.hold(Slot::new(id, end), held);
                if round.anchor.is_none() && own[0] == node {
                    round.anchor = Some(Slot::new(id, end).into());
                }
            }
            match (body.dir, after[k].dir) {
                (None, Some(dir)) => round.expand_carrying(id, dir, carry),
                (Some(_), None) => round.contract.push(id),
                _ => {}
            }
        }
        round
    }

    fn holds_for(&self, id: Id, other: Id) -> bool {
        self.points.is_none_or(|[from, to]| id != from && (id != to || other == from))
    }
}
