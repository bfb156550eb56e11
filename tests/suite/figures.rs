//! Figures, films and plots.

use roxmltree::{Document, Node};

use crate::support::{Scratch, amoebug, assert_contains};

fn named<'a>(document: &'a Document, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    document.descendants().filter(move |node| node.has_tag_name(name))
}

fn texts(svg: &str) -> Vec<String> {
    named(&Document::parse(svg).unwrap(), "text")
        .filter_map(|node| Some(node.text()?.into()))
        .collect()
}

#[test]
fn a_figure_has_the_positions_captions_and_parts_that_are_asked_for() {
    let figure =
        |flags: &str| amoebug(&format!("render --example needle --format svg {flags}")).exits(1);
    assert_eq!(texts(&figure("--at 0..1 --halves --no-legend")), ["0", "0.5", "1"]);
    assert_eq!(texts(&figure("--at 0,2 --captions letters --no-legend")), ["(a)", "(b)"]);
    let count = |flags: &str, name| named(&Document::parse(&figure(flags)).unwrap(), name).count();
    assert_eq!([count("", "polygon"), count("--points", "polygon")], [0, 3]);
    assert_eq!(
        [count("--no-legend", "circle"), count("--no-legend --points", "circle")],
        [26, 26 + 4]
    );
    assert!(count("--no-legend --span triangle:2 --at 0", "circle") < 18);
    let svg =
        amoebug("render --example shear --format svg --at 0..end --equal --no-legend").exits(0);
    let x = |node: Node| node.attribute("x").unwrap().parse::<f64>().unwrap();
    let middles: Vec<f64> = named(&Document::parse(&svg).unwrap(), "text").map(x).collect();
    assert!((middles[0] + middles[2] - 2.0 * middles[1]).abs() < 0.3, "{middles:?}");
    amoebug("render --example shear --points").is_refused(&["--points"]);
}

#[test]
fn in_a_film_amoebots_glide_and_the_larger_part_does_not() {
    let scratch = Scratch::new();
    let steps = "[{expand: [{id: 0, dir: E}]}, {release: [[0t, 1], [0t, 2]], contract: [0]}]";
    scratch.write("a.yaml", format!("start: [[0, 1], [0, 0], [1, 0], [2, 0]]\nsteps: {steps}"));
    let svg = scratch.run("render a.yaml --format svg --animate").exits(0);
    let document = Document::parse(&svg).unwrap();
    let gliding = named(&document, "circle").filter(|circle| circle.has_children());
    // The new head, and then the tail that follows it.
    assert_eq!((gliding.count(), named(&document, "g").count()), (2, 7));
    scratch.run("render a.yaml --format gif -o a.gif").exits(0);
    let mut decoder =
        gif::Decoder::new(std::fs::File::open(scratch.path("a.gif")).unwrap()).unwrap();
    let frames = std::iter::from_fn(|| {
        decoder.read_next_frame().unwrap().map(|frame| frame.buffer.to_vec())
    });
    assert!(frames.collect::<std::collections::BTreeSet<_>>().len() > 20);
}

#[test]
fn a_figure_stays_within_what_other_programs_open_or_says_so() {
    let scratch = Scratch::new();
    scratch.write(
        "a.yaml",
        scratch.run("gen line -n 9000").exits(0) + &format!("steps: [{}]", "{}, ".repeat(300)),
    );
    let svg = scratch.run("render a.yaml --format svg").exits(0);
    assert_eq!(Document::parse(&svg).unwrap().root_element().attribute("width"), Some("8000.0"));
    assert_contains(&scratch.run("render a.yaml --format tikz").err, &["pdflatex may run out"]);
    scratch.run("render a.yaml --format svg --at 0..end").is_refused(&["too large", "--at"]);
    scratch.run("render a.yaml --format gif").is_refused(&["too large"]);
    scratch
        .write("b.yaml", "start: o\nsteps: [{expand: [{id: 0, dir: E}], label: Erdős’s – 60° ą}]");
    assert_contains(
        &scratch.run("render b.yaml --format tikz").exits(0),
        &["Erdős’s – 60° [U+0105]"],
    );
}

#[test]
fn the_extension_of_the_output_chooses_the_format_unless_one_is_named() {
    let scratch = Scratch::new();
    for (flags, file, mark) in [
        ("", "a.SVG", "<svg"),
        ("", "a.tex", "\\begin{tikzpicture}"),
        ("", "a.gif", "GIF89a"),
        ("", "a.txt", " stack "),
        ("--format text", "b.svg", " stack "),
    ] {
        scratch.run(&format!("render --example shear {flags} -o {file}")).exits(0);
        let bytes = std::fs::read(scratch.path(file)).unwrap();
        assert!(String::from_utf8_lossy(&bytes).contains(mark), "{file}");
    }
    scratch.run("render --example shear -o a.pdf").is_refused(&[".pdf", "write .svg"]);
}

#[test]
fn a_name_has_the_same_colour_on_the_screen_and_in_every_figure() {
    let scratch = Scratch::new();
    let render =
        |flags: &str| scratch.run(&format!("render --example rule2 --at 0.5 {flags}")).exits(0);
    let svg = render("--format svg");
    let document = Document::parse(&svg).unwrap();
    let ink = named(&document, "circle").last().unwrap().attribute("fill").unwrap();
    assert_eq!(texts(&svg), ["0.5", "rule2"]);

    let screenshot = render("--format screenshot --unicode");
    let document = Document::parse(&screenshot).unwrap();
    let in_the_stack =
        named(&document, "text").find(|text| text.text().unwrap().contains("rule2 l=4"));
    assert_eq!(in_the_stack.unwrap().attribute("fill"), Some(ink));
    assert_contains(&render("--format tikz"), &[&format!("fill=c{}", &ink[1..])]);

    render("-o a.gif");
    let mut decoder =
        gif::Decoder::new(std::fs::File::open(scratch.path("a.gif")).unwrap()).unwrap();
    let palette = decoder.global_palette().unwrap().to_vec();
    let colour = |&index: &u8| {
        let rgb = &palette[3 * usize::from(index)..];
        format!("#{:02X}{:02X}{:02X}", rgb[0], rgb[1], rgb[2])
    };
    assert!(
        decoder.read_next_frame().unwrap().unwrap().buffer.iter().any(|index| colour(index) == ink)
    );
}

#[test]
fn a_figure_marks_each_kind_of_move_in_its_own_way() {
    let scratch = Scratch::new();
    let steps =
        "[{expand: [{id: 0, dir: W}, {id: 2, dir: E}]}, {contract: [0]}, {handover: [[1, 2t]]}]";
    scratch.write("a.yaml", format!("start: o o o\nsteps: {steps}"));
    let arrowheads = |at: &str| {
        let svg = scratch.run(&format!("render a.yaml --format svg --at {at}")).exits(0);
        named(&Document::parse(&svg).unwrap(), "polygon").count()
    };
    // One for each expansion, two that meet for a contraction, and two in a row for a handover.
    assert_eq!(["0.5", "1", "1.5", "2.5"].map(arrowheads), [2, 0, 2, 2]);
}

#[test]
fn a_film_that_its_format_cannot_show_as_asked_gets_a_warning() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o\nsteps: [{expand: [{id: 1, dir: E}]}]");
    let warnings = |flags: &str| scratch.run(&format!("render a.yaml {flags}")).err;
    assert_eq!(warnings("-o a.gif --round-time 2000") + &warnings("-o a.gif --round-time 0.1"), "");
    assert_contains(&warnings("-o a.gif --round-time 10000"), &["5657.75 s and not 8002.40 s"]);
    assert_contains(&warnings("-o a.gif --round-time 0.01"), &["2.46 s and not 2.41 s"]);
    assert_eq!(warnings("-o a.svg --animate"), "");
    let start = scratch.run("gen hexagon -n 4000").exits(0);
    scratch.write("a.yaml", format!("{start}steps:\n{}", "- {}\n".repeat(30)));
    assert_contains(&warnings("-o /dev/null --format svg --animate"), &["librsvg will not open"]);
}
