//! Whether the calls of one step fit beside each other, and beside the user's releases and rounds.

use rustc_hash::FxHashMap;

use super::fit::Fitted;
use super::released::Released;
use crate::model::{Id, NodeName, Round, Structure};
use crate::plan::{Call, Strand, own_length};

/// What an amoebot is to the calls. The rest of the structure has no role.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Point,
    Inner,
    Tunnelling,
}

/// The call that does not fit, and why not.
type Refusal<'a> = (&'a Call, String);

#[derive(Default)]
pub(super) struct Layout {
    /// The rounds of the longest call.
    pub rounds: usize,
    pub has_own_rounds: bool,
    pub roles: FxHashMap<Id, Role>,
    /// Each amoebot that has a role, with the indices of its calls. Only a point has several.
    calls_of: FxHashMap<Id, Vec<usize>>,
    pub released: Released,
}

impl Layout {
    pub fn new<'a>(
        structure: &Structure,
        strands: &'a [Strand],
    ) -> Result<(Layout, Vec<Fitted>), Refusal<'a>> {
        let calls: Vec<&Call> = strands.iter().filter_map(Strand::call).collect();
        let mut uses: FxHashMap<Id, usize> = FxHashMap::default();
        for &corner in calls.iter().flat_map(|call| call.corners()) {
            *uses.entry(corner).or_default() += 1;
        }
        let mut layout = Layout { has_own_rounds: own_length(strands) > 0, ..Layout::default() };
        let mut all = Vec::new();
        for (index, &call) in calls.iter().enumerate() {
            let is_shared = call.corners().last().is_some_and(|to| uses[to] > 1);
            let fitted = call.fit(structure, is_shared).map_err(|why| (call, why))?;
            layout.add_call(index, &fitted).map_err(|why| (call, why))?;
            all.push(fitted);
        }
        for &call in &calls {
            for &bond in &call.release {
                layout.add_release(structure, bond).map_err(|why| (call, why))?;
            }
        }
        for strand in strands {
            for (own, number) in strand.own_rounds().iter().zip(1..=layout.rounds) {
                if let Some((call, why)) = layout.conflict_with(&own.round) {
                    return Err((
                        calls[call],
                        format!("round {number} of the `steps` beside it {why}"),
                    ));
                }
            }
        }
        Ok((layout, all))
    }

    fn add_call(&mut self, index: usize, call: &Fitted) -> Result<(), String> {
        self.rounds = self.rounds.max(call.film.beats.len());
        for &(id, _) in &call.cast {
            let role = match call.points {
                Some(points) if points.contains(&id) => Role::Point,
                Some(_) => Role::Inner,
                None => Role::Tunnelling,
            };
            let other = self.roles.insert(id, role);
            if other.is_some_and(|other| (other, role) != (Role::Point, Role::Point)) {
                return Err(format!(
                    "it shares amoebot {id} with another call, and not as a connection point"
                ));
            }
            self.calls_of.entry(id).or_default().push(index);
        }
        Ok(())
    }

    fn add_release(&mut self, structure: &Structure, [a, b]: [NodeName; 2]) -> Result<(), String> {
        if structure.bonds_between(a, Some(b)).is_empty() {
            return Err(format!("there is no bond {a}-{b} to release when it begins"));
        }
        if self.call_with(a.id, b.id).is_some() {
            return Err(format!("it cannot release {a}-{b}, which is a primitive's own bond"));
        }
        self.released.add(structure, [a, b]);
        Ok(())
    }

    /// The index of a call that a user's round would get in the way of, and how.
    fn conflict_with(&self, round: &Round) -> Option<(usize, String)> {
        if round.keeps_only {
            return Some((0, "has `keep`; write `release`, since the call needs bonds too".into()));
        }
        for mover in round.movers() {
            if let Some(calls) = self.calls_of.get(&mover) {
                return Some((calls[0], format!("moves amoebot {mover}, which is in the call")));
            }
        }
        for &[a, b] in &round.release {
            if let Some(call) = self.call_with(a.id, b.id) {
                return Some((call, format!("releases {a}-{b}, which is the call's own bond")));
            }
        }
        None
    }

    /// The index of a call that has both amoebots. A bond between them is that call's own.
    pub fn call_with(&self, a: Id, b: Id) -> Option<usize> {
        let (ours, theirs) = (self.calls_of.get(&a)?, self.calls_of.get(&b)?);
        ours.iter().copied().find(|call| theirs.contains(call))
    }

    pub fn has(&self, id: Id, role: Role) -> bool {
        self.roles.get(&id) == Some(&role)
    }
}
