//! `settle`: contracts every amoebot, so that any state can be planned. It is not in the paper.
//!
//! One joint contraction does it where that is sound. Otherwise the expansions travel down a
//! spanning tree of the nodes by handovers, and leave it at the leaves. No node moves meanwhile:
//!
//! ```text
//! root  a===A---b---c      a---b===B---c      a---b---c===C      a---b---c
//! ```

use std::collections::VecDeque;

use crate::grid::{Dir, DirSet, Node};
use crate::model::{Engine, Id, Offsets, Round, Slot, Structure, mending};
use crate::plan::{Builder, Flow};
use rustc_hash::FxHashMap;

pub(super) fn settle(builder: &mut Builder) -> Flow {
    let mut tree = None;
    for rounds in 0usize.. {
        let structure = builder.structure();
        let expanded: Vec<Id> = structure.ids().filter(|&id| structure.is_expanded(id)).collect();
        if expanded.is_empty() {
            break;
        }
        // A try costs many rounds of the engine, so they grow rarer.
        let is_due = rounds == 0 || rounds.is_power_of_two();
        let joint = is_due.then(|| joint_contraction(structure, &expanded)).flatten();
        let round = joint.unwrap_or_else(|| {
            tree.get_or_insert_with(|| Tree::of(structure)).pass_down(structure, &expanded)
        });
        builder.push(round)?;
    }
    Ok(())
}

/// A round in which all contract, if one is found that is sound in motion too.
fn joint_contraction(structure: &Structure, expanded: &[Id]) -> Option<Round> {
    let all = Round { contract: expanded.to_vec(), ..Round::new() };
    let is_sound = |round: &Round| Engine::new(structure.clone()).step(round, true).is_ok();
    let mended = || {
        let mut engine = Engine::new(structure.clone());
        let _ = engine.prepare(&all);
        Some(Round { release: mending::releases(&engine, &all, &[])?, ..all.clone() })
    };
    mended().filter(is_sound).or_else(|| Some(in_sections(structure, &all)).filter(is_sound))
}

/// Keeps a spanning tree that holds the sections along most bodies together. Those then shrink
/// side by side, and cannot meet.
fn in_sections(structure: &Structure, all: &Round) -> Round {
    let mut bodies = [0usize; 3];
    structure.bodies().filter_map(|body| body.dir).for_each(|dir| bodies[dir.axis()] += 1);
    let mut axes = Dir::FORWARD;
    axes.sort_by_key(|dir| std::cmp::Reverse(bodies[dir.axis()]));
    let (mut joined, mut round) = (Offsets::default(), all.clone());
    joined.reset(2 * structure.size());
    let mut join = |a: Slot, b: Slot| {
        let pieces = joined.sets();
        joined.relate(a.index() as u32, b.index() as u32, 0);
        joined.sets() < pieces
    };
    all.contract.iter().for_each(|&id| _ = join(Slot::tail(id), Slot::head(id)));
    for (dir, slot) in axes.into_iter().flat_map(|dir| structure.slots().map(move |s| (dir, s))) {
        let other = structure.slot_at(structure.node(slot) + dir);
        if other.is_some_and(|other| other.id() != slot.id() && !join(slot, other)) {
            round.let_go(slot, dir.into());
        }
    }
    round
}

/// A spanning tree of the occupied nodes, with every body as an edge. A handover keeps it so.
struct Tree {
    root: Node,
    branches: FxHashMap<Node, Branch>,
}

#[derive(Clone, Copy, Default)]
struct Branch {
    parent: Option<Node>,
    children: DirSet,
    /// The number of nodes below it.
    size: u32,
}

impl Tree {
    /// The far end of a body gets children last, since as a leaf it can contract at once.
    fn of(structure: &Structure) -> Tree {
        let root = structure.body(Id(0)).tail;
        let mut branches = FxHashMap::<Node, Branch>::default();
        let (mut near, mut far, mut order) = (VecDeque::new(), VecDeque::new(), Vec::new());
        let mut found = vec![(None, root)];
        loop {
            for (parent, node) in found.drain(..) {
                let Some(slot) = structure.slot_at(node).filter(|_| !branches.contains_key(&node))
                else {
                    continue;
                };
                let other = structure.body(slot.id()).end(slot.end().other());
                near.push_back(node);
                far.extend((other != node).then_some(other));
                let ends = [(parent, node), (Some(node), other)];
                for (parent, node) in ends.into_iter().take(1 + usize::from(other != node)) {
                    branches.insert(node, Branch { parent, ..Branch::default() });
                    order.push(node);
                }
            }
            let Some(node) = near.pop_front().or_else(|| far.pop_front()) else { break };
            found.extend(node.neighbours().map(|next| (Some(node), next)));
        }
        for node in order.into_iter().rev() {
            let Branch { parent: Some(parent), size, .. } = branches[&node] else { continue };
            let branch = branches.entry(parent).or_default();
            branch.children |= (node - parent).dir().expect("a parent is a neighbour");
            branch.size += size + 1;
        }
        Tree { root, branches }
    }

    /// Each expanded amoebot gives up its lower node: to a contracted child, or as a leaf.
    /// The deepest always can.
    fn pass_down(&mut self, structure: &Structure, expanded: &[Id]) -> Round {
        let slot = |node: Node| structure.slot_at(node).expect("the tree's nodes are occupied");
        let (mut round, mut leaves) = (Round::new().anchor(slot(self.root)), Vec::new());
        for &id in expanded {
            let [tail, head] = [Slot::tail(id), Slot::head(id)].map(|end| structure.node(end));
            let is_head_lower = self.branches[&head].parent == Some(tail);
            let (upper, lower) = if is_head_lower { (tail, head) } else { (head, tail) };
            let children = self.branches[&lower].children;
            let takers = children.iter().map(|dir| lower + dir);
            let takers = takers.filter(|&child| !structure.is_expanded(slot(child).id()));
            if let Some(taker) = takers.min_by_key(|child| self.branches[child].size) {
                round.handover.push((slot(taker).id(), slot(lower).into()));
            } else if children.is_empty() {
                round.let_go(slot(lower), structure.bonds_at(slot(lower)).map(|b| b.0).collect());
                round.contract.push(id);
                leaves.push((upper, lower));
            }
        }
        for (upper, lower) in leaves {
            let children = &mut self.branches.entry(upper).or_default().children;
            *children = children.iter().filter(|&dir| upper + dir != lower).collect();
        }
        round
    }
}
