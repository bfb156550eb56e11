//! Cutting a line into cells, and what a cell or a line is by its looks.

use crate::error::{Error, Result};
use crate::format::values::whole_number;

/// In a table. Each takes 16 bytes.
pub(super) const MOST_CELLS: usize = 32_000_000;

/// A line's number and its text.
pub(super) type Line<'a> = (usize, &'a str);

/// Spreadsheets in many countries write 1,0 for 1.
pub(super) fn number(cell: &str) -> Option<i64> {
    match cell.split_once(',') {
        Some((whole, "0" | "00")) => whole_number(whole),
        _ => whole_number(cell),
    }
}

/// What programs write for no value.
pub(super) fn is_missing(cell: &str) -> bool {
    let words = ["", "-", "na", "<na>", "n/a", "#n/a", "nan", "none", "null", "missing"];
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// A number of any kind, or what stands for one that went wrong.
pub(super) fn is_a_value(cell: &str) -> bool {
    let has_gone_wrong = cell.starts_with('#') || !cell.is_empty() && is_missing(cell);
    number(cell).is_some() || cell.replace(',', ".").parse::<f64>().is_ok() || has_gone_wrong
}

/// Like `p3`, or R's `[3,]` and `3:`.
pub(super) fn is_a_name(cell: &str) -> bool {
    cell.contains(|c: char| c.is_alphabetic() || "[:".contains(c)) && !is_a_value(cell)
}

/// The words of a comment. A spreadsheet's `#N/A` in place of x is none: that would drop the node.
pub(super) fn comment(line: &str) -> Option<&str> {
    let words = line.trim_start().strip_prefix(['#', '%'])?;
    let errors = ["N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!", "NV", "##"];
    let is_an_error = errors.iter().any(|error| words.starts_with(error));
    let has_more_cells = words.contains(|c: char| c.is_ascii_digit() || c == ',');
    if is_an_error && has_more_cells { None } else { Some(words) }
}

/// The lines that hold anything. It is an error if one says that nodes are left out.
pub(super) fn lines(text: &str) -> Result<impl Iterator<Item = Line<'_>> + Clone> {
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
    let text = text.trim_end_matches(['\n', ' ']);
    let text = text.strip_suffix("\n...").or(text.strip_suffix("\n---")).unwrap_or(text);
    let lines = (1..).zip(text.lines()).filter(move |(_, line)| !is_blank(line));
    let lines = lines.skip_while(|(_, line)| line.trim() == "---");
    if let Some((number, _)) = lines.clone().find(|(_, line)| stands_for_more(line)) {
        return Err(Error::new("this stands for nodes that the list leaves out")
            .cure("write it whole, as numpy's savetxt, pandas' to_csv and R's write.csv do")
            .on_line(number));
    }
    Ok(lines)
}

/// `...`, or a tibble's `# 20 more rows`.
fn stands_for_more(line: &str) -> bool {
    if let Some(words) = comment(line) {
        let Some((before, after)) = words.split_once(" more row") else { return false };
        let after = after.trim_start_matches('s').trim();
        return before.ends_with(|c: char| c.is_ascii_digit())
            && (after.is_empty() || after.starts_with(','));
    }
    let is_an_ellipsis = |word: &str| matches!(word, "..." | "..");
    line.contains("..") && line.split([' ', ',', '\t', '[', ']']).any(is_an_ellipsis)
}

/// Whether the cells are `0`, `1` and so on, as pandas names columns.
pub(super) fn counts_from_zero(cells: &[&str]) -> bool {
    cells.len() >= 2 && cells.iter().zip(0..).all(|(cell, index)| *cell == index.to_string())
}

/// A space stands for any run of white space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Delimiter(pub char);

pub(super) const SPACE: Delimiter = Delimiter(' ');

impl Delimiter {
    /// Nothing is split within quotes.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut is_quoting = false;
        let splits = move |c: char| {
            is_quoting ^= c == '"';
            !is_quoting && (c == self.0 || self == SPACE && c.is_whitespace())
        };
        let cells = line.split(splits).filter(move |cell| self != SPACE || !cell.is_empty());
        cells.map(|cell| cell.trim().trim_matches(['"', '\'']).trim())
    }

    pub fn cells(self, line: &str) -> Vec<&str> {
        self.split(line).take(MOST_CELLS).collect()
    }

    /// A spreadsheet pads all its lines to one width.
    pub fn filled_cells(self, line: &str) -> Vec<&str> {
        self.split(line).filter(|cell| !cell.is_empty()).take(MOST_CELLS).collect()
    }

    pub fn values_in(self, line: &str) -> usize {
        self.split(line).filter(|cell| is_a_value(cell)).count()
    }
}
