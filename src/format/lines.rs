//! The lines of each entry of `steps`.

use std::ops::Range;

use indexmap::IndexMap;
use serde_json::value::RawValue;

/// Where the steps are in a JSON text that has been read. serde_json tells a place only with an
/// error, but a raw value is a slice of the text.
pub(super) fn steps_in_json(text: &str) -> Vec<Range<usize>> {
    let keys: IndexMap<String, &RawValue> = serde_json::from_str(text).unwrap_or_default();
    let Some((_, steps)) = keys.iter().find(|(key, _)| key.trim().eq_ignore_ascii_case("steps"))
    else {
        return Vec::new();
    };
    let steps: Vec<&RawValue> = serde_json::from_str(steps.get()).unwrap_or_default();
    let place = |step: &str| {
        let start = step.as_ptr().addr() - text.as_ptr().addr();
        start..start + step.len()
    };
    steps.into_iter().map(|step| place(step.get())).collect()
}

/// The first and the last line of each place. The places come in the order of the text.
pub(super) fn of_places(text: &str, places: &[Range<usize>]) -> Vec<[u32; 2]> {
    let (mut line, mut counted) = (1, 0);
    let mut line_at = |at: usize| {
        let at = at.max(counted);
        line += text.as_bytes()[counted..at].iter().filter(|&&byte| byte == b'\n').count() as u32;
        counted = at;
        line
    };
    places.iter().map(|place| [line_at(place.start), line_at(place.end)]).collect()
}
