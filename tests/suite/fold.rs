//! `fold`: right in motion too, forwards and reversed, and short.

use std::collections::BTreeSet;

use amoebug::Algorithm::{Auto, Fold, UniversalFast};
use amoebug::{Dir, Kind, Node, Position, Run, Scenario, Structure};
use clap::ValueEnum;

use crate::support::{Rng, SMALL, View, amoebug, assert_contains, nodes, plan, structure, walk};

/// To a line, and back to the start.
#[track_caller]
fn there_and_back(start: &Structure) -> Run {
    let scenario = Scenario::new(start.clone()).with_algorithm(Fold).with_target(start.clone());
    let run = scenario.swept().run().unwrap();
    assert_eq!(run.reached(), Some(true), "{start:?}: {run}");
    run
}

fn fewest_rows(structure: &Structure) -> usize {
    let sections: [fn(&Node) -> i32; 3] = [|n| n.y, |n| n.x, |n| n.x + n.y];
    let count = |section| nodes(structure).iter().map(section).collect::<BTreeSet<_>>().len();
    sections.map(count).into_iter().min().unwrap()
}

#[test]
fn every_small_structure_and_seeded_ones_of_every_kind_fold_and_unfold_in_every_orientation() {
    for nodes in SMALL.iter().flatten() {
        there_and_back(&structure(nodes));
    }
    let mut halvings = 0;
    for &kind in Kind::value_variants() {
        for (view, seed) in View::all().into_iter().zip(0..) {
            let start = kind.generate(1 + Rng::new(seed).below(400), seed).unwrap();
            let run = there_and_back(&structure(&view.nodes(&nodes(&start))));
            let counts = run.span_counts();
            assert!(!counts.contains_key("universal-fast") && !counts.contains_key("comb"));
            halvings += counts.get("halve").unwrap_or(&0);
        }
    }
    assert!(halvings > 500, "{halvings}");
}

#[test]
fn ten_thousand_of_every_kind_take_at_most_three_log_n_rounds() {
    for &kind in Kind::value_variants() {
        let run = plan(&kind.generate(10_000, 3).unwrap(), Fold);
        assert!(run.end().is_line() && run.rounds() <= 39, "{kind:?}: {run}");
    }
}

#[test]
fn teeth_that_catch_one_after_another_take_few_rounds() {
    // With whole runs alone, this takes over 100.
    assert!(plan(&Kind::Teeth.generate(100_000, 0).unwrap(), Fold).rounds() <= 24);
}

#[test]
fn a_large_structure_that_is_heading_for_many_rounds_gets_every_choice_tried() {
    let mut all = nodes(&Kind::Teeth.generate(40_000, 0).unwrap());
    for dir in [Dir::NW, Dir::NE] {
        all.extend(walk(Node::new(0, 19) + dir, &[(16_398, dir)]));
    }
    // With only the two choices that its size allows, this takes 49.
    assert!(plan(&structure(&all), Fold).rounds() <= 45);
}

#[test]
fn each_halving_has_its_phases_in_order_and_halves_the_rows() {
    let run = plan(&Kind::Maze.generate(2000, 0).unwrap(), Fold);
    let halvings: Vec<_> = run.spans().filter(|span| span.name() == "halve").collect();
    assert!(halvings.len() >= 3);
    for halving in halvings {
        let (first, last) = halving.rounds().into_inner();
        let is_its_phase = |span: &amoebug::SpanRef| {
            span.parent()
                .is_some_and(|outer| outer.name() == "halve" && outer.rounds() == halving.rounds())
        };
        let phases: Vec<_> =
            run.spans().filter(is_its_phase).map(|span| (span.name(), span.rounds())).collect();
        assert_eq!(
            phases,
            [
                ("stretch", first..=first),
                ("squeeze", first + 1..=last - 1),
                ("collapse", last..=last)
            ]
        );
        let [before, after] = [first - 1, last].map(|done| run.structure_at(Position::after(done)));
        assert!(after.bodies().all(|body| body.head().is_none()));
        assert!(fewest_rows(&after) <= fewest_rows(&before) * 2 / 3);
    }
}

#[test]
fn it_stops_halving_once_the_structure_is_monotone() {
    let run = plan(&Kind::Monotone.generate(500, 0).unwrap(), Fold);
    assert!(run.rounds() <= 6 && !run.span_counts().contains_key("halve"), "{run}");
    let line = plan(&Kind::Line.generate(5, 0).unwrap(), Fold);
    assert_eq!((line.rounds(), line.spans().count()), (0, 1));
}

#[test]
fn far_from_the_origin_nothing_overflows() {
    let sides = Dir::ALL.map(|dir| (300, dir));
    let ring = walk(Node::new(99_999_000, 99_999_000), &sides);
    assert!(plan(&structure(&ring[1..]), Fold).end().is_line());
}

#[test]
fn auto_takes_fold_just_where_it_is_shortest() {
    let (mut folded, mut passed_over) = (0, 0);
    for (kind, seed) in
        [Kind::Maze, Kind::Blob, Kind::Walk, Kind::Teeth].into_iter().cycle().zip(0..80)
    {
        let start = kind.generate(30 + 5 * seed as usize, seed).unwrap();
        let [auto, fold, fast] =
            [Auto, Fold, UniversalFast].map(|algorithm| plan(&start, algorithm));
        assert!(auto.rounds() <= fold.rounds().min(fast.rounds()));
        if auto.span_counts().contains_key("fold") {
            assert!(fold.rounds() < fast.rounds());
            folded += 1;
        } else {
            passed_over += 1;
        }
    }
    assert!(folded > 10 && passed_over > 10, "{folded} and {passed_over}");
}

#[test]
fn the_phases_explain_themselves_with_their_values_in_a_saved_plan_too() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("plan.yaml").display().to_string();
    assert_eq!(amoebug(&format!("run --example fold --save {saved}")).status, 0);
    for source in ["--example fold", &saved] {
        let screen = amoebug(&format!("render {source} --size 200x50")).out;
        assert_contains(&screen, &["4 rows become 2", "3 columns with two", "1 making room"]);
    }
}
