//! The panes beside the grid: the stack, the inspector, and on large screens breakpoints and legend.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use super::marks::LEGEND;
use super::theme::{STRONG, Theme, span_colour};
use super::wrap::{clip, wrap};
use crate::debugger::{Session, describe};
use crate::model::{Members, Place};

struct Pane {
    title: String,
    lines: Vec<Line<'static>>,
}

pub(super) fn draw(session: &Session, theme: Theme, area: Rect, buffer: &mut Buffer) {
    let (width, height) = (usize::from(area.width).saturating_sub(2), usize::from(area.height));
    let inspector = inspector(session, width);
    // The stack has at least its usual room, so that the panes do not jump from step to step.
    let usual = (height / 2).min(12);
    let mut stack = stack(
        session,
        width,
        height.saturating_sub(inspector.lines.len() + 4).max(usual.saturating_sub(4)),
    );
    stack.lines.resize(
        stack
            .lines
            .len()
            .max(usual.saturating_sub(2).min(height.saturating_sub(inspector.lines.len() + 4))),
        Line::default(),
    );
    let mut panes = vec![stack, inspector];
    let position = session.timeline.position();
    let breakpoints = session
        .breakpoints
        .list
        .iter()
        .map(|b| Line::raw(clip(&describe::breakpoint(b, position), width)));
    let legend = LEGEND
        .iter()
        .map(|(glyphs, meaning)| Line::raw(clip(&format!(" {glyphs:<8}{meaning}"), width)));
    for (title, lines) in
        [("breakpoints", breakpoints.collect::<Vec<_>>()), ("legend", legend.collect())]
    {
        let usual_inspector = panes[1].lines.len().max(if title == "legend" { 8 } else { 3 });
        let used = panes.iter().map(|pane| pane.lines.len() + 2).sum::<usize>() + usual_inspector
            - panes[1].lines.len();
        if !lines.is_empty() && used + lines.len() + 2 <= height {
            panes.push(Pane { title: title.into(), lines });
        }
    }
    // The inspector takes whatever room is left.
    let spare = height.saturating_sub(panes.iter().map(|pane| pane.lines.len() + 2).sum());
    let mut top = area.y;
    for (index, Pane { title, lines }) in panes.into_iter().enumerate() {
        let height = (lines.len() + 2 + if index == 1 { spare } else { 0 }) as u16;
        Paragraph::new(lines)
            .block(theme.pane(&title))
            .render(Rect { y: top, height, ..area }.intersection(area), buffer);
        top = top.saturating_add(height);
    }
}

fn stack(session: &Session, width: usize, most_lines: usize) -> Pane {
    let (timeline, stack, selected) = (&session.timeline, session.stack(), session.selected_span());
    let spans = timeline.spans();
    let entry = |(depth, &id): (usize, &_)| {
        let (span, is_selected) = (&spans[id], Some(id) == selected);
        let rounds = describe::rounds(span);
        let room = width.saturating_sub(rounds.len() + 1);
        let lead = format!("{}{}", if is_selected { '>' } else { ' ' }, " ".repeat(depth.min(6)));
        let title =
            [describe::title(span), span.name.to_string()].map(|title| format!("{lead}{title}"));
        let title = clip(&title[usize::from(title[0].width() > room)], room);
        let style = if span.members == Members::Everyone {
            Style::new()
        } else {
            Style::new().fg(span_colour(&span.name))
        };
        Line::styled(
            format!("{title}{} {rounds}", " ".repeat(room.saturating_sub(title.width()))),
            if is_selected { style.bold() } else { style },
        )
    };
    let mut lines: Vec<Line> = stack.iter().enumerate().map(entry).collect();
    let Some(selected) = selected else {
        return Pane { title: "stack".into(), lines: vec![Line::raw(" no span runs here")] };
    };
    let about =
        wrap(&format!(" on {}", describe::members(timeline.run(), selected, width / 7)), width, 3);
    // A deep stack scrolls to keep the selected span.
    let room = most_lines.saturating_sub(1).max(1);
    let at = stack.iter().position(|&id| id == selected).unwrap_or(0);
    lines.drain(..lines.len().saturating_sub(room).min(at));
    lines.truncate(room);
    let about = if lines.len() + about.len() <= most_lines {
        about
    } else {
        vec![clip(
            &format!(
                " on {}",
                crate::text::count(spans.size(selected, timeline.structure().size()), "amoebot")
            ),
            width,
        )]
    };
    lines.extend(about.into_iter().map(Line::raw));
    let siblings = stack[..=at]
        .iter()
        .rev()
        .map(|&id| (id, timeline.active().children(spans[id].parent)))
        .find(|(_, all)| all.len() > 1);
    let title = siblings.map_or("stack".into(), |(id, all)| {
        format!("stack {} of {}", all.binary_search(&id).unwrap_or(0) + 1, all.len())
    });
    Pane { title, lines }
}

fn inspector(session: &Session, width: usize) -> Pane {
    let timeline = &session.timeline;
    let (title, lines, style) = match (session.amoebot, timeline.fault()) {
        (Some(id), _) => (format!("amoebot {id}"), describe::amoebot(timeline, id), Style::new()),
        (None, Some(fault)) => (
            format!("{} fault", fault.kind()),
            fault.written.iter().map(Place::brief).chain(describe::evidence(timeline)).collect(),
            Style::new(),
        ),
        (None, None) if timeline.misfit().is_some() => {
            ("target missed".into(), describe::evidence(timeline), Style::new())
        }
        (None, None) if timeline.is_at_end() => {
            ("verdict".into(), vec![timeline.run().to_string()], STRONG)
        }
        (None, None) => (
            format!("round {}", timeline.position().coming_round()),
            describe::round(timeline),
            Style::new(),
        ),
    };
    let lines = lines.iter().flat_map(|line| wrap(&format!(" {line}"), width, 3));
    Pane { title, lines: lines.map(|line| Line::styled(line, style)).collect() }
}
