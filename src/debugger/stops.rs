//! The commands that set and list breakpoints.

use crate::format::write_file;
use crate::text::{count, matches, quoted, suggest};
use std::num::NonZero;
use std::path::Path;

use super::command::{Number, Subject, Trigger};
use super::condition::Condition;
use super::describe;
use super::session::{Reply, Session, say};
use crate::algorithms::NAMES;
use crate::error::{Error, Result};

impl Session {
    /// A name or pattern must fit a span of this run, or one that another run of ours could have.
    pub(super) fn require_name(&self, pattern: &str) -> Result<()> {
        let own: Vec<&str> = self.timeline.run().span_counts().into_keys().collect();
        if own
            .iter()
            .copied()
            .chain(NAMES.iter().map(|entry| entry.name))
            .any(|name| matches(pattern, name))
        {
            return Ok(());
        }
        let cure = suggest(pattern, &[&own[..], &["failing", "round"]].concat());
        Err(Error::new(format!("no span is named {}", quoted(pattern))).cure(cure))
    }

    pub fn save_breakpoints(&self, path: &Path) -> Result<String> {
        let all = &self.breakpoints.list;
        write_file(path, |out| all.iter().try_for_each(|b| out.write_all(b.script().as_bytes())))?;
        Ok(format!("saved {} in {}", count(all.len(), "breakpoint"), path.display()))
    }

    pub(super) fn set_breakpoint(
        &mut self,
        trigger: Trigger,
        condition: Condition,
        once: bool,
    ) -> Result<Reply> {
        let trigger = match trigger {
            Trigger::Watch(Subject::Amoebot(id)) => self.require_amoebot(id).map(|_| trigger)?,
            // A number is a round, unless a span is called so.
            Trigger::Span(Some(name)) => {
                match (self.require_name(&name), name.parse::<NonZero<u32>>()) {
                    (Err(_), Ok(round)) => Trigger::Round(round.get() as usize),
                    (known, _) => known.map(|()| Trigger::Span(Some(name)))?,
                }
            }
            _ => trigger,
        };
        let run = self.timeline.run();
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
