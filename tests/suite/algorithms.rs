//! The algorithms: their end shapes and bounds, on all small structures and on seeded large ones.

use std::collections::{BTreeMap, BTreeSet};

use amoebug::Algorithm::{self, *};
use amoebug::{Class, Dir, ErrorKind, Id, Kind, Node, Run, Scenario, Structure};

use crate::support::{
    Rng, SMALL, View, assert_contains, nodes, normalised, plan, states, structure, walk,
};

const TANGLED: [Kind; 7] =
    [Kind::Blob, Kind::Tree, Kind::Maze, Kind::Sponge, Kind::Walk, Kind::Ring, Kind::Ladder];
const TO_A_LINE: [Algorithm; 9] = [
    Fold,
    Monotone2Line,
    Monotone2LineFast,
    Histogram2Line,
    StarConvex2Line,
    Universal,
    UniversalFast,
    Unroll,
    Spiral2Line,
];

fn small() -> impl Iterator<Item = Structure> {
    SMALL.iter().flatten().map(|nodes| structure(nodes))
}

/// Seeded structures of a kind, in every orientation.
fn seeded(kind: Kind, count: u64, max_size: usize) -> impl Iterator<Item = Structure> {
    (0..count).map(move |seed| {
        let generated = kind.generate(1 + Rng::new(seed).below(max_size), seed).unwrap();
        structure(&View::all()[seed as usize % 12].nodes(&nodes(&generated)))
    })
}

/// The run of an algorithm, which must apply just if the start is of its class.
fn attempt(start: &Structure, algorithm: Algorithm) -> Option<Run> {
    let class = match algorithm {
        Monotone2Line | Monotone2LineFast => Class::Monotone,
        Histogram2Line => Class::Histogram,
        StarConvex2Monotone | StarConvex2Line => Class::StarConvex,
        Unroll | Spiral2Line => Class::Spiral,
        _ => return Some(plan(start, algorithm)),
    };
    if class.holds(start) {
        return Some(plan(start, algorithm));
    }
    let refusal = Scenario::new(start.clone()).with_algorithm(algorithm).run().unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::DoesNotApply);
    None
}

fn has_connected_columns(structure: &Structure) -> bool {
    let nodes = nodes(structure);
    let tops = nodes.iter().filter(|&&node| structure.id_at(node + Dir::NE).is_none()).count();
    nodes.len() == structure.size()
        && tops == nodes.iter().map(|node| node.x).collect::<BTreeSet<_>>().len()
}

fn rows(structure: &Structure) -> usize {
    nodes(structure).iter().map(|node| node.y).collect::<BTreeSet<_>>().len()
}

#[test]
fn every_structure_of_up_to_seven_reaches_a_line_and_auto_is_shortest() {
    assert_eq!(SMALL.iter().map(Vec::len).collect::<Vec<_>>(), [1, 3, 11, 44, 186, 814, 3652]);
    let bounds = [
        (Monotone2Line, 16),
        (Monotone2LineFast, 6),
        (Histogram2Line, 10),
        (StarConvex2Line, 26),
        (Spiral2Line, 136),
    ];
    let mut applied = [0; 5];
    for start in small() {
        let runs = TO_A_LINE.map(|algorithm| attempt(&start, algorithm));
        assert!(runs.iter().flatten().all(|run| run.end().is_line()), "{start:?}");
        let rounds = |algorithm| {
            runs[TO_A_LINE.iter().position(|&a| a == algorithm).unwrap()].as_ref().map(Run::rounds)
        };
        for ((algorithm, bound), applied) in bounds.into_iter().zip(&mut applied) {
            let Some(rounds) = rounds(algorithm) else { continue };
            assert!(rounds <= bound, "{algorithm} on {start:?}");
            *applied += 1;
        }
        assert!(rounds(UniversalFast).unwrap() <= rounds(Universal).unwrap(), "{start:?}");
        let auto = plan(&start, Auto);
        assert!(
            auto.end().is_line() && runs.iter().flatten().all(|run| auto.rounds() <= run.rounds()),
            "{start:?}"
        );
    }
    assert!(applied.iter().all(|&starts| starts > 200), "{applied:?}");
}

#[test]
fn monotone2line_takes_at_most_16_rounds_on_any_axis_and_uses_every_rule() {
    let (mut most, mut names) = (0, BTreeSet::new());
    for start in seeded(Kind::Monotone, 360, 400) {
        let run = plan(&start, Monotone2Line);
        assert!(run.end().is_line());
        most = most.max(run.rounds());
        names.extend(run.span_counts().into_keys().map(str::to_owned));
    }
    assert_eq!(most, 16);
    let rules = ["rule0", "rule1", "rule2", "rule3a", "rule3b", "rule3c", "rule3d", "rule3e"];
    assert_eq!(
        names.iter().collect::<Vec<_>>(),
        [&["monotone2line"][..], &rules, &["shear"]].concat()
    );
}

#[test]
fn monotone2line_fast_takes_at_most_6_rounds_in_motion_too_and_auto_and_universal_fast_use_it() {
    let mut most = 0;
    for start in seeded(Kind::Monotone, 300, 300).chain(seeded(Kind::Histogram, 50, 100)) {
        let run =
            Scenario::new(start.clone()).with_algorithm(Monotone2LineFast).swept().run().unwrap();
        assert!(run.is_ok() && run.end().is_line(), "{start:?}: {run}");
        assert!(plan(&start, Auto).rounds() <= run.rounds());
        most = most.max(run.rounds());
    }
    assert_eq!(most, 6);
    let run = plan(&Kind::Blob.generate(500, 1).unwrap(), UniversalFast);
    assert!(run.span_counts().contains_key("monotone2line-fast"));
}

#[test]
fn histogram2line_never_crosses_the_axes_through_its_corner() {
    for seed in 0..360 {
        let view = View::all()[seed as usize % 12];
        let mut own =
            nodes(&Kind::Histogram.generate(1 + Rng::new(seed).below(150), seed).unwrap());
        // A last column like this leaves only two ways to read the histogram: from either end of its base.
        let right = own.iter().map(|node| node.x).max().unwrap();
        own.extend(
            walk(Node::new(right + 1, 0), &[(2, Dir::E), (3, Dir::NE)])
                .into_iter()
                .chain(walk(Node::new(right + 4, 0), &[(2, Dir::E)])),
        );
        own.extend(walk(Node::new(right + 6, 1), &[(2, Dir::NE)]));
        let run = plan(&structure(&view.nodes(&own)), Histogram2Line);
        let n = own.len() as i32;
        assert!(
            run.rounds() <= 10
                && normalised(nodes(run.end()))
                    == normalised(view.nodes(&walk(own[0], &[(n - 1, Dir::E)])))
        );
        let quadrant: BTreeSet<Node> = view
            .nodes(&(0..n * 30).map(|k| Node::new(k / 30, k % 30)).collect::<Vec<_>>())
            .into_iter()
            .collect();
        assert!(
            states(&run).iter().flat_map(nodes).all(|node| quadrant.contains(&node)),
            "seed {seed}"
        );
    }
}

#[test]
fn star_convex_structures_become_monotone_in_10_rounds_and_a_line_in_26() {
    for start in
        seeded(Kind::StarConvex, 200, 500).chain(seeded(Kind::Convex, 24, 300)).chain(small())
    {
        let Some(run) = attempt(&start, StarConvex2Monotone) else {
            assert!(start.size() <= 7);
            continue;
        };
        assert!(run.rounds() <= 10 && has_connected_columns(run.end()), "{start:?}");
        let run = plan(&start, StarConvex2Line);
        assert!(run.rounds() <= 26 && run.end().is_line());
    }
    let hexagon = plan(&Kind::Hexagon.generate(61, 0).unwrap(), StarConvex2Monotone);
    assert_eq!(hexagon.span_counts()["histogram2line"], 6);
}

#[test]
fn the_stages_of_the_universal_algorithm_keep_their_promises() {
    for start in TANGLED.into_iter().flat_map(|kind| seeded(kind, 12, 500)) {
        assert!(rows(plan(&start, Arbitrary2Bounded).end()).pow(2) <= start.size());
        let combed = plan(&start, Bounded2Monotone);
        assert!(
            combed.rounds() < 2 * rows(&start) && attempt(combed.end(), Histogram2Line).is_some()
        );
        let [paper, fast] = [Universal, UniversalFast].map(|algorithm| plan(&start, algorithm));
        assert!(paper.end().is_line() && fast.end().is_line() && fast.rounds() <= paper.rounds());
        assert!(fast.rounds() as f64 <= 2.5 * (start.size() as f64).sqrt() + 16.0);
    }
}

#[test]
fn universal_fast_takes_under_a_quarter_of_the_papers_rounds_at_ten_thousand() {
    let ratios = TANGLED.map(|kind| {
        let start = kind.generate(10_000, 0).unwrap();
        let [paper, fast] =
            [Universal, UniversalFast].map(|algorithm| plan(&start, algorithm).rounds());
        assert!(fast <= paper.min(266), "{kind:?}: {fast} against {paper}");
        fast as f64 / paper as f64
    });
    assert!(ratios.iter().product::<f64>().powf(1.0 / 7.0) <= 0.25, "{ratios:?}");
}

#[test]
fn plans_are_deterministic() {
    let start = Kind::Sponge.generate(6000, 5).unwrap();
    assert_eq!(plan(&start, Auto).frames(), plan(&start, Auto).frames());
}

fn spiral(lengths: &[i32], view: View) -> Structure {
    let legs: Vec<(i32, Dir)> =
        (0..).zip(lengths).map(|(k, &length)| (length, Dir::NE.turned(-k))).collect();
    structure(&view.nodes(&walk(Node::new(0, 0), &legs)))
}

/// The lengths of every spiral with at most this many edges.
fn all_spirals(edges: i32) -> Vec<Vec<i32>> {
    let (mut all, mut next) = (vec![Vec::new()], 0);
    while let Some(a) = all.get(next).cloned() {
        let k = a.len();
        if k < 4 || a[k - 1] + a[k - 2] > a[k - 4] + if k > 4 { a[k - 5] } else { 0 } {
            all.extend(
                (1..=edges - a.iter().sum::<i32>()).map(|length| [&a[..], &[length]].concat()),
            );
        }
        next += 1;
    }
    all
}

#[track_caller]
fn check_spiral(start: &Structure) -> Run {
    let run = plan(start, Spiral2Line);
    assert!(run.end().is_line() && run.rounds() <= 136 && !run.span_counts().contains_key("merge"));
    let monotone = plan(start, Spiral2Monotone);
    assert!(
        monotone.rounds() <= 120
            && (has_connected_columns(monotone.end()) || monotone.end().is_line()),
        "{start:?}"
    );
    monotone
}

#[test]
fn unrolling_keeps_the_order_in_two_rounds_a_corner() {
    for (lengths, view) in all_spirals(9)
        .iter()
        .flat_map(|lengths| View::all().into_iter().map(move |view| (lengths, view)))
    {
        let run = plan(&spiral(lengths, view), Unroll);
        assert_eq!(run.rounds(), 2 * lengths.len().saturating_sub(1));
        assert!(
            run.end().is_line()
                && nodes(run.end()).windows(2).all(|pair| (pair[1] - pair[0]).dir().is_some())
        );
    }
}

#[test]
fn all_small_spirals_in_constant_time() {
    let views = View::all();
    for (k, lengths) in all_spirals(14).iter().enumerate() {
        let views =
            if lengths.iter().sum::<i32>() <= 9 { &views[..] } else { &views[k % 12..][..1] };
        views.iter().for_each(|&view| drop(check_spiral(&spiral(lengths, view))));
    }
}

#[test]
fn seeded_spirals_whatever_the_order_of_their_ids() {
    for (seed, start) in (0..).zip(seeded(Kind::Spiral, 150, 700)) {
        let (rng, mut shuffled) = (&mut Rng::new(seed), nodes(&start));
        (1..shuffled.len()).for_each(|k| shuffled.swap(k, rng.below(k + 1)));
        check_spiral(&start);
        check_spiral(&structure(&shuffled));
    }
}

#[test]
fn the_slowest_spiral_reaches_the_bound_and_auto_takes_quick_triangles() {
    let slowest = [1, 1, 1, 4, 15, 3, 36, 1, 37, 3, 39, 3, 42, 1, 1];
    View::all().into_iter().for_each(|view| drop(check_spiral(&spiral(&slowest, view))));
    assert_eq!(check_spiral(&spiral(&slowest, View::all()[0])).rounds(), 120);
    let roomy = Kind::Spiral.generate(8000, 7).unwrap();
    let [auto, paper] = [Auto, Spiral2Line].map(|algorithm| plan(&roomy, algorithm));
    assert!(["spiral2line", "triangle"].iter().all(|name| auto.span_counts().contains_key(name)));
    assert!(auto.rounds() <= 34 + 16 && auto.rounds() < paper.rounds(), "{auto} against {paper}");
}

#[test]
fn hundreds_of_corners_take_no_more_rounds() {
    let diamond: Vec<i32> = (0..302).map(|k| if k % 3 == 1 { 1 } else { 1 + k / 3 * 3 }).collect();
    let run = check_spiral(&spiral(&diamond, View::all()[0]));
    assert_eq!((run.end().size(), run.rounds()), (30_303, 14));
    assert!(run.span_counts()["trapezoid"] > 90 && !run.span_counts().contains_key("unroll"));
}

#[track_caller]
fn check_any_to_any(start: &Structure, target: &Structure, algorithm: Algorithm) -> Run {
    let run = Scenario::new(start.clone())
        .with_algorithm(algorithm)
        .with_target(target.clone())
        .run()
        .unwrap();
    assert_eq!(run.reached(), Some(true), "{algorithm} from {start:?} to {target:?}: {run}");
    assert_eq!(normalised(nodes(run.end())), normalised(nodes(target)));
    run
}

#[test]
fn any_structure_becomes_any_other() {
    let rng = &mut Rng::new(7);
    for all in &SMALL[..6] {
        for target in all {
            check_any_to_any(
                &structure(&rng.pick(all)),
                &structure(target),
                rng.pick(&[Universal, Auto]),
            );
        }
    }
    let kinds = [
        (Kind::Sponge, UniversalFast),
        (Kind::Walk, Universal),
        (Kind::Spiral, Spiral2Line),
        (Kind::StarConvex, StarConvex2Line),
        (Kind::Spiral, Unroll),
    ];
    for ((kind, algorithm), seed) in kinds.into_iter().cycle().zip(0..60) {
        check_any_to_any(
            &kind.generate(150, seed).unwrap(),
            &kind.generate(150, seed + 99).unwrap(),
            algorithm,
        );
    }
}

#[test]
fn with_a_target_universal_fast_takes_at_most_one_shear_more() {
    let rng = &mut Rng::new(3);
    let excess = (0..400).map(|_| {
        let [start, target] = [0; 2].map(|_| structure(&rng.pick(&SMALL[4])));
        let [paper, fast] =
            [Universal, UniversalFast].map(|a| check_any_to_any(&start, &target, a).rounds());
        fast.saturating_sub(paper)
    });
    assert_eq!(excess.max(), Some(2));
}

#[test]
fn reversed_rounds_keep_their_spans() {
    let (line, maze) = (Kind::Line.generate(80, 0).unwrap(), Kind::Maze.generate(80, 0).unwrap());
    let (forwards, backwards) = (plan(&maze, Universal), check_any_to_any(&line, &maze, Universal));
    let mut expected: BTreeMap<&str, usize> = forwards.span_counts();
    ["reverse", "universal", "arbitrary2bounded", "bounded2monotone", "monotone2line"]
        .into_iter()
        .for_each(|name| *expected.entry(name).or_default() += 1);
    assert_eq!((backwards.span_counts(), backwards.rounds()), (expected, forwards.rounds()));
    let shapes =
        |run: &Run| states(run).iter().map(|state| normalised(nodes(state))).collect::<Vec<_>>();
    assert!(shapes(&backwards).into_iter().eq(shapes(&forwards).into_iter().rev()));
}

#[test]
fn an_algorithm_that_does_not_apply_says_why_and_which_would() {
    let ring = Kind::Ring.generate(12, 0).unwrap();
    let refusal = |scenario: Scenario| scenario.run().unwrap_err().to_string();
    let monotone =
        || Scenario::new(Kind::Line.generate(12, 0).unwrap()).with_algorithm(Monotone2Line);
    assert_contains(
        &refusal(Scenario::new(ring.clone()).with_algorithm(Monotone2Line)),
        &["the start", "not monotone", "universal", "spiral2line"],
    );
    assert_contains(&refusal(monotone().with_target(ring)), &["the target", "not monotone"]);
    assert_contains(
        &refusal(monotone().with_target(Kind::Line.generate(5, 0).unwrap())),
        &["12 amoebots", "has 5"],
    );
    assert_contains(
        &refusal(Scenario::parse("start: [[0, 0], [1, 0, NE]]").unwrap().with_algorithm(Universal)),
        &[&format!("amoebot {} is expanded", Id(1)), "auto, settle"],
    );
}

#[test]
fn our_plans_have_no_collision_in_motion() {
    let kinds = [
        (Kind::Monotone, Monotone2Line),
        (Kind::Histogram, Histogram2Line),
        (Kind::StarConvex, StarConvex2Line),
        (Kind::Spiral, Spiral2Line),
        (Kind::Spiral, Unroll),
    ];
    let universal = TANGLED.into_iter().flat_map(|kind| [(kind, Universal), (kind, UniversalFast)]);
    for (kind, algorithm) in kinds.into_iter().chain(universal) {
        for start in seeded(kind, if TANGLED.contains(&kind) { 4 } else { 24 }, 300) {
            let there_and_back =
                Scenario::new(start.clone()).with_algorithm(algorithm).with_target(start);
            let run = there_and_back.swept().run().unwrap();
            assert!(run.is_ok(), "{algorithm} on a {kind:?}: {run}");
        }
    }
}
