//! All structures of a size, by Redelmeier's method ("Counting polyominoes: yet another attack").

use std::ops::ControlFlow;

use crate::grid::Node;

/// Visits every connected set of `size` nodes once up to translation, in a fixed order.
pub(crate) fn for_each_structure(
    size: usize,
    visit: &mut dyn FnMut(&[Node]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    grow(size, &mut Vec::new(), &mut vec![Node::ORIGIN], 0, visit)
}

/// `offered` holds every node that has been a candidate; those from `next` on still are.
fn grow(
    size: usize,
    chosen: &mut Vec<Node>,
    offered: &mut Vec<Node>,
    next: usize,
    visit: &mut dyn FnMut(&[Node]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    if chosen.len() == size {
        return visit(chosen);
    }
    let known = offered.len();
    for index in next..known {
        chosen.push(offered[index]);
        for node in offered[index].neighbours() {
            // The origin is the least node, which fixes the translation.
            if node > Node::ORIGIN && !offered.contains(&node) {
                offered.push(node);
            }
        }
        grow(size, chosen, offered, index + 1, visit)?;
        offered.truncate(known);
        chosen.pop();
    }
    ControlFlow::Continue(())
}
