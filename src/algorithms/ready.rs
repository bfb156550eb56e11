//! What all algorithms share: each first reads its start, and then runs.

use crate::model::Structure;
use crate::plan::{Algorithm, Builder, Flow};

/// An algorithm that has read its start and is ready to run on it.
pub(crate) type Ready = Box<dyn FnOnce(&mut Builder) -> Flow>;

/// That, or why the algorithm does not apply.
pub(super) type Prepared = Result<Ready, &'static str>;

/// What can be told of an algorithm's rounds without running it.
pub(super) enum Foresight {
    DoesNotApply,
    Rounds(usize),
    /// Another candidate of `auto` takes no more.
    NoBetter,
    Unknown,
}

/// Runs `body` under an algorithm's span, and notes that algorithm in place of those inside it.
pub(super) fn run_as(
    builder: &mut Builder,
    algorithm: Algorithm,
    body: impl FnOnce(&mut Builder) -> Flow,
) -> Flow {
    let outer = builder.record.algorithms.len();
    let flow = builder.within(algorithm.span(), body);
    builder.record.algorithms.truncate(outer);
    builder.record.algorithms.push(algorithm);
    flow
}

/// Runs an algorithm as a stage of another. It is a fault if the stage does not apply.
pub(super) fn run_stage(
    builder: &mut Builder,
    stage: Algorithm,
    prepare: fn(&Structure) -> Prepared,
) -> Flow {
    match prepare(builder.structure()) {
        Ok(ready) => builder.within(stage.span(), ready),
        Err(why) => refuse(builder, stage, why),
    }
}

/// The illegal round of an algorithm that does not apply.
pub(super) fn refuse(builder: &mut Builder, algorithm: Algorithm, why: &str) -> Flow {
    builder.refuse(algorithm.span(), format!("{algorithm} does not apply: {why}"))
}
