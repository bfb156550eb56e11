//! What stands above the nodes of a table with a row to each line.

use rustc_hash::FxHashSet;

use super::cells::{self, Delimiter, Line, SPACE, comment, number};
use super::columns::{is_a_counter, is_an_index, named};
use super::table::Table;
use crate::error::{Error, Result};

/// Where the nodes begin, and their header unless it is a comment.
pub(super) struct Top<'a> {
    pub header: Option<Header<'a>>,
    pub first_row: usize,
}

pub(super) fn top<'a>(
    rows: impl Iterator<Item = Line<'a>> + Clone,
    delimiter: Delimiter,
) -> Option<Top<'a>> {
    let is_a_node = |&(_, line): &Line| {
        delimiter.values_in(line) >= 2 && named(&delimiter.cells(line)).is_empty()
    };
    let mut nodes = rows.clone().filter(is_a_node);
    let (first, node) = nodes.next()?;
    if let Some((second, next)) = nodes.next()
        && is_a_header_of_numbers(node, next, delimiter)
    {
        let header = Header { line: first, names: delimiter.cells(node), is_a_comment: false };
        return Some(Top { header: Some(header), first_row: second });
    }
    Some(top_among(rows.take_while(|&(at, _)| at < first), (first, node), delimiter))
}

/// Each line above the first sound node is a header, a title, or a node with a slip in it. That one
/// must get its error, and not be passed over.
fn top_among<'a>(
    above: impl Iterator<Item = Line<'a>>,
    (first, node): Line,
    delimiter: Delimiter,
) -> Top<'a> {
    let width = delimiter.split(node).count();
    let (mut header, mut names_x_and_y, mut first_row) = (None, false, first);
    for (line, text) in above {
        let names = delimiter.cells(text);
        let has_a_value = delimiter.values_in(text) > 0;
        let may_be_a_node = names_x_and_y && text.contains(|c: char| c.is_ascii_digit());
        let is_one_word = delimiter.filled_cells(text).len() < 2 && !has_a_value && !may_be_a_node;
        let are_the_types_of_r = names.iter().all(|name| name.starts_with('<'));
        if is_one_word || are_the_types_of_r {
            continue;
        }
        // With spaces, a title like "Positions of x and y" is told from a header by its length.
        let is_prose = delimiter == SPACE && names.len() > width + 1;
        let is_naming = !named(&names).is_empty() && !is_prose;
        let is_of_words = !has_a_value && names.len().abs_diff(width) <= 1;
        let is_shaped_like_a_node = has_a_value && (2..=width).contains(&names.len());
        if is_naming || is_of_words && !names_x_and_y {
            header = Some(Header { line, names, is_a_comment: false });
            (names_x_and_y, first_row) = (is_naming, first);
        } else if names_x_and_y || is_shaped_like_a_node {
            first_row = first_row.min(line);
        }
    }
    Top { header, first_row }
}

/// pandas names columns 0, 1 and so on. That shows only beside its index, as in `,0,1`.
fn is_a_header_of_numbers(line: &str, next: &str, delimiter: Delimiter) -> bool {
    let cells = delimiter.cells(line);
    let indices = cells.iter().take_while(|name| is_an_index(name)).count();
    let is_indented = line.starts_with(' ') && cells.len() + 1 == delimiter.split(next).count();
    (indices > 0 || is_indented) && cells::counts_from_zero(&cells[indices..])
}

/// The last comment that names x and y, and has at most one name more than the table has columns.
pub(super) fn header_in_a_comment<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    width: usize,
) -> Option<Header<'a>> {
    let mut header = None;
    for (line, text) in lines {
        // It may have an opening, and another delimiter than the cells: `# columns: y, x`.
        let Some(words) = comment(text).and_then(|words| words.rsplit(':').next()) else {
            continue;
        };
        let words = words.trim_start_matches(['#', '%', ' ']).trim_start_matches("columns ");
        let own = ['\t', ';', ','].into_iter().find(|&own| words.contains(own));
        let mut names = own.map_or(SPACE, Delimiter).cells(words);
        names.retain(|&name| name != "and");
        let is_over_the_cells = named(&names).iter().any(|&[x, y]| x.max(y) < width);
        if is_over_the_cells && names.len() <= width + 1 {
            header = Some(Header { line, names, is_a_comment: true });
        }
    }
    header
}

pub(super) struct Header<'a> {
    pub line: usize,
    pub names: Vec<&'a str>,
    is_a_comment: bool,
}

impl Header<'_> {
    pub fn put_on(self, table: &mut Table, delimiter: Delimiter) -> Result<()> {
        let Header { line, names, is_a_comment } = self;
        let pairs = named(&names);
        if delimiter == SPACE && !is_a_comment && table.width > names.len() + 1 && !pairs.is_empty()
        {
            let error = Error::new("the header has too few names to tell which column is which");
            return Err(error.cure("name every column, or take the header out").on_line(line));
        }
        if is_a_comment && pairs != [[0, 1]] {
            table.notes.push(format!("the comment in line {line} is read as the header"));
        }
        table.header = names.into_iter().map(String::from).collect();
        if has_row_names(table, delimiter) {
            table.header.insert(0, String::new());
            let ends_in_a_delimiter = !table.contents(table.width - 1).is_filled;
            table.is_shift_in_doubt =
                is_a_comment || ends_in_a_delimiter || !is_a_counter(table, 0);
        }
        Ok(())
    }
}

/// R and pandas write no name above the names of the rows, so their header is one short.
fn has_row_names(table: &Table, delimiter: Delimiter) -> bool {
    let names = table.header.len();
    // Between spaces, an empty cell at the end does not show.
    let is_longer = |row: usize| delimiter == SPACE || table.row(row).len() > names;
    let is_one_short = table.width == names + 1 && (0..table.height()).all(is_longer);
    // Under two names, words at the end are a column without a name, and not y.
    let ends_in_words = names == 2 && !table.column(2).any(|cell| number(cell).is_some());
    let mut seen = FxHashSet::default();
    is_one_short && !ends_in_words && table.column(0).all(|name| seen.insert(name))
}
