//! Reading YAML. Every text takes the same way, once, whatever its size and its style:
//!
//! ```text
//!  text -> mend -> parser -> aliases -> reader -> the types that JSON is read into, too
//!                     |                    '-> scalar: serde_yaml says what a word is
//!                     '-> the outline, for saving
//! ```
//!
//! serde_yaml's own reader holds a whole file as events, at 40 bytes for each byte read, and tells
//! neither `keep:` from `keep: null` nor where a step stands. So the events come one at a time from
//! libyaml-safer, which has the same grammar.

mod aliases;
mod mend;
mod merge_keys;
mod parser;
mod reader;
mod scalar;

pub(super) use aliases::too_deep;
pub(super) use parser::{Event, Kind, MAX_NESTING, Parser};
pub(super) use reader::{Failure, read};
pub(super) use scalar::Scalar;

/// Whether some line begins with a key of a scenario.
pub(super) fn is_recognised(text: &str) -> bool {
    let keys = ["start", "steps", "version", "target", "algorithm"];
    text.lines().any(|line| mend::after_key(line, &keys).is_some())
}

pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}
