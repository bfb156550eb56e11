//! Lists with a limit, which are refused at the first entry beyond it, before they fill the memory.

use std::fmt;

use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};

use super::keyed::{FromKeys, Keyed};
use super::values::refuse;
use crate::error::Error;

/// An entry of such a list.
pub(super) trait Limited: FromKeys {
    const EXPECTING_LIST: &str;

    /// The longest that the list may be with this entry at its end.
    fn limit(&self) -> usize;

    fn too_many() -> Error;
}

pub(super) struct Capped<T>(pub Vec<T>);

impl<'de, T: Limited> Deserialize<'de> for Capped<T> {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> Result<Self, D::Error> {
        parser.deserialize_seq(Capped(Vec::new()))
    }
}

impl<'de, T: Limited> Visitor<'de> for Capped<T> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(T::EXPECTING_LIST)
    }

    fn visit_seq<L: SeqAccess<'de>>(mut self, mut list: L) -> Result<Self, L::Error> {
        while let Some(Keyed::<T>(entry)) = list.next_element()? {
            if self.0.len() >= entry.limit() {
                return Err(refuse(T::too_many()));
            }
            self.0.push(entry);
        }
        Ok(self)
    }
}
