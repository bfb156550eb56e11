//! The movement primitives of the paper's section 3, as films of poses.
//!
//! A `path` lists the occupied sides from connection point `from` to connection point `to`.
//! Lengths count edges, and flat shapes take no round.

mod block;
mod cure;
mod fit;
mod hanging;
mod layout;
mod parallelogram;
mod parts;
mod patch;
mod released;
mod rest;
mod shear;
mod trapezoid;
mod triangle;
mod tunnel;

pub(crate) use hanging::perform;
pub(crate) use parallelogram::parallelogram;
pub(crate) use shear::{Shear, bend};
pub(crate) use trapezoid::trapezoid;
pub(crate) use triangle::triangle;
pub(crate) use tunnel::{Stride, Tunnel, lay_track, tunnel};

use crate::grid::Dir;
use crate::model::Span;
use crate::plan::{Film, Pose, Spot};

fn edges(path: &[Spot]) -> Vec<Dir> {
    path.windows(2).map(|pair| (pair[1].1 - pair[0].1).dir().expect("a path has no gaps")).collect()
}

/// The straight pieces of a path.
fn sides(path: &[Spot]) -> Vec<(i32, Dir)> {
    edges(path).chunk_by(|a, b| a == b).map(|run| (run.len() as i32, run[0])).collect()
}

/// Puts the span of a primitive, or of one of its phases, around a film.
fn named(name: &'static str, detail: &str, path: &[Spot], film: Film<Pose>) -> Film<Pose> {
    let span = |members| {
        Span::new(name, members)
            .noting(detail.to_owned())
            .between(path[0].0, path[path.len() - 1].0)
    };
    film.within(span, path.iter().map(|&(id, _)| id))
}
