//! The commands that set and list breakpoints.

use std::num::NonZero;
use std::path::Path;

use super::breakpoints::Breakpoint;
use super::command::{Lifetime, Number, Subject, Trigger};
use super::condition::Condition;
use super::describe;
use super::hits::holds_at_the_start;
use super::session::{Reply, Session, say};
use crate::error::{Error, Result};
use crate::format::write_file;
use crate::names::NAMES;
use crate::plan::Run;
use crate::text::{count, matches, quoted, suggest};

impl Session {
    /// A name or pattern must fit a span of this run, or one that another run of ours could have.
    pub(super) fn require_name(&self, pattern: &str) -> Result<()> {
        let own: Vec<&str> = self.timeline.run().span_counts().into_keys().collect();
        let mut known = own.iter().copied().chain(NAMES.iter().map(|entry| entry.name));
        if known.any(|name| matches(pattern, name)) {
            return Ok(());
        }
        let cure = suggest(pattern, &[&own[..], &["failing", "round"]].concat());
        Err(Error::new(format!("no span is named {}", quoted(pattern))).cure(cure))
    }

    pub fn save_breakpoints(&self, path: &Path) -> Result<String> {
        let all = &self.breakpoints.list;
        let script: String = all.iter().map(Breakpoint::script).collect();
        write_file(path, |out| out.write_all(script.as_bytes()))?;
        Ok(format!("saved {} in {}", count(all.len(), "breakpoint"), path.display()))
    }

    pub(super) fn set_breakpoint(
        &mut self,
        mut trigger: Trigger,
        condition: Condition,
        lifetime: Lifetime,
    ) -> Result<Reply> {
        if let Trigger::Watch(Subject::Amoebot(id)) = trigger {
            self.require_amoebot(id)?;
        }
        // A number is a round, unless a span is called so.
        if let Trigger::Span(Some(name)) = &trigger
            && let Err(unknown) = self.require_name(name)
        {
            let round: NonZero<u32> = name.parse().map_err(|_| unknown)?;
            trigger = Trigger::Round(round.get() as usize);
        }
        let run = self.timeline.run();
        let breakpoint =
            self.breakpoints.add(trigger, condition, lifetime, run, &self.interrupt)?;
        let mut lines = vec![describe::new_breakpoint(breakpoint, self.timeline.position())];
        if breakpoint.hits.is_empty() {
            lines.extend(why_it_is_never_hit(breakpoint, run));
        }
        Ok(lines.into())
    }

    pub(super) fn toggle(&mut self) -> Result<Reply> {
        let name = self.timeline.spans()[self.require_span()?].name.to_string();
        let is_on_it = |breakpoint: &mut Breakpoint| match &breakpoint.trigger {
            Trigger::Span(Some(own)) => own.eq_ignore_ascii_case(&name),
            _ => false,
        };
        if self.breakpoints.list.extract_if(.., is_on_it).count() > 0 {
            return Ok(say(format!("deleted the breakpoint on {name}")));
        }
        self.set_breakpoint(Trigger::Span(Some(name)), Condition::default(), Lifetime::Lasting)
    }

    /// Changes some breakpoints, or without numbers all, and lists them.
    pub(super) fn change_breakpoints(
        &mut self,
        numbers: Vec<Number>,
        change: impl Fn(&mut Breakpoint),
    ) -> Result<Reply> {
        let (numbers, mut lines) = (self.breakpoints.or_all(numbers)?, Vec::new());
        for breakpoint in &mut self.breakpoints.list {
            if numbers.contains(&breakpoint.number) {
                change(breakpoint);
                lines.push(describe::breakpoint(breakpoint, self.timeline.position()));
            }
        }
        Ok(if lines.is_empty() { say("no breakpoints".into()) } else { lines.into() })
    }
}

/// For the likely slips in a condition about measures and variables.
fn why_it_is_never_hit(breakpoint: &Breakpoint, run: &Run) -> Option<String> {
    let condition = &breakpoint.condition;
    if condition.value_tests().count() == 0 {
        return None;
    }
    if let Some(doubt) = condition.value_tests().find_map(|test| test.doubt(run)) {
        return Some(doubt);
    }
    match breakpoint.trigger {
        Trigger::Span(None) => {
            Some("`break if` stops only where a span begins; `watch if` stops anywhere".into())
        }
        Trigger::Truth if holds_at_the_start(condition, run) => {
            Some("it holds at the start, and does not become true again".into())
        }
        _ => None,
    }
}
