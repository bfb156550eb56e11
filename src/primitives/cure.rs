//! The cure for a structural fault in a step of calls.
//!
//! The engine's own cure might be a bond that the primitive is made of, and is for one round only.
//! This one spares the calls' bonds, and is tried on the whole step.

use super::layout::{Layout, Role};
use crate::model::{Evidence, Fault, Id, NodeName, Remedy, bonds, mending};
use crate::plan::{Builder, Keep, Strand, cured};

type Bonds = Vec<[NodeName; 2]>;

/// A step of calls whose round `index` has just failed in `builder`.
pub(super) struct Failure<'a> {
    pub builder: &'a Builder,
    pub strands: &'a [Strand],
    pub layout: &'a Layout,
    pub index: usize,
}

impl Failure<'_> {
    /// The fault with its cure, if it is a structural one.
    pub fn diagnosis(&self) -> Option<Box<Fault>> {
        let mut fault = self.builder.fault.clone()?;
        let (engine, round) = (self.builder.engine(), self.builder.record.rounds.last()?);
        let Evidence::Cycle(cycle) = &fault.evidence else { return None };
        let remedy = self.remedy_for(&fault);
        let may_part = |ids: [Id; 2]| self.may_part(ids, remedy);
        // To let go at a far end leaves all the rest in place, so that goes first among equals.
        let far_ends =
            Vec::from_iter(self.strands.iter().filter_map(|own| own.call()?.corners().last()));
        let is_at_a_far_end =
            |ids: [Id; 2]| may_part(ids) && ids.iter().any(|id| far_ends.contains(&id));
        let mut options = mending::options(engine, round, cycle, is_at_a_far_end);
        options.extend(mending::options(engine, round, cycle, may_part));
        options.sort_by_key(Vec::len);
        options.dedup();

        let working = if remedy == Remedy::OnTheCall && self.index == 0 {
            options.iter().find_map(|bonds| self.completed(bonds.clone()))
        } else {
            options.iter().find(|bonds| mending::is_sound_without(engine, round, bonds)).cloned()
        };
        let is_enough = working.is_some();
        let mut releases = working.or(options.into_iter().next()).unwrap_or_default();
        if remedy == Remedy::OnTheCall {
            // A connection point is contracted before the step, and goes by its bare id there.
            for name in releases.iter_mut().flatten() {
                if self.layout.has(name.id, Role::Point) {
                    *name = name.id.into();
                }
            }
        }
        fault.message += &advice(&releases, remedy, is_enough);
        (fault.releases, fault.remedy) = (releases, Some(remedy));
        Some(fault)
    }

    fn remedy_for(&self, fault: &Fault) -> Remedy {
        let is_from_a_call = self.are_calls_running()
            && fault.causes().iter().any(|id| self.layout.roles.contains_key(id));
        // A call can release only the bonds that it begins with, and own rounds make new ones.
        let has_its_first_bonds = self.index == 0 || !self.layout.has_own_rounds;
        if is_from_a_call && has_its_first_bonds {
            Remedy::OnTheCall
        } else {
            Remedy::InTheOwnRound
        }
    }

    fn are_calls_running(&self) -> bool {
        self.index < self.layout.rounds
    }

    fn may_part(&self, [a, b]: [Id; 2], remedy: Remedy) -> bool {
        if !self.are_calls_running() {
            return true;
        }
        // A tunnel makes new bonds too.
        let is_tunnelling = [a, b].iter().any(|&id| self.layout.has(id, Role::Tunnelling));
        let may_be_new = remedy == Remedy::OnTheCall && self.index > 0 && is_tunnelling;
        self.layout.call_with(a, b).is_none() && !may_be_new
    }

    /// Releases for the first round, with those that later rounds need, if the step is sound then.
    fn completed(&self, mut bonds: Bonds) -> Option<Bonds> {
        loop {
            let mut trial = self.builder.aside(self.builder.structure(), Keep::Verdict);
            trial.settings.swept = self.builder.settings.swept;
            let strands = cured(self.strands, Remedy::OnTheCall, 0, &bonds);
            if super::perform(&mut trial, &strands).is_ok() {
                return Some(bonds);
            }
            let later = trial.fault?;
            if later.remedy != Some(Remedy::OnTheCall) || later.releases.is_empty() {
                return None;
            }
            bonds.extend(later.releases);
        }
    }
}

fn advice(releases: &[[NodeName; 2]], remedy: Remedy, is_enough: bool) -> String {
    if releases.is_empty() {
        return "; no release outside the calls would close it, so change a call or a move".into();
    }
    let place = match remedy {
        Remedy::OnTheCall => "the call's `release`",
        Remedy::InTheOwnRound => "the `release` of this round in `steps`",
    };
    let warning = if is_enough { "" } else { ", but another fault would follow" };
    format!("; releasing {} would close all cycles, in {place}{warning}", bonds(releases, 6))
}
