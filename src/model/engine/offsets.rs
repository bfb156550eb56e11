//! Union-find that also knows how far the members of a set move against each other.

use crate::grid::Offset;

#[derive(Clone, Copy)]
struct Entry {
    parent: u32,
    size: u32,
    /// The displacement less that of the parent.
    offset: Offset,
}

#[derive(Clone, Default)]
pub(super) struct Offsets {
    entries: Vec<Entry>,
    sets: usize,
}

impl Offsets {
    pub fn reset(&mut self, len: usize) {
        self.entries.clear();
        self.entries.extend((0..len as u32).map(|parent| Entry {
            parent,
            size: 1,
            offset: Offset::ZERO,
        }));
        self.sets = len;
    }

    pub fn sets(&self) -> usize {
        self.sets
    }

    /// The root of an element's set, and the element's displacement less the root's.
    #[inline]
    pub fn find(&self, mut element: u32) -> (u32, Offset) {
        let mut offset = Offset::ZERO;
        loop {
            let entry = self.entries[element as usize];
            if entry.parent == element {
                return (element, offset);
            }
            offset += entry.offset;
            element = entry.parent;
        }
    }

    /// Like `find`, and shortens the way for the next time.
    #[inline]
    pub fn settle(&mut self, element: u32) -> (u32, Offset) {
        let (root, offset) = self.find(element);
        let entry = &mut self.entries[element as usize];
        (entry.parent, entry.offset) = (root, offset);
        (root, offset)
    }

    /// Records that `b` moves by `difference` more than `a`, and says whether that can be.
    #[inline]
    pub fn relate(&mut self, a: u32, b: u32, difference: Offset) -> bool {
        let ((a, to_a), (b, to_b)) = (self.settle(a), self.settle(b));
        let between_roots = to_a + difference - to_b;
        if a == b {
            return between_roots == Offset::ZERO;
        }
        let (size_a, size_b) = (self.entries[a as usize].size, self.entries[b as usize].size);
        let (parent, child, offset) =
            if size_a >= size_b { (a, b, between_roots) } else { (b, a, -between_roots) };
        self.entries[parent as usize].size = size_a + size_b;
        self.entries[child as usize] = Entry { parent, size: 0, offset };
        self.sets -= 1;
        true
    }
}
