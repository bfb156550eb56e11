//! Conditions of breakpoints: comparisons, joined by `and` and `or`.

use std::cmp::Ordering;
use std::fmt;

use super::comparison::{Comparison, ValueTest};
use super::quoting::split;
use crate::edit::Renumbering;
use crate::error::Result;
use crate::model::Id;
use crate::plan::Run;

/// Alternatives, each of comparisons that must all hold. With none, it always holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Condition(Vec<Vec<Comparison>>);

/// What a condition is asked about.
pub(super) struct Facts<'a> {
    /// The rounds that are complete at the stop. Measures and variables are taken there.
    pub done: usize,
    pub round: usize,
    /// The span's number of amoebots, and of rounds.
    pub size: usize,
    pub length: usize,
    pub includes: &'a dyn Fn(Id) -> bool,
}

/// A condition, ready to be asked about one run.
pub(super) struct Test(Vec<Vec<Check>>);

type Check = Box<dyn Fn(&Facts) -> bool>;

impl Condition {
    pub(super) fn parse(text: &str) -> Result<Condition> {
        let (text, mut alternatives) = (format!(" {text} "), Vec::new());
        for alternative in split(&text, &[" or ", "||"]) {
            let comparisons =
                split(alternative, &[" and ", "&&"]).into_iter().map(Comparison::parse);
            alternatives.push(comparisons.collect::<Result<_>>()?);
        }
        Ok(Condition(alternatives))
    }

    /// None if it names an amoebot that gets no new id.
    pub(super) fn renumbered(&self, ids: Renumbering) -> Option<Condition> {
        let mut condition = self.clone();
        for comparison in condition.0.iter_mut().flatten() {
            match comparison {
                Comparison::OfAFact("amoebot", _, id) => *id = ids.of(Id(*id))?.0,
                Comparison::OfAFact(..) => {}
                Comparison::OfAValue(test) => test.reference = test.reference.renumbered(ids)?,
            }
        }
        Some(condition)
    }

    pub(super) fn is_always(&self) -> bool {
        self.0.is_empty()
    }

    /// Its comparisons of measures and variables.
    pub(super) fn value_tests(&self) -> impl Iterator<Item = &ValueTest> {
        self.0.iter().flatten().filter_map(|comparison| match comparison {
            Comparison::OfAValue(test) => Some(test),
            Comparison::OfAFact(..) => None,
        })
    }

    pub(super) fn needs_measures(&self, run: &Run) -> bool {
        self.value_tests().any(|test| test.reference.is_a_measure_in(run))
    }

    /// # Errors
    /// If it names what the run lacks, or compares values of two sorts.
    pub(super) fn test(&self, run: &Run) -> Result<Test> {
        let mut alternatives = Vec::new();
        for comparisons in &self.0 {
            let checks = comparisons.iter().map(|comparison| check(comparison, run));
            alternatives.push(checks.collect::<Result<_>>()?);
        }
        Ok(Test(alternatives))
    }
}

fn check(comparison: &Comparison, run: &Run) -> Result<Check> {
    Ok(match *comparison {
        Comparison::OfAValue(ref test) => {
            let truths = test.over_time(run)?;
            Box::new(move |facts| truths[facts.done])
        }
        Comparison::OfAFact("amoebot", sign, id) => {
            Box::new(move |facts| (facts.includes)(Id(id)) == sign.accepts(Ordering::Equal))
        }
        Comparison::OfAFact(fact, sign, number) => Box::new(move |facts| {
            let actual = match fact {
                "round" => facts.round,
                "size" => facts.size,
                _ => facts.length,
            };
            sign.accepts(actual.cmp(&(number as usize)))
        }),
    })
}

impl Test {
    pub fn holds(&self, facts: &Facts) -> bool {
        self.0.is_empty() || self.0.iter().any(|all| all.iter().all(|check| check(facts)))
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let all = |all: &Vec<Comparison>| {
            all.iter().map(Comparison::to_string).collect::<Vec<_>>().join(" and ")
        };
        f.write_str(&self.0.iter().map(all).collect::<Vec<_>>().join(" or "))
    }
}
