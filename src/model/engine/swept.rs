//! Collisions in motion: every node travels in a straight line, and no two edges may meet.
//!
//! An edge keeps its direction, which is one of the grid's. So two edges meet exactly when their
//! ranges overlap in all of x, y and x + y, and each range's ends are linear in time. The same
//! test on the ranges of whole groups of edges prunes a tree, in place of trying all pairs.

use super::{Engine, Move, nearby};
use crate::grid::{Dir, Node, Offset};
use crate::model::Slot;

/// A bond that stays, or a body, with its two ends before and after the round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Segment {
    pub slots: [Slot; 2],
    pub before: [Node; 2],
    pub after: [Node; 2],
}

impl Segment {
    fn is_exempt_with(&self, other: &Segment) -> bool {
        let share = |a: [Node; 2], b: [Node; 2]| a.iter().any(|node| b.contains(node));
        share(self.before, other.before) || share(self.after, other.after)
    }
}

/// Encloses some segments at all times.
#[derive(Clone, Copy)]
struct Bounds {
    /// The least x, y and x + y before the round, then after it.
    low: [i32; 6],
    high: [i32; 6],
    /// The displacement, if it is the same for all their ends.
    rigid: Option<Offset>,
}

fn coordinates(before: Node, after: Node) -> [i32; 6] {
    [before.x, before.y, before.x + before.y, after.x, after.y, after.x + after.y]
}

impl Bounds {
    fn of(segment: &Segment) -> Bounds {
        let [a, b] = [0, 1].map(|end| {
            let (before, after) = (segment.before[end], segment.after[end]);
            let at = coordinates(before, after);
            Bounds { low: at, high: at, rigid: Some(after - before) }
        });
        a.union(b)
    }

    fn union(self, other: Bounds) -> Bounds {
        Bounds {
            low: std::array::from_fn(|k| self.low[k].min(other.low[k])),
            high: std::array::from_fn(|k| self.high[k].max(other.high[k])),
            rigid: self.rigid.filter(|_| self.rigid == other.rigid),
        }
    }

    /// Whether the two overlap at some time in [0, 1], in exact fractions.
    fn meets(&self, other: &Bounds) -> bool {
        // Edges that move as one are apart all the way, as they are before.
        if self.rigid.is_some() && self.rigid == other.rigid {
            return false;
        }
        let is_less = |a: (i64, i64), b: (i64, i64)| a.0 * b.1 < b.0 * a.1;
        let (mut earliest, mut latest) = ((0, 1), (1, 1));
        for (a, b) in [(self, other), (other, self)] {
            for axis in 0..3 {
                let [before, after] = [axis, axis + 3].map(|k| i64::from(a.high[k] - b.low[k]));
                match (before < 0, after < 0) {
                    (true, true) => return false,
                    (true, false) if is_less(earliest, (-before, after - before)) => {
                        earliest = (-before, after - before);
                    }
                    (false, true) if is_less((before, before - after), latest) => {
                        latest = (before, before - after);
                    }
                    _ => {}
                }
            }
        }
        !is_less(latest, earliest)
    }
}

/// A stretch of the segments, and unless it is small, the groups of its two halves.
struct Group {
    bounds: Bounds,
    range: std::ops::Range<usize>,
    halves: Option<[usize; 2]>,
}

struct Tree {
    segments: Vec<Segment>,
    groups: Vec<Group>,
}

impl Tree {
    /// Halves along the coordinate that varies most. The depth is logarithmic.
    fn build(&mut self, range: std::ops::Range<usize>) -> usize {
        let segments = &mut self.segments[range.clone()];
        let bounds =
            segments[1..].iter().map(Bounds::of).fold(Bounds::of(&segments[0]), Bounds::union);
        let halves = (segments.len() > 4).then(|| {
            let widest = (0..6).max_by_key(|&k| bounds.high[k] - bounds.low[k]).unwrap_or(0);
            let middle = segments.len() / 2;
            segments.select_nth_unstable_by_key(middle, |s| {
                coordinates(s.before[0], s.after[0])[widest]
            });
            range.start + middle
        });
        let halves =
            halves.map(|middle| [self.build(range.start..middle), self.build(middle..range.end)]);
        self.groups.push(Group { bounds, range, halves });
        self.groups.len() - 1
    }

    fn crossing(&self, a: usize, b: usize) -> Option<[Segment; 2]> {
        let (first, second) = (&self.groups[a], &self.groups[b]);
        if !first.bounds.meets(&second.bounds) {
            return None;
        }
        match (first.halves, second.halves) {
            (Some([left, right]), _) if a == b => [(left, left), (right, right), (left, right)]
                .into_iter()
                .find_map(|(a, b)| self.crossing(a, b)),
            (Some(halves), _) if first.range.len() >= second.range.len() => {
                halves.into_iter().find_map(|half| self.crossing(half, b))
            }
            (_, Some(halves)) => halves.into_iter().find_map(|half| self.crossing(a, half)),
            _ => self.segments[first.range.clone()].iter().find_map(|s| {
                let bounds = Bounds::of(s);
                let hits = |t: &&Segment| !s.is_exempt_with(t) && bounds.meets(&Bounds::of(t));
                Some([*s, *self.segments[second.range.clone()].iter().find(hits)?])
            }),
        }
    }
}

/// Two segments that meet in the prepared round.
pub(super) fn crossing(engine: &Engine) -> Option<[Segment; 2]> {
    let structure = &engine.structure;
    let mut segments = Vec::new();
    for slot in nearby::slots(engine).unwrap_or_else(|| structure.slots().collect()) {
        let node = structure.node(slot);
        let moved = node + engine.displacement(slot)?;
        if let Some(Move::Expand { dir, .. }) = engine.move_of(slot.id()) {
            segments.push(Segment {
                slots: [slot; 2],
                before: [node; 2],
                after: [moved, moved + dir],
            });
        }
        for dir in Dir::FORWARD.into_iter().filter(|&dir| engine.stays(slot, dir)) {
            let other = structure.slot_at(node + dir)?;
            let far = node + dir + engine.displacement(other)?;
            let after = if other.id() == slot.id() {
                [moved, far]
            } else {
                [moved + engine.pull(slot, dir), far + engine.pull(other, -dir)]
            };
            segments.push(Segment { slots: [slot, other], before: [node, node + dir], after });
        }
    }
    let all = (!segments.is_empty()).then_some(0..segments.len())?;
    let mut tree = Tree { segments, groups: Vec::new() };
    let root = tree.build(all);
    tree.crossing(root, root)
}
