//! How far each rigid part of a tree can move along the rows.
//!
//! Each link bounds how much closer its two parts come, which is `shift(west) - shift(east)`:
//!
//! ```text
//!      closer <= loose + free      for every link, so that nothing collides
//! 0 <= closer                      for a link that the tree keeps, so that it holds
//! ```
//!
//! The furthest move to one side under such bounds is a shortest path.

use super::queue::Queue;
use super::skeleton::Skeleton;
use super::tree::{Part, Tree};
use crate::algorithms::piles::Piles;

/// Each pull lets the next go further, but later ones gain too little to save a round.
const PULLS: [Side; 4] = [Side::East, Side::West, Side::East, Side::West];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Side {
    #[default]
    West,
    East,
}

impl Side {
    /// Of a move that way.
    fn sign(self) -> i32 {
        if self == Side::East { 1 } else { -1 }
    }
}

/// A link, as one of its two parts sees it.
#[derive(Clone, Copy, Default)]
struct Bound {
    other: Part,
    /// Where the other lies.
    side: Side,
    /// How much closer the two may come.
    room: i32,
    is_kept: bool,
}

impl Bound {
    fn room_left(self, part: Part, shifts: &[i32]) -> i32 {
        self.room + self.side.sign() * (shifts[self.other.index()] - shifts[part.index()])
    }
}

pub(super) struct Constraints {
    /// By part.
    bounds: Piles<Bound>,
}

impl Constraints {
    pub fn of(skeleton: &Skeleton, tree: &Tree) -> Constraints {
        let mut bounds = Vec::new();
        for station in skeleton.stations() {
            let Some(link) = skeleton.link_east_of(station) else { continue };
            let (west, east) = (tree.part_of(station), tree.part_of(station.east()));
            if west != east {
                let (room, is_kept) = (link.loose + link.free, tree.keeps_link_east_of(station));
                bounds.push((west.index(), Bound { other: east, side: Side::East, room, is_kept }));
                bounds.push((east.index(), Bound { other: west, side: Side::West, room, is_kept }));
            }
        }
        Constraints { bounds: Piles::deal(bounds.iter().copied()) }
    }

    pub fn still_loose(&self, shifts: &[i32]) -> usize {
        let mut loose = 0;
        for (part, bounds) in Part::all().zip(self.bounds.iter()) {
            for bound in bounds.iter().filter(|bound| bound.is_kept && bound.side == Side::East) {
                loose += bound.room_left(part, shifts) as usize;
            }
        }
        loose
    }

    /// Shifts that keep all bounds, and are the `ideal` ones if those do.
    pub fn solve(&self, ideal: &[i32]) -> Vec<i32> {
        // Pulling alone would be slow where two parts can only move together, as the windings of a
        // spiral do. So first each goes to its ideal place, or as little to the east of it as it must.
        let mut shifts = vec![0; ideal.len()];
        let wishes = ideal.iter().map(|shift| -shift).collect();
        self.advance(&mut shifts, Side::West, wishes);
        for side in PULLS {
            if self.still_loose(&shifts) == 0 {
                break;
            }
            // The root stays, and all others go as far as they can.
            let mut wishes = vec![UNLIMITED; ideal.len()];
            wishes[Part::ROOT.index()] = 0;
            self.advance(&mut shifts, side, wishes);
        }
        shifts
    }

    /// Moves each part towards one side: as far as it wishes, or as the bounds allow. No amoebot
    /// that contracts by `shifts` is made loose again.
    fn advance(&self, shifts: &mut [i32], side: Side, wishes: Vec<i32>) {
        let mut search = Search { moves: wishes, queue: Queue::default() };
        let mut limited = Part::all().take(shifts.len()).collect::<Vec<_>>();
        limited.retain(|part| search.moves[part.index()] != UNLIMITED);
        for part in limited {
            self.hold_back(part, side, shifts, &mut search);
        }
        while let Some((length, part)) = search.queue.pop() {
            if length == search.moves[part.index()] {
                self.hold_back(part, side, shifts, &mut search);
            }
        }
        for (shift, length) in shifts.iter_mut().zip(search.moves) {
            *shift += side.sign() * length;
        }
    }

    /// Shortens the moves of a part's neighbours to what its own move allows.
    #[inline]
    fn hold_back(&self, part: Part, side: Side, shifts: &[i32], search: &mut Search) {
        for bound in self.bounds.get(part.index()) {
            let own = search.moves[part.index()];
            let most = if bound.side != side {
                // One that follows may catch up with it.
                own + bound.room_left(part, shifts)
            } else if bound.is_kept {
                // One that leads may not pull away from it.
                own
            } else {
                continue;
            };
            if most < search.moves[bound.other.index()] {
                search.moves[bound.other.index()] = most;
                search.queue.push(most, bound.other);
            }
        }
    }
}

const UNLIMITED: i32 = i32::MAX;

struct Search {
    /// By part: how far it moves at most, for all that is known so far.
    moves: Vec<i32>,
    /// The parts whose move has become shorter.
    queue: Queue<Part>,
}
