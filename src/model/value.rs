//! What a variable holds.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The value of a variable: a number, a truth value or text. `None` turns into no value at all.
///
/// Whole numbers are exact within the range of an `i64`. A number that is not finite becomes the
/// text `inf`, `-inf` or `nan`, since JSON has no such numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub(crate) Content);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Content {
    Unset,
    Truth(bool),
    Whole(i64),
    Real(Real),
    /// A `String` keeps the pointer thin, and so a value at 16 bytes.
    Text(Arc<String>),
}

/// A finite number that is no `i64`. So each number has one form, and equals itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Real(pub f64);

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

/// Only values of one sort can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ValueSort {
    Number,
    Truth,
    Text,
    Unset,
}

impl ValueSort {
    pub fn in_words(self) -> &'static str {
        match self {
            ValueSort::Number => "a number",
            ValueSort::Truth => "true or false",
            ValueSort::Text => "text",
            ValueSort::Unset => "no value",
        }
    }
}

impl Value {
    pub(crate) const UNSET: Value = Value(Content::Unset);

    pub(crate) fn sort(&self) -> ValueSort {
        match self.0 {
            Content::Whole(_) | Content::Real(_) => ValueSort::Number,
            Content::Truth(_) => ValueSort::Truth,
            Content::Text(_) => ValueSort::Text,
            Content::Unset => ValueSort::Unset,
        }
    }

    pub(crate) fn is_set(&self) -> bool {
        self.0 != Content::Unset
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match self.0 {
            Content::Whole(number) => Some(number as f64),
            Content::Real(Real(number)) => Some(number),
            _ => None,
        }
    }

    /// How it compares with every number, if it is the text that stands for an infinity.
    pub(crate) fn as_an_infinity(&self) -> Option<Ordering> {
        match &self.0 {
            Content::Text(text) if **text == "inf" => Some(Ordering::Greater),
            Content::Text(text) if **text == "-inf" => Some(Ordering::Less),
            _ => None,
        }
    }

    /// By sort, and within a sort as one would expect.
    pub(crate) fn order(&self, other: &Value) -> Ordering {
        use Content::*;
        match (&self.0, &other.0) {
            (Whole(a), Whole(b)) => a.cmp(b),
            (Real(a), Real(b)) => a.0.total_cmp(&b.0),
            // The two are never equal, but the greatest whole numbers are rounded up to a real one.
            (Whole(a), Real(b)) => (*a as f64).total_cmp(&b.0).then(Ordering::Less),
            (Real(_), Whole(_)) => other.order(self).reverse(),
            (Truth(a), Truth(b)) => a.cmp(b),
            (Text(a), Text(b)) => a.cmp(b),
            _ => self.sort().cmp(&other.sort()),
        }
    }

    /// What a word without quotes means in a command.
    pub(crate) fn of_word(word: &str) -> Value {
        if let Ok(number) = word.parse::<i64>() {
            return number.into();
        }
        if let Ok(number) = word.parse::<f64>()
            && number.is_finite()
        {
            return number.into();
        }
        match word {
            "null" => Value::UNSET,
            "true" | "True" => true.into(),
            "false" | "False" => false.into(),
            _ => word.into(),
        }
    }
}

/// Text is in quotes only where it could be taken for something else.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Content::Unset => f.write_str("null"),
            Content::Truth(truth) => write!(f, "{truth}"),
            Content::Whole(number) => write!(f, "{number}"),
            Content::Real(Real(number)) => write!(f, "{number:?}"),
            Content::Text(text) => {
                let is_plain = Value::of_word(text).sort() == ValueSort::Text
                    && !text.is_empty()
                    && text.trim() == **text;
                if is_plain { f.write_str(text) } else { write!(f, "\"{text}\"") }
            }
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Value {
        const WHOLE: std::ops::Range<f64> = i64::MIN as f64..i64::MAX as f64;
        if !number.is_finite() {
            number.to_string().to_lowercase().into()
        } else if number.fract() == 0.0 && WHOLE.contains(&number) {
            Value(Content::Whole(number as i64))
        } else {
            Value(Content::Real(Real(number)))
        }
    }
}

macro_rules! from_whole_numbers {
    ($($whole:ty)*) => {$(
        impl From<$whole> for Value {
            fn from(number: $whole) -> Value {
                match i64::try_from(number) {
                    Ok(number) => Value(Content::Whole(number)),
                    Err(_) => (number as f64).into(),
                }
            }
        }
    )*};
}

from_whole_numbers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value(Content::Truth(truth))
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value(Content::Text(Arc::new(text)))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        text.to_owned().into()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Value {
        value.map_or(Value::UNSET, Into::into)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_one_form_and_an_exact_order() {
        assert_eq!([Value::from(3.0), Value::from(-0.0)], [Value::from(3), Value::from(0)]);
        let rising: [Value; 7] = [
            (-1e30).into(),
            i64::MIN.into(),
            0.5.into(),
            1.into(),
            (i64::MAX - 1).into(),
            i64::MAX.into(),
            (1u64 << 63).into(),
        ];
        for (a, first) in rising.iter().enumerate() {
            for (b, second) in rising.iter().enumerate() {
                assert_eq!(first.order(second), a.cmp(&b), "{first} and {second}");
            }
        }
    }

    #[test]
    fn text_that_looks_like_something_else_is_quoted() {
        let values: [Value; 6] = [
            "3".into(),
            "null".into(),
            "".into(),
            "two words".into(),
            f64::NAN.into(),
            1e21.into(),
        ];
        let shown = values.map(|value| value.to_string());
        assert_eq!(shown, ["\"3\"", "\"null\"", "\"\"", "two words", "nan", "1e21"]);
    }
}
