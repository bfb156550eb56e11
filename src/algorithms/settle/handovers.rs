//! Expansions travel down a spanning tree of the nodes by handovers, and leave it at the leaves.
//! No node moves meanwhile, so this is never stuck:
//!
//! ```text
//! root  a===A---b---c      a---b===B---c      a---b---c===C      a---b---c
//! ```

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::grid::{DirSet, Node};
use crate::model::{Id, Round, Slot, Structure};

/// A spanning tree of the occupied nodes, with every body as an edge. A handover keeps it so.
pub(super) struct Tree {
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
    pub fn of(structure: &Structure) -> Tree {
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
    pub fn pass_down(&mut self, structure: &Structure, expanded: &[Id]) -> Round {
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
