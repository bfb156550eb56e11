//! Which rows to halve, along which columns, and where the bands begin.

use super::halving::{FirstBand, Halving};
use super::rows::Rows;
use crate::grid::Axes;

/// What a halving takes if it has a doubled column, and squeezing costs no round of its own.
const USUAL_ROUNDS: usize = 3;

/// Beyond this many amoebots, trying every option would cost seconds to save a few rounds.
const LARGE: usize = 200_000;

/// There, other options are tried only after a halving that takes more rounds than this.
const ENOUGH_IF_LARGE: usize = 8;

struct Choice {
    axes: Axes,
    first_band: FirstBand,
    bands: usize,
}

/// The halving for which its own rounds and the usual ones after it are fewest.
pub(super) fn best_halving(rows: &Rows) -> Halving {
    let (mut best, mut fewest) = (None, usize::MAX);
    for choice in choices(rows) {
        let later = USUAL_ROUNDS * choice.bands.next_power_of_two().ilog2() as usize;
        if USUAL_ROUNDS + later >= fewest {
            break;
        }
        let limit = fewest - later - 1;
        let halving = if choice.axes == rows.axes() {
            Halving::plan(rows, choice.first_band, limit)
        } else {
            Halving::plan(&rows.in_axes(choice.axes), choice.first_band, limit)
        };
        let Some(halving) = halving else { continue };
        if rows.amoebots().len() > LARGE && halving.rounds.len() <= ENOUGH_IF_LARGE {
            return halving;
        }
        fewest = halving.rounds.len() + later;
        best = Some(halving);
    }
    best.expect("a halving ends")
}

/// Those with the fewest bands first. Each leaves fewer rows than any axis has now.
fn choices(rows: &Rows) -> Vec<Choice> {
    let (mut choices, mut fewest_rows) = (Vec::new(), usize::MAX);
    for axes in Axes::all().take(6) {
        let len = rows.len_in(axes);
        fewest_rows = fewest_rows.min(len);
        for first_band in [FirstBand::TwoRows, FirstBand::OneRow] {
            choices.push(Choice { axes, first_band, bands: first_band.bands_of(len) });
        }
    }
    choices.retain(|choice| choice.bands < fewest_rows);
    // The rows as they are need no sorting.
    choices.sort_by_key(|choice| (choice.bands, choice.axes != rows.axes()));
    choices
}
