//! Turns the arms of a spiral into columns: first their z-segments, then their x-segments.
//!
//! ```text
//!     a             a               a     The arm a b leans along z, on its foot f.
//!      b           B B             b      Half-way it strays, so f is a spacer: it
//!   o o f o     o o F F o     o o f o     expands first, and keeps the next arm away.
//! ```

use rustc_hash::FxHashMap;

use crate::grid::Dir;
use crate::model::{Body, End, Id, Members, Span};
use crate::plan::{Builder, Cast, Film, Flow, Pose, Spot};
use crate::primitives::Shear;

/// A path that hangs on the tail of its foot, and goes on from the head of each of its amoebots.
pub(super) struct Chain {
    foot: Id,
    /// Each amoebot, and the step to it from the one before.
    steps: Vec<(Id, Dir)>,
}

impl Chain {
    pub fn along(path: &[Spot]) -> Chain {
        let steps =
            path.windows(2).filter_map(|pair| Some((pair[1].0, (pair[1].1 - pair[0].1).dir()?)));
        Chain { foot: path[0].0, steps: steps.collect() }
    }
}

/// The steps of a chain that are to be sheared.
pub(super) struct Turn {
    pub chain: usize,
    pub old: Dir,
    pub new: Dir,
}

#[derive(Default)]
pub(super) struct Alignment {
    pub turns: Vec<Turn>,
    /// Who expands, and where to, to make room: half-way an arm strays by half a node.
    pub spacers: FxHashMap<Id, Dir>,
}

/// The two halves of the base line, then the arms.
#[derive(Default)]
pub(super) struct Tree {
    pub chains: Vec<Chain>,
    pub z: Alignment,
    pub x: Alignment,
}

pub(super) fn arms(builder: &mut Builder, Tree { mut chains, z, x }: Tree) -> Flow {
    for (name, alignment) in [("align-z", z), ("align-x", x)] {
        let film = align(builder, &mut chains, &alignment);
        if film.spans.len() > 0 {
            builder.within(Span::new(name, Members::Everyone), |builder| {
                Cast::perform(builder, film)
            })?;
        }
    }
    Ok(())
}

/// Four rounds: the spacers expand, two rounds of shearing, and the spacers contract.
fn align(builder: &Builder, chains: &mut [Chain], alignment: &Alignment) -> Film<Pose> {
    let root = builder.structure().body(chains[0].foot);
    let mut film = Film::of([pose(root, chains, &alignment.spacers)]);
    let mut half_way = alignment.spacers.clone();
    for &Turn { chain, old, new } in &alignment.turns {
        let Chain { foot, steps } = &chains[chain];
        let Some(first) = steps.iter().position(|step| step.1 == old) else { continue };
        let run: Vec<Id> =
            steps[first..].iter().take_while(|step| step.1 == old).map(|step| step.0).collect();
        let shear = Shear { old, new };
        half_way.extend(run.iter().zip(1..).filter_map(|(&id, k)| Some((id, shear.growth(k)?))));
        let from = first.checked_sub(1).map_or(*foot, |before| steps[before].0);
        let members = film.spans.list(std::iter::once(from).chain(run.iter().copied()));
        film.spans.push(shear.span(members, [from, run[run.len() - 1]]).during(1, 2));
    }
    film.beats.push(pose(root, chains, &half_way));
    for &Turn { chain, old, new } in &alignment.turns {
        chains[chain].steps.iter_mut().filter(|step| step.1 == old).for_each(|step| step.1 = new);
    }
    film.beats.extend([
        pose(root, chains, &alignment.spacers),
        pose(root, chains, &FxHashMap::default()),
    ]);
    film
}

/// The tree with some amoebots expanded.
fn pose(root: Body, chains: &[Chain], expanded: &FxHashMap<Id, Dir>) -> Pose {
    let mut tails = FxHashMap::from_iter([(chains[0].foot, root.tail)]);
    let mut pose = Pose::default();
    for chain in chains {
        let mut node = tails[&chain.foot];
        for &(id, step) in &chain.steps {
            let body = Body { tail: node + step, dir: expanded.get(&id).copied() };
            node = body.end(End::Head);
            tails.insert(id, body.tail);
            pose.bodies.push((id, body));
        }
    }
    pose
}
