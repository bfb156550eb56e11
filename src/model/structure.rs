//! The state between two rounds.

use std::fmt;

use super::tiles::{Cell, Holder, Tiles, bits, row_ends};
use super::{Body, End, Id, NodeName, Slot};
use crate::error::Error;
use crate::grid::{Dir, Node, Region};
use crate::text::some_of;

pub(crate) const MAX_AMOEBOTS: usize = 4_000_000;

/// Leaves room in an `i32` for the sums and differences of coordinates.
pub(crate) const MAX_COORDINATE: i32 = 100_000_000;

/// A connected set of amoebots on the grid. Adjacent amoebots are bonded.
#[derive(Clone)]
pub struct Structure {
    /// By slot. The head of a contracted amoebot is [`Cell::NONE`].
    pub(super) cells: Vec<Cell>,
    pub(super) index: Tiles,
}

/// Why a list of bodies is no structure.
#[derive(Debug)]
pub(crate) struct Flaw {
    pub error: Error,
    /// The entry to point the user to.
    pub entry: Id,
}

impl Flaw {
    fn new(entry: Id, cause: String, cure: &str) -> Box<Flaw> {
        Box::new(Flaw { error: Error::new(cause).cure(cure), entry })
    }
}

impl Structure {
    /// A structure whose ids follow the order of `bodies`.
    ///
    /// # Errors
    /// If there is no amoebot, two share a node, they are not connected, or they exceed a limit.
    pub fn new(bodies: impl IntoIterator<Item = impl Into<Body>>) -> Result<Structure, Error> {
        let bodies: Vec<Body> = bodies.into_iter().map(Into::into).collect();
        Structure::checked(&bodies).map_err(|flaw| flaw.error)
    }

    pub(crate) fn checked(bodies: &[Body]) -> Result<Structure, Box<Flaw>> {
        if bodies.is_empty() || bodies.len() > MAX_AMOEBOTS {
            let cause = format!("the structure has {} amoebots", bodies.len());
            return Err(Flaw::new(Id(0), cause, &format!("give from 1 to {MAX_AMOEBOTS}")));
        }
        let far = |value: i32| value.unsigned_abs() > MAX_COORDINATE as u32;
        if let Some((body, id)) =
            bodies.iter().zip(0..).find(|(b, _)| far(b.tail.x) || far(b.tail.y))
        {
            let cause = format!("amoebot {id} lies at {}, beyond the limit", body.tail);
            return Err(Flaw::new(
                Id(id),
                cause,
                &format!("keep coordinates within {MAX_COORDINATE}"),
            ));
        }
        // Scattered nodes would each take a tile and exhaust the memory. Connected ones need fewer.
        let nodes: usize = bodies.iter().map(|body| body.nodes().count()).sum();
        let structure = Structure::place(bodies, nodes / 2 + 100_000)?;
        let pieces = super::engine::pieces_of(&structure);
        if let [_, second, ..] = &pieces[..] {
            let named = pieces.iter().map(|piece| {
                format!("{{{}}} at {}", some_of(piece.iter(), 4), bodies[piece[0].index()].tail)
            });
            let cause = format!(
                "the structure is not connected: its amoebots form {} pieces, {}",
                pieces.len(),
                some_of(named, 4)
            );
            return Err(Flaw::new(second[0], cause, NEIGHBOURS));
        }
        Ok(structure)
    }

    /// For a drawing, which may be in pieces. Returns their number too.
    pub(crate) fn drawn(bodies: &[Body]) -> (Structure, usize) {
        let structure = Structure::restore(bodies);
        let pieces = super::engine::pieces_of(&structure).len().max(1);
        (structure, pieces)
    }

    /// For bodies that were a structure before.
    pub(crate) fn restore(bodies: &[Body]) -> Structure {
        Structure::place(bodies, usize::MAX).expect("the bodies of a structure do not overlap")
    }

    fn place(bodies: &[Body], most_tiles: usize) -> Result<Structure, Box<Flaw>> {
        let mut structure =
            Structure { cells: vec![Cell::NONE; 2 * bodies.len()], index: Tiles::new() };
        for (body, id) in bodies.iter().zip((0..).map(Id)) {
            for (end, node) in body.ends() {
                let other_end = body.dir.map(|dir| if end == End::Tail { dir } else { -dir });
                if !structure.put(node, Holder::new(Slot::new(id, end), other_end)) {
                    let first = structure.id_at(node).unwrap_or(id);
                    let cause = format!("node {node} is used twice, by amoebots {first} and {id}");
                    return Err(Flaw::new(id, cause, "move or remove one of the two"));
                }
            }
            if structure.index.tiles.len() > most_tiles {
                let cause = "the structure is not connected: its amoebots are scattered".into();
                return Err(Flaw::new(id, cause, NEIGHBOURS));
            }
        }
        Ok(structure)
    }

    /// Puts one end of an amoebot on a node, and says whether that was free.
    #[inline(always)]
    pub(super) fn put(&mut self, node: Node, holder: Holder) -> bool {
        self.index
            .insert(node, holder)
            .map(|cell| self.cells[holder.slot().index()] = cell)
            .is_some()
    }

    /// The number of amoebots, which is at least 1.
    pub fn size(&self) -> usize {
        self.cells.len() / 2
    }

    /// Where an amoebot is, if it exists.
    pub fn get(&self, id: Id) -> Option<Body> {
        (id.index() < self.size()).then(|| self.body(id))
    }

    /// The id, if the user has named one that exists.
    pub(crate) fn require(&self, id: Id) -> Result<Id, Error> {
        if id.index() >= self.size() {
            let cure = format!("the ids run from 0 to {}", self.size() - 1);
            return Err(Error::new(format!("there is no amoebot {id}")).cure(cure));
        }
        Ok(id)
    }

    /// The amoebot that occupies a node.
    pub fn id_at(&self, node: Node) -> Option<Id> {
        self.slot_at(node).map(Slot::id)
    }

    /// Every amoebot's body, in the order of the ids.
    pub fn bodies(&self) -> impl ExactSizeIterator<Item = Body> {
        self.ids().map(|id| self.body(id))
    }

    /// Every bond once, by the names of its two nodes, the lower id first.
    pub fn bonds(&self) -> impl Iterator<Item = [NodeName; 2]> {
        self.slots().flat_map(move |slot| {
            let onward = self.bonds_at(slot).filter(move |&(_, other)| slot < other);
            onward.map(move |(_, other)| [self.name(slot), self.name(other)])
        })
    }

    /// The node that a name stands for. A bare id stands for the tail here.
    pub fn node_named(&self, name: impl Into<NodeName>) -> Option<Node> {
        self.named(name.into()).next().map(|slot| self.node(slot))
    }

    /// Whether all amoebots are contracted and form one line segment.
    pub fn is_line(&self) -> bool {
        self.line_axis().is_some()
    }

    /// The direction of the line that the structure forms.
    pub(crate) fn line_axis(&self) -> Option<Dir> {
        let first = self.node(Slot::tail(Id(0)));
        let along = |dir: Dir| {
            let step = dir.offset();
            self.tails().all(|node| (node - first).x * step.y == (node - first).y * step.x)
        };
        Dir::FORWARD.into_iter().find(|&dir| along(dir)).filter(|_| self.first_expanded().is_none())
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = Id> + use<> {
        (0..self.size() as u32).map(Id)
    }

    pub(crate) fn body(&self, id: Id) -> Body {
        let tail = self.cell(Slot::tail(id));
        let dir = if self.is_expanded(id) { self.index.holder(tail).other_end() } else { None };
        Body { tail: self.index.node(tail), dir }
    }

    pub(crate) fn tails(&self) -> impl ExactSizeIterator<Item = Node> {
        self.ids().map(|id| self.node(Slot::tail(id)))
    }

    pub(crate) fn is_expanded(&self, id: Id) -> bool {
        self.cell(Slot::head(id)) != Cell::NONE
    }

    pub(crate) fn first_expanded(&self) -> Option<Id> {
        self.ids().find(|&id| self.is_expanded(id))
    }

    pub(super) fn cell(&self, slot: Slot) -> Cell {
        self.cells[slot.index()]
    }

    /// The cells of an amoebot's tail and head, if it exists.
    #[inline]
    pub(super) fn cells_of(&self, id: Id) -> Option<[Cell; 2]> {
        self.cells.as_chunks().0.get(id.index()).copied()
    }

    /// The same, with no cell for an end that the name leaves out.
    #[inline]
    pub(super) fn cells_named(&self, name: NodeName) -> Option<[Cell; 2]> {
        let [tail, head] = self.cells_of(name.id)?;
        Some(match name.end {
            None => [tail, head],
            Some(End::Tail) => [tail, Cell::NONE],
            Some(End::Head) => [Cell::NONE, head],
        })
    }

    pub(crate) fn node(&self, slot: Slot) -> Node {
        self.index.node(self.cell(slot))
    }

    pub(crate) fn slot_at(&self, node: Node) -> Option<Slot> {
        self.index.find(node).map(|cell| self.index.holder(cell).slot())
    }

    pub(crate) fn has_slot(&self, slot: Slot) -> bool {
        self.cells.get(slot.index()).is_some_and(|&cell| cell != Cell::NONE)
    }

    /// Every occupied node, in the order of the ids.
    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> {
        (0..self.cells.len() as u32).map(Slot).filter(|&slot| self.has_slot(slot))
    }

    /// Every occupied node, in an order that is quick but depends on the structure's past.
    pub(crate) fn scan(&self) -> impl Iterator<Item = (Slot, Node)> {
        self.index.tiles.iter().enumerate().flat_map(move |(index, tile)| {
            bits(tile.occupied)
                .map(move |bit| (self.index.holder(Cell::new(index, bit)).slot(), tile.node(bit)))
        })
    }

    /// The rectangle that it is drawn in.
    pub(crate) fn region(&self) -> Region {
        let mut region = Region::at(self.node(Slot::tail(Id(0))));
        for tile in &self.index.tiles {
            // Most tiles lie inside what is known, and need no closer look.
            if tile.occupied == 0 || region.contains(tile.region()) {
                continue;
            }
            for bit in row_ends(tile.occupied) {
                region = region.joined(Region::at(tile.node(bit)));
            }
        }
        region
    }

    /// The nodes that a name stands for: none if it is unknown.
    pub(crate) fn named(&self, name: NodeName) -> impl Iterator<Item = Slot> {
        let known = name.id.index() < self.size();
        [End::Tail, End::Head]
            .into_iter()
            .filter(move |&end| known && name.end.is_none_or(|named| named == end))
            .map(move |end| Slot::new(name.id, end))
            .filter(|&slot| self.has_slot(slot))
    }

    /// The shortest name that means only this node.
    pub(crate) fn name(&self, slot: Slot) -> NodeName {
        if self.is_expanded(slot.id()) { slot.into() } else { slot.id().into() }
    }

    /// The bonds of one node: their directions and far ends.
    pub(crate) fn bonds_at(&self, slot: Slot) -> impl Iterator<Item = (Dir, Slot)> {
        let cell = self.cell(slot);
        Dir::ALL
            .into_iter()
            .filter_map(move |dir| {
                Some((dir, self.index.holder(self.index.find_beside(cell, dir)?).slot()))
            })
            .filter(move |(_, other)| other.id() != slot.id())
    }

    /// The bonds that two names stand for, or all those of one: each node, direction and far end.
    pub(crate) fn bonds_between(&self, a: NodeName, b: Option<NodeName>) -> Vec<(Slot, Dir, Slot)> {
        let mut bonds = Vec::new();
        for slot in self.named(a) {
            for (dir, far) in self.bonds_at(slot) {
                if b.is_none_or(|b| b.fits(far.into())) {
                    bonds.push((slot, dir, far));
                }
            }
        }
        bonds
    }
}

const NEIGHBOURS: &str =
    "join the pieces; [x, y] touches [x+1, y], [x, y+1], [x-1, y+1] and their opposites";

impl PartialEq for Structure {
    fn eq(&self, other: &Structure) -> bool {
        self.bodies().eq(other.bodies())
    }
}

impl Eq for Structure {}

impl fmt::Debug for Structure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.bodies().map(|body| body.to_string())).finish()
    }
}
