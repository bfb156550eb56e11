//! Node lists: tables of coordinates, as spreadsheets and other programs write them.
//!
//! Every line and every field is either used, or passed over with a note. `table` cuts the text into
//! cells, and `reading` finds which of them are x, y and the direction.

mod reading;
mod table;

use std::io::{self, Write};

use crate::error::Result;
use crate::grid::Dir;
use crate::model::{Body, Structure};
use table::Table;

pub(super) use table::{is_bracketed, is_recognised};

/// Where the user says that x, y and perhaps the direction are, by name or counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fields {
    pub are_rows: bool,
    pub names: Vec<String>,
}

/// Also says what it has passed over.
pub(super) fn read(text: &str, fields: Option<&Fields>) -> Result<(Structure, Vec<String>)> {
    let mut table = Table::of(text)?;
    let (structure, notes) = reading::read(&table, fields)?;
    table.notes.extend(notes);
    Ok((structure, table.notes))
}

pub(super) fn write(out: &mut dyn Write, structure: &Structure) -> io::Result<()> {
    let with_dirs = structure.first_expanded().is_some();
    writeln!(out, "x,y{}", if with_dirs { ",dir" } else { "" })?;
    structure.bodies().try_for_each(|Body { tail, dir }| match with_dirs {
        true => writeln!(out, "{},{},{}", tail.x, tail.y, dir.map_or("", Dir::name)),
        false => writeln!(out, "{},{}", tail.x, tail.y),
    })
}
