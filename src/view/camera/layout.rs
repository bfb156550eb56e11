//! Where the panes go.

use ratatui::layout::{Margin, Rect, Size};

pub(crate) const SMALLEST: Size = Size::new(40, 12);

/// Below this width there is no room for the side panes.
const NARROW: u16 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Usual,
    /// Now and next, side by side.
    Split,
    /// The grid has no border and all the height, and the timeline lies under the side panes.
    Tall,
    /// The grid has all the width, and two lines under it stand in for the side panes.
    Folded,
}

pub(crate) struct Layout {
    pub grid: Rect,
    pub next: Option<Rect>,
    pub has_borders: bool,
    pub side: Option<Rect>,
    /// A rule with the key, and the words under it.
    pub strip: Option<Rect>,
    pub timeline: Rect,
    /// The least height of the message, which ends above the last line.
    pub message: u16,
}

impl Layout {
    /// On a screen of this size, or the smallest usable one.
    pub fn new(size: Size, shape: Shape) -> Layout {
        let (width, height) = (size.width.max(SMALLEST.width), size.height.max(SMALLEST.height));
        let side = (width / 4 + 12).min(56);
        let left = width - side;
        let column = |height: u16| Some(Rect::new(left, 1, side, height));
        let inner =
            |x: u16, width: u16| Rect::new(x, 1, width, height - 6).inner(Margin::new(1, 1));
        let usual = Layout {
            grid: inner(0, left),
            next: None,
            has_borders: true,
            side: column(height - 6),
            strip: None,
            timeline: Rect::new(0, height - 5, width, 2),
            message: 2,
        };
        match if width < NARROW { Shape::Folded } else { shape } {
            Shape::Usual => usual,
            Shape::Split => Layout {
                grid: inner(0, left / 2),
                next: Some(inner(left - left / 2, left / 2)),
                ..usual
            },
            Shape::Tall => Layout {
                grid: Rect::new(0, 1, left, height - 3),
                has_borders: false,
                side: column(height - 4),
                timeline: Rect::new(left, height - 3, side, 1),
                message: 1,
                ..usual
            },
            Shape::Folded => {
                let strip = if height < 20 { 2 } else { 4 };
                Layout {
                    grid: Rect::new(0, 1, width, height - 4 - strip),
                    next: None,
                    has_borders: false,
                    side: None,
                    strip: Some(Rect::new(0, height - 3 - strip, width, strip)),
                    timeline: Rect::new(0, height - 3, width, 1),
                    message: 1,
                }
            }
        }
    }
}
