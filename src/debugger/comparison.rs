//! One comparison of a condition.

use std::cmp::Ordering;
use std::fmt;

use indexmap::IndexSet;

use super::quantity::{FACTS, Quantity, Reference};
use super::quoting::{in_quotes, is_one_word, outside_quotes, with_quotes};
use crate::error::{Error, Result};
use crate::model::{Bearer, Content, Track, Value, ValueSort};
use crate::plan::Run;
use crate::text::{quoted, some_of};

/// What a condition can ask about the stop itself, in the order of [`FACTS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fact {
    Round,
    Size,
    Length,
    Amoebot,
}

impl Fact {
    fn named(name: &str) -> Option<Fact> {
        let all = [Fact::Round, Fact::Size, Fact::Length, Fact::Amoebot];
        all.into_iter().find(|fact| fact.name().eq_ignore_ascii_case(name))
    }

    fn name(self) -> &'static str {
        FACTS[self as usize]
    }
}

/// Longer signs first, so that `<=` is not read as `<`.
const SIGNS: [&str; 7] = ["==", "!=", "<=", ">=", "<", ">", "="];

/// As it was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sign(&'static str);

impl Sign {
    pub const UNEQUAL: Sign = Sign("!=");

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
    OfAFact(Fact, Sign, u32),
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
        let Some(fact) = Fact::named(name) else {
            return ValueTest::new(Reference::parse(name)?, sign, value).map(Comparison::OfAValue);
        };
        if fact == Fact::Amoebot && sign.needs_an_order() {
            return Err(
                Error::new("`amoebot` has no order").cure("use `amoebot == ID` or `amoebot != ID`")
            );
        }
        let number = value.parse().map_err(|_| {
            Error::new(format!(
                "`{}` is a whole number from 0 up, and {} is none",
                fact.name(),
                quoted(value)
            ))
            .cure(format!("compare it with one; a variable of that name is `${name}`"))
        })?;
        Ok(Comparison::OfAFact(fact, sign, number))
    }
}

impl ValueTest {
    fn new(reference: Reference, sign: Sign, text: &str) -> Result<ValueTest> {
        let wanted = in_quotes(text)?.map_or_else(|| Value::of_word(text), Value::from);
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
        if let (Some(order), ValueSort::Number) = (value.as_an_infinity(), self.wanted.sort()) {
            return self.sign.accepts(order);
        }
        value.is_set() && self.sign == Sign::UNEQUAL
    }

    /// For each whole position, whether it holds for anyone. What the run lacks has no value in it.
    pub fn over_time(&self, run: &Run) -> Vec<bool> {
        let holds_at_first = self.accepts(&Value::UNSET);
        let Ok(quantity) = self.reference.resolve(run) else {
            return vec![holds_at_first; run.rounds() + 1];
        };
        // By how much the number of those for whom it holds changes at each position.
        let mut gains = vec![0; run.rounds() + 1];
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
        truths
    }

    /// What it compares must exist, and at some time be of the wanted sort.
    pub fn require_sense(&self, run: &Run) -> Result<()> {
        let quantity = self.reference.resolve_beside(&FACTS, run)?;
        let sorts = match quantity {
            Quantity::Measure(_) => vec![ValueSort::Number],
            Quantity::Variable(variable) | Quantity::OfOne(_, variable) => {
                variable.sorts.iter().copied().collect()
            }
        };
        if !self.wanted.is_set() || sorts.is_empty() || sorts.contains(&self.wanted.sort()) {
            return Ok(());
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
        if self.wanted.sort() != ValueSort::Text {
            return None;
        }
        let values = values_of(self.reference.resolve(run).ok()?);
        if values.is_empty() || values.contains(&self.wanted) {
            return None;
        }
        Some(format!("{} is never {}: {}", self.reference, literal(&self.wanted), listed(values)))
    }
}

/// All that it has in the run, as they first appear by bearer. A measure's are not listed.
fn values_of(quantity: Quantity<'_>) -> IndexSet<&Value> {
    let tracks = match quantity {
        Quantity::Measure(_) => Vec::new(),
        Quantity::Variable(variable) => variable.tracks().map(|(_, track)| track).collect(),
        Quantity::OfOne(id, variable) => vec![variable.track(Bearer::Amoebot(id))],
    };
    tracks.into_iter().flat_map(Track::changes).map(|change| &change.value).collect()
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
            Comparison::OfAFact(fact, Sign(sign), number) => {
                write!(f, "{} {sign} {number}", fact.name())
            }
            Comparison::OfAValue(ValueTest { reference, sign: Sign(sign), wanted }) => {
                write!(f, "{reference} {sign} {}", literal(wanted))
            }
        }
    }
}
