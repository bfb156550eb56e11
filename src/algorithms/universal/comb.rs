//! Combing (after Aloupis et al.): a wall sweeps down the rows, and whatever stands on it falls
//! into the free nodes below. Its footprint only grows, so nothing is ever cut off.
//!
//! ```text
//!       b         b               The foot a stands on a free node. It expands into
//!    o a       o A       o b      that, holds on there by its head, and contracts,
//!   o . o     o A o     o a o     while the stack lets go of what it slides past.
//! ```

use super::rows::{Filling, Rows, overlay};
use crate::grid::{Axes, Dir, DirSet};
use crate::model::{Id, Round, Slot, Span};
use crate::plan::{Builder, Film, Flow};
use crate::text::count;

/// The rounds that [`sweep`] takes: two for each row that lacks a column of the rows above it.
pub(crate) fn rounds(rows: &Rows) -> usize {
    let (left, width) = rows.columns();
    let (mut seen, mut footprint) = (vec![false; width], 0);
    let takes_something = |row: &&[i32]| {
        footprint += row
            .iter()
            .filter(|&x| !std::mem::replace(&mut seen[(x - left) as usize], true))
            .count();
        footprint > row.len()
    };
    2 * rows.iter().rev().filter(takes_something).count()
}

pub(crate) fn sweep(builder: &mut Builder, rows: &Rows) -> Flow {
    let anchor = builder.structure().id_at(rows.node(rows.row(0)[0], 0));
    let (left, width) = rows.columns();
    // By column: its amoebots on and above the wall, the one on the wall last.
    let (mut stacks, mut footprint) = (vec![Vec::new(); width], Vec::new());
    for y in (0..rows.len()).rev() {
        let columns: Vec<_> = overlay(rows.row(y), &footprint).collect();
        let falling = columns.iter().filter(|(_, filling)| *filling == Filling::Upper);
        let falling: Vec<_> =
            falling.map(|&(x, _)| (x, &stacks[(x - left) as usize][..])).collect();
        if !falling.is_empty() {
            builder.play(fall(&falling, rows.axes).anchored(anchor.map(Into::into)))?;
        }
        footprint = columns.into_iter().map(|(x, _)| x).collect();
        for &x in rows.row(y) {
            stacks[(x - left) as usize].extend(builder.structure().id_at(rows.node(x, y)));
        }
    }
    Ok(())
}

/// The foot of each stack expands into the free node, and contracts there holding on by its head.
fn fall(stacks: &[(i32, &[Id])], axes: Axes) -> Film<Round> {
    let [west, east] =
        [[Dir::W, Dir::NW], [Dir::E, Dir::SE]].map(|side| axes.dirs(side.into_iter().collect()));
    let (mut expand, mut contract) = (Round::new(), Round::new());
    for (k, &(x, stack)) in stacks.iter().enumerate() {
        let Some((&foot, above)) = stack.split_last() else { continue };
        // Stacks that fall side by side stay bonded.
        let slides = |neighbour: Option<usize>, column: i32, side: DirSet| {
            let falls_too =
                neighbour.and_then(|k| stacks.get(k)).is_some_and(|stack| stack.0 == column);
            if falls_too { DirSet::NONE } else { side }
        };
        let sides = slides(k.checked_sub(1), x - 1, west) | slides(Some(k + 1), x + 1, east);
        expand.expand_carrying(foot, axes.dir(Dir::SW), DirSet::NONE);
        contract.contract.push(foot);
        contract.let_go(Slot::tail(foot), sides | axes.dir(Dir::SE));
        above.iter().for_each(|&id| contract.let_go(Slot::tail(id), sides));
    }
    let note = format!("{} {}", count(stacks.len(), "column"), axes.dir(Dir::SW));
    let members = stacks.iter().flat_map(|(_, stack)| stack.iter().copied());
    Film::of([expand, contract]).within(|members| Span::new("comb", members).noting(note), members)
}
