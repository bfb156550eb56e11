//! The first half-round at which two runs differ, and how it is told.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::alignment::Alignment;
use super::culprit;
use super::side::{Side, State};
use crate::format::snapshot::art::draw_plain;
use crate::format::snapshot::frames::{digest, drawing, positions};
use crate::format::snapshot::{Frame, Snapshot, verdict};
use crate::grid::{Node, Region};
use crate::model::{Id, Position};
use crate::plan::{Run, Timeline};
use crate::text::{count, printable, some_of};

/// The text columns and rows that are shown on each side of a difference, so that two frames fit
/// side by side in 80 columns.
const REACH: (i64, i64) = (9, 5);
const MOST_CULPRITS: usize = 3;

/// Each pair holds the old and then the new.
pub(crate) struct Difference {
    pub names: [&'static str; 2],
    /// The first position whose frames differ, unless only the verdicts do.
    pub position: Option<Position>,
    /// The position to look at.
    pub at: Position,
    /// The verdicts, with the numbers of rounds.
    pub summaries: [String; 2],
    pub sides: [Side; 2],
    /// Who differs.
    pub words: Vec<String>,
    /// On each side, the amoebots that the words name.
    pub named: [Vec<Id>; 2],
    spans: [Option<String>; 2],
}

/// Both sides at one position.
pub(crate) struct Pair {
    pub states: [State; 2],
    /// It holds nothing unless both have a state.
    pub alignment: Alignment,
    /// Where to look, in the coordinates of the second.
    pub place: Node,
}

impl Pair {
    /// Around both states, in the coordinates of the second.
    pub fn region(&self) -> Region {
        let regions =
            self.states.each_ref().map(|state| Some(state.as_ref().ok()?.structure().region()));
        let first = regions[0].map(|region| region.shifted(self.alignment.shift));
        first.into_iter().chain(regions[1]).fold(Region::at(self.place), Region::joined)
    }
}

fn summary(verdict: &str, rounds: usize) -> String {
    format!("{verdict}, {}", count(rounds, "round"))
}

pub(crate) fn summary_of(run: &Run) -> String {
    summary(&verdict(run), run.rounds())
}

pub(crate) fn between_runs(runs: &[Arc<Run>; 2]) -> Option<Difference> {
    let mut timelines = runs.clone().map(|run| Timeline::new(run, Position::START));
    let longer =
        if runs[0].last_position() < runs[1].last_position() { &runs[1] } else { &runs[0] };
    let position = positions(longer).find(|&position| {
        timelines.iter_mut().for_each(|timeline| timeline.seek(position));
        timelines[0].position() != timelines[1].position()
            || digest(&timelines[0]) != digest(&timelines[1])
    });
    let summaries = runs.each_ref().map(|run| summary_of(run));
    // Saving a plan writes its algorithm's promise down as a target, which is no difference.
    let is_as_promised = |run: &Arc<Run>| run.is_ok() && run.promised_target().is_some();
    if position.is_none() && (summaries[0] == summaries[1] || runs.iter().all(is_as_promised)) {
        return None;
    }
    let (at, names) = (position.unwrap_or(longer.last_position()), ["A", "B"]);
    let culprits = position.map_or(Vec::new(), |at| culprit::between(&timelines, at, names));
    let (mut words, mut named) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (sentence, [in_first, in_second]) in culprits.iter().take(MOST_CULPRITS) {
        words.push(sentence.clone());
        named[0].extend(in_first);
        named[1].extend(in_second);
    }
    if culprits.len() > MOST_CULPRITS {
        words.push(format!("and {} more", culprits.len() - MOST_CULPRITS));
    }
    let [first, second] = timelines.map(Box::new);
    Some(Difference {
        names,
        position,
        at,
        summaries,
        sides: [Side::Run(first), Side::Run(second)],
        words,
        named,
        spans: runs.each_ref().map(|run| Some(spans_leading_to(run, at))),
    })
}

/// The first way in which a run is not the one stored. Without a snapshot, that is its start.
pub(crate) fn from_snapshot(snapshot: Option<Snapshot>, run: &Arc<Run>) -> Option<Difference> {
    let old =
        snapshot.as_ref().map_or("no snapshot".into(), |own| summary(&own.verdict, own.rounds));
    let frames = snapshot.map_or(Vec::new(), |snapshot| snapshot.frames);
    let mut timeline = Timeline::new(run.clone(), Position::START);
    let changed = positions(run).zip(&frames).find(|&(position, stored)| {
        timeline.seek(position);
        match stored {
            Frame::Digest(stored) => *stored != digest(&timeline),
            Frame::Drawn(stored) => drawing(&timeline, usize::MAX).as_ref() != Some(stored),
        }
    });
    let (stored, made) = (frames.len(), run.last_position().halves() + 1);
    let position = changed
        .map(|(position, _)| position)
        .or((stored != made).then(|| Position::from_halves(stored.min(made))));
    let summaries = [old, summary_of(run)];
    if position.is_none() && summaries[0] == summaries[1] {
        return None;
    }
    let at = position.unwrap_or(run.last_position());
    let mut difference = Difference {
        names: ["old", "new"],
        position,
        at,
        summaries,
        sides: [Side::Stored(frames), Side::Run(timeline.into())],
        words: Vec::new(),
        named: Default::default(),
        spans: [None, Some(spans_leading_to(run, at))],
    };
    if let Pair { states: [Ok(_), Ok(new)], alignment, .. } = difference.pair_at(at)
        && let Some((words, ids)) = culprit::against_stored(&new, &alignment)
    {
        (difference.words, difference.named[1]) = (vec![words], ids);
    }
    Some(difference)
}

/// Where to look if nobody can be named: at one that moves in the round up to the position.
fn a_mover(timeline: &Timeline) -> Id {
    let round = timeline.run().record.rounds.get(timeline.position().minus(1).rounds_done());
    let mut movers = round.into_iter().flat_map(|round| round.movers());
    movers.find(|&id| timeline.structure().get(id).is_some()).unwrap_or(Id(0))
}

/// The stacks of the half-round that ends at a position, like `rule1 > shear (3)`.
fn spans_leading_to(run: &Run, position: Position) -> String {
    let (spans, round) = (&run.record.spans, position.minus(1).coming_round());
    let running = || spans.iter().filter(|(_, span)| span.runs_in(round));
    let parents: FxHashSet<_> = running().filter_map(|(_, span)| span.parent).collect();
    let mut stacks: BTreeMap<Vec<&str>, usize> = BTreeMap::new();
    for (id, _) in running().filter(|(id, _)| !parents.contains(id)) {
        *stacks
            .entry(spans.stack(Some(id)).into_iter().map(|id| spans[id].name.as_ref()).collect())
            .or_default() += 1;
    }
    let stacks = stacks.iter().map(|(names, &n)| {
        names.join(" > ") + &if n > 1 { format!(" ({n} of them)") } else { String::new() }
    });
    if stacks.len() == 0 { "none".into() } else { some_of(stacks, 4) }
}

impl Difference {
    pub fn pair_at(&mut self, position: Position) -> Pair {
        let states = self.sides.each_mut().map(|side| side.at(position));
        let alignment = match &states {
            [Ok(first), Ok(second)] => Alignment::of([first, second]),
            _ => Alignment::default(),
        };
        let place = match (&states, self.named[1].first()) {
            ([_, Ok(second)], Some(&id)) if position == self.at => second.structure().body(id).tail,
            ([_, Ok(state)] | [Ok(state), _], _) => {
                alignment.first_difference().unwrap_or(state.structure().body(a_mover(state)).tail)
            }
            _ => Node::ORIGIN,
        };
        Pair { states, alignment, place }
    }

    pub fn headline(&self) -> String {
        match self.position {
            Some(Position::START) => "first difference at position 0: the starts differ".into(),
            Some(at) if at.is_half() => format!(
                "first difference at position {at}, in the releases of round {}",
                at.coming_round()
            ),
            Some(at) => format!(
                "first difference at position {at}, in the moves of round {}",
                at.rounds_done()
            ),
            None => format!(
                "every frame is the same up to position {}, but the verdicts differ",
                self.at
            ),
        }
    }

    pub fn report(&mut self) -> String {
        let mut lines = vec![self.headline()];
        lines.extend(self.words.iter().map(|words| format!("  {words}")));
        lines.push(String::new());
        lines.extend(self.side_by_side());
        lines.push(String::new());
        for (name, (summary, spans)) in
            self.names.iter().zip(self.summaries.iter().zip(&self.spans))
        {
            lines.push(format!("{name}: {summary}"));
            lines.extend(spans.iter().map(|spans| format!("  spans there: {spans}")));
        }
        lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
    }

    /// Large frames are cut to the place of the difference. A `*` marks each row that differs.
    fn side_by_side(&mut self) -> Vec<String> {
        let pair = self.pair_at(self.at);
        let whole = pair.region();
        let window = window_in(whole, pair.place);
        let regions = [window.shifted(-pair.alignment.shift), window];
        let texts = [0, 1].map(|side| match &pair.states[side] {
            Ok(state) => draw_plain(state, regions[side]),
            Err(text) => cropped(text),
        });
        let rows = texts.each_ref().map(|text| Vec::from_iter(text.lines()));
        let are_drawings = texts.iter().all(|text| !text.starts_with('('));
        let width = rows[0].iter().map(|row| row.len()).fold(self.names[0].len(), usize::max);
        let mut lines = vec![format!("  {:width$} | {}", self.names[0], self.names[1])];
        for number in 0..rows[0].len().max(rows[1].len()) {
            let [old, new] = rows.each_ref().map(|rows| rows.get(number).copied().unwrap_or(""));
            let differs = old != new && are_drawings;
            lines.push(format!("{} {old:width$} | {new}", if differs { '*' } else { ' ' }));
        }
        if window != whole {
            lines.push("  (only a part is shown)".into());
        }
        lines
    }
}

/// The part of a region that a report shows: around a place, and as large as it may be.
fn window_in(whole: Region, place: Node) -> Region {
    let around = |middle: i64, least: i64, greatest: i64, reach: i64| {
        let first = (middle - reach).min(greatest - 2 * reach).max(least);
        (first, greatest.min(first + 2 * reach))
    };
    let (left, right) = around(place.text_column(), whole.left, whole.right, REACH.0);
    let (bottom, top) = around(place.y.into(), whole.bottom, whole.top, REACH.1);
    Region { left, right, bottom, top }
}

/// As much of a text as a report has room for on one side.
fn cropped(text: &str) -> String {
    let (columns, lines) = (4 * REACH.0 as usize + 1, 4 * REACH.1 as usize + 2);
    let rows = text.lines().take(lines).map(|row| row.chars().take(columns).collect::<String>());
    Vec::from_iter(rows).join("\n")
}
