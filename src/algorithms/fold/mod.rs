//! `fold`: any structure to a line, by halving its rows again and again. It is not in the paper.
//! `docs/fold.md` has the idea, and says what is proved.

mod choice;
mod halving;
mod rows;
mod spans;

use super::fast::Straightening;
use super::threads::both;
use crate::model::Structure;
use crate::plan::{Builder, Film, Flow};
use crate::shapes::fewest_sections;
use choice::best_halving;
use rows::Rows;
use spans::spans_of;

pub(super) fn run(builder: &mut Builder) -> Flow {
    let size = builder.structure().size();
    let (mut rows, mut planned) = (Rows::of(builder.structure()), Film::default());
    while !rows.is_monotone() {
        // The engine checks one halving while the next is being chosen.
        let (flow, halving) = both(size, || builder.play(planned), || best_halving(&rows));
        flow?;
        planned = Film { spans: spans_of(&halving), beats: halving.rounds };
        rows = halving.after;
    }
    builder.play(planned)?;

    let finish = Straightening::shortest(builder.structure()).expect("the structure is monotone");
    if is_one_band(builder.structure()) {
        let last = best_halving(&rows);
        if last.rounds.len() < finish.rounds {
            return builder.play(Film { spans: spans_of(&last), beats: last.rounds });
        }
    }
    if finish.rounds == 0 { Ok(()) } else { finish.run(builder) }
}

/// Only then does `fold` consider halving a monotone structure. Two halvings usually take 6 rounds,
/// and finishing at once never takes more.
pub(super) fn is_one_band(structure: &Structure) -> bool {
    fewest_sections(structure).0 == 2
}
