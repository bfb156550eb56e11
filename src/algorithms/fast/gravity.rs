//! Combing without a sweep: all floating parts of all columns fall at once, towards a *floor*
//! between two rows, from above and from below.
//!
//! Segments that fall together stay bonded. One that falls beside a resting segment holds on to it
//! by its foot's new head; if the resting one is too high up for that, it has to fall too.
//!
//! ```text
//!      o b        o      The part a b floats over a gap, and its foot a can reach the
//!     o a        o b     resting column on its left. So a expands down, holds on there,
//!    o .        o a      and contracts.
//!   o o        o o
//! ```

use crate::algorithms::universal::rows::Rows;
use crate::grid::Dir::{self, E, NW, SE, SW, W};
use crate::grid::{Axes, DirSet};
use crate::model::{Id, Round, Slot, Span, Structure};
use crate::plan::{Builder, Film, Flow};
use crate::text::count;

/// The first row above the floor with the lowest bound on the rounds, and that bound.
pub(super) fn best_floor(rows: &Rows) -> (usize, usize) {
    let (left, width) = rows.columns();
    // By column: its lowest row, its highest, and its amoebots.
    let mut extents = vec![(usize::MAX, 0, 0); width];
    for (y, row) in rows.iter().enumerate() {
        for &x in row {
            let extent = &mut extents[(x - left) as usize];
            *extent = (extent.0.min(y), y, extent.2 + 1);
        }
    }
    let has_gap: Vec<bool> =
        extents.iter().map(|&(low, high, size)| high + 1 - low > size).collect();
    let (below, above) = (
        deepest_falls(rows.iter(), left, &has_gap),
        deepest_falls(rows.iter().rev(), left, &has_gap),
    );
    let bound = |floor: usize| {
        (2 * below[floor].max(above[rows.len() - floor]), floor.abs_diff(rows.len() / 2))
    };
    let floor = (0..rows.len()).min_by_key(|&floor| bound(floor)).unwrap_or(0);
    (floor, bound(floor).0)
}

/// For a floor after 0, 1, 2, ... rows: the most free nodes that lie between it and the first
/// amoebot of any column with a gap.
fn deepest_falls<'a>(
    rows: impl Iterator<Item = &'a [i32]>,
    left: i32,
    has_gap: &[bool],
) -> Vec<usize> {
    // A column's mark is its first row plus its amoebots so far: the floor less the free nodes.
    let (mut marks, mut marked) = (vec![None; has_gap.len()], vec![0usize]);
    let (mut falls, mut lowest) = (vec![0], 0);
    for (y, row) in rows.enumerate() {
        marked.push(0);
        for column in row.iter().map(|x| (x - left) as usize).filter(|&column| has_gap[column]) {
            marks[column].inspect(|&old: &usize| marked[old] -= 1);
            let mark = marks[column].unwrap_or(y) + 1;
            marks[column] = Some(mark);
            marked[mark] += 1;
        }
        while lowest <= y && marked[lowest] == 0 {
            lowest += 1;
        }
        falls.push(y + 1 - lowest);
    }
    falls
}

/// Makes every column connected.
pub(super) fn settle(builder: &mut Builder, rows: &Rows, floor: usize) -> Flow {
    let structure = builder.structure();
    let anchor = structure.id_at(rows.node(rows.row(floor)[0], floor));
    let mut sides = [
        Side::new(structure, rows, floor),
        Side::new(structure, &rows.upside_down(), rows.len() - floor),
    ];
    loop {
        let film = Film::together(sides.iter_mut().map(Side::step));
        if film.beats.is_empty() {
            return Ok(());
        }
        builder.play(film.anchored(anchor.map(Into::into)))?;
    }
}

/// Amoebots on top of each other, from the foot up. Heights count from the floor.
#[derive(Clone)]
struct Segment {
    foot: i32,
    ids: Vec<Id>,
}

impl Segment {
    fn top(&self) -> i32 {
        self.foot + self.ids.len() as i32 - 1
    }
}

#[derive(Clone, Default)]
struct Column {
    /// From the floor up. All but the lowest always fall.
    segments: Vec<Segment>,
    goes_on_below: bool,
    lowest_falls: bool,
}

impl Column {
    fn falling(&self) -> &[Segment] {
        self.segments.get(usize::from(!self.lowest_falls)..).unwrap_or_default()
    }

    fn resting(&self) -> Option<&Segment> {
        self.segments.first().filter(|_| !self.lowest_falls)
    }
}

/// The rows on one side of the floor, in axes in which they lie above it.
struct Side {
    axes: Axes,
    /// With an empty one at either end.
    columns: Vec<Column>,
}

/// The columns to the west and to the east of `x`, each with the ports that lead there.
fn flanks(x: usize) -> [(usize, [Dir; 2]); 2] {
    [(x - 1, [NW, W]), (x + 1, [E, SE])]
}

impl Side {
    fn new(structure: &Structure, rows: &Rows, floor: usize) -> Side {
        let (left, width) = rows.columns();
        let mut columns = vec![Column::default(); width + 2];
        for (y, x) in rows.iter().enumerate().flat_map(|(y, row)| row.iter().map(move |&x| (y, x)))
        {
            let (column, height) = (&mut columns[(x - left + 1) as usize], y as i32 - floor as i32);
            column.goes_on_below |= height < 0;
            let Some(id) = (height >= 0).then(|| structure.id_at(rows.node(x, y))).flatten() else {
                continue;
            };
            match column.segments.last_mut() {
                Some(segment) if segment.top() + 1 == height => segment.ids.push(id),
                _ => column.segments.push(Segment { foot: height, ids: vec![id] }),
            }
        }
        Side { axes: rows.axes, columns }
    }

    /// The two rounds in which everything that must fall does so by one node.
    fn step(&mut self) -> Film<Round> {
        self.choose();
        let mut rounds = [Round::new(), Round::new()];
        for x in 1..self.columns.len() - 1 {
            self.columns[x]
                .falling()
                .iter()
                .for_each(|segment| self.let_fall(x, segment, &mut rounds));
        }
        let falling = || self.columns.iter().flat_map(Column::falling);
        let note = format!("{} {}", count(falling().count(), "part"), self.axes.dir(SW));
        let film = if falling().next().is_some() { Film::of(rounds) } else { Film::default() };
        let film = film.within(
            |members| Span::new("comb", members).noting(note),
            falling().flat_map(|segment| segment.ids.iter().copied()),
        );
        for column in &mut self.columns {
            column
                .segments
                .iter_mut()
                .skip(usize::from(!column.lowest_falls))
                .for_each(|segment| segment.foot -= 1);
            if matches!(&column.segments[..], [lowest, next, ..] if lowest.top() + 1 == next.foot) {
                let landed = column.segments.remove(1);
                column.segments[0].ids.extend(landed.ids);
            }
        }
        film
    }

    /// Decides for each column whether its lowest segment falls.
    fn choose(&mut self) {
        for column in &mut self.columns {
            column.lowest_falls = column.goes_on_below
                && column.segments.first().is_some_and(|lowest| lowest.foot > 0);
        }
        let mut waiting: Vec<usize> =
            (0..self.columns.len()).filter(|&x| !self.columns[x].falling().is_empty()).collect();
        while let Some(x) = waiting.pop() {
            for (beside, [upper, _]) in flanks(x) {
                let rise = upper.offset().y;
                let Some(resting) = self.columns[beside].resting() else { continue };
                let is_out_of_reach = |segment: &Segment| {
                    (segment.foot..=segment.top()).contains(&(resting.foot - rise))
                };
                if self.columns[x].falling().iter().any(is_out_of_reach) {
                    self.columns[beside].lowest_falls = true;
                    waiting.push(beside);
                }
            }
        }
    }

    fn let_fall(&self, x: usize, segment: &Segment, [expand, contract]: &mut [Round; 2]) {
        let mut held = DirSet::NONE;
        for (beside, ports) in flanks(x) {
            let Some(resting) = self.columns[beside].resting() else { continue };
            let touches = |height: i32, port: Dir| {
                (resting.foot..=resting.top()).contains(&(height + port.offset().y))
            };
            let sliding = (segment.foot..=segment.top())
                .take_while(|&height| ports.iter().any(|&port| touches(height, port)))
                .count();
            let released = self.axes.dirs(ports.into_iter().collect());
            for &id in &segment.ids[..sliding] {
                contract.let_go(Slot::tail(id), released);
            }
            if sliding > 0 {
                held |= ports
                    .into_iter()
                    .filter(|&port| touches(segment.foot - 1, port))
                    .collect::<DirSet>();
            }
        }
        // With nothing at rest beside it, it is carried by those that fall with it.
        if !held.is_empty() {
            expand.expand_carrying(segment.ids[0], self.axes.dir(SW), DirSet::NONE);
            contract.let_go(Slot::head(segment.ids[0]), !self.axes.dirs(held));
            contract.contract.push(segment.ids[0]);
        }
    }
}
