//! Combing (after Aloupis et al.): a wall sweeps over the rows, and whatever stands on it falls
//! into the free nodes ahead. Its footprint only grows, so nothing is ever cut off.

use super::rows::{Filling, Rows, overlay};
use crate::grid::{Dir, DirSet};
use crate::model::{Id, Round, Slot, Span, Structure};
use crate::plan::film::Film;
use crate::plan::{Builder, Flow};

/// The rows at which a wall from the top and a wall from the bottom stop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Walls {
    upper: usize,
    lower: usize,
}

impl Walls {
    /// The paper's: one wall goes all the way down.
    pub const TOP_DOWN: Walls = Walls { upper: 0, lower: 0 };
}

/// What combing would cost. A column has a node on the wall once the wall has passed its first node.
pub(super) struct Survey {
    /// By row: whether anything falls into it from above, and from below.
    falls: Vec<[bool; 2]>,
    /// By row: whether some column has nodes on both sides of it, and none in it.
    gaps: Vec<bool>,
}

impl Survey {
    pub fn of(rows: &Rows) -> Survey {
        let (left, width) = rows.columns();
        let footprints = |order: &mut dyn Iterator<Item = &[i32]>| {
            let (mut seen, mut size) = (vec![false; width], 0);
            let grown = order.map(|row| {
                row.iter().for_each(|x| {
                    size += usize::from(!std::mem::replace(&mut seen[(x - left) as usize], true))
                });
                size
            });
            grown.collect::<Vec<usize>>()
        };
        let (from_above, from_below) =
            (footprints(&mut rows.iter().rev()), footprints(&mut rows.iter()));
        let sizes = rows.iter().map(<[i32]>::len).zip(from_above.into_iter().rev().zip(from_below));
        let (falls, gaps) = sizes
            .map(|(own, (above, below))| ([above > own, below > own], above + below - width > own))
            .unzip();
        Survey { falls, gaps }
    }

    /// The rounds of the paper's comb.
    pub fn top_down(&self) -> usize {
        2 * self.falls.iter().filter(|falls| falls[0]).count()
    }

    /// The quickest way to close every gap from both sides at once, and its rounds.
    pub fn quickest(&self) -> (usize, Walls) {
        let top = self.falls.len() - 1;
        let gaps: Vec<usize> = (0..=top).filter(|&row| self.gaps[row]).collect();
        // By row: how many of the rows before it take something from above, and from below.
        let mut before = vec![[0, 0]];
        for (row, falls) in self.falls.iter().enumerate() {
            before.push([0, 1].map(|side| before[row][side] + usize::from(falls[side])));
        }
        let split = |k: usize| {
            let walls = Walls {
                upper: gaps.get(k).copied().unwrap_or(top),
                lower: gaps[..k].last().copied().unwrap_or(0),
            };
            (
                2 * (before[top + 1][0] - before[walls.upper][0]).max(before[walls.lower + 1][1]),
                walls,
            )
        };
        (0..=gaps.len())
            .map(split)
            .min_by_key(|&(rounds, _)| rounds)
            .expect("the range is not empty")
    }
}

pub(super) fn sweep(builder: &mut Builder, rows: &Rows, walls: Walls) -> Flow {
    let upside_down = rows.upside_down();
    let anchor = builder.structure().id_at(rows.node(rows.row(walls.upper)[0], walls.upper));
    let mut walls =
        [Wall::new(rows, walls.upper), Wall::new(&upside_down, rows.len() - 1 - walls.lower)];
    loop {
        let mut film =
            Film::together(walls.iter_mut().filter_map(|wall| wall.step(builder.structure())));
        if film.beats.is_empty() {
            return Ok(());
        }
        film.beats.iter_mut().for_each(|round| round.anchor = anchor.map(Into::into));
        builder.play(film)?;
    }
}

struct Wall<'a> {
    rows: &'a Rows,
    row: usize,
    last: usize,
    /// The columns in which something stands on the wall or is part of it, in order.
    footprint: Vec<i32>,
    /// The first column of the structure.
    left: i32,
    /// By column: its amoebots on and behind the wall, the one on the wall last.
    stacks: Vec<Vec<Id>>,
}

impl<'a> Wall<'a> {
    fn new(rows: &'a Rows, last: usize) -> Wall<'a> {
        let (left, width) = rows.columns();
        Wall {
            rows,
            row: rows.len(),
            last,
            footprint: Vec::new(),
            left,
            stacks: vec![Vec::new(); width],
        }
    }

    /// Moves on to the next row into which something falls, and returns those two rounds.
    fn step(&mut self, structure: &Structure) -> Option<Film<Round>> {
        while self.row > self.last {
            self.row -= 1;
            let columns: Vec<_> = overlay(self.rows.row(self.row), &self.footprint).collect();
            let falling: Vec<i32> = columns
                .iter()
                .filter(|column| column.1 == Filling::Upper)
                .map(|column| column.0)
                .collect();
            self.footprint = columns.into_iter().map(|(x, _)| x).collect();
            for &x in self.rows.row(self.row) {
                self.stacks[(x - self.left) as usize]
                    .extend(structure.id_at(self.rows.node(x, self.row)));
            }
            if !falling.is_empty() {
                return Some(self.fall(&falling));
            }
        }
        None
    }

    /// Each foot expands into the free node, and contracts there holding on by its head.
    fn fall(&self, falling: &[i32]) -> Film<Round> {
        let axes = self.rows.axes;
        let [west, east] = [[Dir::W, Dir::NW], [Dir::E, Dir::SE]]
            .map(|side| axes.dirs(side.into_iter().collect()));
        let stack = |x: i32| &self.stacks[(x - self.left) as usize];
        let (mut expand, mut contract) = (Round::new(), Round::new());
        for (k, &x) in falling.iter().enumerate() {
            let Some((&foot, above)) = stack(x).split_last() else { continue };
            // Stacks that fall side by side stay bonded.
            let slides = |neighbour: Option<usize>, column: i32, side: DirSet| {
                if neighbour.and_then(|k| falling.get(k)) == Some(&column) {
                    DirSet::NONE
                } else {
                    side
                }
            };
            let sides = slides(k.checked_sub(1), x - 1, west) | slides(Some(k + 1), x + 1, east);
            expand.expand_carrying(foot, axes.dir(Dir::SW), DirSet::NONE);
            contract.contract.push(foot);
            contract.let_go(Slot::tail(foot), sides | axes.dir(Dir::SE));
            if !sides.is_empty() {
                above.iter().for_each(|&id| contract.let_go(Slot::tail(id), sides));
            }
        }
        let members = falling.iter().flat_map(|&x| stack(x).iter().copied());
        let note = format!("{} {}", crate::text::count(falling.len(), "column"), axes.dir(Dir::SW));
        Film::of([expand, contract])
            .within(|members| Span::new("comb", members).noting(note), members)
    }
}
