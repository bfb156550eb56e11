//! One halving: each two rows are a *band*, and each band becomes one row.
//!
//! ```text
//!  start       stretched      handed over     collapsed
//!   a b c       A A B C        P a B C
//!  p           p   B C        P   B C         p a b c
//! ```
//!
//! A column of a band that holds two amoebots is *doubled*. The upper one is its *carrier* (a), and
//! opens a new column. The lower one is its *partner* (p), and takes the old one over.
//!
//! Opening columns pushes parts of the structure, and they might run into each other. If everybody
//! expanded east, they could not: the structure would just be twice as wide. So the stretch imagines
//! that state, squeezes it, and expands east only those that are left. All of those but the carriers
//! are *loose*, and later rounds squeeze them out.

use super::rows::Rows;
use crate::algorithms::squeeze::{Column, Lanes, Squeeze, Tie};
use crate::grid::Dir::{E, NE, NW, SE, SW};
use crate::grid::{Axes, DirSet};
use crate::model::{End, Id, Round, Slot};

/// Where the bands begin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FirstBand {
    TwoRows,
    OneRow,
}

impl FirstBand {
    fn missing_rows(self) -> usize {
        usize::from(self == FirstBand::OneRow)
    }

    pub fn bands_of(self, rows: usize) -> usize {
        (rows + self.missing_rows()).div_ceil(2)
    }
}

pub(super) struct Halving {
    /// The stretch, any number of rounds of squeezing, and the collapse.
    pub rounds: Vec<Round>,
    pub roles: Roles,
    pub rows_before: usize,
    pub after: Rows,
}

/// Who has which role after the stretch.
#[derive(Default)]
pub(super) struct Roles {
    pub carriers: Vec<Id>,
    pub partners: Vec<Id>,
    pub loose: Vec<Id>,
}

impl Halving {
    /// There is none if it takes more than `limit` rounds.
    pub fn plan(rows: &Rows, first_band: FirstBand, limit: usize) -> Option<Halving> {
        let mut bands = twice_as_wide(rows, first_band);
        let (round, roles) = stretch(&mut bands);
        let (mut rounds, mut loose) = (vec![round], roles.loose.len());
        let mut is_collapsed = false;
        while !is_collapsed {
            if rounds.len() >= limit {
                return None;
            }
            // Loose amoebots contract in every round, also alongside the collapse.
            let (mut round, mut shifts) = (Round::new(), None);
            if loose > 0 {
                let squeeze = Squeeze::of(&bands);
                round = bands.round(&squeeze.shifts);
                (loose, shifts) = (squeeze.still_loose, Some(squeeze.shifts));
            }
            is_collapsed = loose == 0 && can_collapse(&bands);
            if is_collapsed {
                collapse(&bands, &mut round);
            } else {
                fill(&mut bands, &mut round);
            }
            if let Some(shifts) = shifts {
                bands.shift(&shifts);
            }
            rounds.push(round);
        }
        Some(Halving { rounds, roles, rows_before: rows.len(), after: Rows::collapsed(bands) })
    }
}

/// The bands as they would be if all but the partners expanded east.
///
/// Each band is pushed one column further than the one below. Then a lower amoebot has both its
/// bonds down at its tail, and so a partner loses none of them by staying contracted:
///
/// ```text
///  b c          B B C C      the lower row of the band above
///   a            A A         upper \ one band, with a carrier a
///  p            p            lower / and its partner p
/// d e        D D E E         the upper row of the band below
/// ```
fn twice_as_wide(rows: &Rows, first_band: FirstBand) -> Lanes {
    let row = |y: usize| match y.checked_sub(first_band.missing_rows()) {
        Some(y) if y < rows.len() => rows.row(y),
        _ => &[],
    };
    // Coordinates count from one amoebot, or doubling them again and again would overflow.
    let origin = rows.row(0)[0].x;
    let mut bands = Lanes::with_capacity(rows.axes(), 2 * rows.amoebots());
    for band in 0..first_band.bands_of(rows.len()) {
        let (mut lower_row, mut upper_row) = (row(2 * band), row(2 * band + 1));
        while let Some(x) = next_x(lower_row, upper_row) {
            let (lower, upper) = (take_at(&mut lower_row, x), take_at(&mut upper_row, x));
            let x = 2 * (x - origin) + band as i32;
            let tails = Column { x, lower: lower.map(Slot::tail), upper: upper.map(Slot::tail) };
            let lower_head = if upper.is_some() { None } else { lower.map(Slot::head) };
            let head = Column { x: x + 1, lower: lower_head, upper: upper.map(Slot::head) };
            bands.columns.extend([tails, head]);
        }
        bands.end_lane();
    }
    bands
}

fn next_x(lower_row: &[Column], upper_row: &[Column]) -> Option<i32> {
    match (lower_row.first(), upper_row.first()) {
        (Some(lower), Some(upper)) => Some(lower.x.min(upper.x)),
        (lower, upper) => Some(lower.or(upper)?.x),
    }
}

/// Takes the first amoebot off a row, if it is at `x`.
fn take_at(row: &mut &[Column], x: i32) -> Option<Id> {
    if row.first()?.x != x {
        return None;
    }
    Some(row.split_off_first()?.id())
}

/// The round from the contracted structure to the imagined `bands`, as they are once squeezed.
fn stretch(bands: &mut Lanes) -> (Round, Roles) {
    let (axes, shifts) = (bands.axes, Squeeze::of(bands).shifts);
    // The bonds between tails and the rest are real. The heads and their contractions are not.
    let mut round = bands.round(&shifts);
    round.contract.clear();
    round.release_ports.retain(|ports| ports.slot().end() == End::Tail);

    // An upper amoebot's head takes over its bonds to the band above, and to the next lower amoebot.
    let carried_by_upper = DirSet::from(axes.dir(NE)) | axes.dir(SE);
    let mut roles = Roles::default();
    let (pairs, _) = bands.columns.as_chunks_mut();
    for ([tails, head], [tail_shift, head_shift]) in pairs.iter_mut().zip(shifts.as_chunks().0) {
        let is_squeezed_out = tail_shift != head_shift;
        if is_squeezed_out {
            expand_across(tails, axes, &mut round);
            continue;
        }
        let carried = if head.upper.is_some() { carried_by_upper } else { DirSet::NONE };
        round.expand_carrying(head.id(), axes.dir(E), carried);
        if tails.tie_to(*head) == Tie::Carrier {
            round.let_go(Slot::tail(tails.id()), axes.dir(E).into());
            roles.partners.push(tails.id());
            roles.carriers.push(head.id());
        } else {
            roles.loose.push(head.id());
        }
    }
    bands.shift(&shifts);
    (round, roles)
}

/// Lets the contracted amoebot that is alone in a column take the other node of that.
fn expand_across(column: &mut Column, axes: Axes, round: &mut Round) {
    let id = column.id();
    let (free, dir) =
        if column.upper.is_none() { (&mut column.upper, NE) } else { (&mut column.lower, SW) };
    *free = Some(Slot::head(id));
    round.expand_carrying(id, axes.dir(dir), DirSet::NONE);
}

/// Adds the moves that push nobody. Each partner takes its carrier's tail, and whoever is
/// contracted expands across the band. Two runs that have come side by side are then one.
fn fill(bands: &mut Lanes, round: &mut Round) {
    let axes = bands.axes;
    for band in 0..bands.len() {
        let range = bands.range(band);
        let mut rest = &mut bands.columns[range];
        while let Some(column) = rest.split_off_first_mut() {
            match rest.first().map_or(Tie::Gap, |&next| column.tie_to(next)) {
                Tie::Carrier => {
                    let (partner, carrier) = (column.id(), rest[0].id());
                    round.handover.push((partner, carrier.tail()));
                    column.upper = Some(Slot::head(partner));
                    rest[0].upper = Some(Slot::tail(carrier));
                    rest = &mut rest[1..];
                }
                Tie::Loose => rest = &mut rest[1..],
                Tie::Gap | Tie::Bond if column.is_full() => {}
                Tie::Gap | Tie::Bond => expand_across(column, axes, round),
            }
        }
    }
}

/// The collapse turns no bond, so each run must hold together by its bonds along the rows.
/// It does not where it steps down, unless one of the two lies across the band:
///
/// ```text
///  a           A          a B
///   b   no    A b   yes    B   yes
/// ```
fn can_collapse(bands: &Lanes) -> bool {
    bands.western_neighbours().all(|west| match bands.tie_east_of(west) {
        Tie::Carrier => false,
        Tie::Bond => bands.columns[west].lower.is_some() || bands.columns[west + 1].upper.is_some(),
        Tie::Gap | Tie::Loose => true,
    })
}

/// Adds the contraction of all who lie across a band, which pulls its two rows into one.
fn collapse(bands: &Lanes, round: &mut Round) {
    let slanted = DirSet::from(bands.axes.dir(NW));
    for west in bands.western_neighbours() {
        let (west, east) = (bands.columns[west], bands.columns[west + 1]);
        if let Some(lower) = east.lower
            && west.upper.is_some()
            && west.x + 1 == east.x
        {
            round.let_go(lower, slanted);
        }
    }
    let across = bands.columns.iter().filter(|column| column.is_full());
    round.contract.extend(across.map(|column| column.id()));
}
