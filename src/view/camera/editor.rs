//! The camera of the edit mode. Pointing is the user's choice of what to see, so the view moves only
//! when the cursor or the drawing would leave it.

use ratatui::layout::Rect;

use super::{Scale, Viewport};
use crate::debugger::Zoom;
use crate::grid::{Node, Offset, Region};

pub(crate) struct EditCamera {
    pub viewport: Viewport,
    /// Whether the user has chosen the scale.
    is_fixed: bool,
}

impl EditCamera {
    pub fn new(cursor: Node) -> EditCamera {
        let viewport = Viewport::on(Region::at(cursor), Scale::CLOSE, Rect::ZERO);
        EditCamera { viewport, is_fixed: false }
    }

    pub fn carry(&mut self, by: Offset) {
        self.viewport = self.viewport.carried(by);
    }

    /// Shows the drawing if it fits with its bonds, and in any case the cursor.
    pub fn show(&mut self, drawing: Region, cursor: Node, area: Rect) {
        let near = Region::at(cursor).grown(1, 0);
        let (whole, old) = (drawing.joined(near), self.viewport);
        let fitting = Scale::fitting(whole, area.as_size());
        // It only ever zooms out by itself, or each amoebot that is removed could change the scale.
        let scale = if self.is_fixed { old.scale } else { fitting.min(old.scale).max(Scale::FULL) };
        let wanted = if fitting >= scale { whole } else { near };
        if (scale, area) != (old.scale, old.area) || old.clamped_to(wanted) != old {
            self.viewport = Viewport::on(wanted, scale, area);
        }
    }

    pub fn zoom(&mut self, zoom: Zoom, cursor: Node) {
        let old = self.viewport;
        let scale = match zoom {
            Zoom::In => old.scale.closer(),
            Zoom::Out => old.scale.further().max(Scale::COMPACT),
            Zoom::Close | Zoom::Auto | Zoom::Fit | Zoom::Swap => Scale::CLOSE,
            Zoom::Full => Scale::FULL,
            Zoom::Compact | Zoom::Overview => Scale::COMPACT,
        };
        self.is_fixed = !matches!(zoom, Zoom::Auto | Zoom::Fit | Zoom::Swap);
        self.viewport = Viewport::on(Region::at(cursor), scale, old.area);
    }
}
