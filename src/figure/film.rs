//! A stretch of a run as a film, on one canvas that holds all of it.
//!
//! The larger part of the structure stays where it is, as in the debugger.

use std::sync::Arc;

use super::panel::{Painter, Placing, centring, extent, grid, shifted};
use super::{Align, Captions, Options, Point, Shape, Sheet, TEXT_SIZE};
use crate::grid::{Offset, Region};
use crate::model::Position;
use crate::plan::{Run, Timeline};
use crate::text::printable;

/// The shares of a round's time: the state, its releases, and its moves. The ends are held longer.
const AT_REST: f64 = 0.2;
const RELEASED: f64 = 0.3;
const MOVING: f64 = 0.5;
const AT_AN_END: f64 = 1.2;

pub(crate) struct Film {
    pub sheet: Sheet,
    /// The nodes of all moments together.
    pub nodes: usize,
    /// The grid and the legend.
    pub(super) backdrop: Vec<Shape>,
    pub(super) moments: Vec<Moment>,
    run: Arc<Run>,
    painter: Painter,
    origin: Point,
    caption_at: Point,
}

pub(super) struct Moment {
    position: Position,
    pub seconds: f64,
    /// How far what is at rest has been displaced since the film began.
    drift: Offset,
    /// If the moves are under way: its displacement in this round.
    pub rest: Option<Offset>,
}

impl Film {
    pub fn new(
        run: &Arc<Run>,
        title: &str,
        [from, to]: [Position; 2],
        seconds_a_round: f64,
        options: &Options,
    ) -> Film {
        let (mut timeline, mut painter) =
            (Timeline::new(run.clone(), from), Painter::new(run, options));
        let (mut moments, mut drift, mut nodes, mut whole) =
            (Vec::new(), Offset::ZERO, 0, None::<Region>);
        let mut longest = String::new();
        for position in (from.halves()..=to.halves()).map(Position::from_halves) {
            timeline.seek(position);
            let (region, own) = painter.survey(&timeline);
            whole = Some(whole.unwrap_or(region).joined(region.shifted(-drift)));
            longest = std::cmp::max_by_key(
                longest,
                painter.caption(&timeline, moments.len()),
                String::len,
            );
            let seconds = match position.is_half() {
                _ if position == from || position == to => AT_AN_END,
                true => RELEASED * seconds_a_round,
                false => AT_REST * seconds_a_round,
            };
            moments.push(Moment { position, seconds, drift, rest: None });
            if position.is_half() && position < to {
                let rest = timeline.rest();
                moments.push(Moment {
                    position,
                    seconds: MOVING * seconds_a_round,
                    drift,
                    rest: Some(rest),
                });
                (drift, nodes) = (drift + rest, nodes + own);
            }
            nodes += own;
        }
        let whole = whole.expect("a range has a position");
        let (width, height) = extent(whole);
        let text_size = TEXT_SIZE * (width / 20.0).max(height / 14.0).max(1.0);
        let mut sheet = Sheet { title: printable(title), size: (width, height), text_size };
        sheet.size.0 = width.max(sheet.text_width(&longest));
        let (middle, below) = (sheet.size.0 / 2.0, sheet.line_height());
        let (origin, caption_at) =
            (centring(whole, (middle, height / 2.0)), (middle, height + below / 2.0));
        let mut backdrop = grid(origin, [(0.0, 0.0), sheet.size]);
        sheet.size.1 += if options.captions == Captions::None { 0.0 } else { below };
        backdrop.extend(sheet.add_legend(&painter.key()));
        Film { sheet, nodes, backdrop, moments, run: run.clone(), painter, origin, caption_at }
    }

    /// To go through the moments with.
    pub(super) fn timeline(&self) -> Timeline {
        Timeline::new(self.run.clone(), self.moments[0].position)
    }

    /// A moment, when a share of it has passed.
    pub(super) fn shapes(
        &self,
        timeline: &mut Timeline,
        moment: &Moment,
        share: f64,
    ) -> Vec<Shape> {
        timeline.seek(moment.position);
        let placing = Placing {
            origin: shifted(self.origin, -moment.drift, 1.0),
            motion: moment.rest.map(|rest| (share, rest)),
        };
        let caption = self
            .painter
            .caption(timeline, moment.position.halves() - self.moments[0].position.halves());
        let mut shapes = self.painter.paint(timeline, placing).concat();
        shapes.push(self.sheet.text(self.caption_at, caption, Align::Middle));
        shapes
    }
}
