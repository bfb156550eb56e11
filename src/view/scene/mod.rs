//! What is to be seen at one position: bodies, bonds, moves and marks, and a colour for each name.
//! The screen, the editor, the review and all figures draw this.

mod alarms;
mod chart;
mod classes;
mod lanes;
mod named;
mod palette;
mod polygon;
mod running;
mod spiral;

pub(crate) use alarms::Alarms;
pub(crate) use chart::{Chart, Charted};
pub(super) use chart::{Series, share};
pub(crate) use classes::{Class, Shown};
pub(super) use palette::colour_of;
pub(crate) use palette::{HUES, Palette, ink_of};
pub(crate) use polygon::Polygon;
pub(super) use running::{Entry, Running};

use rustc_hash::FxHashSet;

use crate::debugger::{Session, explain};
use crate::format::snapshot::art;
use crate::grid::{Dir, Node};
use crate::model::{Evidence, Half, Id, Move, Slot, SpanId};
use crate::names::Hue;
use crate::plan::{Run, Timeline};
use lanes::Lanes;
use spiral::SpiralPath;

/// What holds for a whole run, and takes a pass over all its spans to find.
pub(crate) struct Outline {
    pub palette: Palette,
    pub(super) lanes: Lanes,
    pub chart: Option<Chart>,
}

impl Outline {
    pub fn new(run: &Run, charted: &Charted) -> Outline {
        let spans = &run.record.spans;
        Outline {
            palette: Palette::new(spans),
            lanes: Lanes::new(spans),
            chart: Chart::new(charted, run),
        }
    }

    /// How deep the spans are nested, as far as that is ever shown.
    pub fn depth(&self) -> usize {
        self.lanes.depth()
    }
}

/// What lies between two occupied nodes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edge {
    Body,
    Bond,
    /// A bond between two windings of a spiral.
    BondAcross,
    Released,
}

/// Which amoebots show their ids.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ids {
    /// Those that the words name, and close up all.
    Named,
    All,
    /// For a stored snapshot, whose ids are made up.
    None,
}

/// Some amoebots, for a quick test of each of a million.
#[derive(Clone, Default)]
pub(crate) struct IdSet(Vec<bool>);

impl IdSet {
    fn new(timeline: &Timeline, ids: impl Iterator<Item = Id>) -> IdSet {
        let mut is_in = vec![false; timeline.structure().size()];
        ids.for_each(|id| is_in[id.index()] = true);
        IdSet(is_in)
    }

    pub fn has(&self, id: Id) -> bool {
        self.0.get(id.index()) == Some(&true)
    }
}

/// What the user has selected, and what goes with that.
#[derive(Clone, Default)]
pub(crate) struct Selection {
    pub amoebot: Option<Id>,
    /// The selected span's amoebots, unless it holds all.
    pub members: IdSet,
    pub points: Option<[Id; 2]>,
    pub polygon: Option<Polygon>,
    /// The amoebots that hold the left and the right neighbour of a rule's column.
    pub joints: Option<[Id; 2]>,
}

impl Selection {
    /// Of the last span in a stack. The polygon is left out, since it takes a replay.
    pub fn of_span(timeline: &Timeline, stack: &[SpanId]) -> Selection {
        let (spans, Some(&span)) = (timeline.spans(), stack.last()) else {
            return Selection::default();
        };
        Selection {
            amoebot: None,
            members: IdSet::new(timeline, spans.listed(span).into_iter().flatten().copied()),
            points: spans[span].points,
            polygon: None,
            joints: stack.iter().rev().find_map(|&id| explain::joints(timeline.run(), id)),
        }
    }
}

/// Making one costs O(n), and asking it O(1).
#[derive(Clone)]
pub(crate) struct Scene<'a> {
    pub timeline: &'a Timeline,
    pub(super) running: Running<'a>,
    pub shown: Option<Shown>,
    pub alarms: Alarms,
    pub(super) selection: Selection,
    /// Who moves in the coming round.
    pub(super) movers: IdSet,
    pub(super) ids: Ids,
    pub(super) named: FxHashSet<Id>,
    pub(super) cursor: Option<Node>,
    spiral: SpiralPath,
    shows_releases: bool,
}

impl<'a> Scene<'a> {
    /// With nothing selected.
    pub fn new(timeline: &'a Timeline, palette: &Palette) -> Scene<'a> {
        let shows_releases = match timeline.fault() {
            // Pieces that come loose only when they move are still bonded.
            Some(fault) if matches!(fault.evidence, Evidence::Pieces { .. }) => {
                fault.half == Half::Release
            }
            _ => timeline.position().is_half(),
        };
        Scene {
            timeline,
            running: Running::new(timeline, palette),
            shown: palette.shown.as_ref().and_then(|classes| Shown::new(classes, timeline)),
            alarms: Alarms::of(timeline),
            selection: Selection::default(),
            movers: IdSet::new(timeline, timeline.movers()),
            ids: Ids::Named,
            named: FxHashSet::default(),
            cursor: None,
            spiral: SpiralPath::default(),
            shows_releases,
        }
    }

    /// As the debugger shows it.
    pub(super) fn of_session(session: &'a Session, palette: &Palette) -> Scene<'a> {
        let timeline = &session.timeline;
        let stack = timeline.spans().stack(session.selected_span());
        let mut selection = Selection::of_span(timeline, &stack);
        selection.amoebot = session.amoebot;
        if let Some(polygon) = Polygon::of(timeline, &stack) {
            (selection.polygon, selection.points) = (Some(polygon), Some(polygon.points));
        }
        let mut scene =
            Scene { selection, spiral: SpiralPath::of(timeline), ..Scene::new(timeline, palette) };
        if let Some(id) = session.amoebot {
            scene.named.extend(named::named_around(timeline, id));
        }
        scene.named.extend(session.visited_in_this_round());
        scene.name_the_failure();
        scene
    }

    /// Labels those that the words about a fault or a missed target name.
    pub(super) fn name_the_failure(&mut self) {
        self.named.extend(named::named_in_failure(self.timeline));
    }

    /// Labels those that a text names.
    pub(super) fn name_those_in(&mut self, text: &str) {
        self.named.extend(named::named_in(text));
    }

    /// What comes of this round, in its colours and with its selection.
    pub(super) fn outcome(&self, after: &'a Timeline) -> Scene<'a> {
        let polygon = self.selection.polygon.map(|polygon| polygon.placed(after));
        Scene {
            timeline: after,
            running: self.running.clone(),
            shown: self.shown.as_ref().and_then(|shown| Shown::new(&shown.classes, after)),
            alarms: Alarms::default(),
            selection: Selection { polygon, ..self.selection.clone() },
            movers: IdSet::default(),
            ids: self.ids,
            named: self.named.clone(),
            cursor: None,
            spiral: SpiralPath::of(after),
            shows_releases: false,
        }
    }

    /// The edge from a node in a direction, if the neighbour is occupied.
    pub fn edge(&self, slot: Slot, dir: Dir) -> Option<Edge> {
        let structure = self.timeline.structure();
        let other = structure.id_at(structure.node(slot) + dir)?;
        Some(match art::edge(self.timeline, slot, dir, self.shows_releases)? {
            art::Edge::Body => Edge::Body,
            art::Edge::Released => Edge::Released,
            art::Edge::Kept if self.spiral.is_across(slot.id(), other) => Edge::BondAcross,
            art::Edge::Kept => Edge::Bond,
        })
    }

    /// An amoebot's own move, once the bonds are released.
    pub fn coming_move(&self, id: Id) -> Option<Move> {
        if self.timeline.position().is_half() { self.timeline.engine().move_of(id) } else { None }
    }

    /// The rule or primitive that an amoebot is drawn for, and its hue.
    pub fn name_of(&self, id: Id) -> Option<(&str, Hue)> {
        let entry = self.entry_of(id)?;
        Some((&entry.name, entry.hue?))
    }

    /// Its class, while a variable is shown and it has a value.
    pub fn class_of(&self, id: Id) -> Option<&Class> {
        self.shown.as_ref()?.class_of(id)
    }

    /// That of its value while a variable is shown, and else that of its rule or primitive.
    pub fn hue_of(&self, id: Id) -> Option<Hue> {
        match &self.shown {
            Some(shown) => shown.class_of(id)?.hue,
            None => self.entry_of(id)?.hue,
        }
    }

    pub(super) fn entry_of(&self, id: Id) -> Option<&Entry> {
        if self.movers.has(id) {
            self.running.entry_of_mover(id)
        } else {
            self.running.entry_of(id)
        }
    }
}
