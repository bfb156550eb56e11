//! A list as Python, numpy and Mathematica print it. The innermost brackets are the rows.

use super::cells::{self, comment};
use super::table::{Form, Table};
use crate::error::{Error, Result};
use crate::text::quoted;

const OPENING: [char; 3] = ['[', '(', '{'];
const CLOSING: [char; 3] = [']', ')', '}'];

pub(super) fn is_recognised(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let first = lines.find(|line| !line.is_empty() && comment(line).is_none()).unwrap_or("");
    let first = first.trim_start_matches("np.").trim_start_matches("array");
    let inside = first.trim_start_matches(['[', '(', '{', ' ']).trim_start_matches("array([");
    let begins_well =
        inside.is_empty() || inside.starts_with(|c: char| c.is_ascii_digit() || " -+n".contains(c));
    let is_a_row_name_of_r = first.starts_with("[1,]");
    let has_a_key = |line: &str| line.contains(':') && comment(line).is_none();
    inside.len() < first.len() && begins_well && !is_a_row_name_of_r && !text.lines().any(has_a_key)
}

#[derive(Default)]
struct Brackets<'a> {
    table: Table<'a>,
    row: Vec<&'a str>,
    depth: usize,
    /// Whether the latest bracket was an opening one.
    is_innermost: bool,
    /// Whether numpy's `np.int64(` has begun, whose brackets are no row's.
    is_in_a_number: bool,
}

pub(super) fn table(text: &str) -> Result<Table<'_>> {
    let is_a_mark =
        |c: char| c.is_whitespace() || c == ',' || OPENING.contains(&c) || CLOSING.contains(&c);
    let mut brackets = Brackets { table: Table::new(Form::Brackets), ..Brackets::default() };
    let (mut comments, mut last) = (Vec::new(), 1);
    for (at, line) in cells::lines(text)? {
        last = at;
        if comment(line).is_some() {
            comments.push(at);
            continue;
        }
        for piece in line.split_inclusive(is_a_mark) {
            let word = piece.trim_end_matches(is_a_mark);
            let mark = piece[word.len()..].chars().next().unwrap_or(' ');
            brackets.take(word, mark, at).map_err(|error| error.on_line(at))?;
        }
    }
    if brackets.depth > 0 {
        let error = Error::new("a bracket is never closed").cure("check that the list is whole");
        return Err(error.on_line(last));
    }
    brackets.table.pass_over("a comment", &comments);
    Ok(brackets.table)
}

impl<'a> Brackets<'a> {
    /// A word, which may be empty, and the character that ends it.
    fn take(&mut self, word: &'a str, mark: char, line: usize) -> Result<()> {
        if mark == '(' && (word.starts_with("np.int") || word.starts_with("np.float")) {
            self.is_in_a_number = true;
            return Ok(());
        }
        let is_about_types = mark == '(' && word.ends_with("array") || word.starts_with("dtype=");
        if !word.is_empty() && !is_about_types {
            if !self.is_innermost {
                return Err(misplaced(word));
            }
            self.row.push(word.trim_matches(['"', '\'']));
        }
        if mark == ')' && self.is_in_a_number {
            self.is_in_a_number = false;
        } else if OPENING.contains(&mark) && self.row.is_empty() {
            (self.depth, self.is_innermost) = (self.depth + 1, true);
        } else if CLOSING.contains(&mark) && self.depth > 0 {
            (self.depth, self.is_innermost) = (self.depth - 1, false);
            if !self.row.is_empty() {
                self.table.push(line, self.row.drain(..))?;
            }
        } else if OPENING.contains(&mark) || CLOSING.contains(&mark) {
            return Err(misplaced(&mark.to_string()));
        }
        Ok(())
    }
}

fn misplaced(word: &str) -> Error {
    Error::new(format!("{} cannot stand here", quoted(word)))
        .cure("give each node in brackets of its own, like [(0, 0), (1, 0)]")
}
