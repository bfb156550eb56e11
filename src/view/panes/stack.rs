//! The stack of spans, each with how far it has got.

use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::debugger::{Focus, Session, describe};
use crate::model::SpanId;
use crate::plan::{Length, Timeline};
use crate::view::scene::Outline;
use crate::view::theme::style_of;
use crate::view::wrap::clip;

const ROOM_FOR_A_UNIT: usize = 44;

pub(super) fn title(focus: &Focus) -> String {
    match focus.site {
        Some((site, sites @ 2..)) => format!("stack at place {site} of {sites}"),
        _ => "stack".into(),
    }
}

/// Always `height` lines, so that what is under them stays in its place.
pub(super) fn lines(
    session: &Session,
    outline: &Outline,
    width: usize,
    height: usize,
) -> Vec<Line<'static>> {
    let (stack, selected) = (session.stack(), session.selected_span());
    let Some(selected) = stack.iter().position(|&id| Some(id) == selected) else {
        let mut lines = vec![Line::default(); height];
        lines[0] = Line::raw(" no span runs here");
        return lines;
    };
    let (mut lines, mut next_depth) = (Vec::new(), 0);
    for (indent, depth) in
        shown(stack.len(), outline.lanes.stages(), selected, height).into_iter().enumerate()
    {
        let pointer = if depth == selected { '>' } else { ' ' };
        let gap = if indent > 0 && depth > next_depth { ":" } else { "" };
        let lead = format!("{pointer}{gap:>indent$}");
        let style = style_of(outline.palette.hue(&session.timeline.spans()[stack[depth]].name));
        lines.push(Line::styled(line(&session.timeline, stack[depth], &lead, width), style));
        next_depth = depth + 1;
    }
    lines.resize(height, Line::default());
    lines
}

/// Which of a stack's depths get a line. The selected one does, then the stage, which says how far
/// the run has got, and then the innermost.
fn shown(depth: usize, stage: usize, selected: usize, height: usize) -> Vec<usize> {
    let mut shown = Vec::new();
    for wanted in [selected, stage].into_iter().chain((0..depth).rev()) {
        if shown.len() < height && wanted < depth && !shown.contains(&wanted) {
            shown.push(wanted);
        }
    }
    shown.sort_unstable();
    shown
}

fn line(timeline: &Timeline, id: SpanId, lead: &str, width: usize) -> String {
    let (span, mut progress) = (&timeline.spans()[id], progress(timeline, id));
    if width >= ROOM_FOR_A_UNIT {
        progress.insert_str(0, "round ");
    }
    let room = width.saturating_sub(progress.len() + 1);
    let mut title = format!("{lead}{}", describe::title(span));
    if title.width() > room {
        title = format!("{lead}{}", span.name);
    }
    let title = clip(&title, room);
    format!("{title}{} {progress}", " ".repeat(room.saturating_sub(title.width())))
}

/// Like `3 of 17`: which of its rounds is the coming one.
fn progress(timeline: &Timeline, id: SpanId) -> String {
    let (span, run) = (&timeline.spans()[id], timeline.run());
    let (begin, end) = (span.begin as usize, span.end as usize);
    let round = timeline.position().coming_round().saturating_sub(begin);
    // A span that a fault cuts short might have gone on.
    let may_be_longer = end == run.rounds_begun() && run.length != Length::Exactly(end);
    format!("{round} of {}{}", end - begin, if may_be_longer { "+" } else { "" })
}
