//! How many rounds a plan has, which after a fault is more than were run.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Length {
    Exactly(usize),
    /// What came after the fault was still to be planned.
    AtLeast(usize),
}

impl Length {
    /// The rounds that are known.
    pub fn rounds(self) -> usize {
        match self {
            Length::Exactly(rounds) | Length::AtLeast(rounds) => rounds,
        }
    }

    /// For a plan from which an algorithm or a planner was to go on.
    pub fn and_more(self) -> Length {
        Length::AtLeast(self.rounds())
    }

    /// Like `235 of 455`.
    pub fn place_of(self, round: usize) -> String {
        if self == Length::AtLeast(round) {
            round.to_string()
        } else {
            format!("{round} of {self}")
        }
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Length::Exactly(rounds) => write!(f, "{rounds}"),
            Length::AtLeast(rounds) => write!(f, "{rounds}+"),
        }
    }
}
