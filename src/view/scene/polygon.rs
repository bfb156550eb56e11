//! The polygon that a primitive works in: the convex hull of its amoebots as it begins, and for a
//! shear also of the line that they turn onto.

use crate::grid::{Node, Offset};
use crate::model::{Detail, Id, SpanId};
use crate::names::{Feature, Name, Sort};
use crate::plan::Timeline;
use crate::view::camera::life;

#[derive(Clone, Copy)]
pub(crate) struct Polygon {
    pub span: SpanId,
    pub points: [Id; 2],
    /// The least and the greatest x, y and x + y, counted from the first connection point.
    bounds: Option<[(i32, i32); 3]>,
    /// Where that point is now.
    origin: Node,
}

fn coordinates(way: Offset) -> [i32; 3] {
    [way.x, way.y, way.x + way.y]
}

impl Polygon {
    /// Of the innermost primitive in a stack that has one. A shear counts only where it is alone.
    /// `known` is an earlier answer in the same run.
    pub fn of(timeline: &Timeline, stack: &[SpanId], known: Option<Polygon>) -> Option<Polygon> {
        let spans = timeline.spans();
        let is_primitive =
            |id: SpanId| Name::find(&spans[id].name).is_some_and(|n| n.sort == Sort::Primitive);
        let all = stack
            .iter()
            .filter_map(|&id| Some((id, spans[id].points.filter(|_| is_primitive(id))?)));
        let (span, points) = all.max_by_key(|&(id, _)| !spans[id].has(Feature::IsAMeans))?;
        let origin = timeline.structure().body(points[0]).tail;
        if let Some(known) = known.filter(|known| known.span == span) {
            return Some(Polygon { origin, ..known });
        }
        let bounds = life::is_affordable(timeline, 1).then(|| {
            let start = timeline.at(spans[span].start());
            let [from, to] = points.map(|id| start.structure().body(id).tail);
            let turned = match spans[span].detail {
                Detail::Turn(_, onto) => onto * (to - from).length() as i32,
                _ => Offset::ZERO,
            };
            let ways = life::action(&start, Some(span)).map(|node| node - from);
            ways.chain([turned]).map(coordinates).fold([(0, 0); 3], |bounds, at| {
                std::array::from_fn(|k| (bounds[k].0.min(at[k]), bounds[k].1.max(at[k])))
            })
        });
        Some(Polygon { span, points, bounds, origin })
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
        let is_on = |bounds: [(i32, i32); 3], k: usize| {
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
