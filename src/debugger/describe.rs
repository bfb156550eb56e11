//! The debugger's sentences. Panes, batch output and verdicts all use the same ones.

use super::breakpoints::Breakpoint;
use super::command::{Subject, Trigger};
use super::hits::Hit;
use crate::grid::{Node, Offset};
use crate::model::{
    Body, Detail, End, Evidence, Fault, Half, Id, Move, Position, Remedy, Span, SpanId, Structure,
    bonds,
};
use crate::plan::{Run, Timeline};
use crate::text::{amoebots, count, some_of};

/// Like `shear NE to E`.
pub(crate) fn title(span: &Span) -> String {
    if span.detail == Detail::None {
        span.name.to_string()
    } else {
        format!("{} {}", span.name, span.detail)
    }
}

/// Like `3-4`.
pub(crate) fn rounds(span: &Span) -> String {
    if span.end == span.begin + 1 {
        span.end.to_string()
    } else {
        format!("{}-{}", span.begin + 1, span.end)
    }
}

/// Like `amoebots 3, 4, 7`.
pub(crate) fn members(run: &Run, span: SpanId, most: usize) -> String {
    match run.record.spans.listed(span) {
        None => format!("all {}", count(run.start().size(), "amoebot")),
        Some(ids) => amoebots(ids, most),
    }
}

pub(crate) fn span(run: &Run, id: SpanId) -> String {
    let span = &run.record.spans[id];
    let noun = if span.end == span.begin + 1 { "round" } else { "rounds" };
    format!("{}, {noun} {}, on {}", title(span), rounds(span), members(run, id, 5))
}

/// One line for each span, outermost first.
pub(crate) fn stack(run: &Run, stack: &[SpanId], selected: Option<SpanId>) -> Vec<String> {
    if stack.is_empty() {
        return vec!["no span runs here".into()];
    }
    let line = |(depth, &id): (usize, &SpanId)| {
        let mark = if Some(id) == selected { '>' } else { ' ' };
        format!("{mark} {}{}", "  ".repeat(depth), span(run, id))
    };
    stack.iter().enumerate().map(line).collect()
}

/// Where the step at fault is written, and the stack of the span at fault, as far as there are any.
pub(crate) fn fault_stack(run: &Run, fault: &Fault) -> Vec<String> {
    let spans = fault.span.map(|span| stack(run, &run.record.spans.stack(Some(span)), Some(span)));
    let place = fault.written.iter().map(|place| format!("  written at {place}"));
    place.chain(spans.unwrap_or_default()).collect()
}

/// A fault in one sentence. Its cure is that of `mend`, which may differ from the shortest.
pub(crate) fn fault(fault: &Fault) -> String {
    let sentence = fault.to_string();
    // That of a call is the one in its message.
    if fault.remedy.is_some() {
        return sentence;
    }
    match sentence.rsplit_once("; releasing ") {
        Some((what, _)) if !fault.releases.is_empty() => {
            format!("{what}; releasing {} would close all cycles", bonds(&fault.releases, 6))
        }
        Some((what, _)) if !fault.cycle.is_empty() => {
            format!("{what}; only the release of a bond that you keep would close it")
        }
        _ => sentence,
    }
}

/// The verdict, and the algorithms that ran.
pub(crate) fn summary(run: &Run) -> String {
    let mut names: Vec<&str> =
        run.record.algorithms.iter().map(|algorithm| algorithm.name()).collect();
    names.dedup();
    let by = match (some_of(names.iter(), 3), run.rounds_begun() - run.written) {
        (names, _) if names.is_empty() || run.fault().is_some() => String::new(),
        (names, planned) if run.written == 0 || planned == 0 => format!(", by {names}"),
        (names, planned) => format!(
            ", {} from the file's steps and {planned} by {}",
            run.written,
            run.record.algorithms.last().map_or(names.as_str(), |last| last.name())
        ),
    };
    format!("{run}{by}{}", if run.was_finished { format!("; {FINISHED}") } else { String::new() })
}

pub(crate) const FINISHED: &str =
    "the file's own steps leave nothing to plan: --from-start passes over them";

/// Where in the run a position is.
pub(crate) fn moment(timeline: &Timeline) -> String {
    let (position, run) = (timeline.position(), timeline.run());
    let round = run.length.place_of(position.coming_round());
    match timeline.coming() {
        None => format!("the end, after {}", count(run.rounds(), "round")),
        Some(_) if position.is_half() => format!("round {round}, bonds released"),
        Some(_) => format!("before round {round}"),
    }
}

/// What to say on arriving somewhere for no other reason than having gone there.
pub(crate) fn arrival(timeline: &Timeline) -> String {
    let position = timeline.position();
    match timeline.fault() {
        Some(fault) => self::fault(fault),
        None if timeline.is_at_end() => format!("at {position}: the end; {}", timeline.run()),
        None if position == Position::START => "at 0: the start".into(),
        None => format!("at {position}: {}", moment(timeline)),
    }
}

/// What the coming round does.
pub(crate) fn round(timeline: &Timeline) -> Vec<String> {
    let Some(round) = timeline.coming() else { return vec!["nothing more happens".into()] };
    let parts = [
        (timeline.released(), "bond", " released"),
        (round.expand.len(), "expansion", ""),
        (round.contract.len(), "contraction", ""),
        (round.handover.len(), "handover", ""),
    ];
    let lines: Vec<String> = parts
        .iter()
        .filter(|part| part.0 > 0)
        .map(|&(n, noun, verb)| count(n, noun) + verb)
        .collect();
    if lines.is_empty() { vec!["nothing moves".into()] } else { lines }
}

pub(crate) fn body(body: Body) -> String {
    match body.dir {
        Some(dir) => format!("expanded {dir} from {}", body.tail),
        None => format!("contracted on {}", body.tail),
    }
}

pub(crate) fn node(structure: &Structure, node: Node) -> String {
    match structure.slot_at(node) {
        None => format!("node {node} is free"),
        Some(slot) if !structure.is_expanded(slot.id()) => {
            format!("node {node} holds amoebot {}", slot.id())
        }
        Some(slot) => {
            format!("node {node} holds the {} of amoebot {}", end_name(slot.end()), slot.id())
        }
    }
}

fn end_name(end: End) -> &'static str {
    if end == End::Tail { "tail" } else { "head" }
}

pub(crate) fn own_move(own: Option<Move>) -> String {
    match own {
        Some(Move::Expand { dir, .. }) => format!("expands {dir}"),
        Some(Move::Contract) => "contracts".into(),
        Some(Move::Take { dir }) => format!("takes the node {dir}"),
        Some(Move::Give { end }) => format!("hands its {} over", end_name(end)),
        None => "no move of its own".into(),
    }
}

/// An amoebot's state, its coming move and displacement, and its bonds.
pub(crate) fn amoebot(timeline: &Timeline, id: Id) -> Vec<String> {
    let (engine, structure) = (timeline.placed(), timeline.structure());
    let own = structure.body(id);
    let mut lines = vec![body(own)];
    if timeline.coming().is_some() {
        lines.push(format!("next: {}", own_move(engine.move_of(id))));
        let shifts = structure.named(id.into()).filter_map(|slot| engine.displacement(slot));
        lines.extend(shifts.min_by_key(|shift| shift.length()).map(|shift| match shift {
            Offset::ZERO => "not displaced".into(),
            _ => format!("displaced {shift}"),
        }));
    }
    let (mut staying, mut going) = (Vec::new(), Vec::new());
    for slot in structure.named(id.into()) {
        for (dir, other) in structure.bonds_at(slot) {
            let list = if engine.stays(slot, dir) { &mut staying } else { &mut going };
            list.push(format!("{dir} {}", structure.name(other)));
        }
    }
    if !staying.is_empty() {
        let verb = if timeline.coming().is_some() { "keeps" } else { "bonds" };
        lines.push(format!("{verb} {}", staying.join(", ")));
    }
    if !going.is_empty() {
        lines.push(format!("releases {}", going.join(", ")));
    }
    let travelled = own.tail - timeline.run().start().body(id).tail;
    if travelled != Offset::ZERO {
        lines.push(format!("{travelled} from its start"));
    }
    lines
}

/// The letter that marks a loose piece on the grid. The largest piece has none.
pub(crate) fn piece_letter(piece: usize) -> char {
    char::from(b"ABCDEFGHJK"[(piece - 1) % 10])
}

/// A key to the evidence of a fault or a missed target, as the grid marks it.
pub(crate) fn evidence(timeline: &Timeline) -> Vec<String> {
    if let Some(misfit) = timeline.misfit() {
        return vec![
            format!("M out of place: {}", some_of(misfit.misplaced.iter(), 12)),
            format!("m the target wants: {}", some_of(misfit.vacant.iter(), 4)),
        ];
    }
    let (structure, Some(fault)) = (timeline.structure(), timeline.fault()) else {
        return Vec::new();
    };
    let ids = |ids: &[Id]| some_of(ids.iter(), 6);
    match &fault.evidence {
        Evidence::Named(named) if named.is_empty() => {
            let what = if fault.half == Half::Release { "round" } else { "moves" };
            vec![format!("the {what} cannot be made")]
        }
        Evidence::Named(named) => {
            named.iter().take(4).map(|&id| format!("? {id} {}", body(structure.body(id)))).collect()
        }
        Evidence::Pieces { pieces, .. } => {
            let loose = (1..=4).zip(&pieces[1..]);
            let loose =
                loose.map(|(k, piece)| format!("{} loose: {}", piece_letter(k), ids(piece)));
            loose.chain([format!("the rest: {}", count(pieces[0].len(), "amoebot"))]).collect()
        }
        Evidence::Cycle(_) => {
            let mut lines = vec![format!("! the cycle: {}", bonds(&fault.cycle, 12))];
            if !fault.releases.is_empty() {
                let place = match fault.remedy {
                    Some(Remedy::OnTheCall) => ", on the call",
                    Some(Remedy::InTheOwnRound) => ", in your round",
                    None => "",
                };
                lines.push(format!("cure: release {}{place}", bonds(&fault.releases, 40)));
            }
            lines
        }
        Evidence::Shared { node, heading: [a, b] } => {
            let way = |letter: char, &(id, to): &(Id, Body)| match structure.body(id) {
                from if from == to => format!("{letter} = {id} stays on {to}"),
                from => format!("{letter} = {id} goes from {from} to {to}"),
            };
            vec![way('A', a), way('B', b), format!("! both end on {node}")]
        }
        Evidence::Crossing(segments) => {
            let way = |(letter, s): (char, &crate::model::Segment)| {
                format!("{letter} {}-{} to {}-{}", s.before[0], s.before[1], s.after[0], s.after[1])
            };
            ['A', 'B'].into_iter().zip(segments).map(way).collect()
        }
    }
}

pub(crate) fn breakpoint(breakpoint: &Breakpoint, position: Position) -> String {
    let (passed, total) = (breakpoint.hits_by(position), breakpoint.hits.len());
    format!(
        "{}: {breakpoint}, hit {passed} of {total}{}",
        breakpoint.number.0,
        breakpoint.remarks()
    )
}

pub(super) fn new_breakpoint(breakpoint: &Breakpoint, position: Position) -> String {
    let (passed, hits) = (breakpoint.hits_by(position), &breakpoint.hits);
    let outlook = match (hits.get(passed), hits.last()) {
        (Some(next), _) => {
            format!("{} ahead, the next at {}", count(hits.len() - passed, "hit"), next.position)
        }
        (None, Some(last)) if last.position == position => "its last hit is right here".into(),
        (None, Some(last)) => {
            format!("its last hit is behind, at {}; reverse-continue goes there", last.position)
        }
        (None, None) => "it is never hit in this run".into(),
    };
    format!("{} {} set on {breakpoint}: {outlook}", breakpoint.kind(), breakpoint.number.0)
}

/// Why a breakpoint has stopped the timeline where it is.
pub(super) fn hit(timeline: &Timeline, breakpoint: &Breakpoint, hit: Hit) -> String {
    let structure = timeline.structure();
    match (hit.span, &breakpoint.trigger) {
        (Some(id), _) => {
            let (title, members) = (title(&timeline.spans()[id]), members(timeline.run(), id, 6));
            match hit.spans - 1 {
                0 => format!("{title} begins on {members}"),
                others => format!("{title} begins on {members} ({others} more in parallel)"),
            }
        }
        (None, &Trigger::Watch(Subject::Amoebot(id))) => {
            format!("amoebot {id} has moved and is {}", body(structure.body(id)))
        }
        (None, &Trigger::Watch(Subject::Node(at))) => {
            format!("it gets another occupant; {}", node(structure, at))
        }
        (None, _) => moment(timeline),
    }
}

/// How the coming round fares, and the run after it.
pub(crate) fn outlook(timeline: &Timeline) -> String {
    let (run, coming) = (timeline.run(), timeline.position().coming_round());
    match run.fault() {
        Some(fault) if fault.round() == coming => self::fault(fault),
        Some(fault) => {
            let fault = self::fault(fault);
            format!("round {coming} is sound; the later ones are kept, and `!` goes to the {fault}")
        }
        None if timeline.coming().is_none() && run.has_failed() => {
            "the target is not reached yet; `plan` goes on to it".into()
        }
        None if timeline.coming().is_none() => run.to_string(),
        None if run.stopped => format!("round {coming} is sound"),
        None => format!("round {coming} is sound; {}", summary(run)),
    }
}
