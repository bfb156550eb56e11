//! From the text of a node list to rows of cells, with the header and what stands around it apart.

use crate::error::{Error, Result};
use crate::format::values::whole_number;
use crate::text::{count, quoted, some_of};

/// How many lines may stand before the first node.
const PREAMBLE: usize = 100;

/// Each takes 16 bytes.
const MOST_CELLS: usize = 32_000_000;

/// A line's number and its text.
type Line<'a> = (usize, &'a str);

#[derive(Default)]
pub(super) struct Table<'a> {
    pub header: Option<Vec<&'a str>>,
    cells: Vec<&'a str>,
    /// Each row's line, and where its cells end.
    rows: Vec<(u32, u32)>,
    pub width: usize,
    pub notes: Vec<String>,
}

/// Spreadsheets in many countries write 1,0 for 1.
pub(super) fn number(field: &str) -> Option<i64> {
    whole_number(field).or_else(|| {
        let (whole, zeros) = field.split_once(',')?;
        matches!(zeros, "0" | "00").then(|| whole_number(whole))?
    })
}

/// What programs write for no value.
pub(super) fn is_missing(field: &str) -> bool {
    let words = ["", "-", "na", "<na>", "n/a", "#n/a", "nan", "none", "null", "missing"];
    words.iter().any(|word| word.eq_ignore_ascii_case(field))
}

/// A number of any kind, or what stands for one that went wrong.
fn is_a_value(field: &str) -> bool {
    number(field).is_some()
        || field.replace(',', ".").parse::<f64>().is_ok()
        || field.starts_with('#')
}

/// A spreadsheet's `#N/A` or `#REF!` in place of x is no comment: that would drop the node.
fn is_comment(line: &str) -> bool {
    let Some(rest) = line.trim_start().strip_prefix('#') else { return false };
    let errors = ["N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!", "NV", "##"];
    let is_an_error = errors.iter().any(|error| rest.starts_with(error));
    !(is_an_error && rest.contains(|c: char| c.is_ascii_digit() || c == ','))
}

/// Splits at a delimiter outside quotes. A space stands for any run of white space.
fn fields(line: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let mut quoting = false;
    let splits = move |c: char| {
        quoting ^= c == '"';
        !quoting && (c == delimiter || delimiter == ' ' && c.is_whitespace())
    };
    let fields = line.split(splits).filter(move |field| delimiter != ' ' || !field.is_empty());
    fields.map(|field| field.trim().trim_matches(['"', '\'']).trim())
}

/// The first delimiter that finds two numbers in one of the last lines.
fn delimiter(text: &str) -> Option<char> {
    let has_digits = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
    let last = text.lines().rev().filter(|line| !is_comment(line) && !is_a_footer(line));
    last.filter(has_digits).take(PREAMBLE).find_map(|line| {
        let finds_two =
            |&delimiter: &char| fields(line, delimiter).filter_map(number).nth(1).is_some();
        ['\t', ';', ',', ' '].into_iter().find(finds_two)
    })
}

/// pandas' `[3 rows x 2 columns]`.
fn is_a_footer(line: &str) -> bool {
    line.starts_with('[') && line.contains(" rows x ")
}

/// As Python, numpy and Mathematica print a list. R's `[1,]` and `[,1]` are names.
pub(in crate::format) fn is_bracketed(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !is_comment(line));
    let first = first.unwrap_or("").trim_start_matches("np.").trim_start_matches("array");
    let inside = first.trim_start_matches(['[', '(', '{', ' ']).trim_start_matches("array([");
    let begins_well =
        inside.is_empty() || inside.starts_with(|c: char| c.is_ascii_digit() || " -+n".contains(c));
    inside.len() < first.len() && begins_well && !first.starts_with("[1,]") && !text.contains(':')
}

pub(in crate::format) fn is_recognised(text: &str) -> bool {
    delimiter(text).is_some()
}

impl<'a> Table<'a> {
    pub fn of(text: &'a str) -> Result<Table<'a>> {
        let mut table = Table::default();
        let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
        let lines = (1..).zip(text.lines()).filter(move |(_, line)| !is_blank(line));
        let (first, last) =
            (lines.clone().next().map(|own| own.0), lines.clone().last().map(|own| own.0));
        let is_a_marker = move |&(at, line): &Line| {
            matches!(line.trim(), "---" | "...") && [first, last].contains(&Some(at))
        };
        let lines = lines.filter(move |line| !is_a_marker(line));
        let is_cut = |&(_, line): &Line| {
            line.split([' ', ',', '\t', '[', ']']).any(|word| matches!(word, "..." | ".."))
        };
        if let Some((at, _)) =
            lines.clone().filter(|own| !is_comment(own.1) && own.1.contains("..")).find(is_cut)
        {
            return Err(Error::new("`...` stands for nodes that the list leaves out")
                .cure("write it whole, as numpy's savetxt and pandas' to_csv do")
                .on_line(at));
        }
        table.pass_over("a comment", lines.clone().filter(|own| is_comment(own.1)));
        if is_bracketed(text) {
            table.read_brackets(lines.filter(|own| !is_comment(own.1)))?;
        } else if let Some(delimiter) = delimiter(text) {
            table.pass_over("pandas' count", lines.clone().filter(|own| is_a_footer(own.1)));
            table.read_lines(lines.filter(|own| !is_a_footer(own.1)), delimiter)?;
        }
        if table.rows.is_empty() {
            return Err(Error::new("no line holds two whole numbers")
                .cure("give x and y of one amoebot on each line"));
        }
        Ok(table)
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].0 as usize
    }

    pub fn row(&self, row: usize) -> &[&'a str] {
        &self.cells[row.checked_sub(1).map_or(0, |before| self.rows[before].1 as usize)
            ..self.rows[row].1 as usize]
    }

    /// A short row has empty cells at its end.
    pub fn cell(&self, row: usize, column: usize) -> &'a str {
        self.row(row).get(column).copied().unwrap_or("")
    }

    fn push(&mut self, line: usize, cells: impl IntoIterator<Item = &'a str>) -> Result<()> {
        let before = self.cells.len();
        self.cells.extend(cells.into_iter().take(MOST_CELLS + 1 - before));
        if self.cells.len() > MOST_CELLS {
            return Err(Error::new(format!(
                "there are more fields than the limit of {MOST_CELLS}"
            ))
            .cure("keep only x, y and the direction")
            .on_line(line));
        }
        self.rows.push((line as u32, self.cells.len() as u32));
        self.width = self.width.max(self.cells.len() - before);
        Ok(())
    }

    fn pass_over(&mut self, what: &str, lines: impl Iterator<Item = Line<'a>>) {
        let numbers: Vec<usize> = lines.map(|own| own.0).collect();
        let (noun, which) =
            (if numbers.len() == 1 { "line" } else { "lines" }, some_of(numbers.iter(), 4));
        self.notes
            .extend((!numbers.is_empty()).then(|| format!("passed over {noun} {which}: {what}")));
    }

    /// The innermost brackets are the rows.
    fn read_brackets(&mut self, lines: impl Iterator<Item = Line<'a>>) -> Result<()> {
        let (mut row, mut depth, mut is_innermost, mut wrapped) = (Vec::new(), 0, false, 0);
        let mut last = 1;
        for (at, line) in lines {
            last = at;
            let misplaced = |word: &str| {
                Error::new(format!("{} cannot stand here", quoted(word)))
                    .cure("give each node in brackets of its own, like [(0, 0), (1, 0)]")
                    .on_line(at)
            };
            for piece in line.split_inclusive(|c: char| c.is_whitespace() || "[](){},".contains(c))
            {
                let word =
                    piece.trim_end_matches(|c: char| c.is_whitespace() || "[](){},".contains(c));
                let mark = piece[word.len()..].chars().next().unwrap_or(' ');
                // numpy's `np.int64(0)`, `array(...)` and `dtype=int32`.
                if mark == '(' && (word.starts_with("np.int") || word.starts_with("np.float")) {
                    wrapped += 1;
                    continue;
                }
                let is_about_types =
                    mark == '(' && word.ends_with("array") || word.starts_with("dtype=");
                match word {
                    _ if word.is_empty() || is_about_types => {}
                    _ if is_innermost => row.push(word.trim_matches(['"', '\''])),
                    _ => return Err(misplaced(word)),
                }
                match mark {
                    ')' if wrapped > 0 => wrapped -= 1,
                    '[' | '(' | '{' if row.is_empty() => (depth, is_innermost) = (depth + 1, true),
                    ']' | ')' | '}' if depth > 0 => {
                        if !row.is_empty() {
                            self.push(at, row.drain(..))?;
                        }
                        (depth, is_innermost) = (depth - 1, false);
                    }
                    '[' | '(' | '{' | ']' | ')' | '}' => return Err(misplaced(&mark.to_string())),
                    _ => {}
                }
            }
        }
        let cut_short = || {
            Error::new("a bracket is never closed")
                .cure("check that the list is whole")
                .on_line(last)
        };
        (depth == 0).then_some(()).ok_or_else(cut_short)
    }

    fn read_lines(
        &mut self,
        lines: impl Iterator<Item = Line<'a>> + Clone,
        delimiter: char,
    ) -> Result<()> {
        let cells =
            |line: &'a str| -> Vec<&'a str> { fields(line, delimiter).take(MOST_CELLS).collect() };
        let rows = lines.clone().filter(|own| !is_comment(own.1));
        let opening: Vec<Line> = lines.take(PREAMBLE).collect();
        let counted = self.pass_the_count(rows.clone(), delimiter)?;
        let is_a_node = |line: &'a str| {
            !is_comment(line) && cells(line).into_iter().filter(|own| is_a_value(own)).count() >= 2
        };
        let mut before =
            opening.iter().position(|&(at, line)| at > counted && is_a_node(line)).unwrap_or(0);
        let width_at = |index: usize| {
            opening[index..]
                .iter()
                .find(|own| !is_comment(own.1))
                .map_or(0, |own| cells(own.1).len())
        };
        // pandas names its columns by their numbers, with nothing above the row names.
        let numbered = cells(opening[before].1);
        let names = numbered
            .strip_prefix(&[""])
            .unwrap_or(if numbered.len() + 1 == width_at(before + 1) { &numbered } else { &[] });
        if names.len() >= 2 && names.iter().zip(0..).all(|(name, k)| *name == k.to_string()) {
            let is_indented = delimiter != ' ' && numbered[0].is_empty()
                || delimiter == ' ' && opening[before].1.starts_with(' ');
            before += usize::from(is_indented);
        }
        let width = width_at(before);
        let above: Vec<Line> =
            opening[..before].iter().copied().filter(|own| own.0 > counted).collect();
        let names_of = |line: &'a str| cells(line.trim_start().trim_start_matches('#'));
        let is_a_header = |&(_, line): &Line<'a>| {
            let names = names_of(line);
            let is_as_wide = (width.saturating_sub(1)..=width + 1).contains(&names.len());
            super::reading::named(&names).is_some()
                && (is_as_wide || delimiter != ' ' && !is_comment(line))
        };
        let last_words = above.last().filter(|&&(_, line)| {
            let names = names_of(line);
            let is_words = names.iter().all(|name| !is_a_value(name)) || is_a_node(line);
            !is_comment(line)
                && is_words
                && names.len() >= 2
                && (width.saturating_sub(1)..=width).contains(&names.len())
        });
        let header = above.iter().copied().rfind(is_a_header).or(last_words.copied());
        self.header = header.map(|(_, line)| names_of(line));
        // Below the header all is nodes. Without one, so is a line that is shaped like a node.
        let is_shaped = |&&(_, line): &&Line<'a>| {
            let own = cells(line);
            own.len() <= width
                && own.len() > 1
                && own.iter().any(|cell| is_a_value(cell))
                && !is_comment(line)
        };
        let first = match header {
            Some((at, _)) => at + 1,
            None => {
                above.iter().find(is_shaped).unwrap_or(&opening[before.min(opening.len() - 1)]).0
            }
        };
        let titles = above
            .iter()
            .copied()
            .filter(|own| own.0 < first && !is_comment(own.1) && Some(*own) != header);
        self.pass_over("a title", titles);
        rows.filter(|own| own.0 >= first)
            .try_for_each(|(at, line)| self.push(at, fields(line, delimiter)))
    }

    /// Some simulators begin with the size of their grid, and then the number of nodes. Returns the
    /// line of that number, or 0.
    fn pass_the_count(
        &mut self,
        rows: impl Iterator<Item = Line<'a>> + Clone,
        delimiter: char,
    ) -> Result<usize> {
        let is_no_header = |own: &Line| {
            super::reading::named(&Vec::from_iter(fields(own.1, delimiter).take(256))).is_none()
        };
        for (index, (at, line)) in rows.clone().take_while(is_no_header).take(4).enumerate() {
            let filled: Vec<&str> =
                fields(line, delimiter).filter(|field| !field.is_empty()).take(2).collect();
            let Some(lone) = (if let [only] = filled[..] { number(only) } else { None }) else {
                continue;
            };
            let following = rows.clone().skip(index + 1).count();
            // With a delimiter beside it, it may be a node with an empty cell, and gets that error.
            let is_padded = delimiter != ' ' && line.contains(delimiter);
            if lone == following as i64 && (!is_padded || index == 1 && following > 3) {
                self.pass_over(
                    "the count of the nodes, and what is above it",
                    rows.take(index + 1),
                );
                return Ok(at);
            } else if !is_padded {
                let follow = count(following, "line");
                return Err(Error::new(format!(
                    "the lone number {lone} reads as the count of nodes, but {follow} follow"
                ))
                .cure("correct the count, or give both x and y")
                .on_line(at));
            }
        }
        Ok(0)
    }
}
