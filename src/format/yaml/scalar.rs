//! What a scalar is: nothing, a number, a truth value or text. serde_yaml decides.

use libyaml_safer::ScalarStyle;
use serde::de::{self, Deserializer, Visitor};

#[derive(Clone)]
pub(in crate::format) enum Scalar {
    /// Nothing is written, as after `keep:`.
    Omitted,
    /// Without quotes, so that its spelling tells its sort.
    Plain(String),
    Text(String),
    /// After a tag of the user's own, like `!mine`. It is good only as a name or a label.
    Tagged(String),
}

impl Scalar {
    pub(super) fn new(text: String, style: ScalarStyle, tag: Option<&str>) -> Scalar {
        // `!` alone says that it is text.
        let is_the_users_own = tag.is_some_and(|tag| tag.starts_with('!') && tag != "!");
        match tag.map(|tag| tag.trim_start_matches("tag:yaml.org,2002:")) {
            Some("int" | "float" | "bool" | "null" | "merge") => Scalar::Plain(text),
            None if style == ScalarStyle::Plain && text.is_empty() => Scalar::Omitted,
            None if style == ScalarStyle::Plain => Scalar::Plain(text),
            _ if is_the_users_own => Scalar::Tagged(text),
            _ => Scalar::Text(text),
        }
    }

    /// As it is spelled, whatever its sort.
    pub fn text(&self) -> &str {
        match self {
            Scalar::Omitted => "",
            Scalar::Plain(text) | Scalar::Text(text) | Scalar::Tagged(text) => text,
        }
    }

    pub(super) fn is_null(&self) -> bool {
        match self {
            Scalar::Omitted => true,
            Scalar::Plain(word) => is_a_keyword(word) && serde_yaml::from_str::<()>(word).is_ok(),
            Scalar::Text(_) | Scalar::Tagged(_) => false,
        }
    }

    /// Shows it to a visitor as what it is. An omitted scalar is *none*, and `null` a *unit*.
    pub(super) fn visit<'de, V: Visitor<'de>>(&self, visitor: V) -> serde_yaml::Result<V::Value> {
        let word = match self {
            Scalar::Omitted => return visitor.visit_none(),
            Scalar::Text(text) => return visitor.visit_str(text),
            Scalar::Tagged(_) => {
                return Err(de::Error::custom("`!` begins a tag, which is unknown"));
            }
            Scalar::Plain(word) => word,
        };
        if let Ok(number) = word.parse::<serde_yaml::Number>() {
            number.deserialize_any(visitor)
        } else if is_a_keyword(word) || may_be_a_huge_number(word) {
            let document = std::io::Cursor::new(word.clone());
            serde_yaml::Deserializer::from_reader(document).deserialize_any(visitor)
        } else {
            visitor.visit_str(word)
        }
    }
}

/// Whether it may be one. Starting serde_yaml's reader for every word would take too long.
fn is_a_keyword(word: &str) -> bool {
    ["~", "null", "true", "false"].iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// One of more than 64 bits.
fn may_be_a_huge_number(word: &str) -> bool {
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    digits.len() > 16 && digits.bytes().all(|byte| byte.is_ascii_alphanumeric())
}
