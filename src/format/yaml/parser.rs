//! The events of a YAML text, with their places. This is the only parser that sees one.

use std::borrow::Cow;
use std::io::{BufReader, Cursor};
use std::ops::Range;

use libyaml_safer::{Encoding, EventData, ScalarStyle};

use super::mend::{self, Mended};
use super::scalar::Scalar;
use crate::error::{Error, Result};
use crate::format::splices::Splice;

/// The parser takes time quadratic in the depth, and the readers of its events recurse.
pub(in crate::format) const MAX_NESTING: usize = 32;

#[derive(Clone)]
pub(in crate::format) struct Event {
    pub kind: Kind,
    /// In the text as it was written, with any anchor and tag.
    pub place: Range<usize>,
    pub anchor: Option<String>,
}

#[derive(Clone)]
pub(in crate::format) enum Kind {
    Scalar(Scalar),
    Alias(String),
    List,
    Map,
    /// Of the innermost list or map.
    End,
}

impl Kind {
    pub(super) fn change_of_depth(&self) -> isize {
        match self {
            Kind::List | Kind::Map => 1,
            Kind::End => -1,
            Kind::Scalar(_) | Kind::Alias(_) => 0,
        }
    }
}

pub(in crate::format) struct Parser<'a> {
    text: &'a str,
    mended: Mended<'a>,
    inner: Inner<'a>,
}

/// It decodes all that it is handed at once, so a buffer hands it little.
type Inner<'a> = libyaml_safer::Parser<BufReader<Cursor<Cow<'a, [u8]>>>>;

fn inner<'a>(mended: &Mended<'a>) -> Inner<'a> {
    let mut inner = libyaml_safer::Parser::new();
    inner.set_encoding(Encoding::Utf8);
    inner.set_input(BufReader::new(Cursor::new(mended.bytes())));
    inner
}

/// The mends that change no scalar's text. This parses as far as the last mend, which mostly is a
/// picture at the top, or none.
fn outside_all_text(mended: Mended) -> Vec<Splice> {
    // What is only taken out are markers, which no scalar can hold.
    let last_in_doubt = mended.mends.iter().rfind(|mend| !mend.text.is_empty());
    let until = last_in_doubt.map_or(0, |mend| mend.new.end);
    let (mut events, mut depth) = (inner(&mended), 0);
    let (mut mends, mut kept) = (mended.mends.into_iter().peekable(), Vec::new());
    while mends.peek().is_some_and(|mend| mend.new.start < until)
        && depth <= MAX_NESTING
        && let Some(Ok(event)) = events.next()
    {
        let [start, end] = [event.start_mark, event.end_mark].map(|mark| mark.index as usize);
        match event.data {
            EventData::SequenceStart { .. } | EventData::MappingStart { .. } => depth += 1,
            EventData::SequenceEnd | EventData::MappingEnd => depth -= 1,
            // Where only a tag is written, there is no text.
            EventData::Scalar { value, style: ScalarStyle::Plain, .. } if value.is_empty() => {}
            EventData::Scalar { style, .. } => {
                while let Some(mend) = mends.next_if(|mend| mend.new.start < end) {
                    let is_before = mend.new.start < start || mend.new.is_empty();
                    let is_an_escape =
                        style == ScalarStyle::DoubleQuoted && mend.text.starts_with('\\');
                    if is_before || is_an_escape {
                        kept.push(mend);
                    }
                }
            }
            _ => {}
        }
    }
    kept.into_iter().chain(mends).map(|mend| (mend.old, mend.text)).collect()
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Parser<'a>> {
        let splices = outside_all_text(Mended::new(text, mend::by_looks(text)?));
        let mended = Mended::new(text, splices);
        Ok(Parser { text, inner: inner(&mended), mended })
    }

    /// The next event of the first document. A text without one is a single empty scalar.
    pub fn next(&mut self) -> Result<Event> {
        loop {
            let event = self.inner.parse().map_err(|error| self.invalid(&error))?;
            let [start, end] = [event.start_mark, event.end_mark].map(|mark| mark.index as usize);
            let (kind, anchor) = match event.data {
                EventData::Scalar { value, style, tag, anchor, .. } => {
                    (Kind::Scalar(Scalar::new(value, style, tag.as_deref())), anchor)
                }
                EventData::Alias { anchor } => (Kind::Alias(anchor), None),
                EventData::SequenceStart { anchor, .. } => (Kind::List, anchor),
                EventData::MappingStart { anchor, .. } => (Kind::Map, anchor),
                EventData::SequenceEnd | EventData::MappingEnd => (Kind::End, None),
                EventData::StreamStart { .. } | EventData::DocumentStart { .. } => continue,
                EventData::DocumentEnd { .. } | EventData::StreamEnd => {
                    (Kind::Scalar(Scalar::Omitted), None)
                }
            };
            let place = self.mended.original_place(start)..self.mended.original_place(end);
            return Ok(Event { kind, place, anchor });
        }
    }

    /// After the last event: no data may follow.
    pub fn finish(&mut self) -> Result<()> {
        let end = self.inner.parse().map_err(|error| self.invalid(&error))?;
        let at = self.mended.original_place(end.start_mark.index as usize);
        if end.data == EventData::StreamEnd {
            return Ok(());
        }
        let next = self.inner.parse().map_err(|error| self.invalid(&error))?;
        if next.data == EventData::StreamEnd {
            return Ok(());
        }
        let error = Error::new("the file holds more than one YAML document");
        Err(error.cure("keep one scenario to a file").at(self.text, at))
    }

    fn invalid(&self, error: &libyaml_safer::Error) -> Error {
        // All errors have a mark but the one about control characters.
        let Some(mark) = error.problem_mark() else { return self.control_character() };
        let at = self.mended.original_place(mark.index as usize);
        let line_start = self.text[..at].rfind('\n').map_or(0, |end| end + 1);
        if self.text[line_start..].trim_start_matches(' ').starts_with('\t') {
            let error = Error::new("the line is indented with a tab, which YAML forbids");
            return error.cure("indent with spaces").at(self.text, at);
        }
        let mut cause = format!("not valid YAML: {}", error.problem());
        if let (Some(context), Some(begin)) = (error.context(), error.context_mark()) {
            cause += &format!(", {context} from line {}", begin.line + 1);
        }
        Error::new(cause).cure(crate::format::source::LOOK_FOR_A_SLIP).at(self.text, at)
    }

    fn control_character(&self) -> Error {
        let is_forbidden = |c: char| match c {
            '\t' | '\n' | '\u{85}' => false,
            _ => c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        };
        Error::new("not valid YAML: the line has a control character")
            .cure("remove it, or write it in double quotes like \"\\u001b\"")
            .at(self.text, self.text.find(is_forbidden).unwrap_or(0))
    }
}
