//! Turns the histories of a recorded run into rounds.

use serde::Deserialize;

use super::{Save, Vector, damaged};
use crate::error::{Error, Result};
use crate::format::values::One;
use crate::grid::{DirSet, Node, Offset};
use crate::model::{Body, End, Engine, Id, Round, Structure, spell_and_run};
use crate::plan::{Action, MAX_ROUNDS, Step};
use crate::scenario::Schedule;

/// Histories list changes only, so a small file can stand for a great deal of work.
const MAX_AMOEBOT_ROUNDS: usize = 20_000_000;

#[derive(Deserialize)]
pub(super) struct History<T> {
    values: Vec<T>,
    rounds: Vec<One<i32>>,
}

impl<T> History<T> {
    pub fn at(&self, round: u32) -> Option<&T> {
        self.values.get(
            self.rounds.partition_point(|from| i64::from(from.0) <= round.into()).checked_sub(1)?,
        )
    }

    /// Each value with the first round in which it holds.
    pub fn into_changes(self) -> impl Iterator<Item = (u32, T)> {
        self.rounds.into_iter().map(|One(round)| round.max(0) as u32).zip(self.values)
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Movement {
    movement_action: One<i32>,
    movement_offset: Vector,
    jm_offset: Vector,
}

const EXPAND: i32 = 0;
const CONTRACT_INTO_HEAD: i32 = 1;
const CONTRACT_INTO_TAIL: i32 = 2;
const TAKE: i32 = 3;
const GIVE_AND_KEEP_HEAD: i32 = 4;

/// The bonds that stayed, each listed by one of its amoebots. None lists more than ten.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Bonds {
    #[serde(default)]
    bond_movements: Vec<Bond>,
}

/// The two ends before and after the round, seen from the tail of the amoebot that lists it.
#[derive(Deserialize)]
struct Bond {
    start1: Vector,
    end1: Vector,
    start2: Vector,
    end2: Vector,
}

pub(super) fn schedule(save: &Save, start: &Structure, rounds: u32) -> Result<Schedule> {
    if rounds as usize >= MAX_ROUNDS || rounds as usize * start.size() > MAX_AMOEBOT_ROUNDS {
        let cause = format!(
            "{rounds} rounds of {} amoebots are beyond the limit for a recorded run",
            start.size()
        );
        return Err(Error::new(cause).cure(format!("record under {MAX_ROUNDS} rounds, and at most {MAX_AMOEBOT_ROUNDS} amoebots times rounds")));
    }
    let (mut engine, mut steps) = (Engine::new(start.clone()), Vec::new());
    let mut before = save.bodies(0)?;
    for number in 1..=rounds {
        let after = save.bodies(number)?;
        let round = round(save, number, engine.structure(), &before, &after)
            .map_err(|why| damaged(format!("round {number} cannot be followed: {why}")))?;
        let fails = engine.prepare(&round).is_err();
        let ends_as_recorded = |id: Id| engine.heading(id) == Some(after[id.index()]);
        if let Some(id) = engine.structure().ids().find(|&id| !fails && !ends_as_recorded(id)) {
            return Err(damaged(format!(
                "the moves recorded for round {number} do not take particle {id} to {}, where it is recorded",
                after[id.index()]
            )));
        }
        let round = spell_and_run(&mut engine, &round).into_owned();
        steps.push(Step::from(Action::Round(round.into())));
        // The first fault ends a run, and there is no state to read further rounds against.
        if fails || !engine.structure().bodies().eq(after.iter().copied()) {
            break;
        }
        before = after;
    }
    Ok(Schedule { steps, ..Schedule::default() })
}

fn round(
    save: &Save,
    number: u32,
    structure: &Structure,
    before: &[Body],
    after: &[Body],
) -> Result<Round, String> {
    let slot_at = |node: Node| {
        structure.slot_at(node).ok_or(format!("it refers to node {node}, which is free"))
    };
    let movement =
        |id: Id| save.particles[id.index()].joint_movement_history.as_ref()?.at(number).copied();
    let mut round = Round::new();
    let mut carried = vec![DirSet::NONE; before.len()];
    for (id, particle) in structure.ids().zip(&save.particles) {
        let tail = after[id.index()].tail;
        let old_tail =
            tail + -movement(id).map_or(Offset::ZERO, |movement| movement.jm_offset.offset());
        let bonds = particle.bond_movement_history.as_ref().and_then(|history| history.at(number));
        for bond in bonds.iter().flat_map(|bonds| bonds.bond_movements.iter().take(12)) {
            let [from, to] = [bond.start1, bond.end1].map(|end| old_tail + end.offset());
            let dir = (to - from)
                .dir()
                .ok_or(format!("its bond from {from} to {to} is no edge of the grid"))?;
            round.keeps_only = true;
            round.hold(slot_at(from)?, dir.into());
            // The simulator may swap a bond's ends, so either one on a new head counts as carried.
            let ends = [bond.start2, bond.end2].map(|end| Some(tail + end.offset()));
            for (node, port) in [(from, dir), (to, -dir)] {
                let holder = slot_at(node)?.id().index();
                carried[holder] |= DirSet::when(ends.contains(&after[holder].head()), port);
            }
        }
    }
    for (id, movement) in structure.ids().filter_map(|id| Some((id, movement(id)?))) {
        let (body, step) = (before[id.index()], movement.movement_offset.offset());
        match movement.movement_action.0 {
            EXPAND => round.expand_carrying(
                id,
                step.dir().ok_or(format!("particle {id} expands in no direction"))?,
                carried[id.index()],
            ),
            CONTRACT_INTO_HEAD | CONTRACT_INTO_TAIL => round.contract.push(id),
            TAKE => round.handover.push((id, slot_at(body.tail + step)?.into())),
            _ => {}
        }
        if round.anchor.is_none() && movement.jm_offset.offset() == Offset::ZERO {
            let keeps_head =
                matches!(movement.movement_action.0, CONTRACT_INTO_HEAD | GIVE_AND_KEEP_HEAD);
            round.anchor =
                Some(slot_at(body.end(if keeps_head { End::Head } else { End::Tail }))?.into());
        }
    }
    Ok(round)
}
