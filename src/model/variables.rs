//! The variables of a run, sorted for asking who has which value when.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;

use super::{Assigned, Assignments, Bearer, Value, ValueSort};

/// From the position after `at` rounds on, a bearer has another value than before.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    bearer: Bearer,
    pub at: u32,
    pub value: Value,
}

/// The changes of one bearer, in the order of time.
#[derive(Clone, Copy)]
pub(crate) struct Track<'a>(&'a [Change]);

impl<'a> Track<'a> {
    /// After some rounds.
    pub fn value(self, done: usize) -> &'a Value {
        let made = self.0.partition_point(|change| change.at as usize <= done);
        self.0[..made].last().map_or(&Value::UNSET, |change| &change.value)
    }

    /// The value before, if the last of `done` rounds has brought another.
    pub fn just_replaced(self, done: usize) -> Option<&'a Value> {
        let before = self.value(done.checked_sub(1)?);
        (before != self.value(done)).then_some(before)
    }

    pub fn changes(self) -> &'a [Change] {
        self.0
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Variable {
    pub name: Arc<str>,
    /// Whether it is set for the whole plan, and by amoebot. As a rule it is one of the two.
    pub is_the_plans: bool,
    pub is_by_amoebot: bool,
    /// Those of the values that it is given.
    pub sorts: BTreeSet<ValueSort>,
    /// By bearer, and then by time.
    changes: Vec<Change>,
    /// Each bearer that has changes, with the index of its first.
    bearers: Vec<(Bearer, usize)>,
}

impl Variable {
    /// A number of the whole plan, from its value at each whole position.
    pub fn of_numbers(name: &str, numbers: impl Iterator<Item = u32>) -> Variable {
        let change =
            |(number, at): (u32, u32)| Change { bearer: Bearer::Plan, at, value: number.into() };
        let mut variable = Variable {
            name: name.into(),
            is_the_plans: true,
            sorts: [ValueSort::Number].into(),
            changes: numbers.zip(0..).map(change).collect(),
            ..Variable::default()
        };
        variable.sort_out();
        variable
    }

    /// As if nobody else had it.
    pub fn only_of(&self, bearer: Bearer) -> Variable {
        let mut variable = Variable {
            name: self.name.clone(),
            sorts: self.sorts.clone(),
            changes: self.track(bearer).changes().to_vec(),
            bearers: Vec::new(),
            ..*self
        };
        variable.sort_out();
        variable
    }

    /// Takes `changes` from the order in which they were assigned, and drops those that are none.
    fn sort_out(&mut self) {
        let mut assigned = std::mem::take(&mut self.changes);
        assigned.sort_by_key(|change| (change.bearer, change.at));
        for of_one in assigned.chunk_by(|a, b| a.bearer == b.bearer) {
            let (first, mut value) = (self.changes.len(), &Value::UNSET);
            for at_one_time in of_one.chunk_by(|a, b| a.at == b.at) {
                let last = &at_one_time[at_one_time.len() - 1];
                if last.value != *value {
                    self.changes.push(last.clone());
                    value = &last.value;
                }
            }
            if self.changes.len() > first {
                self.bearers.push((of_one[0].bearer, first));
            }
        }
    }

    /// Counted from 1, so what it has at the start is no change.
    pub fn rounds_with_a_change(&self) -> BTreeSet<usize> {
        let mut rounds = BTreeSet::new();
        rounds.extend(self.changes.iter().map(|change| change.at as usize));
        rounds.remove(&0);
        rounds
    }

    fn track_at(&self, index: usize) -> Track<'_> {
        let end = self.bearers.get(index + 1).map_or(self.changes.len(), |next| next.1);
        Track(&self.changes[self.bearers[index].1..end])
    }

    /// That of a bearer that never has a value is empty.
    pub fn track(&self, bearer: Bearer) -> Track<'_> {
        match self.bearers.binary_search_by_key(&bearer, |own| own.0) {
            Ok(index) => self.track_at(index),
            Err(_) => Track(&[]),
        }
    }

    /// Of all who ever have a value: the plan, and then the amoebots by id.
    pub fn tracks(&self) -> impl Iterator<Item = (Bearer, Track<'_>)> {
        (0..self.bearers.len()).map(|index| (self.bearers[index].0, self.track_at(index)))
    }
}

/// In the order in which they are first named.
#[derive(Debug)]
pub(crate) struct Variables(IndexMap<Arc<str>, Variable>);

impl Variables {
    /// For a run of some complete rounds. A variable that is set only later is known, and has no value.
    pub fn new(assignments: &Assignments, rounds: usize) -> Variables {
        let mut all: IndexMap<Arc<str>, Variable> = IndexMap::new();
        for assignment in assignments.iter() {
            let (name, at) = (&assignment.name, assignment.at);
            let named = || Variable { name: name.clone(), ..Variable::default() };
            let variable = all.entry(name.clone()).or_insert_with(named);
            match assignment.values {
                Assigned::ToThePlan(_) => variable.is_the_plans = true,
                Assigned::ToAmoebots(_) => variable.is_by_amoebot = true,
            }
            for (bearer, value) in assignment.values() {
                if value.is_set() {
                    variable.sorts.insert(value.sort());
                }
                if at as usize <= rounds {
                    variable.changes.push(Change { bearer, at, value: value.clone() });
                }
            }
        }
        all.values_mut().for_each(Variable::sort_out);
        Variables(all)
    }

    pub fn get(&self, name: &str) -> Option<&Variable> {
        self.0.get(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Variable> {
        self.0.values()
    }
}
