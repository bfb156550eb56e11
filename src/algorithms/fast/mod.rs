//! Our own algorithms, which are not the paper's.

mod gravity;
mod joints;
mod merge;
mod route;
mod spread;

use super::universal::as_in_the_paper;
use super::universal::rows::Rows;
use crate::plan::{Algorithm, Builder, Flow, MAX_ROUNDS};
use route::Route;

/// `universal-fast`: see `docs/universal-fast.md`.
pub(super) fn universal(builder: &mut Builder) -> Flow {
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
        joints::shortest_to_line(builder)
    };
    // On small structures the paper's choice of merges can happen to end in a luckier shape.
    let is_beaten = !route.is_surely_shorter_than_the_papers(builder.structure())
        && builder.trial(MAX_ROUNDS, by_route).is_some_and(|rounds| {
            rounds > 0 && builder.trial(rounds - 1, as_in_the_paper).is_some()
        });
    if is_beaten {
        if let Some(span) = builder.parent {
            builder.record.spans[span].detail =
                crate::model::Detail::Text("by the paper's merges".into());
        }
        return as_in_the_paper(builder);
    }
    by_route(builder)
}
