//! The polygon that a primitive works in: the convex hull of its amoebots as it begins, and for a
//! shear also of the line that they turn onto.

use crate::grid::{Node, Offset};
use crate::model::{Detail, Id, SpanId};
use crate::names::{Feature, Name, Sort};
use crate::plan::Timeline;

/// Finding a polygon takes a replay, which beyond this size is too slow for a step.
const LARGEST: usize = 20_000;

/// The least and the greatest x, y and x + y, counted from the first connection point.
type Bounds = [(i32, i32); 3];

#[derive(Clone, Copy)]
pub(crate) struct Polygon {
    pub points: [Id; 2],
    bounds: Option<Bounds>,
    /// Where the first connection point is now.
    origin: Node,
}

fn coordinates(way: Offset) -> [i32; 3] {
    [way.x, way.y, way.x + way.y]
}

/// `start` is where the span begins.
fn bounds(start: &Timeline, span: SpanId, points: [Id; 2]) -> Bounds {
    let (spans, structure) = (start.spans(), start.structure());
    let [from, to] = points.map(|id| structure.body(id).tail);
    let mut nodes = Vec::new();
    for &id in spans.listed(span).unwrap_or_default() {
        nodes.extend(structure.body(id).nodes());
    }
    if let Detail::Turn(_, onto) = spans[span].detail {
        nodes.push(from + onto * (to - from).length() as i32);
    }
    let mut bounds = [(0, 0); 3];
    for node in nodes {
        for ((least, greatest), at) in bounds.iter_mut().zip(coordinates(node - from)) {
            (*least, *greatest) = (at.min(*least), at.max(*greatest));
        }
    }
    bounds
}

impl Polygon {
    /// Of the innermost primitive in a stack that has one. A shear counts only where it is alone.
    pub fn of(timeline: &Timeline, stack: &[SpanId]) -> Option<Polygon> {
        let spans = timeline.spans();
        let has_one = |&&id: &&SpanId| {
            let entry = Name::find(&spans[id].name);
            spans[id].points.is_some() && entry.is_some_and(|entry| entry.sort == Sort::Primitive)
        };
        let span =
            *stack.iter().filter(has_one).max_by_key(|&&id| !spans[id].has(Feature::IsAMeans))?;
        let points = spans[span].points?;
        let is_small = timeline.structure().size() <= LARGEST;
        Some(Polygon {
            points,
            bounds: is_small.then(|| bounds(&timeline.at(spans[span].start()), span, points)),
            origin: timeline.structure().body(points[0]).tail,
        })
    }

    pub fn contains(&self, node: Node) -> bool {
        let at = coordinates(node - self.origin);
        self.bounds
            .is_some_and(|bounds| (0..3).all(|k| (bounds[k].0..=bounds[k].1).contains(&at[k])))
    }

    /// Those of a hexagon, some of which may be the same. There are none in a very large run.
    pub fn corners(self) -> Vec<Node> {
        let Some([(left, right), (low, high), (least, most)]) = self.bounds else {
            return Vec::new();
        };
        let corners = [
            (right, low),
            (right, most - right),
            (most - high, high),
            (left, high),
            (left, least - left),
            (least - low, low),
        ];
        corners.map(|(x, y)| self.origin + Offset { x, y }).into()
    }

    /// Whether the edge between two neighbours lies on its outline.
    pub fn is_bounded_by(&self, a: Node, b: Node) -> bool {
        let [at, next] = [a, b].map(|node| coordinates(node - self.origin));
        let is_on = |bounds: Bounds, k: usize| {
            at[k] == next[k] && [bounds[k].0, bounds[k].1].contains(&at[k])
        };
        self.contains(a)
            && self.contains(b)
            && self.bounds.is_some_and(|bounds| (0..3).any(|k| is_on(bounds, k)))
    }

    /// As it lies when its first connection point is where this timeline has it.
    pub fn placed(self, timeline: &Timeline) -> Polygon {
        Polygon { origin: timeline.structure().body(self.points[0]).tail, ..self }
    }
}
