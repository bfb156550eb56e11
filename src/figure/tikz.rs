//! A figure as a `tikzpicture`, which needs only `\usepackage{tikz}`.

use std::io::{Result, Write};

use super::{Align, BLACK, BOND, GRID, Ink, PAGE, Point, RED, SHADE, Shape, Sheet, WHITE};
use crate::view::{HUES, ink_of};

/// Points to an edge of the grid, unless the figure would then overflow the page.
const SCALE: f64 = 17.0;

/// pdfLaTeX's usual memory of 5,000,000 words holds some 16,000, in an otherwise empty document.
pub(crate) const MOST_COMMANDS: usize = 12_000;

/// The ranges beyond ASCII that pdfLaTeX sets with no package, found by trying each character.
#[rustfmt::skip]
const SETTABLE: [[char; 2]; 39] = [
    ['\u{a0}', 'ª'], ['¬', 'º'], ['¼', 'Ï'], ['Ñ', 'Ý'], ['ß', 'ï'], ['ñ', 'ý'], ['ÿ', 'ă'], ['Ć', 'ď'],
    ['Ē', 'ė'], ['Ě', 'ĥ'], ['Ĩ', 'ĭ'], ['İ', 'ķ'], ['Ĺ', 'ľ'], ['Ł', 'ň'], ['Ō', 'ť'], ['Ũ', 'ű'],
    ['Ŵ', 'ž'], ['ƒ', 'ƒ'], ['Ǆ', 'ǔ'], ['Ǣ', 'ǣ'], ['Ǧ', 'ǩ'], ['Ǵ', 'ǵ'], ['Ș', 'ț'], ['Ȳ', 'ȳ'],
    ['Ḃ', 'ḃ'], ['Ḟ', 'ḡ'], ['Ẏ', 'ẑ'], ['ẞ', 'ẞ'], ['Ỳ', 'ỳ'], ['‐', '‖'], ['‘', '’'], ['“', '”'],
    ['†', '•'], ['…', '…'], ['‰', '‱'], ['₫', '€'], ['№', '℗'], ['™', '™'], ['←', '↓'],
];

/// Text that TeX sets rather than obeys, or stops at.
fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        ' '..='~' => c.into(),
        _ if SETTABLE.iter().any(|&[first, last]| (first..=last).contains(&c)) => c.into(),
        _ => format!("[U+{:04X}]", c as u32),
    };
    text.chars().map(escaped).collect()
}

fn point((x, y): Point) -> String {
    format!("({x:.2},{y:.2})")
}

pub(crate) fn write_tikz(
    out: &mut dyn Write,
    sheet: &Sheet,
    shapes: impl IntoIterator<Item = Shape>,
) -> Result<()> {
    let scale = SCALE * (PAGE.0 / sheet.size.0).min(PAGE.1 / sheet.size.1).min(1.0);
    // TeX's numbers end at 16383, so coordinates are written in points rather than edges.
    let at = |(x, y): Point| point((x * scale, y * scale));
    let command = |shape: &Shape| match shape {
        Shape::Line { ends: [a, b], ink, width, dashed } => {
            let dashes = if *dashed {
                format!(", dash pattern=on {0:.2}pt off {0:.2}pt", 0.08 * scale.max(1.0))
            } else {
                String::new()
            };
            format!(
                "\\draw[c{ink}, line width={:.3}pt{dashes}] {} -- {};",
                width * scale,
                at(*a),
                at(*b)
            )
        }
        Shape::Disc { centre, radius, fill, outline } => {
            let part = |key: &str, ink: &Option<Ink>| {
                ink.map_or(format!("{key}=none"), |ink| format!("{key}=c{ink}"))
            };
            let options = format!(
                "{}, {}, line width={:.3}pt",
                part("fill", fill),
                part("draw", outline),
                0.05 * scale
            );
            format!("\\path[{options}] {} circle ({:.3}pt);", at(*centre), radius * scale)
        }
        Shape::Polygon { corners, ink } => {
            format!(
                "\\fill[c{ink}] {} -- cycle;",
                Vec::from_iter(corners.iter().copied().map(at)).join(" -- ")
            )
        }
        Shape::Text { at: place, text, size, ink, align } => {
            let (anchor, factor) = (
                match align {
                    Align::Start => "west",
                    Align::Middle => "center",
                    Align::End => "east",
                },
                (size * scale / 10.0).max(0.01),
            );
            format!(
                "\\node[text=c{ink}, anchor={anchor}, inner sep=0pt, scale={factor:.2}] at {} {{\\strut {}}};",
                at(*place),
                escape(text)
            )
        }
    };
    writeln!(out, "% {}\n\\begin{{tikzpicture}}[x=1pt, y=-1pt]", escape(&sheet.title))?;
    let mut inks = [BLACK, WHITE, GRID, BOND, RED, SHADE].into_iter().chain(HUES.map(ink_of));
    inks.try_for_each(|ink| writeln!(out, "  \\definecolor{{c{ink}}}{{HTML}}{{{ink}}}"))?;
    shapes.into_iter().try_for_each(|shape| writeln!(out, "  {}", command(&shape)))?;
    writeln!(out, "\\end{{tikzpicture}}")
}
