//! A text in YAML or JSON: reading it with serde, and turning serde's errors into ours.

use std::fmt;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};

use super::values::supervised;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Yaml,
    Json,
}

/// A parser's message, with its line and column.
type Failure = (String, Option<(usize, usize)>);

pub(super) struct Source<'a> {
    pub text: &'a str,
    pub syntax: Syntax,
}

impl<'a> Source<'a> {
    pub fn json(text: &'a str) -> Source<'a> {
        Source { text, syntax: Syntax::Json }
    }

    pub fn parse<T: Deserialize<'a>>(&self) -> Result<T> {
        let (value, refusal) = supervised(self.text.len(), || self.run(std::marker::PhantomData));
        value.map_err(|(message, place)| {
            let (line, column) = place.unzip();
            self.explain(&message, refusal, line).on_line(line).at_column(column)
        })
    }

    /// The line of a top-level key's value, or of one entry of that list. The parsers tell a
    /// place only with an error, so this parses again and fails there.
    pub fn line_of(&self, key: &str, entry: Option<usize>) -> Option<usize> {
        self.run(Seek { key: Some(key), entry }).err()?.1.map(|(line, _)| line)
    }

    fn run<S: DeserializeSeed<'a>>(&self, seed: S) -> Result<S::Value, Failure> {
        match self.syntax {
            Syntax::Yaml => {
                seed.deserialize(serde_yaml::Deserializer::from_str(self.text)).map_err(|error| {
                    (
                        error.to_string(),
                        error.location().map(|place| (place.line(), place.column())),
                    )
                })
            }
            Syntax::Json => {
                let mut parser = serde_json::Deserializer::from_str(self.text);
                let value =
                    seed.deserialize(&mut parser).and_then(|value| parser.end().map(|()| value));
                value.map_err(|error| (error.to_string(), Some((error.line(), error.column()))))
            }
        }
    }

    /// The parsers' own errors have no kinds, so those are told apart by their words.
    fn explain(&self, message: &str, refusal: Option<Error>, line: Option<usize>) -> Error {
        let cause = match (message.rfind(" at line "), message.contains(", while ")) {
            (Some(place), false) => &message[..place],
            _ => message,
        };
        let text = line.and_then(|line| self.text.lines().nth(line.checked_sub(1)?)).unwrap_or("");
        let is_yaml = self.syntax == Syntax::Yaml;
        if let Some(refusal) = refusal {
            // All that the parser adds is the path, like `steps[2]: `.
            refusal.after(cause)
        } else if is_yaml && text.trim_start_matches(' ').starts_with('\t') {
            Error::new("the line is indented with a tab, which YAML forbids")
                .cure("indent with spaces")
        } else if text.split(['"', '\'', '#']).next().is_some_and(|bare| bare.contains('\u{a0}')) {
            Error::new("the line has a non-breaking space, which counts as a letter")
                .cure("type a plain space there")
        } else if cause.starts_with("deserializing from YAML containing more than one") {
            let markers = (1..).zip(self.text.lines()).filter(|(_, line)| line.starts_with("---"));
            let error = Error::new("the file holds more than one YAML document")
                .cure("keep one scenario to a file");
            error.on_line(markers.last().map(|(number, _)| number))
        } else if cause.ends_with("limit exceeded") {
            Error::new(format!("the nesting or the aliases go beyond the limit ({cause})"))
                .cure("write the data out")
        } else if ["invalid type", "invalid length", "invalid value", " field `"]
            .iter()
            .any(|kind| cause.contains(kind))
        {
            // serde quotes a misplaced string whole, which may be a large picture.
            let is_long = cause.len() > 200;
            let cause = cause
                .rsplit_once(", expected")
                .filter(|_| is_long)
                .map_or(cause.into(), |(_, what)| format!("expected{what}"));
            Error::new(cause.replace(" field `", " key `"))
                .cure("compare with the examples in docs/format.md")
        } else {
            Error::new(format!("not valid {}: {cause}", if is_yaml { "YAML" } else { "JSON" }))
                .cure("look for a missing bracket, comma or quote, or wrong indentation, here or just before")
        }
    }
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
