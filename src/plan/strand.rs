//! What a step of calls is made of. All its strands start in the same round.
//!
//! ```text
//!   round     1        2        3
//!   call      shear    shear
//!   rounds    expand   contract expand
//! ```

use super::Call;
use crate::model::{NodeName, Remedy, Round};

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

/// What all strands of own rounds ask for in their round `index`, under the first label.
pub(crate) fn own_round(strands: &[Strand], index: usize) -> OwnRound {
    let mut joint = OwnRound::default();
    for own in strands.iter().filter_map(|strand| strand.own_rounds().get(index)) {
        joint.round.join(own.round.clone());
        joint.label = joint.label.or(own.label.clone());
    }
    joint
}

/// The strands, with the releases that cure a fault in their round `index`.
pub(crate) fn cured(
    strands: &[Strand],
    remedy: Remedy,
    index: usize,
    bonds: &[[NodeName; 2]],
) -> Vec<Strand> {
    let mut strands = strands.to_vec();
    // Any call would do. One with an end of the bond is where a reader looks for it.
    let is_near = |strand: &Strand| {
        let ends = || bonds.iter().flatten().map(|name| name.id);
        strand.call().is_some_and(|call| ends().any(|id| call.corners().contains(&id)))
    };
    let chosen = match remedy {
        Remedy::OnTheCall => {
            let first = strands.iter().position(|strand| strand.call().is_some());
            strands.iter().position(is_near).or(first)
        }
        Remedy::InTheOwnRound => {
            strands.iter().position(|strand| strand.own_rounds().len() > index)
        }
    };
    match chosen.map(|chosen| &mut strands[chosen]) {
        Some(Strand::Call(call)) => call.release.extend(bonds),
        Some(Strand::Rounds(rounds)) => rounds[index].round.release.extend(bonds),
        None => {
            let mut rounds = vec![OwnRound::default(); index + 1];
            rounds[index].round.release.extend(bonds);
            strands.push(Strand::Rounds(rounds));
        }
    }
    strands
}
