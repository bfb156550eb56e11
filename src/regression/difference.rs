//! The first half-round at which two runs differ, and how it is shown.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::format::snapshot::art::draw_plain;
use crate::format::snapshot::frames::{digest, drawing, origin, positions, records};
use crate::format::snapshot::{Frame, Snapshot, verdict};
use crate::grid::{Node, Region};
use crate::model::{Id, Position};
use crate::plan::{Run, Timeline};
use crate::text::{count, printable, some_of};

/// The most that is shown of each frame, so that two fit side by side in 80 columns.
const WIDTH: usize = 37;
const HEIGHT: usize = 21;

/// Each pair holds the old and then the new.
pub(crate) struct Difference {
    /// The first position whose frames differ, unless only the verdicts do.
    position: Option<Position>,
    /// The position to look at.
    pub at: Position,
    /// The verdicts and the numbers of rounds.
    summaries: [(String, usize); 2],
    /// `None` where a run has ended before.
    frames: [Option<String>; 2],
    spans: [Option<String>; 2],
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
    let summaries = runs.each_ref().map(|run| (verdict(run), run.rounds()));
    // Saving a plan writes its algorithm's promise down as a target, which is no difference.
    let is_as_promised = |run: &Arc<Run>| run.is_ok() && run.promised_target().is_some();
    if position.is_none() && (summaries[0] == summaries[1] || runs.iter().all(is_as_promised)) {
        return None;
    }
    let at = position.unwrap_or(longer.last_position());
    let frame = |timeline: &Timeline| {
        let [old, new] =
            timelines.each_ref().map(|timeline| records(timeline).collect::<FxHashSet<_>>());
        let place =
            old.symmetric_difference(&new).map(|&(place, _)| origin(timeline) + place).min();
        window(timeline, place.unwrap_or(origin(timeline)))
    };
    let whole = timelines.each_ref().map(|timeline| drawing(timeline, usize::MAX));
    let frames = [0, 1].map(|side| {
        let text = whole[side].clone().filter(|_| whole[1 - side].is_some());
        (timelines[side].position() == at).then(|| text.unwrap_or_else(|| frame(&timelines[side])))
    });
    Some(Difference {
        position,
        at,
        summaries,
        frames,
        spans: runs.each_ref().map(|run| Some(spans_leading_to(run, at))),
    })
}

/// The first way in which a run is not the one stored.
pub(crate) fn from_snapshot(snapshot: &Snapshot, run: &Arc<Run>) -> Option<Difference> {
    let mut timeline = Timeline::new(run.clone(), Position::START);
    let changed = positions(run).zip(&snapshot.frames).find(|&(position, stored)| {
        timeline.seek(position);
        match stored {
            Frame::Digest(stored) => *stored != digest(&timeline),
            Frame::Drawn(stored) => drawing(&timeline, usize::MAX).as_ref() != Some(stored),
        }
    });
    let (stored, made) = (snapshot.frames.len(), run.last_position().halves() + 1);
    let position = changed
        .map(|(position, _)| position)
        .or((stored != made).then(|| Position::from_halves(stored.min(made))));
    let summaries = [(snapshot.verdict.clone(), snapshot.rounds), (verdict(run), run.rounds())];
    if position.is_none() && summaries[0] == summaries[1] {
        return None;
    }
    let at = position.unwrap_or(run.last_position());
    timeline.seek(at);
    let old = snapshot.frames.get(at.halves()).map(|frame| match frame {
        Frame::Drawn(text) => text.clone(),
        Frame::Digest(_) => "(stored as a digest)".into(),
    });
    let new = (timeline.position() == at)
        .then(|| drawing(&timeline, usize::MAX).unwrap_or_else(|| around_the_action(&timeline)));
    Some(Difference {
        position,
        at,
        summaries,
        frames: [old, new],
        spans: [None, Some(spans_leading_to(run, at))],
    })
}

fn window(timeline: &Timeline, centre: Node) -> String {
    draw_plain(timeline, Region::at(centre).grown(WIDTH as i64 / 4, HEIGHT as i64 / 4))
}

/// A part of a grid that is too large to draw, at some amoebot that is about to move.
fn around_the_action(timeline: &Timeline) -> String {
    let structure = timeline.structure();
    let mover = timeline
        .coming()
        .into_iter()
        .flat_map(|round| round.movers())
        .find_map(|id| structure.get(id));
    window(timeline, mover.unwrap_or(structure.body(Id(0))).tail())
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
    pub fn report(&self, names: [&str; 2]) -> String {
        let mut lines = vec![match self.position {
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
        }];
        lines.push(String::new());
        lines.extend(self.side_by_side(names));
        lines.push(String::new());
        for (name, ((verdict, rounds), spans)) in
            names.iter().zip(self.summaries.iter().zip(&self.spans))
        {
            lines.push(format!("{name}: {verdict}, {}", count(*rounds, "round")));
            lines.extend(spans.iter().map(|spans| format!("  spans there: {spans}")));
        }
        lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
    }

    /// Large frames are cut to the neighbourhood of their first difference. A `*` marks each row that differs.
    fn side_by_side(&self, names: [&str; 2]) -> Vec<String> {
        let rows = self.frames.each_ref().map(|frame| {
            frame.as_deref().unwrap_or("(the run has ended)").lines().collect::<Vec<_>>()
        });
        let row = |side: usize, number: usize| rows[side].get(number).copied().unwrap_or("");
        let height = rows[0].len().max(rows[1].len());
        let width = rows.iter().flatten().map(|row| row.len()).max().unwrap_or(0);
        let is_drawing = |side: usize| !row(side, 0).starts_with('(');
        let first_row = (0..height).find(|&number| row(0, number) != row(1, number)).unwrap_or(0);
        let same = row(0, first_row)
            .chars()
            .zip(row(1, first_row).chars())
            .take_while(|(a, b)| a == b)
            .count();
        let drawn = [0, 1]
            .map(|side| row(side, first_row).chars().skip(same).take_while(|&c| c == ' ').count());
        let first_column = same
            + if is_drawing(0) && is_drawing(1) {
                drawn[0].min(drawn[1])
            } else {
                drawn[0].max(drawn[1])
            };
        let top = first_row.saturating_sub(HEIGHT / 2).min(height.saturating_sub(HEIGHT));
        let left = first_column.saturating_sub(WIDTH / 2).min(width.saturating_sub(WIDTH));
        let cut = |side: usize, number: usize| {
            row(side, number)
                .chars()
                .skip(if is_drawing(side) { left } else { 0 })
                .take(WIDTH)
                .collect::<String>()
        };
        let column = width.max(names[0].len()).min(WIDTH);
        let mut lines = vec![format!("  {:column$} | {}", names[0], names[1])];
        lines.extend((top..height.min(top + HEIGHT)).map(|number| {
            let mark = if cut(0, number) != cut(1, number) && is_drawing(0) && is_drawing(1) {
                '*'
            } else {
                ' '
            };
            format!("{mark} {:column$} | {}", cut(0, number), cut(1, number))
        }));
        lines.extend((width > WIDTH || height > HEIGHT).then(|| "  (only a part is shown)".into()));
        lines
    }
}
