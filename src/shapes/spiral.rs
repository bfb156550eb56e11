//! The class of spirals, which the paper leaves undefined: see `docs/algorithms.md`.

use crate::grid::{Axes, Dir, Node};
use crate::model::{Id, Structure};

/// A path whose corners all turn the same way, and whose segments miss all before them.
#[derive(Clone, Debug)]
pub(crate) struct Spiral {
    /// From the inner end outwards.
    pub path: Vec<(Id, Node)>,
    /// The number of edges of each segment.
    pub lengths: Vec<i32>,
    pub first: Dir,
    /// 1 for counter-clockwise, -1 for clockwise.
    pub turn: i32,
}

/// How far the line of segment `k >= 4` lies outside everything before it.
pub(crate) fn gap(lengths: &[i32], k: usize) -> i32 {
    lengths[k - 1] + lengths[k - 2] - lengths[k - 4] - if k > 4 { lengths[k - 5] } else { 0 }
}

impl Spiral {
    /// Follows the ids, forwards or backwards, if they form a spiral. Otherwise takes the reading
    /// of the nodes with the fewest corners.
    pub fn of(structure: &Structure) -> Option<Spiral> {
        let by_id = || structure.ids().zip(structure.tails()).collect::<Vec<_>>();
        let nodes = |spiral: &Spiral| spiral.path.iter().map(|&(_, node)| node).collect::<Vec<_>>();
        Spiral::along(by_id())
            .or_else(|| Spiral::along(by_id().into_iter().rev().collect()))
            .or_else(|| {
                let readings =
                    Axes::all().filter_map(|axes| Spiral::along(walk_inwards(structure, axes)?));
                readings.min_by_key(|spiral| (spiral.lengths.len(), nodes(spiral)))
            })
    }

    fn along(path: Vec<(Id, Node)>) -> Option<Spiral> {
        let edges = path.windows(2).map(|pair| (pair[1].1 - pair[0].1).dir());
        let edges: Vec<Dir> = edges.collect::<Option<_>>()?;
        let (dirs, lengths): (Vec<Dir>, Vec<i32>) =
            edges.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as i32)).unzip();
        let turns = |&turn: &i32| dirs.windows(2).all(|pair| pair[0].turned(turn) == pair[1]);
        let turn = [-1, 1].into_iter().find(turns)?;
        let first = dirs.first().copied().unwrap_or(Dir::E);
        (4..lengths.len()).all(|k| gap(&lengths, k) >= 1).then_some(Spiral {
            path,
            lengths,
            first,
            turn,
        })
    }
}

/// The path through all nodes that ends eastwards and turns counter-clockwise in these axes.
/// It is walked from the outside in, so touching windings cannot mislead it.
fn walk_inwards(structure: &Structure, axes: Axes) -> Option<Vec<(Id, Node)>> {
    let outermost = |&(_, node): &(Id, Node)| {
        let Node { x, y } = axes.local(node);
        (y, -x)
    };
    let mut at = structure.ids().zip(structure.tails()).min_by_key(outermost)?;
    let mut visited = vec![false; structure.size()];
    let (mut path, mut back) = (Vec::new(), Dir::W);
    loop {
        visited[at.0.index()] = true;
        path.push(at);
        let onward = |dir: Dir| {
            let node = at.1 + axes.dir(dir);
            Some((dir, (structure.id_at(node).filter(|id| !visited[id.index()])?, node)))
        };
        let Some(next) = onward(back).or_else(|| onward(back.turned(-1))) else { break };
        (back, at) = next;
    }
    path.reverse();
    (path.len() == structure.size()).then_some(path)
}
