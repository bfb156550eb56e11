//! From the name of an algorithm to its code.

use super::ready::{Prepared, Ready, refuse, run_as};
use super::{auto, fast, fold, monotone, settle, spiral, universal};
use crate::error::{Error, ErrorKind};
use crate::model::Structure;
use crate::plan::{Algorithm, Builder, Flow, Triangles};

/// Runs an algorithm as a part of the current step. One that does not apply is a fault.
pub(crate) fn run(builder: &mut Builder, algorithm: Algorithm) -> Flow {
    match prepare(algorithm, builder.structure()) {
        Ok(ready) => ready(builder),
        Err(why) => refuse(builder, algorithm, &why),
    }
}

pub(crate) fn applying_to(structure: &Structure) -> Vec<Algorithm> {
    Algorithm::all().filter(|&algorithm| prepare(algorithm, structure).is_ok()).collect()
}

/// Gets an algorithm ready. The error says `which` structure it does not apply to, and what would.
pub(crate) fn ready_for(
    algorithm: Algorithm,
    structure: &Structure,
    which: &str,
) -> Result<Ready, Error> {
    prepare(algorithm, structure).map_err(|why| {
        let names: Vec<_> = applying_to(structure).into_iter().map(Algorithm::name).collect();
        let cause = format!("{algorithm} does not apply to the {which}: {why}");
        Error::of(ErrorKind::DoesNotApply, cause).cure(format!("these do: {}", names.join(", ")))
    })
}

/// Gets an algorithm ready to run on a structure, or says why it cannot.
fn prepare(algorithm: Algorithm, start: &Structure) -> Result<Ready, String> {
    let takes_expanded = matches!(algorithm, Algorithm::Auto | Algorithm::Settle);
    if !takes_expanded && let Some(id) = start.first_expanded() {
        return Err(format!("amoebot {id} is expanded, and it starts from contracted ones"));
    }
    let body = body_of(algorithm, start)?;
    // `auto` has no span. It shows as the algorithm that it chooses.
    if algorithm == Algorithm::Auto {
        return Ok(body);
    }
    Ok(Box::new(move |builder| run_as(builder, algorithm, body)))
}

fn body_of(algorithm: Algorithm, start: &Structure) -> Prepared {
    match algorithm {
        Algorithm::Auto => Ok(Box::new(auto::run)),
        Algorithm::Monotone2Line => monotone::prepare(start),
        Algorithm::Histogram2Line => monotone::prepare_histogram(start),
        Algorithm::StarConvex2Monotone => monotone::prepare_star(start),
        Algorithm::StarConvex2Line => monotone::prepare_star_to_line(start),
        Algorithm::Monotone2LineFast => fast::turns::prepare(start),
        Algorithm::Arbitrary2Bounded => Ok(Box::new(universal::arbitrary_to_bounded)),
        Algorithm::Bounded2Monotone => universal::prepare_combing(start),
        Algorithm::Universal => Ok(Box::new(universal::as_in_the_paper)),
        Algorithm::UniversalFast => Ok(Box::new(fast::universal)),
        Algorithm::Fold => Ok(Box::new(fold::run)),
        Algorithm::Unroll => spiral::prepare_unrolling(start),
        Algorithm::Spiral2Monotone => spiral::prepare(start, Triangles::Paper),
        Algorithm::Spiral2Line => spiral::prepare_to_line(start),
        Algorithm::Settle => Ok(Box::new(settle::settle)),
    }
}
