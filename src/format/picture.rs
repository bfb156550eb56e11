//! Pictures: each `o` is an amoebot, at text column `2x + y`.

use super::{MAX_FILE_BYTES, structure_from_lines};
use crate::error::{Error, Result};
use crate::grid::Node;
use crate::model::{Body, MAX_AMOEBOTS, Structure};
use crate::text::quoted;

fn is_amoebot(c: char) -> bool {
    matches!(c, 'o' | 'O')
}

fn is_free(c: char) -> bool {
    matches!(c, '.' | ' ' | '\u{a0}')
}

/// A comment or a document marker. A `#` among nodes is more likely meant as one.
fn is_remark(line: &str) -> bool {
    let line = line.trim();
    line == "---"
        || line.starts_with('#') && line.chars().any(|c| c.is_alphanumeric() && !is_amoebot(c))
}

/// Whether a line holds nothing but nodes.
pub(super) fn is_row(line: &str) -> bool {
    line.chars().all(|c| is_amoebot(c) || is_free(c) || c == '\t')
}

pub(super) fn is_recognised(text: &str) -> bool {
    text.lines().all(|line| is_row(line) || is_remark(line))
        && text.lines().any(|line| is_row(line) && line.contains(is_amoebot))
}

/// The first amoebot of the bottom row is at (0, 0). `line_of` gives a row's line in the file.
pub(super) fn read(text: &str, line_of: impl Fn(usize) -> Option<usize>) -> Result<Structure> {
    // Each amoebot's row and text column.
    let mut places: Vec<(usize, i32)> = Vec::new();
    for (row, line) in text.lines().enumerate().filter(|(_, line)| !is_remark(line)) {
        for (c, column) in line.trim_end().chars().zip(0..).filter(|&(c, _)| !is_free(c)) {
            let error = match c {
                _ if places.len() > MAX_AMOEBOTS => break,
                _ if is_amoebot(c) => {
                    places.push((row, column));
                    continue;
                }
                '\t' => {
                    Error::new("the picture has a tab, whose width is unknown").cure("use spaces")
                }
                _ => Error::new(format!(
                    "the picture has {} in column {}",
                    quoted(&c.to_string()),
                    column + 1
                ))
                .cure("draw `o` for an amoebot, and `.` or a space for a free node"),
            };
            return Err(error.on_line(line_of(row)));
        }
    }
    let Some(&(top, first_column)) = places.first() else {
        return Err(Error::new("the picture has no amoebot")
            .cure("draw each as `o`")
            .on_line(line_of(0)));
    };
    let mut rows: Vec<usize> = places.iter().map(|&(row, _)| row).collect();
    rows.dedup();
    // An empty line after every row is double spacing, not a gap in the structure.
    let is_double = rows.windows(2).all(|pair| pair[1] - pair[0] == 2) && rows.len() > 2;
    let is_double = is_double
        && text
            .lines()
            .skip(top + 1)
            .step_by(2)
            .take(rows.len() - 1)
            .all(|line| line.trim().is_empty());
    let down = |row: usize| ((row - top) >> usize::from(is_double)) as i32;
    if let Some(&(row, column)) =
        places.iter().find(|&&(row, column)| (column - first_column + down(row)) % 2 != 0)
    {
        let cause =
            format!("the amoebot in column {} of the picture is off the lattice", column + 1);
        let cure = "leave a space between neighbours, and offset each row by one from the next";
        return Err(Error::new(cause).cure(cure).on_line(line_of(row)));
    }
    let (bottom, origin) = places[places.partition_point(|&(row, _)| row < rows[rows.len() - 1])];
    let body = |&(row, column): &(usize, i32)| {
        let y = down(bottom) - down(row);
        Body::contracted(Node::new((column - origin - y) / 2, y))
    };
    let bodies: Vec<Body> = places.iter().map(body).collect();
    structure_from_lines(&bodies, |id| line_of(places.get(id.index())?.0))
}

/// The picture `text` with only those characters changed that make it `structure`, if that can be done
/// in its own rows and from the column `margin` on.
pub(super) fn retouch(text: &str, margin: usize, structure: &Structure) -> Option<String> {
    let old = read(text, |_| None).ok()?;
    let mut rows: Vec<Vec<char>> = text.lines().map(|line| line.chars().collect()).collect();
    let lines: Vec<&str> = text.lines().collect();
    let bottom = lines.iter().rposition(|line| is_row(line) && line.contains(is_amoebot))?;
    let origin = rows[bottom].iter().position(|&c| is_amoebot(c))?;
    let free = if lines.iter().any(|line| is_row(line) && line.contains('.')) { '.' } else { ' ' };
    let removed = old.tails().filter(|&node| structure.id_at(node).is_none());
    let added = structure.tails().filter(|&node| old.id_at(node).is_none());
    for (node, c) in removed.map(|node| (node, free)).chain(added.map(|node| (node, 'o'))) {
        let row = rows.get_mut(bottom.checked_add_signed(-node.y as isize)?)?;
        let column = origin.checked_add_signed(node.text_column() as isize)?;
        if column < margin {
            return None;
        }
        row.resize(row.len().max(column + 1), ' ');
        row[column] = c;
        while row.pop_if(|last| *last == ' ').is_some() {}
    }
    let text = rows.iter().map(String::from_iter).collect::<Vec<_>>().join("\n");
    (read(&text, |_| None).ok()? == *structure).then_some(text)
}

pub(super) fn draw(structure: &Structure) -> Result<String> {
    let as_list = |cause: String| Error::new(cause).cure("write .yaml, .json or .csv");
    if let Some(id) = structure.first_expanded() {
        return Err(as_list(format!("amoebot {id} is expanded, which a picture cannot show")));
    }
    let mut places: Vec<(i32, i64)> =
        structure.tails().map(|node| (-node.y, node.text_column())).collect();
    places.sort_unstable();
    let left = places.iter().map(|&(_, column)| column).min().unwrap_or(0);
    let rows = || places.chunk_by(|a, b| a.0 == b.0);
    if rows().map(|row| (row[row.len() - 1].1 - left + 2) as u64).sum::<u64>() > MAX_FILE_BYTES {
        return Err(as_list("the structure is too wide and too high for a picture".into()));
    }
    let mut text = String::new();
    for row in rows() {
        let mut next = left;
        for &(_, column) in row {
            text.extend(std::iter::repeat_n(' ', (column - next) as usize));
            text.push('o');
            next = column + 1;
        }
        text.push('\n');
    }
    Ok(text)
}
