//! Files of every kind stay what they are when they are written.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{Scratch, assert_contains};

const OLD: &str = "start: [[0, 0]]   # with a comment that makes it longer than some\nsteps: []\n";
const NOBODY: u32 = 65534;

/// Each writes `a.yaml`.
const WRITERS: [&str; 3] = [
    "edit a.yaml --batch -x 'add 1,0' -x save",
    "run --example rule2 --save a.yaml",
    "convert --example rounds a.yaml --at 0",
];

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

fn set_mode(scratch: &Scratch, name: &str, mode: u32) {
    fs::set_permissions(scratch.path(name), Permissions::from_mode(mode)).unwrap();
}

fn mode(scratch: &Scratch, name: &str) -> u32 {
    scratch.path(name).metadata().unwrap().mode() & 0o7777
}

/// The exit status, for a user who is not root.
fn run_as_a_user(scratch: &Scratch, arguments: &str) -> i32 {
    // The checkout may lie in a folder that only root can enter.
    let programs = Scratch::new();
    set_mode(&programs, "", 0o755);
    let copied =
        Command::new("cp").arg(env!("CARGO_BIN_EXE_amoebug")).arg(programs.path("")).status();
    assert!(copied.unwrap().success());
    let mut command = Command::new(programs.path("amoebug"));
    command.args(shlex::split(arguments).unwrap()).current_dir(scratch.path(""));
    if is_root() {
        command.uid(NOBODY).gid(NOBODY);
    }
    command.env("XDG_STATE_HOME", programs.path("none")).output().unwrap().status.code().unwrap()
}

#[test]
fn a_read_only_file_is_refused_unless_the_save_is_forced() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", OLD);
    set_mode(&scratch, "a.yaml", 0o444);
    for writer in WRITERS {
        scratch.run(writer).is_refused(&["a.yaml", "read-only"]);
        assert_eq!(scratch.read("a.yaml"), OLD);
    }
    scratch.run("edit a.yaml --batch -x 'add 1,0' -x save!").exits(0);
    assert_contains(&scratch.read("a.yaml"), &["[1, 0]"]);
    assert_eq!(mode(&scratch, "a.yaml"), 0o444);
}

#[test]
fn a_file_keeps_its_owner_its_permissions_and_its_attributes() {
    for writer in WRITERS {
        let scratch = Scratch::new();
        let path = scratch.write("a.yaml", OLD);
        set_mode(&scratch, "a.yaml", 0o640);
        if is_root() {
            chown(&path, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        // Not every file system has attributes.
        let _ = xattr::set(&path, "user.tag", b"red");
        let about = || {
            let about = path.metadata().unwrap();
            (about.uid(), about.gid(), about.mode(), xattr::get(&path, "user.tag").ok())
        };
        let before = about();
        scratch.run(writer).exits(0);
        assert_ne!(scratch.read("a.yaml"), OLD);
        assert_eq!(about(), before);
    }
}

#[test]
fn links_of_both_kinds_stay_links() {
    for writer in WRITERS {
        let scratch = Scratch::new();
        fs::hard_link(scratch.write("real/b.yaml", OLD), scratch.path("second.yaml")).unwrap();
        symlink("real/b.yaml", scratch.path("a.yaml")).unwrap();
        scratch.run(writer).exits(0);
        assert_ne!(scratch.read("second.yaml"), OLD);
        assert_eq!(scratch.read("second.yaml"), scratch.read("real/b.yaml"));
        scratch.run("run second.yaml").exits(0);

        fs::remove_file(scratch.path("real/b.yaml")).unwrap();
        scratch.run(writer).exits(0);
        assert!(scratch.path("a.yaml").is_symlink() && scratch.path("real/b.yaml").is_file());
    }
    let scratch = Scratch::new();
    symlink("a.yaml", scratch.path("a.yaml")).unwrap();
    scratch.run(WRITERS[1]).is_refused(&["circle"]);
}

#[test]
fn the_permission_that_counts_is_that_of_the_file_and_not_of_its_folder() {
    let scratch = Scratch::new();
    let owner = scratch.write("a.yaml", OLD).metadata().unwrap().uid();
    set_mode(&scratch, "a.yaml", 0o666);
    set_mode(&scratch, "", 0o555);
    assert_eq!(run_as_a_user(&scratch, WRITERS[0]), 0);
    assert_contains(&scratch.read("a.yaml"), &["[1, 0]"]);

    set_mode(&scratch, "", 0o777);
    assert_eq!(run_as_a_user(&scratch, WRITERS[1]), 0);
    assert_eq!(scratch.path("a.yaml").metadata().unwrap().uid(), owner);

    // Others may not write it, and neither may its owner.
    set_mode(&scratch, "a.yaml", 0o464);
    assert_eq!(run_as_a_user(&scratch, WRITERS[2]), 2);
    assert_contains(&scratch.read("a.yaml"), &["steps"]);
}

#[cfg(target_os = "linux")]
#[test]
fn standard_output_is_written_to_and_not_replaced() {
    let scratch = Scratch::new();
    let log = fs::OpenOptions::new().append(true).open(scratch.write("log", "first\n")).unwrap();
    let mut render = Command::new(env!("CARGO_BIN_EXE_amoebug"));
    render.args(["render", "--example", "rule2", "--format", "text", "-o", "/dev/stdout"]);
    assert!(render.stdout(log).status().unwrap().success());
    assert!(scratch.read("log").starts_with("first\n rule 2"));
}
