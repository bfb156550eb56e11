//! The variables of the selected amoebot, or else those of the plan.

use ratatui::text::Line;

use crate::debugger::{Reference, Session, values};
use crate::model::Bearer;
use crate::view::theme::STRONG;
use crate::view::wrap::clip;

/// Those that have just changed come first, and have a `*`.
pub(super) fn texts(session: &Session) -> Vec<String> {
    let bearer = session.amoebot.map_or(Bearer::Plan, Bearer::Amoebot);
    let mut all = values::held_by(bearer, &session.timeline);
    all.sort_by_key(|held| !held.has_changed);
    all.iter()
        .map(|held| format!("{}{}", if held.has_changed { '*' } else { ' ' }, held.text))
        .collect()
}

pub(super) fn title(session: &Session) -> String {
    session.amoebot.map_or("variables".into(), |id| format!("variables of {id}"))
}

/// At most `height` lines.
pub(super) fn lines(session: &Session, width: usize, height: usize) -> Vec<Line<'static>> {
    let mut texts = texts(session);
    let mut cure = String::from("info variables");
    match session.amoebot {
        Some(id) => cure = format!("print {id}"),
        None => {
            let by_amoebot =
                session.timeline.run().variables().iter().filter(|own| own.is_by_amoebot);
            texts.extend(
                by_amoebot.map(|own| format!(" :show {}", Reference::to_variable(&own.name))),
            );
        }
    }
    if texts.len() > height {
        let more = texts.len() + 1 - height;
        texts.truncate(height - 1);
        texts.push(format!(" {more} more, :{cure}"));
    }
    let line = |text: &String| {
        let line = Line::raw(clip(text, width));
        if text.starts_with('*') { line.style(STRONG) } else { line }
    };
    texts.iter().map(line).collect()
}
