//! A text in YAML or JSON: reading it with serde, and turning serde's errors into ours.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};

use super::values::take_refusal;
use super::{lines, yaml};
use crate::error::{Error, Result};

pub(super) const LOOK_FOR_A_SLIP: &str =
    "look for a missing bracket, comma or quote, or wrong indentation, here or just before";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Yaml,
    Json,
}

pub(super) struct Source<'a> {
    pub text: &'a str,
    pub syntax: Syntax,
}

impl<'a> Source<'a> {
    pub fn json(text: &'a str) -> Source<'a> {
        Source { text, syntax: Syntax::Json }
    }

    /// Reads a text that may be any YAML. JSON is YAML too, but for some rare characters, and its
    /// own reader is the quicker one.
    pub fn read_yaml<T>(text: &str, read: impl Fn(&Source) -> Result<T>) -> Result<T> {
        if yaml::is_json(text)
            && let Ok(value) = read(&Source::json(text))
        {
            return Ok(value);
        }
        read(&Source { text, syntax: Syntax::Yaml })
    }

    pub fn parse<T: Deserialize<'a>>(&self) -> Result<T> {
        self.run(PhantomData)
    }

    /// Also gives the first and the last line of each entry of `steps`.
    pub fn parse_with_lines<T: Deserialize<'a>>(&self) -> Result<(T, Vec<[u32; 2]>)> {
        let (value, places) = match self.syntax {
            Syntax::Yaml => self.run_yaml(PhantomData)?,
            Syntax::Json => (self.run_json(PhantomData)?, lines::steps_in_json(self.text)),
        };
        Ok((value, lines::of_places(self.text, &places)))
    }

    /// The line of a top-level key's value, or of one entry of that list. It is wanted only for an
    /// error, so it is not kept: this reads again, and fails there.
    pub fn line_of(&self, key: &str, entry: Option<usize>) -> Option<usize> {
        self.run(Seek { key: Some(key), entry }).err()?.line()
    }

    fn run<S: DeserializeSeed<'a>>(&self, seed: S) -> Result<S::Value> {
        match self.syntax {
            Syntax::Yaml => self.run_yaml(seed).map(|(value, _)| value),
            Syntax::Json => self.run_json(seed),
        }
    }

    fn run_yaml<S: DeserializeSeed<'a>>(&self, seed: S) -> Result<(S::Value, Vec<Range<usize>>)> {
        yaml::read(self.text, seed).map_err(|failure| {
            self.noticing_odd_spaces(match failure {
                yaml::Failure::Unreadable(error) => *error,
                yaml::Failure::Unfit { at, .. } => {
                    unfit(&failure.to_string()).at(self.text, at.unwrap_or(0))
                }
            })
        })
    }

    fn run_json<S: DeserializeSeed<'a>>(&self, seed: S) -> Result<S::Value> {
        let mut parser = serde_json::Deserializer::from_str(self.text);
        let value = seed.deserialize(&mut parser).and_then(|value| parser.end().map(|()| value));
        value.map_err(|failure| {
            let message = failure.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            let error = if failure.is_data() {
                unfit(cause)
            } else {
                Error::new(format!("not valid JSON: {cause}")).cure(LOOK_FOR_A_SLIP)
            };
            let lines_above =
                self.text.split_inclusive('\n').take(failure.line().saturating_sub(1));
            let line_start: usize = lines_above.map(str::len).sum();
            let at = line_start + failure.column().saturating_sub(1);
            self.noticing_odd_spaces(error.at(self.text, at))
        })
    }

    /// A non-breaking space cannot be seen, so no other error about its line would make sense.
    fn noticing_odd_spaces(&self, error: Error) -> Error {
        let Some(number) = error.line() else { return error };
        let line = self.text.lines().nth(number - 1).unwrap_or("");
        let before_any_text = line.split(['"', '\'', '#']).next().unwrap_or("");
        if !before_any_text.contains('\u{a0}') {
            return error;
        }
        Error::new("the line has a non-breaking space, which counts as a letter")
            .cure("type a plain space there")
            .on_line(number)
    }
}

/// The error for a value that does not fit its place, from serde's message.
fn unfit(message: &str) -> Error {
    if let Some(refusal) = take_refusal() {
        // All that the message holds then is the path, like `steps[2]: `.
        return refusal.after(message);
    }
    let cause = match message.rsplit_once(", expected") {
        // serde quotes a misplaced string whole, which may be a large picture.
        Some((_, what)) if message.len() > 200 => format!("expected{what}"),
        _ => message.to_owned(),
    };
    let cause = cause.replace(" field `", " key `");
    let cause = cause.replace("type: Option value", "type: nothing");
    Error::new(cause.replace("type: unit value", "type: null"))
        .cure("compare with the examples in docs/format.md")
}

struct Seek<'a> {
    key: Option<&'a str>,
    entry: Option<usize>,
}

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the place")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(wanted) = self.key
            && let Some(key) = map.next_key::<String>()?
        {
            if key.eq_ignore_ascii_case(wanted) {
                return map.next_value_seed(Seek { key: None, ..self });
            }
            map.next_value::<IgnoredAny>()?;
        }
        Err(serde::de::Error::custom("here"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let Some(entry) = self.entry {
            (0..entry).try_for_each(|_| list.next_element::<IgnoredAny>().map(drop))?;
            list.next_element_seed(Seek { key: None, entry: None })?;
        }
        Err(serde::de::Error::custom("here"))
    }
}
