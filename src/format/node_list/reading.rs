//! One way to read a table: its structure, and what there is to say about it.

use super::cells::{counts_from_zero, is_missing, number};
use super::columns::{self, Pair, has_the_word, named};
use super::table::{Form, Table};
use crate::error::{Error, Result};
use crate::format::structure_from_lines;
use crate::format::values::coordinate;
use crate::grid::{Dir, Node};
use crate::model::{Body, MAX_AMOEBOTS, Structure};
use crate::text::{quoted, some_of};

#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    table: &'a Table<'a>,
    x: usize,
    y: usize,
    pub dir: Option<usize>,
}

impl<'a> Reading<'a> {
    pub fn new(table: &'a Table<'a>, [x, y]: Pair) -> Reading<'a> {
        Reading { table, x, y, dir: columns::direction(table, [x, y]) }
    }

    pub fn structure(&self) -> Result<Structure> {
        let mut bodies = Vec::new();
        for row in 0..self.table.height().min(MAX_AMOEBOTS + 1) {
            let tail = Node::new(self.coordinate(row, self.x)?, self.coordinate(row, self.y)?);
            bodies.push(Body { tail, dir: self.direction(row)? });
        }
        structure_from_lines(&bodies, |id| {
            (id.index() < bodies.len()).then(|| self.table.line(id.index(), self.x))
        })
    }

    fn coordinate(&self, row: usize, column: usize) -> Result<i32> {
        let (cell, line) = (self.table.cell(row, column), self.table.line(row, column));
        if let Some(number) = number(cell) {
            return coordinate(number).map_err(|error| error.on_line(line));
        }
        let place = format!("{} {}", self.table.noun(), column + 1);
        let name = if column == self.x { "x" } else { "y" };
        let cause = format!("{place} should hold {name}, a whole number, but has {}", quoted(cell));
        let cure = if cell.parse::<f64>().is_ok_and(f64::is_finite) {
            "give places on the grid: x counts steps to the E, and y steps to the NE"
        } else {
            "give one node to a line, with one kind of delimiter; start any other line with #"
        };
        Err(Error::new(cause).cure(cure).on_line(line))
    }

    fn direction(&self, row: usize) -> Result<Option<Dir>> {
        let Some(column) = self.dir else { return Ok(None) };
        let cell = self.table.cell(row, column);
        let dir = Dir::from_name(cell);
        if dir.is_some() || is_missing(cell) {
            return Ok(dir);
        }
        Err(Error::new(format!("{} is not a direction", quoted(cell)))
            .cure("write E, NE, NW, W, SW or SE for an expanded amoebot, and nothing for a contracted one")
            .on_line(self.table.line(row, column)))
    }

    pub fn require_no_doubt(&self) -> Result<()> {
        let table = self.table;
        let holds_only_directions = |&column: &usize| {
            let is_fit = |cell: &str| is_missing(cell) || Dir::from_name(cell).is_some();
            table.contents(column).has_directions && table.column(column).all(is_fit)
        };
        if self.dir.is_none()
            && let Some(column) = self.unused().find(holds_only_directions)
        {
            let with = Reading { dir: Some(column), ..*self };
            let cure = format!("choose with {} or {}", with.flag(), self.flag());
            return Err(
                self.doubt(&format!("{} may hold the directions", self.label(column)), cure)
            );
        }
        // People write a row first, but in the paper it is y that tells rows apart.
        if has_the_word(table.name(self.x), "row") && named(&table.header).is_empty() {
            let swapped = Reading { x: self.y, y: self.x, ..*self };
            let cure = format!("choose with {} or {}", swapped.flag(), self.flag());
            return Err(self.doubt(&format!("{} may be y", self.label(self.x)), cure));
        }
        let has_more_numbers = self.unused().any(|column| number(table.cell(0, column)).is_some());
        if table.height() == 1 && table.header.is_empty() && has_more_numbers {
            let cure = format!("give each node a line of its own, or choose with {}", self.flag());
            return Err(self.doubt("its one row has more than two numbers", cure));
        }
        Ok(())
    }

    fn doubt(&self, why: &str, cure: String) -> Error {
        let error = Error::new(format!("the list is ambiguous: {why}")).cure(cure);
        error.on_line(self.table.line(0, 0))
    }

    /// Where x and y have no names, what is wrong may be the reading and not the list.
    pub fn with_other_cures(&self, error: Error) -> Error {
        let table = self.table;
        if self.may_begin_with_a_header() {
            return error
                .also_cure(&format!("if line {} is a header, take it out", table.line(0, 0)));
        }
        if named(&table.header).is_empty() && self.unused().next().is_some() {
            let (x, y, noun) = (self.label(self.x), self.label(self.y), table.noun());
            return error
                .also_cure(&format!("if x and y are not {x} and {y}, give --list-{noun}s X,Y"));
        }
        error
    }

    fn unused(&self) -> impl Iterator<Item = usize> {
        (0..self.table.width).filter(|&column| {
            let is_used = [Some(self.x), Some(self.y), self.dir].contains(&Some(column));
            !is_used && self.table.contents(column).is_filled
        })
    }

    fn label(&self, column: usize) -> String {
        match self.table.name(column) {
            "" => format!("{} {}", self.table.noun(), column + 1),
            name => format!("{} {} ({})", self.table.noun(), column + 1, quoted(name)),
        }
    }

    /// There is none if the list holds nothing but x, y and the direction, in the plain way.
    pub fn notes(&self) -> Vec<String> {
        let mut note = format!("x is {} and y {}", self.label(self.x), self.label(self.y));
        let unused: Vec<usize> = self.unused().collect();
        let has_other_names = !self.table.header.is_empty() && named(&self.table.header).is_empty();
        if !unused.is_empty() {
            let labels = unused.iter().map(|&column| self.label(column));
            note += &format!("; passed over {}", some_of(labels, 4));
        } else if !has_other_names && self.table.form != Form::Turned {
            return Vec::new();
        }
        vec![note]
    }

    pub fn notes_on_a_guess(&self) -> Vec<String> {
        let mut notes = self.notes();
        if self.may_begin_with_a_header() {
            let line = self.table.line(0, 0);
            notes.push(format!(
                "line {line} is read as a node; take it out if it is pandas' header"
            ));
        }
        notes
    }

    /// Without its index, pandas' header `0,1` looks like a node.
    fn may_begin_with_a_header(&self) -> bool {
        let table = self.table;
        table.form == Form::Lines && table.header.is_empty() && counts_from_zero(table.row(0))
    }

    /// The flag that chooses it.
    pub fn flag(&self) -> String {
        let mut flag = format!("--list-{}s {},{}", self.table.noun(), self.x + 1, self.y + 1);
        if let Some(dir) = self.dir {
            flag += &format!(",{}", dir + 1);
        }
        flag
    }
}
