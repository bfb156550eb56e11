//! Node lists: CSV or text with one amoebot to a line.

use std::io::{self, Write};

use super::structure_from_lines;
use super::values::{coordinate, whole_number};
use crate::error::{Error, Result};
use crate::grid::{Dir, Node};
use crate::model::{Body, MAX_AMOEBOTS, Structure};
use crate::text::quoted;

/// How many lines may stand before the first node.
const PREAMBLE: usize = 100;

/// How many columns are looked at.
const COLUMNS: usize = 256;

/// The lines that hold anything, with their numbers.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
    let is_marker = |line: &str| matches!(line.trim(), "---" | "...");
    (1..).zip(text.lines()).filter(move |(_, line)| !is_blank(line) && !is_marker(line))
}

/// A spreadsheet's `#N/A` or `#REF!` in place of x is no comment: that would drop the node.
fn is_comment(line: &str) -> bool {
    let Some(rest) = line.trim_start().strip_prefix('#') else { return false };
    let shouts = rest.chars().take(2).all(|c| c.is_ascii_uppercase() || "/#".contains(c));
    let has_number_after = rest.split([',', ';', '\t', ' ']).nth(1).and_then(number).is_some();
    !(shouts && has_number_after)
}

/// Splits at a delimiter outside quotes. A space stands for any run of white space.
fn fields(line: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let mut quoting = false;
    let splits = move |c: char| {
        quoting ^= c == '"';
        !quoting && (c == delimiter || delimiter == ' ' && c.is_whitespace())
    };
    let fields = line.split(splits).filter(move |field| delimiter != ' ' || !field.is_empty());
    fields.map(|field| field.trim().trim_matches(['"', '\'']).trim()).take(COLUMNS)
}

/// Spreadsheets in many countries write 1,0 for 1.
fn number(field: &str) -> Option<i64> {
    whole_number(field).or_else(|| {
        let (whole, zeros) = field.split_once(',')?;
        matches!(zeros, "0" | "00").then(|| whole_number(whole))?
    })
}

/// The first delimiter that finds two numbers in one of the last lines.
fn delimiter(text: &str) -> Option<char> {
    let mut last = text
        .lines()
        .rev()
        .filter(|line| !is_comment(line) && line.contains(|c: char| c.is_ascii_digit()))
        .take(PREAMBLE);
    last.find_map(|line| {
        ['\t', ';', ',', ' '].into_iter().find(|&d| fields(line, d).filter_map(number).count() >= 2)
    })
}

pub(super) fn is_recognised(text: &str) -> bool {
    delimiter(text).is_some()
}

#[derive(Clone, Copy)]
struct Layout {
    delimiter: char,
    x: usize,
    y: usize,
    dir: Option<usize>,
    has_header: bool,
}

impl Layout {
    fn from_header(line: &str, delimiter: char) -> Option<Layout> {
        let names: Vec<String> =
            fields(line.trim_start_matches('#'), delimiter).map(str::to_lowercase).collect();
        let find = |wanted: &[&str]| {
            let has_word = |name: &String| {
                name.split(|c: char| !c.is_alphanumeric()).any(|word| wanted.contains(&word))
            };
            names
                .iter()
                .position(|name| wanted.contains(&name.as_str()))
                .or_else(|| names.iter().position(has_word))
        };
        let (x, y) = find(&["x"]).zip(find(&["y"])).or_else(|| find(&["q"]).zip(find(&["r"])))?;
        (x != y).then(|| Layout {
            delimiter,
            x,
            y,
            dir: find(&["dir", "direction"]),
            has_header: true,
        })
    }

    fn body(&self, line: &str) -> Result<Body> {
        let fields: Vec<&str> = fields(line, self.delimiter).collect();
        let value = |column: usize, name: &str| {
            let field = fields.get(column).copied().unwrap_or("");
            let number = number(field).ok_or_else(|| {
                Error::new(format!("column {} should hold {name}, a whole number, but has {}", column + 1, quoted(field)))
                    .cure("give one node to a line, with one kind of delimiter; start any other line with #")
            })?;
            coordinate(number)
        };
        let tail = Node::new(value(self.x, "x")?, value(self.y, "y")?);
        let field = self.dir.and_then(|column| fields.get(column).copied()).unwrap_or("");
        let dir = Dir::from_name(field);
        if dir.is_none() && self.has_header && !matches!(field, "" | "-") {
            let cure = "write E, NE, NW, W, SW or SE for an expanded amoebot, and nothing for a contracted one";
            return Err(Error::new(format!("{} is not a direction", quoted(field))).cure(cure));
        }
        Ok(Body { tail, dir })
    }

    /// Whether a line before the first node is words, rather than a node with a slip in it.
    fn is_title(&self, line: &str) -> bool {
        let is_word = |field: &str| field.chars().filter(|c| c.is_alphabetic()).count() >= 2;
        let start = || fields(line, self.delimiter).take(2);
        !line.trim_start().starts_with('#') && start().any(is_word)
            || !start().any(|field| field.contains(|c: char| c.is_ascii_digit()))
    }

    fn structure<'a>(
        &self,
        rows: impl Iterator<Item = (usize, &'a str)> + Clone,
    ) -> Result<Structure> {
        let bodies = rows
            .clone()
            .take(MAX_AMOEBOTS + 1)
            .map(|(number, line)| self.body(line).map_err(|e| e.on_line(number)));
        let bodies: Vec<Body> = bodies.collect::<Result<_>>()?;
        structure_from_lines(&bodies, |id| rows.clone().nth(id.index()).map(|(number, _)| number))
    }
}

pub(super) fn read(text: &str) -> Result<Structure> {
    let delimiter = delimiter(text).ok_or_else(|| {
        Error::new("no line holds two whole numbers")
            .cure("give x and y of one amoebot on each line")
    })?;
    let plain = Layout { delimiter, x: 0, y: 1, dir: Some(2), has_header: false };
    let opening: Vec<_> = lines(text).take(PREAMBLE).collect();
    let rows_from = |first: usize| lines(text).skip(first).filter(|(_, line)| !is_comment(line));

    // Some simulators begin with the size of their grid, and then the number of nodes.
    let before_header =
        opening.iter().take_while(|(_, line)| Layout::from_header(line, delimiter).is_none());
    let count = before_header.take(4).enumerate().find_map(|(k, (_, line))| {
        let mut filled = fields(line, delimiter).filter(|field| !field.is_empty());
        let count = number(filled.next()?).filter(|_| filled.next().is_none())?;
        // With a delimiter beside it, a number that is not the count is a node with an empty cell.
        let is_alone = delimiter == ' ' || !line.contains(delimiter);
        (is_alone || count == rows_from(k + 1).count() as i64).then_some((k, count))
    });
    let after_count = count.map_or(0, |(k, _)| k + 1);
    let is_node = |line: &str| !is_comment(line) && plain.body(line).is_ok();
    let words = opening[after_count..].iter().take_while(|(_, line)| !is_node(line));
    // A comment is a header only if it is as wide as the line below it.
    let is_plausible = |k: usize, line: &str| {
        let width = |line: &str| fields(line.trim_start_matches('#'), delimiter).count();
        (delimiter != ' ' && !is_comment(line))
            || rows_from(k + 1).next().is_some_and(|(_, next)| {
                width(line) == width(next)
                    || width(line) == width(next) + 1
                        && Layout::from_header(line, delimiter)
                            .is_some_and(|l| l.dir == Some(width(next)))
            })
    };
    let headers =
        (after_count..).zip(words.clone()).filter(|&(k, (_, line))| is_plausible(k, line));
    let header = headers
        .filter_map(|(k, (_, line))| Some((Layout::from_header(line, delimiter)?, k + 1)))
        .last();
    let titles = words.take_while(|(_, line)| is_comment(line) || plain.is_title(line)).count();
    let (layout, first) = header.unwrap_or((plain, after_count + titles));

    let rows = rows_from(first);
    if let Some((k, count)) = count.filter(|&(_, count)| count != rows.clone().count() as i64) {
        let cause = format!(
            "the lone number {count} reads as the count of nodes, but {} lines follow",
            rows.count()
        );
        return Err(Error::new(cause)
            .cure("correct the count, or give both x and y")
            .on_line(opening[k].0));
    }
    if !layout.has_header && begins_with_ids(rows.clone(), delimiter) {
        let by_ids = Layout { x: 1, y: 2, dir: Some(3), ..layout }.structure(rows.clone());
        if by_ids.is_ok() {
            let cause =
                "the first column counts up, so it is ambiguous whether it holds x or an id";
            return Err(Error::new(cause)
                .cure("name the columns in a header, like id,x,y")
                .on_line(rows.clone().next().map(|row| row.0)));
        }
    }
    layout.structure(rows)
}

fn begins_with_ids<'a>(rows: impl Iterator<Item = (usize, &'a str)>, delimiter: char) -> bool {
    let mut firsts =
        rows.map(|(_, line)| fields(line, delimiter).next().and_then(number)).peekable();
    let Some(Some(start @ (0 | 1))) = firsts.next() else { return false };
    firsts.peek().is_some() && firsts.zip(start + 1..).all(|(first, id)| first == Some(id))
}

pub(super) fn write(out: &mut dyn Write, structure: &Structure) -> io::Result<()> {
    let with_dirs = structure.first_expanded().is_some();
    writeln!(out, "x,y{}", if with_dirs { ",dir" } else { "" })?;
    structure.bodies().try_for_each(|Body { tail, dir }| match with_dirs {
        true => writeln!(out, "{},{},{}", tail.x, tail.y, dir.map_or("", Dir::name)),
        false => writeln!(out, "{},{}", tail.x, tail.y),
    })
}
