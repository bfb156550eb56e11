//! Random edits under random flags, on files in many styles.

use std::path::Path;

use ratatui::layout::Size;

use super::{Opened, Window, Workspace};
use crate::debugger::Line;
use crate::error::Result;
use crate::job::{External, Input, Job, Recipe};
use crate::model::Assignments;
use crate::plan::Unfit;
use crate::shapes::Rng;
use crate::view::Theme;
use crate::{Algorithm, Dir, Id, Run};

const FIXTURES: [&str; 7] = [
    "rounds",
    "needle",
    "rules/rule2",
    "primitives/parallel",
    "algorithms/any-to-any",
    "algorithms/unroll",
    "expanded",
];

const VARIABLES: &str = "variables:
  - {at: 0, name: role, values: {0: 'a: b', 2: '3'}}
  - at: 2
    name: role
    values:
      1: true
      2: null
  - {at: 1, name: floor, value: 0.5}
";

/// A fixture as someone else would have written it, and its file's name.
fn restyled(rng: &mut Rng, fixture: &str) -> (String, &'static str) {
    let text = std::fs::read_to_string(format!("{}/fixtures/{fixture}.yaml", crate::testing::ROOT));
    let (text, mut json) = (text.unwrap() + VARIABLES, Vec::new());
    let scenario = crate::Scenario::parse(&text).unwrap();
    crate::format::write_scenario(&mut json, crate::format::Syntax::Json, &scenario).unwrap();
    let value: serde_json::Value = serde_json::from_slice(&json).unwrap();
    let remarked = |text: String| {
        text.lines().zip(0..).map(|(line, k)| format!("{line}  # {k}.\r\n")).collect()
    };
    match rng.below(6) {
        0 => (value.to_string(), "a.json"),
        1 => (format!("{value:#}"), "a.json"),
        2 => (remarked(format!("{value:#}")), "a.yaml"),
        3 => (remarked(serde_yaml::to_string(&value).unwrap()), "a.yaml"),
        _ => (text, "a.yaml"),
    }
}

fn random_flags(rng: &mut Rng, own: &Path) -> Recipe {
    let answer = r#"{"name": "mine", "steps": [{}, {"call": "auto"}], "spans": [{"name": "wait", "rounds": [1, 1]}],
        "variables": [{"at": 1, "name": "role", "values": {"0": "last"}}]}"#;
    let planner = External::new(format!("echo '{answer}'"), std::time::Duration::MAX);
    let mut recipe =
        Recipe { swept: rng.one_in(4), from_start: rng.one_in(3), ..Recipe::default() };
    match rng.below(6) {
        0 => recipe.algorithm = Some(Algorithm::Auto),
        1 if cfg!(unix) => recipe.planner = Some(planner),
        2 => recipe.to = Some(Input::File(own.into())),
        _ => {}
    }
    recipe
}

fn random_edit(rng: &mut Rng, workspace: &Workspace) -> String {
    let (state, rounds) = (workspace.session.timeline.structure(), shown(workspace).rounds());
    let (id, dir) = (rng.below(state.size()), rng.pick(&Dir::ALL));
    let beside = state.body(Id(id as u32)).tail() + dir;
    let other = state.slot_at(beside).map_or("0".into(), |slot| state.name(slot).to_string());
    let node = format!("{},{}", beside.x, beside.y);
    match rng.below(25) {
        0..3 => format!("goto {}", rng.below(2 * rounds + 2) as f64 / 2.0),
        3 => rng.pick(&["goto 0", "goto end"]).into(),
        4 | 5 => format!("add {node}"),
        6 => format!("remove {id}"),
        7 | 8 => format!("expand {id} {dir}"),
        9 | 10 => format!("contract {id}"),
        11 => format!("release {id} {other}"),
        12 => format!("bond {id} {other}"),
        13 => format!("{} {id} {other}", rng.pick(&["carry", "handover"])),
        14 => format!("idle {id}"),
        15 => format!("offer {id} {} 1", rng.below(state.size())),
        16 => format!("do {{label: try, pose: [[{id}, {node}, {dir}]]}}"),
        17 => rng.pick(&["target here", "target line", "target none"]).into(),
        19 if rng.one_in(2) => "reload".into(),
        18 => rng.pick(&["do {call: auto}", "do {}", "plan unroll"]).into(),
        _ => rng.pick(&["mend", "cut", "plan", "plan", "undo", "redo"]).into(),
    }
}

fn open(path: &Path, recipe: Recipe) -> Result<Workspace> {
    let job = Job { input: Input::File(path.into()), recipe };
    let window = Window { theme: Theme::PLAIN, size: Size::new(80, 24) };
    Ok(Workspace::new(Opened::of_job(&job, Unfit::IsAFault)?, Some(job), window))
}

fn execute(workspace: &mut Workspace, line: &str) -> Result<String> {
    let mut printed = String::new();
    workspace.execute(Line::typed(line), |lines| {
        printed += &lines.join("\n");
        Ok(())
    })?;
    Ok(printed)
}

fn shown(workspace: &Workspace) -> &Run {
    workspace.session.timeline.run()
}

/// Its half-rounds, its verdict, its spans and its variables.
fn whole(run: &Run) -> (String, String, Vec<String>, Assignments) {
    let mut spans: Vec<String> = run
        .spans()
        .map(|span| format!("{} {:?} {:?}", span.name(), span.rounds(), span.amoebots()))
        .collect();
    spans.sort();
    (run.frames(), run.to_string(), spans, run.record.variables.clone())
}

#[test]
fn what_is_saved_opens_as_what_was_shown_and_with_no_edit_the_file_is_unchanged() {
    let (folder, mut saves) = (tempfile::tempdir().unwrap(), 0);
    for (seed, fixture) in (0..70).zip(FIXTURES.iter().cycle()) {
        let rng = &mut Rng::new(seed);
        let (text, name) = restyled(rng, fixture);
        let path = folder.path().join(name);
        let on_disk = || std::fs::read_to_string(&path).unwrap();
        std::fs::write(&path, &text).unwrap();
        let flags = random_flags(rng, &path);
        let has_flags = flags.plans() || flags.from_start || flags.swept || flags.to.is_some();
        let mut workspace = open(&path, flags).unwrap();
        let (first, mut lines) = (whole(shown(&workspace)), Vec::new());
        execute(&mut workspace, "save").unwrap();
        assert_eq!(on_disk(), text);

        for _ in 0..30 {
            lines.push(random_edit(rng, &workspace));
            let is_accepted = execute(&mut workspace, &lines[lines.len() - 1]).is_ok();
            let draft = workspace.document.draft();
            if !is_accepted || draft.is_unedited() || draft.require_finished_drawings().is_err() {
                continue;
            }
            let before = on_disk();
            let said = execute(&mut workspace, "save").unwrap_or_else(|refusal| {
                assert!(has_flags && on_disk() == before, "seed {seed}: {lines:?}: {refusal}");
                execute(&mut workspace, "save!").unwrap()
            });
            let case = format!("seed {seed}: {lines:?}\n{}", on_disk());
            assert!(!said.contains("layout"), "{case}");
            for comment in text.lines().filter_map(|line| line.split_once("# ")) {
                assert!(on_disk().contains(&format!("# {}", comment.1)), "{comment:?} in {case}");
            }
            let opened = open(&path, Recipe::default()).unwrap();
            assert_eq!(whole(shown(&opened)), whole(shown(&workspace)), "{case}");
            let line_of = |workspace| shown(workspace).fault().and_then(crate::Fault::line);
            assert_eq!(line_of(&opened), line_of(&workspace), "{case}");
            saves += 1;
        }
        while execute(&mut workspace, "undo").is_ok() {}
        assert_eq!(whole(shown(&workspace)), first, "seed {seed}: {lines:?}");
        execute(&mut workspace, "save").unwrap();
        assert_eq!(on_disk(), text, "seed {seed}: {lines:?}");
    }
    assert!(saves > 700, "{saves}");
}
