//! Union-find that also knows how far the members of a set move against each other.

use crate::grid::{Dir, Offset};

/// An [`Offset`] in one word, `x + 2^32 y`, so that a sum or a comparison is one instruction.
pub(super) type Shift = i64;

pub(super) fn pack(dir: Dir) -> Shift {
    const STEPS: [Shift; 6] = [1, 1 << 32, (1 << 32) - 1, -1, -(1 << 32), 1 - (1 << 32)];
    STEPS[dir as usize]
}

pub(super) fn pack_offset(offset: Offset) -> Shift {
    Shift::from(offset.x) + (Shift::from(offset.y) << 32)
}

pub(super) fn unpack(shift: Shift) -> Offset {
    Offset { x: shift as i32, y: ((shift + (1 << 31)) >> 32) as i32 }
}

#[derive(Clone, Copy)]
struct Entry {
    parent: u32,
    size: u32,
    /// The displacement less that of the parent.
    shift: Shift,
}

#[derive(Clone, Default)]
pub(crate) struct Offsets {
    entries: Vec<Entry>,
    sets: usize,
    has_contradiction: bool,
}

impl Offsets {
    pub fn reset(&mut self, len: usize) {
        self.entries.clear();
        self.entries.extend((0..len as u32).map(|parent| Entry { parent, size: 1, shift: 0 }));
        (self.sets, self.has_contradiction) = (len, false);
    }

    pub fn sets(&self) -> usize {
        self.sets
    }

    pub fn is_consistent(&self) -> bool {
        !self.has_contradiction
    }

    /// The root of an element's set, and the element's displacement less the root's.
    #[inline]
    pub fn find(&self, mut element: u32) -> (u32, Shift) {
        let mut shift = 0;
        loop {
            let entry = self.entries[element as usize];
            if entry.parent == element {
                return (element, shift);
            }
            shift += entry.shift;
            element = entry.parent;
        }
    }

    /// Whether it is known already that `b` does not move by `difference` more than `a`.
    pub fn contradicts(&self, a: u32, b: u32, difference: Shift) -> bool {
        let ((a, to_a), (b, to_b)) = (self.find(a), self.find(b));
        a == b && to_a + difference != to_b
    }

    /// Records that `b` moves by `difference` more than `a`. Joining by size keeps the trees flat.
    #[inline]
    pub fn relate(&mut self, a: u32, b: u32, difference: Shift) {
        let ((a, to_a), (b, to_b)) = (self.find(a), self.find(b));
        let between_roots = to_a + difference - to_b;
        if a == b {
            self.has_contradiction |= between_roots != 0;
            return;
        }
        let (size_a, size_b) = (self.entries[a as usize].size, self.entries[b as usize].size);
        let (parent, child, shift) =
            if size_a >= size_b { (a, b, between_roots) } else { (b, a, -between_roots) };
        self.entries[parent as usize].size = size_a + size_b;
        self.entries[child as usize] = Entry { parent, size: 0, shift };
        self.sets -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_steps_add_like_offsets() {
        for (a, b) in Dir::ALL.into_iter().flat_map(|a| Dir::ALL.map(|b| (a, b))) {
            assert_eq!(unpack(8_000_000 * pack(a) - 3 * pack(b)), a * 8_000_000 - b * 3);
        }
    }
}
