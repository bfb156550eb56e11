//! The edit mode: keys in, frames out.

use std::sync::Arc;

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::app::{App, Demand};
use super::tests::{FULL, after, assert_screen, generated, open_input, position, press, settle};
use crate::job::Input;
use crate::{Algorithm, Kind, Node, Run, Scenario};

fn blank() -> App {
    let mut app = open_input(Input::Blank(None));
    app.submit("edit on");
    app
}

fn shown(app: &App) -> &Arc<Run> {
    app.workspace.session.timeline.run()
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
    app.workspace.viewer.has_mouse = true;
    let mut click = |kind, node: Node| {
        let edit_view = app.workspace.viewer.edit_view.as_ref().unwrap();
        let mut cells = (0..24).flat_map(|row| (0..40).map(move |column| (column, row)));
        let (column, row) = cells.find(|&(x, y)| edit_view.node_at(x, y) == Some(node)).unwrap();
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
    assert_eq!(press(&mut app, "q"), Some(Demand::Quit));
    assert_eq!(press(&mut app, "dq"), None);
    assert_screen("edit_question", &after(&mut app, ""));
    assert!(after(&mut app, "n:reload<Enter>").contains("Reload?"));
    press(&mut app, "y");
    settle(&mut app);
    assert!(after(&mut app, "").contains("reloaded; ok: 1 amoebot, 0 rounds"));
    assert!(after(&mut app, "u").contains("ok: 1 amoebot, 1 round"));
    assert_eq!([press(&mut app, "<C-c>"), press(&mut app, "y")], [None, Some(Demand::Quit)]);
    assert_eq!(press(&mut app, "uq"), Some(Demand::Quit));
}

#[test]
fn a_long_plan_is_spoiled_and_repaired_in_place_while_keys_go_on() {
    let mut app = generated(Kind::Walk, 2000, Algorithm::Universal, FULL);
    let first = shown(&app).clone();
    let contracts =
        |(done, round): (usize, crate::Round)| Some((done, *round.contractions().first()?));
    let (done, id) = first.schedule().enumerate().skip(300).find_map(contracts).unwrap();
    press(&mut app, &format!(":break comb<Enter>:goto {done}<Enter>"));
    // One answer at a time, since the next may already be the end of the check.
    let edit = |app: &mut App, line: String| {
        app.workspace.submit_all([line]);
        assert!(app.workspace.advance().unwrap().output.is_ok());
        assert!(after(app, "").contains("checking the later rounds"));
    };
    edit(&mut app, format!("idle {id}"));
    press(&mut app, "pG");
    settle(&mut app);
    assert!(shown(&app).has_failed() && app.workspace.session.timeline.is_at_end());
    assert_eq!(position(&mut app, &format!(":goto {done}<Enter>")), done.to_string());
    edit(&mut app, format!("contract {id}"));
    let look = shown(&app).clone();
    assert!(look.stopped && look.end() == &first.structure_at(look.last_position()));
    settle(&mut app);
    assert_eq!((shown(&app).end(), shown(&app).span_counts()), (first.end(), first.span_counts()));
    assert!(after(&mut app, "c").contains("breakpoint 1"));
}
