//! A figure of one position, or of several in rows of panels.

use std::sync::Arc;

use super::panel::{MARGIN, Painter, Placing, centring, extent, grid};
use super::{Align, Captions, Options, PAGE, Point, Shape, Sheet, TEXT_SIZE};
use crate::grid::Region;
use crate::model::Position;
use crate::plan::{Run, Timeline};
use crate::text::printable;

pub(crate) struct Strip {
    pub sheet: Sheet,
    /// The nodes of all panels together.
    pub nodes: usize,
    run: Arc<Run>,
    painter: Painter,
    panels: Vec<Panel>,
    legend: Vec<Shape>,
}

struct Panel {
    position: Position,
    region: Region,
    caption: String,
    /// Its corners, and where its node (0, 0) is drawn.
    frame: [Point; 2],
    origin: Point,
}

impl Strip {
    /// `columns` panels to a row, which share their rows of the grid unless all are of equal size.
    pub fn new(
        run: &Arc<Run>,
        title: &str,
        positions: &[Position],
        (columns, are_equal): (usize, bool),
        options: &Options,
    ) -> Strip {
        let (mut timeline, mut painter) =
            (Timeline::new(run.clone(), Position::START), Painter::new(run, options));
        let (mut nodes, mut panels) = (0, Vec::new());
        for (index, &position) in positions.iter().enumerate() {
            timeline.seek(position);
            let ((region, own), caption) =
                (painter.survey(&timeline), painter.caption(&timeline, index));
            panels.push(Panel {
                position,
                region,
                caption,
                frame: [(0.0, 0.0); 2],
                origin: (0.0, 0.0),
            });
            nodes += own;
        }
        let mut lay_out = |text_size: f64| {
            let mut sheet = Sheet { title: printable(title), size: (0.0, 0.0), text_size };
            let below =
                if options.captions == Captions::None { MARGIN } else { sheet.line_height() };
            place(&mut panels, &mut sheet, (columns, are_equal), below);
            let legend = sheet.add_legend(&painter.key());
            (sheet, legend)
        };
        let size = lay_out(TEXT_SIZE).0.size;
        let (sheet, legend) = lay_out(TEXT_SIZE * (size.0 / PAGE.0).max(size.1 / PAGE.1).max(1.0));
        Strip { sheet, nodes, run: run.clone(), painter, panels, legend }
    }

    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        let mut timeline = Timeline::new(self.run.clone(), Position::START);
        let panels = self.panels.iter().flat_map(
            move |&Panel { position, ref caption, frame, origin, .. }| {
                timeline.seek(position);
                let [under, over] = self.painter.paint(&timeline, Placing { origin, motion: None });
                let at =
                    ((frame[0].0 + frame[1].0) / 2.0, frame[1].1 + self.sheet.line_height() / 2.0);
                let caption =
                    (!caption.is_empty()).then(|| self.sheet.text(at, caption, Align::Middle));
                under.into_iter().chain(grid(origin, frame)).chain(over).chain(caption)
            },
        );
        panels.chain(self.legend.iter().cloned())
    }
}

/// Gives each panel its frame, and the sheet its size. `below` is the room under each row.
fn place(panels: &mut [Panel], sheet: &mut Sheet, (columns, are_equal): (usize, bool), below: f64) {
    let ruler = sheet.clone();
    let size = |panel: &Panel| {
        let (width, height) = extent(panel.region);
        (width.max(ruler.text_width(&panel.caption)), height)
    };
    let largest =
        panels.iter().map(size).fold((0.0, 0.0), |a: Point, b| (a.0.max(b.0), a.1.max(b.1)));
    for row in panels.chunks_mut(columns) {
        let all = row.iter().fold(row[0].region, |all, panel| all.joined(panel.region));
        let (mut left, top) = (0.0, sheet.size.1);
        let height = if are_equal { largest.1 } else { extent(all).1 };
        for panel in row {
            let width = if are_equal { largest.0 } else { size(panel).0 };
            let shown = if are_equal {
                panel.region
            } else {
                Region { top: all.top, bottom: all.bottom, ..panel.region }
            };
            panel.frame = [(left, top), (left + width, top + height)];
            panel.origin = centring(shown, (left + width / 2.0, top + height / 2.0));
            sheet.size.0 = sheet.size.0.max(left + width);
            left += width + MARGIN;
        }
        sheet.size.1 += height + below;
    }
}
