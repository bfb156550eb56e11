//! What a step of calls is made of. All its strands start in the same round.
//!
//! ```text
//!   round     1        2        3
//!   call      shear    shear
//!   rounds    expand   contract expand
//! ```

use super::Call;
use crate::model::Round;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Strand {
    Call(Call),
    /// Rounds of amoebots that are in no call.
    Rounds(Vec<OwnRound>),
}

/// A round that the user has written beside calls.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct OwnRound {
    pub round: Round,
    pub label: Option<String>,
}

impl Strand {
    pub fn call(&self) -> Option<&Call> {
        match self {
            Strand::Call(call) => Some(call),
            Strand::Rounds(_) => None,
        }
    }

    pub fn own_rounds(&self) -> &[OwnRound] {
        match self {
            Strand::Call(_) => &[],
            Strand::Rounds(rounds) => rounds,
        }
    }
}

/// The length of the longest strand of own rounds.
pub(crate) fn own_length(strands: &[Strand]) -> usize {
    strands.iter().map(|strand| strand.own_rounds().len()).max().unwrap_or(0)
}
