//! A figure as SVG.

use super::{Figure, Ink, Point, Shape};
use crate::text::escape_xml;

/// Pixels to an edge of the grid.
const SCALE: f64 = 40.0;

fn scaled((x, y): Point) -> (String, String) {
    (format!("{:.1}", x * SCALE), format!("{:.1}", y * SCALE))
}

fn paint(ink: Option<Ink>) -> String {
    ink.map_or("none".into(), |ink| format!("#{ink}"))
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line { ends, ink, width, dashed } => {
            let [(x1, y1), (x2, y2)] = ends.map(scaled);
            let (width, dashes) =
                (width * SCALE, if *dashed { r#" stroke-dasharray="3 3""# } else { "" });
            format!(
                r##"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="#{ink}" stroke-width="{width:.1}"{dashes}/>"##
            )
        }
        Shape::Disc { centre, radius, fill, outline } => {
            let ((x, y), radius) = (scaled(*centre), radius * SCALE);
            let stroke = outline
                .map_or(String::new(), |ink| format!(r##" stroke="#{ink}" stroke-width="2""##));
            format!(
                r#"<circle cx="{x}" cy="{y}" r="{radius:.1}" fill="{}"{stroke}/>"#,
                paint(*fill)
            )
        }
        Shape::Triangle { corners, ink } => {
            let points = corners.map(scaled).map(|(x, y)| format!("{x},{y}")).join(" ");
            format!(r##"<polygon points="{points}" fill="#{ink}"/>"##)
        }
        Shape::Text { at, text, size, ink, centred } => {
            let ((x, y), anchor) =
                (scaled((at.0, at.1 + 0.35 * size)), if *centred { "middle" } else { "start" });
            let (size, text) = (size * SCALE, escape_xml(text));
            format!(
                r##"<text x="{x}" y="{y}" font-size="{size:.1}" text-anchor="{anchor}" fill="#{ink}">{text}</text>"##
            )
        }
    }
}

impl Figure {
    pub fn to_svg(&self) -> String {
        let (width, height) = scaled(self.size);
        let head = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\">\n<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n",
            escape_xml(&self.title)
        );
        self.shapes.iter().fold(head, |svg, shape| svg + &element(shape) + "\n") + "</svg>\n"
    }
}
