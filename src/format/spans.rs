//! The entries of `spans`: a flat list in which each names its parent by index.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Unexpected, Visitor};

use super::capped::Limited;
use super::keyed::FromKeys;
use super::values::{One, Pair, Text};
use crate::error::{Error, Result};
use crate::model::{Detail, Id, Members, Span, SpanId, Spans};

pub(super) const MAX_DEPTH: usize = 200;
pub(super) const MAX_SPANS: usize = 4_000_000;

impl Limited for SpanEntry {
    const EXPECTING_LIST: &str = "a list of spans";

    fn limit(&self) -> usize {
        MAX_SPANS
    }

    fn too_many() -> Error {
        Error::new(format!("there are more spans than the limit of {MAX_SPANS}"))
            .cure("keep the start and the algorithm's name in place of the plan")
    }
}

#[derive(Deserialize)]
pub(super) struct SpanEntry {
    name: Text,
    detail: Option<Text>,
    parent: Option<One<u32>>,
    rounds: Pair<u32, u32>,
    amoebots: Option<Amoebots>,
    points: Option<Pair<Id, Id>>,
}

impl FromKeys for SpanEntry {
    type Keys = SpanEntry;
    const EXPECTING: &str = "a span, like {name: lift, rounds: [1, 2]}";

    fn from_keys(keys: SpanEntry) -> Result<SpanEntry> {
        Ok(keys)
    }
}

/// A list of ids, or `None` for the word `all`.
struct Amoebots(Option<Vec<Id>>);

impl<'de> Deserialize<'de> for Amoebots {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Amoebots, D::Error> {
        parser.deserialize_any(Amoebots(None))
    }
}

impl<'de> Visitor<'de> for Amoebots {
    type Value = Amoebots;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of ids, or `all`")
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Amoebots, E> {
        if word.eq_ignore_ascii_case("all") {
            Ok(self)
        } else {
            Err(E::invalid_value(Unexpected::Str(word), &self))
        }
    }

    fn visit_seq<L: SeqAccess<'de>>(self, mut list: L) -> Result<Amoebots, L::Error> {
        let ids =
            std::iter::from_fn(|| list.next_element().map(|id| id.map(|One(id)| id)).transpose());
        ids.collect::<Result<_, _>>().map(|ids| Amoebots(Some(ids)))
    }
}

/// The spans, or the index of the first entry that cannot be one.
pub(super) fn assemble(
    entries: impl Iterator<Item = SpanEntry>,
    amoebots: usize,
) -> Result<Spans, (usize, Error)> {
    let (mut spans, mut depths) = (Spans::default(), Vec::new());
    for (index, entry) in entries.enumerate() {
        let refuse = |cause: String, cure: &str| {
            Err((index, Error::new(format!("span {index} {cause}")).cure(cure)))
        };
        let (Pair(first, last), parent) =
            (entry.rounds, entry.parent.map(|parent| SpanId(parent.0)));
        let points = entry.points.map(|Pair(from, to)| [from, to]);
        if first == 0 || last < first - 1 {
            return refuse(
                format!("has the rounds {first} to {last}"),
                "give its first and last round, counted from 1",
            );
        }
        let listed = entry.amoebots.iter().flat_map(|listed| listed.0.iter().flatten());
        if let Some(id) = listed.chain(points.iter().flatten()).find(|id| id.index() >= amoebots) {
            return refuse(format!("names amoebot {id}, which does not exist"), "ids count from 0");
        }
        let mut inherited = Members::Everyone;
        depths.push(1);
        if let Some(parent @ SpanId(number)) = parent {
            if number as usize >= index {
                return refuse(
                    format!("has the parent {number}"),
                    "give the index of an earlier span, counted from 0",
                );
            }
            if first <= spans[parent].begin || last > spans[parent].end {
                return refuse(
                    "runs in rounds in which its parent does not".into(),
                    "widen the parent's rounds",
                );
            }
            (inherited, depths[index]) = (spans[parent].members, depths[number as usize] + 1);
            if depths[index] > MAX_DEPTH {
                return refuse(
                    format!("is nested deeper than the limit of {MAX_DEPTH}"),
                    "flatten the spans",
                );
            }
        }
        let members = entry
            .amoebots
            .map_or(inherited, |listed| listed.0.map_or(Members::Everyone, |ids| spans.list(ids)));
        let detail = entry.detail.map_or(Detail::None, |detail| Detail::parse(detail.0));
        spans.push(Span {
            name: entry.name.0.into(),
            detail,
            parent,
            begin: first - 1,
            end: last,
            members,
            points,
        });
    }
    Ok(spans)
}
