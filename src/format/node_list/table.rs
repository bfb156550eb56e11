//! Rows of cells, perhaps with a header. Each row stands for an amoebot.

use super::cells::{MOST_CELLS, is_a_name};
use crate::error::{Error, Result};
use crate::grid::Dir;
use crate::text::some_of;

/// How the text has it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Form {
    #[default]
    Lines,
    Brackets,
    Records,
    /// With an amoebot in each column.
    Turned,
}

#[derive(Default)]
pub(super) struct Table<'a> {
    /// The names of the columns. It is empty if there are none.
    pub header: Vec<String>,
    pub width: usize,
    pub form: Form,
    /// Whether the header has been moved one column to the right, though it may have been meant as it was.
    pub is_shift_in_doubt: bool,
    /// What has been passed over to get it.
    pub notes: Vec<String>,
    cells: Vec<&'a str>,
    /// Each row's line, and where its cells end.
    rows: Vec<(u32, u32)>,
    /// By column, so that nobody has to search a wide table for them.
    contents: Vec<Contents>,
    /// If it is turned.
    lines_of_columns: Vec<usize>,
}

/// Whether any cell of a column is filled, and whether any is a direction.
#[derive(Clone, Copy, Default)]
pub(super) struct Contents {
    pub is_filled: bool,
    pub has_directions: bool,
}

impl<'a> Table<'a> {
    pub fn new(form: Form) -> Table<'a> {
        Table { form, ..Table::default() }
    }

    pub fn push(&mut self, line: usize, cells: impl IntoIterator<Item = &'a str>) -> Result<()> {
        let before = self.cells.len();
        self.cells.extend(cells.into_iter().take(MOST_CELLS + 1 - before));
        if self.cells.len() > MOST_CELLS {
            let cause = format!("there are more fields than the limit of {MOST_CELLS}");
            return Err(Error::new(cause).cure("keep only x, y and the direction").on_line(line));
        }
        self.rows.push((line as u32, self.cells.len() as u32));
        self.width = self.width.max(self.cells.len() - before);
        self.contents.resize(self.width, Contents::default());
        for (cell, contents) in self.cells[before..].iter().zip(&mut self.contents) {
            contents.is_filled |= !cell.is_empty();
            contents.has_directions |= Dir::from_name(cell).is_some();
        }
        Ok(())
    }

    pub fn pass_over(&mut self, what: &str, lines: &[usize]) {
        if !lines.is_empty() {
            let noun = if lines.len() == 1 { "line" } else { "lines" };
            self.notes.push(format!("passed over {noun} {}: {what}", some_of(lines.iter(), 4)));
        }
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, row: usize) -> &[&'a str] {
        let start = if row == 0 { 0 } else { self.rows[row - 1].1 };
        &self.cells[start as usize..self.rows[row].1 as usize]
    }

    /// A short row has empty cells at its end.
    pub fn cell(&self, row: usize, column: usize) -> &'a str {
        self.row(row).get(column).copied().unwrap_or("")
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &'a str> {
        (0..self.height()).map(move |row| self.cell(row, column))
    }

    /// Empty if the column has none.
    pub fn name(&self, column: usize) -> &str {
        self.header.get(column).map_or("", String::as_str)
    }

    pub fn contents(&self, column: usize) -> Contents {
        self.contents.get(column).copied().unwrap_or_default()
    }

    pub fn line(&self, row: usize, column: usize) -> usize {
        self.lines_of_columns.get(column).copied().unwrap_or(self.rows[row].0 as usize)
    }

    /// What its columns are in the text.
    pub fn noun(&self) -> &'static str {
        if self.form == Form::Turned { "row" } else { "column" }
    }

    /// For a text with an amoebot in each column. The names of the rows become the header.
    pub fn turned(&self) -> Result<Table<'a>> {
        let lines = self.rows.iter().map(|&(line, _)| line as usize).collect();
        let mut turned = Table { lines_of_columns: lines, ..Table::new(Form::Turned) };
        let has_a_corner = self.header.first().is_some_and(String::is_empty);
        let has_names = has_a_corner || self.column(0).all(is_a_name);
        if has_names {
            turned.header = self.column(0).map(String::from).collect();
        }
        for column in usize::from(has_names)..self.width {
            turned.push(self.line(0, 0), self.column(column))?;
        }
        Ok(turned)
    }
}
