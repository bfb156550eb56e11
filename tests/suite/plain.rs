//! A second engine, as plain as can be, which judges the tuned one. It reads rounds as JSON.

use std::collections::{BTreeMap, BTreeSet};

use amoebug::{Body, Dir, FaultKind, Node, Offset, Structure};
use serde_json::Value;

/// For each amoebot its tail, and its head if it has one.
pub type State = Vec<Vec<Node>>;

/// An id, and 0 for the tail or 1 for the head.
pub type End = (usize, usize);

/// With the smaller end first.
pub type Bond = (End, End);

/// A bond or body: its two nodes before the round, and after it.
type Segment = [[Node; 2]; 2];

pub fn state(structure: &Structure) -> State {
    structure
        .bodies()
        .map(|body| [Some(body.tail()), body.head()].into_iter().flatten().collect())
        .collect()
}

pub fn bodies(state: &State) -> Vec<Body> {
    let body = |nodes: &Vec<Node>| match nodes[..] {
        [tail, head] => Body::expanded(tail, (head - tail).dir().unwrap()),
        _ => Body::contracted(nodes[0]),
    };
    state.iter().map(body).collect()
}

fn occupants(state: &State) -> BTreeMap<Node, End> {
    state
        .iter()
        .enumerate()
        .flat_map(|(id, nodes)| nodes.iter().enumerate().map(move |(end, &node)| (node, (id, end))))
        .collect()
}

pub fn bonds(state: &State) -> BTreeSet<Bond> {
    let at = occupants(state);
    let pairs = at
        .iter()
        .flat_map(|(node, &a)| node.neighbours().map(|next| at.get(&next).map(|&b| (a, b))));
    pairs.flatten().filter(|(a, b)| a.0 < b.0).collect()
}

fn list<'a>(value: &'a Value, key: &str) -> &'a [Value] {
    value[key].as_array().map_or(&[], Vec::as_slice)
}

fn ends(state: &State, name: &Value) -> Result<Vec<End>, FaultKind> {
    let text = name.as_str().map_or(name.to_string(), str::to_owned);
    let id: usize = text.trim_end_matches(['t', 'h']).parse().unwrap();
    let fits = |&end: &usize| !text.ends_with(['h', 't'][end]);
    let found: Vec<End> =
        (0..state.get(id).map_or(0, Vec::len)).filter(fits).map(|end| (id, end)).collect();
    if found.is_empty() { Err(FaultKind::Illegal) } else { Ok(found) }
}

/// The pairs of ends of `a` and of `b` that are among some bonds. There must be one.
fn between(
    state: &State,
    among: &BTreeSet<Bond>,
    a: &Value,
    b: &Value,
) -> Result<Vec<(End, End)>, FaultKind> {
    let (a, b) = (ends(state, a)?, ends(state, b)?);
    let pairs = a.iter().flat_map(|&u| b.iter().map(move |&v| (u, v)));
    let found: Vec<_> = pairs.filter(|&(u, v)| among.contains(&(u.min(v), u.max(v)))).collect();
    if found.is_empty() { Err(FaultKind::Illegal) } else { Ok(found) }
}

/// The first half: the bonds that stay.
pub fn release(state: &State, round: &Value) -> Result<BTreeSet<Bond>, FaultKind> {
    let (all, mut named) = (bonds(state), BTreeSet::new());
    for pair in list(round, "keep").iter().chain(list(round, "release")) {
        named.extend(
            between(state, &all, &pair[0], &pair[1])?
                .into_iter()
                .map(|(u, v)| (u.min(v), u.max(v))),
        );
    }
    let kept = if round["keep"].is_array() { named } else { &all - &named };
    let mut neighbours = vec![Vec::new(); state.len()];
    for (a, b) in &kept {
        neighbours[a.0].push(b.0);
        neighbours[b.0].push(a.0);
    }
    let (mut reached, mut waiting) = (BTreeSet::from([0]), vec![0]);
    while let Some(id) = waiting.pop() {
        waiting.extend(neighbours[id].iter().filter(|&&next| reached.insert(next)));
    }
    if reached.len() == state.len() { Ok(kept) } else { Err(FaultKind::Connectivity) }
}

/// The second half: the next state.
pub fn advance(
    state: &State,
    kept: &BTreeSet<Bond>,
    round: &Value,
    swept: bool,
) -> Result<State, FaultKind> {
    let node = |(id, end): End| state[id][end];
    let mut moved = BTreeSet::new();
    let mut claim = |name: &Value, size: usize| {
        let id = ends(state, name)?[0].0;
        if state[id].len() == size && moved.insert(id) { Ok(id) } else { Err(FaultKind::Illegal) }
    };
    // From tail to head after the round, for all that have two ends before or after it.
    let mut spines: BTreeMap<usize, Offset> = state
        .iter()
        .enumerate()
        .filter_map(|(id, nodes)| Some((id, *nodes.get(1)? - nodes[0])))
        .collect();
    let mut on_new_head = BTreeSet::new();
    for expansion in list(round, "expand") {
        let id = claim(&expansion["id"], 1)?;
        let dir = Dir::ALL.into_iter().find(|dir| expansion["dir"] == dir.to_string()).unwrap();
        spines.insert(id, dir.offset());
        on_new_head.insert((id, state[id][0] + dir));
        for name in list(expansion, "carry") {
            for (_, other) in between(state, kept, &expansion["id"], name)? {
                if node(other) + dir == state[id][0] {
                    return Err(FaultKind::Illegal);
                }
                on_new_head.insert((id, node(other)));
            }
        }
    }
    for id in list(round, "contract") {
        spines.insert(claim(id, 2)?, Offset::default());
    }
    let mut handovers = Vec::new();
    for pair in list(round, "handover") {
        claim(&pair[0], 1).and(claim(&pair[1], 2))?;
        let [choice] = between(state, kept, &pair[0], &pair[1])?[..] else {
            return Err(FaultKind::Illegal);
        };
        handovers.push(choice);
    }
    let anchor = ends(state, round.get("anchor").unwrap_or(&0.into()))?[0];

    let holder = |own: End, other: End| {
        if on_new_head.contains(&(own.0, node(other))) { (own.0, 1) } else { own }
    };
    let body_edges = spines
        .iter()
        .map(|(&id, &spine)| ((id, 0), (id, 1), spine, [state[id][0], *state[id].last().unwrap()]));
    let bond_edges = kept
        .iter()
        .map(|&(u, v)| (holder(u, v), holder(v, u), node(v) - node(u), [node(u), node(v)]));
    let edges: Vec<_> = body_edges.chain(bond_edges).collect();
    let mut links: BTreeMap<End, Vec<(End, Offset)>> = BTreeMap::new();
    for &(u, v, way, _) in &edges {
        links.entry(u).or_default().push((v, way));
        links.entry(v).or_default().push((u, -way));
    }
    let (mut place, mut waiting) = (BTreeMap::from([(anchor, node(anchor))]), vec![anchor]);
    while let Some(u) = waiting.pop() {
        for &(v, way) in links.get(&u).into_iter().flatten() {
            match place.insert(v, place[&u] + way) {
                None => waiting.push(v),
                Some(earlier) if earlier != place[&v] => return Err(FaultKind::Structural),
                Some(_) => {}
            }
        }
    }

    let size = |id: usize| {
        if spines.get(&id).is_some_and(|&spine| spine != Offset::default()) { 2 } else { 1 }
    };
    let mut next: State =
        (0..state.len()).map(|id| (0..size(id)).map(|end| place[&(id, end)]).collect()).collect();
    for ((taker, _), (giver, end)) in handovers {
        let taken = next[giver].remove(end);
        next[taker].push(taken);
    }
    if occupants(&next).len() < next.iter().map(Vec::len).sum() {
        return Err(FaultKind::Overlap);
    }
    let segments: Vec<Segment> =
        edges.iter().map(|(u, v, _, before)| [*before, [place[u], place[v]]]).collect();
    let any_meet = || (0..segments.len()).any(|i| (0..i).any(|j| meet(segments[i], segments[j])));
    if swept && any_meet() { Err(FaultKind::Swept) } else { Ok(next) }
}

/// Two segments that start apart first touch when an end of one is on the other. So it is enough
/// to look at the times at which two ends agree in x, y or x + y, with the usual test for crossing.
fn meet(a: Segment, b: Segment) -> bool {
    if (0..2).any(|when| a[when].iter().any(|node| b[when].contains(node))) {
        return false;
    }
    let axes: [fn(Node) -> i64; 3] = [|n| n.x.into(), |n| n.y.into(), |n| (n.x + n.y).into()];
    let pairs = axes.into_iter().flat_map(|axis| {
        (0..4).map(move |k| [0, 1].map(|when| axis(a[when][k / 2]) - axis(b[when][k % 2])))
    });
    let mut times = pairs
        .filter(|&[before, after]| before * after <= 0 && before != after)
        .map(|[before, after]| (before.abs(), (before - after).abs()));
    times.any(|(elapsed, whole)| {
        let at = |s: Segment, end: usize| {
            [axes[0], axes[1]]
                .map(|axis| axis(s[0][end]) * (whole - elapsed) + axis(s[1][end]) * elapsed)
        };
        let ([p, q], [r, s]) = ([at(a, 0), at(a, 1)], [at(b, 0), at(b, 1)]);
        let side = |a: [i64; 2], b: [i64; 2], c: [i64; 2]| {
            ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
        };
        let boxes_overlap =
            (0..2).all(|k| p[k].min(q[k]) <= r[k].max(s[k]) && r[k].min(s[k]) <= p[k].max(q[k]));
        boxes_overlap && side(p, q, r) * side(p, q, s) <= 0 && side(r, s, p) * side(r, s, q) <= 0
    })
}

/// The last state of a saved plan, and its fault with the round.
pub fn replay(start: &Structure, plan: &Value, swept: bool) -> (State, Option<(FaultKind, usize)>) {
    let mut state = state(start);
    for (round, number) in list(plan, "steps").iter().zip(1..) {
        match release(&state, round).and_then(|kept| advance(&state, &kept, round, swept)) {
            Ok(next) => state = next,
            Err(kind) => return (state, Some((kind, number))),
        }
    }
    (state, None)
}
