//! Plans given as states. The round between two states keeps the bonds that keep their direction.

use rustc_hash::FxHashMap;

use super::film::{Beat, Film};
use super::{Builder, Flow};
use crate::grid::{Dir, DirSet, Node};
use crate::model::{Body, End, Id, Round, Slot, Structure};

/// A contracted amoebot and its node.
pub(crate) type Spot = (Id, Node);

/// What changes in one round.
#[derive(Clone, Default)]
pub(crate) struct Pose {
    /// Where the amoebots that move or are moved end up.
    pub bodies: Vec<(Id, Body)>,
    /// Each taker, and the node that it gets.
    pub handovers: Vec<(Id, Slot)>,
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
pub(crate) struct Cast {
    ids: Vec<Id>,
    bodies: Vec<Body>,
    index: FxHashMap<Id, usize>,
    /// The connection points. Their bonds are held from the other side, because another primitive
    /// may expand them, and then we would not know which end to name.
    points: Option<[Id; 2]>,
}

impl Cast {
    pub fn new(members: Vec<(Id, Body)>, points: Option<[Id; 2]>) -> Cast {
        let index = members.iter().enumerate().map(|(index, &(id, _))| (id, index)).collect();
        let (ids, bodies) = members.into_iter().unzip();
        Cast { ids, bodies, index, points }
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

    /// An amoebot's index. Poses mostly go through the members in order, which `guess` exploits.
    fn find(&self, id: Id, guess: usize) -> usize {
        if self.ids.get(guess) == Some(&id) { guess } else { self.index[&id] }
    }

    pub fn round_to(&mut self, pose: &Pose) -> Round {
        let before = self.bodies.clone();
        let mut k = 0;
        for &(id, body) in &pose.bodies {
            k = self.find(id, k + 1);
            self.bodies[k] = body;
        }
        // The state afterwards as far as the bonds can tell: a handover moves no node.
        let mut after = self.bodies.clone();
        let mut round = Round { keeps_only: true, ..Round::new() };
        for &(taker, given) in &pose.handovers {
            let (t, g) = (self.index[&taker], self.index[&given.id()]);
            let shift = after[g].tail - before[g].end(given.end().other());
            round.handover.push((taker, given.into()));
            (after[t], after[g]) = (before[t].shifted(shift), before[g].shifted(shift));
        }
        // The two places that the bonds of a node may end on; they differ for an expansion.
        let places = |k: usize, end: End| match before[k].dir {
            None => [after[k].tail, after[k].end(End::Head)],
            Some(_) => [after[k].end(end); 2],
        };
        // The cast by itself, with the indices for ids.
        let alone = Structure::restore(&before);
        for (k, (&id, body)) in self.ids.iter().zip(&before).enumerate() {
            let mut carry = DirSet::NONE;
            for (end, node) in body.ends() {
                let (own, mut held) = (places(k, end), DirSet::NONE);
                for (dir, other) in alone.bonds_at(Slot::new(Id(k as u32), end)) {
                    let theirs = places(other.id().index(), other.end());
                    // Two that expand side by side fit in two ways, and must pick the same one.
                    let fitting = if Dir::FORWARD.contains(&dir) {
                        own.into_iter().find(|&place| theirs.contains(&(place + dir)))
                    } else {
                        theirs
                            .map(|place| place + -dir)
                            .into_iter()
                            .find(|place| own.contains(place))
                    };
                    if let Some(place) = fitting {
                        held |= DirSet::when(self.holds_for(id, self.ids[other.id().index()]), dir);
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
