//! The merge key `<<`, which gives a map the entries of other maps.
//!
//! A map's own keys win, wherever they stand. Of two merged maps, the earlier one wins.

use super::parser::{Event, Kind};
use super::scalar::Scalar;

/// The events under one `<<`, which are all held at once.
pub(super) const MOST_MERGED: usize = 1_000_000;

/// The events of a key and its value.
pub(super) type Entry<'e> = &'e [Event];

/// In quotes it is a key like any other.
pub(super) fn is_the_merge_key(event: &Event) -> bool {
    matches!(&event.kind, Kind::Scalar(Scalar::Plain(key)) if key == "<<")
}

/// The entries that the value of a merge key brings, the winners first. There are none unless it is
/// a map or a list of maps.
pub(super) fn merged_entries(value: &[Event]) -> Option<Vec<Entry<'_>>> {
    let maps = match value[0].kind {
        Kind::List => values_within(value),
        _ => vec![value],
    };
    let mut entries = Vec::new();
    for map in maps {
        if !matches!(map[0].kind, Kind::Map) {
            return None;
        }
        let (mut further, mut at) = (Vec::new(), 1);
        for pair in values_within(map).chunks(2) {
            let length = pair[0].len() + pair[1].len();
            if is_the_merge_key(&pair[0][0]) {
                further.extend(merged_entries(pair[1])?);
            } else {
                entries.push(&map[at..at + length]);
            }
            at += length;
        }
        entries.extend(further);
    }
    Some(entries)
}

/// The events of each entry of a list, or of each key and each value of a map.
fn values_within(collection: &[Event]) -> Vec<&[Event]> {
    let mut depth = 0;
    let ends_a_value = |event: &Event| {
        depth += event.kind.change_of_depth();
        depth == 0
    };
    collection[1..collection.len() - 1].split_inclusive(ends_a_value).collect()
}
