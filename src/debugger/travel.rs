//! The commands that move through a run.

use super::breakpoints::Breakpoint;
use super::command::{Subject, Trigger, Until, Way};
use super::describe;
use super::hits::Hit;
use super::session::{Reply, Session, Stop, say};
use super::values;
use crate::error::{Error, Result};
use crate::model::Position;
use crate::text::{matches, quoted};

impl Session {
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

    pub(super) fn run_from_the_start(&mut self) -> Reply {
        // Unlike `continue`, this stops for what begins in the very first round.
        let stops_at_once = |breakpoint: &Breakpoint| {
            breakpoint.is_armed() && breakpoint.hits_by(Position::START) > 0
        };
        self.timeline.seek(Position::START);
        let Some(index) = self.breakpoints.list.iter().position(stops_at_once) else {
            return self.advance(Way::Forwards, usize::MAX);
        };
        let reply = self.stop_at(index, self.breakpoints.list[index].hits[0]);
        if self.breakpoints.list[index].is_temporary() {
            self.breakpoints.list.remove(index);
        }
        reply
    }

    /// Breakpoints on the way stop it too.
    pub(super) fn until(&mut self, until: Until) -> Result<Reply> {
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
                let mut end = own.end;
                for (from, to) in times {
                    if from <= end {
                        end = end.max(to);
                    }
                }
                (Position::after(end as usize), Stop::Step)
            }
        };
        let reply = self.advance(Way::Forwards, goal.halves() - here.halves());
        Ok(if reply.halts { reply } else { self.go(goal, stop, None) })
    }

    pub(super) fn mark(&mut self, name: Option<String>) -> Reply {
        let here = self.timeline.position();
        if let Some(name) = name {
            self.marks.insert(name.clone(), here);
            return say(format!("marked {here}; `goto {name}` comes back"));
        }
        let lines: Vec<String> =
            self.marks.iter().map(|(name, at)| format!("{name}: {at}")).collect();
        if lines.is_empty() { say("no marks".into()) } else { lines.into() }
    }

    fn stop_at(&mut self, index: usize, hit: Hit) -> Reply {
        self.timeline.seek(hit.position);
        let breakpoint = &self.breakpoints.list[index];
        let news = values::news(breakpoint, &self.timeline);
        let stop = if let Some(span) = hit.span {
            Stop::Span(span)
        } else if let Trigger::Watch(subject) = breakpoint.trigger {
            Stop::Watch(subject)
        } else if let Some(id) = news.as_ref().and_then(|news| news.amoebot) {
            Stop::Watch(Subject::Amoebot(id))
        } else {
            Stop::Step
        };
        let what = match news {
            Some(news) => news.text,
            None => describe::hit(&self.timeline, breakpoint, hit),
        };
        let why =
            format!("{} {} at {}: {what}", breakpoint.kind(), breakpoint.number.0, hit.position);
        Reply { halts: true, ..self.go(hit.position, stop, Some(why)) }
    }

    pub(super) fn go(&mut self, position: Position, stop: Stop, why: Option<String>) -> Reply {
        self.timeline.seek(position);
        self.wanted = self.timeline.position();
        self.level = 0;
        match stop {
            Stop::Step => {}
            // A fault comes before whatever else has stopped there.
            _ if stop == Stop::Jump || self.timeline.fault().is_some() => self.pin = None,
            Stop::Span(span) => self.pin_to(stop, Some(span)),
            Stop::Watch(Subject::Amoebot(id)) => {
                self.pin_to(stop, self.timeline.active().listing(id))
            }
            _ => self.pin_to(stop, None),
        }
        let timeline = &self.timeline;
        self.has_seen_failure |= timeline.is_at_end() && !timeline.run().is_ok();
        let mut lines = Vec::from_iter(why);
        if lines.is_empty() || timeline.is_at_end() {
            lines.push(describe::arrival(timeline));
        }
        Reply { stop: Some(stop), halts: timeline.is_at_end(), ..lines.into() }
    }

    pub(super) fn finish(&mut self, way: Way) -> Result<Reply> {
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
        if way == Way::Backwards {
            self.level = self.stack().iter().rev().position(|&span| span == id).unwrap_or(0);
        }
        Ok(reply)
    }
}
