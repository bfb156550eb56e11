//! The cure for a structural fault in a step of calls.
//!
//! The engine's own cure might be a bond that the primitive is made of, and is for one round only.
//! This one spares the calls' bonds, and is tried on the whole step.

use super::layout::{Layout, Role};
use crate::grid::Node;
use crate::model::{Evidence, Fault, Id, NodeName, Remedy, Round, bonds, mending};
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
        let Evidence::Cycle(cycle) = &fault.evidence else { return None };
        let remedies = self.remedies(&fault);
        let options = self.options(cycle, remedies[0]);
        let mut working = None;
        for &remedy in &remedies {
            if let Some(bonds) = options.iter().find_map(|bonds| self.try_out(remedy, bonds)) {
                working = Some((remedy, bonds));
                break;
            }
        }
        let warning = if working.is_some() { "" } else { ", but another fault would follow" };
        let shortest = options.into_iter().next().unwrap_or_default();
        let (remedy, mut releases) = working.unwrap_or((remedies[0], shortest));
        if remedy == Remedy::OnTheCall {
            // A connection point is contracted before the step, and goes by its bare id there.
            for name in releases.iter_mut().flatten() {
                if self.layout.has(name.id, Role::Point) {
                    *name = name.id.into();
                }
            }
        }
        fault.message += &advice(&releases, remedy, warning);
        (fault.releases, fault.remedy) = (releases, Some(remedy));
        Some(fault)
    }

    fn are_calls_running(&self) -> bool {
        self.index < self.layout.rounds
    }

    /// Where the releases could go, the likelier place first.
    fn remedies(&self, fault: &Fault) -> Vec<Remedy> {
        use Remedy::{InTheOwnRound, OnTheCall};
        if !self.layout.has_own_rounds {
            return vec![OnTheCall];
        }
        // A call can release only the bonds that it begins with, and own rounds make new ones.
        if self.index > 0 || !self.are_calls_running() {
            return vec![InTheOwnRound];
        }
        let is_from_a_call = fault.causes().iter().any(|id| self.layout.roles.contains_key(id));
        if is_from_a_call { vec![OnTheCall, InTheOwnRound] } else { vec![InTheOwnRound, OnTheCall] }
    }

    /// Ways to close the cycles of the failed round, the shortest first.
    fn options(&self, cycle: &[Node], remedy: Remedy) -> Vec<Bonds> {
        let (engine, round) = (self.builder.engine(), self.failed_round());
        let may_release = |ids: [Id; 2]| self.may_release(ids, remedy);
        // To let go at a far end leaves all the rest in place, so that goes first among equals.
        let calls = self.strands.iter().filter_map(Strand::call);
        let far_ends = Vec::from_iter(calls.filter_map(|call| call.corners().last()));
        let is_at_a_far_end =
            |ids: [Id; 2]| may_release(ids) && ids.iter().any(|id| far_ends.contains(&id));
        let mut options = mending::options(engine, round, cycle, is_at_a_far_end);
        options.extend(mending::options(engine, round, cycle, may_release));
        options.sort_by_key(Vec::len);
        options.dedup();
        options
    }

    fn failed_round(&self) -> &Round {
        self.builder.record.rounds.last().expect("a round that fails is kept")
    }

    fn may_release(&self, [a, b]: [Id; 2], remedy: Remedy) -> bool {
        if !self.are_calls_running() {
            return true;
        }
        // A tunnel makes bonds that the step did not begin with.
        let is_at_a_tunnel = [a, b].iter().any(|&id| self.layout.has(id, Role::Tunnelling));
        if is_at_a_tunnel && self.index > 0 && remedy == Remedy::OnTheCall {
            return false;
        }
        self.layout.call_with(a, b).is_none()
    }

    /// The releases, with any that the calls' later rounds need, if no fault is left then.
    fn try_out(&self, remedy: Remedy, bonds: &Bonds) -> Option<Bonds> {
        // Only before its first round do we still have the state to run the whole step from.
        if self.index > 0 {
            let engine = self.builder.engine();
            return mending::is_sound_without(engine, self.failed_round(), bonds)
                .then(|| bonds.clone());
        }
        let mut bonds = bonds.clone();
        // Each turn releases more bonds, so this ends.
        loop {
            let mut trial = self.builder.aside(self.builder.structure(), Keep::Verdict);
            trial.settings.swept = self.builder.settings.swept;
            if super::perform(&mut trial, &cured(self.strands, remedy, 0, &bonds)).is_ok() {
                return Some(bonds);
            }
            let later = trial.fault?;
            let is_for_the_call = remedy == Remedy::OnTheCall && later.remedy == Some(remedy);
            if !is_for_the_call || later.releases.is_empty() {
                return None;
            }
            bonds.extend(later.releases);
        }
    }
}

fn advice(releases: &[[NodeName; 2]], remedy: Remedy, warning: &str) -> String {
    if releases.is_empty() {
        return "; no release outside the calls would close it, so change a call or a move".into();
    }
    let place = match remedy {
        Remedy::OnTheCall => "the call's `release`",
        Remedy::InTheOwnRound => "the `release` of this round in `steps`",
    };
    format!("; releasing {} would close all cycles, in {place}{warning}", bonds(releases, 6))
}
