//! The commands that set and list breakpoints.

use super::command::{Number, Subject, Trigger};
use super::condition::Condition;
use super::describe;
use super::session::{Reply, Session, say};
use crate::algorithms::Name;
use crate::error::{Error, Result};
use crate::text::{quoted, suggest};

impl Session {
    pub(super) fn set_breakpoint(
        &mut self,
        trigger: Trigger,
        condition: Condition,
        once: bool,
    ) -> Result<Reply> {
        let run = self.timeline.run();
        match &trigger {
            &Trigger::Watch(Subject::Amoebot(id)) => drop(self.require_amoebot(id)?),
            Trigger::Span(Some(name)) => {
                let own: Vec<&str> = run.span_counts().into_keys().collect();
                if !own.iter().any(|known| known.eq_ignore_ascii_case(name))
                    && Name::find(name).is_none()
                {
                    let cure = suggest(name, &[&own[..], &["failing", "round"]].concat());
                    return Err(Error::new(format!("no span is named {}", quoted(name))).cure(cure));
                }
            }
            _ => {}
        }
        let breakpoint = self.breakpoints.add(trigger, condition, once, run, &self.interrupt)?;
        Ok(say(describe::new_breakpoint(breakpoint, self.timeline.position())))
    }

    pub(super) fn toggle(&mut self) -> Result<Reply> {
        let name = self.timeline.spans()[self.require_span()?].name.to_string();
        let before = self.breakpoints.list.len();
        self.breakpoints.list.retain(
            |b| !matches!(&b.trigger, Trigger::Span(Some(own)) if own.eq_ignore_ascii_case(&name)),
        );
        match self.breakpoints.list.len() < before {
            true => Ok(say(format!("deleted the breakpoint on {name}"))),
            false => self.set_breakpoint(Trigger::Span(Some(name)), Condition::default(), false),
        }
    }

    pub(super) fn list_breakpoints(&self, numbers: &[Number]) -> Reply {
        let chosen = self
            .breakpoints
            .list
            .iter()
            .filter(|b| numbers.is_empty() || numbers.contains(&b.number));
        let lines: Vec<String> = chosen
            .map(|breakpoint| describe::breakpoint(breakpoint, self.timeline.position()))
            .collect();
        if lines.is_empty() {
            say("no breakpoints".into())
        } else {
            Reply { lines, ..Reply::default() }
        }
    }
}
