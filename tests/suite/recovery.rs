//! Unsaved work outlives a dropped link, a second editor, a reload and the loss of its file.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Scratch, assert_contains};
use crate::terminal::Pty;

/// Where [`Scratch::run`] has its state too.
const EDITS: &str = "no-state/amoebug/edits";

fn start(scratch: &Scratch, arguments: &str) -> Pty {
    let folder = scratch.path("").display().to_string();
    Pty::start(&format!("cd {folder}; umask 022; XDG_STATE_HOME=$PWD/no-state exec $A {arguments}"))
}

fn kept(scratch: &Scratch) -> Vec<PathBuf> {
    let files = fs::read_dir(scratch.path(EDITS)).into_iter().flatten();
    let files = files.map(|file| file.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|own| own == "json")).collect()
}

/// Leaves an edit that adds a third amoebot.
fn leave_edits(scratch: &Scratch, arguments: &str) {
    let mut pty = start(scratch, &format!("{arguments} -x 'add 2,0'"));
    pty.shows("added amoebot 2").master = None;
    pty.ends();
}

#[test]
fn edits_are_offered_back_after_a_hang_up_or_a_signal() {
    let scratch = Scratch::new();
    let mut pty = start(&scratch, "edit a.yaml");
    pty.shows("edit the start").keys("l ll ").shows("in 2 pieces").master = None;
    pty.ends();
    let mut pty = start(&scratch, "edit a.yaml");
    pty.shows("Recover them?").keys("y").shows("3 amoebots").keys(":add 2,0\r:expand 0 W\r");
    kill_process(Pid::from_child(&pty.shows("0 expands W").child), Signal::TERM).unwrap();
    pty.ends();
    assert!(start(&scratch, "edit a.yaml").shows("Recover them?").keys("yqs").ends().success());
    assert_contains(&scratch.read("a.yaml"), &["[3, 0], [2, 0]]", "{id: 0, dir: W}"]);
    assert!(kept(&scratch).is_empty());
}

#[test]
fn a_running_editor_keeps_its_edits_to_itself() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o");
    let mut first = start(&scratch, "edit a.yaml -x 'add 2,0'");
    first.until("the copy", |_| kept(&scratch).pop());
    for command in ["recover", "recover discard", "recover discard 1"] {
        assert_contains(&scratch.edit("a.yaml", command).err, &["no unsaved edits"]);
    }
    let modes = [scratch.path(EDITS), scratch.path(EDITS).join(".."), kept(&scratch).remove(0)];
    assert_eq!(
        modes.map(|path| path.metadata().unwrap().permissions().mode() & 0o777),
        [0o700, 0o700, 0o600]
    );
    first.child.kill().unwrap();
    first.ends();
    scratch.edit("a.yaml", "recover; save").exits(0);
    assert_eq!((scratch.read("a.yaml"), kept(&scratch)), ("start: o o o".into(), Vec::new()));
}

#[test]
fn edits_are_in_reach_whatever_has_become_of_their_file() {
    type Fate = fn(&Scratch);
    let fates: [(Fate, &str, &str); 5] = [
        (|scratch| fs::remove_file(scratch.path("in/a.yaml")).unwrap(), "in/a.yaml", "recover"),
        (|scratch| drop(scratch.write("in/a.yaml", "start: [")), "in/a.yaml", "recover"),
        (
            |scratch| fs::rename(scratch.path("in"), scratch.path("to")).unwrap(),
            "to/a.yaml",
            "recover",
        ),
        (|scratch| fs::remove_dir_all(scratch.path("in")).unwrap(), "--example rule2", "recover 1"),
        (|_| (), "in/a.yaml --planner false", "recover"),
    ];
    for (fate, arguments, command) in fates {
        let scratch = Scratch::new();
        scratch.write("in/a.yaml", "start: o o # mine");
        leave_edits(&scratch, "in/a.yaml");
        fate(&scratch);
        let batch = scratch.run(&format!("{arguments} --batch -x '{command}' -x 'print verdict'"));
        assert_contains(&batch.exits(0), &["ok: 3 amoebots"]);
        // The batch has not saved them, so they are still there.
        let mut pty = start(&scratch, arguments);
        if command == "recover" {
            pty.shows("Recover them?").keys("y");
        } else {
            pty.shows("? help").keys(":recover 1\r");
        }
        pty.keys(":save b.yaml\r").shows("saved b.yaml");
        assert_eq!(scratch.read("b.yaml"), "start: o o o # mine");
    }
}

#[test]
fn recovered_edits_go_only_when_they_are_saved_or_given_up() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o");
    scratch.write("other.yaml", "start: o");
    leave_edits(&scratch, "a.yaml");
    let left = fs::read(&kept(&scratch)[0]).unwrap();
    for commands in ["recover; quit!", "recover; reload!", "recover; undo; save"] {
        scratch.edit("a.yaml", commands).exits(0);
    }
    scratch.edit("other.yaml", "recover 1; save").is_refused(&["not made in"]);
    assert!(
        start(&scratch, "other.yaml").shows("? help").keys(":recover 1\r:undo\rq").ends().success()
    );
    // A command that is typed at the question holds a `d`, and a `d` by itself may be a slip.
    let mut pty = start(&scratch, "a.yaml");
    assert!(pty.shows("Recover them?").keys(":add 5,0\r:undo\rq").ends().success());
    let mut pty = start(&scratch, "a.yaml");
    pty.shows("Recover them?").keys("d").shows("discarded").keys(":recover\r").shows("3 amoebots");
    assert_eq!(
        kept(&scratch).iter().map(|path| fs::read(path).unwrap()).collect::<Vec<_>>(),
        [left]
    );
    assert!(pty.keys("qy").ends().success() && kept(&scratch).is_empty());
}

#[test]
fn recovered_edits_know_what_their_file_would_lose() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o\nsteps: [{}]");
    leave_edits(&scratch, "a.yaml --from-start");
    scratch.edit("a.yaml", "recover; save").is_refused(&["its 1 step"]);
    scratch.write("a.yaml", "start: o o\nsteps: [{}, {}]");
    scratch.edit("a.yaml", "recover; save").is_refused(&["changed on disk"]);
    assert_contains(&scratch.edit("", "recover list").exits(0), &["1  0 minutes ago: /", "a.yaml"]);
}

#[test]
fn unnumbered_edits_are_recovered() {
    let scratch = Scratch::new();
    scratch.write(&format!("{EDITS}/0-1-2.json"), include_str!("../version1/edits.json"));
    scratch.edit("", "recover 1; print position; save a.yaml").exits(0);
    assert_eq!(
        scratch.read("a.yaml"),
        "version: 1\nstart: [[0, 0], [1, 0], [0, 1, NE]]\ntarget: [[0, 0], [1, 0], [2, 0]]\n\
         algorithm: auto\nsteps:\n  - release: [[0, 1]]\n"
    );
    assert_eq!(scratch.path(EDITS).metadata().unwrap().permissions().mode() & 0o777, 0o700);
}

#[test]
fn watching_goes_on_after_a_save_and_a_reload_can_be_undone() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o");
    let mut pty = start(&scratch, "a.yaml --watch");
    pty.shows("watching a.yaml").keys(":add 2,0\r:save copy.yaml\r").shows("saved copy.yaml");
    scratch.write("copy.yaml", "start: o o o o");
    pty.shows("reloaded; ok: 4 amoebots");
    scratch.write("a.yaml", "start: o o o o o");
    pty.shows("reloaded; ok: 5 amoebots");
    scratch.write("copy.yaml", "start: o o o o o o");
    pty.shows("reloaded; ok: 6 amoebots").keys(":undo\r").shows("ok: 3 amoebots");
    pty.keys(":undo\r").shows("undone: added amoebot 2");
}

#[test]
fn a_change_on_disk_waits_for_unsaved_edits_and_is_not_saved_over() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o");
    let mut pty = start(&scratch, "a.yaml --watch -x 'add 2,0'");
    pty.shows("added amoebot 2");
    scratch.write("a.yaml", "start: o o o o");
    pty.shows("a watched file has changed").keys(":undo\r").shows("reloaded; ok: 4 amoebots");
    pty.keys(":redo\r").shows("from before the reload").shows("ok: 3 amoebots");
    pty.keys(":save\r").shows("save! a.yaml");
    assert_eq!(scratch.read("a.yaml"), "start: o o o o");
}

#[test]
fn a_planner_that_has_nothing_to_do_is_pointed_out() {
    let scratch = Scratch::new();
    scratch.write("failure.yaml", "start: o o\nsteps: [{contract: [0]}]");
    let mut pty = start(&scratch, "failure.yaml --planner false --watch --at end");
    pty.shows("illegal fault in round 1").shows("--from-start passes over them");
}
