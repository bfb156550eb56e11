//! Conditions of breakpoints: comparisons, joined by `and` and `or`.

use std::fmt;

use super::comparison::{Comparison, Fact, Sign, ValueTest};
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

enum Check {
    OfAFact(Fact, Sign, u32),
    /// Whether a comparison of values holds, for each whole position.
    ByPosition(Vec<bool>),
}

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
                Comparison::OfAFact(Fact::Amoebot, _, id) => *id = ids.of(Id(*id))?.0,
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

    /// It must name nothing that the run lacks, and compare no values of two sorts.
    pub(super) fn require_sense(&self, run: &Run) -> Result<()> {
        self.value_tests().try_for_each(|test| test.require_sense(run))
    }

    pub(super) fn test(&self, run: &Run) -> Test {
        let check = |comparison: &Comparison| match *comparison {
            Comparison::OfAFact(fact, sign, number) => Check::OfAFact(fact, sign, number),
            Comparison::OfAValue(ref test) => Check::ByPosition(test.over_time(run)),
        };
        Test(self.0.iter().map(|all| all.iter().map(check).collect()).collect())
    }
}

impl Test {
    pub fn holds(&self, facts: &Facts) -> bool {
        self.0.is_empty() || self.0.iter().any(|all| all.iter().all(|check| check.holds(facts)))
    }
}

impl Check {
    fn holds(&self, facts: &Facts) -> bool {
        let (fact, sign, number) = match *self {
            Check::ByPosition(ref truths) => return truths[facts.done],
            Check::OfAFact(fact, sign, number) => (fact, sign, number),
        };
        let actual = match fact {
            Fact::Round => facts.round,
            Fact::Size => facts.size,
            Fact::Length => facts.length,
            Fact::Amoebot if sign == Sign::UNEQUAL => return !(facts.includes)(Id(number)),
            Fact::Amoebot => return (facts.includes)(Id(number)),
        };
        sign.accepts(actual.cmp(&(number as usize)))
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
