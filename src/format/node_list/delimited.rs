//! A table with a row to each line, and what stands above it.
//!
//! ```text
//! My structure     a title
//! # id y x         the header, which may be a comment
//! <int> <int> ...  a title too
//! 1 0 0            the first node: the first line with two numbers
//! ```

use rustc_hash::FxHashSet;

use super::cells::{self, Line, comment, is_a_value, number};
use super::columns::{is_an_index, named};
use super::table::{MOST_CELLS, Table};
use crate::error::{Error, Result};
use crate::text::count;

/// A space stands for any run of white space.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Delimiter(char);

const SPACE: Delimiter = Delimiter(' ');

impl Delimiter {
    /// The first that finds two numbers in the last line that has any.
    fn of(text: &str) -> Option<Delimiter> {
        for line in text.lines().rev().filter(|line| holds_cells(line)) {
            for delimiter in ['\t', ';', ',', ' '].map(Delimiter) {
                if delimiter.split(line).filter_map(number).nth(1).is_some() {
                    return Some(delimiter);
                }
            }
        }
        None
    }

    /// Nothing is split within quotes, and a delimiter at the end begins no cell.
    fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut is_quoting = false;
        let splits = move |c: char| {
            is_quoting ^= c == '"';
            !is_quoting && (c == self.0 || self == SPACE && c.is_whitespace())
        };
        let cells = line.trim_end().trim_end_matches(self.0).split(splits);
        let cells = cells.filter(move |cell| self != SPACE || !cell.is_empty());
        cells.map(|cell| cell.trim().trim_matches(['"', '\'']).trim())
    }

    fn cells(self, line: &str) -> Vec<&str> {
        self.split(line).take(MOST_CELLS).collect()
    }

    fn values_in(self, line: &str) -> usize {
        self.split(line).filter(|cell| is_a_value(cell)).count()
    }
}

/// Whether it is neither a comment nor pandas' `[3 rows x 2 columns]`.
fn holds_cells(line: &str) -> bool {
    let is_a_footer = line.starts_with('[') && line.contains(" rows x ");
    !is_a_footer && comment(line).is_none()
}

pub(in crate::format) fn is_recognised(text: &str) -> bool {
    Delimiter::of(text).is_some()
}

pub(super) fn table(text: &str) -> Result<Table<'_>> {
    let (lines, mut table) = (cells::lines(text)?, Table::default());
    table.is_delimited = true;
    let Some(delimiter) = Delimiter::of(text) else { return Ok(table) };
    let rows = lines.clone().filter(|(_, line)| holds_cells(line));
    let count_line = line_of_the_count(rows.clone(), delimiter)?;
    let is_a_node = |&(at, line): &Line| at > count_line && delimiter.values_in(line) >= 2;
    let mut nodes = rows.clone().filter(is_a_node);
    let Some(mut first) = nodes.next() else { return Ok(table) };
    let header = match nodes.next() {
        Some(second) if is_a_header_of_numbers(first.1, second.1, delimiter) => {
            let header = (first.0, delimiter.cells(first.1));
            first = second;
            Some(header)
        }
        _ => header_above(first, lines.clone(), delimiter),
    };
    let header_line = header.as_ref().map_or(0, |(at, _)| *at);

    // A line with a slip in it is still a node, and gets its error.
    let width = delimiter.split(first.1).count();
    let is_shaped_like_a_node = |&(at, line): &Line| {
        let fits = header_line > 0 || (2..=width).contains(&delimiter.split(line).count());
        at > header_line.max(count_line) && fits && delimiter.values_in(line) > 0
    };
    let first_row = rows.clone().find(is_shaped_like_a_node).map_or(first.0, |(at, _)| at);
    let (mut comments, mut titles) = (Vec::new(), Vec::new());
    for (at, line) in lines.filter(|&(at, _)| at != header_line) {
        if !holds_cells(line) {
            comments.push(at);
        } else if at < first_row.min(first.0) {
            titles.push(at);
        } else {
            table.push(at, delimiter.split(line))?;
        }
    }
    table.pass_over("a comment", &comments);
    let what = if count_line > 0 { "the count of the nodes, and titles" } else { "a title" };
    table.pass_over(what, &titles);
    if let Some((_, names)) = header {
        table.header = names.into_iter().map(String::from).collect();
        make_room_for_row_names(&mut table, delimiter)?;
    }
    Ok(table)
}

/// Some simulators begin with the size of their grid, and then the number of nodes. Returns the line
/// of that number, or 0.
fn line_of_the_count<'a>(
    rows: impl Iterator<Item = Line<'a>> + Clone,
    delimiter: Delimiter,
) -> Result<usize> {
    for (index, (at, line)) in rows.clone().take(4).enumerate() {
        let cells = delimiter.cells(line);
        if !named(&cells).is_empty() {
            break;
        }
        let [cell] = cells[..] else { continue };
        let Some(lone) = number(cell) else { continue };
        let following = rows.clone().skip(index + 1).count();
        // With a delimiter beside it, it may be a node without its y.
        let may_be_a_node = delimiter != SPACE && line.contains(delimiter.0);
        if lone == following as i64 && (!may_be_a_node || following > 3) {
            return Ok(at);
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

/// pandas names columns 0, 1 and so on. That shows only beside its index, as in `,0,1`.
fn is_a_header_of_numbers(line: &str, next: &str, delimiter: Delimiter) -> bool {
    let cells = delimiter.cells(line);
    let indices = cells.iter().take_while(|name| is_an_index(name)).count();
    let is_indented = line.starts_with(' ') && cells.len() + 1 == delimiter.split(next).count();
    (indices > 0 || is_indented) && cells::counts_from_zero(&cells[indices..])
}

/// The nearest line that names x and y, or else a line of words just above the first node.
fn header_above<'a>(
    (first, node): Line,
    lines: impl Iterator<Item = Line<'a>>,
    delimiter: Delimiter,
) -> Option<(usize, Vec<&'a str>)> {
    let width = delimiter.split(node).count();
    let (mut naming, mut just_above) = (None, None);
    for (at, line) in lines.take_while(|&(at, _)| at < first) {
        let (names, may_be_prose) = match comment(line) {
            Some(words) => (names_in_a_comment(words), true),
            None => (delimiter.cells(line), delimiter == SPACE),
        };
        let is_over_the_cells = |&[x, y]: &[usize; 2]| x.max(y) < width && names.len() <= width + 1;
        let is_words = names.len() >= 2 && !names.iter().any(|name| is_a_value(name));
        let is_as_wide = (width - 1..=width + 1).contains(&names.len());
        if named(&names).iter().any(|pair| !may_be_prose || is_over_the_cells(pair)) {
            naming = Some((at, names));
        } else if holds_cells(line) && is_words && is_as_wide && !names[0].starts_with('<') {
            just_above = Some((at, names));
        }
    }
    naming.or(just_above)
}

/// They may have another delimiter than the cells, as in `# columns: y, x`.
fn names_in_a_comment(words: &str) -> Vec<&str> {
    let after_a_colon = words.rsplit(':').next().unwrap_or(words);
    let names = after_a_colon.split(|c: char| c.is_whitespace() || ",;#%\"'()[]".contains(c));
    names.filter(|name| !name.is_empty()).collect()
}

/// R and pandas write no name above the names of the rows.
fn make_room_for_row_names(table: &mut Table, delimiter: Delimiter) -> Result<()> {
    let names = table.header.len();
    if delimiter == SPACE && table.width > names + 1 && !named(&table.header).is_empty() {
        return Err(Error::new("the header has too few names to tell which column is which")
            .cure("name every column, or take the header out")
            .on_line(table.line(0, 0)));
    }
    let is_one_short = (0..table.height()).all(|row| table.row(row).len() == names + 1);
    // Under two names, words at the end are a column without a name, and not y.
    let ends_in_words = names == 2 && !table.column(2).any(|cell| number(cell).is_some());
    let mut seen = FxHashSet::default();
    if is_one_short && !ends_in_words && table.column(0).all(|name| seen.insert(name)) {
        table.header.insert(0, String::new());
    }
    Ok(())
}
