//! Points in time.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;
use crate::text::quoted;

/// How many rounds are done, in halves: at `0` none is, and at `2.5` the third has released its
/// bonds and is about to move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(usize);

impl Position {
    /// Before the first round.
    pub const START: Position = Position(0);

    /// The position at which `rounds` rounds are complete.
    pub fn after(rounds: usize) -> Position {
        Position(rounds.saturating_mul(2))
    }

    /// The number of complete rounds.
    pub fn rounds_done(self) -> usize {
        self.0 / 2
    }

    /// Whether the bonds of a round are released and its moves still to come.
    pub fn is_half(self) -> bool {
        self.0 % 2 == 1
    }

    pub(crate) fn from_halves(halves: usize) -> Position {
        Position(halves)
    }

    pub(crate) fn halves(self) -> usize {
        self.0
    }

    /// The round that the coming half-round belongs to, counted from 1.
    pub(crate) fn coming_round(self) -> usize {
        self.rounds_done() + 1
    }

    pub(crate) fn plus(self, halves: usize) -> Position {
        Position(self.0.saturating_add(halves))
    }

    pub(crate) fn minus(self, halves: usize) -> Position {
        Position(self.0.saturating_sub(halves))
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{}{}", self.rounds_done(), if self.is_half() { ".5" } else { "" }))
    }
}

impl FromStr for Position {
    type Err = Error;

    fn from_str(text: &str) -> Result<Position, Error> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        match (whole.parse::<u32>(), fraction.trim_end_matches('0')) {
            (Ok(rounds), "") => Ok(Position::after(rounds as usize)),
            (Ok(rounds), "5") => Ok(Position::after(rounds as usize).plus(1)),
            _ => Err(Error::new(format!("{} is not a position", quoted(text)))
                .cure("write whole or half rounds, like 3 or 2.5")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_and_half_rounds_parse_and_nothing_else() {
        for (text, shown) in [("0", "0"), ("2.5", "2.5"), ("3.0", "3"), ("1.50", "1.5")] {
            assert_eq!(text.parse::<Position>().unwrap().to_string(), shown);
        }
        for text in ["", "-1", "2.25", "2.05", "nan", "99999999999"] {
            assert!(text.parse::<Position>().is_err(), "{text}");
        }
    }
}
