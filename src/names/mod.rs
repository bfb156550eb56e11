//! The one table of names. Completion, help, the examples, the view and the docs all come from it.

mod words;

pub(crate) use words::{brief, reason, variant};

use Feature::*;
use Sort::{Phase, Primitive, Rule, Whole};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    /// An algorithm.
    Whole,
    Rule,
    Phase,
    Primitive,
}

/// The detail of a `universal-fast` that runs the paper's stages after all.
pub(crate) const BY_THE_PAPERS_MERGES: &str = "by the paper's merges";

/// What sets a few names apart from the others of their sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    /// It moves its connection point `to`. Other primitives hold both still.
    MovesItsFarEnd,
    /// It says only how something is done. The span around it says what.
    IsAMeans,
    /// The spans inside it run backwards.
    Reverses,
    /// It works on a spiral, whose path is worth showing.
    NeedsASpiral,
    /// The amoebots stay in the order of that path, also while some are expanded.
    KeepsThePath,
}

/// The colour of a name, on the screen and in figures. There is no yellow, which is lost on white.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hue {
    Blue,
    Green,
    Magenta,
    Cyan,
    Pink,
    Navy,
    Red,
}

/// An algorithm, rule, phase or primitive.
pub(crate) struct Name {
    pub name: &'static str,
    pub sort: Sort,
    /// Its place in the paper. Ours have none.
    pub paper: &'static str,
    /// The most rounds that it takes.
    pub rounds: &'static str,
    /// The fixture that shows it.
    pub example: &'static str,
    pub does: &'static str,
    /// Names that are often drawn side by side differ in it. An algorithm of all amoebots has none.
    pub hue: Option<Hue>,
    features: &'static [Feature],
}

type Text = &'static str;

const fn name(
    name: Text,
    sort: Sort,
    paper: Text,
    rounds: Text,
    example: Text,
    does: Text,
) -> Name {
    Name { name, sort, paper, rounds, example, does, hue: None, features: &[] }
}

#[rustfmt::skip]
pub(crate) const NAMES: &[Name] = &[
    name("auto", Whole, "", "the fewest of the others", "any-to-any",
        "Takes any structure to a line, by whichever algorithm needs the fewest rounds for it. \
         It settles expanded amoebots first, and uses quick triangles."),

    // Section 3
    name("tunnel", Primitive, "Lemma 1", "3 if it alternates, else its amoebots + 2", "tunnel",
        "Moves a chain one place on: the front expands, each node is handed over to the amoebot \
         behind, and the last contracts. Nothing else is pushed.")
        .drawn(Hue::Magenta),
    name("shear", Primitive, "Lemma 2", "2", "shear",
        "Turns a line by 60 degrees around one end: every other amoebot expands sideways and \
         carries the rest, then contracts on its new bonds.")
        .drawn(Hue::Cyan).with(&[MovesItsFarEnd, IsAMeans]),
    name("block-shear", Primitive, "after Lemma 2", "2", "block-shear",
        "Shears a filled parallelogram: one side shears as a line does, and each row hangs on it \
         and slides along the next.")
        .drawn(Hue::Green),
    name("parallelogram", Primitive, "Lemma 4", "2", "parallelogram",
        "Moves the amoebots on two sides of a parallelogram to the other two, by two shears \
         that cancel out. Both ends stay in place.")
        .drawn(Hue::Pink),
    name("triangle", Primitive, "Lemma 5", "49, or 6 if quick", "triangle",
        "Moves the amoebots on the two legs of a triangle to its base and one leg. Both ends \
         stay in place.")
        .drawn(Hue::Navy),
    name("triangle-phase1", Phase, "Lemma 5", "35", "triangle",
        "Makes the triangle smaller: a leg tunnels inwards and leaves amoebots on the base, \
         until the side is 8k + 1. With `quick: true` and a side below 5, it sinks row by row.")
        .drawn(Hue::Green),
    name("triangle-phase2", Phase, "Lemma 5", "2", "triangle",
        "Shears the lower half of each leg onto the base. The upper halves are left as two arms \
         in its middle.")
        .drawn(Hue::Blue),
    name("triangle-phase3", Phase, "Lemma 5", "10", "triangle",
        "Straightens the two arms, and folds them down into one row on top of the base.")
        .drawn(Hue::Green),
    name("triangle-phase4", Phase, "Lemma 5", "2", "triangle",
        "Shears the row on top of the base up, where it becomes the leg.")
        .drawn(Hue::Blue),
    name("trapezoid", Primitive, "Lemma 6", "102, or 16 if quick", "trapezoid",
        "Moves the amoebots on the legs and the short base of a trapezoid to its long base. \
         Those left over form an arm on the starting point.")
        .drawn(Hue::Navy),
    name("trapezoid-phase1", Phase, "Lemma 6", "2", "trapezoid",
        "Parallelograms move the short base down onto the long one, which leaves a triangle \
         over the starting point.")
        .drawn(Hue::Navy),
    name("trapezoid-phase2", Phase, "Lemma 6", "49", "trapezoid",
        "A triangle flattens the top of what is left, and leaves the upper part of the arm.")
        .drawn(Hue::Pink),
    name("trapezoid-phase3", Phase, "Lemma 6", "2", "trapezoid",
        "A parallelogram moves that flat top down, which leaves a triangle with a corner on the \
         starting point.")
        .drawn(Hue::Navy),
    name("trapezoid-phase4", Phase, "Lemma 6", "49", "trapezoid",
        "A last triangle closes the base and leaves the lower part of the arm. It carries the \
         upper part along.")
        .drawn(Hue::Pink),

    // Section 4
    name("monotone2line", Whole, "Theorem 8", "16", "monotone2line",
        "Takes a monotone structure to a line. Each column holds its neighbours by one bond \
         each, at its amoebots l and r of m, and all columns spread out into rows at once, by \
         rules 0 to 3."),
    name("rule0", Rule, "Section 4.1", "2", "rule0",
        "A column that touches its left neighbour only diagonally climbs by one row, so that \
         the two get a horizontal bond. Its top expands, holds on, and contracts.")
        .drawn(Hue::Navy),
    name("rule1", Rule, "Section 4.1", "2", "rule1",
        "For l < r: one shear lays the part between the two bonds down into a row.")
        .drawn(Hue::Blue),
    name("rule2", Rule, "Section 4.1", "4", "rule2",
        "For l > r: two shears swing the part between the two bonds up into a row.")
        .drawn(Hue::Magenta),
    name("rule3a", Rule, "Section 4.1", "3", "rule3a",
        "For l = r inside the column: amoebot l pushes the part above it one column on, and \
         hands the new node over to it. Both parts then hang by an end.")
        .drawn(Hue::Navy),
    name("rule3b", Rule, "Section 4.1", "3", "rule3b",
        "For l = r = 1 and m odd: the bottom amoebot pushes the others one column on, which \
         leaves an even column.")
        .drawn(Hue::Cyan),
    name("rule3c", Rule, "Section 4.1", "3", "rule3c",
        "For l = r = m and m odd: the top amoebot pushes the others one column on, which leaves \
         an even column.")
        .drawn(Hue::Red),
    name("rule3d", Rule, "Section 4.1", "3", "rule3d",
        "For l = r = 1 and m even: in each pair the lower one expands and hands over to the \
         upper one. That gives two columns of half the height, joined at the top.")
        .drawn(Hue::Green),
    name("rule3e", Rule, "Section 4.1", "3", "rule3e",
        "For l = r = m and m even: in each pair the upper one expands and hands over to the \
         lower one. That gives two columns of half the height, joined at the bottom.")
        .drawn(Hue::Pink),
    name("histogram2line", Whole, "Lemma 9", "10", "histogram2line",
        "Takes a histogram to a line by rules 3b and 4, without crossing the two axes through \
         its corner.")
        .drawn(Hue::Blue),
    name("rule4", Rule, "Section 4.2", "7", "rule4",
        "For an even column of a histogram: rule 3d halves it, and shears lay both halves down \
         without dipping below the base.")
        .drawn(Hue::Magenta),
    name("starconvex2monotone", Whole, "Theorem 10", "10", "starconvex2monotone",
        "Takes a star-convex structure to a monotone one. It is six histograms around a centre, \
         and all of them become lines at once."),
    name("starconvex2line", Whole, "Theorems 10 and 8", "26", "starconvex2line",
        "Takes a star-convex structure to a line: starconvex2monotone, and then monotone2line."),
    name("monotone2line-fast", Whole, "", "6", "monotone2line-fast",
        "Takes a monotone structure to a line in two stages: all columns become one path, and \
         all steps of that turn into one direction."),
    name("split-hair", Rule, "", "3", "monotone2line-fast",
        "Splits what a column has beyond its two bonds into two columns of half the height, so \
         that a path can go up one and down the other.")
        .drawn(Hue::Green),
    name("turn", Phase, "", "2", "turn",
        "Straightens a path whose steps are all within 60 degrees of one direction. Each amoebot \
         before a step that is off expands, carries the rest, and contracts on the new bond.")
        .drawn(Hue::Blue),
    name("double-turn", Phase, "", "3", "monotone2line-fast",
        "Straightens a path with steps that must turn by 120 degrees. The two amoebots of such a \
         step turn it one after the other, and one expands while the other contracts.")
        .drawn(Hue::Magenta),

    // Section 5
    name("arbitrary2bounded", Whole, "Lemma 11", "O(√n log n)", "arbitrary2bounded",
        "Takes any structure to at most sqrt(n) rows, by merging each short row with a \
         neighbour, again and again."),
    name("merge", Rule, "Section 5", "2, and 5 for each doubled column", "merge",
        "Turns two neighbouring rows into one, and keeps all that hangs on them connected.")
        .drawn(Hue::Green),
    name("merge-phase1", Phase, "Section 5", "1", "merge",
        "Each amoebot that is alone in its column of the two rows expands across both.")
        .drawn(Hue::Cyan),
    name("merge-phase2", Phase, "Section 5", "5 for each doubled column", "merge",
        "Each column that holds two amoebots sends one through a tunnel to the next free \
         column.")
        .drawn(Hue::Blue),
    name("merge-phase3", Phase, "Section 5", "1", "merge",
        "Each column now holds one amoebot. All contract, which pulls the rows above down by \
         one.")
        .drawn(Hue::Pink),
    name("bounded2monotone", Whole, "Lemma 13", "2k - 2 for k rows", "bounded2monotone",
        "Takes any structure to a histogram, by combing it row by row from the top."),
    name("comb", Rule, "Section 5", "2", "comb",
        "Each stack of amoebots that stands on a free node falls into it: its foot expands \
         down, holds on there, and contracts.")
        .drawn(Hue::Blue),
    name("universal", Whole, "Theorem 14", "O(√n log n)", "universal",
        "Takes any structure to a line: arbitrary2bounded, bounded2monotone, and then \
         monotone2line."),
    name("universal-fast", Whole, "", "O(√n)", "universal-fast",
        "Takes any structure to a line in the three stages of universal, but a merge sends all \
         its amoebots at once, and all columns fall at once."),

    // Folding
    name("fold", Whole, "", "about 3 log₂ n, only measured", "fold",
        "Takes any structure to a line. It halves the rows again and again, until the structure is \
         monotone. Nobody travels: the structure grows wider where it stands."),
    name("halve", Rule, "", "O(n), and as a rule 3 to 6", "fold",
        "The rows, along any axis, are paired into bands, and each band becomes one row. A column in \
         which a band has two amoebots is doubled, and becomes two columns.")
        .drawn(Hue::Green),
    name("stretch", Phase, "", "1", "fold",
        "Where a pair of rows has two amoebots in a column, one expands along it and opens a new \
         column. So do some others, called loose, where parts would else collide. Lone ones expand \
         across the pair.")
        .drawn(Hue::Cyan),
    name("squeeze", Phase, "", "O(n), and as measured a few", "fold",
        "Where a column had two amoebots, the second takes the tail of the first, which leaves each \
         a column. Those that only made room contract as they fit. Whoever is contracted expands \
         across its pair of rows.")
        .drawn(Hue::Magenta),
    name("collapse", Phase, "", "1", "fold",
        "Each column of a pair of rows now holds one amoebot. Those that are expanded contract, \
         which pulls each pair into one row.")
        .drawn(Hue::Blue),

    // Section 6
    name("unroll", Whole, "Theorem 15", "2 a corner", "unroll",
        "Takes a spiral to a line in the same order. It shears the outermost segment onto the \
         one before it, again and again.")
        .with(&[NeedsASpiral, KeepsThePath]),
    name("spiral2monotone", Whole, "Lemma 17", "120", "spiral2monotone",
        "Takes a spiral to a monotone structure: it builds a base line through all windings, \
         and turns the arms on that into columns.")
        .with(&[NeedsASpiral]),
    name("base-line", Phase, "Section 6.2", "104", "spiral2monotone",
        "Joins the windings into one path from left to right. Parallelograms fill the gaps, \
         after trapezoids have lengthened the segments that are too short for that.")
        .drawn(Hue::Green),
    name("align-z", Phase, "Section 6.2", "4", "spiral2monotone",
        "Shears the piece of every arm that runs NW-SE, its z-segment, into a column. Amoebots of the base line expand \
         meanwhile, to make room.")
        .drawn(Hue::Blue),
    name("align-x", Phase, "Section 6.2", "4", "spiral2monotone",
        "Shears the piece of every arm that runs E-W, its x-segment, so that each arm is one column. \
         Amoebots expand meanwhile, to make room.")
        .drawn(Hue::Magenta),
    name("spiral2line", Whole, "Theorem 18", "136", "spiral2line",
        "Takes a spiral to a line, in a number of rounds that does not grow with it: \
         spiral2monotone, and then monotone2line."),

    // Any structure to any other
    name("settle", Whole, "", "O(n), and as measured a few", "settle",
        "Contracts every amoebot: all at once where that is sound, and else in each round those \
         along one axis that fit on a spanning tree. It takes handovers towards the leaves where those \
         are as quick."),
    name("reverse", Phase, "Section 2.2", "as many as forwards", "any-to-any",
        "Goes on from a line to the target, by running the plan from the target to a line \
         backwards.")
        .drawn(Hue::Green).with(&[Reverses]),
];

impl Name {
    const fn drawn(self, hue: Hue) -> Name {
        Name { hue: Some(hue), ..self }
    }

    const fn with(self, features: &'static [Feature]) -> Name {
        Name { features, ..self }
    }

    /// Whether a span's name is one of ours that has the feature.
    pub fn has(name: &str, feature: Feature) -> bool {
        NAMES.iter().any(|entry| entry.features.contains(&feature) && entry.name == name)
    }

    /// In any letter case.
    pub fn find(name: &str) -> Option<&'static Name> {
        NAMES.iter().find(|entry| entry.name.eq_ignore_ascii_case(name.trim()))
    }

    pub fn of_sort(sort: Sort) -> impl Iterator<Item = &'static Name> {
        NAMES.iter().filter(move |entry| entry.sort == sort)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::examples;
    use crate::plan::Algorithm;

    #[test]
    fn the_algorithms_are_those_of_the_table() {
        assert!(
            Name::of_sort(Whole).map(|entry| entry.name).eq(Algorithm::all().map(Algorithm::name))
        );
    }

    #[test]
    fn every_name_has_an_example_that_shows_it_and_every_span_of_ours_a_name() {
        for entry in NAMES {
            let run = examples::find(entry.name).unwrap().load().unwrap().run().unwrap();
            let counts = run.span_counts();
            assert!(run.is_ok() && (counts.contains_key(entry.name) || entry.name == "auto"));
            assert!(counts.keys().all(|name| Name::find(name).is_some()), "{counts:?}");
        }
    }

    #[test]
    fn all_that_is_no_algorithm_has_a_hue_and_rules_1_to_3_differ() {
        assert!(NAMES.iter().all(|entry| entry.hue.is_some() || entry.sort == Whole));
        let rules = ["rule1", "rule2", "rule3a", "rule3b", "rule3c", "rule3d", "rule3e"];
        let hues = rules.map(|rule| Name::find(rule).unwrap().hue);
        assert!((0..hues.len()).all(|k| !hues[..k].contains(&hues[k])));
    }

    #[test]
    fn the_tables_in_the_docs_are_this_one() {
        let table = |sorts: &[Sort]| {
            let row = |Name { name, paper, rounds, does, .. }: &Name| {
                let paper = if paper.is_empty() { "ours" } else { paper };
                format!("| `{name}` | {paper} | {rounds} | {does} |\n")
            };
            let rows = NAMES.iter().filter(|entry| sorts.contains(&entry.sort)).map(row);
            format!(
                "| name | in the paper | rounds at most | does |\n| --- | --- | --- | --- |\n{}",
                String::from_iter(rows)
            )
        };
        crate::testing::assert_generated(
            "algorithms.md",
            [
                ("primitives", table(&[Primitive])),
                ("algorithms", table(&[Whole])),
                ("rules", table(&[Rule, Phase])),
            ],
        );
    }
}
