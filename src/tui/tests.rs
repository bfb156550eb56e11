//! Keys in, frames out.

use std::path::Path;
use std::sync::Arc;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::app::{App, Demand};
use super::picker::{Choosing, Outcome};
use crate::debugger::GROUPS;
use crate::job::{External, Input, Job, Recipe, examples};
use crate::plan::Unfit;
use crate::shapes::{Kind, Rng};
use crate::testing::{ROOT, assert_generated};
use crate::view::{Theme, to_text};
use crate::workspace::{Opened, Window, Work, Workspace, help};
use crate::{Algorithm, Run, Scenario};

pub(super) const FULL: Theme = Theme { unicode: true, colour: true };
pub(super) const SSH: Size = Size::new(80, 24);

pub(super) fn run(fixture: &str) -> Run {
    Scenario::load(format!("{ROOT}/fixtures/{fixture}.yaml")).unwrap().run().unwrap()
}

fn attended(opened: Opened, job: Option<Job>, theme: Theme) -> App {
    let mut workspace = Workspace::new(opened, job, Window { theme, size: SSH });
    workspace.attend(Arc::new(|| {}));
    App::new(workspace)
}

pub(super) fn titled(run: Run, title: &str, theme: Theme) -> App {
    attended(Opened::of_run(Run { name: Some(title.into()), ..run }), None, theme)
}

pub(super) fn open(fixture: &str) -> App {
    titled(run(fixture), &format!("{fixture}.yaml"), FULL)
}

pub(super) fn open_input(input: Input) -> App {
    let job = Job { input, recipe: Recipe::default() };
    attended(Opened::of_job(&job, Unfit::IsAnError).unwrap(), Some(job), FULL)
}

pub(super) fn generated(kind: Kind, size: usize, algorithm: Algorithm, theme: Theme) -> App {
    let scenario = Scenario::new(kind.generate(size, 1).unwrap()).with_algorithm(algorithm);
    titled(scenario.run().unwrap(), "large", theme)
}

/// Waits for the slow work.
pub(super) fn settle(app: &mut App) {
    while app.workspace.work() != Work::Idle {
        std::thread::sleep(std::time::Duration::from_millis(1));
        app.catch_up();
    }
}

/// Characters stand for themselves, and `<Right>` or `<C-c>` for other keys.
pub(super) fn press(app: &mut App, mut keys: &str) -> Option<Demand> {
    use KeyCode::*;
    while let Some(first) = keys.chars().next() {
        let name =
            keys.strip_prefix('<').and_then(|rest| rest.split_once('>')).map(|(name, _)| name);
        keys = &keys[name.map_or(first.len_utf8(), |name| name.len() + 2)..];
        let named = |name: &str| {
            [Left, Right, Up, Down, Enter, Esc, Tab, Backspace, Home]
                .into_iter()
                .find(|code| format!("{code:?}") == name)
        };
        let event = match name.map(|name| (name.split_once('-'), named(name))) {
            None => KeyEvent::from(Char(first)),
            Some((Some((held, key)), _)) => KeyEvent::new(
                Char(key.parse().unwrap()),
                if held == "C" { KeyModifiers::CONTROL } else { KeyModifiers::ALT },
            ),
            Some((_, code)) => code.unwrap().into(),
        };
        app.handle(Event::Key(event));
    }
    app.demand.take()
}

pub(super) fn after(app: &mut App, keys: &str) -> String {
    press(app, keys);
    frame(app)
}

/// Once its chart is there.
fn frame(app: &App) -> String {
    app.workspace.session.timeline.run().measure_now();
    let size = app.workspace.viewer.window.size;
    let mut buffer = Buffer::empty(Rect::new(0, 0, size.width, size.height));
    app.draw(None, &mut buffer);
    to_text(&buffer)
}

pub(super) fn position(app: &mut App, keys: &str) -> String {
    press(app, keys);
    app.workspace.session.timeline.position().to_string()
}

#[track_caller]
pub(super) fn assert_screen(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => format!("{ROOT}/snapshots"), prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(format!("screen_{name}"), text);
    });
}

#[test]
fn panes_and_overlays() {
    for (name, fixture, keys) in [
        ("opening", "universal", ""),
        ("breakpoint", "universal", ":break rule2<Enter>c<Up>"),
        ("end", "universal", "c"),
        ("failing_plan", "needle", ""),
        ("failing_span", "needle", "!F"),
        ("cursor", "rules/rule2", "<Right>s<Down>"),
        ("ids", "primitives/trapezoid", "in"),
        ("panned", "universal", "llk"),
        ("compact", "universal", "<Right>-"),
        ("help", "universal", "?"),
        ("help_scrolled", "universal", "? "),
        ("legend", "rounds", "L"),
        ("answer", "needle", ":where<Enter>"),
        ("tall", "primitives/triangle", "3n<Right>"),
        ("folded", "rules/rule3d", "P<Right>"),
        ("spiral", "algorithms/spiral2line", ""),
        ("completion", "needle", ":break tri<Tab><Tab>"),
        ("slip", "needle", ":brake shear<Enter>"),
    ] {
        assert_screen(name, &after(&mut open(fixture), keys));
    }
}

#[test]
fn the_examples_are_grouped_filtered_and_played() {
    let mut choosing = Choosing::new().unwrap();
    let mut screen_after = |keys: &str, half_rounds: usize| {
        for key in keys.chars() {
            let key = if key == '<' { KeyCode::Backspace } else { KeyCode::Char(key) };
            assert_eq!(choosing.press(key).unwrap(), Outcome::GoOn);
        }
        (0..half_rounds).for_each(|_| choosing.play());
        let mut buffer = Buffer::empty(Rect::new(0, 0, 80, 24));
        choosing.draw(FULL, &mut buffer);
        to_text(&buffer)
    };
    assert_screen("examples", &screen_after("", 3));
    assert_screen("examples_filtered", &screen_after("shear", 1));
    assert!(screen_after("q", 1).contains("No example has that."));
    assert!(screen_after("<<<<<<Section 6 LINE", 0).contains("> spiral2line"));
    choosing.press(KeyCode::Esc).unwrap();
    assert_eq!(choosing.press(KeyCode::Char('q')).unwrap(), Outcome::Quit);
    assert!(examples::all().iter().all(|example| !example.name.starts_with(['j', 'k', 'q'])));
}

#[test]
fn the_layout_adapts() {
    for (width, height) in [(40, 12), (132, 43), (250, 70), (30, 3)] {
        let mut app = open("universal");
        app.resize(Size::new(width, height));
        assert_screen(
            &format!("{width}x{height}"),
            &after(&mut app, ":b tunnel<Enter>c<Right>:select 32<Enter>"),
        );
    }
}

#[test]
fn a_hundred_thousand_and_their_line_both_fit() {
    let mut app = generated(Kind::Monotone, 100_000, Algorithm::Monotone2Line, FULL);
    for (name, keys) in [("map", "<Right>"), ("overview", "gx"), ("overview_line", "G")] {
        assert_screen(name, &after(&mut app, keys));
    }
    assert_screen(
        "overview_ascii",
        &after(
            &mut generated(Kind::Walk, 4000, Algorithm::Universal, Theme::PLAIN),
            ":b comb<Enter>cz",
        ),
    );
}

#[test]
fn stepping_back_restores_the_frame() {
    assert_eq!(
        after(&mut open("universal"), "n<Right><Right><Left><Left>"),
        after(&mut open("universal"), "n")
    );
}

#[test]
fn enter_repeats_and_a_count_comes_before_a_key() {
    let mut app = open("universal");
    let keys =
        ["5n", "<Enter>", "3<Left>", "12G", ":next 2<Enter><Enter>", ":where<Enter>q<Enter>"];
    assert_eq!(keys.map(|keys| position(&mut app, keys)), ["5", "10", "8.5", "12", "16", "18"]);
}

#[test]
fn moves_glide_and_releases_do_not() {
    let mut app = open("primitives/shear");
    let mut shares = |keys: &str| {
        press(&mut app, keys);
        app.gliding.iter().rev().copied().collect::<Vec<_>>()
    };
    assert!(shares("<Right>").is_empty());
    assert_eq!(shares("<Right>"), [0.25, 0.5, 0.75]);
    assert_eq!(shares("<Left>"), [0.75, 0.5, 0.25]);
    assert!(shares("v<Right>").is_empty());
    let mut buffer = Buffer::empty(Rect::new(0, 0, 80, 24));
    app.draw(Some(0.5), &mut buffer);
    assert_screen("gliding", &to_text(&buffer));
}

#[test]
fn with_room_now_and_next_stand_side_by_side() {
    let mut app = open("algorithms/monotone2line");
    app.resize(Size::new(160, 45));
    assert_screen("now_and_next", &after(&mut app, ":goto 2.5<Enter>"));
}

#[test]
fn b_toggles_a_breakpoint_on_the_selected_span() {
    let mut app = open("rules/rule2");
    assert_eq!([position(&mut app, "bc"), position(&mut app, "bgc")], ["2", "4"]);
}

#[test]
fn play_stops_at_breakpoints_and_pauses() {
    let mut app = open("rules/rule2");
    press(&mut app, "b ");
    (0..99).for_each(|_| app.tick());
    assert_eq!((position(&mut app, ""), app.workspace.viewer.is_playing), ("2".into(), false));
    press(&mut app, "> ");
    app.tick();
    assert_eq!((press(&mut app, "<C-c>"), app.tick_length().as_millis()), (None, 125));
    app.tick();
    assert_eq!(
        (position(&mut app, ""), press(&mut app, "<C-c>")),
        ("2.5".into(), Some(Demand::Quit))
    );
}

#[test]
fn the_prompt_edits_recalls_and_completes() {
    let mut app = open("universal");
    assert_eq!(position(&mut app, ":oto 3x<C-h><Home>g<C-j>"), "3");
    assert_eq!(position(&mut app, ":ne<Tab>2<Enter>:<Up><Enter>"), "7");
    assert_eq!(position(&mut app, ":<Up><Up><Up><Down><Up><Enter>"), "3");
    assert_eq!(position(&mut app, ":goto 9<C-c>:goto 8<Esc>:goto 5 6<C-w><Enter>"), "5");
    assert_eq!(position(&mut app, ":b mono<Tab>if ro<Tab>== 22<Enter>c"), "21");
}

#[test]
fn a_large_run_is_measured_behind_the_keys_and_only_if_that_is_wanted() {
    let is_measured = |app: &App| app.workspace.session.timeline.run().known_measures().is_some();
    let mut app = generated(Kind::Sponge, 4000, Algorithm::Universal, FULL);
    let (wake, woken) = std::sync::mpsc::channel();
    app.workspace.viewer.chart(&app.workspace.session, None).unwrap();
    app.workspace.attend(Arc::new(move || _ = wake.send(())));
    assert_eq!(position(&mut app, "n:print holes<Enter>"), "1");
    assert!(!is_measured(&app));

    // The commands wait for their turn, and none is lost.
    press(&mut app, ":watch if rows == 1<Enter>c");
    woken.recv().unwrap();
    app.catch_up();
    assert!(app.workspace.session.timeline.is_at_end() && is_measured(&app));
    assert!(frame(&app).contains("rows == 1 has become true"));
}

#[test]
fn keys_as_other_terminals_and_slow_links_send_them() {
    let mut app = open("universal");
    app.handle(Event::Key(KeyEvent::new_with_kind(
        KeyCode::Right,
        KeyModifiers::NONE,
        KeyEventKind::Release,
    )));
    assert_eq!(position(&mut app, "<Esc>[C<Esc>[A<C-n>"), "0");
    assert_eq!(position(&mut app, ":goto<A-n>"), "1");
    assert_eq!(
        [press(&mut app, "<C-z>"), press(&mut app, "<C-l>")],
        [Some(Demand::Suspend), Some(Demand::Repaint)]
    );
    app.handle(Event::Key(KeyEvent::new(KeyCode::Char('G'), KeyModifiers::SHIFT)));
    assert_eq!(position(&mut app, ":"), "28");
    app.handle(Event::Key(KeyEvent::new(
        KeyCode::Char('@'),
        KeyModifiers::CONTROL | KeyModifiers::ALT,
    )));
    assert_eq!(app.prompt.before, "@");
}

#[test]
fn the_mouse_selects_the_amoebot_under_it_once_it_is_switched_on() {
    let mut app = open("rules/rule1");
    let screen = after(&mut app, "i");
    for id in 0..6 {
        let place = |(row, line): (u16, &str)| {
            Some((line.chars().take(49).position(|c| c.to_digit(10) == Some(id))? as u16, row))
        };
        let (column, row) = (0..).zip(screen.lines()).skip(2).find_map(place).unwrap();
        let click = Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        });
        app.workspace.viewer.has_mouse = id > 0;
        app.handle(click);
        assert_eq!(
            app.workspace.session.amoebot,
            app.workspace.viewer.has_mouse.then_some(id.into())
        );
    }
}

fn copy_fixture(fixture: &str, to: &Path) {
    std::fs::copy(format!("{ROOT}/fixtures/{fixture}.yaml"), to).unwrap();
}

#[cfg(unix)]
#[test]
fn commands_wait_for_the_first_plan() {
    let folder = tempfile::tempdir().unwrap();
    let answer = folder.path().join("answer");
    let command = format!("until cat {}; do sleep 0.01; done 2>&-", answer.display());
    let planner = Some(External::new(command, std::time::Duration::MAX));
    let input = Input::Piped(b"name: rule2.yaml\nstart: o o o".into());
    let job = Job { input, recipe: Recipe { planner, ..Recipe::default() } };
    let window = Window { theme: FULL, size: SSH };
    let mut app =
        App::new(Workspace::open(&job, Unfit::IsAnError, None, window, Arc::new(|| {})).unwrap());
    app.submit_all(["break round 2"]);
    assert_screen("planning", &after(&mut app, "c"));
    crate::format::write_file(&answer, |out| out.write_all(br#"{"steps": [{}, {}]}"#)).unwrap();
    settle(&mut app);
    assert_eq!(position(&mut app, ""), "1");
}

#[test]
fn saving_a_bug_and_then_its_fix_keeps_the_position_and_a_bad_file_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.yaml");
    copy_fixture("universal", &path);
    let mut app = open_input(Input::File(path.clone()));
    let mut reload = |keys: &str, fixture: &str| {
        copy_fixture(fixture, &path);
        press(&mut app, &format!("{keys}r"));
        settle(&mut app);
        position(&mut app, "")
    };
    assert_eq!(reload(":goto 20.5<Enter>", "faults/illegal"), "1.5");
    assert_eq!(reload("", "universal"), "20.5");
    reload("", "faults/illegal");
    assert_eq!(reload("<Left>", "universal"), "1");
    std::fs::write(&path, "strat: o").unwrap();
    press(&mut app, "r");
    settle(&mut app);
    assert!(after(&mut app, "").contains("kept the last good run: "));
    assert_eq!(position(&mut app, "c"), "28");
}

#[test]
fn random_keys_at_random_sizes_never_panic() {
    use KeyCode::*;
    let named =
        [Left, Right, Up, Down, Home, End, PageUp, PageDown, Tab, BackTab, Enter, Esc, Backspace];
    // `S` would save, and `*` search.
    let typed = "npcRfFgG!><bs+=-zZhjklwHvPimWLer?q::3é日adxyutToX   ".chars().map(Char);
    let codes: Vec<KeyCode> = typed.chain(named).collect();
    let fixtures = [
        "universal",
        "needle",
        "faults/connectivity",
        "faults/misfit",
        "faults/swept",
        "faults/structural",
        "algorithms/any-to-any",
    ];
    for (seed, fixture) in (0..42).zip(fixtures.iter().cycle()) {
        let rng = &mut Rng::new(seed);
        let theme = Theme { unicode: seed % 2 == 0, colour: seed % 3 == 0 };
        let mut app = titled(run(fixture), &"日本語の長い名前".repeat(seed as usize % 9), theme);
        for _ in 0..400 {
            if rng.one_in(12) {
                let most = rng.pick(&[(3, 3), (70, 16), (260, 75)]);
                app.resize(Size::new(rng.between(0, most.0) as u16, rng.between(0, most.1) as u16));
            }
            let (kind, modifiers) = (MouseEventKind::Down(MouseButton::Left), KeyModifiers::NONE);
            let click = MouseEvent {
                kind,
                column: rng.below(90) as u16,
                row: rng.below(30) as u16,
                modifiers,
            };
            app.handle(if rng.one_in(15) {
                Event::Mouse(click)
            } else {
                Event::Key(rng.pick(&codes).into())
            });
            app.demand = None;
            app.tick();
            let screen = frame(&app);
            assert!(theme.unicode || screen.is_ascii(), "{screen}");
        }
    }
}

#[test]
fn the_reference_in_the_docs_comes_from_the_tables() {
    let row = |spec| {
        let keys: Vec<String> = help::keys_of(spec)
            .map(|(keys, line)| {
                let keys =
                    keys.split(' ').map(|key| format!("`{key}`")).collect::<Vec<_>>().join(" ");
                line.split_once(' ')
                    .map_or(keys.clone(), |(_, argument)| format!("{keys} {argument}"))
            })
            .collect();
        let aliases =
            spec.aliases.iter().map(|alias| format!("`{alias}`")).collect::<Vec<_>>().join(" ");
        format!(
            "| `{}` | {aliases} | {} | {} |\n",
            spec.synopsis().replace('|', "\\|"),
            keys.join(", "),
            spec.help
        )
    };
    let mut commands = String::new();
    for (heading, specs) in GROUPS {
        commands += &format!(
            "### {heading}\n\n| command | also | keys | does |\n| --- | --- | --- | --- |\n"
        );
        commands.extend(specs.iter().map(row).chain(["\n".into()]));
    }
    let legend = format!(
        "```text\n{}\n```\n",
        crate::view::legend(&crate::view::all_glyphs(), FULL).join("\n")
    );
    assert_generated("commands.md", [("commands", commands)]);
    assert_generated("screen.md", [("legend", legend)]);
    let keys = help::edit_keys().map(|(keys, help)| format!("| `{keys}` | {help} |\n"));
    assert_generated(
        "editing.md",
        [("keys", format!("| key | does |\n| --- | --- |\n{}", String::from_iter(keys)))],
    );
}
