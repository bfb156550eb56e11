//! From YAML's events to any type that serde can read.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashSet;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::aliases::Expanded;
use super::merge_keys::{MOST_MERGED, is_the_merge_key, merged_entries};
use super::parser::{Event, Kind};
use crate::error::Error;
use crate::format::values::refuse;

#[derive(Debug)]
pub(in crate::format) enum Failure {
    /// The text is no YAML, or is beyond a limit.
    Unreadable(Box<Error>),
    /// A value does not fit its type.
    Unfit {
        /// Like `.steps[2].expand`.
        path: String,
        message: String,
        /// Where in the text the value begins.
        at: Option<usize>,
    },
}

/// Also returns where each entry of the top-level `steps` is, from its first word to its last.
pub(in crate::format) fn read<'de, S: DeserializeSeed<'de>>(
    text: &str,
    seed: S,
) -> Result<(S::Value, Vec<Range<usize>>), Failure> {
    let events = Expanded::new(text)?;
    let mut reader = Reader { events, ahead: Vec::new(), latest_word: 0, steps: Vec::new() };
    let value = seed.deserialize(Value { reader: &mut reader, role: Role::Document })?;
    reader.events.finish()?;
    Ok((value, reader.steps))
}

struct Reader<'a> {
    events: Expanded<'a>,
    /// Events that come before those, the next one last.
    ahead: Vec<Event>,
    /// Where the latest event begins that was not an end.
    latest_word: usize,
    steps: Vec<Range<usize>>,
}

impl Reader<'_> {
    fn peek(&mut self) -> Result<&Event, Failure> {
        if self.ahead.is_empty() {
            self.ahead.push(self.events.next()?);
        }
        Ok(&self.ahead[self.ahead.len() - 1])
    }

    fn next(&mut self) -> Result<Event, Failure> {
        let event = match self.ahead.pop() {
            Some(event) => event,
            None => self.events.next()?,
        };
        if !matches!(event.kind, Kind::End) {
            self.latest_word = self.latest_word.max(event.place.start);
        }
        Ok(event)
    }

    /// So a dash with nothing after it is a round in which nothing happens.
    fn take_nothing_for_an_empty(&mut self, collection: Kind) -> Result<(), Failure> {
        if matches!(&self.peek()?.kind, Kind::Scalar(scalar) if scalar.text().is_empty()) {
            let place = self.next()?.place;
            let event = |kind| Event { kind, place: place.clone(), anchor: None };
            self.ahead.extend([event(Kind::End), event(collection)]);
        }
        Ok(())
    }

    /// All events of the next value, unless they are more than `most`.
    fn whole_value(&mut self, most: usize) -> Result<Option<Vec<Event>>, Failure> {
        let (mut events, mut depth) = (Vec::new(), 0);
        while events.len() < most {
            let event = self.next()?;
            depth += event.kind.change_of_depth();
            events.push(event);
            if depth == 0 {
                return Ok(Some(events));
            }
        }
        Ok(None)
    }

    /// Takes the end of a list or a map, whose visitor must have read all of it.
    fn end(&mut self) -> Result<(), Failure> {
        match self.next()?.kind {
            Kind::End => Ok(()),
            _ => Err(de::Error::custom("invalid length: there are too many entries")),
        }
    }
}

/// What a value is to a scenario, as far as finding its steps goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Document,
    Steps,
    Other,
}

/// The value that comes next.
struct Value<'r, 'a> {
    reader: &'r mut Reader<'a>,
    role: Role,
}

impl<'de> Deserializer<'de> for Value<'_, '_> {
    type Error = Failure;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        let Value { reader, role } = self;
        let event = reader.next()?;
        let here = |failure: Failure| failure.at(event.place.start);
        let value = match &event.kind {
            Kind::Scalar(scalar) => {
                return scalar.visit(visitor).map_err(de::Error::custom).map_err(here);
            }
            Kind::List => visitor.visit_seq(List { reader, role, index: 0 }),
            Kind::Map => {
                visitor.visit_map(Map { reader, role, keys: Vec::new(), merged: Vec::new() })
            }
            Kind::Alias(_) | Kind::End => unreachable!("a value begins with neither"),
        };
        let value = value.map_err(here)?;
        reader.end().map_err(here)?;
        Ok(value)
    }

    /// Any scalar will do, as it is spelled: the label `1.50` is not 1.5.
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        if let Kind::Scalar(scalar) = &self.reader.peek()?.kind {
            let value = visitor.visit_str::<Failure>(scalar.text());
            let at = self.reader.next()?.place.start;
            return value.map_err(|failure| failure.at(at));
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        if matches!(&self.reader.peek()?.kind, Kind::Scalar(scalar) if scalar.is_null()) {
            self.reader.next()?;
            return visitor.visit_none();
        }
        visitor.visit_some(self)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        self.reader.take_nothing_for_an_empty(Kind::Map)?;
        self.deserialize_any(visitor)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        self.reader.take_nothing_for_an_empty(Kind::List)?;
        self.deserialize_any(visitor)
    }

    /// Whatever it is, it is no error.
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        self.deserialize_str(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char bytes byte_buf unit unit_struct
        newtype_struct tuple tuple_struct struct enum identifier
    }
}

struct List<'r, 'a> {
    reader: &'r mut Reader<'a>,
    role: Role,
    index: usize,
}

impl<'de> SeqAccess<'de> for List<'_, '_> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Failure> {
        let start = match self.reader.peek()? {
            Event { kind: Kind::End, .. } => return Ok(None),
            event => event.place.start,
        };
        self.reader.latest_word = start;
        let entry = seed.deserialize(Value { reader: self.reader, role: Role::Other });
        let entry = entry.map_err(|failure| failure.under(&format!("[{}]", self.index)))?;
        if self.role == Role::Steps {
            self.reader.steps.push(start..self.reader.latest_word);
        }
        self.index += 1;
        Ok(Some(entry))
    }
}

struct Map<'r, 'a> {
    reader: &'r mut Reader<'a>,
    role: Role,
    /// Those so far.
    keys: Vec<String>,
    /// The value of its `<<`, which waits until its own keys are known.
    merged: Vec<Event>,
}

/// Keys are the same in any letter case.
fn name_of(key: &Event) -> String {
    match &key.kind {
        Kind::Scalar(scalar) => scalar.text().trim().to_ascii_lowercase(),
        _ => String::new(),
    }
}

impl Map<'_, '_> {
    fn take_the_merge_key(&mut self) -> Result<(), Failure> {
        let at = self.reader.next()?.place.start;
        let refusal = |cause: &str| {
            let error = Error::new(cause).cure("write `<<: *a`, or for several `<<: [*a, *b]`");
            Err(Failure::at(refuse(error), at))
        };
        if !self.merged.is_empty() {
            return refusal("there is a second `<<`");
        }
        let Some(merged) = self.reader.whole_value(MOST_MERGED)? else {
            let cause = format!("`<<` brings more values than the limit of {MOST_MERGED}");
            return Err(Failure::at(refuse(Error::new(cause).cure("write the data out")), at));
        };
        self.merged = merged;
        match merged_entries(&self.merged) {
            Some(_) => Ok(()),
            None => refusal("`<<` takes only maps"),
        }
    }

    /// Has the merged entries come next, but for those whose key the map has already.
    fn bring_in_the_merged(&mut self) {
        let merged = std::mem::take(&mut self.merged);
        let mut known: FxHashSet<String> = self.keys.iter().cloned().collect();
        let mut entries = merged_entries(&merged).unwrap_or_default();
        entries.retain(|entry| known.insert(name_of(&entry[0])));
        self.reader.ahead.extend(entries.into_iter().flatten().rev().cloned());
    }
}

impl<'de> MapAccess<'de> for Map<'_, '_> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Failure> {
        while is_the_merge_key(self.reader.peek()?) {
            self.take_the_merge_key()?;
        }
        if matches!(self.reader.peek()?.kind, Kind::End) && !self.merged.is_empty() {
            self.bring_in_the_merged();
        }
        match self.reader.peek()? {
            Event { kind: Kind::End, .. } => return Ok(None),
            key => self.keys.push(name_of(key)),
        }
        seed.deserialize(Value { reader: self.reader, role: Role::Other }).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Failure> {
        let key = self.keys.last().map_or("", String::as_str);
        let are_the_steps = self.role == Role::Document && key == "steps";
        let role = if are_the_steps { Role::Steps } else { Role::Other };
        let value = seed.deserialize(Value { reader: self.reader, role });
        value.map_err(|failure| failure.under(&format!(".{key}")))
    }
}

impl Failure {
    /// Sets the place, unless a value further in has done so.
    fn at(mut self, place: usize) -> Failure {
        if let Failure::Unfit { at, .. } = &mut self {
            at.get_or_insert(place);
        }
        self
    }

    fn under(mut self, key_or_index: &str) -> Failure {
        if let Failure::Unfit { path, .. } = &mut self {
            path.insert_str(0, key_or_index);
        }
        self
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Unreadable(Box::new(error))
    }
}

impl de::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Failure {
        Failure::Unfit { path: String::new(), message: message.to_string(), at: None }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::Unreadable(error) => error.fmt(f),
            Failure::Unfit { path, message, .. } => match path.strip_prefix('.') {
                Some(path) => write!(f, "{path}: {message}"),
                None => f.write_str(message),
            },
        }
    }
}

impl std::error::Error for Failure {}
