//! Which words go with the picture: about the spans, and about what the user has come to see.

use crate::debugger::explain::{self, Explanation};
use crate::debugger::{Session, describe};
use crate::model::{Place, SpanId};
use crate::names::{Feature, Name};

/// A span in words, at several lengths.
pub(super) struct Words {
    pub heading: String,
    /// The longest first. Each is some general sentences, and then one with this span's values.
    pub versions: Vec<[String; 2]>,
}

/// Of the selected span and the one around it, the more telling first.
pub(super) fn about_the_spans(session: &Session) -> Vec<Words> {
    let (spans, Some(span)) = (session.timeline.spans(), session.selected_span()) else {
        return Vec::new();
    };
    let Some(outer) = spans[span].parent else { return vec![words(session, span, None)] };
    // A shear only says how. The rule or phase around it says what, and why.
    if spans[span].has(Feature::IsAMeans) && Name::find(&spans[outer].name).is_some() {
        let first = words(session, outer, None);
        return vec![first, words(session, span, Some(outer))];
    }
    vec![words(session, span, None), words(session, outer, Some(span))]
}

/// It leaves out a reason that the words about an `earlier` span have given.
fn words(session: &Session, id: SpanId, earlier: Option<SpanId>) -> Words {
    let run = session.timeline.run();
    let Explanation { heading, does, brief, mut why, here } = explain::span(run, id);
    if earlier.is_some_and(|earlier| explain::span(run, earlier).why == why) {
        why = None;
    }
    let (does, here) = (does.unwrap_or_default(), here.unwrap_or_default());
    let why = why.map_or(String::new(), |why| format!("Why: {why}"));
    let brief = brief.unwrap_or_default();
    let general = [
        format!("{does}\n{why}"),
        format!("{brief}\n{why}"),
        format!("{brief} {why}"),
        brief.clone(),
    ];
    let mut versions: Vec<[String; 2]> =
        general.iter().map(|text| [text.trim().to_owned(), here.clone()]).collect();
    versions.push([brief, String::new()]);
    Words { heading, versions }
}

/// The title and the lines about the selected amoebot, the failure or the end, if there is one.
pub(super) fn inspection(session: &Session) -> Option<(String, Vec<String>)> {
    let timeline = &session.timeline;
    if let Some(id) = session.amoebot {
        return Some((format!("amoebot {id}"), describe::amoebot(timeline, id)));
    }
    if let Some(fault) = timeline.fault() {
        let lines = fault.written.iter().map(Place::brief).chain(describe::evidence(timeline));
        return Some((format!("{} fault", fault.kind()), lines.collect()));
    }
    if timeline.misfit().is_some() {
        return Some(("target missed".into(), describe::evidence(timeline)));
    }
    timeline.is_at_end().then(|| ("verdict".into(), vec![timeline.run().to_string()]))
}
