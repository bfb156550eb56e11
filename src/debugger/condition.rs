//! Conditions of breakpoints: comparisons, joined by `and` and `or`.

use std::fmt;

use crate::edit::Renumbering;
use crate::error::{Error, Result};
use crate::model::Id;
use crate::text::{quoted, suggest};

pub(super) const VARIABLES: [&str; 4] = ["round", "size", "length", "amoebot"];

/// Longer signs first, so that `<=` is not read as `<`.
const SIGNS: [&str; 7] = ["==", "!=", "<=", ">=", "<", ">", "="];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Comparison {
    variable: &'static str,
    sign: &'static str,
    value: u32,
}

/// Alternatives, each of comparisons that must all hold. With none, it always holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Condition(Vec<Vec<Comparison>>);

/// What a condition is asked about.
pub(super) struct Facts<'a> {
    pub round: usize,
    /// The span's number of amoebots, and of rounds.
    pub size: usize,
    pub length: usize,
    pub includes: &'a dyn Fn(Id) -> bool,
}

impl Condition {
    pub(super) fn parse(text: &str) -> Result<Condition> {
        let text =
            format!(" {} ", text.to_lowercase()).replace(" and ", "&&").replace(" or ", "||");
        let all = |text: &str| text.split("&&").map(Comparison::parse).collect();
        text.split("||").map(all).collect::<Result<_>>().map(Condition)
    }

    /// None if it names an amoebot that gets no new id.
    pub(super) fn renumbered(&self, ids: Renumbering) -> Option<Condition> {
        let mut condition = self.clone();
        for comparison in condition.0.iter_mut().flatten() {
            if comparison.variable == "amoebot" {
                comparison.value = ids.of(Id(comparison.value))?.0;
            }
        }
        Some(condition)
    }

    pub(super) fn is_always(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn holds(&self, facts: &Facts) -> bool {
        self.is_always()
            || self.0.iter().any(|all| all.iter().all(|comparison| comparison.holds(facts)))
    }
}

impl Comparison {
    fn parse(text: &str) -> Result<Comparison> {
        let malformed = || {
            Error::new(format!("{} is not a comparison", quoted(text.trim())))
                .cure("write it like `round > 10`, `size == 4` or `amoebot == 7`")
        };
        let (sign, (name, value)) = SIGNS
            .iter()
            .find_map(|&sign| Some((sign, text.split_once(sign)?)))
            .ok_or_else(malformed)?;
        let name = name.trim();
        let unknown = || {
            Error::new(format!("a condition cannot ask for {}", quoted(name)))
                .cure(suggest(name, &VARIABLES))
        };
        let variable =
            VARIABLES.into_iter().find(|&variable| variable == name).ok_or_else(unknown)?;
        if variable == "amoebot" && sign.contains(['<', '>']) {
            return Err(
                Error::new("`amoebot` has no order").cure("use `amoebot == ID` or `amoebot != ID`")
            );
        }
        Ok(Comparison { variable, sign, value: value.trim().parse().map_err(|_| malformed())? })
    }

    fn holds(&self, facts: &Facts) -> bool {
        let actual = match self.variable {
            "round" => facts.round,
            "size" => facts.size,
            "length" => facts.length,
            _ => return (facts.includes)(Id(self.value)) == (self.sign != "!="),
        };
        let order = actual.cmp(&(self.value as usize));
        match self.sign {
            "!=" => order.is_ne(),
            "<=" => order.is_le(),
            ">=" => order.is_ge(),
            "<" => order.is_lt(),
            ">" => order.is_gt(),
            _ => order.is_eq(),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let one = |c: &Comparison| format!("{} {} {}", c.variable, c.sign, c.value);
        let all = |all: &Vec<Comparison>| all.iter().map(one).collect::<Vec<_>>().join(" and ");
        f.write_str(&self.0.iter().map(all).collect::<Vec<_>>().join(" or "))
    }
}
