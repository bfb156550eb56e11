//! One of two things that are compared: a run, or a stored snapshot.

use crate::format::snapshot::Frame;
use crate::format::snapshot::art::draw_plain;
use crate::grid::{Node, Region};
use crate::model::{Id, Position};
use crate::plan::Timeline;

pub(crate) enum Side {
    /// With the amoebot to look at.
    Run(Box<Timeline>, Id),
    /// With the line and the column to look at.
    Stored(Vec<Frame>, (i64, i64)),
}

impl Side {
    pub fn last_position(&self) -> Position {
        match self {
            Side::Run(timeline, _) => timeline.run().last_position(),
            Side::Stored(frames, _) => Position::from_halves(frames.len().saturating_sub(1)),
        }
    }

    /// The columns and lines of the whole frame at a position, if it has one.
    pub fn size(&mut self, at: Position) -> Option<(usize, usize)> {
        match self {
            _ if at > self.last_position() => None,
            Side::Run(timeline, _) => {
                timeline.seek(at);
                Some(timeline.structure().region().cells())
            }
            Side::Stored(frames, _) => match frames.get(at.halves())? {
                Frame::Drawn(text) => {
                    Some((text.lines().map(str::len).max()?, text.lines().count()))
                }
                Frame::Digest(_) => None,
            },
        }
    }

    /// At most so many columns and lines of it, around the place to look at, panned by some more.
    /// In parentheses, why there is nothing to draw.
    pub fn window(
        &mut self,
        at: Position,
        (width, height): (usize, usize),
        pan: (i64, i64),
    ) -> Vec<String> {
        let Some(size) = self.size(at) else {
            let why = if at > self.last_position() {
                "(the run has ended)"
            } else {
                "(stored as a digest)"
            };
            return vec![why.into()];
        };
        // Even, so that the window begins on a node.
        let first = |middle: i64, whole: usize, shown: usize| {
            (middle - shown as i64 / 2).clamp(0, (whole + 1).saturating_sub(shown) as i64) / 2 * 2
        };
        let corner = |(line, column): (i64, i64)| {
            (first(line + pan.0, size.1, height), first(column + pan.1, size.0, width))
        };
        let (text, (line, column)) = match self {
            Side::Stored(frames, place) => match &frames[at.halves()] {
                Frame::Drawn(text) => (text.clone(), corner(*place)),
                Frame::Digest(_) => return Vec::new(),
            },
            Side::Run(timeline, id) => {
                let (whole, node) =
                    (timeline.structure().region(), timeline.structure().body(*id).tail());
                let (line, column) = corner(cell(whole, node));
                let (left, top) = (whole.left + column / 2, whole.top - line / 2);
                let part = Region {
                    left,
                    top,
                    right: left + width as i64 / 2,
                    bottom: top - height as i64 / 2,
                };
                (draw_plain(timeline, part.within(whole)), (0, 0))
            }
        };
        let rows = text.lines().skip(line as usize).take(height);
        rows.map(|row| row.chars().skip(column as usize).take(width).collect()).collect()
    }
}

fn cell(whole: Region, node: Node) -> (i64, i64) {
    (2 * (whole.top - i64::from(node.y)), 2 * (node.text_column() - whole.left))
}
