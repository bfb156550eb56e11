//! The parser's events with every alias written out, within the limits on nesting and on size.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::parser::{Event, Kind, MAX_NESTING, Parser};
use super::scalar::Scalar;
use crate::error::{Error, Result};

/// How many bytes aliases may add to a text of some size.
fn allowance(text_bytes: usize) -> usize {
    (16 * text_bytes).clamp(24 << 20, 80 << 20)
}

/// What a map counts beyond its text, since `{}` becomes a whole round.
const BYTES_OF_A_MAP: usize = 16;

pub(in crate::format) fn too_deep() -> Error {
    Error::new(format!("the nesting is deeper than the limit of {MAX_NESTING}"))
        .cure("look for brackets that are never closed, or a long chain of aliases")
}

pub(super) struct Expanded<'a> {
    text: &'a str,
    parser: Parser<'a>,
    depth: usize,
    tape: Tape,
    /// The anchored values that have begun and not ended, the innermost last.
    recording: Vec<Recording>,
    /// Where each anchor's value is on the tape.
    anchors: FxHashMap<String, Range<usize>>,
    /// What is left on the tape of the value that an alias stands for.
    replaying: Range<usize>,
    /// That alias's place, which all of those events get.
    alias_place: Range<usize>,
    added_bytes: usize,
}

struct Recording {
    anchor: String,
    depth: usize,
    tape_start: usize,
}

impl<'a> Expanded<'a> {
    pub fn new(text: &'a str) -> Result<Expanded<'a>> {
        Ok(Expanded {
            text,
            parser: Parser::new(text)?,
            depth: 0,
            tape: Tape::default(),
            recording: Vec::new(),
            anchors: FxHashMap::default(),
            replaying: 0..0,
            alias_place: 0..0,
            added_bytes: 0,
        })
    }

    /// It is never an alias.
    pub fn next(&mut self) -> Result<Event> {
        let mut event = self.parsed_or_replayed()?;
        if let Some(anchor) = event.anchor.take() {
            self.anchors.remove(&anchor);
            let (depth, tape_start) = (self.depth, self.tape.0.len());
            self.recording.push(Recording { anchor, depth, tape_start });
        }
        self.depth = self.depth.saturating_add_signed(event.kind.change_of_depth());
        if self.depth > MAX_NESTING {
            return Err(too_deep().at(self.text, event.place.start));
        }
        if !self.recording.is_empty() {
            self.tape.write(&event.kind);
        }
        if let Some(ended) = self.recording.pop_if(|value| value.depth == self.depth) {
            // An anchor of the same name within the value is the later one, and counts.
            self.anchors.entry(ended.anchor).or_insert(ended.tape_start..self.tape.0.len());
        }
        Ok(event)
    }

    /// After the last event: no data may follow.
    pub fn finish(&mut self) -> Result<()> {
        self.parser.finish()
    }

    fn parsed_or_replayed(&mut self) -> Result<Event> {
        if self.replaying.is_empty() {
            let event = self.parser.next()?;
            let Kind::Alias(anchor) = &event.kind else { return Ok(event) };
            self.replay(anchor).map_err(|error| error.at(self.text, event.place.start))?;
            self.alias_place = event.place;
        }
        let kind = self.tape.read(&mut self.replaying.start);
        Ok(Event { kind, place: self.alias_place.clone(), anchor: None })
    }

    fn replay(&mut self, anchor: &str) -> Result<()> {
        let Some(value) = self.anchors.get(anchor) else {
            let cause = format!("no value with the anchor `&{anchor}` ends before this alias");
            return Err(Error::new(cause).cure("check its spelling, or write the data out"));
        };
        let maps = self.tape.0[value.clone()].iter().filter(|&&byte| byte == b'{').count();
        self.added_bytes += value.len() + BYTES_OF_A_MAP * maps;
        let limit = allowance(self.text.len());
        if self.added_bytes > limit {
            let cause = format!("the aliases add more than the limit of {} MiB", limit >> 20);
            return Err(Error::new(cause).cure("write the data out"));
        }
        self.replaying = value.clone();
        Ok(())
    }
}

/// Events in about as many bytes as their text has, since an anchored value may be a whole start.
/// Each is a mark. A scalar's text follows its mark, up to [`Tape::STOP`].
#[derive(Default)]
struct Tape(Vec<u8>);

impl Tape {
    /// UTF-8 has no such byte.
    const STOP: u8 = 0xff;

    fn write(&mut self, kind: &Kind) {
        let (mark, text) = match kind {
            Kind::List => (b'[', None),
            Kind::Map => (b'{', None),
            Kind::End => (b']', None),
            Kind::Scalar(Scalar::Omitted) => (b'_', None),
            Kind::Scalar(Scalar::Plain(word)) => (b' ', Some(word)),
            Kind::Scalar(Scalar::Text(text)) => (b'"', Some(text)),
            Kind::Scalar(Scalar::Tagged(text)) => (b'!', Some(text)),
            Kind::Alias(_) => unreachable!("it has been written out"),
        };
        self.0.push(mark);
        if let Some(text) = text {
            self.0.extend(text.as_bytes());
            self.0.push(Tape::STOP);
        }
    }

    /// Moves `at` on to the next event.
    fn read(&self, at: &mut usize) -> Kind {
        let mark = self.0[*at];
        *at += 1;
        let mut text = || {
            let bytes = self.0[*at..].split(|&byte| byte == Tape::STOP).next().unwrap_or(&[]);
            *at += bytes.len() + 1;
            String::from_utf8_lossy(bytes).into_owned()
        };
        match mark {
            b'[' => Kind::List,
            b'{' => Kind::Map,
            b']' => Kind::End,
            b'_' => Kind::Scalar(Scalar::Omitted),
            b' ' => Kind::Scalar(Scalar::Plain(text())),
            b'!' => Kind::Scalar(Scalar::Tagged(text())),
            _ => Kind::Scalar(Scalar::Text(text())),
        }
    }
}
