//! The class tests against the definitions, by brute force, and the generators against the tests.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use clap::ValueEnum;

use super::*;
use crate::grid::{Axes, Dir, Node};
use crate::model::{Body, Structure};

fn all_of_size(size: usize) -> Vec<Vec<Node>> {
    let mut all = Vec::new();
    let _ = for_each_structure(size, &mut |nodes| {
        all.push(nodes.to_vec());
        ControlFlow::Continue(())
    });
    all
}

/// Whether all shortest paths, or else any, from one node to another lie in a set.
fn sees(nodes: &[Node], from: Node, to: Node, all: bool) -> bool {
    let mut nearer =
        from.neighbours().into_iter().filter(|&next| (to - next).length() < (to - from).length());
    let goes_on = |next| nodes.contains(&next) && sees(nodes, next, to, all);
    from == to || if all { nearer.all(goes_on) } else { nearer.any(goes_on) }
}

/// Whether a path can be completed by turning one way only, with each segment's line missing all before it.
fn winds_on(nodes: &[Node], path: &mut Vec<Node>, dir: Dir, turn: i32) -> bool {
    let end = path[path.len() - 1];
    path.len() == nodes.len()
        || [dir, dir.turned(turn)].into_iter().any(|dir| {
            if !nodes.contains(&(end + dir)) || (1..30).any(|k| path.contains(&(end + dir * k))) {
                return false;
            }
            path.push(end + dir);
            winds_on(nodes, path, dir, turn) || path.pop().is_none()
        })
}

fn by_definition(class: Class, nodes: &[Node]) -> bool {
    let degree = |node: &Node| node.neighbours().iter().filter(|next| nodes.contains(next)).count();
    let is_tree = nodes.iter().map(degree).sum::<usize>() == 2 * nodes.len() - 2;
    let in_some_axes = |test: &dyn Fn(&[Node]) -> bool| {
        Axes::all().any(|axes| test(&nodes.iter().map(|&n| axes.local(n)).collect::<Vec<_>>()))
    };
    let sees_all = |&from: &Node, all: bool| nodes.iter().all(|&to| sees(nodes, from, to, all));
    match class {
        Class::Line => in_some_axes(&|nodes| nodes.iter().all(|node| node.y == nodes[0].y)),
        Class::Path => is_tree && nodes.iter().all(|node| degree(node) <= 2),
        Class::Spiral => nodes.iter().any(|&first| {
            Dir::ALL.iter().any(|&dir| {
                [1, -1].iter().any(|&turn| winds_on(nodes, &mut vec![first], dir, turn))
            })
        }),
        Class::Monotone => in_some_axes(&|nodes| {
            nodes.iter().all(|a| {
                nodes.iter().all(|b| a.x != b.x || a.y >= b.y || nodes.contains(&(*a + Dir::NE)))
            })
        }),
        Class::Histogram => in_some_axes(&|nodes| {
            nodes
                .iter()
                .all(|&a| nodes.contains(&(a + Dir::SW)) || nodes.iter().all(|b| b.y >= a.y))
        }),
        Class::Convex => nodes.iter().all(|from| sees_all(from, true)),
        Class::WeaklyConvex => nodes.iter().all(|from| sees_all(from, false)),
        Class::StarConvex => nodes.iter().any(|from| sees_all(from, true)),
        Class::Tree => is_tree,
    }
}

fn check(nodes: &[Node]) {
    let structure = Structure::new(nodes.iter().copied()).unwrap();
    for class in Class::ALL {
        assert_eq!(
            class.holds(&structure),
            by_definition(class, nodes),
            "{class:?}: {structure:?}"
        );
    }
    let sections =
        |axes: Axes| nodes.iter().map(|&node| axes.local(node).y).collect::<BTreeSet<_>>().len();
    assert_eq!(Some(fewest_sections(&structure).0), Axes::all().map(sections).min());
}

#[test]
fn classes_match_their_definitions_on_all_small_structures() {
    let all: Vec<_> = (1..=8).map(all_of_size).collect();
    assert_eq!(
        all.iter().map(Vec::len).collect::<Vec<_>>(),
        [1, 3, 11, 44, 186, 814, 3652, 16_689]
    );
    all.iter().flatten().for_each(|nodes| check(nodes));
}

#[test]
fn classes_match_their_definitions_on_generated_structures() {
    for (&kind, seed) in Kind::value_variants().iter().cycle().zip(0..900) {
        let mut nodes: Vec<Node> =
            kind.generate(9 + seed as usize % 17, seed).unwrap().tails().collect();
        nodes.sort_unstable();
        check(&nodes);
    }
}

#[test]
fn generators_give_every_size_exactly_and_in_their_class() {
    for (&kind, size) in Kind::value_variants()
        .iter()
        .flat_map(|kind| (1..=130).chain([1009, 5000]).map(move |size| (kind, size)))
    {
        let structure = kind.generate(size, size as u64).unwrap();
        let class = Class::ALL
            .into_iter()
            .find(|class| kind.to_possible_value().unwrap().matches(class.name(), false));
        assert!(
            structure.size() == size && class.is_none_or(|class| class.holds(&structure)),
            "{kind:?}: {structure:?}"
        );
        if kind == Kind::Ring && size >= 8 {
            assert!(
                structure.slots().all(|slot| structure.bonds_at(slot).count() == 2),
                "a ring of {size}"
            );
        }
    }
}

#[test]
fn an_expanded_amoebot_is_in_no_class() {
    let structure = Structure::new([Body::expanded((0, 0), Dir::E)]).unwrap();
    assert!(Class::ALL.iter().all(|class| !class.holds(&structure)));
}

#[test]
fn a_spiral_follows_its_ids_where_they_form_one() {
    let ring: Vec<Node> = Node::ORIGIN.walk(Dir::ALL.map(|dir| (1, dir))).take(6).collect();
    for first in 0..6 {
        let structure = Structure::new(ring.iter().cycle().skip(first).take(6).copied()).unwrap();
        assert!(Spiral::of(&structure).unwrap().path.iter().map(|&(id, _)| id).eq(structure.ids()));
    }
}
