//! A YAML text has one meaning, whatever its style, and the limits hold for all styles.

use amoebug::{FaultKind, Scenario};

use crate::support::{Rng, Scratch};

/// A start of two in styles that YAML parsers are known to differ on.
const STARTS: [&str; 11] = [
    "start: [[0, 0], [1, 0]]",
    "start: [\n[0, 0],\n[1, 0]\n]",
    "start: [\n\t[0, 0],\n\t[1, 0]\n]",
    "start: [[0, 0],# left\n  [1, 0]]# right",
    "start:\n- - 0\n  - 0\n- - 1\n  - 0",
    "? start\n: !!seq &two [[!!int '0', 0], [1, 0]]",
    "---\n# about it\n---\nstart: o o",
    "start:\n  o o\n  ####",
    "start: > # two\n  o o",
    "name: \"flush\nleft\"\nstart: o o",
    "%YAML 1.1\n---\nname: x\nstart: o o",
];

#[track_caller]
fn parse(text: &str) -> Scenario {
    Scenario::parse(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn a_bare_keep_keeps_no_bond_and_the_fault_has_its_line_in_every_style() {
    let bare = [
        "keep:",
        "keep: # none",
        "\"Keep\" :",
        "{keep:}",
        "{&k keep:}",
        "{keep}",
        "{keep:}",
        "{Keep:, label: a}",
        "? keep",
        "keep: &a",
    ];
    for start in STARTS {
        for keep in bare {
            let text = format!("{start}\nsteps:\n- keep: null\n- {keep}\n");
            let run = parse(&text).run().unwrap();
            let fault = run.fault().unwrap_or_else(|| panic!("no fault in\n{text}"));
            assert_eq!((fault.kind(), fault.round()), (FaultKind::Connectivity, 2), "{text}");
            assert_eq!(fault.line(), Some(text.lines().count()), "{text}");
        }
    }
}

#[test]
fn the_nesting_limit_holds_in_every_style() {
    let calls = |depth: usize| format!("{}{}", "{parallel: [".repeat(depth), "]}".repeat(depth));
    for start in STARTS {
        for deep in [calls(20), calls(100_000)] {
            let error = Scenario::parse(&format!("{start}\nsteps: [{deep}]")).unwrap_err();
            assert!(error.to_string().contains("limit of 32"), "{error}");
        }
    }
}

#[test]
fn an_edit_is_spliced_into_every_style() {
    for start in STARTS {
        let (scratch, text) = (Scratch::new(), format!("{start}\nsteps:\n- {{}} # idle\n"));
        scratch.write("a.yaml", &text);
        scratch.run("a.yaml --batch -x 'goto 1' -x 'expand 1 E' -x save").exits(0);
        assert_eq!(scratch.read("a.yaml"), text + "- {expand: [{id: 1, dir: E}]}\n");
    }
}

#[test]
fn what_is_mended_for_the_parser_stays_as_written_in_a_text() {
    let names = [
        (r#""\ud83d\ude00 \u00e9\uD83D\uDE00""#, "😀 é😀"),
        (r"'\ud83d\ude00'", r"\ud83d\ude00"),
        (r"a \ud83d\ude00 b!, <c>, d!e,", r"a \ud83d\ude00 b!, <c>, d!e,"),
        ("\"a!, b! , c\"", "a!, b! , c"),
        (r#""\ud83d\ude00 \\U0001F600""#, r"😀 \U0001F600"),
        ("like {keep:}, or hi!:, y", "like {keep:}, or hi!:, y"),
        ("'Go!it''s, {keep:}'", "Go!it's, {keep:}"),
        ("| # wow!, x\n  hi! , !<a> , !<b>, c", "hi! , !<a> , !<b>, c\n"),
        ("|\n  a!,\n  b", "a!,\nb\n"),
        ("\"a\nstart:\n  o o\"", "a start: o o"),
    ];
    for (written, name) in names {
        let text = format!("name: {written}\nstart: o\nsteps: [{{label: !!str, contract: []}}]");
        let json = serde_json::json!({"name": name, "start": "o", "steps": [{"label": ""}]});
        assert_eq!(parse(&text), parse(&json.to_string()));
    }
}

#[test]
fn a_tag_with_nothing_after_it_is_an_empty_list_or_map() {
    assert_eq!(parse("start: o\nsteps: [keep:]"), parse("start: o\nsteps: [{keep: []}]"));
    assert_eq!(parse("start: o\nsteps: !!seq"), parse("start: o\nsteps: []"));
    let tagged = "start: o\nsteps: [!!null, !a:, !<tag:yaml.org,2002:map>, {}]\n...\n# \u{1}";
    assert_eq!(parse(tagged), parse("start: o\nsteps: [{}, {}, {}, {}]"));
}

#[test]
fn a_slip_that_makes_a_tag_drops_no_amoebot() {
    let error = Scenario::parse("name: !mine a\nstart: !o o").unwrap_err().to_string();
    assert!(error.starts_with("line 2:") && error.contains("tag"), "{error}");
}

/// The parser panics at a tag before a comma, so every such place must have been mended.
#[test]
fn no_jumble_of_tags_and_brackets_panics() {
    let pieces = [
        "!",
        "!",
        "!<",
        ">",
        "keep",
        ":",
        ",",
        ",",
        " ",
        "[",
        "]",
        "{",
        "}",
        "'",
        "\"",
        "a",
        "\n",
        "#",
        "&",
        "|",
        "\\",
        "%",
        "?",
        "-",
        "start:\n o",
        "---",
    ];
    let (mut rng, mut opened) = (Rng::new(11), 0);
    for _ in 0..60_000 {
        let jumble: String = (0..1 + rng.below(8)).map(|_| rng.pick(&pieces)).collect();
        let text = format!("start: o\nsteps: [{{label: {jumble}}}]");
        opened += usize::from(Scenario::parse(&text).is_ok());
    }
    assert!(opened > 1000, "{opened}");
}

#[test]
fn a_variables_value_has_the_sort_that_serde_yaml_gives_it() {
    let words = "3|-0|+3|03|3.|.5|1.50|1e3|1e999|0x1f|-0b11|1_0|inf|nan|true|True|TRUE|tRUE|yes|null|\
        Null|nULL|~||a|two words|é|-a|1a|...|'3'|\"true\"|\"\"|!!str 3|!!float 3|!!int '3'|\
        0.1234567890123456789|9223372036854775807|2001-02-03|averyverylongwordindeed";
    let with = |value: &str| {
        format!(r#"{{"start": "o", "variables": [{{"at": 0, "name": "a", "value": {value} }}]}}"#)
    };
    for word in words.split('|').chain(["18446744073709551616"]) {
        let json = match serde_yaml::from_str::<serde_json::Value>(&format!("a: {word}")) {
            Ok(map) => map["a"].to_string(),
            Err(_) => word.to_owned(),
        };
        assert_eq!(parse(&format!("---\n{}", with(word))), parse(&with(&json)), "{word}");
    }
}

/// serde_yaml is the judge here: it turns each text into JSON, which has a reader of its own.
#[test]
fn a_slip_changes_the_meaning_as_serde_yaml_says_and_never_panics() {
    let rest = "\nname: \"a \\\" #b\"\nsteps:\n  - &s {expand: [{id: 1, dir: NW, carry: [0t]}]}\n  \
        - label: 'it''s'\n    contract:\n      - !!int 1\n  - *s\n\
        variables:\n- {at: 0, name: a, values: {0: 1.5, \"1\": true}}\n...\n";
    let marks = [
        " ", "\n", "\t", "-", ":", ",", "[", "]", "{", "}", "#", "\"", "'", "&", "*", "|", "0",
        "a", "?", "!", "\\", "%", "é", "\u{2028}", "\u{feff}", "<", ">",
    ];
    let (mut rng, mut compared) = (Rng::new(3), 0);
    for _ in 0..20_000 {
        let whole = format!("{}{rest}", STARTS[rng.below(6)]);
        let mut pieces: Vec<String> = whole.chars().map(String::from).collect();
        for _ in 0..1 + rng.below(2) {
            let at = rng.below(pieces.len());
            match rng.below(3) {
                0 => pieces[at].clear(),
                _ => pieces[at].push_str(marks[rng.below(marks.len())]),
            }
        }
        let text = pieces.concat();
        let ours = Scenario::parse(&text);
        if let Ok(value) = serde_yaml::from_str::<serde_json::Value>(&text)
            && !value.to_string().contains("null")
            && let Ok(judged) = Scenario::parse(&value.to_string())
        {
            assert_eq!(ours, Ok(judged), "{text}");
            compared += 1;
        }
    }
    assert!(compared > 2000, "{compared}");
}

#[test]
fn merged_keys_yield_to_a_maps_own_and_to_earlier_ones() {
    let first = "start: o o\nsteps:\n- &up {call: shear, from: 0, to: 1, onto: NE}\n\
        - &down {<<: *up, onto: E, label: down}\n";
    let cases = [
        ("{<<: *up}", "{call: shear, from: 0, to: 1, onto: NE}"),
        ("{Onto: SE, <<: *up}", "{call: shear, from: 0, to: 1, onto: SE}"),
        ("<<: *down\n  to: 2", "{call: shear, from: 0, to: 2, onto: E, label: down}"),
        ("<<: [*up, *down]", "{call: shear, from: 0, to: 1, onto: NE, label: down}"),
        ("{<<: *down, label: null}", "{call: shear, from: 0, to: 1, onto: E}"),
        ("<<: &k {keep: }\n- <<: *k", "{keep: []}\n- {keep: []}"),
        ("expand: [{<<: {id: 0, dir: W}, id: 1}]", "expand: [{id: 1, dir: W}]"),
        ("<<: []", "{}"),
    ];
    for (merged, written_out) in cases {
        assert_eq!(parse(&format!("{first}- {merged}")), parse(&format!("{first}- {written_out}")));
    }
    let refusals = [
        ("<<: 3", "only maps"),
        ("<<: [*up, [*up]]", "only maps"),
        ("{<<: *up, <<: *down}", "second `<<`"),
        ("'<<': *up", "unknown key `<<`"),
        ("&own {<<: *own}", "`&own`"),
    ];
    for (step, part) in refusals {
        let error = Scenario::parse(&format!("{first}- {step}")).unwrap_err().to_string();
        assert!(error.starts_with("line 5:") && error.contains(part), "{error}");
    }
}

#[test]
fn an_edit_keeps_merge_keys_and_what_they_mean() {
    let steps = "- &a {label: idle}\n- {<<: *a, keep: [[0, 1]]} # the same\n";
    let scratch = Scratch::new();
    scratch.write("a.yaml", format!("start: o o\nsteps:\n{steps}"));
    scratch.run("a.yaml --batch -x 'goto 2' -x 'expand 1 E' -x save").exits(0);
    assert!(scratch.read("a.yaml").contains(steps));
    scratch.run("a.yaml --batch -x 'expand 0 W' -x save").exits(0);
    let second = "- {label: idle, keep: [[0, 1]]}\n- {expand: [{id: 1, dir: E}]}";
    let meant =
        format!("start: o o\nsteps:\n- {{label: idle, expand: [{{id: 0, dir: W}}]}}\n{second}");
    assert_eq!(parse(&scratch.read("a.yaml")), parse(&meant));
    assert!(scratch.read("a.yaml").contains("# the same"));
}

#[test]
fn a_small_file_cannot_fill_the_memory_by_aliases() {
    let many = |entry: &str, count: usize| format!("[{}]", format!("{entry},").repeat(count));
    let (rounds, lists, more) = (many("{}", 1000), many("[]", 1000), many("*a", 1000));
    let cases = [
        (format!("- &s {{parallel: [{{steps: {rounds}}}]}}\n{}", "- *s\n".repeat(2000)), "aliases"),
        (format!("- <<: {{a: &a {lists}, b: {more}}}"), "`<<` brings more"),
    ];
    for (steps, part) in cases {
        let error = Scenario::parse(&format!("start: o\nsteps:\n{steps}")).unwrap_err();
        assert!(error.to_string().contains(part), "{error}");
    }
}
