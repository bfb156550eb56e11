//! Spirals (section 6 of the paper).
//!
//! The names assume a clockwise spiral that sets out north-east, so that segment `k` is a y-, x- or
//! z-segment for `k % 3` = 0, 1 or 2. The formulas hold in all 12 orientations.

mod align;
mod base_line;

use super::monotone;
use super::ready::{Foresight, Prepared};
use crate::grid::Dir;
use crate::model::{Id, Structure};
use crate::plan::{Algorithm, Builder, Cast, Flow, Triangles};
use crate::primitives::bend;
use crate::shapes::Spiral;
use base_line::Layout;

const NO_SPIRAL: &str = "it is not a spiral: no path through all its amoebots winds outwards with \
    every corner turning the same way";

pub(super) fn prepare_unrolling(start: &Structure) -> Prepared {
    let spiral = Spiral::of(start).ok_or(NO_SPIRAL)?;
    Ok(Box::new(|builder| unroll(builder, spiral)))
}

pub(super) fn prepare(start: &Structure, triangles: Triangles) -> Prepared {
    let spiral = Spiral::of(start).ok_or(NO_SPIRAL)?;
    Ok(Box::new(move |builder| to_monotone(builder, spiral, triangles)))
}

/// Spiral2Monotone, and then Monotone2LineSegment (Theorem 18).
pub(super) fn prepare_to_line(start: &Structure) -> Prepared {
    let to_monotone = prepare(start, Triangles::Paper)?;
    Ok(Box::new(|builder| {
        builder.within(Algorithm::Spiral2Monotone.span(), to_monotone)?;
        monotone::finish(builder)
    }))
}

pub(super) fn foresee_unrolling(start: &Structure) -> Foresight {
    let corners = Spiral::of(start).map(|spiral| spiral.lengths.len().saturating_sub(1));
    corners.map_or(Foresight::DoesNotApply, |corners| Foresight::Rounds(2 * corners))
}

/// Below 5 segments a spiral is unrolled.
pub(super) fn foresee(start: &Structure) -> Foresight {
    match foresee_unrolling(start) {
        Foresight::Rounds(8..) => Foresight::Unknown,
        known => known,
    }
}

/// The unrolling algorithm (Theorem 15).
fn unroll(builder: &mut Builder, spiral: Spiral) -> Flow {
    Segments::new(spiral, 0).unroll_while(builder, |segments| segments.lengths.len() > 1)
}

/// Spiral2Monotone (Lemma 17).
fn to_monotone(builder: &mut Builder, spiral: Spiral, triangles: Triangles) -> Flow {
    match spiral.lengths.len() {
        ..2 => return Ok(()),
        2..5 => return builder.within(Algorithm::Unroll.span(), |builder| unroll(builder, spiral)),
        _ => {}
    }
    // Empty segments in front put segment 0 on the y-axis, so that the result is y-monotone.
    let padding = ((spiral.first as i32 - 1) * spiral.turn).rem_euclid(3);
    let mut segments = Segments::new(spiral, padding);
    if base_line::must_unroll(&segments) {
        builder.within(Algorithm::Unroll.span(), |builder| {
            segments.unroll_while(builder, base_line::must_unroll)
        })?;
    }
    let layout = Layout::new(builder.structure(), segments);
    let tree = layout.build_base_line(builder, triangles)?;
    align::arms(builder, tree)
}

struct Segments {
    /// From the inner end outwards.
    ids: Vec<Id>,
    lengths: Vec<i32>,
    first: Dir,
    turn: i32,
}

impl Segments {
    fn new(spiral: Spiral, padding: i32) -> Segments {
        Segments {
            ids: spiral.path.into_iter().map(|(id, _)| id).collect(),
            lengths: (0..padding).map(|_| 0).chain(spiral.lengths).collect(),
            first: spiral.first.turned(-padding * spiral.turn),
            turn: spiral.turn,
        }
    }

    /// The direction of segment `k`, whether or not there is one.
    fn dir(&self, k: usize) -> Dir {
        self.first.turned(k as i32 * self.turn)
    }

    /// Shears the last segment onto the one before it, which sweeps only what lies outside.
    fn unroll_while(&mut self, builder: &mut Builder, wanted: impl Fn(&Segments) -> bool) -> Flow {
        while wanted(self)
            && let Some(length) = self.lengths.pop()
        {
            let before = self.lengths.len() - 1;
            self.lengths[before] += length;
            let segment = &self.ids[self.ids.len() - 1 - length as usize..];
            let path: Vec<_> =
                segment.iter().map(|&id| (id, builder.structure().body(id).tail)).collect();
            Cast::perform(builder, bend(&path, &[(length, self.dir(before))]))?;
        }
        Ok(())
    }
}
