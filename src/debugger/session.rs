//! Carries out the commands that move through a run or ask about it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::breakpoints::{Breakpoint, Breakpoints, Hit};
use super::command::{Control, Subject, Trigger, Way};
use super::command::{Query, Until};
use super::describe;
use crate::error::{Error, Result};
use crate::model::{Id, Members, Position, SpanId};
use crate::plan::{Run, Timeline};
use crate::text::{count, matches, quoted};

/// Why the debugger stands where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Step,
    Jump,
    Span(SpanId),
    Watch(Subject),
}

/// What a command has to say, and whether it has moved or changed the selection.
#[derive(Debug, Default)]
pub(crate) struct Reply {
    pub lines: Vec<String>,
    pub stop: Option<Stop>,
    /// Whether this is a place at which play ends: a breakpoint, the fault or the end.
    pub halts: bool,
    /// Whether its lines must not be wrapped.
    pub is_a_table: bool,
}

impl From<Vec<String>> for Reply {
    fn from(lines: Vec<String>) -> Reply {
        Reply { lines, ..Reply::default() }
    }
}

pub(super) fn say(line: String) -> Reply {
    Reply { lines: vec![line], ..Reply::default() }
}

pub(crate) struct Session {
    pub timeline: Timeline,
    pub breakpoints: Breakpoints,
    pub amoebot: Option<Id>,
    /// Set from another thread to end a long command.
    pub interrupt: Arc<AtomicBool>,
    /// Whether a command has arrived at the run's fault, or at an end that misses the target.
    pub has_seen_failure: bool,
    /// Positions by the names that the user has given them.
    pub marks: BTreeMap<String, Position>,
    /// What is printed at every stop. A removed one keeps its number.
    pub(super) displays: Vec<Option<Query>>,
    /// The span of the latest stop. The stack stays with it, among however many in parallel.
    pub(super) pinned: Option<SpanId>,
    /// Where the user last went. A reloaded run may end before that, and the next one reach it again.
    wanted: Position,
    /// How far above the innermost span the selected one is.
    pub(super) level: usize,
}

impl Session {
    pub fn new(run: Arc<Run>) -> Session {
        let timeline = Timeline::new(run, Position::START);
        let pinned = timeline.fault().and_then(|fault| fault.span);
        let (breakpoints, interrupt, marks, displays) = Default::default();
        Session {
            timeline,
            breakpoints,
            amoebot: None,
            interrupt,
            has_seen_failure: false,
            marks,
            displays,
            pinned,
            wanted: Position::START,
            level: 0,
        }
    }

    /// Goes on with another run, at the same position and with the same breakpoints.
    pub fn replace_run(&mut self, run: Arc<Run>) {
        self.breakpoints.rebind(&run);
        self.amoebot = self.amoebot.filter(|id| id.index() < run.start().size());
        self.timeline = Timeline::new(run, self.wanted);
        (self.pinned, self.level) = (self.timeline.fault().and_then(|fault| fault.span), 0);
    }

    /// Forgets a position that a shorter run has kept it from.
    pub fn stay(&mut self) {
        self.wanted = self.timeline.position();
    }

    /// Where the next run is to be opened.
    pub fn aim_at(&mut self, position: Position) {
        self.wanted = position;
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
            Control::GotoEnd | Control::GotoFault => self.advance_freely(),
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
            Control::Select(subject) => self.select(subject)?,
            Control::Break { trigger, condition, once } => {
                self.set_breakpoint(trigger, condition, once)?
            }
            Control::Toggle => self.toggle()?,
            Control::Condition(number, condition) => {
                self.breakpoints.get(number)?.set_condition(
                    condition,
                    self.timeline.run(),
                    &self.interrupt,
                )?;
                let numbers = self.breakpoints.or_all(vec![number])?;
                self.list_breakpoints(&numbers)
            }
            Control::Ignore(number, hits) => {
                self.breakpoints.get(number)?.ignore(hits);
                let numbers = self.breakpoints.or_all(vec![number])?;
                self.list_breakpoints(&numbers)
            }
            Control::Delete(numbers) => {
                let numbers = self.breakpoints.or_all(numbers)?;
                self.breakpoints.list.retain(|breakpoint| !numbers.contains(&breakpoint.number));
                say(format!("deleted {}", count(numbers.len(), "breakpoint")))
            }
            Control::Enable(numbers, enabled) => {
                let numbers = self.breakpoints.or_all(numbers)?;
                numbers.iter().try_for_each(|&number| {
                    self.breakpoints.get(number).map(|b| b.enabled = enabled)
                })?;
                self.list_breakpoints(&numbers)
            }
            Control::Breakpoints => self.list_breakpoints(&[]),
            Control::Where => Reply {
                lines: describe::stack(self.timeline.run(), &self.stack(), self.selected_span()),
                ..Reply::default()
            },
            Control::Print(query) => self.print(query)?.into(),
        })
    }

    /// Goes up to `halves` half-rounds, but no further than the next breakpoint.
    pub fn advance(&mut self, way: Way, halves: usize) -> Reply {
        let here = self.timeline.position();
        let next = self.breakpoints.next_stop(here, way);
        match next.filter(|(_, hit)| hit.position.halves().abs_diff(here.halves()) <= halves) {
            Some((index, hit)) => {
                let reply = self.stop_at(index, hit);
                self.breakpoints.use_up(here, way, hit.position);
                reply
            }
            None => {
                let position =
                    if way == Way::Forwards { here.plus(halves) } else { here.minus(halves) };
                self.go(position, if halves == usize::MAX { Stop::Jump } else { Stop::Step }, None)
            }
        }
    }

    fn run_from_the_start(&mut self) -> Reply {
        // Unlike `continue`, this stops for what begins in the very first round.
        let at_the_start = |(index, breakpoint): (usize, &Breakpoint)| {
            let first = breakpoint.hits.first().filter(|hit| hit.position == Position::START);
            first.filter(|_| breakpoint.is_armed()).map(|&hit| (index, hit))
        };
        self.timeline.seek(Position::START);
        let Some((index, hit)) = self.breakpoints.list.iter().enumerate().find_map(at_the_start)
        else {
            return self.advance(Way::Forwards, usize::MAX);
        };
        let reply = self.stop_at(index, hit);
        self.breakpoints.use_up_one(index);
        reply
    }

    /// Breakpoints on the way stop it too.
    fn until(&mut self, until: Until) -> Result<Reply> {
        let (here, spans) = (self.timeline.position(), self.timeline.spans());
        let (goal, stop) = match until {
            Until::Position(goal) if goal <= here => {
                return Err(
                    Error::new(format!("{goal} is not ahead")).cure(format!("use `goto {goal}`"))
                );
            }
            Until::Position(goal) => (goal, Stop::Jump),
            Until::Span(name) => {
                self.require_name(&name)?;
                let ahead =
                    spans.iter().filter(|(_, span)| span.start() > here && !span.is_empty());
                let first = ahead
                    .filter(|(_, span)| matches(&name, &span.name))
                    .min_by_key(|(_, span)| span.begin);
                let (id, span) =
                    first.ok_or_else(|| Error::new(format!("no {} lies ahead", quoted(&name))))?;
                (span.start(), Stop::Span(id))
            }
            Until::Past => {
                let own = &spans[self.require_span()?];
                let named = spans.iter().filter(|(_, span)| span.name == own.name);
                let mut times: Vec<_> = named.map(|(_, span)| (span.begin, span.end)).collect();
                times.sort_unstable();
                let end = times
                    .into_iter()
                    .fold(own.end, |end, (from, to)| if from <= end { end.max(to) } else { end });
                (Position::after(end as usize), Stop::Step)
            }
        };
        let reply = self.advance(Way::Forwards, goal.halves() - here.halves());
        Ok(if reply.halts { reply } else { self.go(goal, stop, None) })
    }

    fn mark(&mut self, name: Option<String>) -> Reply {
        let here = self.timeline.position();
        if let Some(name) = name {
            self.marks.insert(name.clone(), here);
            return say(format!("marked {here}; `goto {name}` comes back"));
        }
        let lines: Vec<String> =
            self.marks.iter().map(|(name, at)| format!("{name}: {at}")).collect();
        if lines.is_empty() { say("no marks".into()) } else { lines.into() }
    }

    fn advance_freely(&mut self) -> Reply {
        self.go(self.timeline.run().last_position(), Stop::Jump, None)
    }

    fn stop_at(&mut self, index: usize, hit: Hit) -> Reply {
        self.timeline.seek(hit.position);
        let breakpoint = &self.breakpoints.list[index];
        let why = describe::hit(&self.timeline, breakpoint, hit);
        let stop = match (hit.span, &breakpoint.trigger) {
            (Some(span), _) => Stop::Span(span),
            (None, &Trigger::Watch(subject)) => Stop::Watch(subject),
            (None, _) => Stop::Step,
        };
        Reply { halts: true, ..self.go(hit.position, stop, Some(why)) }
    }

    fn go(&mut self, position: Position, stop: Stop, why: Option<String>) -> Reply {
        self.timeline.seek(position);
        self.wanted = self.timeline.position();
        let (timeline, spans) = (&self.timeline, self.timeline.spans());
        let is_running = |&span: &SpanId| spans[span].runs_in(timeline.position().coming_round());
        let nearest_running = spans.stack(self.pinned).into_iter().rev().find(is_running);
        self.pinned = match (timeline.fault(), stop) {
            (Some(fault), _) => fault.span,
            (None, Stop::Span(span)) => Some(span),
            (None, Stop::Watch(Subject::Amoebot(id))) => timeline.active().listing(id),
            (None, Stop::Step) => {
                nearest_running.filter(|&span| spans[span].members != Members::Everyone)
            }
            (None, _) => None,
        };
        self.level = 0;
        self.has_seen_failure |= timeline.is_at_end() && !timeline.run().is_ok();
        let arrival = (why.is_none() || timeline.is_at_end()).then(|| describe::arrival(timeline));
        Reply {
            lines: why.into_iter().chain(arrival).collect(),
            stop: Some(stop),
            halts: timeline.is_at_end(),
            is_a_table: false,
        }
    }

    fn finish(&mut self, way: Way) -> Result<Reply> {
        let id = self.require_span()?;
        let span = &self.timeline.spans()[id];
        let (position, stop, verb) = match way {
            Way::Forwards => (Position::after(span.end as usize), Stop::Step, "has ended"),
            Way::Backwards => (span.start(), Stop::Span(id), "is about to begin"),
        };
        let is_reached = position <= self.timeline.run().last_position();
        let why = is_reached.then(|| format!("at {position}: {} {verb}", describe::title(span)));
        let reply = self.go(position, stop, why);
        // At its start the span is running, and stays selected.
        self.level = self
            .stack()
            .iter()
            .rev()
            .position(|&span| span == id)
            .filter(|_| way == Way::Backwards)
            .unwrap_or(0);
        Ok(reply)
    }
}
