//! The variables of a plan as they are written: a list of what is set, and when.

use std::sync::Arc;

use super::{Id, Value};

/// One entry of a file's `variables`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Assignment {
    /// The rounds that are complete when it is made.
    pub at: u32,
    pub name: Arc<str>,
    pub values: Assigned,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Assigned {
    ToThePlan(Value),
    /// Each amoebot once. The others keep what they had.
    ToAmoebots(Arc<Vec<(Id, Value)>>),
}

/// Who has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Bearer {
    Plan,
    Amoebot(Id),
}

impl Assignment {
    pub fn values(&self) -> impl Iterator<Item = (Bearer, &Value)> {
        let (of_the_plan, of_amoebots) = match &self.values {
            Assigned::ToThePlan(value) => (Some((Bearer::Plan, value)), &[][..]),
            Assigned::ToAmoebots(values) => (None, &values[..]),
        };
        let of_amoebots = of_amoebots.iter().map(|(id, value)| (Bearer::Amoebot(*id), value));
        of_the_plan.into_iter().chain(of_amoebots)
    }
}

/// They need not be in the order of time. Of two at one position, the later in the list counts.
/// Copies share the list until one of them changes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Assignments(Arc<Vec<Assignment>>);

impl From<Vec<Assignment>> for Assignments {
    fn from(list: Vec<Assignment>) -> Assignments {
        Assignments(Arc::new(list))
    }
}

impl std::ops::Deref for Assignments {
    type Target = [Assignment];

    fn deref(&self) -> &[Assignment] {
        &self.0
    }
}

impl Assignments {
    pub fn push(&mut self, assignment: Assignment) {
        Arc::make_mut(&mut self.0).push(assignment);
    }

    /// Takes in those of another plan, which begins `delay` rounds later.
    pub fn graft(&mut self, other: &Assignments, delay: usize) {
        for assignment in other.iter() {
            let at = assignment.at.saturating_add(delay as u32);
            self.push(Assignment { at, ..assignment.clone() });
        }
    }

    /// Moves those that are made after more than `done` rounds.
    pub fn shift_after(&mut self, done: usize, rounds: i32) {
        for assignment in Arc::make_mut(&mut self.0) {
            if assignment.at as usize > done {
                assignment.at = assignment.at.saturating_add_signed(rounds);
            }
        }
    }

    /// Drops those that are made after more than `done` rounds.
    pub fn cut_off(&mut self, done: usize) {
        let stays = |assignment: &Assignment| assignment.at as usize <= done;
        if !self.iter().all(stays) {
            Arc::make_mut(&mut self.0).retain(stays);
        }
    }

    pub fn truncate(&mut self, len: usize) {
        if len < self.len() {
            Arc::make_mut(&mut self.0).truncate(len);
        }
    }

    /// The same, with other ids and without the amoebots that get none.
    pub fn renamed(&self, rename: impl Fn(Id) -> Option<Id>) -> Assignments {
        let mut list = self.to_vec();
        for assignment in &mut list {
            if let Assigned::ToAmoebots(values) = &mut assignment.values {
                let renamed =
                    values.iter().filter_map(|(id, value)| Some((rename(*id)?, value.clone())));
                *values = Arc::new(renamed.collect());
            }
        }
        list.into()
    }
}
