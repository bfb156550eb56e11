//! What users of gdb expect.

use crate::support::{Scratch, amoebug, amoebug_in, assert_contains, assert_snapshot};

fn batch(example: &str, commands: &str) -> String {
    let flags: String = commands.split("; ").map(|command| format!(" -ex '{command}'")).collect();
    amoebug(&format!("--example {example} --batch{flags}")).exits(0)
}

#[test]
fn transcripts() {
    let commands = "break rule3*; break 5; run; display 7; display span; c; mark here; until 26; \
        undisplay; frame 1; goto here; 2n; who 7; until rule2; marks";
    let written = batch("rounds", "next; list; who 1");
    assert_snapshot("habits", &(batch("universal", commands) + &written));
}

#[test]
fn run_stops_for_what_begins_in_the_first_round_and_continue_does_not() {
    assert!(batch("rule2", "break shear; goto end; run; print position").ends_with("\n0\n"));
    assert!(batch("rule2", "break shear; continue; print position").ends_with("\n2\n"));
}

#[test]
fn breakpoints_are_saved_and_sourced_with_their_conditions() {
    let scratch = Scratch::new();
    let set = "-x 'break rule3* if size > 1' -x 'watch 7' -x 'disable 2' -x 'tbreak round 9'";
    let run = |flags: &str| scratch.run(&format!("--example universal --batch {flags} -x info"));
    let listed = |out: String| out.lines().rev().take(3).map(String::from).collect::<Vec<_>>();
    let saved = listed(run(&format!("{set} -x 'save breakpoints b.txt'")).exits(0));
    assert_eq!(listed(run("-x 'source b.txt'").exits(0)), saved);
    scratch.write("bad.txt", "step\n\nstpe\n");
    run("-x 'source bad.txt'").is_refused(&["bad.txt:3", "`step`"]);
    scratch.write("loop.txt", "source loop.txt");
    assert_eq!(run("-x 'source loop.txt'").status, 2);
}

#[test]
fn a_batch_reads_its_commands_from_standard_input() {
    let here = std::path::Path::new(".");
    let out = amoebug_in(here, "--example rule2 --batch", "next 3\nprint position\n").exits(0);
    assert!(out.ends_with("\n3\n"), "{out}");
    let out = amoebug_in(here, "--example rule2 --batch -x next -x 'source -'", "print position");
    assert!(out.exits(0).ends_with("\n1\n"));
}

#[test]
fn a_suggestion_is_made_only_if_it_is_close() {
    let cure = |word: &str| amoebug(&format!("--example rule2 --batch -x {word}")).err;
    for word in ["x", "jump", "5"] {
        assert!(!cure(word).contains("did you mean"), "{}", cure(word));
    }
    assert_contains(&cure("contineu"), &["did you mean `continue`?"]);
}

#[test]
fn an_example_stands_wherever_a_file_does() {
    let scratch = Scratch::new();
    for command in [
        "run --example rule2",
        "render --example rule2",
        "classify --example rule2",
        "convert --example rule2 out.json",
        "diff --example rule2 out.json",
        "run --example rule2 --to-example rule1",
    ] {
        assert_eq!(scratch.run(command).status, 0, "{command}: {:?}", scratch.run(command));
    }
}
