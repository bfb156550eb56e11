//! `fold`: any structure to a line, by halving its rows again and again. It is not in the paper.
//! `docs/fold.md` has the idea, and says what is proved.

#[cfg(test)]
mod attack;
mod choice;
mod halving;
mod rows;
mod spans;

use super::fast::{Straightening, Survey};
use super::ready::Foresight;
use super::threads::both;
use crate::model::{Round, Structure};
use crate::plan::{Builder, Film, Flow};
use choice::best_halving;
use halving::Halving;
use rows::Rows;
use spans::spans_of;

pub(super) fn run(builder: &mut Builder) -> Flow {
    let size = builder.structure().size();
    let (mut rows, mut planned) = (Rows::of(builder.structure()), Film::default());
    let mut rounds = 0;
    while !rows.is_monotone() {
        // The engine checks one halving while the next is being chosen.
        let (flow, halving) = both(size, || builder.play(planned), || best_halving(&rows, rounds));
        flow?;
        rounds += halving.rounds.len();
        (planned, rows) = film_and_rows(halving);
    }
    builder.play(planned)?;
    let finish = straightening(builder.structure());
    if finish.rounds == 0 { Ok(()) } else { finish.run(builder) }
}

/// The rounds, counted without the engine.
pub(super) fn foresee(start: &Survey) -> Foresight {
    // There it only straightens, which `universal-fast` does too.
    if start.straightening().is_some() {
        return Foresight::NoBetter;
    }
    let (mut rows, mut rounds) = (Rows::of(start.structure), 0);
    while !rows.is_monotone() {
        let halving = best_halving(&rows, rounds);
        rounds += halving.rounds.len();
        rows = halving.after;
    }
    Foresight::Rounds(rounds + straightening(&rows.structure()).rounds)
}

fn film_and_rows(halving: Halving) -> (Film<Round>, Rows) {
    let film = Film { spans: spans_of(&halving), beats: halving.rounds };
    // With the middle at rest, the structure spreads both ways.
    (film.anchored(Some(halving.after.middle().tail())), halving.after)
}

/// The way from a monotone structure to a line. It takes at most 6 rounds, so further halvings
/// could hardly save one.
fn straightening(monotone: &Structure) -> Straightening {
    Straightening::shortest(monotone).expect("the structure is monotone")
}
