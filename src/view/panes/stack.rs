//! The stack of spans, each with how far it has got.

use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::debugger::{Focus, Session, describe};
use crate::model::SpanId;
use crate::plan::{Length, Timeline};
use crate::view::scene::Palette;
use crate::view::theme::style_of;
use crate::view::wrap::clip;

pub(super) fn title(focus: &Focus) -> String {
    match focus.site {
        Some((site, sites @ 2..)) => format!("stack at place {site} of {sites}"),
        _ => "stack".into(),
    }
}

/// Always `height` lines, so that what is under them stays in its place. A deeper stack loses its
/// outer spans, unless one of those is selected.
pub(super) fn lines(
    session: &Session,
    palette: &Palette,
    width: usize,
    height: usize,
) -> Vec<Line<'static>> {
    let (stack, selected) = (session.stack(), session.selected_span());
    let mut lines = Vec::new();
    match stack.iter().position(|&id| Some(id) == selected) {
        None => lines.push(Line::raw(" no span runs here")),
        Some(at) => {
            let hidden = stack.len().saturating_sub(height).min(at);
            for (indent, &id) in stack[hidden..].iter().take(height).enumerate() {
                let pointer = if Some(id) == selected { '>' } else { ' ' };
                let lead = format!("{pointer}{}", " ".repeat(indent));
                let style = style_of(palette.hue(&session.timeline.spans()[id].name));
                lines.push(Line::styled(line(&session.timeline, id, &lead, width), style));
            }
        }
    }
    lines.resize(height, Line::default());
    lines
}

fn line(timeline: &Timeline, id: SpanId, lead: &str, width: usize) -> String {
    let (span, progress) = (&timeline.spans()[id], progress(timeline, id));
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
