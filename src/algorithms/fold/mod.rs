//! `fold`: any structure to a line, by halving its rows again and again. It is not in the paper.
//! `docs/fold.md` has the idea, and says what is proved.

mod choice;
mod halving;
mod rows;
mod spans;

use super::fast::{Straightening, Survey};
use super::ready::Foresight;
use super::threads::both;
use crate::model::{Round, Structure};
use crate::plan::{Builder, Film, Flow};
use crate::shapes::fewest_sections;
use choice::best_halving;
use halving::Halving;
use rows::Rows;
use spans::spans_of;

pub(super) fn run(builder: &mut Builder) -> Flow {
    let size = builder.structure().size();
    let (mut rows, mut planned) = (Rows::of(builder.structure()), Film::default());
    while !rows.is_monotone() {
        // The engine checks one halving while the next is being chosen.
        let (flow, halving) = both(size, || builder.play(planned), || best_halving(&rows));
        flow?;
        (planned, rows) = film_and_rows(halving);
    }
    builder.play(planned)?;
    match Ending::shortest(builder.structure(), &rows) {
        Ending::Halving(last) => builder.play(film_and_rows(last).0),
        Ending::Straightening(finish) if finish.rounds == 0 => Ok(()),
        Ending::Straightening(finish) => finish.run(builder),
    }
}

/// The rounds, counted without the engine.
pub(super) fn foresee(start: &Survey) -> Foresight {
    // There it only straightens, which `universal-fast` does too.
    if start.straightening().is_some() && !is_one_band(start.structure) {
        return Foresight::NoBetter;
    }
    let (mut rows, mut rounds) = (Rows::of(start.structure), 0);
    while !rows.is_monotone() {
        let halving = best_halving(&rows);
        rounds += halving.rounds.len();
        rows = halving.after;
    }
    Foresight::Rounds(match Ending::shortest(&rows.structure(), &rows) {
        Ending::Halving(last) => rounds + last.rounds.len(),
        Ending::Straightening(finish) => rounds + finish.rounds,
    })
}

fn film_and_rows(halving: Halving) -> (Film<Round>, Rows) {
    let film = Film { spans: spans_of(&halving), beats: halving.rounds };
    // With the middle at rest, the structure spreads both ways.
    (film.anchored(Some(halving.after.middle().tail())), halving.after)
}

/// The way from a monotone structure to a line.
enum Ending {
    Straightening(Straightening),
    Halving(Halving),
}

impl Ending {
    /// Straightening takes at most 6 rounds, as two halvings usually do. So only a single halving
    /// is tried against it.
    fn shortest(monotone: &Structure, rows: &Rows) -> Ending {
        let finish = Straightening::shortest(monotone).expect("the structure is monotone");
        if is_one_band(monotone) {
            let last = best_halving(rows);
            if last.rounds.len() < finish.rounds {
                return Ending::Halving(last);
            }
        }
        Ending::Straightening(finish)
    }
}

fn is_one_band(structure: &Structure) -> bool {
    fewest_sections(structure).0 == 2
}
