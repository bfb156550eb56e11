//! Who falls into each Braille dot of a pane.
//!
//! A dot may stand for many nodes, and a small hole would vanish among them. So a dot inside the
//! structure is left out if any of its nodes is free. Where many such dots lie together every other
//! one stays, and the part looks porous.

use std::ops::Range;

use crate::grid::Node;
use crate::model::Id;
use crate::view::camera::Viewport;
use crate::view::scene::Scene;

/// The dots of a cell, across and down.
const CELL: (usize, usize) = (2, 4);

/// Who gives a cell its colour: the last of these that it has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Nobody,
    Idle,
    InASpan,
    Mover,
    Alarming,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shade {
    Empty,
    Solid,
    /// Left out for its free nodes, with amoebots all around.
    Hole,
}

#[derive(Clone, Copy)]
pub(super) struct Dot {
    /// The occupied ones.
    nodes: u32,
    pub shade: Shade,
    /// The highest in it, and an amoebot that has that.
    pub rank: Rank,
    pub id: Id,
    /// While a variable is shown: the one whose value stands for all.
    pub sample: Sample,
}

/// Of two, the greater is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sample {
    pub is_rare: bool,
    pub id: Id,
}

/// One axis of the dots. Along it the nodes are counted by rows, or by pairs of text columns, since
/// each pair has one node in each row.
struct Ruler {
    /// Where the patch of node 0 begins, and the length of a patch, in dots.
    origin: f64,
    patch: f64,
    dots: usize,
}

impl Ruler {
    /// The dot in which a node's patch begins, unless that lies outside.
    #[inline]
    fn dot_of(&self, node: i32) -> Option<usize> {
        // The cast makes 0 of all that lies before the first dot.
        let next = (self.origin + self.patch * f64::from(node) + 1.0) as u32 as usize;
        (1..=self.dots).contains(&next).then(|| next - 1)
    }

    /// All dots of a patch that is larger than one.
    fn dots_of(&self, node: f64) -> Range<usize> {
        let start = self.origin + self.patch * node;
        start as usize..self.dots.min((start + self.patch) as usize)
    }

    /// How many nodes fall into each dot.
    fn capacities(&self) -> Vec<u64> {
        let first_node = |dot: usize| ((dot as f64 - self.origin) / self.patch).ceil();
        (0..self.dots).map(|dot| (first_node(dot + 1) - first_node(dot)).max(1.0) as u64).collect()
    }
}

pub(super) struct Raster {
    across: Ruler,
    down: Ruler,
    /// Row by row.
    dots: Vec<Dot>,
}

impl Raster {
    pub fn of(scene: &Scene, viewport: Viewport) -> Raster {
        let (origin, patch) =
            (viewport.projection()((0.0, 0.0)), 1.0 / viewport.scale.nodes_a_dot());
        let ruler = |origin: f64, cells: u16, dots_a_cell: usize| Ruler {
            origin: origin * dots_a_cell as f64,
            patch,
            dots: usize::from(cells) * dots_a_cell,
        };
        let across = ruler(origin.0, viewport.area.width, CELL.0);
        let down = ruler(origin.1, viewport.area.height, CELL.1);
        let sample = Sample { is_rare: false, id: Id(0) };
        let empty = Dot { nodes: 0, shade: Shade::Empty, rank: Rank::Nobody, id: Id(0), sample };
        let mut raster = Raster { dots: vec![empty; across.dots * down.dots], across, down };

        let has_alarms = !scene.alarms.is_empty();
        scene.timeline.structure().scan().for_each(|(slot, node)| {
            let id = slot.id();
            let rank = if has_alarms && scene.alarms.has(id, node) {
                Rank::Alarming
            } else if scene.movers.has(id) {
                Rank::Mover
            } else if scene.running.has(id) {
                Rank::InASpan
            } else {
                Rank::Idle
            };
            let is_rare = scene.shown.as_ref().is_some_and(|shown| shown.is_rare(id));
            let own = Sample { is_rare, id };
            if patch > 1.0 {
                raster.add_large(node, rank, own);
            } else {
                raster.add_small(node, rank, own);
            }
        });
        raster.shade();
        raster
    }

    /// For a scale at which a dot has one node or several.
    #[inline]
    fn add_small(&mut self, node: Node, rank: Rank, own: Sample) {
        // In place of its text column, which is shifted by half a node in every other row.
        let pair = node.x + (node.y >> 1);
        if let (Some(x), Some(y)) = (self.across.dot_of(pair), self.down.dot_of(-node.y)) {
            self.dots[y * self.across.dots + x].add(rank, own);
        }
    }

    /// For a scale at which a node has more than a dot.
    fn add_large(&mut self, node: Node, rank: Rank, own: Sample) {
        // Only a patch of two dots or more can show that each row is shifted by half a node.
        let exact = node.text_column() as f64 / 2.0;
        let pair = if self.across.patch >= 2.0 { exact } else { exact.floor() };
        for y in self.down.dots_of(-f64::from(node.y)) {
            for x in self.across.dots_of(pair) {
                self.dots[y * self.across.dots + x].add(rank, own);
            }
        }
    }

    fn shade(&mut self) {
        let (width, across, down) =
            (self.across.dots, self.across.capacities(), self.down.capacities());
        for index in 0..self.dots.len() {
            let nodes = u64::from(self.dots[index].nodes);
            if nodes == 0 && !self.is_enclosed(index) {
                continue;
            }
            let is_a_hole = nodes < across[index % width] * down[index / width]
                && self.is_enclosed(index)
                && self.dots[index - 1].shade != Shade::Hole
                && self.dots[index - width].shade != Shade::Hole;
            self.dots[index].shade =
                if is_a_hole || nodes == 0 { Shade::Hole } else { Shade::Solid };
        }
    }

    /// Whether the four dots around one all have amoebots.
    fn is_enclosed(&self, index: usize) -> bool {
        let (x, width) = (index % self.across.dots, self.across.dots);
        if x == 0 || x == width - 1 || index < width || index + width >= self.dots.len() {
            return false;
        }
        [index - 1, index + 1, index - width, index + width].iter().all(|&k| self.dots[k].nodes > 0)
    }

    /// The dots of a cell, row by row.
    pub fn cell(&self, column: u16, line: u16) -> [Dot; 8] {
        let width = self.across.dots;
        let first = CELL.1 * usize::from(line) * width + CELL.0 * usize::from(column);
        std::array::from_fn(|k| self.dots[first + k / CELL.0 * width + k % CELL.0])
    }
}

impl Dot {
    fn add(&mut self, rank: Rank, own: Sample) {
        self.nodes += 1;
        // The order of the nodes depends on the way here, and the picture must not.
        if (rank, own.id) > (self.rank, self.id) {
            (self.rank, self.id) = (rank, own.id);
        }
        self.sample = self.sample.max(own);
    }
}
