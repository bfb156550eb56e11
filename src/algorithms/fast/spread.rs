//! Merging two rows with all surplus amoebots under way at once, out of both ends of each run.
//!
//! ```text
//!    . o o o o .                  Four doubled columns in a run of four. Two amoebots go west and
//!   . o o o o .                   two east, so the traffic is 2, where the paper's merge sends
//!     1 2 3 4  the surplus        all four east, one after the other.
//! ```

use crate::algorithms::universal::band::Place;
use crate::algorithms::universal::rows::{Filling, overlay};
use crate::primitives::Tunnel;

/// Columns that end up as one run. The *surplus* at a boundary between two of them is the number
/// of amoebots to its west less the number of columns.
#[derive(Clone, Copy)]
struct Block {
    first: i32,
    last: i32,
    /// The surplus after the last column: by how much the block must grow.
    total: i32,
    least: i32,
    most: i32,
}

impl Block {
    /// How many columns it gains in the west. This evens out the traffic in the two directions.
    fn west(&self) -> i32 {
        ((self.least + self.most) / 2).clamp(0, self.total)
    }

    fn columns(&self) -> std::ops::Range<i32> {
        self.first - self.west()..self.last + 1 + self.total - self.west()
    }

    fn joined(self, next: Block) -> Block {
        let between = self.total - (next.first - self.last - 1);
        Block {
            last: next.last,
            total: between + next.total,
            least: self.least.min(between + next.least),
            most: self.most.max(between + next.most),
            ..self
        }
    }
}

/// Where the amoebots of two rows go, one to a column.
#[derive(Default)]
pub(super) struct Spread {
    blocks: Vec<Block>,
}

impl Spread {
    pub fn new(lower: &[i32], upper: &[i32]) -> Spread {
        let mut spread = Spread::default();
        spread.redo(lower, upper);
        spread
    }

    /// Starts over with two other rows, and keeps the buffer.
    pub fn redo(&mut self, lower: &[i32], upper: &[i32]) -> &Spread {
        self.blocks.clear();
        let mut run: Option<Block> = None;
        for (x, filling) in overlay(lower, upper) {
            let extra = i32::from(filling == Filling::Both);
            if let Some(ended) = run.take_if(|run| run.last + 1 < x) {
                self.add(ended);
            }
            let run = run.get_or_insert(Block { first: x, last: x, total: 0, least: 0, most: 0 });
            (run.last, run.total, run.most) = (x, run.total + extra, run.total + extra);
        }
        run.into_iter().for_each(|last| self.add(last));
        self
    }

    fn add(&mut self, mut block: Block) {
        while let Some(before) =
            self.blocks.pop_if(|before| before.columns().end > block.columns().start)
        {
            block = before.joined(block);
        }
        self.blocks.push(block);
    }

    /// The most amoebots that cross any boundary between two columns.
    pub fn traffic(&self) -> usize {
        let traffic = |block: &Block| (block.most - block.west()).max(block.west() - block.least);
        self.blocks.iter().map(traffic).max().unwrap_or(0) as usize
    }

    pub fn into_columns(self) -> impl Iterator<Item = i32> {
        self.blocks.into_iter().flat_map(|block| block.columns())
    }

    /// The streams, and the columns that take no part in any.
    pub fn streams(&self, lower: &[i32], upper: &[i32]) -> (Vec<Stream>, Vec<(i32, Filling)>) {
        let (mut streams, mut resting) = (Vec::new(), Vec::new());
        let mut filled = overlay(lower, upper).peekable();
        let (mut stretch, mut eastwards) = (Vec::new(), 0);
        for x in self.blocks.iter().flat_map(Block::columns) {
            let filling = filled.next_if(|&(column, _)| column == x).map(|(_, filling)| filling);
            let arriving = eastwards;
            eastwards += filling.map_or(-1, |filling| i32::from(filling == Filling::Both));
            match (arriving, eastwards, filling) {
                (0, 0, Some(filling)) => resting.push((x, filling)),
                _ => stretch.push((x, filling)),
            }
            if arriving != 0 && eastwards == 0 {
                streams.push(Stream::new(std::mem::take(&mut stretch), arriving > 0));
            }
        }
        (streams, resting)
    }
}

/// A chain that tunnels on along a fixed track until each column holds one amoebot.
///
/// Every other column of the track that is not doubled has one node only, so that the chain soon
/// alternates and passes one amoebot in three rounds. No node is ever left, so no bond is released.
pub(super) struct Stream {
    pub track: Vec<Place>,
    pub tunnel: Tunnel,
}

impl Stream {
    fn new(mut columns: Vec<(i32, Option<Filling>)>, eastwards: bool) -> Stream {
        if !eastwards {
            columns.reverse();
        }
        // Only the upper node of a column touches both nodes of the next one to the east.
        let (entry, exit) = if eastwards { (0, 1) } else { (1, 0) };
        let (mut track, mut at, mut goals) = (Vec::new(), Vec::new(), Vec::new());
        let mut narrow = true;
        for (x, filling) in columns {
            let is_filled = |row: usize| {
                matches!(
                    (filling, row),
                    (Some(Filling::Both), _)
                        | (Some(Filling::Lower), 0)
                        | (Some(Filling::Upper), 1)
                )
            };
            narrow = !narrow && filling != Some(Filling::Both);
            for row in [entry, exit] {
                if !narrow || is_filled(row) || (filling.is_none() && row == entry) {
                    let index = track.len() as u32;
                    at.extend(is_filled(row).then_some((index, index)));
                    track.push((x, row));
                }
            }
            goals.push(track.len() as u32 - 1);
        }
        Stream { track, tunnel: Tunnel { at, goals, rear_goal: 0 } }
    }

    /// The nodes of its amoebots, before it starts.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.tunnel.at.iter().map(|&(rear, _)| self.track[rear as usize])
    }

    /// The rounds that it takes.
    pub fn rounds(mut self) -> usize {
        std::iter::from_fn(|| self.tunnel.advance(|_| {}).then_some(())).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes::Rng;

    /// The bound on the rounds of `universal-fast` rests on this.
    #[test]
    fn streams_take_rounds_in_proportion_to_their_traffic() {
        let rng = &mut Rng::new(1);
        for _ in 0..3000 {
            let (width, density) = (rng.between(1, 300), rng.between(1, 10));
            let mut row = || (0..width).filter(|_| rng.between(0, 9) < density).collect::<Vec<_>>();
            let (lower, upper) = (row(), row());
            let spread = Spread::new(&lower, &upper);
            assert_eq!(
                Spread::new(&lower, &upper).into_columns().count(),
                lower.len() + upper.len()
            );
            let streams = spread.streams(&lower, &upper).0;
            let rounds = streams.into_iter().map(Stream::rounds).max().unwrap_or(0);
            assert!(
                rounds <= 4 * spread.traffic(),
                "{rounds} rounds, traffic {}: {lower:?} {upper:?}",
                spread.traffic()
            );
        }
    }
}
