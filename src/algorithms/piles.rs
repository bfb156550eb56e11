//! Numbered lists in one allocation: a thin structure has nearly as many rows as amoebots.

pub(super) struct Piles<T> {
    values: Vec<T>,
    /// Where each begins, with one more entry for the end.
    starts: Vec<usize>,
}

impl<T: Copy + Default> Piles<T> {
    pub fn new() -> Piles<T> {
        Piles { values: Vec::new(), starts: vec![0] }
    }

    /// Sorts values onto their piles, keeping their order.
    pub fn deal(items: impl Iterator<Item = (usize, T)> + Clone) -> Piles<T> {
        let mut starts = vec![0];
        items.clone().for_each(|(pile, _)| {
            starts.resize(starts.len().max(pile + 2), 0);
            starts[pile + 1] += 1;
        });
        (1..starts.len()).for_each(|pile| starts[pile] += starts[pile - 1]);
        let (mut values, mut next) = (vec![T::default(); starts[starts.len() - 1]], starts.clone());
        items.for_each(|(pile, value)| {
            values[next[pile]] = value;
            next[pile] += 1;
        });
        Piles { values, starts }
    }

    pub fn push(&mut self, pile: impl Iterator<Item = T>) {
        pile.for_each(|value| self.values.push(value));
        self.starts.push(self.values.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of values on all piles.
    pub fn total(&self) -> usize {
        self.values.len()
    }

    /// A pile beyond the last is empty.
    pub fn get(&self, pile: usize) -> &[T] {
        match self.starts.get(pile + 1) {
            Some(&end) => &self.values[self.starts[pile]..end],
            None => &[],
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|pile| &self.values[pile[0]..pile[1]])
    }
}
