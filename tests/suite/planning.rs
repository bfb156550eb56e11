//! A plan in Rust: trying steps, taking them back, and forking.

use amoebug::{
    Algorithm, Builder, Call, Class, Dir, FaultKind, Halt, Kind, Position, Round, Run, Stress,
};

use crate::support::{Rng, Scratch, plan, run_fixture};

/// Everything that a run holds, as the text of its saved plan.
fn saved(run: &Run) -> String {
    let scratch = Scratch::new();
    run.save(scratch.path("plan.yaml")).unwrap();
    scratch.read("plan.yaml")
}

/// A step that follows from its seed, in a span or not. About half of them fail.
fn any_step(plan: &mut Builder, seed: u64) -> Result<(), Halt> {
    let rng = &mut Rng::new(seed);
    let (a, b, dir) = (rng.below(6) as u32, rng.below(6) as u32, rng.pick(&Dir::ALL));
    let step = |plan: &mut Builder| match seed % 5 {
        0 => plan.round(Round::new().expand(a, dir)),
        1 => plan.round(Round::new().contract(a)),
        2 => plan.algorithm(Algorithm::Universal),
        _ => plan.call(Call::shear(a, b, dir)),
    };
    if rng.percent(30) { plan.span_of("mine", [a, b], step) } else { step(plan) }
}

#[test]
fn what_is_tried_or_undone_leaves_no_trace() {
    for seed in 0..60 {
        let (rng, start) = (&mut Rng::new(seed), Kind::Tree.generate(6, seed).unwrap());
        let (mut wanderer, mut kept) = (Builder::new(start.clone()), Vec::new());
        let wander = |plan: &mut Builder| {
            for _ in 0..60 {
                let (step, before) = (rng.below(1 << 30) as u64, plan.structure().clone());
                match rng.below(4) {
                    0 => assert_eq!(plan.undo(), kept.pop().is_some()),
                    1 if any_step(plan, step).is_ok() => kept.push(step),
                    1 => assert!(plan.undo()),
                    _ if plan.attempt(|plan| any_step(plan, step)).is_ok() => kept.push(step),
                    _ => assert_eq!(plan.structure(), &before),
                }
            }
            Ok(())
        };
        wanderer.span("all", wander).unwrap();
        let mut direct = Builder::new(start);
        direct.span("all", |plan| kept.iter().try_for_each(|&s| any_step(plan, s))).unwrap();
        assert_eq!(saved(&wanderer.finish(None)), saved(&direct.finish(None)), "seed {seed}");
    }
}

#[test]
fn an_attempt_returns_its_fault_and_takes_back_only_its_own_steps() {
    let mut plan = Builder::new(Kind::Line.generate(3, 0).unwrap());
    plan.call(Call::shear(0, 2, Dir::NE)).unwrap();
    let fault = plan.attempt(|plan| {
        assert!(!plan.undo());
        plan.round(Round::new().expand(2, Dir::E))?;
        plan.span("cut", |plan| plan.round(Round::new().release(0, 1)))
    });
    let fault = fault.unwrap_err();
    assert_eq!((fault.kind(), fault.round()), (FaultKind::Connectivity, 4));
    assert_eq!((fault.stack(), plan.rounds()), (&["cut".to_owned()][..], 2));
}

#[test]
fn giving_up_is_a_fault_with_the_reason() {
    let mut plan = Builder::new(Kind::Line.generate(3, 0).unwrap());
    let _ = plan.span("search", |plan| Err(plan.give_up("no room")));
    let verdict = "illegal fault in round 1, in search: the planner gives up: no room";
    assert_eq!(plan.finish(None).to_string(), verdict);
}

#[test]
fn a_fork_goes_on_from_any_position_and_leaves_its_run_alone() {
    let sponge = plan(&Kind::Sponge.generate(40, 2).unwrap(), Algorithm::Universal);
    for run in [sponge, run_fixture("needle"), run_fixture("expanded")] {
        let before = saved(&run);
        for rounds in 0..=run.rounds() {
            let (position, mut fork) = (Position::after(rounds), run.fork(Position::after(rounds)));
            assert_eq!(fork.structure(), &run.structure_at(position));
            fork.round(Round::new()).unwrap();
            assert!(fork.undo() && fork.rounds() == rounds);
            let cut = run.fork(position).finish(None);
            assert!(cut.is_ok() && cut.rounds() == rounds);
            assert_eq!(cut.frame(position), run.frame(position));
            while fork.undo() {}
            assert_eq!((fork.structure(), fork.rounds()), (run.start(), 0));
        }
        assert_eq!(saved(&run), before);
    }
}

#[test]
fn a_fork_cuts_its_spans_short_and_an_algorithm_can_go_on() {
    let mut fork = run_fixture("rules/rule2").fork(Position::after(2));
    fork.algorithm(Algorithm::UniversalFast).unwrap();
    let run = fork.finish(None);
    assert!(run.end().is_line());
    let spans = saved(&run);
    assert!(spans.contains("m=4\", parent: 0, rounds: [1, 2]"), "{spans}");
}

#[test]
fn a_planner_in_rust_is_stressed_and_its_failure_shrunk() {
    let choosy = |plan: &mut Builder| match Class::Monotone.holds(plan.structure()) {
        true => plan.algorithm(Algorithm::Monotone2Line),
        false => Err(plan.give_up("not monotone")),
    };
    assert!(Stress::all(5).run(choosy).is_ok_and(|most| (1..=16).contains(&most)));
    let failure = Stress::seeded(Kind::Maze, 80, 10, 1).run(choosy).unwrap_err();
    assert!(
        failure.to_string().ends_with("not monotone") && failure.start().size() == 6,
        "{failure}"
    );

    let fragile = |plan: &mut Builder| {
        assert!(plan.structure().bonds().count() < 3, "too many bonds");
        Ok(())
    };
    let failure = Stress::seeded(Kind::Blob, 30, 3, 1).without_target().run(fragile).unwrap_err();
    assert!(
        failure.to_string().ends_with("it panics: too many bonds") && failure.start().size() == 3
    );
}
