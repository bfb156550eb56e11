//! One comparison of a condition.

use std::cmp::Ordering;
use std::fmt;

use indexmap::IndexSet;

use super::quantity::{Quantity, Reference};
use super::quoting::{in_quotes, is_one_word, outside_quotes, with_quotes};
use crate::error::{Error, Result};
use crate::model::{Content, Value, ValueSort};
use crate::plan::Run;
use crate::text::{quoted, some_of};

/// What a condition can ask about the stop itself.
pub(super) const FACTS: [&str; 4] = ["round", "size", "length", "amoebot"];

/// Longer signs first, so that `<=` is not read as `<`.
const SIGNS: [&str; 7] = ["==", "!=", "<=", ">=", "<", ">", "="];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sign(&'static str);

impl Sign {
    pub fn accepts(self, order: Ordering) -> bool {
        match self.0 {
            "!=" => order.is_ne(),
            "<=" => order.is_le(),
            ">=" => order.is_ge(),
            "<" => order.is_lt(),
            ">" => order.is_gt(),
            _ => order.is_eq(),
        }
    }

    fn needs_an_order(self) -> bool {
        self.0.contains(['<', '>'])
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    /// One of [`FACTS`].
    OfAFact(&'static str, Sign, u32),
    OfAValue(ValueTest),
}

/// Compares a measure or a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ValueTest {
    pub reference: Reference,
    sign: Sign,
    wanted: Value,
}

impl Comparison {
    pub fn parse(text: &str) -> Result<Comparison> {
        let malformed = || {
            Error::new(format!("{} is not a comparison", quoted(text.trim()))).cure(
                "write it like `round > 10`, `amoebot == 7`, `holes == 0` or `3.role != leader`",
            )
        };
        let is_in_a_sign = |c: char| "=!<>".contains(c);
        let plain = outside_quotes(text);
        let at = plain.find(is_in_a_sign).ok_or_else(malformed)?;
        let sign =
            SIGNS.into_iter().find(|sign| plain[at..].starts_with(sign)).ok_or_else(malformed)?;
        let after = at + sign.len();
        let (name, value, sign) = (text[..at].trim(), text[after..].trim(), Sign(sign));
        if name.is_empty() || value.is_empty() || plain[after..].contains(is_in_a_sign) {
            return Err(malformed());
        }
        let Some(fact) = FACTS.into_iter().find(|fact| fact.eq_ignore_ascii_case(name)) else {
            return ValueTest::new(Reference::parse(name)?, sign, value).map(Comparison::OfAValue);
        };
        if fact == "amoebot" && sign.needs_an_order() {
            return Err(
                Error::new("`amoebot` has no order").cure("use `amoebot == ID` or `amoebot != ID`")
            );
        }
        let number = value.parse().map_err(|_| {
            Error::new(format!(
                "`{fact}` is a whole number from 0 up, and {} is none",
                quoted(value)
            ))
            .cure(format!("compare it with one; a variable of that name is `${name}`"))
        })?;
        Ok(Comparison::OfAFact(fact, sign, number))
    }
}

impl ValueTest {
    fn new(reference: Reference, sign: Sign, text: &str) -> Result<ValueTest> {
        let in_single_quotes = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        let wanted = match (in_quotes(text)?, in_single_quotes) {
            (Some(text), _) => text.into(),
            (None, Some(text)) => text.into(),
            (None, None) => Value::of_word(text),
        };
        if !wanted.is_set() && sign.needs_an_order() {
            return Err(Error::new("`null` has no order").cure("use `== null` or `!= null`"));
        }
        Ok(ValueTest { reference, sign, wanted })
    }

    /// Where there is no value, only `== null` holds. Values of two sorts are unequal, and have no order.
    pub fn accepts(&self, value: &Value) -> bool {
        if value.sort() == self.wanted.sort() {
            return self.sign.accepts(value.order(&self.wanted));
        }
        value.is_set() && self.sign == Sign("!=")
    }

    /// For each whole position, whether it holds for anyone.
    pub fn over_time(&self, run: &Run) -> Result<Vec<bool>> {
        let quantity = self.resolve(run)?;
        // By how much the number of those for whom it holds changes at each position.
        let mut gains = vec![0; run.rounds() + 1];
        let holds_at_first = self.accepts(&Value::UNSET);
        for (_, track) in quantity.over_time(run).tracks() {
            let mut held = holds_at_first;
            for change in track.changes() {
                let holds = self.accepts(&change.value);
                gains[change.at as usize] += i64::from(holds) - i64::from(held);
                held = holds;
            }
        }
        let mut count = if holds_at_first { quantity.bearers(run) as i64 } else { 0 };
        let mut truths = Vec::new();
        for gain in gains {
            count += gain;
            truths.push(count > 0);
        }
        Ok(truths)
    }

    /// What it compares, if that exists and is ever of the wanted sort.
    pub fn resolve<'a>(&self, run: &'a Run) -> Result<Quantity<'a>> {
        let quantity = self.reference.resolve_beside(&FACTS, run)?;
        let sorts = match quantity {
            Quantity::Measure(_) => vec![ValueSort::Number],
            Quantity::Variable(variable) | Quantity::OfOne(_, variable) => {
                variable.sorts.iter().copied().collect()
            }
        };
        if !self.wanted.is_set() || sorts.is_empty() || sorts.contains(&self.wanted.sort()) {
            return Ok(quantity);
        }
        let held: Vec<&str> = sorts.iter().map(|sort| sort.in_words()).collect();
        let cause = format!(
            "{} is {}, and cannot be compared with {}, which is {}",
            quoted(&self.reference.to_string()),
            held.join(" or "),
            quoted(&literal(&self.wanted)),
            self.wanted.sort().in_words()
        );
        let values = values_of(quantity);
        let cure =
            if values.is_empty() { format!("compare it with {}", held[0]) } else { listed(values) };
        Err(Error::new(cause).cure(cure))
    }

    /// A remark if it asks for a text that never occurs, which may be a slip.
    pub fn doubt(&self, run: &Run) -> Option<String> {
        let values = values_of(self.resolve(run).ok()?);
        if self.wanted.sort() != ValueSort::Text
            || values.is_empty()
            || values.contains(&self.wanted)
        {
            return None;
        }
        Some(format!("{} is never {}: {}", self.reference, literal(&self.wanted), listed(values)))
    }
}

/// All that it has in the run, as they first appear by bearer. A measure's are not listed.
fn values_of(quantity: Quantity<'_>) -> IndexSet<&Value> {
    let (Quantity::Variable(variable) | Quantity::OfOne(_, variable)) = quantity else {
        return IndexSet::new();
    };
    variable.tracks().flat_map(|(_, track)| track.changes()).map(|change| &change.value).collect()
}

fn listed(values: IndexSet<&Value>) -> String {
    format!("its values are {}", some_of(values.into_iter().map(literal), 12))
}

/// As it can be typed again.
fn literal(value: &Value) -> String {
    match &value.0 {
        Content::Text(text) if !is_one_word(text) || Value::of_word(text) != *value => {
            with_quotes(text)
        }
        _ => value.to_string(),
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Comparison::OfAFact(fact, Sign(sign), number) => write!(f, "{fact} {sign} {number}"),
            Comparison::OfAValue(ValueTest { reference, sign: Sign(sign), wanted }) => {
                write!(f, "{reference} {sign} {}", literal(wanted))
            }
        }
    }
}
