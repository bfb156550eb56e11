//! From any structure to any other: to a line, and on by the target's plan run backwards.

use super::planner::ready_for;
use super::ready::Ready;
use crate::error::{Error, Result};
use crate::grid::{Dir, DirSet, Offset};
use crate::model::{End, Engine, Id, Members, Move, Ports, Round, Slot, Span, Structure, Target};
use crate::plan::{Action, Algorithm, Builder, Call, Flow, Keep, Record, Run, Strand};
use crate::primitives;

/// As a step of its own: runs an algorithm, and if that ends in a line, goes on to the target.
pub(crate) fn plan_to(
    builder: &mut Builder,
    algorithm: Algorithm,
    target: Option<&Target>,
) -> Result<()> {
    let which = if builder.rounds() == 0 { "start" } else { "state after the steps" };
    let forwards = ready_for(algorithm, builder.structure(), which)?;
    // A halt is no error here: the builder keeps the fault for the run.
    let _ = builder.begin(Action::Algorithm(algorithm).into());
    there_and_on(builder, algorithm, forwards, target).map(drop)
}

/// The same by `auto`, as a part of the current step, and to the builder's own target.
pub(crate) fn reach(builder: &mut Builder) -> Flow {
    let (target, auto) = (builder.target.clone(), Algorithm::Auto);
    let outcome = ready_for(auto, builder.structure(), "state")
        .and_then(|forwards| there_and_on(builder, auto, forwards, target.as_ref()));
    outcome.unwrap_or_else(|error| builder.refuse(auto.span(), error.cause().into()))
}

/// The way on from the line is the algorithm's plan for the target, run backwards.
fn there_and_on(
    builder: &mut Builder,
    algorithm: Algorithm,
    forwards: Ready,
    target: Option<&Target>,
) -> Result<Flow> {
    let Some(target @ Target::Shape(shape)) = target.filter(|_| algorithm.ends_in_a_line()) else {
        return Ok(forwards(builder));
    };
    let from_target = ready_for(algorithm, shape, "target")?;
    if algorithm == Algorithm::Auto && target.is_met_by(builder.structure()) {
        return Ok(Ok(()));
    }
    let mut aside = builder.aside(shape, Keep::Rounds);
    let _ = from_target(&mut aside);
    let run = aside.finish(None);
    if let Some(fault) = run.fault() {
        return Err(Error::new(format!("the plan from the target to a line has a {fault}")));
    }
    Ok(forwards(builder)
        .and_then(|()| if run.stopped { builder.stop() } else { backwards(builder, run) }))
}

/// A line's direction, and its amoebots in that order.
fn along(line: &Structure) -> (Dir, Vec<Id>) {
    let dir = line.line_axis().expect("the algorithm ends in a line");
    let mut ids: Vec<Id> = line.ids().collect();
    let step = dir.offset();
    ids.sort_by_cached_key(|&id| {
        let node = line.body(id).tail;
        node.x * step.x + node.y * step.y
    });
    (dir, ids)
}

/// From a line to the start of `run`, which ends in a line.
fn backwards(builder: &mut Builder, run: Run) -> Flow {
    let ((dir, ids), (wanted, _)) = (along(builder.structure()), along(&run.end));
    if dir != wanted {
        let onto = if dir.is_beside(wanted) { wanted } else { -wanted };
        let shear = Call::shear(ids[0], ids[ids.len() - 1], onto);
        primitives::perform(builder, &[Strand::Call(shear)])?;
    }
    let mut renaming = Renaming { ids: ids.clone(), flipped: vec![false; ids.len()] };
    for (theirs, ours) in along(&run.end).1.into_iter().zip(along(builder.structure()).1) {
        renaming.ids[theirs.index()] = ours;
    }
    let Record { start, done, rounds, spans, algorithms, .. } = run.record;
    let spans = spans.reversed(done, |id| renaming.ids[id.index()]);
    let mut engine = Engine::new((*start).clone());
    let mirrored: Vec<Mirrored> =
        rounds.into_items().map(|round| mirror(&mut engine, &round)).collect();
    builder.record.algorithms.extend(algorithms);
    builder.within(Span::new("reverse", Members::Everyone), |builder| {
        builder
            .play_lazily(spans, mirrored.into_iter().rev().map(|mirrored| renaming.apply(mirrored)))
    })
}

/// The reverse of a round, in the ids and ends of the forward plan.
struct Mirrored {
    round: Round,
    /// For each handover, the end that the forward round gave away.
    given: Vec<End>,
}

/// Runs a round, and returns the one that undoes it over the same bonds.
fn mirror(engine: &mut Engine, forward: &Round) -> Mirrored {
    const CHECKED: &str = "the round has been checked";
    engine.prepare(forward).expect(CHECKED);
    let structure = engine.structure();
    let (mut round, mut given) = (Round::new(), Vec::new());
    // By id: the ports of the bonds that stayed, at the tail and at the head after the round.
    let mut stayed: Vec<[DirSet; 2]> = Vec::with_capacity(structure.size());
    for (id, body) in structure.ids().zip(structure.bodies()) {
        let tail = engine.staying(Slot::tail(id));
        let head = body.dir.map_or(DirSet::NONE, |_| engine.staying(Slot::head(id)));
        let own_move = engine.move_of(id);
        let is_still = engine.displacement(Slot::tail(id)) == Some(Offset::ZERO);
        if round.anchor.is_none() && is_still && !matches!(own_move, Some(Move::Give { .. })) {
            round.anchor = Some(id.tail());
        }
        stayed.push(match (own_move, body.dir) {
            (Some(Move::Expand { carry, .. }), _) => {
                round.contract.push(id);
                [tail & !carry, tail & carry]
            }
            (Some(Move::Contract), Some(dir)) => {
                let (tail, head) = (tail & !DirSet::from(dir), head & !DirSet::from(-dir));
                // Two that contracted side by side had two bonds, and both must pick the same one.
                let is_forward = Dir::FORWARD.contains(&dir);
                round.expand_carrying(id, dir, if is_forward { head } else { head & !tail });
                [tail | head, DirSet::NONE]
            }
            (Some(Move::Take { dir }), _) => {
                let taken = structure.slot_at(body.tail + dir).expect(CHECKED);
                round.handover.push((taken.id(), id.head()));
                given.push(taken.end());
                [tail, engine.staying(taken)]
            }
            (Some(Move::Give { end: End::Tail }), _) => [head, DirSet::NONE],
            _ => [tail, head],
        });
    }
    engine.commit(forward).expect(CHECKED);
    let structure = engine.structure();
    for slot in structure.slots() {
        let stayed = stayed[slot.id().index()][slot.end() as usize];
        let is_new = |&dir: &Dir| {
            !stayed.has(dir)
                && structure.id_at(structure.node(slot) + dir).is_some_and(|id| id != slot.id())
        };
        round.let_go(slot, Dir::FORWARD.into_iter().filter(is_new).collect());
    }
    round.shrink();
    Mirrored { round, given }
}

/// From the forward plan's names to ours.
struct Renaming {
    ids: Vec<Id>,
    /// Who has head and tail the other way round: a node taken back by handover is always a head.
    flipped: Vec<bool>,
}

impl Renaming {
    fn slot(&self, id: Id, end: End) -> Slot {
        Slot::new(self.ids[id.index()], if self.flipped[id.index()] { end.other() } else { end })
    }

    fn apply(&mut self, Mirrored { round: old, given }: Mirrored) -> Round {
        let mut round = Round::new();
        round.anchor = old.anchor.map(|name| self.slot(name.id, End::Tail).into());
        let ports = |ports: &Ports| {
            Ports::new(self.slot(ports.slot().id(), ports.slot().end()), ports.dirs())
        };
        round.release_ports = old.release_ports.iter().map(ports).collect();
        for expansion in old.expand {
            round.expand_carrying(self.ids[expansion.id.index()], expansion.dir, expansion.carry);
        }
        for id in old.contract {
            round.contract.push(self.ids[id.index()]);
            self.flipped[id.index()] = false;
        }
        for ((taker, giver), end) in old.handover.into_iter().zip(given) {
            round.handover.push((self.ids[taker.index()], self.slot(giver.id, End::Head).into()));
            self.flipped[giver.id.index()] = false;
            self.flipped[taker.index()] = end == End::Tail;
        }
        round
    }
}
