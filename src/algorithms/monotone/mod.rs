//! Monotone structures, histograms and star-convex structures (section 4 of the paper).

mod rules;
mod star;

pub(super) use rules::rounds;
pub(super) use star::{foresee as foresee_star, prepare as prepare_star};

use super::ready::{Foresight, Prepared, run_stage};
use crate::grid::{Dir, DirSet};
use crate::model::{Id, Round, Slot, Span, Structure};
use crate::plan::{Algorithm, Builder, Film, Flow};
use crate::shapes::Columns;
use rules::{Rules, Variant};

/// Monotone2LineSegment (Theorem 8).
pub(super) fn prepare(start: &Structure) -> Prepared {
    let columns = Columns::monotone(start).next();
    let mut columns = columns.ok_or("it is not monotone: on each axis some section has a gap")?;
    Ok(Box::new(move |builder| {
        builder.play(rule0(&mut columns))?;
        builder.play(apply_rules(&columns, &lowest_joints(&columns)))
    }))
}

/// Monotone2LineSegment as the last stage of another algorithm, unless that has made a line already.
pub(super) fn finish(builder: &mut Builder) -> Flow {
    if builder.structure().is_line() {
        return Ok(());
    }
    run_stage(builder, Algorithm::Monotone2Line, prepare)
}

/// StarConvex2Monotone, and then Monotone2LineSegment.
pub(super) fn prepare_star_to_line(start: &Structure) -> Prepared {
    let to_monotone = prepare_star(start)?;
    Ok(Box::new(|builder| {
        builder.within(Algorithm::StarConvex2Monotone.span(), to_monotone)?;
        finish(builder)
    }))
}

pub(super) fn foresee(start: &Structure) -> Foresight {
    let Some(mut columns) = Columns::monotone(start).next() else { return Foresight::DoesNotApply };
    let (lift, joints) = (rule0(&mut columns), lowest_joints(&columns));
    let each = bonds(&columns, &joints).map(|(column, l, r)| rounds(column.len(), l, r));
    Foresight::Rounds(lift.beats.len() + each.max().unwrap_or(0))
}

/// The row of the lowest horizontal bond between each column and the next.
fn lowest_joints(columns: &Columns) -> Vec<i32> {
    (1..columns.len()).map(|k| columns.bottom(k - 1).max(columns.bottom(k))).collect()
}

/// Each column with its `l` and `r`, given the rows of the bonds between the columns.
fn bonds<'a>(
    columns: &'a Columns,
    joints: &'a [i32],
) -> impl Iterator<Item = (&'a [Id], usize, usize)> {
    (0..columns.len()).map(|k| {
        let left = k.checked_sub(1).map_or(columns.bottom(k), |before| joints[before]);
        let right = joints.get(k).copied().unwrap_or(columns.top(k));
        let [l, r] = [left, right].map(|row| (row - columns.bottom(k)) as usize);
        (columns.column(k), l, r)
    })
}

/// Histogram2LineSegment (Lemma 9).
pub(super) fn prepare_histogram(start: &Structure) -> Prepared {
    let columns = Columns::histogram(start)
        .ok_or("it is not a histogram: on no axis do its columns all stand on one line")?;
    Ok(Box::new(move |builder| {
        builder.play(histogram_rules(&columns).into_film(columns.column(0)[0]))
    }))
}

pub(super) fn foresee_histogram(start: &Structure) -> Foresight {
    let columns = Columns::histogram(start);
    columns.map_or(Foresight::DoesNotApply, |columns| Foresight::Rounds(histogram_rounds(&columns)))
}

/// Rule 4 takes as long as the rules that it stands in for.
fn histogram_rounds(columns: &Columns) -> usize {
    (0..columns.len()).map(|k| rounds(columns.column(k).len(), 0, 0)).max().unwrap_or(0)
}

fn histogram_rules(columns: &Columns) -> Rules {
    let mut rules = Rules::new(columns.axes, Variant::Histogram);
    (0..columns.len()).for_each(|k| rules.column(columns.column(k), 0, 0, 0));
    rules
}

/// `joints` holds the row of the horizontal bond between each column and the next.
pub(super) fn apply_rules(columns: &Columns, joints: &[i32]) -> Film<Round> {
    let mut rules = Rules::new(columns.axes, Variant::Monotone);
    bonds(columns, joints).for_each(|(column, l, r)| rules.column(column, l, r, 0));
    // No rule moves the tail of v_l. Anchoring the middle column spreads the line both ways.
    let (column, l, _) = bonds(columns, joints).nth(columns.len() / 2).expect("there is a column");
    rules.into_film(column[l])
}

/// The preprocessing: a column that touches its left neighbour only diagonally climbs by one row,
/// and lifts everything to its right.
///
/// ```text
///   a      a B     a b     The top b expands NE, takes the new bond to a,
///    b      B       c      and contracts there.
///   c      c
/// ```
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
