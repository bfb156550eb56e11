//! What a span does, in words: in general from the table of names, and with this one's values.

use crate::model::{Detail, Id, SpanId};
use crate::names::{Feature, Name, Sort};
use crate::plan::Run;
use crate::text::count;

/// Like `Lemma 2`, for any span that has one of our names.
pub(crate) fn source(entry: &Name) -> &'static str {
    if entry.paper.is_empty() { "not in the paper" } else { entry.paper }
}

/// What it does, unless it is a user's, and then what it does here.
pub(crate) fn span(run: &Run, id: SpanId) -> [Option<String>; 2] {
    let spans = &run.record.spans;
    let is_reversed =
        spans.stack(spans[id].parent).iter().any(|&outer| spans[outer].has(Feature::Reverses));
    let does = Name::find(&spans[id].name).map(|entry| {
        format!("{}{}", entry.does, if is_reversed { " This one runs backwards." } else { "" })
    });
    [does, values(run, id)]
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
    let (spans, size) = (&run.record.spans, run.start().size());
    let span = &spans[id];
    if let (&Detail::Column([l, r, m]), Some([left, right])) = (&span.detail, joints(run, id)) {
        let parity = if m % 2 == 0 { "even" } else { "odd" };
        return Some(match () {
            () if l < r => format!(
                "Here l={l} < r={r}, m={m}: the left bond starts at amoebot {left}, the right one above, at {right}."
            ),
            () if l > r => format!(
                "Here l={l} > r={r}, m={m}: the left bond starts at amoebot {left}, the right one below, at {right}."
            ),
            () if 1 < l && l < m => {
                format!("Here l=r={l}, m={m}: both bonds start at amoebot {left}, inside.")
            }
            () => {
                let end = if l == 1 { "bottom" } else { "top" };
                format!(
                    "Here l=r={l}, and m={m} is {parity}: both bonds start at amoebot {left}, the {end}."
                )
            }
        });
    }
    let members = || super::describe::members(run, id, 8);
    // A phase's own detail only names it again. What it works on is its parent's.
    let is_a_phase = Name::find(&span.name).is_some_and(|entry| entry.sort == Sort::Phase);
    let whole = span.parent.filter(|&outer| is_a_phase && spans.listed(outer).is_some());
    Some(match (&spans[whole.unwrap_or(id)].detail, span.points) {
        (Detail::Turn(old, new), Some([from, to])) => {
            format!("Here the line from amoebot {from} to {to} turns from {old} to {new}.")
        }
        (&Detail::Rows([lower, upper]), _) => {
            let shorter = lower.min(upper) as usize;
            let why = if shorter * shorter < size {
                format!(": {shorter} is short, below sqrt({size}) = {:.1}", (size as f64).sqrt())
            } else {
                String::new()
            };
            format!("Here the rows hold {lower} and {}{why}.", count(upper as usize, "amoebot"))
        }
        (&Detail::Halving([before, after]), _) => {
            format!("Here {before} rows become {after}.")
        }
        (&Detail::Roles([doubled, loose]), _) => {
            let are = |number: u32| if number == 1 { "is" } else { "are" };
            format!(
                "Here {} {} doubled, and {} {} loose after the stretch.",
                count(doubled as usize, "column"),
                are(doubled),
                count(loose as usize, "amoebot"),
                are(loose)
            )
        }
        (detail, Some([from, to])) if from != to => {
            let detail =
                if *detail == Detail::None { String::new() } else { format!("{detail}, ") };
            format!("Here: {detail}between amoebots {from} and {to}.")
        }
        (Detail::None, _) if spans.listed(id).is_none() => return None,
        (Detail::None, _) => format!("Here on {}.", members()),
        (detail, _) => format!("Here: {detail}, on {}.", members()),
    })
}
