//! Adding amoebots to a drawing, and taking them out.

use super::draft::Drawing;
use super::edits::Stroke;
use crate::error::{Error, Result};
use crate::grid::{Dir, Node, Region};
use crate::model::{Body, Id, MAX_AMOEBOTS, MAX_COORDINATE};
use crate::text::count;

/// The most nodes that one stroke may cover.
const MOST_NODES: usize = 1_000_000;

/// A drawing after a stroke. Nothing is left of one whose last amoebot was removed.
pub(super) struct Drawn {
    pub drawing: Option<Drawing>,
    pub removed: Option<Id>,
    pub said: String,
}

pub(super) fn draw(old: Option<&Drawing>, stroke: &Stroke) -> Result<Drawn> {
    let mut bodies: Vec<Body> = old.iter().flat_map(|old| old.structure.bodies()).collect();
    let id_at = |node: Node| old.and_then(|old| old.structure.id_at(node));
    let mut removed = None;
    let said = match stroke {
        &Stroke::Add(body) => {
            require_near(&[body.tail])?;
            if let Some((node, id)) = body.nodes().find_map(|node| Some((node, id_at(node)?))) {
                return Err(Error::new(format!("node {node} holds amoebot {id}"))
                    .cure("choose a free node, or remove it first"));
            }
            bodies.push(body);
            format!("added amoebot {} on {body}", bodies.len() - 1)
        }
        Stroke::Remove(_) | Stroke::Clear(_) => {
            let id = match *stroke {
                Stroke::Clear(node) => id_at(node).ok_or(format!("node {node} is free")),
                Stroke::Remove(id) if id.index() < bodies.len() => Ok(id),
                _ => Err("there is no such amoebot".into()),
            };
            let id = id.map_err(|why| Error::new(why).cure("name one by its id, or by X,Y"))?;
            removed = Some(id);
            format!("removed amoebot {id} from {}", bodies.remove(id.index()))
        }
        Stroke::Line(corners) | Stroke::Fill(corners) => {
            require_near(corners)?;
            let is_filled = matches!(stroke, Stroke::Fill(_));
            let nodes = if is_filled { filled(corners)? } else { line(corners)? };
            let (before, mut seen) = (bodies.len(), rustc_hash::FxHashSet::default());
            let free = nodes.into_iter().filter(|&node| id_at(node).is_none() && seen.insert(node));
            bodies.extend(free.map(Body::contracted));
            format!("added {}", count(bodies.len() - before, "amoebot"))
        }
        &Stroke::Generate(kind, size, seed) => {
            bodies = kind.generate(size, seed)?.bodies().collect();
            format!("generated {}", count(size, "amoebot"))
        }
    };
    if bodies.len() > MAX_AMOEBOTS {
        return Err(Error::new(format!(
            "that makes more amoebots than the limit of {MAX_AMOEBOTS}"
        ))
        .cure("remove some first"));
    }
    Ok(Drawn { drawing: (!bodies.is_empty()).then(|| Drawing::new(&bodies)), removed, said })
}

fn require_near(nodes: &[Node]) -> Result<()> {
    match nodes.iter().find(|node| node.x.abs().max(node.y.abs()) > MAX_COORDINATE) {
        Some(node) => Err(Error::new(format!("{node} lies beyond the limit"))
            .cure(format!("keep coordinates within {MAX_COORDINATE}"))),
        None => Ok(()),
    }
}

fn too_large() -> Error {
    Error::new(format!("that covers more than {MOST_NODES} nodes")).cure("draw it in parts")
}

/// A shortest way from corner to corner. Off the axes it keeps close to the straight line.
fn line(corners: &[Node]) -> Result<Vec<Node>> {
    let length = |pair: &[Node]| (pair[1] - pair[0]).length() as usize;
    if corners.windows(2).map(length).sum::<usize>() > MOST_NODES {
        return Err(too_large());
    }
    let mut nodes = vec![corners[0]];
    for pair in corners.windows(2) {
        for _ in 0..length(pair) {
            let onward = Dir::ALL.map(|dir| nodes[nodes.len() - 1] + dir).into_iter();
            let cost =
                |&node: &Node| ((pair[1] - node).length(), side(pair[0], pair[1], node).abs());
            nodes.extend(onward.min_by_key(cost));
        }
    }
    Ok(nodes)
}

/// Positive if `node` lies to the left of the line from `a` to `b`.
fn side(a: Node, b: Node, node: Node) -> i64 {
    let (along, off) = (b - a, node - a);
    i64::from(along.x) * i64::from(off.y) - i64::from(along.y) * i64::from(off.x)
}

/// The outline of a polygon, and all that it winds around. Two corners span a parallelogram of
/// rows and columns.
fn filled(corners: &[Node]) -> Result<Vec<Node>> {
    let ring = match *corners {
        [a, b] => vec![a, Node::new(b.x, a.y), b, Node::new(a.x, b.y), a],
        _ => [corners, &corners[..1]].concat(),
    };
    let region = Region::around(ring.iter().copied()).expect("there is a corner");
    if (region.right - region.left + 1) * (region.top - region.bottom + 1) > 4 * MOST_NODES as i64 {
        return Err(too_large());
    }
    let is_inside = |&node: &Node| {
        let crosses = |pair: &&[Node]| {
            let (low, high) =
                if pair[0].y < pair[1].y { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
            (low.y..high.y).contains(&node.y) && side(low, high, node) > 0
        };
        ring.windows(2).filter(crosses).count() % 2 == 1
    };
    let mut nodes: Vec<Node> = region.nodes().filter(is_inside).chain(line(&ring)?).collect();
    nodes.sort_unstable_by_key(|node| (node.y, node.x));
    Ok(nodes)
}
