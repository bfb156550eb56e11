//! Which part of the grid a pane shows, and how it keeps the action in view.

use ratatui::layout::{Rect, Size};

use crate::debugger::{Session, Stop, Subject, Zoom};
use crate::grid::{Node, Region};
use crate::model::{Evidence, Id, MAX_COORDINATE, SpanId};
use crate::plan::Timeline;

const FULL: u32 = 0;
pub(super) const COMPACT: u32 = 1;
const WIDEST: u32 = 24;

/// Up to this size bonds matter more than seeing everything, so we pan rather than zoom out.
const SMALL_STRUCTURE: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Camera {
    /// The middle of the pane, as a text column and a row.
    centre: (i64, i64),
    /// Each level halves the scale: full detail, compact, and then Braille.
    pub(super) level: u32,
    /// Whether the user has chosen the level.
    is_fixed: bool,
    pub follow: bool,
}

impl Camera {
    pub fn new(session: &Session, pane: Size) -> Camera {
        let mut camera = Camera::on(session.timeline.structure().region());
        camera.track(session, Stop::Jump, pane);
        camera
    }

    /// At full detail, on the middle of a region.
    pub(super) fn on(region: Region) -> Camera {
        let centre = ((region.left + region.right) >> 1, (region.bottom + region.top + 1) >> 1);
        Camera { centre, level: FULL, is_fixed: false, follow: true }
    }

    pub fn is_overview(&self) -> bool {
        self.level > COMPACT
    }

    pub fn name(&self) -> String {
        match self.level {
            FULL => "grid".into(),
            COMPACT => "grid, compact".into(),
            level => format!("overview 1:{}", 1 << level),
        }
    }

    /// Where a node is drawn, in Braille dots from the pane's corner: two to a column, four to a row.
    pub(super) fn dot(&self, node: Node, pane: Size) -> (i64, i64) {
        let right = (4 * (node.text_column() - self.centre.0)) >> self.level;
        let down = (8 * (self.centre.1 - i64::from(node.y))) >> self.level;
        (
            right + 2 * i64::from(pane.width / 2),
            down + 4 * i64::from(pane.height.saturating_sub(1) / 2),
        )
    }

    pub(super) fn cell(&self, node: Node, pane: Size) -> (i64, i64) {
        let (right, down) = self.dot(node, pane);
        (right >> 1, down >> 2)
    }

    /// The nodes that are drawn inside a pane.
    pub(super) fn visible(&self, pane: Size) -> Region {
        let nodes = |cells: u16| (i64::from(cells) << self.level) >> 1;
        let (left, above) = (pane.width / 2, pane.height.saturating_sub(1) / 2);
        Region {
            left: self.centre.0 - nodes(left),
            right: self.centre.0 + nodes((pane.width - left).saturating_sub(1)),
            bottom: self.centre.1 - nodes((pane.height - above).saturating_sub(1)),
            top: self.centre.1 + nodes(above),
        }
    }

    /// The node nearest to a cell of the screen.
    pub fn node_at(&self, column: u16, row: u16, pane: Rect) -> Node {
        let scaled = |cell: u16, middle: u16| (i64::from(cell) - i64::from(middle)) << self.level;
        let y = self.centre.1 - (scaled(row, pane.y + pane.height.saturating_sub(1) / 2) >> 1);
        let quarters = 2 * (self.centre.0 - y) + scaled(column, pane.x + pane.width / 2);
        let clamped = |value: i64| {
            value.clamp(-4 * i64::from(MAX_COORDINATE), 4 * i64::from(MAX_COORDINATE)) as i32
        };
        Node::new(clamped((quarters + 2) >> 2), clamped(y))
    }

    pub fn pan(&mut self, right: i32, up: i32, pane: Size) {
        let quarter = |cells: u16| ((i64::from(cells) << self.level) / 8).max(1);
        let limit = 4 * i64::from(MAX_COORDINATE);
        self.centre.0 =
            (self.centre.0 + i64::from(right) * quarter(pane.width)).clamp(-limit, limit);
        self.centre.1 = (self.centre.1 + i64::from(up) * quarter(pane.height)).clamp(-limit, limit);
        self.follow = false;
    }

    pub fn zoom(&mut self, zoom: Zoom, session: &Session, pane: Size) {
        let whole = session.timeline.structure().region();
        self.is_fixed = zoom != Zoom::Auto;
        self.level = match zoom {
            Zoom::In => self.level.saturating_sub(1),
            Zoom::Out => (self.level + 1).min(WIDEST),
            Zoom::Full => FULL,
            Zoom::Compact => COMPACT,
            Zoom::Overview => level_for(whole, pane).max(COMPACT + 1),
            Zoom::Fit | Zoom::Auto => level_for(whole, pane),
        };
        if matches!(zoom, Zoom::Fit | Zoom::Overview | Zoom::Auto) {
            self.centre = Camera::on(whole).centre;
        }
        self.follow |= zoom == Zoom::Auto;
        if self.follow && zoom != Zoom::Fit {
            self.track(session, if zoom == Zoom::Auto { Stop::Jump } else { Stop::Step }, pane);
        }
    }

    /// Brings what a stop is about into view. A plain step does so only while following.
    pub fn track(&mut self, session: &Session, stop: Stop, pane: Size) {
        let (timeline, structure) = (&session.timeline, session.timeline.structure());
        let whole = structure.region();
        let fault = failure_nodes(timeline)
            .filter(|_| session.selected_span() == timeline.fault().and_then(|fault| fault.span));
        let of_amoebot = |id: Id| Some(structure.body(id).nodes().collect());
        let cause: Option<Vec<Node>> = match (stop, &fault) {
            (Stop::Watch(Subject::Amoebot(id)), _) => of_amoebot(id),
            (Stop::Watch(Subject::Node(node)), _) => Some(vec![node]),
            (_, Some(nodes)) => Some(nodes.clone()),
            (Stop::Span(span), _) => Some(span_nodes(session, Some(span))),
            _ if !self.follow => return,
            _ => None,
        };
        if !self.is_fixed {
            self.level =
                match cause.as_ref().and_then(|nodes| Region::around(nodes.iter().copied())) {
                    Some(_) if fault.is_some() => FULL,
                    _ if structure.size() <= SMALL_STRUCTURE && !timeline.is_at_end() => FULL,
                    Some(region) => level_for(region, pane),
                    None if stop == Stop::Jump => level_for(whole, pane),
                    None => self.level,
                };
        }
        if level_for(whole, pane) <= self.level && !matches!(stop, Stop::Watch(Subject::Node(_))) {
            return self.show(whole, pane);
        }
        let is_a_stop = fault.is_some() || matches!(stop, Stop::Span(_));
        let nodes = cause
            .or_else(|| of_amoebot(session.amoebot?))
            .unwrap_or_else(|| span_nodes(session, session.selected_span()));
        match Region::around(nodes.iter().copied()) {
            Some(region) if level_for(region, pane) <= self.level && is_a_stop => {
                self.centre = Camera::on(region).centre
            }
            Some(region) if level_for(region, pane) <= self.level => self.show(region, pane),
            Some(_) if fault.is_some() => self.centre = Camera::on(Region::at(nodes[0])).centre,
            // Of a span that is too large, any part will do.
            Some(_) if nodes.iter().any(|&node| self.roomy(pane).contains(Region::at(node))) => {}
            Some(_) => self.show(Region::at(nodes[0]), pane),
            None => {}
        }
    }

    /// The part of the view that is clear of its border.
    fn roomy(&self, pane: Size) -> Region {
        self.visible(pane).grown(-(1 << self.level >> 1).max(1), 0)
    }

    /// Moves only if it must, which keeps the picture steady and the link quiet.
    pub fn show(&mut self, region: Region, pane: Size) {
        if !self.roomy(pane).contains(region) {
            self.centre = Camera::on(region).centre;
        }
    }
}

/// The most detailed level at which a region fits.
fn level_for(region: Region, pane: Size) -> u32 {
    (FULL..WIDEST)
        .find(|&level| Camera { level, ..Camera::on(region) }.roomy(pane).contains(region))
        .unwrap_or(WIDEST)
}

/// The nodes of a span. For a span of everyone, those of the amoebots that move.
fn span_nodes(session: &Session, span: Option<SpanId>) -> Vec<Node> {
    let (timeline, structure) = (&session.timeline, session.timeline.structure());
    let nodes = |id: Id| structure.get(id).into_iter().flat_map(|body| body.nodes());
    let nodes: Vec<Node> = match span.and_then(|span| timeline.spans().listed(span)) {
        Some(ids) => ids.iter().copied().flat_map(nodes).collect(),
        None => {
            timeline.coming().into_iter().flat_map(|round| round.movers()).flat_map(nodes).collect()
        }
    };
    if nodes.is_empty() { structure.tails().collect() } else { nodes }
}

/// The nodes that show the fault or the missed target, its very place first, if that is here.
pub(super) fn failure_nodes(timeline: &Timeline) -> Option<Vec<Node>> {
    let structure = timeline.structure();
    let nodes_of = |id: &Id| structure.body(*id).nodes();
    if let Some(misfit) = timeline.misfit() {
        let vacant = misfit.vacant.iter().flat_map(|body| body.nodes());
        return Some(misfit.misplaced.iter().flat_map(nodes_of).chain(vacant).collect());
    }
    let fault = timeline.fault()?;
    let seam =
        if let Evidence::Pieces { seam, .. } = &fault.evidence { Some(seam[1]) } else { None };
    let victims = fault.victims.iter().flat_map(nodes_of);
    let nodes: Vec<Node> = fault.place().into_iter().chain(seam).chain(victims).collect();
    Some(if nodes.is_empty() { structure.tails().collect() } else { nodes })
}
