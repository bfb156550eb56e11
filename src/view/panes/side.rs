//! The panes beside the grid, and the strip that stands in for them.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Borders, Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use crate::debugger::{Session, describe, explain};
use crate::model::{Place, SpanId};
use crate::names::{Feature, Name};
use crate::view::Marks;
use crate::view::legend;
use crate::view::scene::running::{Entry, Running};
use crate::view::theme::{STRONG, Theme};
use crate::view::wrap::{clip, wrap};

struct Pane {
    title: String,
    lines: Vec<Line<'static>>,
    /// If it does not fit, it is cut short, unless so many of its last lines can stand for it.
    gist: usize,
    /// The order in which panes get room.
    rank: u8,
}

impl Pane {
    fn of_text(title: impl Into<String>, text: &[String], width: usize, rank: u8) -> Pane {
        let lines = text.iter().flat_map(|line| wrap(&format!(" {line}"), width, 3));
        Pane { title: title.into(), lines: lines.map(Line::raw).collect(), gist: 0, rank }
    }
}

pub(crate) fn draw(
    session: &Session,
    marks: &Marks,
    theme: Theme,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (timeline, width) = (&session.timeline, usize::from(area.width).saturating_sub(2));
    let breakpoints =
        session.breakpoints.list.iter().map(|b| describe::breakpoint(b, timeline.position()));
    let mut panes = vec![stack(session, &marks.running, width)];
    panes.extend(
        explained(session)
            .into_iter()
            .zip([2, 5])
            .map(|(id, rank)| words(session, id, width, rank)),
    );
    panes.extend([
        running(&marks.running, theme, width),
        inspector(session, width),
        Pane::of_text("display", &session.displayed(), width, 1),
        Pane::of_text("breakpoints", &breakpoints.collect::<Vec<_>>(), width, 7),
        Pane::of_text("legend", &legend(theme), width, 9),
    ]);
    // Each takes a line for its title. The last line closes the column.
    let mut room = usize::from(area.height) - 1;
    let mut order: Vec<&mut Pane> = panes.iter_mut().collect();
    order.sort_by_key(|pane| pane.rank);
    for pane in order {
        if pane.lines.len() >= room && pane.gist > 0 {
            pane.lines.drain(..pane.lines.len() - pane.gist);
        }
        // A line or two of a long pane would only puzzle.
        let is_a_scrap = pane.rank > 2 && pane.lines.len() >= room && room < 6;
        pane.lines.truncate(if is_a_scrap { 0 } else { room.saturating_sub(1) });
        room -= pane.lines.len() + usize::from(!pane.lines.is_empty());
    }
    theme.pane("").render(area, buffer);
    let mut top = area.y;
    for Pane { title, lines, .. } in panes.into_iter().filter(|pane| !pane.lines.is_empty()) {
        let place = Rect { y: top, height: lines.len() as u16 + 1, ..area };
        let block = theme.pane(&clip(&title, width - 2)).borders(Borders::ALL - Borders::BOTTOM);
        Paragraph::new(lines).block(block).render(place, buffer);
        if top > area.y {
            buffer[(area.x, top)].set_char(theme.pick('├', '+'));
            buffer[(area.right() - 1, top)].set_char(theme.pick('┤', '+'));
        }
        top = place.bottom();
    }
}

/// The selected span and the one around it. A shear only says how, so what it is for comes first.
fn explained(session: &Session) -> Vec<SpanId> {
    let (spans, Some(span)) = (session.timeline.spans(), session.selected_span()) else {
        return Vec::new();
    };
    match spans[span].parent {
        Some(outer)
            if spans[span].has(Feature::IsAMeans)
                && Name::find(&spans[outer].name).is_some()
                && spans.listed(outer).is_some() =>
        {
            vec![outer, span]
        }
        outer => std::iter::once(span).chain(outer).collect(),
    }
}

fn heading(session: &Session, id: SpanId) -> String {
    let name = &session.timeline.spans()[id].name;
    Name::find(name).map_or(name.to_string(), |entry| format!("{name}: {}", explain::source(entry)))
}

fn words(session: &Session, id: SpanId, width: usize, rank: u8) -> Pane {
    let explain::Explanation { does, here, .. } = explain::span(session.timeline.run(), id);
    let styled = |text: Option<String>, style: Style| {
        let lines = text.into_iter().flat_map(|text| wrap(&format!(" {text}"), width, 1));
        lines.map(move |line| Line::styled(line, style))
    };
    let (does, here): (Vec<Line>, Vec<Line>) =
        (styled(does, Style::new()).collect(), styled(here, STRONG).collect());
    Pane { title: heading(session, id), gist: here.len(), lines: [does, here].concat(), rank }
}

fn swatch(entry: &Entry, theme: Theme) -> Span<'static> {
    let Some((colour, letter)) = entry.tint else { return Span::raw(" ") };
    let glyph = if theme.colour { theme.pick('■', '#') } else { letter };
    Span::styled(glyph.to_string(), STRONG.fg(colour))
}

fn item(entry: &Entry, theme: Theme) -> [Span<'static>; 3] {
    let times = if entry.spans > 1 {
        format!(" {}{}", theme.pick('×', 'x'), entry.spans)
    } else {
        String::new()
    };
    [Span::raw(" "), swatch(entry, theme), Span::raw(format!(" {}{times} ", clip(&entry.name, 24)))]
}

/// The names flow from line to line.
fn running(running: &Running, theme: Theme, width: usize) -> Pane {
    let mut lines: Vec<Line> = Vec::new();
    for entry in running.entries.iter().take(100) {
        let item = item(entry, theme);
        let wide: usize = item.iter().map(Span::width).sum();
        if lines.last().is_none_or(|line| line.width() + wide > width + 1) {
            lines.push(Line::default());
        }
        lines.last_mut().into_iter().for_each(|line| line.extend(item.clone()));
    }
    Pane { title: "running now".into(), lines, gist: 0, rank: 3 }
}

/// The names that have a colour, in one line.
pub(crate) fn key(running: &Running, theme: Theme, width: usize) -> Line<'static> {
    let mut line = Line::default();
    for entry in running.entries.iter().filter(|entry| entry.tint.is_some()) {
        let item = item(entry, theme);
        if line.width() + item.iter().map(Span::width).sum::<usize>() > width {
            break;
        }
        line.extend(item);
    }
    line
}

/// The most spans of a stack that are shown. A deeper one scrolls to keep the selected span.
const DEEPEST: usize = 6;

fn stack(session: &Session, running: &Running, width: usize) -> Pane {
    let (timeline, stack, selected) = (&session.timeline, session.stack(), session.selected_span());
    let spans = timeline.spans();
    let Some(at) = stack.iter().position(|&id| Some(id) == selected) else {
        return Pane::of_text("stack", &["no span runs here".into()], width, 1);
    };
    let entry = |(depth, &id): (usize, &_)| {
        let (span, is_selected) = (&spans[id], Some(id) == selected);
        let rounds = describe::rounds(span);
        let room = width.saturating_sub(rounds.len() + 1);
        let lead =
            format!("{}{}", if is_selected { '>' } else { ' ' }, " ".repeat(depth.min(DEEPEST)));
        let title =
            [describe::title(span), span.name.to_string()].map(|title| format!("{lead}{title}"));
        let title = clip(&title[usize::from(title[0].width() > room)], room);
        let style =
            running.colour_of(&span.name).map_or(Style::new(), |colour| Style::new().fg(colour));
        Line::styled(
            format!("{title}{} {rounds}", " ".repeat(room.saturating_sub(title.width()))),
            if is_selected { style.bold() } else { style },
        )
    };
    let hidden = stack.len().saturating_sub(DEEPEST).min(at);
    let lines = stack.iter().enumerate().skip(hidden).take(DEEPEST).map(entry).collect();
    let siblings = stack[..=at]
        .iter()
        .rev()
        .map(|&id| (id, timeline.active().children(spans[id].parent)))
        .find(|(_, all)| all.len() > 1);
    let title = siblings.map_or("stack".into(), |(id, all)| {
        format!("stack {} of {}, Tab: next", all.binary_search(&id).unwrap_or(0) + 1, all.len())
    });
    Pane { title, lines, gist: 0, rank: 1 }
}

/// Its title, its text, and whether that is what the user has come to see.
fn inspection(session: &Session) -> (String, Vec<String>, bool) {
    let timeline = &session.timeline;
    match (session.amoebot, timeline.fault()) {
        (Some(id), _) => (format!("amoebot {id}"), describe::amoebot(timeline, id), true),
        (None, Some(fault)) => {
            let place = fault.written.iter().map(Place::brief);
            (
                format!("{} fault", fault.kind()),
                place.chain(describe::evidence(timeline)).collect(),
                true,
            )
        }
        _ if timeline.misfit().is_some() => {
            ("target missed".into(), describe::evidence(timeline), true)
        }
        _ if timeline.is_at_end() => ("verdict".into(), vec![timeline.run().to_string()], true),
        _ => (
            format!("round {}", timeline.position().coming_round()),
            vec![describe::round(timeline).join(", ")],
            false,
        ),
    }
}

fn inspector(session: &Session, width: usize) -> Pane {
    let (title, lines, is_wanted) = inspection(session);
    Pane::of_text(title, &lines, width, if is_wanted { 0 } else { 4 })
}

/// A rule with the key, and under it what matters most of the side panes.
pub(crate) fn draw_strip(
    session: &Session,
    marks: &Marks,
    theme: Theme,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (width, (title, lines, is_wanted)) = (usize::from(area.width), inspection(session));
    let (title, text) = match explained(session).first().filter(|_| !is_wanted) {
        Some(&id) => {
            let explain::Explanation { does, here, .. } = explain::span(session.timeline.run(), id);
            (heading(session, id), [does, here].into_iter().flatten().collect::<Vec<_>>().join(" "))
        }
        None => (title, lines.join("; ")),
    };
    let title = clip(&title, width - 4);
    let key = key(&marks.running, theme, width.saturating_sub(title.width() + 4));
    let block = theme.pane(&title).borders(Borders::TOP).title(key.right_aligned());
    let lines: Vec<Line> = wrap(&format!(" {text}"), width, 1).into_iter().map(Line::raw).collect();
    Paragraph::new(lines).block(block).render(area, buffer);
}
