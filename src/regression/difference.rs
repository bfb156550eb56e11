//! The first half-round at which two runs differ, and how it is told.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Side, culprit};
use crate::format::snapshot::frames::{digest, drawing, positions};
use crate::format::snapshot::{Frame, Snapshot, verdict};
use crate::model::{Id, Position};
use crate::plan::{Run, Timeline};
use crate::text::{count, printable, some_of};

/// The most that is shown of each frame, so that two fit side by side in 80 columns.
const WINDOW: (usize, usize) = (37, 21);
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
    spans: [Option<String>; 2],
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
    let ids = culprits.first().map_or_else(|| timelines.each_ref().map(a_mover), |first| first.1);
    let more =
        culprits.len().checked_sub(MOST_CULPRITS + 1).map(|more| format!("and {} more", more + 1));
    let [first, second] = timelines.map(Box::new);
    Some(Difference {
        names,
        position,
        at,
        summaries,
        sides: [Side::Run(first, ids[0]), Side::Run(second, ids[1])],
        words: culprits.into_iter().take(MOST_CULPRITS).map(|own| own.0).chain(more).collect(),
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
    timeline.seek(at);
    let culprit = match changed {
        Some((_, Frame::Drawn(stored))) if at > Position::START => drawing(&timeline, usize::MAX)
            .and_then(|drawn| culprit::against(stored, &drawn, &timeline)),
        _ => None,
    };
    let (id, place) = culprit.as_ref().map_or((a_mover(&timeline), (0, 0)), |own| (own.1, own.2));
    Some(Difference {
        names: ["old", "new"],
        position,
        at,
        summaries,
        sides: [Side::Stored(frames, place), Side::Run(timeline.into(), id)],
        words: culprit.into_iter().map(|own| own.0).collect(),
        spans: [None, Some(spans_leading_to(run, at))],
    })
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
        let sizes = self.sides.each_mut().map(|side| side.size(self.at));
        let rows = self.sides.each_mut().map(|side| side.window(self.at, WINDOW, (0, 0)));
        let row =
            |side: usize, number: usize| rows[side].get(number).map_or("", |row| row.trim_end());
        let width = rows[0].iter().map(String::len).max().unwrap_or(0).max(self.names[0].len());
        let mut lines = vec![format!("  {:width$} | {}", self.names[0], self.names[1])];
        lines.extend((0..rows[0].len().max(rows[1].len())).map(|number| {
            let differs = row(0, number) != row(1, number) && sizes.iter().all(Option::is_some);
            format!(
                "{} {:width$} | {}",
                if differs { '*' } else { ' ' },
                row(0, number),
                row(1, number)
            )
        }));
        let is_cut = sizes.iter().flatten().any(|size| size.0 > WINDOW.0 || size.1 > WINDOW.1);
        lines.extend(is_cut.then(|| "  (only a part is shown)".into()));
        lines
    }
}
