//! The queue of a search for shortest paths in which most edges have no length.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

#[derive(Default)]
pub(super) struct Queue<T: Ord> {
    /// That of the item taken last.
    distance: Option<i32>,
    /// Those at that same distance, which are taken in turn and spare the heap.
    near: VecDeque<T>,
    far: BinaryHeap<Reverse<(i32, T)>>,
}

impl<T: Ord> Queue<T> {
    pub fn push(&mut self, distance: i32, item: T) {
        if self.distance == Some(distance) {
            self.near.push_back(item);
        } else {
            self.far.push(Reverse((distance, item)));
        }
    }

    /// One of the nearest, with its distance.
    pub fn pop(&mut self) -> Option<(i32, T)> {
        if let Some(item) = self.near.pop_front() {
            return Some((self.distance?, item));
        }
        let Reverse((distance, item)) = self.far.pop()?;
        self.distance = Some(distance);
        Some((distance, item))
    }
}
