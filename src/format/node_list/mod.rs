//! Node lists: tables of coordinates, as spreadsheets and other programs write them. The rules are
//! those of `docs/format.md`.
//!
//! `delimited`, `printed` and `records` cut a text into a [`table::Table`]. `columns` says where x and
//! y may be in it, `reading` tries one such place, and `choice` takes the one that works.

mod cells;
mod choice;
mod columns;
mod delimited;
mod header;
mod printed;
mod reading;
mod records;
mod table;

use std::io::{self, Write};

use crate::error::{Error, Result};
use crate::grid::Dir;
use crate::model::{Body, Structure};

pub(super) use delimited::is_recognised;

/// Where the user says that x, y and perhaps the direction are, by name or counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fields {
    pub are_rows: bool,
    pub names: Vec<String>,
}

pub(super) fn is_bracketed(text: &str) -> bool {
    records::is_recognised(text) || printed::is_recognised(text)
}

/// Also says what it has passed over.
pub(super) fn read(text: &str, fields: Option<&Fields>) -> Result<(Structure, Vec<String>)> {
    let mut table = if records::is_recognised(text) {
        records::table(text)?
    } else if printed::is_recognised(text) {
        printed::table(text)?
    } else {
        delimited::table(text)?
    };
    if table.height() == 0 {
        return Err(Error::new("no line holds two whole numbers")
            .cure("give x and y of one amoebot on each line"));
    }
    let (structure, notes) = match fields {
        Some(fields) => choice::as_chosen(&table, fields)?,
        None => choice::by_the_rules(&mut table)?,
    };
    Ok((structure, [table.notes, notes].concat()))
}

pub(super) fn write(out: &mut dyn Write, structure: &Structure) -> io::Result<()> {
    let with_dirs = structure.first_expanded().is_some();
    writeln!(out, "x,y{}", if with_dirs { ",dir" } else { "" })?;
    structure.bodies().try_for_each(|Body { tail, dir }| match with_dirs {
        true => writeln!(out, "{},{},{}", tail.x, tail.y, dir.map_or("", Dir::name)),
        false => writeln!(out, "{},{}", tail.x, tail.y),
    })
}
