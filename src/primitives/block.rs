//! The shear of a filled parallelogram (the remark after Lemma 2), in two rounds.
//!
//! Only the side at `from` shears. Each row hangs on its amoebot of that side, and slides along
//! itself, so no two can meet:
//!
//! ```text
//!     c o T         c o T       c o T        rows from F to `via` = v, and the other side
//!    b o o         B B o o       b o o       from NE onto NW
//!   F o v           F o v         F o v
//! ```

use crate::grid::Dir;
use crate::model::Body;
use crate::plan::{Film, Pose, Spot};

/// `block` lists the rows, each from the side of `from`. They run along `row`, and every one
/// slides by `slide` against the one before it.
pub(super) fn block_shear(block: &[Spot], width: usize, row: Dir, slide: Dir) -> Film<Pose> {
    let (mut half, mut full) = (Pose::default(), Pose::default());
    for (index, &(id, node)) in block.iter().enumerate().skip(width) {
        let (height, is_on_the_side) = ((index / width) as i32, index % width == 0);
        let expands = height % 2 == 1;
        let is_pushed = expands && !is_on_the_side && slide == row;
        let tail = node + slide * (height / 2 + i32::from(is_pushed));
        half.bodies.push((id, Body { tail, dir: (expands && is_on_the_side).then_some(slide) }));
        full.bodies.push((id, (node + slide * height).into()));
    }
    let size = format!("{width} by {}", block.len() / width);
    super::named("block-shear", &size, block, Film::of([half, full]))
}
