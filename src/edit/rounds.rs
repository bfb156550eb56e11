//! Changing the releases and moves of one round.

use super::edits::{Change, Fate};
use crate::error::{Error, Result};
use crate::model::{Engine, FaultKind, Id, NodeName, Round, Structure, bonds, lists_bond, mending};
use crate::shapes::Rng;
use crate::text::count;

pub(super) type Bond = [NodeName; 2];

/// Changes a round that is given by names and starts from `state`, and says what it did. `kept` has
/// the bonds that the user has said are to stay in it.
pub(super) fn change(
    round: &mut Round,
    state: &Structure,
    change: Change,
    kept: &mut Vec<Bond>,
) -> Result<String> {
    if let Some(why) = round.refused.take() {
        if !matches!(change, Change::Expand(..) | Change::Contract(_) | Change::Handover(..)) {
            return Err(Error::new(format!("this step gives no round to change: {why}"))
                .cure("`do` a step before it, `cut` it, or give an amoebot a move in its place"));
        }
        *round = Round::new();
        let said = self::change(round, state, change, kept)?;
        return Ok(format!("{said}, in place of the step that did not fit"));
    }
    Ok(match change {
        Change::Bond(a, b, fate) => {
            let named = set_bonds(round, state, a, b, fate)?;
            kept.retain(|&own| !lists_bond(&named, own));
            if fate == Fate::Stays {
                kept.extend(&named);
            }
            format!(
                "{} {}",
                if fate == Fate::Stays { "kept" } else { "released" },
                bonds(&named, 6)
            )
        }
        Change::Expand(id, dir) => {
            require_contracted(state, id)?;
            let has_one_move = round.movers().filter(|&mover| mover == id).count() == 1;
            match round.expand.iter().position(|expansion| expansion.id == id) {
                // It keeps its place in the list, and so its comment in the file.
                Some(index) if has_one_move => {
                    round.expand[index].dir = dir;
                    round.carry.retain(|&(owner, _)| owner as usize != index);
                }
                _ => *round = without(round, id).expand(id, dir),
            }
            format!("{id} expands {dir}")
        }
        Change::Contract(id) => {
            require_expanded(state, id)?;
            *round = without(round, id).contract(id);
            format!("{id} contracts")
        }
        Change::Handover(id, name) => {
            require_contracted(state, id)?;
            require_expanded(state, name.id)?;
            let [[_, taken]] = existing(state, id.into(), Some(name))?[..] else {
                return Err(Error::new(format!("amoebot {id} touches both ends of {name}"))
                    .cure(format!("write {name}t or {name}h")));
            };
            *round = without(&without(round, id), name.id).handover(id, taken);
            format!("{id} takes {taken}")
        }
        Change::Carry(id, name) => {
            existing(state, id.into(), Some(name))?;
            let index = round.expand.iter().position(|expansion| expansion.id == id);
            let index = index.ok_or_else(|| {
                Error::new(format!("amoebot {id} does not expand in this round"))
                    .cure(format!("`expand {id} DIR` comes first"))
            })? as u32;
            if !round.carry.contains(&(index, name)) {
                let place = round.carry.partition_point(|&(owner, _)| owner <= index);
                round.carry.insert(place, (index, name));
            }
            format!("{id} carries {name}")
        }
        Change::Idle(id) => {
            // An id that no longer exists can be taken out of a round too.
            if !round.movers().any(|mover| mover == id) {
                state.require(id)?;
            }
            *round = without(round, id);
            format!("{id} makes no move")
        }
        Change::Mend => mend(round, state, kept)?,
    })
}

fn require_contracted(state: &Structure, id: Id) -> Result<()> {
    state.require(id)?;
    if state.is_expanded(id) {
        return Err(Error::new(format!("amoebot {id} is expanded before this round"))
            .cure("it can contract, or give a node to a contracted neighbour"));
    }
    Ok(())
}

fn require_expanded(state: &Structure, id: Id) -> Result<()> {
    state.require(id)?;
    if !state.is_expanded(id) {
        return Err(Error::new(format!("amoebot {id} is contracted before this round"))
            .cure("let it expand, and go on with `next`"));
    }
    Ok(())
}

/// The round without an amoebot's move.
pub(super) fn without(round: &Round, id: Id) -> Round {
    let mut rest = Round { expand: Vec::new(), carry: Vec::new(), ..round.clone() };
    for (own, dir, carried) in round.expansions().filter(|&(own, ..)| own != id) {
        rest = carried.into_iter().fold(rest.expand(own, dir), Round::carry);
    }
    rest.contract.retain(|&own| own != id);
    rest.handover.retain(|&(taker, node)| taker != id && node.id != id);
    rest
}

/// The bonds that two names stand for, or all those of one.
pub(super) fn between(state: &Structure, a: NodeName, b: Option<NodeName>) -> Vec<Bond> {
    let bonds = state.bonds_between(a, b).into_iter();
    bonds.map(|(own, _, far)| [state.name(own), state.name(far)]).collect()
}

/// The same, of which there must be one.
fn existing(state: &Structure, a: NodeName, b: Option<NodeName>) -> Result<Vec<Bond>> {
    for name in b.iter().chain([&a]) {
        state.require(name.id)?;
    }
    let found = between(state, a, b);
    if found.is_empty() {
        let other = b.map_or(String::new(), |b| format!(" to {b}"));
        return Err(Error::new(format!("{a} has no bond{other} before this round"))
            .cure(format!("`print {}` lists its bonds", a.id)));
    }
    Ok(found)
}

/// Puts bonds on the round's list or takes them off, whether that says what stays or what goes.
fn set_bonds(
    round: &mut Round,
    state: &Structure,
    a: NodeName,
    b: Option<NodeName>,
    fate: Fate,
) -> Result<Vec<Bond>> {
    let (list, fate_of_the_listed) = match round.keeps_only {
        true => (&mut round.keep, Fate::Stays),
        false => (&mut round.release, Fate::Goes),
    };
    if fate == fate_of_the_listed {
        let chosen = existing(state, a, b)?;
        let new: Vec<Bond> =
            chosen.iter().copied().filter(|&bond| !lists_bond(list, bond)).collect();
        list.extend(new);
        return Ok(chosen);
    }
    let chosen = match (existing(state, a, b), b) {
        // After an edit further up, the list may name a bond that is no longer there.
        (Err(_), Some(b)) if lists_bond(list, [a, b]) => vec![[a, b]],
        (found, _) => found?,
    };
    // A bare id may stand for other bonds too, which stay on the list.
    let touched: Vec<Bond> = list.extract_if(.., |own| lists_bond(&chosen, *own)).collect();
    let meant = touched.into_iter().flat_map(|[a, b]| between(state, a, Some(b)));
    list.extend(meant.filter(|&own| !lists_bond(&chosen, own)));
    Ok(chosen)
}

/// The bonds that `mend` releases. None means that no release would close all cycles.
pub(super) fn cure(round: &Round, state: &Structure, kept: &[Bond]) -> Result<Option<Vec<Bond>>> {
    let mut engine = Engine::new(state.clone());
    match engine.prepare(round) {
        Ok(()) => Ok(Some(Vec::new())),
        Err(fault) if fault.kind() == FaultKind::Structural => {
            let mut rng = Rng::new(0);
            Ok(mending::gentle_releases(&engine, round, kept, || rng.next()))
        }
        Err(fault) => Err(Error::new(format!("releases cannot mend this: {}", fault.message))
            .cure("change the round by `bond` or `idle`")),
    }
}

fn mend(round: &mut Round, state: &Structure, kept: &[Bond]) -> Result<String> {
    let Some(releases) = cure(round, state, kept)? else {
        let spared = if kept.is_empty() {
            String::new()
        } else {
            format!(" while you keep {}", bonds(kept, 6))
        };
        return Err(Error::new(format!("no release closes the cycle{spared}"))
            .cure("change a move or what it carries, or `release` a bond yourself"));
    };
    if releases.is_empty() {
        return Ok("no cycle is strained".into());
    }
    for &[a, b] in &releases {
        set_bonds(round, state, a, Some(b), Fate::Goes)?;
    }
    Ok(format!("released {}: {}", count(releases.len(), "bond"), bonds(&releases, 6)))
}
