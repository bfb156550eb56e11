//! Universal reconfiguration (section 5 of the paper).

pub(super) mod band;
pub(super) mod comb;
pub(super) mod merge;
pub(super) mod rows;

use super::monotone;
use super::ready::{Prepared, run_stage};
use crate::grid::Axes;
use crate::model::Structure;
use crate::plan::{Algorithm, Builder, Flow};
use crate::shapes::fewest_sections;
use rows::Rows;

/// The universal reconfiguration algorithm (Theorem 14).
pub(super) fn as_in_the_paper(builder: &mut Builder) -> Flow {
    builder.within(Algorithm::Arbitrary2Bounded.span(), arbitrary_to_bounded)?;
    builder.within(Algorithm::Bounded2Monotone.span(), |builder| {
        bounded_to_monotone(builder, Axes::STANDARD)
    })?;
    run_stage(builder, Algorithm::Monotone2Line, monotone::prepare)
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

/// On its own, it combs across the axis with the fewest sections.
pub(super) fn prepare_combing(start: &Structure) -> Prepared {
    let (_, axes) = fewest_sections(start);
    Ok(Box::new(move |builder| bounded_to_monotone(builder, axes)))
}

/// Bounded2Monotone (Lemma 13): one wall sweeps from the top row to the bottom.
fn bounded_to_monotone(builder: &mut Builder, axes: Axes) -> Flow {
    comb::sweep(builder, &Rows::of(builder.structure(), axes))
}
