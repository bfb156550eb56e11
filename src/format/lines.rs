//! The lines that the entries of a list stand on.

use std::fmt;
use std::ops::Range;

use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

/// Where the steps are in a JSON text that has been read. serde_json tells a place only with an
/// error, but a raw value is a slice of the text.
pub(super) fn steps_in_json(text: &str) -> Vec<Range<usize>> {
    let steps = serde_json::Deserializer::from_str(text).deserialize_map(RawSteps);
    steps.unwrap_or_default().into_iter().map(|step| place_in(text, step.get())).collect()
}

struct RawSteps;

impl<'a> Visitor<'a> for RawSteps {
    type Value = Vec<&'a RawValue>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a scenario")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let mut steps = None;
        while let Some(key) = map.next_key::<String>()? {
            if key.trim().eq_ignore_ascii_case("steps") {
                steps = map.next_value()?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(steps.unwrap_or_default())
    }
}

/// `part` is a slice of `text`.
pub(super) fn place_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// The first and the last line of each place. The places come in the order of the text.
pub(super) fn of_places(text: &str, places: &[Range<usize>]) -> Vec<[u32; 2]> {
    let mut lines = LineCounter::new(text);
    places.iter().map(|place| [lines.line_at(place.start), lines.line_at(place.end)]).collect()
}

/// Goes through a text once, and never back.
pub(super) struct LineCounter<'a> {
    text: &'a [u8],
    at: usize,
    line: u32,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> LineCounter<'a> {
        LineCounter { text: text.as_bytes(), at: 0, line: 1 }
    }

    pub fn line_at(&mut self, place: usize) -> u32 {
        let place = place.max(self.at);
        self.line += self.text[self.at..place].iter().filter(|&&byte| byte == b'\n').count() as u32;
        self.at = place;
        self.line
    }
}
