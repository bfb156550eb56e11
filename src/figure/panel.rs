//! One state as shapes, at rest or with its moves under way.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{
    BLACK, BOND, Captions, GRID, Ink, KeyEntry, Options, Point, RED, SHADE, Shape, WHITE, arrows,
    between, disc, label, line,
};
use crate::grid::{Dir, Node, Offset, Region};
use crate::model::{Id, Move, Slot, SpanId};
use crate::names::{Name, Sort};
use crate::plan::{Run, Timeline};
use crate::text::{printable, some_of};
use crate::view::{Edge, Palette, Polygon, Scene, clip, ink_of};

pub(super) const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;
pub(super) const MARGIN: f64 = 0.6;
const RADIUS: f64 = 0.22;

/// The same for all panels of a figure.
pub(super) struct Painter {
    options: Options,
    palette: Palette,
    /// The names that amoebots are drawn for, in order of appearance.
    names: Vec<(String, Ink)>,
    /// Likewise the letters of the values, while a variable is shown.
    letters: BTreeSet<char>,
    polygons: RefCell<FxHashMap<SpanId, Polygon>>,
}

/// Where the node (0, 0) is drawn, and if the moves are under way, how much of them is made and
/// which displacement counts as standing still.
#[derive(Clone, Copy)]
pub(super) struct Placing {
    pub origin: Point,
    pub motion: Option<(f64, Offset)>,
}

pub(super) fn shifted((x, y): Point, by: Offset, share: f64) -> Point {
    let (right, up) = (f64::from(by.x) + f64::from(by.y) / 2.0, f64::from(by.y) * ROW_HEIGHT);
    (x + share * right, y - share * up)
}

/// The width and the height of a region with its margin.
pub(super) fn extent(region: Region) -> Point {
    let (columns, rows) =
        ((region.right - region.left) as f64, (region.top - region.bottom) as f64);
    (columns / 2.0 + 2.0 * MARGIN, rows * ROW_HEIGHT + 2.0 * MARGIN)
}

/// The origin that puts a region's middle on a point.
pub(super) fn centring(region: Region, (x, y): Point) -> Point {
    (
        x - (region.left + region.right) as f64 / 4.0,
        y + (region.top + region.bottom) as f64 / 2.0 * ROW_HEIGHT,
    )
}

impl Painter {
    pub fn new(run: &Run, options: &Options) -> Painter {
        let mut palette = Palette::new(&run.record.spans);
        palette.show(options.shown.as_ref().and_then(|name| run.variables().get(name)));
        let (names, letters, polygons) = Default::default();
        Painter { options: options.clone(), palette, names, letters, polygons }
    }

    /// For all that has been surveyed.
    pub fn key(&self) -> Vec<KeyEntry> {
        if !self.options.legend {
            return Vec::new();
        }
        let Some(classes) = &self.palette.shown else {
            let entry = |(name, ink): &(String, Ink)| KeyEntry {
                text: name.clone(),
                ink: Some(ink),
                letter: None,
            };
            return self.names.iter().map(entry).collect();
        };
        let mut key =
            vec![KeyEntry { text: format!("{}:", classes.name), ink: None, letter: None }];
        for class in classes.all().iter().filter(|class| self.letters.contains(&class.letter)) {
            let ink = Some(class.hue.map_or(BLACK, ink_of));
            key.push(KeyEntry { text: class.label.clone(), ink, letter: Some(class.letter) });
        }
        key
    }

    /// Learns the names of a state, and returns the region that it needs and the nodes in that.
    pub fn survey(&mut self, timeline: &Timeline) -> (Region, usize) {
        let (scene, region, mut nodes) =
            (Scene::new(timeline, &self.palette), self.region(timeline), 0);
        for slot in self.shown(timeline, region) {
            if let Some((name, hue)) = scene.name_of(slot.id())
                && !self.names.iter().any(|known| known.0 == name)
            {
                self.names.push((name.into(), ink_of(hue)));
            }
            self.letters.extend(scene.class_of(slot.id()).map(|class| class.letter));
            nodes += 1;
        }
        (region, nodes)
    }

    fn region(&self, timeline: &Timeline) -> Region {
        let state = timeline.structure();
        let members = self.options.crop.and_then(|span| timeline.spans().listed(span));
        let own = members
            .and_then(|ids| Region::around(ids.iter().flat_map(|&id| state.body(id).nodes())));
        let place = timeline.fault().and_then(|fault| fault.place());
        let corners = self.polygons(timeline).into_iter().flat_map(Polygon::corners);
        let whole =
            own.map_or_else(|| state.region(), |own| own.grown(2, 1).within(state.region()));
        place.into_iter().chain(corners).map(Region::at).fold(whole, Region::joined)
    }

    fn shown<'a>(
        &self,
        timeline: &'a Timeline,
        region: Region,
    ) -> impl Iterator<Item = Slot> + use<'a> {
        let state = timeline.structure();
        state.slots().filter(move |&slot| region.contains(Region::at(state.node(slot))))
    }

    /// Of the outermost primitives that are running, or have just ended the run.
    fn polygons(&self, timeline: &Timeline) -> Vec<Polygon> {
        let spans = timeline.spans();
        let is_primitive = |&id: &SpanId| {
            Name::find(&spans[id].name).is_some_and(|own| own.sort == Sort::Primitive)
        };
        let last = spans
            .iter()
            .filter(|(_, span)| span.end as usize == timeline.run().rounds())
            .map(|own| own.0);
        let running = timeline.active().all().chain(last.filter(|_| timeline.coming().is_none()));
        let is_wanted = |&id: &SpanId| {
            let stack = spans.stack(Some(id));
            let inside =
                self.options.crop.map_or(Some(0), |crop| stack.iter().position(|&own| own == crop));
            inside.is_some_and(|from| stack[from..].iter().copied().find(is_primitive) == Some(id))
        };
        let mut known = self.polygons.borrow_mut();
        let polygon = |id: SpanId| {
            if let Some(polygon) = known.get(&id) {
                return Some(polygon.placed(timeline));
            }
            let polygon = Polygon::of(timeline, &[id])?;
            known.insert(id, polygon);
            Some(polygon)
        };
        running.take_while(|_| self.options.points).filter(is_wanted).filter_map(polygon).collect()
    }

    pub fn caption(&self, timeline: &Timeline, index: usize) -> String {
        let (at, spans) = (timeline.position(), timeline.spans());
        let text = match self.options.captions {
            Captions::None => return String::new(),
            Captions::Letters if index < 26 => {
                return format!("({})", char::from(b'a' + index as u8));
            }
            Captions::Letters => return format!("({})", index + 1),
            Captions::Position => at.to_string(),
            Captions::Round if at.is_half() => format!("round {}", at.coming_round()),
            Captions::Round if at.rounds_done() == 0 => "start".into(),
            Captions::Round => format!("after round {}", at.rounds_done()),
            Captions::Spans => {
                let innermost = timeline
                    .active()
                    .all()
                    .filter(|&id| timeline.active().children(Some(id)).is_empty());
                let names: BTreeSet<&str> = innermost.map(|id| &*spans[id].name).collect();
                clip(&printable(&some_of(names.iter(), 3)), 48)
            }
        };
        timeline.fault().map_or(text.clone(), |fault| format!("{text}: {}", fault.kind()))
    }

    /// What lies under the grid, and what lies on it. For one state, any share of its moves gives the
    /// same shapes in other places.
    pub fn paint(
        &self,
        timeline: &Timeline,
        Placing { origin, motion }: Placing,
    ) -> [Vec<Shape>; 2] {
        let (state, scene) = (timeline.structure(), Scene::new(timeline, &self.palette));
        // Only moves that are under way need the displacements, which take long to find.
        let engine = if motion.is_some() { timeline.placed() } else { timeline.engine() };
        let (share, rest) = motion.unwrap_or((0.0, Offset::ZERO));
        let region = self.region(timeline);
        let point = |node: Node| shifted(origin, node - Node::ORIGIN, 1.0);
        let carried = |node: Node, by: Slot| {
            shifted(point(node), engine.displacement(by).unwrap_or(rest) - rest, share)
        };
        let centre = |slot: Slot| carried(state.node(slot), slot);
        let at_port = |slot: Slot, port: Dir| match engine.move_of(slot.id()) {
            Some(Move::Expand { dir, carry }) if carry.has(port) => {
                shifted(centre(slot), dir.offset(), share)
            }
            _ => centre(slot),
        };
        let polygons = self.polygons(timeline);
        let points: rustc_hash::FxHashSet<Id> =
            polygons.iter().flat_map(|polygon| polygon.points).collect();
        let shade = |polygon: &Polygon| {
            let corners = polygon
                .corners()
                .into_iter()
                .map(|node| carried(node, Slot::tail(polygon.points[0])));
            Shape::Polygon { corners: corners.collect(), ink: SHADE }
        };
        let (mut shapes, mut above) = (Vec::new(), Vec::new());
        for slot in self.shown(timeline, region) {
            let (id, node, ink) =
                (slot.id(), state.node(slot), scene.hue_of(slot.id()).map_or(BLACK, ink_of));
            for dir in
                Dir::FORWARD.into_iter().filter(|&dir| region.contains(Region::at(node + dir)))
            {
                let Some(other) = state.slot_at(node + dir) else { continue };
                let ends = [at_port(slot, dir), at_port(other, -dir)];
                shapes.extend(match scene.edge(slot, dir) {
                    Some(Edge::Body) => Some(line(centre(slot), centre(other), ink, RADIUS)),
                    Some(Edge::Bond | Edge::BondAcross) => Some(line(ends[0], ends[1], BOND, 0.07)),
                    _ => motion.is_none().then_some(Shape::Line {
                        ends,
                        ink: RED,
                        width: 0.04,
                        dashed: true,
                    }),
                });
            }
            let own = scene.coming_move(id);
            match (own, motion) {
                (Some(Move::Expand { dir, .. }), None) => {
                    above.extend(arrows::expansion(point(node), point(node + dir), ink));
                }
                (Some(Move::Take { dir }), None) => {
                    above.extend(arrows::handover(point(node), point(node + dir), ink));
                }
                (Some(Move::Contract), None) if slot == Slot::head(id) => {
                    above.extend(arrows::contraction(point(state.body(id).tail), point(node), ink));
                }
                (Some(Move::Expand { dir, .. } | Move::Take { dir }), Some(_)) => {
                    let head = shifted(centre(slot), dir.offset(), share);
                    above.extend([
                        line(centre(slot), head, ink, RADIUS),
                        disc(head, self.radius(), ink),
                    ]);
                }
                _ => {}
            }
            let letter = scene.class_of(id).map(|class| class.letter);
            self.amoebot(&mut above, slot, centre(slot), ink, letter);
            let ring = |ink| Shape::Disc {
                centre: centre(slot),
                radius: self.radius() + 0.1,
                fill: None,
                outline: Some(ink),
            };
            above.extend(points.contains(&id).then(|| ring(BLACK)));
            above.extend(scene.alarms.has(id, node).then(|| ring(RED)));
        }
        let place = timeline.fault().and_then(|fault| fault.place());
        if let Some((x, y)) = place
            .filter(|&node| scene.alarms.nodes.contains(&node) && !scene.alarms.headings.is_empty())
            .map(point)
        {
            above.extend([0.2, -0.2].map(|d| line((x - 0.2, y - d), (x + 0.2, y + d), RED, 0.08)));
        }
        shapes.append(&mut above);
        [polygons.iter().map(shade).collect(), shapes]
    }

    fn radius(&self) -> f64 {
        if self.options.ids || self.options.shown.is_some() { 1.3 * RADIUS } else { RADIUS }
    }

    /// The letter of a value stands in the tail, or beside it if an id does.
    fn amoebot(
        &self,
        shapes: &mut Vec<Shape>,
        slot: Slot,
        at: Point,
        ink: Ink,
        letter: Option<char>,
    ) {
        let (id, is_the_head) = (slot.id(), slot == Slot::head(slot.id()));
        shapes.push(disc(at, self.radius(), ink));
        if self.options.ids {
            shapes.push(label(at, id, if id.0 < 100 { 0.3 } else { 0.2 }, WHITE));
        } else if is_the_head {
            shapes.push(disc(at, RADIUS / 3.0, WHITE));
        }
        match letter {
            Some(_) if is_the_head => {}
            Some(letter) if self.options.ids => {
                shapes.push(label((at.0, at.1 - 0.44), letter, 0.26, ink))
            }
            Some(letter) => shapes.push(label(at, letter, 0.34, WHITE)),
            None => {}
        }
    }
}

/// The lines of the three axes, cut to a rectangle.
pub(super) fn grid(origin: Point, [(left, top), (right, bottom)]: [Point; 2]) -> Vec<Shape> {
    let mut shapes = Vec::new();
    let whole = |from: f64, to: f64| (from.ceil() as i64..=to.floor() as i64).map(|k| k as f64);
    for y in whole((origin.1 - bottom) / ROW_HEIGHT, (origin.1 - top) / ROW_HEIGHT) {
        shapes.push(line(
            (left, origin.1 - y * ROW_HEIGHT),
            (right, origin.1 - y * ROW_HEIGHT),
            GRID,
            0.025,
        ));
    }
    for lean in [0.5, -0.5] {
        let [at_top, at_bottom] =
            [top, bottom].map(|y| origin.0 + lean * (origin.1 - y) / ROW_HEIGHT);
        for k in whole(left - at_top.max(at_bottom), right - at_top.min(at_bottom)) {
            let (a, b) = ((k + at_top, top), (k + at_bottom, bottom));
            let [from, to] =
                [a, b].map(|end| between(a, b, (end.0.clamp(left, right) - a.0) / (b.0 - a.0)));
            shapes.push(line(from, to, GRID, 0.025));
        }
    }
    shapes
}
