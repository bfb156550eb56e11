//! From a table to a structure. A list that reads as two different structures is refused.

use super::Fields;
use super::cells::{counts_from_zero, is_missing, number};
use super::columns::{self, Pair, candidates, has_directions, has_the_word, named};
use super::table::Table;
use crate::error::{Error, Result};
use crate::format::structure_from_lines;
use crate::format::values::coordinate;
use crate::grid::{Dir, Node};
use crate::model::{Body, MAX_AMOEBOTS, Structure};
use crate::text::{count, quoted, some_of};

/// An amoebot has at most this many fields worth writing: an id, x, y and a direction.
const FEW: usize = 4;

/// One way to read a table.
#[derive(Clone, Copy)]
struct Reading<'a> {
    table: &'a Table<'a>,
    x: usize,
    y: usize,
    dir: Option<usize>,
}

/// A structure, and notes on what it has not been made from.
type Outcome = (Structure, Vec<String>);

pub(super) fn as_chosen(table: &Table, Fields { are_rows, names }: &Fields) -> Result<Outcome> {
    let table = if *are_rows { &table.turned()? } else { table };
    let mut chosen = Vec::new();
    for word in names {
        let column = match word.parse::<usize>() {
            Ok(number) => number.checked_sub(1).filter(|&column| column < table.width),
            Err(_) => {
                let in_any_case =
                    table.header.iter().position(|own| own.eq_ignore_ascii_case(word));
                table.header.iter().position(|own| own == word).or(in_any_case)
            }
        };
        chosen.push(column.ok_or_else(|| {
            Error::new(format!("the list has no {} {}", table.noun(), quoted(word)))
                .cure(format!("give a name of its header, or a number from 1 to {}", table.width))
        })?);
    }
    let mut reading = Reading::new(table, [chosen[0], chosen[1]]);
    reading.dir = chosen.get(2).copied().or(reading.dir);
    Ok((reading.structure()?, reading.notes()))
}

pub(super) fn by_the_rules(table: &Table) -> Result<Outcome> {
    let may_be_turned = (2..=FEW).contains(&table.height()) && named(&table.header).is_empty();
    let turned = if may_be_turned { Some(table.turned()?) } else { None };
    let upright = || Reading::all(table);
    let readings = match &turned {
        Some(turned) if !named(&turned.header).is_empty() => Reading::all(turned),
        Some(turned) if turned.height() > FEW => [Reading::all(turned), upright()].concat(),
        Some(turned) if turned.height() > 2 && turned.width == 2 => {
            [upright(), Reading::all(turned)].concat()
        }
        _ => upright(),
    };
    let (reading, structure) = the_only_sound_one(&readings)?;
    reading.require_no_doubt()?;
    let mut notes = reading.notes();
    if !reading.table.is_turned() && may_begin_with_a_header(table) {
        let line = table.line(0, 0);
        notes.push(format!("line {line} is read as a node; take it out if it is pandas' header"));
    }
    Ok((structure, notes))
}

/// Without its index, pandas' header `0,1` looks like a node.
fn may_begin_with_a_header(table: &Table) -> bool {
    table.header.is_empty() && table.is_delimited && counts_from_zero(table.row(0))
}

/// The likeliest reading comes first.
fn the_only_sound_one<'a>(readings: &[Reading<'a>]) -> Result<(Reading<'a>, Structure)> {
    let (mut sound, mut first_error) = (Vec::new(), None);
    for &reading in readings {
        match reading.structure() {
            Ok(structure) => sound.push((reading, structure)),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    // Two long rows with a slip in them must not pass for two nodes.
    let is_a_slip =
        readings[0].table.is_turned() && !sound.iter().any(|(own, _)| own.table.is_turned());
    if let Some(error) = first_error
        && (sound.is_empty() || is_a_slip)
    {
        return Err(readings[0].with_other_cures(error));
    }
    if sound.iter().all(|(_, structure)| *structure == sound[0].1) {
        return Ok(sound.swap_remove(0));
    }
    let (mut ways, mut flags) = (Vec::new(), Vec::new());
    for (reading, structure) in &sound {
        let (size, noun) = (count(structure.size(), "amoebot"), reading.table.noun());
        ways.push(format!(
            "{size} with x and y in {noun}s {} and {}",
            reading.x + 1,
            reading.y + 1
        ));
        flags.push(reading.flag());
    }
    let cure = format!("choose with {}, or name x and y in a header", flags.join(" or "));
    Err(readings[0].doubt(&format!("it reads as {}", ways.join(", or as ")), cure))
}

impl<'a> Reading<'a> {
    fn new(table: &'a Table<'a>, [x, y]: Pair) -> Reading<'a> {
        Reading { table, x, y, dir: columns::direction(table, [x, y]) }
    }

    fn all(table: &'a Table<'a>) -> Vec<Reading<'a>> {
        candidates(table).into_iter().map(|pair| Reading::new(table, pair)).collect()
    }

    fn structure(&self) -> Result<Structure> {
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
        let cure =
            "give one node to a line, with one kind of delimiter; start any other line with #";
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

    fn require_no_doubt(&self) -> Result<()> {
        let table = self.table;
        let holds_only_directions = |&column: &usize| {
            let is_fit = |cell: &str| is_missing(cell) || Dir::from_name(cell).is_some();
            has_directions(table, column) && table.column(column).all(is_fit)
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
    fn with_other_cures(&self, error: Error) -> Error {
        let table = self.table;
        if may_begin_with_a_header(table) && !table.is_turned() {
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
            !is_used && self.table.column(column).any(|cell| !cell.is_empty())
        })
    }

    fn label(&self, column: usize) -> String {
        match self.table.name(column) {
            "" => format!("{} {}", self.table.noun(), column + 1),
            name => format!("{} {} ({})", self.table.noun(), column + 1, quoted(name)),
        }
    }

    /// There is none if the list holds nothing but x, y and the direction, in the plain way.
    fn notes(&self) -> Vec<String> {
        let mut note = format!("x is {} and y {}", self.label(self.x), self.label(self.y));
        let unused: Vec<usize> = self.unused().collect();
        let has_other_names = !self.table.header.is_empty() && named(&self.table.header).is_empty();
        if !unused.is_empty() {
            let labels = unused.iter().map(|&column| self.label(column));
            note += &format!("; passed over {}", some_of(labels, 4));
        } else if !has_other_names && !self.table.is_turned() {
            return Vec::new();
        }
        vec![note]
    }

    /// The flag that chooses it.
    fn flag(&self) -> String {
        let mut flag = format!("--list-{}s {},{}", self.table.noun(), self.x + 1, self.y + 1);
        if let Some(dir) = self.dir {
            flag += &format!(",{}", dir + 1);
        }
        flag
    }
}
