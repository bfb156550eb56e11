//! Explains a fault that the engine has detected. This runs once, so it favours clarity, and it
//! goes by ids, so that the answer does not depend on how the index happens to be laid out.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Engine, Move, Segment, bonds};
use crate::grid::{Dir, Node, Offset};
use crate::model::{Causes, Evidence, Fault, Half, Id, Slot};
use crate::text::{amoebots, some_of};

pub(super) fn disconnection(engine: &Engine) -> Box<Fault> {
    let structure = &engine.structure;
    let pieces = engine.placement.pieces(structure);
    let mut piece_of = vec![0; structure.size()];
    for (number, piece) in pieces.iter().enumerate() {
        piece.iter().for_each(|id| piece_of[id.index()] = number);
    }
    let seams: Vec<[Slot; 2]> = (pieces[1].iter().flat_map(|&id| structure.named(id.into())))
        .flat_map(|slot| structure.bonds_at(slot).map(move |(_, other)| [slot, other]))
        .filter(|[_, other]| piece_of[other.id().index()] != 1)
        .collect();
    let loose = amoebots(&pieces[1], 4);
    let message = format!(
        "the structure falls into {} pieces: no bond that stays holds {loose} to the rest",
        pieces.len()
    );
    // The pieces of a drawing do not touch at all.
    let seam = seams.first().copied().unwrap_or([Slot::tail(pieces[1][0]); 2]);
    let (victims, seam) = (pieces[1].clone(), seam.map(|slot| structure.node(slot)));
    let causes = Causes::Releases(seams.iter().map(|seam| seam.map(Slot::id)).collect());
    Fault::new(Half::Release, message, Evidence::Pieces { pieces, seam }, victims, causes)
}

pub(super) fn open_cycle(engine: &Engine) -> Box<Fault> {
    let conflict_from = |root| Search::new(engine, root).conflict.expect("a cycle does not close");
    // Searching again from the first conflict gives a short cycle, near the cause.
    let search = Search::new(engine, conflict_from(Slot::tail(Id(0))).0);
    let (a, b, gap) = search.conflict.expect("a cycle does not close");
    let (mut there, mut back) = (search.path_to(a), search.path_to(b));
    let common = there.iter().zip(&back).take_while(|(a, b)| a == b).count();
    there.drain(..common - 1);
    there.extend(back.drain(common..).rev());
    let mut victims: Vec<Id> = there.iter().map(|slot| slot.id()).collect();
    victims.sort_unstable();
    victims.dedup();
    let nodes = there.iter().map(|&slot| engine.structure.node(slot)).collect();
    there.push(there[0]);
    let suspects = pullers(engine, &there);
    let mut movers: Vec<Id> = suspects.iter().map(|&(id, _)| id).collect();
    // A cycle may pass through a mover twice.
    let mut named = FxHashSet::default();
    movers.retain(|&id| named.insert(id));
    let cause = match movers[..] {
        [id] => format!("the move of {id} opens"),
        _ => format!("the moves of {} open", some_of(movers.iter(), 3)),
    };
    let edges = there.windows(2).filter(|edge| edge[0].id() != edge[1].id());
    let cycle: Vec<_> =
        edges.map(|edge| [edge[0], edge[1]].map(|slot| engine.structure.name(slot))).collect();
    let message =
        format!("the cycle of bonds {} cannot close: {cause} a gap of {gap}", bonds(&cycle, 6));
    let fault =
        Fault::new(Half::Move, message, Evidence::Cycle(nodes), victims, Causes::Moves(suspects));
    Box::new(Fault { cycle, ..*fault })
}

pub(super) fn overlap(engine: &Engine) -> Option<Box<Fault>> {
    let mut taken: FxHashMap<Node, Id> = FxHashMap::default();
    let (node, pair) = engine.structure.ids().find_map(|id| {
        engine.heading(id)?.nodes().find_map(|node| Some((node, [taken.insert(node, id)?, id])))
    })?;
    let heading = [(pair[0], engine.heading(pair[0])?), (pair[1], engine.heading(pair[1])?)];
    let [first, second] = pair.map(|id| how_it_arrives(engine, id));
    let message =
        format!("amoebots {} and {} both end on {node}: {first}, and {second}", pair[0], pair[1]);
    let mut moves = Vec::new();
    for ((id, body), sign) in heading.into_iter().zip([-1, 1]) {
        if let (Some(Move::Expand { dir, .. }), true) = (engine.move_of(id), body.tail != node) {
            moves.push((id, dir * sign));
        }
    }
    moves.extend(pullers_between(engine, pair.map(Slot::tail)));
    let evidence = Evidence::Shared { node, heading };
    Some(Fault::new(Half::Move, message, evidence, pair.to_vec(), Causes::Moves(moves)))
}

fn how_it_arrives(engine: &Engine, id: Id) -> String {
    let shift = engine.displacement(Slot::tail(id)).unwrap_or_default();
    match (engine.move_of(id), shift) {
        (Some(Move::Expand { dir, .. }), Offset::ZERO) => format!("{id} expands {dir}"),
        (Some(Move::Expand { dir, .. }), _) => {
            format!("{id} is carried {shift} as it expands {dir}")
        }
        (Some(Move::Contract), _) => format!("{id} contracts there"),
        (Some(Move::Take { .. }), Offset::ZERO) => format!("{id} takes part in a handover there"),
        (_, Offset::ZERO) => format!("{id} stands still"),
        _ => format!("{id} is carried {shift}"),
    }
}

pub(super) fn crossing(engine: &Engine, pair: [Segment; 2]) -> Box<Fault> {
    let [first, second] = pair.map(|segment| match segment.slots {
        [a, b] if a.id() == b.id() => format!("the body of amoebot {}", a.id()),
        [a, b] => format!("the bond {}-{}", engine.structure.name(a), engine.structure.name(b)),
    });
    let message = format!("{first} and {second} run into each other on their way");
    let mut victims: Vec<Id> =
        pair.iter().flat_map(|segment| segment.slots).map(Slot::id).collect();
    let mut named = FxHashSet::default();
    victims.retain(|&id| named.insert(id));
    let mut moves = pullers_between(engine, pair.map(|segment| segment.slots[0]));
    // Besides being carried, a body may grow, and a bond may go with a new head.
    for (Segment { slots, before, after }, sign) in pair.into_iter().zip([-1, 1]) {
        let carried = before[0] + engine.displacement(slots[0]).unwrap_or_default();
        let own = if slots[0] == slots[1] { after[1] - after[0] } else { after[0] - carried };
        moves.extend(own.dir().map(|dir| (slots[0].id(), dir * sign)));
    }
    Fault::new(Half::Move, message, Evidence::Crossing(pair), victims, Causes::Moves(moves))
}

/// The amoebots whose moves make two nodes move against each other, those nearest to either first.
pub(super) fn pullers_between(engine: &Engine, [a, b]: [Slot; 2]) -> Vec<(Id, Offset)> {
    let mut pullers: VecDeque<_> = pullers(engine, &Search::new(engine, a).path_to(b)).into();
    let mut nearest_first = Vec::new();
    while let Some(front) = pullers.pop_front() {
        nearest_first.push(front);
        nearest_first.extend(pullers.pop_back());
    }
    nearest_first
}

/// The amoebots that stretch or shorten a path, and by how much.
fn pullers(engine: &Engine, path: &[Slot]) -> Vec<(Id, Offset)> {
    let edges = path.windows(2).filter_map(|edge| {
        let dir = (engine.structure.node(edge[1]) - engine.structure.node(edge[0])).dir()?;
        Some([
            (edge[0].id(), engine.pull(edge[0], dir)),
            (edge[1].id(), -engine.pull(edge[1], -dir)),
        ])
    });
    edges.flatten().filter(|&(_, shift)| shift != Offset::ZERO).collect()
}

/// A breadth-first search over the edges that stay, up to the first that contradicts the others.
struct Search {
    /// By slot: where it was reached from, and its displacement against the root.
    reached: Vec<Option<(Slot, Offset)>>,
    /// The two ends of that edge, and how far they miss each other.
    conflict: Option<(Slot, Slot, Offset)>,
}

impl Search {
    fn new(engine: &Engine, root: Slot) -> Search {
        let structure = &engine.structure;
        let mut reached = vec![None; 2 * structure.size()];
        reached[root.index()] = Some((root, Offset::ZERO));
        let mut queue = VecDeque::from([(root, Offset::ZERO)]);
        while let Some((slot, shift)) = queue.pop_front() {
            for dir in Dir::ALL.into_iter().filter(|&dir| engine.stays(slot, dir)) {
                let Some(next) = structure.slot_at(structure.node(slot) + dir) else { continue };
                let wanted = shift + engine.pull(slot, dir) - engine.pull(next, -dir);
                match reached[next.index()] {
                    None => {
                        reached[next.index()] = Some((slot, wanted));
                        queue.push_back((next, wanted));
                    }
                    Some((_, has)) if has != wanted => {
                        return Search { reached, conflict: Some((slot, next, wanted - has)) };
                    }
                    Some(_) => {}
                }
            }
        }
        Search { reached, conflict: None }
    }

    /// The nodes from the root to `end`.
    fn path_to(&self, end: Slot) -> Vec<Slot> {
        let previous =
            |&slot: &Slot| Some(self.reached[slot.index()]?.0).filter(|&from| from != slot);
        let mut path: Vec<Slot> = std::iter::successors(Some(end), previous).collect();
        path.reverse();
        path
    }
}
