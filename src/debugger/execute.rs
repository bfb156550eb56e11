//! Hands each command about a run to the part that carries it out.

use super::command::{Control, Way};
use super::hits::needs_measures;
use super::session::{Reply, Session, Stop, say};
use super::{describe, values};
use crate::error::{Error, Result};
use crate::model::Position;
use crate::text::{count, quoted};

impl Session {
    /// Whether a command sets a breakpoint that needs the measures of the whole run.
    pub fn needs_measures(&self, control: &Control) -> bool {
        let run = self.timeline.run();
        match control {
            Control::Break(trigger, condition, _) => needs_measures(trigger, condition, run),
            Control::Condition(_, condition) => condition.needs_measures(run),
            _ => false,
        }
    }

    pub fn execute(&mut self, control: Control) -> Result<Reply> {
        let here = self.timeline.position();
        Ok(match control {
            Control::Step(Way::Forwards, halves) => self.go(here.plus(halves), Stop::Step, None),
            Control::Step(Way::Backwards, halves) => self.go(here.minus(halves), Stop::Step, None),
            Control::Next(_, 0) => self.go(here, Stop::Step, None),
            Control::Next(way, rounds) => {
                let rounds = match way {
                    Way::Forwards => here.rounds_done().saturating_add(rounds),
                    Way::Backwards => here.plus(1).rounds_done().saturating_sub(rounds),
                };
                self.go(Position::after(rounds), Stop::Step, None)
            }
            Control::Continue(way) => self.advance(way, usize::MAX),
            Control::Finish(way) => self.finish(way)?,
            Control::Goto(position) => self.go(position, Stop::Jump, None),
            Control::GotoFault if !self.timeline.run().has_failed() => {
                return Err(Error::new("this run has no fault, and misses no target"));
            }
            Control::GotoEnd | Control::GotoFault => {
                self.go(self.timeline.run().last_position(), Stop::Jump, None)
            }
            Control::GotoMark(name) => {
                let unknown = || {
                    Error::new(format!("{} is not a position, and no mark", quoted(&name)))
                        .cure("write 3, 2.5, start, end or fault, or set it by `mark NAME`")
                };
                self.go(*self.marks.get(&name).ok_or_else(unknown)?, Stop::Jump, None)
            }
            Control::Mark(name) => self.mark(name),
            Control::Run => self.run_from_the_start(),
            Control::Until(until) => self.until(until)?,
            Control::Level(level) if level >= self.stack().len() => {
                return Err(Error::new(format!("there is no span {level} in the stack"))
                    .cure("`where` shows it; 0 is the innermost"));
            }
            Control::Level(level) => self.select_level(level),
            Control::Display(query) => self.display(query)?.into(),
            Control::Undisplay(numbers) => say(self.undisplay(&numbers)?),
            Control::List(line) => Reply { is_a_table: true, ..self.list(line)?.into() },
            Control::Log => {
                let log =
                    self.timeline.run().log.as_deref().unwrap_or("no planner has printed anything");
                log.lines().map(String::from).collect::<Vec<_>>().into()
            }
            Control::Who(id) => self.who(id)?.into(),
            Control::Up(levels) => self.select_level(self.level.saturating_add(levels)),
            Control::Down(levels) => self.select_level(self.level.saturating_sub(levels)),
            Control::Sibling(by) => self.select_sibling(by),
            Control::Visit(by) => self.visit(by),
            Control::Select(subject) => self.select(subject)?,
            Control::Break(trigger, condition, lifetime) => {
                self.set_breakpoint(trigger, condition, lifetime)?
            }
            Control::Toggle => self.toggle()?,
            Control::Condition(number, condition) => {
                let (run, interrupt) = (self.timeline.run(), &self.interrupt);
                self.breakpoints.get(number)?.set_condition(condition, run, interrupt)?;
                self.change_breakpoints(vec![number], |_| {})?
            }
            Control::Ignore(number, hits) => {
                self.change_breakpoints(vec![number], |b| b.ignore(hits))?
            }
            Control::Enable(numbers) => self.change_breakpoints(numbers, |b| b.enabled = true)?,
            Control::Disable(numbers) => self.change_breakpoints(numbers, |b| b.enabled = false)?,
            Control::Delete(numbers) => {
                let numbers = self.breakpoints.or_all(numbers)?;
                self.breakpoints.list.retain(|breakpoint| !numbers.contains(&breakpoint.number));
                say(format!("deleted {}", count(numbers.len(), "breakpoint")))
            }
            Control::Breakpoints => self.change_breakpoints(Vec::new(), |_| {})?,
            Control::Where => {
                describe::stack(self.timeline.run(), &self.stack(), self.selected_span()).into()
            }
            Control::Print(query) => self.print(&query)?.into(),
            Control::Variables => values::list(&self.timeline).into(),
        })
    }
}
