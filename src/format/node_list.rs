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
    let list = List { text, delimiter };
    let (layout, first) = list.layout(list.lines_up_to_count()?);
    let rows = list.rows_from(first);
    let by_ids = Layout { x: 1, y: 2, dir: Some(3), ..layout };
    if !layout.has_header
        && begins_with_ids(rows.clone(), delimiter)
        && by_ids.structure(rows.clone()).is_ok()
    {
        let cause = "the first column counts up, so it is ambiguous whether it holds x or an id";
        let line = rows.clone().next().map(|(number, _)| number);
        return Err(Error::new(cause)
            .cure("name the columns in a header, like id,x,y")
            .on_line(line));
    }
    layout.structure(rows)
}

/// Finds where the nodes begin. Indices count the lines that hold anything.
struct List<'a> {
    text: &'a str,
    delimiter: char,
}

impl<'a> List<'a> {
    fn rows_from(&self, first: usize) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        lines(self.text).skip(first).filter(|(_, line)| !is_comment(line))
    }

    /// Some simulators begin with the size of their grid, and then the number of nodes.
    fn lines_up_to_count(&self) -> Result<usize> {
        let before_header = lines(self.text)
            .take_while(|(_, line)| Layout::from_header(line, self.delimiter).is_none());
        for (index, (line_number, line)) in before_header.take(4).enumerate() {
            let filled: Vec<&str> =
                fields(line, self.delimiter).filter(|field| !field.is_empty()).collect();
            let Some(count) = (if let [only] = filled[..] { number(only) } else { None }) else {
                continue;
            };
            let following = self.rows_from(index + 1).count();
            if count == following as i64 {
                return Ok(index + 1);
            }
            // With a delimiter beside it, it is a node with an empty cell, and gets that error.
            if self.delimiter == ' ' || !line.contains(self.delimiter) {
                let cause = format!(
                    "the lone number {count} reads as the count of nodes, but {following} lines follow"
                );
                return Err(Error::new(cause)
                    .cure("correct the count, or give both x and y")
                    .on_line(line_number));
            }
        }
        Ok(0)
    }

    /// The columns, and the index of the first node, given the lines to pass over.
    fn layout(&self, skipped: usize) -> (Layout, usize) {
        let plain =
            Layout { delimiter: self.delimiter, x: 0, y: 1, dir: Some(2), has_header: false };
        let opening =
            lines(self.text).map(|(_, line)| line).enumerate().take(PREAMBLE).skip(skipped);
        let words = opening.take_while(|(_, line)| is_comment(line) || plain.body(line).is_err());
        let header = words
            .clone()
            .filter_map(|(index, line)| Some((self.header(index, line)?, index + 1)))
            .last();
        let titles = words.take_while(|(_, line)| is_comment(line) || plain.is_title(line)).count();
        header.unwrap_or((plain, skipped + titles))
    }

    /// A comment, or words between spaces, may mention x and y in passing. They are a header
    /// only if they are as wide as the line below, but for a last column `dir`.
    fn header(&self, index: usize, line: &str) -> Option<Layout> {
        let layout = Layout::from_header(line, self.delimiter)?;
        let width = |line: &str| fields(line.trim_start_matches('#'), self.delimiter).count();
        let (own, below) = (width(line), width(self.rows_from(index + 1).next()?.1));
        let fits = own == below || own == below + 1 && layout.dir == Some(below);
        (fits || self.delimiter != ' ' && !is_comment(line)).then_some(layout)
    }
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
