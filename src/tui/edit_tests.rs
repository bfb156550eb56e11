//! The edit mode: keys in, frames out.

use std::path::Path;
use std::sync::Arc;

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::tests::{FULL, SSH, after, assert_screen, generated, open, position, press};
use super::{App, Request};
use crate::job::Input;
use crate::shapes::Rng;
use crate::{Algorithm, Dir, Kind, Node, Run, Scenario};

/// In the edit mode, with someone there to be asked.
fn editing(mut app: App) -> App {
    app.editing.home.is_attended = true;
    app.submit("edit on");
    app
}

fn blank() -> App {
    editing(App::new(Input::Blank(None).load().unwrap().run().unwrap(), "new".into(), FULL, SSH))
}

fn shown(app: &App) -> &Arc<Run> {
    app.session.timeline.run()
}

fn replayed(app: &mut App, path: &Path) -> Run {
    app.execute(&format!("save! {}", path.display())).unwrap();
    Scenario::load(path).unwrap().run().unwrap()
}

#[test]
fn a_roll_is_drawn_mended_run_and_saved() {
    let (mut app, folder) = (blank(), tempfile::tempdir().unwrap());
    let screens =
        ["", "plllp<Up>hhh ", "d", "<Enter>c", "m", "<Enter>"].map(|keys| after(&mut app, keys));
    assert_screen("edit_roll", &screens.join("\n"));
    let path = folder.path().join("roll.yaml");
    press(&mut app, &format!("S{}<Enter>", path.display()));
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        "version: 1\nstart: [[0, 0], [1, 0], [2, 0], [3, 0], [0, 1]]\nsteps:\n  - expand: [{id: 4, dir: E}]\n  \
         - release: [[0, 4t], [1, 4t]]\n    contract: [4]\n"
    );
}

#[test]
fn a_block_is_filled_and_sheared_by_an_offer() {
    let mut app = blank();
    assert_screen("edit_offer", &after(&mut app, "vl<Up><Up>lF:goto 0<Enter>v<Down><Down>hho"));
    assert_eq!(shown(&app).start().size(), 6);
    press(&mut app, "1");
    assert_eq!((shown(&app).rounds(), shown(&app).is_ok()), (2, true));
}

#[test]
fn a_drawing_in_pieces_and_a_target_of_another_size_say_so() {
    let mut app = blank();
    assert_screen("edit_pieces", &after(&mut app, "lll "));
    assert!(after(&mut app, "d").contains("the start is in 2 pieces; join them first"));
    assert_screen("edit_target", &after(&mut app, "vhhhLT <Up>e"));
    press(&mut app, "<Down>l l TP");
    assert_eq!((shown(&app).reached(), shown(&app).span_counts()["settle"]), (Some(true), 1));
}

#[test]
fn bonds_are_released_carried_and_taken_by_direction() {
    let mut app = blank();
    press(&mut app, "pllphwyd<Enter>rz");
    let expected =
        "start: o o o\nsteps: [{expand: [{id: 1, dir: NW, carry: [2]}]}, {release: [[1h, 0]]}]";
    assert_eq!(shown(&app).frames(), Scenario::parse(expected).unwrap().run().unwrap().frames());
    press(&mut app, "rz<Down>te");
    assert!(after(&mut app, "").contains("round 2: 0 takes 1h"));
}

#[test]
fn the_mouse_points_adds_and_expands() {
    let mut app = blank();
    app.mouse = true;
    let mut click = |kind, node: Node| {
        let bench = &app.pointer.as_ref().unwrap().bench;
        let mut cells = (0..24).flat_map(|row| (0..40).map(move |column| (column, row)));
        let (column, row) = cells.find(|&(x, y)| bench.node_at(x, y, SSH) == Some(node)).unwrap();
        app.handle(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
    };
    click(MouseEventKind::Down(MouseButton::Right), Node::new(1, 0));
    click(MouseEventKind::Down(MouseButton::Left), Node::new(0, 0));
    click(MouseEventKind::Up(MouseButton::Left), Node::new(0, 1));
    let bodies: Vec<String> = shown(&app).end().bodies().map(|body| body.to_string()).collect();
    assert_eq!(bodies, ["(0, 0)-(0, 1)", "(1, 0)"]);
}

#[test]
fn quitting_and_reloading_ask_while_edits_are_unsaved() {
    let mut app = blank();
    assert_eq!(press(&mut app, "q"), Some(Request::Quit));
    assert_eq!(press(&mut app, "dq"), None);
    assert_screen("edit_question", &after(&mut app, ""));
    assert_eq!(
        [press(&mut app, "n:reload<Enter>"), press(&mut app, "y")],
        [None, Some(Request::Reload)]
    );
    assert_eq!([press(&mut app, "<C-c>"), press(&mut app, "y")], [None, Some(Request::Quit)]);
    assert_eq!(press(&mut app, "uq"), Some(Request::Quit));
}

#[test]
fn a_long_plan_is_spoiled_and_repaired_in_place_while_keys_go_on() {
    let mut app = generated(Kind::Walk, 2000, Algorithm::Universal, FULL);
    let (first, finish) = (shown(&app).clone(), |app: &mut App| {
        let task = app.editing.task.take().unwrap();
        app.finish_task(task(Arc::default()));
    });
    let contracts =
        |(done, round): (usize, crate::Round)| Some((done, *round.contractions().first()?));
    let (done, id) = first.schedule().enumerate().skip(300).find_map(contracts).unwrap();
    press(&mut app, &format!(":break comb<Enter>:goto {done}<Enter>:idle {id}<Enter>"));
    assert!(after(&mut app, "").contains("checking the later rounds"));
    assert_eq!(position(&mut app, "pG"), (done - 1).to_string());
    finish(&mut app);
    assert!(shown(&app).has_failed() && app.session.timeline.is_at_end());
    press(&mut app, &format!(":goto {done}<Enter>:contract {id}<Enter>"));
    let look = shown(&app).clone();
    assert!(look.stopped && look.end() == &first.structure_at(look.last_position()));
    finish(&mut app);
    assert_eq!((shown(&app).end(), shown(&app).span_counts()), (first.end(), first.span_counts()));
    assert!(after(&mut app, "c").contains("breakpoint 1"));
}

fn random_edit(rng: &mut Rng, app: &App) -> String {
    let state = app.session.timeline.structure();
    let (id, dir) = (rng.below(state.size()), rng.pick(&Dir::ALL));
    let beside = state.body(crate::Id(id as u32)).tail() + dir;
    let other = state.slot_at(beside).map_or("0".into(), |slot| state.name(slot).to_string());
    let node = format!("{},{}", beside.x, beside.y);
    match rng.below(24) {
        0..3 => format!("goto {}", rng.below(2 * shown(app).rounds() + 2) as f64 / 2.0),
        3 => ["goto 0", "goto end"][rng.below(2)].into(),
        4 | 5 => format!("add {node}"),
        6 => format!("remove {id}"),
        7 | 8 => format!("expand {id} {dir}"),
        9 | 10 => format!("contract {id}"),
        11 => format!("release {id} {other}"),
        12 => format!("bond {id} {other}"),
        13 => format!("{} {id} {other}", ["carry", "handover"][rng.below(2)]),
        14 => format!("idle {id}"),
        15 => format!("offer {id} {} 1", rng.below(state.size())),
        16 => format!("do {{label: try, pose: [[{id}, {}, {dir}]]}}", node),
        17 => ["target here", "target line", "target none", "do {call: auto}"][rng.below(4)].into(),
        _ => ["mend", "cut", "plan", "plan", "undo", "redo"][rng.below(6)].into(),
    }
}

#[test]
fn what_is_saved_replays_to_what_is_shown_and_undoing_all_gives_the_first_plan() {
    let fixtures = [
        "rounds",
        "needle",
        "rules/rule2",
        "primitives/parallel",
        "algorithms/any-to-any",
        "expanded",
    ];
    let (folder, mut saved) = (tempfile::tempdir().unwrap(), 0);
    let whole = |run: &Run| {
        let spans = run.spans().map(|span| format!("{} {:?}", span.name(), span.rounds()));
        (run.frames(), run.to_string(), Vec::from_iter(spans))
    };
    for (seed, fixture) in (0..36).zip(fixtures.iter().cycle()) {
        let (rng, mut app, path) =
            (&mut Rng::new(seed), open(fixture), folder.path().join("a.yaml"));
        std::fs::copy(format!("{}/fixtures/{fixture}.yaml", crate::testing::ROOT), &path).unwrap();
        let (first, mut lines) = (whole(shown(&app)), Vec::new());
        let comment = std::fs::read_to_string(&path).unwrap().lines().next().unwrap().to_owned();
        for _ in 0..40 {
            lines.push(random_edit(rng, &app));
            let is_whole = |app: &App| {
                app.editing
                    .draft()
                    .is_some_and(|d| d.flaw_of_start().or(d.flaw_of_target()).is_none())
            };
            // A file whose algorithm does not apply is refused, where the screen shows a fault.
            let is_given_up = |app: &App| shown(app).to_string().contains("gives up");
            if app.execute(&lines[lines.len() - 1]).is_ok() && is_whole(&app) && !is_given_up(&app)
            {
                assert_eq!(
                    whole(&replayed(&mut app, &path)),
                    whole(shown(&app)),
                    "{fixture}: {lines:?}"
                );
                saved += 1;
            }
        }
        assert!(std::fs::read_to_string(&path).unwrap().contains(&comment));
        while app.execute("undo").is_ok() {}
        assert_eq!(whole(shown(&app)), first, "{fixture}: {lines:?}");
    }
    assert!(saved > 500, "{saved}");
}
