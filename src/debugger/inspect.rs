//! The commands that ask about the run.

use super::command::{Query, Subject};
use super::describe;
use super::session::Session;
use crate::error::Result;
use crate::model::Id;

impl Session {
    pub fn displayed(&self) -> Vec<String> {
        Vec::new()
    }

    pub(super) fn print(&self, query: Query) -> Result<Vec<String>> {
        let timeline = &self.timeline;
        let amoebot = |id: Id| {
            let names = timeline
                .spans()
                .stack(timeline.active().holding(id))
                .into_iter()
                .map(|id| timeline.spans()[id].name.as_ref());
            let stack =
                Some(names.collect::<Vec<_>>().join(" > ")).filter(|stack| !stack.is_empty());
            let details = describe::amoebot(timeline, id)
                .into_iter()
                .chain(stack.map(|stack| format!("in {stack}")));
            std::iter::once(format!("amoebot {id}"))
                .chain(details.map(|line| format!("  {line}")))
                .collect()
        };
        Ok(match query {
            Query::Position => vec![timeline.position().to_string()],
            Query::Round => vec![format!(
                "{}: {}",
                describe::moment(timeline),
                describe::round(timeline).join(", ")
            )],
            Query::Span => vec![describe::span(timeline.run(), self.require_span()?)],
            Query::Verdict => {
                let place = timeline.run().fault().and_then(|fault| fault.written.as_ref());
                let place = place.map_or(String::new(), |place| format!(" ({})", place.brief()));
                vec![format!("{}{place}", timeline.run())]
            }
            Query::Subject(Subject::Amoebot(id)) => amoebot(self.require_amoebot(id)?),
            Query::Subject(Subject::Node(node)) => vec![describe::node(timeline.structure(), node)],
        })
    }
}
