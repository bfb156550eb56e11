//! Maps whose keys may have any letter case, and whose unknown keys get the nearest known one.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};

use super::values::refuse;
use crate::error::Error;
use crate::text::{quoted, suggest};

/// A value that is written as a map.
pub(super) trait FromKeys: Sized {
    /// A struct with a field for each key.
    type Keys: for<'de> Deserialize<'de>;
    const EXPECTING: &str;

    /// An error here gets the line of the map.
    fn from_keys(keys: Self::Keys) -> Result<Self, Error>;
}

pub(super) struct Keyed<T>(pub T);

impl<'de, T: FromKeys> Deserialize<'de> for Keyed<T> {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Self, D::Error> {
        parser.deserialize_map(MapVisitor(PhantomData))
    }
}

struct MapVisitor<T>(PhantomData<T>);

impl<'de, T: FromKeys> Visitor<'de> for MapVisitor<T> {
    type Value = Keyed<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(T::EXPECTING)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Keyed<T>, A::Error> {
        T::from_keys(T::Keys::deserialize(Map { map, known: &[] })?).map(Keyed).map_err(refuse)
    }
}

/// Stands between the parser's map and the derived struct, from which it learns the known keys.
struct Map<A> {
    map: A,
    known: &'static [&'static str],
}

impl<'de, A: MapAccess<'de>> Deserializer<'de> for Map<A> {
    type Error = A::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, A::Error> {
        visitor.visit_map(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        visitor.visit_map(Map { known, ..self })
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Map<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        self.map.next_key_seed(Key { seed, known: self.known })
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

struct Key<K> {
    seed: K,
    known: &'static [&'static str],
}

impl<'de, K: DeserializeSeed<'de>> DeserializeSeed<'de> for Key<K> {
    type Value = K::Value;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<K::Value, D::Error> {
        parser.deserialize_str(self)
    }
}

impl<'de, K: DeserializeSeed<'de>> Visitor<'de> for Key<K> {
    type Value = K::Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: serde::de::Error>(self, key: &str) -> Result<K::Value, E> {
        let Some(known) = self.known.iter().find(|known| known.eq_ignore_ascii_case(key.trim()))
        else {
            let cure = suggest(key, self.known);
            return Err(refuse(Error::new(format!("unknown key {}", quoted(key))).cure(cure)));
        };
        self.seed.deserialize(known.into_deserializer())
    }
}
