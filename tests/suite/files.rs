//! Files as people save them give the same result as clean ones.

use amoebug::{Algorithm, Kind, Scenario, Structure};

use crate::support::{Scratch, nodes, normalised, plan};

const CLEAN: &str = "name: café\nstart: [[0, 0], [1, 0], [2, 0, NE]]\ntarget: line\nalgorithm: universal\nsteps:\n  - {contract: [2], release: [[1, 2h]], anchor: 2t}\n";

#[track_caller]
fn load(name: &str, content: impl AsRef<[u8]>) -> Scenario {
    let content = content.as_ref();
    Scenario::load(Scratch::new().write(name, content))
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(content)))
}

/// Every encoding and line end, for text in Latin-1.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    vec![
        format!("\u{feff}{text}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\n\n{}\n\n", text.replace('\n', " \n\n")).into(),
        text.trim_end().into(),
    ]
}

#[test]
fn any_encoding_and_line_end() {
    let json = "{\n\"name\": \"café\",\n\"start\": [[0, 0], [1, 0]]\n}\n";
    let files = [
        ("a.yaml", CLEAN),
        ("a.json", json),
        ("a.csv", "Größe\nx;y\n0;0\n1;0\n"),
        ("a.txt", "  o\n o o\no o o\n"),
        ("a.yaml", "start: |\n    o\n   o o\n  o o o\n"),
    ];
    for (name, text) in files {
        for bytes in encodings(text) {
            assert_eq!(load(name, &bytes), load(name, text));
            assert_eq!(load("unnamed", &bytes), load(name, text));
        }
    }
}

#[test]
fn a_byte_that_is_not_utf8_gets_a_note_spoils_no_other_and_is_saved_as_it_was() {
    let cases: [(&[u8], &str); 4] = [
        (b"name: caf\xe9\n# \xb5m\n", "line 1 has the byte 0xE9"),
        (b"name: caf\xc3\xa9\r\n# \xb5m\r\n", "line 2 has the byte 0xB5"),
        (b"\xef\xbb\xbfname: caf\xe9\n# \xb5 \xb5\n", "line 1 has the byte 0xE9"),
        (b"# \x81\x8d\nname: caf\xe9\n", "line 1 has the byte 0x81"),
    ];
    for (head, note) in cases {
        let (scratch, bytes) = (Scratch::new(), [head, b"start: [[0, 0]]"].concat());
        let scenario = load("a.yaml", &bytes);
        assert_eq!(scenario, load("a.yaml", "name: café\nstart: o"));
        assert!(scenario.notes()[0].starts_with(note), "{:?}", scenario.notes());
        let path = scratch.write("a.yaml", &bytes);
        scratch.run("a.yaml --batch -x 'add 1,0' -x save").exits(0);
        let saved = std::fs::read(path).unwrap();
        assert!(saved.starts_with(&[head, b"start: [[0, 0], [1, 0]]"].concat()), "{saved:?}");
    }
    let quoted = load("a.yaml", b"name: \x84Fu\xdf\x93\nstart: o");
    assert_eq!(quoted, load("a.yaml", "name: „Fuß“\nstart: o"));
    assert!(load("a.yaml", "name: café\nstart: o").notes().is_empty());
}

#[test]
fn any_letter_case_number_style_and_document_marker() {
    let variants = [
        CLEAN
            .replace("NE", "ne")
            .replace("universal", "Universal")
            .replace("line", "LINE")
            .replace("2h", "2H")
            .replace("start", "Start"),
        CLEAN.replace("[1, 0]", "[1.0, -0.0]").replace("[2]", "[2.0]").replace("[[1, ", "[[1.0, ")
            + "version: 1.0\n",
        CLEAN.replace("[1, 0]", "['1', \"0\"]"),
        format!("---\n{CLEAN}...\n"),
        format!("%YAML 1.2\n---\n{CLEAN}---\n"),
    ];
    for variant in variants {
        assert_eq!(load("A.YML", &variant), load("a.yaml", CLEAN));
    }
    assert_eq!(
        load("a.yaml", "start: o o\nsteps: [{CALL: Shear, from: 0, to: 1, onto: ne}]"),
        load("a.yaml", "start: o o\nsteps: [{call: shear, from: 0, to: 1, onto: NE}]")
    );
}

#[test]
fn pictures_however_they_are_indented() {
    let triangle = Structure::new([(0, 2), (0, 1), (1, 1), (0, 0), (1, 0), (2, 0)]).unwrap();
    let rows = "    o\n   o o\n  o o o\n";
    let texts = [
        format!("start: |\n{rows}"),
        format!("start: |2  # a comment\n{rows}target: line\n"),
        format!("start: >\n{rows}"),
        format!("start:\n{rows}\nname: x"),
        "start: \"  o\\n o o\\no o o\"".into(),
        "{\"start\": \"  o\\n o o\\no o o\"}".into(),
        "... o .\n . O o\n. o o o .\n".into(),
        format!("# three rows\n---\n{rows}"),
    ];
    for text in texts {
        assert_eq!(load("a.yaml", &text).start(), &triangle, "{text}");
    }
}

#[test]
fn node_lists_in_any_dialect() {
    let expected = Structure::new([(2, -1), (1, 0), (1, 1)]).unwrap();
    let lists = [
        "2,-1\n1,0\n1,1",
        "x,y\n2, -1\n1, 0\n1, 1\n,\n",
        "sep=;\nX;Y;class\n2,0;-1,0;a\n1;0;b\n1;1;c\n",
        "My structure, run 3\n\n\"id\",\"y\",\"x\",\"note\"\n0,-1,2,\"a, b\"\n1,0,1,\n2,1,1,\n",
        "2\t-1\t0.25\n1\t0\t0.5\n1\t1\t1\n",
        "# x y\n  2  \u{2212}1\n  1   0\n# more\n  +1   1.0\n",
        "56 56\n3\n2 -1 0\n1 0 1\n1 1 2\n",
        "Positions of x and y\n2 -1\n1 0\n1 1\n",
        "q r\n2 -1\n1 0\n1 1\n",
        "pos_x;pos_y\n2;-1\n1;0\n1;1\n",
    ];
    for (name, list) in
        ["a.CSV", "a.txt"].into_iter().flat_map(|name| lists.map(|list| (name, list)))
    {
        assert_eq!(load(name, list).start(), &expected, "{list}");
    }
    assert_eq!(load("a.csv", "0,0,ne\n1,0\n"), load("a.yaml", "start: [[0, 0, NE], [1, 0]]"));
}

#[test]
fn what_is_inside_a_string_is_no_structure_and_null_is_no_value() {
    let triangle = load("a.yaml", "start: [[0, 1], [0, 0], [1, 0]]");
    let pictures =
        ["start: ' o\n\n  o o'\n", "start: \" o\\no\\\n  \\ o\"\n", "start: ' o\n\n  o o\n\n  '\n"];
    pictures.into_iter().for_each(|text| assert_eq!(load("a.yaml", text), triangle));
    assert_eq!(load("a.yaml", format!("start: {}\n  o o\n", "o ".repeat(37))).start().size(), 39);
    let labels = format!(
        "name: |\n  start: o\n    o o\nstart: o\nsteps:\n{}",
        "- label: rows [0, 1)\n".repeat(40)
    );
    assert_eq!(load("a.yaml", labels).run().unwrap().rounds(), 40);
    let nulls = "{\"start\": [[0, 0, null]], \"name\": null, \"steps\": [{\"keep\": null, \"label\": null}]}";
    assert_eq!(load("a.json", nulls), load("a.yaml", "start: o\nsteps: [{}]"));
    assert!(!load("a.yaml", "start: o o\nsteps:\n- keep:\n").run().unwrap().is_ok());
}

#[test]
fn a_large_file_means_the_same() {
    let text = "name: &n 'it''s'\nstart: |\n   o\n  o o\nsteps:\n- {label: *n, contract: ~,}\n";
    assert_eq!(load("a.yaml", format!("{text}#{}", ",".repeat(4_100_000))), load("a.yaml", text));
}

#[test]
fn a_large_plan_opens_again_in_either_syntax() {
    let run = plan(&Kind::Walk.generate(3000, 1).unwrap(), Algorithm::Universal);
    let scratch = Scratch::new();
    for name in ["plan.yaml", "plan.json"] {
        run.save(scratch.path(name)).unwrap();
        assert!(scratch.read(name).len() > 1 << 20);
        let again = Scenario::load(scratch.path(name)).unwrap().run().unwrap();
        assert_eq!(
            (again.rounds(), again.span_counts(), normalised(nodes(again.end()))),
            (run.rounds(), run.span_counts(), normalised(nodes(run.end())))
        );
    }
    scratch.write("broken.yaml", scratch.read("plan.yaml") + "nmae: x\n");
    let line = scratch.read("broken.yaml").lines().count();
    scratch
        .run("run broken.yaml")
        .is_refused(&[&format!("broken.yaml:{line}:"), "did you mean `name`"]);
}

/// These files are as version 1 wrote them. They must never be edited to make this pass.
#[test]
fn files_of_format_version_one_still_open() {
    let scratch = Scratch::new();
    let plan = scratch.write("plan.yaml", include_str!("../version1/plan.yaml"));
    let run = Scenario::load(plan).unwrap().run().unwrap();
    assert_eq!(
        (run.rounds(), run.fault().unwrap().stack(), run.span_counts()["shear"]),
        (2, &["turn".to_owned(), "triangle".to_owned()][..], 1)
    );
    for stored in
        [include_str!("../version1/drawn.frames"), include_str!("../version1/digests.frames")]
    {
        scratch.write("snapshots/plan.yaml.frames", stored);
        scratch.run("snap plan.yaml").exits(0);
    }
}
