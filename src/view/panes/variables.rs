//! The variables of the selected amoebot, or else those of the plan.

use ratatui::text::Line;

use crate::debugger::{Reference, Session, values};
use crate::model::Bearer;
use crate::plan::Run;
use crate::view::theme::STRONG;
use crate::view::wrap::clip;

const JUST_CHANGED: char = '*';

/// Those that have just changed come first, and are marked.
pub(super) fn texts(session: &Session) -> Vec<String> {
    let bearer = session.amoebot.map_or(Bearer::Plan, Bearer::Amoebot);
    let mut all = values::held_by(bearer, &session.timeline);
    all.sort_by_key(|held| !held.has_changed);
    let mark = |has_changed| if has_changed { JUST_CHANGED } else { ' ' };
    all.iter().map(|held| format!("{}{}", mark(held.has_changed), held.text)).collect()
}

/// The commands that would draw the variables by amoebot, since nothing else says that there are any.
pub(super) fn offers(run: &Run) -> Vec<String> {
    let by_amoebot = run.variables().iter().filter(|variable| variable.is_by_amoebot);
    by_amoebot
        .map(|variable| format!(" :show {}", Reference::to_variable(&variable.name)))
        .collect()
}

/// At most `height` lines, of which the last counts those that are left out.
pub(super) fn lines(mut texts: Vec<String>, width: usize, height: usize) -> Vec<Line<'static>> {
    if texts.len() > height {
        let more = texts.len() + 1 - height;
        texts.truncate(height - 1);
        texts.push(format!(" and {more} more"));
    }
    let line = |text: &String| {
        let line = Line::raw(clip(text, width));
        if text.starts_with(JUST_CHANGED) { line.style(STRONG) } else { line }
    };
    texts.iter().map(line).collect()
}
