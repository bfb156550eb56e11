//! A figure as a `tikzpicture`, which needs only `\usepackage{tikz}`.

use super::{BLACK, BOND, Figure, GRID, Ink, PAGE, Point, RED, SPAN_INKS, Shape, WHITE};

/// Points to an edge of the grid, unless the figure would then overflow the page.
const SCALE: f64 = 17.0;

/// Text that TeX sets rather than obeys. pdfLaTeX stops at most characters beyond Latin-1.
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
        'À'..='ÿ' if !"ÐðÞþ".contains(c) => c.into(),
        _ => format!("[U+{:04X}]", c as u32),
    };
    text.chars().map(escaped).collect()
}

fn point((x, y): Point) -> String {
    format!("({x:.2},{y:.2})")
}

impl Figure {
    pub fn to_tikz(&self) -> String {
        let scale = SCALE * (PAGE.0 / self.size.0).min(PAGE.1 / self.size.1).min(1.0);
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
            Shape::Triangle { corners, ink } => {
                format!("\\fill[c{ink}] {} -- cycle;", corners.map(at).join(" -- "))
            }
            Shape::Text { at: place, text, size, ink, centred } => {
                let (anchor, factor) =
                    (if *centred { "center" } else { "west" }, (size * scale / 10.0).max(0.01));
                format!(
                    "\\node[text=c{ink}, anchor={anchor}, inner sep=0pt, scale={factor:.2}] at {} {{\\strut {}}};",
                    at(*place),
                    escape(text)
                )
            }
        };
        let inks = [BLACK, WHITE, GRID, BOND, RED].into_iter().chain(SPAN_INKS);
        let lines = inks
            .map(|ink| format!("\\definecolor{{c{ink}}}{{HTML}}{{{ink}}}"))
            .chain(self.shapes.iter().map(command));
        let head = format!("% {}\n\\begin{{tikzpicture}}[x=1pt, y=-1pt]\n", escape(&self.title));
        lines.fold(head, |tikz, line| tikz + "  " + &line + "\n") + "\\end{tikzpicture}\n"
    }
}
