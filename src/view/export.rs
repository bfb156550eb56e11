//! A drawn buffer as plain text, as text with colours, or as a picture of a terminal.

use std::fmt::Write;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::scene::{HUES, colour_of, ink_of};
use crate::text::escape_xml;

/// Adjacent cells of one style.
struct Stretch {
    column: usize,
    text: String,
    colour: Color,
    modifier: Modifier,
}

fn rows(buffer: &Buffer) -> impl Iterator<Item = Vec<Stretch>> {
    buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(|cells| {
        let end = cells
            .iter()
            .rposition(|cell| cell.symbol() != " " || cell.modifier.contains(Modifier::REVERSED))
            .map_or(0, |last| last + 1);
        let (mut stretches, mut column) = (Vec::<Stretch>::new(), 0);
        while let Some(cell) = cells[..end].get(column) {
            match stretches.last_mut() {
                Some(last) if (last.colour, last.modifier) == (cell.fg, cell.modifier) => {
                    last.text += cell.symbol()
                }
                _ => stretches.push(Stretch {
                    column,
                    text: cell.symbol().into(),
                    colour: cell.fg,
                    modifier: cell.modifier,
                }),
            }
            // A wide character covers the cell after it.
            column += cell.symbol().width().max(1);
        }
        stretches
    })
}

/// Each colour that we use, with its escape code.
const CODES: [(Color, u8); 8] = [
    (Color::Red, 31),
    (Color::Green, 32),
    (Color::Blue, 34),
    (Color::Magenta, 35),
    (Color::Cyan, 36),
    (Color::LightRed, 91),
    (Color::LightBlue, 94),
    (Color::LightMagenta, 95),
];

/// A colour in the picture of a dark terminal. A name has the ink that it has in figures.
fn ink(colour: Color) -> &'static str {
    match HUES.into_iter().find(|&hue| colour_of(hue) == colour) {
        Some(hue) => ink_of(hue),
        None if colour == Color::LightRed => "FF5C5C",
        None => "D8DAD9",
    }
}

pub(crate) fn to_text(buffer: &Buffer) -> String {
    rows(buffer)
        .map(|row| {
            row.into_iter().map(|stretch| stretch.text).collect::<String>().trim_end().to_owned()
                + "\n"
        })
        .collect()
}

/// The numbers of the escape code for a style, like `1;36`. They work with 8 and 16 colours too.
pub(crate) fn style_codes(colour: Color, modifier: Modifier) -> String {
    let modifiers = [(Modifier::BOLD, 1), (Modifier::UNDERLINED, 4), (Modifier::REVERSED, 7)];
    let modifiers =
        modifiers.into_iter().filter(|&(own, _)| modifier.contains(own)).map(|(_, code)| code);
    let colour = CODES.iter().find(|own| own.0 == colour).map(|own| own.1);
    modifiers.chain(colour).map(|code| code.to_string()).collect::<Vec<_>>().join(";")
}

pub(crate) fn to_ansi(buffer: &Buffer) -> String {
    let styled = |stretch: Stretch| match style_codes(stretch.colour, stretch.modifier) {
        codes if codes.is_empty() => stretch.text,
        codes => format!("\x1b[{codes}m{}\x1b[0m", stretch.text),
    };
    rows(buffer).map(|row| row.into_iter().map(styled).collect::<String>() + "\n").collect()
}

pub(crate) fn to_svg(buffer: &Buffer) -> String {
    const CELL: (usize, usize) = (9, 18);
    const MARGIN: usize = 12;
    const BACKGROUND: &str = "1D1F21";
    let (width, height) = (
        usize::from(buffer.area.width) * CELL.0 + 2 * MARGIN,
        usize::from(buffer.area.height) * CELL.1 + 2 * MARGIN,
    );
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"14.95\" xml:space=\"preserve\">\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"#{BACKGROUND}\"/>\n"
    );
    for (row, stretch) in rows(buffer)
        .enumerate()
        .flat_map(|(row, stretches)| stretches.into_iter().map(move |s| (row, s)))
    {
        let (x, y, length) = (
            MARGIN + stretch.column * CELL.0,
            MARGIN + row * CELL.1,
            stretch.text.width() * CELL.0,
        );
        let mut fill = ink(stretch.colour);
        if stretch.modifier.contains(Modifier::REVERSED) {
            let _ = writeln!(
                svg,
                "<rect x=\"{x}\" y=\"{y}\" width=\"{length}\" height=\"{}\" fill=\"#{fill}\"/>",
                CELL.1
            );
            fill = BACKGROUND;
        }
        let weight =
            if stretch.modifier.contains(Modifier::BOLD) { " font-weight=\"bold\"" } else { "" };
        if !stretch.text.trim().is_empty() {
            let text = escape_xml(&stretch.text);
            let _ = writeln!(
                svg,
                "<text x=\"{x}\" y=\"{}\" textLength=\"{length}\" fill=\"#{fill}\"{weight}>{text}</text>",
                y + 14
            );
        }
    }
    svg + "</svg>\n"
}
