//! Which rows to halve, along which columns, and where the bands begin.

use super::halving::{FirstBand, Halving};
use super::rows::Rows;
use crate::grid::Axes;

/// What a halving takes if it has a doubled column, and squeezing costs no round of its own.
const USUAL_ROUNDS: usize = 3;

/// The choices that are tried, times the amoebots. On large structures, trying all twelve would
/// cost seconds to save a few rounds.
const EFFORT: usize = 200_000;

/// A run that is heading for more than this many times log2(n) rounds tries every choice all the same.
const TOLERABLE_PACE: f64 = 2.5;

struct Choice {
    axes: Axes,
    first_band: FirstBand,
    bands: usize,
}

/// The halving for which its own rounds and the usual ones after it are fewest.
pub(super) fn best_halving(rows: &Rows, rounds_so_far: usize) -> Halving {
    let tolerable = (TOLERABLE_PACE * (rows.amoebots() as f64).log2()) as usize;
    let affordable = EFFORT / rows.amoebots();
    let mut best: Option<Halving> = None;
    for (tried, choice) in choices(rows).into_iter().enumerate() {
        let mut limit = usize::MAX;
        if let Some(best) = &best {
            // The later choices have more bands, and must make up for those too.
            let handicap = usual_rounds(choice.bands) - usual_rounds(best.after.len());
            limit = best.rounds.len().saturating_sub(handicap + 1);
            let outlook = rounds_so_far + best.rounds.len() + usual_rounds(best.after.len());
            let is_good_enough = tried >= affordable && outlook <= tolerable;
            if limit < USUAL_ROUNDS || is_good_enough {
                break;
            }
        }
        let halving = if choice.axes == rows.axes() {
            Halving::plan(rows, choice.first_band, limit)
        } else {
            Halving::plan(&rows.in_axes(choice.axes), choice.first_band, limit)
        };
        best = halving.or(best);
    }
    best.expect("the first choice has no limit")
}

/// What it usually takes to halve so many rows down to one.
fn usual_rounds(rows: usize) -> usize {
    USUAL_ROUNDS * rows.next_power_of_two().ilog2() as usize
}

/// Those with the fewest bands first. Each leaves at most two thirds of the rows of any axis,
/// so there are O(log n) halvings.
fn choices(rows: &Rows) -> Vec<Choice> {
    let (mut choices, mut fewest_rows) = (Vec::new(), usize::MAX);
    for axes in Axes::all().take(6) {
        let len = rows.len_in(axes);
        fewest_rows = fewest_rows.min(len);
        for first_band in [FirstBand::TwoRows, FirstBand::OneRow] {
            choices.push(Choice { axes, first_band, bands: first_band.bands_of(len) });
        }
    }
    choices.retain(|choice| 3 * choice.bands <= 2 * fewest_rows);
    // The rows as they are need no sorting.
    choices.sort_by_key(|choice| (choice.bands, choice.axes != rows.axes()));
    choices
}
