//! The entries of `variables`. Only here does it matter whether a scalar is text, a number or a
//! truth value.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};

use super::keyed::{FromKeys, Keyed};
use super::values::{One, Text, refuse};
use crate::error::{Error, Result};
use crate::model::{Assigned, Assignment, Assignments, Content, Id, MAX_AMOEBOTS, Value};
use crate::text::quoted;

/// In all entries of a file together.
pub(super) const MAX_VALUES: usize = 10_000_000;

pub(super) fn too_many() -> Error {
    Error::new(format!("the variables have more values than the limit of {MAX_VALUES}"))
        .cure("list only the values that change, or fewer variables")
}

/// What an entry counts towards that limit.
pub(super) fn weight(assignment: &Assignment) -> usize {
    assignment.values().count().max(1)
}

/// Whether a variable's value stands after this key. No other part of a scenario has ids as keys.
pub(super) fn is_the_key_of_a_value(key: &str) -> bool {
    let key = key.trim();
    key.eq_ignore_ascii_case("value") || key.starts_with(|c: char| c.is_ascii_digit() || c == '+')
}

pub(super) struct Written(pub Value);

impl<'de> Deserialize<'de> for Written {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Written, D::Error> {
        parser.deserialize_any(ValueVisitor).map(Written)
    }
}

struct ValueVisitor;

macro_rules! visit_as_it_is {
    ($($method:ident: $sort:ty),*) => {$(
        fn $method<E: de::Error>(self, value: $sort) -> Result<Value, E> {
            Ok(value.into())
        }
    )*};
}

impl Visitor<'_> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number, true, false, text or null; a map by id goes under `values`")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        Ok(Value::UNSET)
    }

    fn visit_none<E: de::Error>(self) -> Result<Value, E> {
        Ok(Value::UNSET)
    }

    visit_as_it_is!(
        visit_bool: bool, visit_str: &str, visit_f64: f64,
        visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128
    );
}

/// The value of `values`.
struct ById(Vec<(Id, Value)>);

impl<'de> Deserialize<'de> for ById {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<ById, D::Error> {
        parser.deserialize_map(ById(Vec::new()))
    }
}

impl<'de> Visitor<'de> for ById {
    type Value = ById;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("values by id, like {0: leader, 3: follower}")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<ById, M::Error> {
        let mut seen = FxHashSet::default();
        while let Some((One::<Id>(id), Written(value))) = map.next_entry()? {
            if !seen.insert(id) {
                let error = Error::new(format!("amoebot {id} has two values"));
                return Err(refuse(error.cure("remove one of them")));
            }
            if id.index() >= MAX_AMOEBOTS {
                return Err(refuse(no_such_amoebot(id)));
            }
            self.0.push((id, value));
        }
        self.0.shrink_to_fit();
        Ok(self)
    }
}

#[derive(Deserialize)]
pub(super) struct Keys {
    at: One<u32>,
    name: Text,
    /// `null` is a value here, and no missing key.
    #[serde(default, deserialize_with = "even_null")]
    value: Option<Written>,
    values: Option<ById>,
}

fn even_null<'de, D: Deserializer<'de>>(parser: D) -> Result<Option<Written>, D::Error> {
    Written::deserialize(parser).map(Some)
}

impl FromKeys for Assignment {
    type Keys = Keys;
    const EXPECTING: &str = "a variable, like {at: 0, name: floor, value: -4}";

    fn from_keys(
        Keys { at: One(at), name: Text(name), value, values }: Keys,
    ) -> Result<Assignment> {
        let values = match (value, values) {
            (Some(Written(value)), None) => Assigned::ToThePlan(value),
            (None | Some(Written(Value(Content::Unset))), Some(ById(values))) => {
                Assigned::ToAmoebots(Arc::new(values))
            }
            _ => {
                return Err(Error::new(format!(
                    "{} needs either `value` or `values`",
                    quoted(&name)
                ))
                .cure("write `value: 3` for the whole plan, or `values: {0: 3}` by id"));
            }
        };
        Ok(Assignment { at, name: name.into(), values })
    }
}

/// The list, as it is being read. Equal names and texts share their memory.
#[derive(Default)]
pub(super) struct Entries {
    list: Vec<Assignment>,
    weight: usize,
    names: FxHashSet<Arc<str>>,
    texts: FxHashSet<Value>,
}

impl Entries {
    fn push(&mut self, mut assignment: Assignment) -> Result<()> {
        self.weight += weight(&assignment);
        if self.weight > MAX_VALUES {
            return Err(too_many());
        }
        share(&mut self.names, &mut assignment.name);
        if let Assigned::ToAmoebots(values) = &mut assignment.values {
            for (_, value) in Arc::make_mut(values) {
                if matches!(value.0, Content::Text(_)) {
                    share(&mut self.texts, value);
                }
            }
        }
        self.list.push(assignment);
        Ok(())
    }

    /// The assignments, or the index of the first entry that names an unknown amoebot.
    pub fn for_amoebots(self, amoebots: usize) -> Result<Assignments, (usize, Error)> {
        for (index, assignment) in self.list.iter().enumerate() {
            require_known_ids(assignment, amoebots).map_err(|error| (index, error))?;
        }
        Ok(self.list.into())
    }
}

fn share<T: Clone + Eq + std::hash::Hash>(known: &mut FxHashSet<T>, own: &mut T) {
    /// Beyond this many, the texts seem all to differ, and the set would only add to them.
    const MOST_SHARED: usize = 100_000;
    if let Some(equal) = known.get(own) {
        *own = equal.clone();
    } else if known.len() < MOST_SHARED {
        known.insert(own.clone());
    }
}

fn no_such_amoebot(id: Id) -> Error {
    Error::new(format!("a variable names amoebot {id}, which does not exist"))
        .cure("ids count from 0")
}

pub(super) fn require_known_ids(assignment: &Assignment, amoebots: usize) -> Result<()> {
    let Assigned::ToAmoebots(values) = &assignment.values else { return Ok(()) };
    match values.iter().find(|(id, _)| id.index() >= amoebots) {
        Some(&(id, _)) => Err(no_such_amoebot(id)),
        None => Ok(()),
    }
}

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Entries, D::Error> {
        parser.deserialize_seq(Entries::default())
    }
}

impl<'de> Visitor<'de> for Entries {
    type Value = Entries;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of variables, like [{at: 0, name: floor, value: -4}]")
    }

    fn visit_seq<L: SeqAccess<'de>>(mut self, mut list: L) -> Result<Entries, L::Error> {
        while let Some(Keyed(assignment)) = list.next_element()? {
            self.push(assignment).map_err(refuse)?;
        }
        Ok(self)
    }
}
