//! The scalars and short lists of a scenario, read as leniently as is safe.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer, IgnoredAny, SeqAccess, Visitor};

use crate::error::{Error, Result};
use crate::grid::{Dir, Node};
use crate::model::{Body, End, Id, MAX_AMOEBOTS, MAX_COORDINATE, NodeName};
use crate::text::quoted;

thread_local! {
    /// serde's errors hold only text, so ours waits here while the parser unwinds.
    static REFUSAL: Cell<Option<Error>> = const { Cell::new(None) };
}

/// The error that a parser has just been stopped with, if it was one of ours.
pub(super) fn take_refusal() -> Option<Error> {
    REFUSAL.take()
}

pub(super) fn refuse<E: de::Error>(error: Error) -> E {
    REFUSAL.set(Some(error));
    E::custom("")
}

/// `1`, `+1`, `1.0` and the like.
pub(super) fn whole_number(text: &str) -> Option<i64> {
    let text = text.trim();
    text.parse().ok().or_else(|| from_float(text.replace('\u{2212}', "-").parse().ok()?))
}

/// YAML's `0x1f`, `0o17` and `0b11`.
fn with_a_base(text: &str) -> Option<i64> {
    let (sign, bare) = text
        .strip_prefix('-')
        .map_or((1, text.strip_prefix('+').unwrap_or(text)), |rest| (-1, rest));
    let read = |(prefix, base)| {
        u32::from_str_radix(bare.strip_prefix(prefix).filter(|rest| !rest.starts_with('+'))?, base)
            .ok()
    };
    [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(read)
        .map(|number| sign * i64::from(number))
}

fn from_float(value: f64) -> Option<i64> {
    (value.fract() == 0.0).then_some(value as i64)
}

pub(super) fn coordinate(value: i64) -> Result<i32> {
    i32::try_from(value)
        .ok()
        .filter(|value| value.unsigned_abs() <= MAX_COORDINATE as u32)
        .ok_or_else(|| {
            Error::new(format!("the coordinate {value} is beyond the limit"))
                .cure(format!("keep coordinates within {MAX_COORDINATE}"))
        })
}

/// A value that is written as one number or word.
pub(super) trait Scalar: Sized {
    const EXPECTING: &str;

    fn from_number(number: i64) -> Result<Self> {
        Err(unexpected::<Self>(&number.to_string()))
    }

    fn from_word(word: &str) -> Result<Self> {
        Self::from_number(
            whole_number(word)
                .or_else(|| with_a_base(word))
                .ok_or_else(|| unexpected::<Self>(word))?,
        )
    }
}

fn unexpected<T: Scalar>(found: &str) -> Error {
    Error::new(format!("{} cannot stand here", quoted(found)))
        .cure(format!("write {}", T::EXPECTING))
}

impl Scalar for u32 {
    const EXPECTING: &str = "a whole number from 0 up";

    fn from_number(number: i64) -> Result<u32> {
        number.try_into().map_err(|_| unexpected::<u32>(&number.to_string()))
    }
}

impl Scalar for i32 {
    const EXPECTING: &str = "a whole number";

    fn from_number(number: i64) -> Result<i32> {
        coordinate(number)
    }
}

impl Scalar for Id {
    const EXPECTING: &str = "an amoebot's id, counted from 0";

    fn from_number(number: i64) -> Result<Id> {
        number.try_into().map(Id).map_err(|_| unexpected::<Id>(&number.to_string()))
    }
}

impl Scalar for NodeName {
    const EXPECTING: &str = "a node name, like 3, 3t or 3h";

    fn from_number(number: i64) -> Result<NodeName> {
        Id::from_number(number).map(Into::into)
    }

    fn from_word(word: &str) -> Result<NodeName> {
        let word = word.trim();
        let (id, end) = match (word.strip_suffix(['t', 'T']), word.strip_suffix(['h', 'H'])) {
            (Some(id), _) => (id, Some(End::Tail)),
            (_, Some(id)) => (id, Some(End::Head)),
            _ => (word, None),
        };
        Ok(NodeName { id: Id::from_word(id).map_err(|_| unexpected::<NodeName>(word))?, end })
    }
}

impl Scalar for Dir {
    const EXPECTING: &str = "a direction: E, NE, NW, W, SW or SE";

    fn from_word(word: &str) -> Result<Dir> {
        let cure = || format!("write {}", Dir::EXPECTING);
        Dir::from_name(word.trim())
            .ok_or_else(|| Error::new(format!("unknown direction {}", quoted(word))).cure(cure()))
    }
}

impl Scalar for bool {
    const EXPECTING: &str = "true or false";

    fn from_word(word: &str) -> Result<bool> {
        match word.trim().to_lowercase().as_str() {
            "true" | "yes" => Ok(true),
            "false" | "no" => Ok(false),
            _ => Err(unexpected::<bool>(word)),
        }
    }
}

impl Scalar for crate::plan::Algorithm {
    const EXPECTING: &str = "the name of an algorithm";

    fn from_word(word: &str) -> Result<Self> {
        word.parse()
    }
}

/// Reads a [`Scalar`].
#[derive(Clone, Copy)]
pub(super) struct One<T>(pub T);

impl<'de, T: Scalar> Deserialize<'de> for One<T> {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Self, D::Error> {
        parser.deserialize_any(ScalarVisitor(PhantomData)).map(One)
    }
}

struct ScalarVisitor<T>(PhantomData<T>);

impl<T: Scalar> Visitor<'_> for ScalarVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(T::EXPECTING)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        T::from_number(number).map_err(refuse)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<T, E> {
        self.visit_i64(number.try_into().unwrap_or(i64::MAX))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<T, E> {
        self.visit_i64(
            from_float(number).ok_or_else(|| refuse(unexpected::<T>(&number.to_string())))?,
        )
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<T, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<T, E> {
        T::from_word(word).map_err(refuse)
    }
}

/// A name or label.
pub(super) struct Text(pub String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Text, D::Error> {
        String::deserialize(parser).map(Text)
    }
}

/// Two values in a list, like a bond.
pub(super) struct Pair<A, B>(pub A, pub B);

impl<'de, A: Scalar, B: Scalar> Deserialize<'de> for Pair<A, B> {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Self, D::Error> {
        parser.deserialize_seq(PairVisitor(PhantomData))
    }
}

struct PairVisitor<A, B>(PhantomData<(A, B)>);

impl<'de, A: Scalar, B: Scalar> Visitor<'de> for PairVisitor<A, B> {
    type Value = Pair<A, B>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a pair in brackets, like [0, 1]")
    }

    fn visit_seq<L: SeqAccess<'de>>(self, mut list: L) -> Result<Pair<A, B>, L::Error> {
        if let Some(One(a)) = list.next_element()?
            && let Some(One(b)) = list.next_element()?
            && list.next_element::<IgnoredAny>()?.is_none()
        {
            return Ok(Pair(a, b));
        }
        Err(refuse(
            Error::new("this list must have exactly two entries").cure("write a pair, like [0, 1]"),
        ))
    }
}

struct Entry(Body);

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Entry, D::Error> {
        parser.deserialize_seq(EntryVisitor)
    }
}

struct EntryVisitor;

impl<'de> Visitor<'de> for EntryVisitor {
    type Value = Entry;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an amoebot: [x, y], or [x, y, DIR] if it is expanded")
    }

    fn visit_seq<L: SeqAccess<'de>>(self, mut list: L) -> Result<Entry, L::Error> {
        body(&mut list)?.map(Entry).ok_or_else(|| {
            refuse(
                Error::new("an amoebot has two or three entries")
                    .cure("write [x, y], or [x, y, DIR] if it is expanded"),
            )
        })
    }
}

/// The rest of a list, if that is `x, y` or `x, y, DIR`.
fn body<'de, L: SeqAccess<'de>>(list: &mut L) -> Result<Option<Body>, L::Error> {
    if let Some(One(x)) = list.next_element()?
        && let Some(One(y)) = list.next_element()?
        && let third = list.next_element::<Option<One<Dir>>>()?
        && (third.is_none() || list.next_element::<IgnoredAny>()?.is_none())
    {
        return Ok(Some(Body { tail: Node::new(x, y), dir: third.flatten().map(|dir| dir.0) }));
    }
    Ok(None)
}

/// An entry of a pose.
pub(super) struct Placed(pub Id, pub Body);

impl<'de> Deserialize<'de> for Placed {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Placed, D::Error> {
        parser.deserialize_seq(PlacedVisitor)
    }
}

struct PlacedVisitor;

impl<'de> Visitor<'de> for PlacedVisitor {
    type Value = Placed;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("[id, x, y], or [id, x, y, DIR] for an expanded amoebot")
    }

    fn visit_seq<L: SeqAccess<'de>>(self, mut list: L) -> Result<Placed, L::Error> {
        if let Some(One(id)) = list.next_element()?
            && let Some(body) = body(&mut list)?
        {
            return Ok(Placed(id, body));
        }
        Err(refuse(
            Error::new("an entry of a pose has three or four values")
                .cure("write [id, x, y], or [id, x, y, DIR] for an expanded amoebot"),
        ))
    }
}

/// The value of `start` or `target`.
pub(super) enum Shape {
    List(Vec<Body>),
    /// A picture, or the word `line`.
    Text(String),
}

impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Shape, D::Error> {
        parser.deserialize_any(ShapeVisitor)
    }
}

struct ShapeVisitor;

impl<'de> Visitor<'de> for ShapeVisitor {
    type Value = Shape;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list like [[0, 0], [1, 0]], or a picture")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Shape, E> {
        Ok(Shape::Text(text.to_owned()))
    }

    fn visit_seq<L: SeqAccess<'de>>(self, mut list: L) -> Result<Shape, L::Error> {
        let mut bodies = Vec::new();
        while let Some(Entry(body)) = list.next_element()? {
            if bodies.len() == MAX_AMOEBOTS {
                return Err(refuse(
                    Error::new(format!("there are more amoebots than the limit of {MAX_AMOEBOTS}"))
                        .cure("use a smaller structure"),
                ));
            }
            bodies.push(body);
        }
        Ok(Shape::List(bodies))
    }
}
