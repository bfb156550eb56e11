//! The marks of the coming moves.
//!
//! ```text
//!   expansion      handover        contraction
//!                                    --> <--
//!   o--->  .       o-->> O===O       O=====O
//! ```

use super::{Ink, Point, Shape, between, line};

pub(super) fn expansion(from: Point, to: Point, ink: Ink) -> Vec<Shape> {
    vec![line(from, between(from, to, 0.5), ink, 0.07), head(from, to, 0.5, ink)]
}

/// From the taker to the node that it takes.
pub(super) fn handover(from: Point, to: Point, ink: Ink) -> Vec<Shape> {
    vec![
        line(from, between(from, to, 0.5), ink, 0.07),
        head(from, to, 0.32, ink),
        head(from, to, 0.52, ink),
    ]
}

/// Beside the body, where they are seen whatever its colour: above it, or to its right.
pub(super) fn contraction(tail: Point, head_end: Point, ink: Ink) -> Vec<Shape> {
    let [upper, lower] = if (tail.1, tail.0) < (head_end.1, head_end.0) {
        [tail, head_end]
    } else {
        [head_end, tail]
    };
    let aside = |(x, y): Point| (x + 0.36 * (lower.1 - upper.1), y + 0.36 * (upper.0 - lower.0));
    let mut shapes = Vec::new();
    for [from, to] in [[upper, lower], [lower, upper]].map(|ends| ends.map(aside)) {
        shapes.extend([
            line(between(from, to, 0.08), between(from, to, 0.26), ink, 0.06),
            head(from, to, 0.24, ink),
        ]);
    }
    shapes
}

/// An arrowhead whose base lies a share of the way along an edge.
fn head(from: Point, to: Point, share: f64, ink: Ink) -> Shape {
    let (base, across) =
        (between(from, to, share), ((to.1 - from.1) * 0.14, (from.0 - to.0) * 0.14));
    let corners = vec![
        between(from, to, share + 0.24),
        (base.0 + across.0, base.1 + across.1),
        (base.0 - across.0, base.1 - across.1),
    ];
    Shape::Polygon { corners, ink }
}
