//! A span in words: what it does, why, and what it does here.

use super::describe;
use crate::model::{Detail, Id, SpanId, Spans};
use crate::names::{self, BY_THE_PAPERS_MERGES, Feature, Name, Sort};
use crate::plan::Run;
use crate::text::count;

/// A span with at most so many amoebots names them all, if their ids are short enough to stand side
/// by side on the grid.
const FEW: usize = 4;
const SHORT_IDS: usize = 1000;

/// A span with a name of the user's has only `here`.
#[derive(Default)]
pub(crate) struct Explanation {
    /// Like `shear: Lemma 2`.
    pub heading: String,
    pub does: Option<String>,
    /// The same in a few words.
    pub brief: Option<String>,
    pub why: Option<String>,
    /// With the values of this very span.
    pub here: Option<String>,
}

/// What a span does inside an algorithm that changes it, and that algorithm's place in the paper.
struct Variant {
    source: &'static str,
    does: &'static str,
}

/// Like `Lemma 2`, for any span that has one of our names.
pub(crate) fn source(entry: &Name) -> &'static str {
    if entry.paper.is_empty() { "not in the paper" } else { entry.paper }
}

pub(crate) fn span(run: &Run, id: SpanId) -> Explanation {
    let spans = &run.record.spans;
    let (name, here) = (&spans[id].name, values(run, id));
    let Some(entry) = Name::find(name) else {
        return Explanation { heading: name.to_string(), here, ..Explanation::default() };
    };
    let (source, does) = match variant(spans, id) {
        Some(Variant { source: "", does }) => ("our variant", does),
        Some(Variant { source, does }) => (source, does),
        None if entry.paper.is_empty() => ("not in paper", entry.does),
        None => (entry.paper, entry.does),
    };
    let heading = format!("{name}: {source}");
    let first_sentence = does.split_inclusive(". ").next().unwrap_or(does).trim_end();
    let brief = names::brief(entry.name).unwrap_or(first_sentence);
    let around = spans.stack(spans[id].parent);
    if around.iter().any(|&outer| spans[outer].has(Feature::Reverses)) {
        let does = Some(format!("This one runs backwards. Forwards: {does}"));
        let brief = Some(format!("In reverse: {brief}"));
        let why = Some("It undoes the target's way to a line.".into());
        return Explanation { heading, does, brief, why, here };
    }
    let mut reason = names::reason(entry.name);
    if entry.sort == Sort::Primitive {
        reason = around.iter().rev().find_map(|&outer| names::reason(&spans[outer].name));
    }
    Explanation {
        heading,
        does: Some(does.into()),
        brief: Some(brief.into()),
        why: reason.map(String::from),
        here,
    }
}

/// What a span does, if an algorithm around it changes that.
fn variant(spans: &Spans, id: SpanId) -> Option<Variant> {
    for outer in spans.stack(spans[id].parent) {
        let algorithm = &spans[outer];
        if algorithm.detail == Detail::Text(BY_THE_PAPERS_MERGES.into()) {
            return None;
        }
        if let Some(does) = names::variant(&algorithm.name, &spans[id].name) {
            return Some(Variant { source: Name::find(&algorithm.name)?.paper, does });
        }
    }
    None
}

/// The amoebots of a rule's column that hold the left and the right neighbour.
pub(crate) fn joints(run: &Run, id: SpanId) -> Option<[Id; 2]> {
    let spans = &run.record.spans;
    let (Detail::Column([l, r, _]), Some(column)) = (&spans[id].detail, spans.listed(id)) else {
        return None;
    };
    let at = |index: u32| column.get((index as usize).checked_sub(1)?).copied();
    Some([at(*l)?, at(*r)?])
}

fn values(run: &Run, id: SpanId) -> Option<String> {
    let (spans, all) = (&run.record.spans, run.start().size());
    let span = &spans[id];
    if let (&Detail::Column(places), Some(joints)) = (&span.detail, joints(run, id)) {
        return Some(column(places, joints));
    }
    // A phase's own detail only names it again. What it works on is its parent's.
    let is_a_phase = Name::find(&span.name).is_some_and(|entry| entry.sort == Sort::Phase);
    let whole = match span.parent {
        Some(outer) if is_a_phase && spans.listed(outer).is_some() => outer,
        _ => id,
    };
    let members = match spans.size(id, all) {
        size if size == 1 || size == all => describe::members(run, id, FEW),
        size if size <= FEW && all <= SHORT_IDS => describe::members(run, id, FEW),
        size => count(size, "amoebot"),
    };
    Some(match (&spans[whole].detail, span.points) {
        (Detail::Turn(old, new), Some([from, to])) => {
            format!("Here the line from amoebot {from} to {to} turns from {old} to {new}.")
        }
        (&Detail::Rows([lower, upper]), _) => {
            let shorter = lower.min(upper) as usize;
            let rows =
                format!("Here the rows hold {lower} and {}", count(upper as usize, "amoebot"));
            // Only the paper chooses its pairs by that.
            if shorter * shorter < all && variant(spans, whole).is_none() {
                format!(
                    "{rows}: {shorter} is short, below sqrt({all}) = {:.1}.",
                    (all as f64).sqrt()
                )
            } else {
                format!("{rows}.")
            }
        }
        (&Detail::Halving([before, after]), _) => format!("Here {before} rows become {after}."),
        (&Detail::Roles([doubled, loose]), _) => {
            let columns = count(doubled as usize, "column");
            format!("Here: {columns} with two, and {loose} making room.")
        }
        (Detail::None, Some([from, to])) if from != to => {
            format!("Here between amoebots {from} and {to}.")
        }
        (detail, Some([from, to])) if from != to => {
            format!("Here: {detail}, between amoebots {from} and {to}.")
        }
        (Detail::None, _) if spans.listed(id).is_none() => return None,
        (Detail::None, _) => format!("Here on {members}."),
        (detail, _) => format!("Here: {detail}, on {members}."),
    })
}

/// The paper's l, r and m, and the amoebots at l and r.
fn column([l, r, m]: [u32; 3], [left, right]: [Id; 2]) -> String {
    if l != r {
        let sign = if l < r { '<' } else { '>' };
        return format!("Here l={l} {sign} r={r}, m={m}. l is amoebot {left}, r amoebot {right}.");
    }
    if 1 < l && l < m {
        return format!("Here l=r={l}, m={m}: both bonds are at amoebot {left}, inside.");
    }
    let parity = if m % 2 == 0 { "even" } else { "odd" };
    let end = if l == 1 { "bottom" } else { "top" };
    format!("Here l=r={l}, and m={m} is {parity}: both bonds are at amoebot {left}, the {end}.")
}
