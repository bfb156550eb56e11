//! The five primitives: their end shapes, polygons and bounds, in all 12 orientations.

use std::collections::BTreeSet;

use amoebug::Dir::{self, E, NE, NW, SE, W};
use amoebug::{Body, Builder, Call, FaultKind, Id, Node, NodeName, Run, Scenario, Structure};

use crate::support::{Rng, View, assert_contains, nodes, run_fixture, states, structure, walk};

const ORIGIN: Node = Node::new(0, 0);

/// With the check in motion, which all primitives pass.
fn perform(start: Structure, calls: &[Call]) -> Run {
    let mut plan = Builder::new(start).swept();
    let _ = plan.parallel(calls);
    plan.finish(None)
}

fn set(nodes: impl IntoIterator<Item = Node>) -> BTreeSet<Node> {
    nodes.into_iter().collect()
}

/// A primitive with fixed connection points, inside a tight wall that hangs on those two only.
/// Returns its rounds.
#[track_caller]
fn check_in_polygon(
    view: View,
    call: Call,
    path: &[Node],
    polygon: &[Node],
    goal: &[Node],
) -> usize {
    let (path, polygon, goal) = (view.nodes(path), set(view.nodes(polygon)), set(view.nodes(goal)));
    let wall: Vec<Node> =
        (&set(polygon.iter().flat_map(|node| node.neighbours())) - &polygon).into_iter().collect();
    let run = perform(structure(&[&path[..], &wall].concat()), std::slice::from_ref(&call));
    assert!(run.is_ok(), "{call:?} in {view:?}: {run}");
    for state in states(&run) {
        let bodies: Vec<Body> = state.bodies().collect();
        let (own, rest) = bodies.split_at(path.len());
        assert!(
            rest.iter().copied().eq(wall.iter().map(|&node| Body::from(node))),
            "{call:?} moves the rest"
        );
        assert_eq!(
            [own[0], own[path.len() - 1]],
            [path[0].into(), path[path.len() - 1].into()],
            "{call:?}"
        );
        assert!(
            own.iter().all(|body| polygon.contains(&body.tail())
                && body.head().is_none_or(|head| polygon.contains(&head))),
            "{call:?}"
        );
    }
    assert_eq!(set(nodes(run.end())), &goal | &set(wall), "{call:?} in {view:?}");
    assert!(run.end().bodies().all(|body| body.head().is_none()));
    run.rounds()
}

fn check_parallelogram(view: View, a: i32, b: i32) {
    let polygon: Vec<Node> = (0..=a).flat_map(|x| (0..=b).map(move |y| Node::new(x, y))).collect();
    let call = Call::parallelogram(0, a as u32, (a + b) as u32);
    let rounds = check_in_polygon(
        view,
        call,
        &walk(ORIGIN, &[(a, E), (b, NE)]),
        &polygon,
        &walk(ORIGIN, &[(b, NE), (a, E)]),
    );
    assert_eq!(rounds, if a.min(b) == 0 { 0 } else { 2 });
}

/// With no starting point, the triangle.
fn check_trapezoid(view: View, height: i32, width: i32, start: Option<i32>, quick: bool) -> usize {
    let (h, w, s) = (height as u32, width as u32, start.unwrap_or(0));
    let call = if start.is_some() {
        Call::trapezoid(0, [h, h + w], 2 * h + w, s as u32)
    } else {
        Call::triangle(0, h, 2 * h)
    };
    let polygon: Vec<Node> =
        (0..=height).flat_map(|y| (0..=height + width - y).map(move |x| Node::new(x, y))).collect();
    let arm = walk(Node::new(s, 0), &[(s.min(height), NW), (height - s, NE)]);
    let (path, goal) = (
        walk(ORIGIN, &[(height, NE), (width, E), (height, SE)]),
        [walk(ORIGIN, &[(height + width, E)]), arm].concat(),
    );
    let rounds =
        check_in_polygon(view, if quick { call.quick() } else { call }, &path, &polygon, &goal);
    let bounds = if start.is_some() { [102, 16] } else { [49, 6] };
    assert!(
        rounds <= bounds[usize::from(quick)],
        "{rounds} rounds for height {height}, width {width}, start {start:?}"
    );
    rounds
}

#[test]
fn parallelograms() {
    let rng = &mut Rng::new(1);
    for view in View::all() {
        (0..81).for_each(|k| check_parallelogram(view, k / 9, k % 9));
        check_parallelogram(view, 1 + rng.below(90) as i32, 1 + rng.below(90) as i32);
    }
}

#[test]
fn triangles_take_exactly_the_stated_rounds() {
    let rng = &mut Rng::new(2);
    for view in View::all() {
        for side in (0..=19).chain([20 + rng.below(80) as i32]) {
            let reductions = 5 * ((side.max(1) as usize - 1) % 8);
            let by_the_paper = match side {
                0 | 1 => 0,
                2..=8 => reductions,
                _ => reductions + 14,
            };
            assert_eq!(check_trapezoid(view, side, 0, None, false), by_the_paper, "side {side}");
            assert_eq!(
                check_trapezoid(view, side, 0, None, true),
                2 * (side - 1).clamp(0, 3) as usize,
                "side {side}"
            );
        }
    }
}

#[test]
fn trapezoids_from_every_starting_point() {
    let (rng, views) = (&mut Rng::new(3), View::all());
    for (height, width, quick) in
        (0..=12).flat_map(|h| (0..=4).flat_map(move |w| [(h, w, false), (h, w, true)]))
    {
        let views = if height <= 4 { views.clone() } else { vec![rng.pick(&views)] };
        for (view, start) in
            views.into_iter().flat_map(|view| (0..=height + width).map(move |start| (view, start)))
        {
            check_trapezoid(view, height, width, Some(start), quick);
        }
    }
    for view in views {
        let (height, width) = (13 + rng.below(40), rng.below(60));
        let start = Some(rng.below(height + width + 1) as i32);
        check_trapezoid(view, height as i32, width as i32, start, rng.percent(50));
    }
    assert_eq!(check_trapezoid(View::all()[0], 32, 1, Some(16), false), 102);
}

#[test]
fn shears_stay_in_their_triangle_and_carry_any_load_unturned() {
    // Ahead of the far end, behind its expansion, at both, and all around it.
    let loads: [&[(i32, i32)]; 6] = [
        &[],
        &[(1, 0), (2, 0), (2, 1)],
        &[(1, -1), (2, -2)],
        &[(1, -1), (1, 0), (0, 1)],
        &[(1, -1), (0, 1)],
        &[(1, -1), (1, 0), (0, 1), (-1, 1)],
    ];
    for (view, length, load) in View::all()
        .into_iter()
        .flat_map(|v| (2..=11).flat_map(move |l| loads.map(|load| (v, l, load))))
    {
        let laid_out = |dir: Dir| {
            let load = load.iter().map(|&(x, y)| Node::new(x, y) + dir * length);
            view.nodes(
                &walk(ORIGIN, &[(length, dir)])
                    .into_iter()
                    .chain([ORIGIN + W])
                    .chain(load)
                    .collect::<Vec<_>>(),
            )
        };
        let run = perform(structure(&laid_out(E)), &[Call::shear(0, length as u32, view.dir(NE))]);
        assert_eq!(
            (run.rounds(), nodes(run.end())),
            (2, laid_out(NE)),
            "length {length}, load {load:?}: {run}"
        );
        let triangle = view.nodes(
            &(0..=length)
                .flat_map(|x| (0..=length - x).map(move |y| Node::new(x, y)))
                .collect::<Vec<_>>(),
        );
        let midway: Vec<Body> = states(&run)[1].bodies().take(length as usize + 1).collect();
        assert!(midway.iter().all(|body| triangle.contains(&body.tail())
            && body.head().is_none_or(|head| triangle.contains(&head))));
        assert_eq!(midway[length as usize].head().is_some(), length % 2 == 1 && load.len() < 4);
    }
}

#[test]
fn tunnels_move_each_amoebot_onto_the_body_ahead() {
    let rng = &mut Rng::new(4);
    for (count, pattern) in
        (1..=7).flat_map(|count| (0..1u32 << count).map(move |pattern| (count, pattern)))
    {
        let (heading, mut next) = (rng.pick(&Dir::ALL), ORIGIN);
        let mut dir = heading;
        let (mut bodies, mut path) = (Vec::new(), Vec::<NodeName>::new());
        for id in 0..count {
            let (rear, onward, is_reversed) =
                (next, heading.turned(rng.below(2) as i32), rng.percent(50));
            let (body, name, front) = match pattern >> id & 1 {
                0 => (Body::contracted(rear), Id(id).into(), rear),
                _ if is_reversed => {
                    (Body::expanded(rear + onward, -onward), Id(id).head(), rear + onward)
                }
                _ => (Body::expanded(rear, onward), Id(id).into(), rear + onward),
            };
            dir = heading.turned(rng.below(2) as i32);
            next = front + dir;
            bodies.push(body);
            path.push(name);
        }
        let run = perform(Structure::new(bodies.clone()).unwrap(), &[Call::tunnel(path, dir)]);
        let occupied = |body: Body| set([Some(body.tail()), body.head()].into_iter().flatten());
        let goals = bodies[1..].iter().copied().chain([next.into()]);
        assert!(
            run.is_ok() && run.end().bodies().map(occupied).eq(goals.map(occupied)),
            "{bodies:?}: {run}"
        );
        let alternates = (1..count).all(|id| (pattern >> id ^ pattern >> (id - 1)) & 1 == 1);
        assert!(run.rounds() <= if alternates { 3 } else { count as usize + 2 });
    }
}

#[test]
fn a_tunnel_slides_along_a_wall_that_stays() {
    let wall = walk(ORIGIN, &[(4, E)]);
    let run =
        perform(structure(&[&[Node::new(0, 1)], &wall[..]].concat()), &[Call::tunnel([0], E)]);
    assert_eq!(nodes(run.end()), [&[Node::new(1, 1)], &wall[..]].concat());
}

#[test]
fn calls_in_parallel_carry_each_other() {
    for (view, a, b) in
        View::all().into_iter().flat_map(|view| (0..25).map(move |k| (view, 2 + k / 5, 1 + k % 5)))
    {
        let (joint, far) = (a as u32, (a + b) as u32);
        // A shear, a second one from its far end, and a triangle riding on both.
        let start = view.nodes(&walk(ORIGIN, &[(a, E), (b, E), (1, E), (3, NE), (3, SE)]));
        let calls = [
            Call::shear(0, joint, view.dir(NE)),
            Call::shear(joint, far, view.dir(SE)),
            Call::triangle(far + 1, far + 4, far + 7),
        ];
        let run = perform(structure(&start), &calls);
        let spine = walk(ORIGIN, &[(a, NE), (b, SE), (4, E)]);
        let goal = [&spine[..], &walk(spine[far as usize + 1], &[(3, NE)])].concat();
        assert_eq!(
            (run.rounds(), set(nodes(run.end()))),
            (10, set(view.nodes(&goal))),
            "{a} and {b}: {run}"
        );
    }
}

#[test]
fn two_odd_shears_may_end_on_one_amoebot() {
    let run = perform(
        structure(&walk(ORIGIN, &[(8, E)])),
        &[Call::shear(0, 3, NE), Call::shear(8, 3, NW)],
    );
    assert_eq!(nodes(run.end()), walk(ORIGIN, &[(3, NE), (5, SE)]), "{run}");
}

#[test]
fn a_primitive_without_room_fails_in_the_engine_at_its_own_span() {
    let cases =
        [("tunnel", 1), ("shear", 2), ("parallelogram", 2), ("triangle", 6), ("trapezoid", 8)];
    for (primitive, round) in cases {
        let run = run_fixture(&format!("faults/{primitive}-no-room"));
        let fault = run.fault().unwrap();
        assert_eq!(
            (fault.kind(), fault.round(), fault.stack()[0].as_str()),
            (FaultKind::Overlap, round, primitive)
        );
    }
}

#[test]
fn the_blame_passes_over_a_primitive_that_only_lies_between() {
    // The shear swings a load into a post. A parallelogram works next to the load, and fits.
    let arm = walk(ORIGIN, &[(2, E), (1, E), (2, NE), (2, NW), (1, NW)]);
    let post = walk(ORIGIN + W, &[(2, NW), (5, NE), (1, E)]);
    let run = perform(
        structure(&[arm, post].concat()),
        &[Call::parallelogram(3, 5, 7), Call::shear(0, 2, NE)],
    );
    assert_eq!(
        run.fault().map(|fault| (fault.kind(), fault.stack())),
        Some((FaultKind::Overlap, &["shear".to_owned()][..])),
        "{run}"
    );
}

#[test]
fn a_call_that_does_not_fit_is_illegal_in_its_first_round() {
    let cases = [
        ("{call: shear, from: 0, to: 9, onto: NE}", "there is no amoebot 9"),
        ("{call: shear, from: 0, to: 3, onto: NE}", "no common axis"),
        ("{call: shear, from: 0, to: 2, onto: NW}", "turns onto NE or SE, not NW"),
        ("{call: shear, from: 0, to: 5, onto: E}", "node (0, 1) on its way is free"),
        ("{call: parallelogram, from: 0, via: [1], to: 2}", "no obtuse corner"),
        ("{call: triangle, from: 0, via: [2], to: 3}", "lengths 2 and 1"),
        ("{call: triangle, from: 1, via: [2], to: 3}", "120 degrees"),
        ("{call: trapezoid, from: 1, via: [2, 3], to: 4, start: 3}", "`start` cannot be 3"),
        ("{call: tunnel, path: [0, 2], dir: E}", "does not touch 2"),
        ("{call: tunnel, path: [0, 1, 0], dir: E}", "twice"),
        ("{call: histogram2line}", "not a histogram"),
        (
            "{parallel: [{call: shear, from: 0, to: 2, onto: SE}, {call: shear, from: 1, to: 2, onto: SE}]}",
            "shares amoebot 1",
        ),
    ];
    for (call, why) in cases {
        let text = format!(
            "start: [[0, 0], [1, 0], [2, 0], [2, 1], [1, 2], [0, 2]]\nsteps: [{{}}, {call}]"
        );
        let run = Scenario::parse(&text).unwrap().run().unwrap();
        let fault = run.fault().unwrap_or_else(|| panic!("{call} fits"));
        assert_eq!(
            (fault.kind(), fault.round(), fault.stack().len()),
            (FaultKind::Illegal, 2, 1),
            "{call}"
        );
        assert_contains(fault.message(), &[why]);
        assert!(call.contains(&fault.stack()[0]));
    }
}

#[test]
fn a_filled_parallelogram_is_sheared_in_two_rounds_either_way_with_its_loads() {
    let sizes = [(1, 1), (1, 2), (3, 1), (2, 4), (4, 3), (0, 3)];
    for (view, (long, high)) in View::all().into_iter().flat_map(|view| sizes.map(|s| (view, s))) {
        for (side, onto) in [(Dir::NE, Dir::NW), (Dir::NW, Dir::NE)] {
            let block = |side: Dir| {
                let node = |k: i32| Node::new(k % (long + 1), 0) + side * (k / (long + 1));
                let mut nodes: Vec<Node> = (0..(long + 1) * (high + 1)).map(node).collect();
                nodes.extend([Node::new(0, -1), nodes[nodes.len() - 1] + Dir::NE]);
                view.nodes(&nodes)
            };
            let last = (long + 1) * (high + 1) - 1;
            let mut plan = Builder::new(structure(&block(side))).swept();
            let _ = plan.call(Call::block_shear(0, long as u32, last as u32, view.dir(onto)));
            let run = plan.finish(None);
            assert!(run.is_ok() && run.rounds() == 2, "{long} by {high}, {side}: {run}");
            assert_eq!(run.end(), &structure(&block(onto)));
        }
    }
}
