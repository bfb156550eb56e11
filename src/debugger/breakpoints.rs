//! Breakpoints and watchpoints.
//!
//! A run is known in full, so each is a list of positions, found when it is set. Its hit count is
//! the number of those up to the current position, which no travel in time can get wrong.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::atomic::AtomicBool;

use super::command::{Lifetime, Number, Subject, Trigger, Way};
use super::condition::Condition;
use super::hits::{Hit, find_hits, needs_measures, require_sense};
use crate::edit::Renumbering;
use crate::error::{Error, Result};
use crate::model::Position;
use crate::plan::Run;
use crate::text::printable;

enum Ignoring {
    Nothing,
    /// This many hits, in whichever way the user goes next.
    Next(usize),
    /// Once that is known it is the same hits for good, however often they are passed.
    These(Way, RangeInclusive<Position>),
}

pub(crate) struct Breakpoint {
    pub number: Number,
    pub trigger: Trigger,
    pub enabled: bool,
    pub hits: Vec<Hit>,
    pub(super) condition: Condition,
    lifetime: Lifetime,
    ignoring: Ignoring,
    /// Whether its hits are yet to be found, since they wait for the run's measures.
    is_waiting: bool,
    /// Why it could not be set in this run, if it was set in an earlier one.
    objection: Option<Error>,
}

impl Breakpoint {
    /// The hits after, or before, a position: the nearest first.
    fn ahead(&self, from: Position, way: Way) -> Box<dyn Iterator<Item = &Hit> + '_> {
        match way {
            Way::Forwards => Box::new(self.hits[self.hits_by(from)..].iter()),
            Way::Backwards => Box::new(
                self.hits[..self.hits.partition_point(|hit| hit.position < from)].iter().rev(),
            ),
        }
    }

    fn next_stop(&mut self, from: Position, way: Way) -> Option<Hit> {
        if let Ignoring::Next(count) = self.ignoring {
            let skipped: Vec<Position> =
                self.ahead(from, way).take(count).map(|hit| hit.position).collect();
            if let (Some(&a), Some(&b)) = (skipped.first(), skipped.last()) {
                self.ignoring = Ignoring::These(way, a.min(b)..=a.max(b));
            }
        }
        let is_ignored = |hit: &Hit| match &self.ignoring {
            Ignoring::These(own, range) => *own == way && range.contains(&hit.position),
            _ => false,
        };
        self.ahead(from, way).find(|hit| !is_ignored(hit)).copied()
    }

    /// Whether it would stop at its very first hit.
    pub fn is_armed(&self) -> bool {
        self.enabled && matches!(self.ignoring, Ignoring::Nothing)
    }

    pub fn is_temporary(&self) -> bool {
        self.lifetime == Lifetime::Once
    }

    pub fn hits_by(&self, position: Position) -> usize {
        self.hits.partition_point(|hit| hit.position <= position)
    }

    pub fn ignore(&mut self, count: usize) {
        self.ignoring = if count == 0 { Ignoring::Nothing } else { Ignoring::Next(count) };
    }

    pub fn set_condition(
        &mut self,
        condition: Condition,
        run: &Run,
        interrupt: &AtomicBool,
    ) -> Result<()> {
        if self.trigger == Trigger::Truth && condition.is_always() {
            let cause = format!("watchpoint {} watches nothing but its condition", self.number.0);
            return Err(Error::new(cause).cure("give another one, or `delete` it"));
        }
        condition.require_sense(run)?;
        self.hits = find_hits(&self.trigger, &condition, run, interrupt)?;
        self.is_waiting = false;
        self.objection = require_sense(&self.trigger, &condition, run).err();
        self.condition = condition;
        Ok(())
    }

    /// Gives the amoebots that it names their new ids. If one has none, it says so and stays as it is.
    pub(super) fn renumber(&mut self, ids: Renumbering) -> bool {
        let Some(condition) = self.condition.renumbered(ids) else { return false };
        match &mut self.trigger {
            Trigger::Watch(Subject::Amoebot(id)) => {
                let Some(new) = ids.of(*id) else { return false };
                *id = new;
            }
            Trigger::Change(reference) => {
                let Some(new) = reference.renumbered(ids) else { return false };
                *reference = new;
            }
            _ => {}
        }
        self.condition = condition;
        true
    }

    /// The commands that set it again.
    pub fn script(&self) -> String {
        let verb = if self.is_temporary() { "tbreak" } else { "break" };
        let place = match &self.trigger {
            Trigger::Span(None) => verb.into(),
            Trigger::Span(Some(name)) => format!("{verb} \"{}\"", printable(name)),
            Trigger::Round(round) => format!("{verb} round {round}"),
            Trigger::Failing => format!("{verb} failing"),
            Trigger::Watch(Subject::Amoebot(id)) => format!("watch {id}"),
            Trigger::Watch(Subject::Node(node)) => format!("watch {},{}", node.x, node.y),
            Trigger::Change(reference) => format!("watch {reference}"),
            Trigger::Truth => "watch".into(),
        };
        let mut script = match (self.condition.is_always(), &self.trigger) {
            (false, _) => format!("{place} if {}\n", self.condition),
            (true, Trigger::Span(None)) => format!("{place} *\n"),
            (true, _) => format!("{place}\n"),
        };
        if let Ignoring::Next(count) = self.ignoring {
            script += &format!("ignore last {count}\n");
        }
        script + if self.enabled { "" } else { "disable last\n" }
    }

    pub fn kind(&self) -> &'static str {
        match self.trigger {
            Trigger::Span(_) | Trigger::Round(_) | Trigger::Failing => "breakpoint",
            Trigger::Watch(_) | Trigger::Change(_) | Trigger::Truth => "watchpoint",
        }
    }

    /// Its state beyond place and condition.
    pub fn remarks(&self) -> String {
        let ignoring = match &self.ignoring {
            Ignoring::Nothing => String::new(),
            Ignoring::Next(count) => format!(", ignores the next {count}"),
            Ignoring::These(_, range) => format!(", ignores {} to {}", range.start(), range.end()),
        };
        let doubt = match &self.objection {
            Some(error) => format!(", but in this run {}", error.cause()),
            None if self.is_waiting => ", until the run is measured".into(),
            None => String::new(),
        };
        format!(
            "{}{}{ignoring}{doubt}",
            if self.enabled { "" } else { ", disabled" },
            if self.is_temporary() { ", once" } else { "" }
        )
    }
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.trigger {
            Trigger::Span(name) => f.write_str(name.as_deref().unwrap_or("any span"))?,
            Trigger::Round(round) => write!(f, "round {round}")?,
            Trigger::Failing => f.write_str("failing")?,
            Trigger::Watch(Subject::Amoebot(id)) => write!(f, "amoebot {id}")?,
            Trigger::Watch(Subject::Node(node)) => write!(f, "node {node}")?,
            Trigger::Change(reference) => write!(f, "{reference}")?,
            Trigger::Truth => return write!(f, "{}", self.condition),
        }
        if self.condition.is_always() { Ok(()) } else { write!(f, " if {}", self.condition) }
    }
}

#[derive(Default)]
pub(crate) struct Breakpoints {
    pub list: Vec<Breakpoint>,
    made: usize,
}

impl Breakpoints {
    pub fn add(
        &mut self,
        trigger: Trigger,
        condition: Condition,
        lifetime: Lifetime,
        run: &Run,
        interrupt: &AtomicBool,
    ) -> Result<&Breakpoint> {
        require_sense(&trigger, &condition, run)?;
        let hits = find_hits(&trigger, &condition, run, interrupt)?;
        self.made += 1;
        let (number, ignoring) = (Number(self.made), Ignoring::Nothing);
        let enabled = true;
        self.list.push(Breakpoint {
            number,
            trigger,
            enabled,
            hits,
            condition,
            lifetime,
            ignoring,
            is_waiting: false,
            objection: None,
        });
        Ok(&self.list[self.list.len() - 1])
    }

    pub fn get(&mut self, number: Number) -> Result<&mut Breakpoint> {
        let number = if number == Number::LAST { Number(self.made) } else { number };
        let unknown = || {
            Error::new(format!("there is no breakpoint {}", number.0))
                .cure("`breakpoints` lists them")
        };
        self.list.iter_mut().find(|breakpoint| breakpoint.number == number).ok_or_else(unknown)
    }

    /// The given numbers if they all exist, or all numbers if none is given.
    pub fn or_all(&mut self, numbers: Vec<Number>) -> Result<Vec<Number>> {
        if numbers.is_empty() {
            return Ok(self.list.iter().map(|breakpoint| breakpoint.number).collect());
        }
        numbers.into_iter().map(|number| Ok(self.get(number)?.number)).collect()
    }

    /// The nearest stop from a position, not counting that position, and the index of its breakpoint.
    pub fn next_stop(&mut self, from: Position, way: Way) -> Option<(usize, Hit)> {
        let enabled = self.list.iter_mut().enumerate().filter(|(_, breakpoint)| breakpoint.enabled);
        let stops = enabled
            .filter_map(|(index, breakpoint)| Some((index, breakpoint.next_stop(from, way)?)));
        stops.min_by_key(|(_, hit)| hit.position.halves().abs_diff(from.halves()))
    }

    /// Deletes the temporary breakpoints that stop on the way from one position to the next stop.
    pub fn use_up(&mut self, from: Position, way: Way, stop: Position) {
        self.list.retain_mut(|b| {
            !(b.is_temporary()
                && b.enabled
                && b.next_stop(from, way).is_some_and(|hit| hit.position == stop))
        });
    }

    /// Finds all hits anew, in another run. Those that need its measures wait until they are known.
    pub fn rebind(&mut self, run: &Run) {
        for breakpoint in &mut self.list {
            (breakpoint.hits, breakpoint.is_waiting) = (Vec::new(), true);
            breakpoint.objection =
                require_sense(&breakpoint.trigger, &breakpoint.condition, run).err();
        }
        self.catch_up(run);
    }

    /// Finds the hits that need not wait any longer.
    pub fn catch_up(&mut self, run: &Run) {
        for breakpoint in self.list.iter_mut().filter(|breakpoint| breakpoint.is_waiting) {
            let Breakpoint { trigger, condition, .. } = breakpoint;
            if run.known_measures().is_some() || !needs_measures(trigger, condition, run) {
                let hits = find_hits(trigger, condition, run, &AtomicBool::new(false));
                (breakpoint.hits, breakpoint.is_waiting) = (hits.unwrap_or_default(), false);
            }
        }
    }

    pub fn are_waiting(&self) -> bool {
        self.list.iter().any(|breakpoint| breakpoint.is_waiting)
    }
}
