//! The structures that a planner is tried on.

use std::ops::ControlFlow;

use crate::grid::Node;
use crate::model::Structure;
use crate::shapes::{Kind, Rng, for_each_structure};

/// There are 1.7 million structures of this size, and five times as many of the next.
pub(crate) const MAX_EXHAUSTIVE: usize = 11;

/// The structures to try, the small ones first.
pub(crate) enum Cases {
    Seeded {
        kind: Kind,
        count: usize,
        max_size: usize,
        seed: u64,
    },
    /// So many of each size.
    Sized {
        kind: Kind,
        count: usize,
        sizes: Vec<usize>,
        seed: u64,
    },
    /// By size less one: the nodes of all structures, one after the other.
    All(Vec<Vec<[i8; 2]>>),
}

impl Cases {
    pub fn all(max_size: usize) -> Cases {
        Cases::all_of(&Vec::from_iter(1..=max_size))
    }

    pub fn all_of(sizes: &[usize]) -> Cases {
        let of_size = |size| {
            let mut all = Vec::new();
            let _ = for_each_structure(size, &mut |nodes| {
                all.extend(nodes.iter().map(|node| [node.x as i8, node.y as i8]));
                ControlFlow::Continue(())
            });
            all
        };
        let wanted = |size| if sizes.contains(&size) { of_size(size) } else { Vec::new() };
        Cases::All((1..=sizes.iter().copied().max().unwrap_or(0)).map(wanted).collect())
    }

    pub fn len(&self) -> usize {
        match self {
            Cases::Seeded { count, .. } => *count,
            Cases::Sized { count, sizes, .. } => count * sizes.len(),
            Cases::All(sizes) => {
                sizes.iter().zip(1..).map(|(nodes, size)| nodes.len() / size).sum()
            }
        }
    }

    pub(super) fn get(&self, mut index: usize) -> Structure {
        let structure = match self {
            &Cases::Seeded { kind, count, max_size, seed } => {
                // Each case draws its size from its own share of the range. The last has the full size.
                let mut rng = Rng::new(Rng::new(seed).next() ^ index as u64);
                let size = if index + 1 == count {
                    max_size
                } else {
                    1 + (index * max_size + rng.below(max_size)) / count
                };
                kind.generate(size, rng.next())
            }
            Cases::Sized { kind, count, sizes, seed } => {
                // The structures of one size do not depend on which other sizes there are.
                let seed = Rng::new(Rng::new(*seed).next() ^ (index % count) as u64).next();
                kind.generate(sizes[index / count], seed)
            }
            Cases::All(sizes) => {
                let mut size = 1;
                while let Some(rest) = index.checked_sub(sizes[size - 1].len() / size) {
                    (index, size) = (rest, size + 1);
                }
                Structure::new(
                    sizes[size - 1][index * size..][..size]
                        .iter()
                        .map(|&[x, y]| Node::new(x.into(), y.into())),
                )
            }
        };
        structure.expect("a case is connected and within the limits")
    }
}
