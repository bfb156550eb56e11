//! Turns the attributes of a recorded run into variables.
//!
//! A run can be followed without them. So what cannot be used is passed over with a note, and
//! never keeps the file from opening.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::recording::History;
use crate::format::source::Source;
use crate::format::variables::{MAX_VALUES, Written};
use crate::model::{Assigned, Assignment, Assignments, Id, Value};
use crate::text::{amoebots, quoted, some_of};

/// The recording once more, with each list of attributes still as text.
#[derive(Deserialize)]
struct Save<'a> {
    #[serde(borrow)]
    particles: Vec<Lists<'a>>,
}

/// An enum's values are text, and a direction's are the simulator's codes. Pins are left out.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Lists<'a> {
    #[serde(borrow)]
    enum_attributes: Option<&'a RawValue>,
    string_attributes: Option<&'a RawValue>,
    int_attributes: Option<&'a RawValue>,
    float_attributes: Option<&'a RawValue>,
    dir_attributes: Option<&'a RawValue>,
    bool_attributes: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Attribute {
    name: String,
    history: History<Written>,
}

/// The changes of one attribute, by position.
#[derive(Default)]
struct Changes {
    by_position: BTreeMap<u32, Vec<(Id, Value)>>,
    count: usize,
}

impl Changes {
    fn add(&mut self, at: u32, id: Id, value: Value) {
        let values = self.by_position.entry(at).or_default();
        // Of two values for one round, the later counts.
        if values.pop_if(|(last, _)| *last == id).is_none() {
            self.count += 1;
        }
        values.push((id, value));
    }
}

/// The variables of a recording of some rounds, and a sentence for each kind of thing left out.
pub(super) fn variables(source: &Source, rounds: u32) -> (Assignments, Vec<String>) {
    let Ok(save) = source.parse::<Save>() else {
        return (Assignments::default(), vec!["its attributes cannot be read".into()]);
    };
    let mut all: IndexMap<String, Changes> = IndexMap::new();
    let mut damaged = IndexSet::<Id>::new();
    for (lists, id) in save.particles.iter().zip((0..).map(Id)) {
        for list in lists.all() {
            match Source::json(list.get()).parse::<Vec<Attribute>>() {
                Ok(list) => list.into_iter().for_each(|own| add(&mut all, id, own, rounds)),
                Err(_) => _ = damaged.insert(id),
            }
        }
    }
    let (assignments, left_out) = within_the_limit(all);
    let mut notes = Vec::new();
    if !damaged.is_empty() {
        let whose = amoebots(&Vec::from_iter(damaged), 6);
        notes.push(format!("some attributes of {whose} cannot be read, and are passed over"));
    }
    if !left_out.is_empty() {
        let names = some_of(left_out.iter().map(|name| quoted(name)), 6);
        notes.push(format!(
            "beyond the limit of {MAX_VALUES} values, these are passed over: {names}"
        ));
    }
    (assignments, notes)
}

impl<'a> Lists<'a> {
    fn all(&self) -> impl Iterator<Item = &'a RawValue> {
        let texts = [self.enum_attributes, self.string_attributes];
        let numbers = [self.int_attributes, self.float_attributes, self.dir_attributes];
        texts.into_iter().chain(numbers).chain([self.bool_attributes]).flatten()
    }
}

fn add(all: &mut IndexMap<String, Changes>, id: Id, attribute: Attribute, rounds: u32) {
    let changes = all.entry(attribute.name).or_default();
    for (at, Written(value)) in attribute.history.into_changes() {
        // One that is beyond the limit by itself need not be collected any further.
        if at <= rounds && changes.count <= MAX_VALUES {
            changes.add(at, id, value);
        }
    }
}

/// Each attribute whole or not at all. Also returns the names of those that are left out.
fn within_the_limit(all: IndexMap<String, Changes>) -> (Assignments, Vec<String>) {
    let (mut list, mut left_out, mut room) = (Vec::new(), Vec::new(), MAX_VALUES);
    for (name, changes) in all {
        if changes.count > room {
            left_out.push(name);
            continue;
        }
        room -= changes.count;
        let name: Arc<str> = name.into();
        for (at, values) in changes.by_position {
            let values = Assigned::ToAmoebots(Arc::new(values));
            list.push(Assignment { at, name: name.clone(), values });
        }
    }
    list.sort_by_key(|assignment| assignment.at);
    (list.into(), left_out)
}
