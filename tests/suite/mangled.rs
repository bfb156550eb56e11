//! Seeded mangling of files and commands: whatever comes in, nothing panics and nothing hangs.

use amoebug::{Debugger, Scenario};

use crate::support::{ROOT, Rng, Scratch, fixture, fixtures, run_fixture};

const SPLINTERS: [&str; 30] = [
    "",
    " ",
    "\n",
    "\t",
    "[",
    "]",
    "{",
    "}",
    ":",
    ",",
    "-",
    "\"",
    "#",
    "|",
    "&a ",
    "*a",
    "o",
    "0",
    "1",
    "2",
    "7",
    "9t",
    "h",
    "-1",
    "4294967295",
    "99999999999999999999",
    "1e9",
    "NE",
    "é日",
    "\u{1b}",
];

fn mangle(rng: &mut Rng, text: &str) -> String {
    let mut pieces: Vec<String> =
        text.split_inclusive(|c: char| !c.is_alphanumeric()).map(str::to_owned).collect();
    for _ in 0..=rng.below(3) {
        let (at, other) = (rng.below(pieces.len()), rng.below(pieces.len()));
        pieces[at] = match rng.below(5) {
            0 => pieces[other].clone(),
            1 => rng.pick(&SPLINTERS).into(),
            2 => format!("{}{}", rng.pick(&SPLINTERS), pieces[at]),
            // Another number in its place mostly leaves a file that can be read, and goes deeper.
            _ => pieces[at].replace(|c: char| c.is_ascii_digit(), &rng.below(9).to_string()),
        };
    }
    pieces.concat()
}

#[test]
fn mangled_files() {
    let scratch = Scratch::new();
    run_fixture("needle").save(scratch.path("plan.json")).unwrap();
    run_fixture("rules/rule2").save(scratch.path("plan.yaml")).unwrap();
    let read = |path: std::path::PathBuf| std::fs::read_to_string(path).unwrap();
    let mut texts: Vec<String> = fixtures().iter().map(|name| read(fixture(name))).collect();
    texts.extend(
        ["shear.amalgo", "old.aminit"]
            .map(|name| read(format!("{ROOT}/fixtures/amoebotsim/{name}").into())),
    );
    texts.extend([
        scratch.read("plan.json"),
        scratch.read("plan.yaml"),
        "Title\nid;x;y;dir\n0;0;0;E\n1;2;0;\n".into(),
        "9 9\n2\n0 0 1\n1 0 1\n".into(),
        " o o\no . o\n".into(),
    ]);
    let (rng, mut ran, mut refused) = (&mut Rng::new(1), 0, 0);
    for text in texts.iter().cycle().take(20_000).map(|text| mangle(rng, text)) {
        match Scenario::parse(&text).and_then(|scenario| scenario.swept().run()) {
            Err(error) => refused += usize::from(!error.to_string().is_empty()),
            Ok(run) if ran % 10 == 0 => {
                run.save(scratch.path("again.yaml")).unwrap();
                assert_eq!(
                    Scenario::load(scratch.path("again.yaml")).unwrap().run().unwrap().rounds(),
                    run.rounds(),
                    "{text}"
                );
                let mut debugger = Debugger::new(run);
                assert!(
                    ["step 3", "frame", "goto end", "frame", "print 0"]
                        .iter()
                        .all(|command| debugger.execute(command).is_ok())
                );
                ran += 1;
            }
            Ok(_) => ran += 1,
        }
    }
    assert!(ran > 3000 && refused > 3000, "{ran} ran, {refused} were refused");
}

#[test]
fn mangled_commands() {
    let lines = [
        "step 2",
        "back 1",
        "next 3",
        "prev 2",
        "goto 2.5",
        "continue",
        "rc",
        "finish",
        "reverse-finish",
        "up 1",
        "down 2",
        "sibling -1",
        "break shear if round > 2 and amoebot == 3",
        "tbreak \"a b\" if size <= 4",
        "break round 3",
        "watch 1,2",
        "watch 3",
        "ignore 1 2",
        "condition 1 length != 2",
        "delete 1 2",
        "select 4",
        "print (2, -1)",
        "print 3",
        "speed 8",
        "zoom out",
        "pan left",
        "help step",
        "frame",
    ];
    let (rng, mut accepted) = (&mut Rng::new(2), 0);
    for _ in 0..200 {
        let mut debugger = Debugger::new(run_fixture("needle"));
        for _ in 0..100 {
            let line = rng.pick(&lines);
            accepted += usize::from(debugger.execute(&mangle(rng, line)).is_ok());
        }
    }
    assert!((5000..19_000).contains(&accepted), "{accepted}");
}

#[test]
fn mangled_snapshots() {
    let (scratch, rng) = (Scratch::new(), &mut Rng::new(3));
    let stored = run_fixture("rules/rule2").frames();
    for k in 0..300 {
        std::fs::copy(fixture("rules/rule2"), scratch.path(&format!("{k}.yaml"))).unwrap();
        scratch.write(&format!("snapshots/{k}.yaml.frames"), mangle(rng, &stored));
    }
    let output = scratch.run("snap .");
    assert!(
        output.status == 2
            && output.out.contains("300 scenarios")
            && output.out.contains("CHANGED"),
        "{output:?}"
    );
}
