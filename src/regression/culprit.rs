//! Who makes two runs differ, in words.

use super::alignment::{Alignment, is_released};
use crate::debugger::describe::{body, own_move};
use crate::format::snapshot::frames::origin;
use crate::grid::Dir;
use crate::model::{Id, Move, Position, Slot};
use crate::plan::Timeline;

/// A sentence for each amoebot or bond that differs, with its amoebots on each side.
pub(super) type Culprits = Vec<(String, [Vec<Id>; 2])>;

/// `at` is the first position that differs, so the states before it are the same up to translation.
pub(super) fn between(timelines: &[Timeline; 2], at: Position, [a, b]: [&str; 2]) -> Culprits {
    let [one, other] =
        timelines.each_ref().map(|own| own.at(if at.is_half() { at } else { at.minus(1) }));
    if !one.position().is_half() || one.position() != other.position() {
        return Vec::new();
    }
    let (state, shift) = (one.structure(), origin(&other) - origin(&one));
    let mut culprits = Vec::new();
    for slot in state.slots() {
        let Some(twin) = other.structure().slot_at(state.node(slot) + shift) else { continue };
        let ids = [slot.id(), twin.id()];
        if at.is_half() {
            for (dir, far) in state.bonds_at(slot).filter(|&(_, far)| slot < far) {
                let (ends, stays) =
                    ([slot, far].map(|end| state.name(end)), one.engine().stays(slot, dir));
                let [goes_in, stays_in] = if stays { [b, a] } else { [a, b] };
                let words = || {
                    format!(
                        "the bond {}-{} is released in {goes_in} and not in {stays_in}",
                        ends[0], ends[1]
                    )
                };
                if stays != other.engine().stays(twin, dir) {
                    culprits.push((words(), [vec![ids[0], far.id()], vec![ids[1]]]));
                }
            }
        } else if slot == Slot::tail(slot.id()) {
            let words = match [deed(&one, ids[0]), deed(&other, ids[1])] {
                [first, second] if first == second => continue,
                [Some(deed), None] => format!("{deed} in {a} and not in {b}"),
                [None, Some(deed)] => format!("{deed} in {b} and not in {a}"),
                [first, second] => format!(
                    "{} in {a} and {} in {b}",
                    first.unwrap_or_default(),
                    second.unwrap_or_default()
                ),
            };
            culprits.push((format!("{} {words}", ids[0]), ids.map(|id| vec![id])));
        }
    }
    culprits
}

fn deed(timeline: &Timeline, id: Id) -> Option<String> {
    let own = timeline.engine().move_of(id)?;
    let Move::Expand { dir, carry } = own else { return Some(own_move(Some(own))) };
    let is_carried = |&port: &Dir| port != dir && timeline.engine().stays(Slot::tail(id), port);
    let carried: Vec<&str> = carry.iter().filter(is_carried).map(Dir::name).collect();
    Some(match carried[..] {
        [] => format!("expands {dir}"),
        _ => format!("expands {dir} carrying its bond {}", carried.join(" and ")),
    })
}

/// A stored frame has no ids and no moves, so only the new state can be spoken of.
pub(super) fn against_stored(new: &Timeline, alignment: &Alignment) -> Option<(String, Vec<Id>)> {
    let (state, [in_old, in_new]) = (new.structure(), &alignment.differing);
    if let Some(&node) = in_new.nodes.first() {
        let id = state.id_at(node)?;
        let words = format!("amoebot {id} is {} in new, and not in old", body(state.body(id)));
        return Some((words, vec![id]));
    }
    if let Some(&[node, next]) = in_new.bonds.first() {
        let [near, far] = [state.slot_at(node)?, state.slot_at(next)?].map(|slot| state.name(slot));
        let is_released = is_released(new, node, (next - node).dir()?)?;
        let [goes_in, stays_in] = if is_released { ["new", "old"] } else { ["old", "new"] };
        return Some((
            format!("the bond {near}-{far} is released in {goes_in} and not in {stays_in}"),
            vec![near.id, far.id],
        ));
    }
    let node = *in_old.nodes.first()? + alignment.shift;
    Some((format!("old has an amoebot on {node}, and new has not"), Vec::new()))
}
