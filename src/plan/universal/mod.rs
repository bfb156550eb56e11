//! Universal reconfiguration (section 5 of the paper), and a variant without the logarithm.

mod band;
mod comb;
mod gravity;
mod merge;
mod route;
mod rows;
mod spread;

use super::{Algorithm, Builder, Flow, MAX_ROUNDS, monotone};
use crate::grid::Axes;
use route::Route;
use rows::Rows;

/// The universal reconfiguration algorithm (Theorem 14).
pub(super) fn as_in_the_paper(builder: &mut Builder) -> Flow {
    builder.algorithm(Algorithm::Arbitrary2Bounded)?;
    builder.within(Algorithm::Bounded2Monotone.span(), |builder| {
        bounded_to_monotone(builder, Axes::STANDARD)
    })?;
    builder.algorithm(Algorithm::Monotone2Line)
}

/// Arbitrary2Bounded (Lemma 11).
pub(super) fn arbitrary_to_bounded(builder: &mut Builder) -> Flow {
    loop {
        let rows = Rows::of(builder.structure(), Axes::STANDARD);
        let pairs = rows.short_pairs();
        if pairs.is_empty() {
            return Ok(());
        }
        merge::one_at_a_time(builder, &rows, &pairs)?;
    }
}

/// Bounded2Monotone (Lemma 13): one wall sweeps from the top row to the bottom.
pub(super) fn bounded_to_monotone(builder: &mut Builder, axes: Axes) -> Flow {
    comb::sweep(builder, &Rows::of(builder.structure(), axes))
}

/// `universal-fast`: see `docs/universal-fast.md`.
pub(super) fn fast(builder: &mut Builder) -> Flow {
    let route = Route::shortest(builder.structure());
    let by_route = |builder: &mut Builder| {
        builder.within(Algorithm::Arbitrary2Bounded.span(), |builder| {
            route.merges.iter().try_for_each(|pairs| {
                merge::all_at_once(builder, &Rows::of(builder.structure(), route.axes), pairs)
            })
        })?;
        builder.within(Algorithm::Bounded2Monotone.span(), |builder| {
            gravity::settle(builder, &Rows::of(builder.structure(), route.axes), route.floor)
        })?;
        monotone::shortest_to_line(builder)
    };
    // On small structures the paper's choice of merges can happen to end in a luckier shape.
    let is_beaten = !route.is_surely_shorter_than_the_papers(builder.structure())
        && builder.trial(MAX_ROUNDS, by_route).is_some_and(|rounds| {
            rounds > 0 && builder.trial(rounds - 1, as_in_the_paper).is_some()
        });
    if is_beaten {
        if let Some(span) = builder.parent {
            builder.spans[span].detail = crate::model::Detail::Text("by the paper's merges".into());
        }
        return as_in_the_paper(builder);
    }
    by_route(builder)
}
