//! Our own algorithms, which are not the paper's. `docs/universal-fast.md` and
//! `docs/monotone2line-fast.md` have the arguments.

mod gravity;
mod joints;
mod merge;
mod path;
mod route;
mod spread;
pub(super) mod turns;

use super::monotone;
use super::ready::{Foresight, run_stage};
use super::universal::as_in_the_paper;
use super::universal::rows::Rows;
use crate::model::{Detail, Structure};
use crate::names::BY_THE_PAPERS_MERGES;
use crate::plan::{Algorithm, Builder, Flow, MAX_ROUNDS};
pub(super) use joints::{Straightening, Survey};
use route::{Route, papers_rounds};

/// `universal-fast`.
pub(super) fn universal(builder: &mut Builder) -> Flow {
    let (structure, last_stage) =
        (builder.structure(), Straightening::shortest(builder.structure()));
    let (route, is_surely_shorter) = match &last_stage {
        Some(last_stage) => (None, is_enough(structure, last_stage)),
        None => {
            let route = Route::shortest(structure);
            let is_surely_shorter = route.is_surely_shorter_than_the_papers(structure);
            (Some(route), is_surely_shorter)
        }
    };
    // On small structures the paper's choice of merges can happen to end in a luckier shape.
    let is_beaten = !is_surely_shorter
        && builder.trial(MAX_ROUNDS, |trial| follow(trial, route.as_ref(), None)).is_some_and(
            |rounds| rounds > 0 && builder.trial(rounds - 1, as_in_the_paper).is_some(),
        );
    if is_beaten {
        if let Some(span) = builder.parent {
            builder.record.spans[span].detail = Detail::Text(BY_THE_PAPERS_MERGES.into());
        }
        return as_in_the_paper(builder);
    }
    follow(builder, route.as_ref(), last_stage)
}

/// The three stages. A monotone start needs no route, and may have its last stage ready.
fn follow(builder: &mut Builder, route: Option<&Route>, ready: Option<Straightening>) -> Flow {
    let rows = |builder: &Builder, route: &Route| Rows::of(builder.structure(), route.axes);
    builder.within(Algorithm::Arbitrary2Bounded.span(), |builder| {
        let mut merges =
            route.iter().flat_map(|route| route.merges.iter().map(move |m| (route, m)));
        merges.try_for_each(|(route, pairs)| {
            merge::all_at_once(builder, &rows(builder, route), pairs)
        })
    })?;
    builder.within(Algorithm::Bounded2Monotone.span(), |builder| {
        route.map_or(Ok(()), |route| gravity::settle(builder, &rows(builder, route), route.floor))
    })?;
    match ready.or_else(|| Straightening::shortest(builder.structure())) {
        Some(last_stage) => last_stage.run(builder),
        None => run_stage(builder, Algorithm::Monotone2Line, monotone::prepare),
    }
}

pub(super) fn foresee(start: &Survey) -> Foresight {
    match start.straightening() {
        Some(last_stage) if is_enough(start.structure, last_stage) => {
            Foresight::Rounds(last_stage.rounds)
        }
        _ => Foresight::Unknown,
    }
}

/// Whether the paper's first two stages cannot pay on a monotone start: they change nothing, or
/// take as long as our last.
fn is_enough(start: &Structure, last_stage: &Straightening) -> bool {
    let papers = papers_rounds(start, last_stage.rounds);
    papers == 0 || papers >= last_stage.rounds
}
