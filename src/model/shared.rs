//! A list whose copies share all but its end, so that the forks of a plan share their past.

use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;

/// The open end is sealed once it is this long.
const CHUNK: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Shared<T> {
    /// Each with the index of its first item. None is empty.
    sealed: Vec<(usize, Arc<Vec<T>>)>,
    open_from: usize,
    open: Vec<T>,
}

impl<T> Default for Shared<T> {
    fn default() -> Shared<T> {
        Shared { sealed: Vec::new(), open_from: 0, open: Vec::new() }
    }
}

impl<T: Clone> Shared<T> {
    pub fn len(&self) -> usize {
        self.open_from + self.open.len()
    }

    pub fn push(&mut self, item: T) {
        self.extend([item]);
    }

    /// The items stay together, so that [`Shared::slice`] can give them.
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.open.extend(items);
        if self.open.len() >= CHUNK {
            self.seal();
        }
    }

    fn seal(&mut self) {
        if !self.open.is_empty() {
            let (from, mut chunk) = (self.open_from, std::mem::take(&mut self.open));
            chunk.shrink_to_fit();
            self.open_from += chunk.len();
            self.sealed.push((from, Arc::new(chunk)));
        }
    }

    /// Takes over another list without copying its chunks.
    pub fn append(&mut self, other: Shared<T>) {
        if !other.sealed.is_empty() {
            self.seal();
            let before = self.open_from;
            self.sealed.extend(other.sealed.into_iter().map(|(from, c)| (before + from, c)));
            self.open_from += other.open_from;
        }
        self.extend(other.open);
    }

    pub fn truncate(&mut self, len: usize) {
        while len < self.open_from
            && let Some((from, chunk)) = self.sealed.pop()
        {
            (self.open_from, self.open) = (from, chunk[..len.saturating_sub(from)].to_vec());
        }
        self.open.truncate(len - self.open_from);
    }

    /// The number of the sealed chunk that holds an index.
    fn chunk_of(&self, index: usize) -> usize {
        self.sealed.partition_point(|&(from, _)| from <= index) - 1
    }

    /// Some items that were added together.
    pub fn slice(&self, range: Range<usize>) -> &[T] {
        let (from, chunk) = if range.start >= self.open_from {
            (self.open_from, &self.open)
        } else {
            let (from, chunk) = &self.sealed[self.chunk_of(range.start)];
            (*from, &**chunk)
        };
        &chunk[range.start - from..range.end - from]
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        (index < self.len()).then(|| &self[index])
    }

    pub fn last(&self) -> Option<&T> {
        self.get(self.len().checked_sub(1)?)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.sealed.iter().flat_map(|(_, chunk)| chunk.iter()).chain(&self.open)
    }

    /// Copies whatever is shared.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.sealed.iter_mut().flat_map(|(_, chunk)| Arc::make_mut(chunk)).chain(&mut self.open)
    }

    /// Frees each chunk as it goes.
    pub fn into_items(self) -> impl Iterator<Item = T> {
        self.sealed.into_iter().flat_map(|(_, chunk)| Arc::unwrap_or_clone(chunk)).chain(self.open)
    }

    /// The number of items at the start for which `holds` is true, as it must be for none after.
    pub fn partition_point(&self, holds: impl Fn(&T) -> bool) -> usize {
        let passed = self.sealed.partition_point(|(_, chunk)| holds(&chunk[chunk.len() - 1]));
        match self.sealed.get(passed) {
            Some((from, chunk)) => from + chunk.partition_point(holds),
            None => self.open_from + self.open.partition_point(holds),
        }
    }
}

impl<T: Clone> Index<usize> for Shared<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.slice(index..index + 1)[0]
    }
}

impl<T: Clone> IndexMut<usize> for Shared<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        if index >= self.open_from {
            return &mut self.open[index - self.open_from];
        }
        let number = self.chunk_of(index);
        let (from, chunk) = &mut self.sealed[number];
        &mut Arc::make_mut(chunk)[index - *from]
    }
}

impl<T: Clone + PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Shared<T>) -> bool {
        self.iter().eq(other.iter())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes::Rng;

    #[test]
    fn it_acts_as_a_vector_and_no_change_reaches_a_copy() {
        let (rng, mut list, mut plain) = (&mut Rng::new(5), Shared::default(), Vec::new());
        for _ in 0..600 {
            let (copy, before, at) = (list.clone(), plain.clone(), rng.below(plain.len() + 1));
            let items: Vec<u64> = (0..rng.below(2 * CHUNK)).map(|_| rng.next()).collect();
            match rng.below(4) {
                0 => (list.truncate(at), plain.truncate(at)).0,
                1 if at < plain.len() => (list[at], plain[at]) = (7, 7),
                _ => {
                    let mut other = Shared::default();
                    other.extend(items.iter().copied());
                    list.append(other);
                    assert_eq!(list.slice(plain.len()..list.len()), items);
                    plain.extend(items);
                }
            }
            assert!(list.iter().eq(&plain) && copy.into_items().eq(before));
            assert_eq!((list.get(at), list.last()), (plain.get(at), plain.last()));
        }
    }

    #[test]
    fn a_copy_shares_the_sealed_chunks() {
        let mut list = Shared::default();
        (0..3 * CHUNK + 5).for_each(|item| list.push(item));
        assert!(std::ptr::eq(&list[2 * CHUNK], &list.clone()[2 * CHUNK]));
        for bound in [0, 1, CHUNK, 3 * CHUNK + 2, list.len()] {
            assert_eq!(list.partition_point(|&item| item < bound), bound);
        }
    }
}
