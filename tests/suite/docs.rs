//! Keeps the transcripts and pictures in the docs true. `INSTA_UPDATE=always` rewrites them.

use std::fs;
use std::path::{Path, PathBuf};

use amoebug::Scenario;

use crate::support::{ROOT, amoebug};

fn pages() -> Vec<PathBuf> {
    let docs =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([Path::new(ROOT).join("README.md")])
        .collect()
}

#[track_caller]
fn assert_file(path: &Path, content: &str) {
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(path, content).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == content,
        "{} is stale; run the tests with INSTA_UPDATE=always",
        path.display()
    );
}

/// A comment with a command makes the block or the picture that follows it.
/// In a `console` block the commands are part of the text. A command that is meant to fail
/// ends in `# exits 1`.
#[test]
fn transcripts_and_pictures_are_what_the_program_prints() {
    let printed = |arguments: &str| {
        let (arguments, status) = arguments.split_once(" # exits ").unwrap_or((arguments, "0"));
        let output = amoebug(arguments);
        assert_eq!(output.status.to_string(), status, "amoebug {arguments}: {output:?}");
        output.out + &output.err
    };
    for page in pages() {
        let (text, mut fresh) = (fs::read_to_string(&page).unwrap(), String::new());
        let (mut lines, mut command) = (text.lines(), None);
        while let Some(line) = lines.next() {
            fresh += &format!("{line}\n");
            let block = lines.by_ref().take_while(|line| *line != "```");
            match (line, command.take()) {
                ("```console", _) => {
                    let commands = block.filter_map(|line| line.strip_prefix("$ amoebug "));
                    fresh.extend(
                        commands
                            .map(|arguments| {
                                format!("$ amoebug {arguments}\n{}", printed(arguments))
                            })
                            .chain(["```\n".into()]),
                    );
                }
                ("```text", Some(arguments)) => {
                    block.for_each(drop);
                    fresh += &(printed(arguments) + "```\n");
                }
                (picture, Some(arguments)) => {
                    let file = picture.rsplit_once("](").unwrap().1.trim_end_matches(')');
                    assert_file(&page.with_file_name(file), &printed(arguments));
                }
                _ => {
                    command = line
                        .strip_prefix("<!-- amoebug ")
                        .and_then(|rest| rest.strip_suffix(" -->"))
                }
            }
        }
        assert_file(&page, &fresh);
    }
}

/// As GitHub makes them of a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let headings = text.lines().filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    headings.map(anchor).collect()
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_there =
                target.exists() && (anchor.is_empty() || anchors(&target).contains(&anchor.into()));
            assert!(is_there, "{link} in {}", page.display());
        }
    }
}

/// Each is a whole scenario, if it has a start.
#[test]
fn the_scenarios_in_the_docs_run() {
    let mut count = 0;
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```yaml\n").skip(1).filter_map(|rest| rest.split("```").next());
        for block in blocks.filter(|block| block.to_lowercase().contains("start:")) {
            let run = Scenario::parse(block).and_then(Scenario::run);
            let run = run.unwrap_or_else(|error| panic!("{error}\n{block}"));
            assert!(run.is_ok(), "{run}\n{block}");
            count += 1;
        }
    }
    assert!(count > 10, "{count}");
}

/// The hosted workflow tests the version that Cargo.toml names.
#[test]
fn the_readme_names_the_oldest_rust() {
    let readme = fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    assert!(readme.contains(&format!("Rust {} or later", env!("CARGO_PKG_RUST_VERSION"))));
}
