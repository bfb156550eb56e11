//! Monotone structures, histograms and star-convex structures (section 4 of the paper).

mod rules;
mod star;

pub(super) use rules::rounds;
pub(super) use star::star_to_monotone;

use crate::grid::{Dir, DirSet};
use crate::model::{Round, Slot, Span};
use crate::plan::{Builder, Film, Flow};
use crate::shapes::Columns;
use rules::{Rules, Variant};

/// Monotone2LineSegment (Theorem 8), with the lowest horizontal bond between each two columns.
pub(super) fn to_line(builder: &mut Builder, mut columns: Columns) -> Flow {
    builder.play(rule0(&mut columns))?;
    let joints: Vec<i32> =
        (1..columns.len()).map(|k| columns.bottom(k - 1).max(columns.bottom(k))).collect();
    builder.play(apply_rules(&columns, &joints))
}

/// Histogram2LineSegment (Lemma 9).
pub(super) fn histogram_to_line(builder: &mut Builder, columns: &Columns) -> Flow {
    builder.play(histogram_rules(columns).into_film(columns.column(0)[0]))
}

fn histogram_rules(columns: &Columns) -> Rules {
    let mut rules = Rules::new(columns.axes, Variant::Histogram);
    (0..columns.len()).for_each(|k| rules.column(columns.column(k), 0, 0, 0));
    rules
}

/// `joints` holds the row of the horizontal bond between each column and the next.
pub(super) fn apply_rules(columns: &Columns, joints: &[i32]) -> Film<Round> {
    let mut rules = Rules::new(columns.axes, Variant::Monotone);
    let index = |k: usize, row: i32| (row - columns.bottom(k)) as usize;
    let left = |k: usize| if k == 0 { 0 } else { index(k, joints[k - 1]) };
    for k in 0..columns.len() {
        let right = index(k, joints.get(k).copied().unwrap_or(columns.top(k)));
        rules.column(columns.column(k), left(k), right, 0);
    }
    // No rule moves the tail of v_l. Anchoring the middle column spreads the line both ways.
    let middle = columns.len() / 2;
    rules.into_film(columns.column(middle)[left(middle)])
}

/// The preprocessing: a column that touches its left neighbour only diagonally climbs by one row,
/// and lifts everything to its right.
pub(super) fn rule0(columns: &mut Columns) -> Film<Round> {
    let axes = columns.axes;
    let ports = |dirs: &[Dir]| dirs.iter().map(|&dir| axes.dir(dir)).collect::<DirSet>();
    let first = Round::new().anchor(columns.column(0)[0]);
    let (mut film, mut rise) = (Film::of([first.clone(), first]), 0);
    for k in 1..columns.len() {
        if columns.top(k) + rise < columns.bottom(k - 1) {
            let column = columns.column(k);
            let top = column[column.len() - 1];
            film.beats[0].expand_carrying(top, axes.dir(Dir::NE), DirSet::NONE);
            film.beats[1].let_go(Slot::head(top), !ports(&[Dir::W]));
            film.beats[1].let_go(Slot::tail(top), ports(&[Dir::NW]));
            film.beats[1].contract.push(top);
            let members = film.spans.list(column.iter().copied());
            film.spans.push(Span::new("rule0", members).during(0, 2));
            rise += 1;
        }
        columns.lift(k, rise);
    }
    if rise == 0 { Film::default() } else { film }
}
