//! The screens on a real pseudo-terminal: raw mode, signals, hang-up, and what is sent.

use std::os::unix::process::ExitStatusExt;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Scratch, assert_contains};
use crate::terminal::{DEBUG, OPENED, Pty, RIGHT};

#[test]
fn it_starts_steps_and_quits_leaving_the_terminal_as_it_was() {
    let mut pty = Pty::start(DEBUG);
    pty.shows(OPENED)
        .keys(RIGHT)
        .shows("at 0.5")
        .keys(":break comb\rc")
        .shows("breakpoint 1 at 17");
    assert_eq!(pty.screen.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert!(pty.keys("m").shows("mouse on").keys("q").ends().success());
    pty.assert_restored();
    // The alternate screen is left once, and the terminal is never asked where its cursor is.
    assert_eq!((pty.count("\x1b[?1049l"), pty.count("\x1b[6n")), (1, 0));
}

#[test]
fn a_step_sends_under_four_kilobytes_and_idling_nothing() {
    let mut pty = Pty::start("$A gen blob -n 120 | $A - -a universal");
    let before = pty.shows("before round 1").sent.len();
    for halves in 1..=60 {
        pty.keys(RIGHT).shows(&format!("at {}:", f64::from(halves) / 2.0));
    }
    while pty.listen(300) {}
    assert!(
        (pty.sent.len() - before) / 60 < 4096,
        "{} bytes a step",
        (pty.sent.len() - before) / 60
    );
    assert!(!pty.listen(700));
}

#[test]
fn a_burst_of_keys_is_handled_whole_and_drawn_seldom() {
    let mut pty = Pty::start(DEBUG);
    pty.shows(OPENED).keys(&("np".repeat(1500) + "nnn")).shows("at 3:");
    assert!(pty.sent.len() < 1_000_000);
}

#[test]
fn it_recovers_from_a_tiny_window_and_takes_no_size_as_80_by_24() {
    let mut pty = Pty::sized(DEBUG, 0, 0);
    pty.shows(OPENED).keys("?").shows("Keys:").resize(30, 5).shows("needs 40x12").resize(1, 1);
    pty.until("one cell", |pty| (pty.screen.screen().contents().trim().len() <= 1).then_some(()));
    pty.resize(80, 24).shows("Keys:").keys("q").shows("? help");
}

#[test]
fn a_signal_restores_the_terminal_and_ends_with_its_status() {
    for signal in
        [Signal::TERM, Signal::INT, Signal::QUIT, Signal::USR1, Signal::ALARM, Signal::XCPU]
    {
        let mut pty = Pty::start(&format!("ulimit -c 0; {DEBUG} --mouse"));
        kill_process(Pid::from_child(&pty.shows(OPENED).child), signal).unwrap();
        assert_eq!(pty.ends().signal(), Some(signal.as_raw()));
        pty.assert_restored();
    }
}

#[test]
fn a_hang_up_ends_it_even_if_no_signal_reaches_it() {
    // The shell that ignores the signal reports it as a status.
    let shielded = "trap '' HUP; $A fixtures/universal.yaml; exit $?";
    for (command, end) in
        [(DEBUG, (Some(Signal::HUP.as_raw()), None)), (shielded, (None, Some(129)))]
    {
        let mut pty = Pty::start(command);
        pty.shows(OPENED).master = None;
        let status = pty.ends();
        assert_eq!((status.signal(), status.code()), end);
    }
}

#[test]
fn it_suspends_to_the_shell_and_repaints_on_return() {
    let mut pty = Pty::start("PS1='shell> ' exec sh -i");
    pty.shows("shell>")
        .keys("$A fixtures/universal.yaml\r")
        .shows(OPENED)
        .keys("n\x1a")
        .shows("Stopped");
    assert!(!pty.screen.screen().alternate_screen());
    pty.keys("fg\r")
        .shows("before round 2")
        .keys("n")
        .shows("before round 3")
        .keys("q")
        .shows("shell>");
    Pty::start(DEBUG)
        .shows(OPENED)
        .keys("\x1a")
        .shows("no shell to suspend to")
        .keys("n")
        .shows("before round 2");
}

#[test]
fn no_color_and_the_c_locale_are_respected() {
    let sent = |settings: &str, flags: &str| {
        let mut pty = Pty::start(&format!("{settings} $A fixtures/universal.yaml {flags}"));
        pty.shows(OPENED).keys(RIGHT).keys(":zoom overview\r").shows("overview");
        let title = (0..80).filter_map(|column| pty.screen.screen().cell(0, column));
        let has_colour = title.into_iter().any(|cell| cell.fgcolor() != vt100::Color::Default);
        pty.keys("q").ends();
        (has_colour, pty.sent.is_ascii())
    };
    assert_eq!(
        [sent("", ""), sent("NO_COLOR=1", ""), sent("LC_ALL=C", "")],
        [(true, false), (false, false), (true, true)]
    );
    assert_eq!(sent("NO_COLOR=1 LC_ALL=C", "--color always --unicode"), (true, false));
}

#[test]
fn pasted_text_never_runs_as_keys() {
    let mut pty = Pty::start(DEBUG);
    pty.shows(OPENED)
        .keys("\x1b[200~q\ngoto 3\n\x1b[201~")
        .shows(":q goto 3")
        .keys("\x03")
        .shows("? help");
    assert!(pty.keys("\x03").ends().success());
}

#[test]
fn a_bad_file_or_a_dumb_terminal_never_takes_the_screen() {
    for (command, status, text) in [
        ("$A missing.yaml", 2, "cannot be read"),
        ("TERM=dumb $A fixtures/rounds.yaml", 0, "--batch"),
    ] {
        let mut pty = Pty::start(command);
        assert_eq!((pty.ends().code(), pty.count("\x1b"), pty.count(text)), (Some(status), 0, 1));
    }
}

#[test]
fn the_first_frame_comes_before_planning_ends_and_ctrl_c_stops_it() {
    let mut pty = Pty::start("$A gen walk -n 300000 | $A - -a universal");
    pty.shows("planning: ").shows(" map ").keys("\x03").shows("planning was interrupted");
    assert!(pty.keys("q").ends().success());
}

#[test]
fn watching_keeps_position_and_breakpoints_and_the_last_good_run() {
    let scratch = Scratch::new();
    let shears = |count: usize| {
        format!(
            "start: o o o\nsteps:\n{}",
            "- {call: shear, from: 0, to: 2, onto: NE}\n- {call: shear, from: 0, to: 2, onto: E}\n"
                .repeat(count)
        )
    };
    let mut pty = Pty::start(&format!(
        "exec $A {} --watch -x 'break shear' -x continue",
        scratch.write("a.yaml", shears(1)).display()
    ));
    pty.shows("before round 3 of 4");
    scratch.write("a.yaml", shears(2));
    pty.shows("before round 3 of 8").keys("c").shows("breakpoint 1 at 4");
    scratch.write("a.yaml", "strat: o");
    pty.shows("kept the last good run").shows("`strat`").keys("c").shows("before round 7 of 8");
}

#[test]
fn the_prompt_remembers_its_lines_from_one_start_to_the_next() {
    let scratch = Scratch::new();
    let command = format!("XDG_STATE_HOME={} {DEBUG}", scratch.path("state").display());
    Pty::start(&command).shows(OPENED).keys(":goto 12\r").shows("at 12").keys("q").ends();
    Pty::start(&command).shows(OPENED).keys(":\x1b[A\r").shows("at 12");
}

#[test]
fn r_plans_again() {
    let scratch = Scratch::new();
    let mut pty =
        Pty::start(&format!("exec $A {}", scratch.write("a.yaml", "start: o o").display()));
    pty.shows("2 amoebots");
    scratch.write("a.yaml", "start: o o o");
    pty.keys("r").shows("reloaded; ok: 3 amoebots");
}

#[test]
fn with_no_file_an_example_is_picked_from_a_list() {
    let mut pty = Pty::start("cd /; exec $A");
    assert_contains(
        &pty.shows("Enter open").screen.screen().contents(),
        &["> universal", "needle"],
    );
    assert!(
        pty.keys("j\r")
            .shows("Press ! to go there")
            .keys("!")
            .shows("overlap fault in round 11")
            .keys("q")
            .ends()
            .success()
    );
    pty.assert_restored();
}

#[test]
fn after_a_stop_from_outside_and_fg_it_takes_single_keys_again() {
    let scratch = Scratch::new();
    let mut pty = Pty::start("PS1='shell> ' exec sh -i");
    let pid = scratch.path("pid").display().to_string();
    pty.shows("shell>").keys(&format!("sh -c 'echo $$ > {pid}; {DEBUG}'\r")).shows(OPENED);
    kill_process(Pid::from_raw(scratch.read("pid").trim().parse().unwrap()).unwrap(), Signal::STOP)
        .unwrap();
    pty.shows("Stopped").keys("stty sane; clear; fg\n");
    pty.until("a new frame", |pty| (pty.count("\x1b[?1049h") == 2).then_some(()));
    pty.keys("n").shows("before round 2");
}

#[test]
fn a_key_that_is_split_after_its_esc_is_still_that_key() {
    let mut pty = Pty::start(DEBUG);
    pty.shows(OPENED).keys("\x1b").listen(100);
    pty.keys("[F").shows("the end, after 28");
}

#[test]
fn play_sends_no_frame_ahead_of_a_terminal_that_has_not_caught_up() {
    let mut pty = Pty::start("$A gen blob -n 120 | $A - -a universal -x 'speed 40'");
    pty.shows("before round 1").keys(" ");
    pty.until("a question", |pty| (pty.count("\x1b[5n") > 0).then_some(()));
    let before = pty.keys("\x1b[0n").sent.len();
    pty.until("a second one", |pty| (pty.count("\x1b[5n") > 1).then_some(()));
    while pty.listen(500) {}
    assert!(pty.sent.len() - before < 8000, "{} bytes", pty.sent.len() - before);
    pty.keys(&format!(" {}", "\x1b[0n".repeat(20))).shows("paused");
}

#[test]
fn a_planner_that_asks_at_the_terminal_is_lent_it() {
    let scratch = Scratch::new();
    let script = "stty -echo < /dev/tty; printf 'passphrase: ' > /dev/tty; read word < /dev/tty
        echo \"{\\\"name\\\": \\\"$word\\\", \\\"steps\\\": []}\"";
    let planner =
        format!("--planner 'sleep 0.3; sh {}'", scratch.write("ask.sh", script).display());
    let mut pty = Pty::start(&format!("exec $A run fixtures/rounds.yaml {planner}"));
    assert!(pty.shows("passphrase").keys("sesame\r").shows("ok: 3").ends().success());
    pty.assert_restored();
    let mut pty = Pty::start(&format!("exec $A fixtures/rounds.yaml {planner}"));
    assert!(
        pty.shows("passphrase")
            .keys("sesame\r")
            .shows("sesame · 3")
            .keys("n")
            .shows("at 1")
            .keys("q")
            .ends()
            .success()
    );
}

#[test]
fn watching_says_what_it_watches_and_outlives_a_first_plan_that_fails() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o");
    scratch.write("p.sh", "exit 3");
    let folder = scratch.path("").display().to_string();
    let mut pty = Pty::start(&format!(
        "cd {folder}; exec $A a.yaml --watch --planner 'sh p.sh 2> log' -x next"
    ));
    pty.shows("watching a.yaml, p.sh").shows("there is no plan yet");
    scratch.write("p.sh", "echo '{\"steps\": [{}, {}]}'");
    pty.shows("before round 2 of 2");
}

#[test]
fn a_crash_opens_with_its_traceback_and_ends_with_status_2_unless_it_is_mended() {
    let (scratch, script) = (Scratch::new(), "import amoebug\namoebug.main(lambda plan: BODY)");
    scratch.write("a.yaml", "start: o o");
    let folder = scratch.path("").display().to_string();
    for is_mended in [false, true] {
        scratch.write("p.py", script.replace("BODY", "plan.round() or 1 / 0"));
        let mut pty = Pty::start(&format!("cd {folder}; exec $A a.yaml --planner 'python3 p.py'"));
        pty.shows("ZeroDivisionError").shows("at p.py:2 in <lambda>").shows("before round 2 of 2");
        if is_mended {
            scratch.write("p.py", script.replace("BODY", "plan.round()"));
            pty.keys("r").shows("reloaded; ok");
        }
        assert_eq!(pty.keys("q").ends().code(), Some(if is_mended { 0 } else { 2 }));
    }
}

#[test]
fn a_review_steps_both_sides_and_stores_only_what_is_accepted() {
    let scratch = Scratch::new();
    let write = |onto: &str| {
        for name in ["a", "b", "c"] {
            let steps = format!("steps: [{{call: shear, from: 0, to: 2, onto: {onto}}}]");
            scratch.write(&format!("cases/{name}.yaml"), format!("start: o o o\n{steps}"));
        }
    };
    write("NE");
    scratch.run("snap cases --update").exits(0);
    write("SE");
    let mut pty =
        Pty::start(&format!("cd {}; exec $A snap cases --review", scratch.path("").display()));
    pty.shows("a.yaml (1 of 3)").shows("q quit").keys(RIGHT).shows("at 1.5");
    pty.keys("r").shows("(2 of 3)").keys("a").shows("(3 of 3)").keys("s");
    assert_eq!(pty.ends().code(), Some(1));
    let report = scratch.run("snap cases").exits(1);
    assert!(report.starts_with("CHANGED  cases/a.yaml") && !report.contains("b.yaml"), "{report}");
    scratch.run("snap cases --review").is_refused(&["terminal"]);
}
