//! Changing the releases and moves of one round.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::edits::Change;
use crate::error::{Error, Result};
use crate::model::{Engine, FaultKind, Id, NodeName, Round, Structure, bonds, mending};
use crate::shapes::Rng;
use crate::text::count;

pub(super) type Bond = [NodeName; 2];

/// A digest of what a round asks for, whatever the order and the spelling of its lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Gist(u64);

impl Gist {
    pub fn of(round: &Round, state: &Structure) -> Gist {
        // `3` and `3t` are one node, unless amoebot 3 is expanded.
        let is_expanded = |id: Id| id.index() < state.size() && state.is_expanded(id);
        let node = |name: NodeName| (name.id, if is_expanded(name.id) { name.end } else { None });
        let mut gist = Gist(0);
        gist.add((round.keeps_only, &round.refused));
        for &[a, b] in round.keep.iter().chain(&round.release) {
            let mut meant = between(state, (a, Some(b)));
            if meant.is_empty() {
                meant.push([a, b]);
            }
            for [a, b] in meant {
                gist.add(("bond", node(a).min(node(b)), node(a).max(node(b))));
            }
        }
        for (id, dir, carried) in round.expansions() {
            gist.add(("expand", id, dir));
            carried.into_iter().for_each(|name| gist.add(("carry", id, node(name))));
        }
        round.contract.iter().for_each(|id| gist.add(("contract", id)));
        round.handover.iter().for_each(|&(id, name)| gist.add(("handover", id, node(name))));
        gist
    }

    fn add(&mut self, request: impl Hash) {
        let mut hasher = DefaultHasher::new();
        request.hash(&mut hasher);
        self.0 = self.0.wrapping_add(hasher.finish());
    }
}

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
        Change::Bond { a, b, stays } => {
            let named = set_bonds(round, state, (a, b), stays)?;
            kept.retain(|&own| !named.iter().any(|&bond| is_same(own, bond)));
            if stays {
                kept.extend(&named);
            }
            format!("{} {}", if stays { "kept" } else { "released" }, bonds(&named, 6))
        }
        Change::Expand(id, dir) => {
            require(state, id, false)?;
            *round = without(round, id).expand(id, dir);
            format!("{id} expands {dir}")
        }
        Change::Contract(id) => {
            require(state, id, true)?;
            *round = without(round, id).contract(id);
            format!("{id} contracts")
        }
        Change::Handover(id, name) => {
            require(state, id, false).and(require(state, name.id, true))?;
            let [[_, taken]] = existing(state, (id.into(), Some(name)))?[..] else {
                return Err(Error::new(format!("amoebot {id} touches both ends of {name}"))
                    .cure(format!("write {name}t or {name}h")));
            };
            *round = without(&without(round, id), name.id).handover(id, taken);
            format!("{id} takes {taken}")
        }
        Change::Carry(id, name) => {
            existing(state, (id.into(), Some(name)))?;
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
                exists(state, id)?;
            }
            *round = without(round, id);
            format!("{id} makes no move")
        }
        Change::Mend => mend(round, state, kept)?,
    })
}

fn exists(state: &Structure, id: Id) -> Result<()> {
    state.get(id).map(drop).ok_or_else(|| {
        Error::new(format!("there is no amoebot {id}"))
            .cure(format!("the ids go from 0 to {}", state.size() - 1))
    })
}

fn require(state: &Structure, id: Id, is_expanded: bool) -> Result<()> {
    exists(state, id)?;
    match (state.is_expanded(id), is_expanded) {
        (true, false) => Err(Error::new(format!("amoebot {id} is expanded before this round"))
            .cure("it can contract, or give a node to a contracted neighbour")),
        (false, true) => Err(Error::new(format!("amoebot {id} is contracted before this round"))
            .cure("let it expand, and go on with `next`")),
        _ => Ok(()),
    }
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
fn between(state: &Structure, (a, b): (NodeName, Option<NodeName>)) -> Vec<Bond> {
    let ends = state.named(a).flat_map(|own| state.bonds_at(own).map(move |(_, far)| [own, far]));
    let ends = ends.filter(|&[_, far]| b.is_none_or(|b| b.fits(far.into())));
    ends.map(|bond| bond.map(|slot| state.name(slot))).collect()
}

fn existing(state: &Structure, (a, b): (NodeName, Option<NodeName>)) -> Result<Vec<Bond>> {
    b.iter().chain([&a]).try_for_each(|name| exists(state, name.id))?;
    Some(between(state, (a, b))).filter(|found| !found.is_empty()).ok_or_else(|| {
        let other = b.map_or(String::new(), |b| format!(" to {b}"));
        Error::new(format!("{a} has no bond{other} before this round"))
            .cure(format!("`print {}` lists its bonds", a.id))
    })
}

fn is_same([a, b]: Bond, [c, d]: Bond) -> bool {
    a.fits(c) && b.fits(d) || a.fits(d) && b.fits(c)
}

/// Puts bonds on the round's list or takes them off, whether that says what stays or what goes.
fn set_bonds(
    round: &mut Round,
    state: &Structure,
    (a, b): (NodeName, Option<NodeName>),
    stays: bool,
) -> Result<Vec<Bond>> {
    let is_listed = stays == round.keeps_only;
    let list = if round.keeps_only { &mut round.keep } else { &mut round.release };
    // After an edit further up, the list may name a bond that is no longer there.
    let gone = b.map(|b| [a, b]).filter(|&bond| {
        !is_listed
            && between(state, (a, b)).is_empty()
            && list.iter().any(|&own| is_same(own, bond))
    });
    let chosen = gone.map_or_else(|| existing(state, (a, b)), |bond| Ok(vec![bond]))?;
    let is_chosen = |own: &Bond| chosen.iter().any(|&bond| is_same(*own, bond));
    if is_listed {
        let new = chosen.iter().filter(|&&bond| !list.iter().any(|&own| is_same(own, bond)));
        list.extend(new.collect::<Vec<_>>());
    } else {
        // A bare id may stand for other bonds too, which stay on the list.
        let touched: Vec<Bond> = list.extract_if(.., |own| is_chosen(own)).collect();
        let meant = touched.into_iter().flat_map(|[a, b]| between(state, (a, Some(b))));
        list.extend(meant.filter(|own| !is_chosen(own)));
    }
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
        set_bonds(round, state, (a, Some(b)), false)?;
    }
    Ok(format!("released {}: {}", count(releases.len(), "bond"), bonds(&releases, 6)))
}
