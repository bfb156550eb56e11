//! Shapes as SVG, and a film as SVG that moves by itself.

use std::io::{Result, Write};

use super::{Align, Film, Ink, Point, Shape, Sheet};
use crate::text::escape_xml;

/// Pixels to an edge of the grid.
const SCALE: f64 = 40.0;

/// A larger picture says that it is this large, and scales down. librsvg takes no side over 32,767
/// pixels, and one of this side needs 256 MB.
const LONGEST_SIDE: f64 = 8000.0;

/// librsvg reads no more.
pub(crate) const MOST_ELEMENTS: usize = 1_000_000;

/// An element's name, its attributes, and its text.
type Element = (&'static str, Vec<(&'static str, String)>, String);

fn number(length: f64) -> String {
    format!("{:.1}", length * SCALE)
}

fn paint(ink: Option<Ink>) -> String {
    ink.map_or("none".into(), |ink| format!("#{ink}"))
}

fn element(shape: &Shape) -> Element {
    let place =
        |names: [&'static str; 2], (x, y): Point| [(names[0], number(x)), (names[1], number(y))];
    match *shape {
        Shape::Line { ends: [a, b], ink, width, dashed } => {
            let mut all = [place(["x1", "y1"], a), place(["x2", "y2"], b)].concat();
            all.extend([("stroke", paint(Some(ink))), ("stroke-width", number(width))]);
            all.extend(dashed.then(|| ("stroke-dasharray", "3 3".into())));
            ("line", all, String::new())
        }
        Shape::Disc { centre, radius, fill, outline } => {
            let mut all =
                [place(["cx", "cy"], centre), [("r", number(radius)), ("fill", paint(fill))]]
                    .concat();
            all.extend(
                outline
                    .iter()
                    .flat_map(|_| [("stroke", paint(outline)), ("stroke-width", "2".into())]),
            );
            ("circle", all, String::new())
        }
        Shape::Polygon { ref corners, ink } => {
            let points: Vec<String> =
                corners.iter().map(|&(x, y)| format!("{},{}", number(x), number(y))).collect();
            (
                "polygon",
                vec![("points", points.join(" ")), ("fill", paint(Some(ink)))],
                String::new(),
            )
        }
        Shape::Text { at, ref text, size, ink, align } => {
            let anchor = match align {
                Align::Start => "start",
                Align::Middle => "middle",
                Align::End => "end",
            };
            let mut all = place(["x", "y"], (at.0, at.1 + 0.35 * size)).to_vec();
            all.extend([
                ("font-size", number(size)),
                ("text-anchor", anchor.into()),
                ("fill", paint(Some(ink))),
            ]);
            ("text", all, escape_xml(text))
        }
    }
}

fn write_element(out: &mut dyn Write, (name, attributes, content): Element) -> Result<()> {
    write!(out, "<{name}")?;
    attributes.iter().try_for_each(|(key, value)| write!(out, " {key}=\"{value}\""))?;
    if content.is_empty() { writeln!(out, "/>") } else { writeln!(out, ">{content}</{name}>") }
}

fn write_head(out: &mut dyn Write, sheet: &Sheet) -> Result<()> {
    let (width, height) = sheet.size;
    let factor = (LONGEST_SIDE / SCALE / width.max(height)).min(1.0);
    let [shown, whole] =
        [factor, 1.0].map(|by| [width, height].map(|side| number((side * by).max(1.0 / SCALE))));
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {} {}\" \
         font-family=\"Helvetica, Arial, sans-serif\">\n<title>{}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>",
        shown[0],
        shown[1],
        whole[0],
        whole[1],
        escape_xml(&sheet.title)
    )
}

pub(crate) fn write_svg(
    out: &mut dyn Write,
    sheet: &Sheet,
    shapes: impl IntoIterator<Item = Shape>,
) -> Result<()> {
    write_head(out, sheet)?;
    shapes.into_iter().try_for_each(|shape| write_element(out, element(&shape)))?;
    writeln!(out, "</svg>")
}

/// Each moment is a group that is visible for its part of one loop. A viewer that does not animate
/// shows the first. Returns the number of elements, of which a shape that moves has several.
pub(crate) fn write_animation(out: &mut dyn Write, film: &Film) -> Result<usize> {
    write_head(out, &film.sheet)?;
    film.backdrop.iter().try_for_each(|shape| write_element(out, element(shape)))?;
    let total: f64 = film.moments.iter().map(|moment| moment.seconds).sum();
    let (mut timeline, mut begin) = (film.timeline(), 0.0);
    let mut elements = film.backdrop.len() + 2 * film.moments.len();
    for moment in &film.moments {
        let end = (begin + moment.seconds / total).min(1.0);
        let animate = |name: &str, values: String, mode: &str| {
            format!(
                "<animate attributeName=\"{name}\" values=\"{values}\" keyTimes=\"0;{begin:.6};{end:.6};1\" \
                 calcMode=\"{mode}\" dur=\"{total:.2}s\" repeatCount=\"indefinite\"/>"
            )
        };
        let showing = animate("visibility", "hidden;visible;hidden;hidden".into(), "discrete");
        writeln!(
            out,
            "<g visibility=\"{}\">{showing}",
            if begin == 0.0 { "visible" } else { "hidden" }
        )?;
        let [first, last] = [0.0, 1.0].map(|share| film.shapes(&mut timeline, moment, share));
        for (from, to) in first.iter().map(element).zip(last.iter().map(element)) {
            let changes = from.1.iter().zip(&to.1).filter(|(old, new)| old != new);
            let glide = |((name, a), (_, b)): (&(&str, String), &(&str, String))| {
                animate(name, format!("{a};{a};{b};{b}"), "linear")
            };
            let glides: Vec<String> = changes.map(glide).collect();
            elements += 1 + glides.len();
            let content = from.2.clone() + &glides.concat();
            write_element(out, (from.0, from.1, content))?;
        }
        writeln!(out, "</g>")?;
        begin = end;
    }
    writeln!(out, "</svg>")?;
    Ok(elements)
}
