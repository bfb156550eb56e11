//! A table with a row to each line, and what stands above it.
//!
//! ```text
//! My structure     a title
//! # id y x         the header, which may be a comment
//! <int> <int> ...  a title too
//! 1 0 0            the first node: the first line with two numbers
//! ```

use super::cells::{self, Delimiter, Line, SPACE, comment, number};
use super::columns::named;
use super::header::{Top, header_in_a_comment, top};
use super::table::{Form, Table};
use crate::error::{Error, Result};
use crate::text::count;

/// The first that finds two numbers in the last line that has any.
fn delimiter_of(text: &str) -> Option<Delimiter> {
    for line in text.lines().rev().filter(|line| holds_cells(line)) {
        for delimiter in ['\t', ';', ',', ' '].map(Delimiter) {
            if delimiter.split(line).filter_map(number).nth(1).is_some() {
                return Some(delimiter);
            }
        }
    }
    None
}

/// Whether it is neither a comment nor pandas' `[3 rows x 2 columns]`.
fn holds_cells(line: &str) -> bool {
    let is_a_footer = line.starts_with('[') && line.contains(" rows x ");
    !is_a_footer && comment(line).is_none()
}

pub(in crate::format) fn is_recognised(text: &str) -> bool {
    delimiter_of(text).is_some()
}

pub(super) fn table(text: &str) -> Result<Table<'_>> {
    let (lines, mut table) = (cells::lines(text)?, Table::new(Form::Lines));
    let Some(delimiter) = delimiter_of(text) else { return Ok(table) };
    let rows = lines.clone().filter(|(_, line)| holds_cells(line));
    let counted = lines_up_to_the_count(rows.clone(), delimiter)?;
    let Some(Top { header, first_row }) = top(rows.skip(counted), delimiter) else {
        return Ok(table);
    };
    let rows = lines.clone().filter(|&(at, line)| at >= first_row && holds_cells(line));
    for (at, line) in rows {
        table.push(at, delimiter.split(line))?;
    }
    let comments_above = lines.clone().take_while(|&(at, _)| at < first_row);
    let header = match header {
        Some(own) if !named(&own.names).is_empty() => Some(own),
        own => header_in_a_comment(comments_above, table.width).or(own),
    };
    let (mut comments, mut titles) = (Vec::new(), Vec::new());
    for (at, line) in lines {
        if header.as_ref().is_some_and(|header| header.line == at) {
            continue;
        } else if comment(line).is_some() {
            comments.push(at);
        } else if at < first_row || !holds_cells(line) {
            titles.push(at);
        }
    }
    table.pass_over("a comment", &comments);
    table.pass_over("a title, or a count of the nodes", &titles);
    if let Some(header) = header {
        header.put_on(&mut table, delimiter)?;
    }
    Ok(table)
}

/// Some simulators begin with the size of their grid, and then the number of nodes. Returns how many
/// lines that takes, or 0.
fn lines_up_to_the_count<'a>(
    rows: impl Iterator<Item = Line<'a>> + Clone,
    delimiter: Delimiter,
) -> Result<usize> {
    let mut lines_of_numbers = 0;
    for (index, (at, line)) in rows.clone().take(4).enumerate() {
        let cells = delimiter.filled_cells(line);
        lines_of_numbers += usize::from(delimiter.values_in(line) >= 2);
        if lines_of_numbers > 1 || !named(&cells).is_empty() {
            break;
        }
        let [cell] = cells[..] else { continue };
        let Some(lone) = number(cell) else { continue };
        let following = rows.clone().skip(index + 1).count();
        // With a delimiter beside it, it may be a node without its y.
        let may_be_a_node = delimiter != SPACE && line.contains(delimiter.0);
        if lone == following as i64 && (!may_be_a_node || following > 3) {
            return Ok(index + 1);
        }
        if !may_be_a_node {
            let follow = count(following, "line");
            let cause =
                format!("the lone number {lone} reads as the count of nodes, but {follow} follow");
            return Err(Error::new(cause)
                .cure("correct the count, or give both x and y")
                .on_line(at));
        }
    }
    Ok(0)
}
