//! Collects a plan round by round, with the engine checking each.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use super::assigning::Latest;
use super::{Crash, Film, Flow, Keep, Length, Record, Run, Script, Settings, Step, Taken};
use crate::grid::Node;
use crate::model::{
    Engine, Fault, Id, Measures, Members, Round, Span, SpanId, Spans, Structure, Target, blame,
};

pub(crate) const MAX_ROUNDS: usize = 1_000_000;

/// Planning cannot go on, as a rule because a round has a fault. Pass it up with `?`:
/// the [`Run`] tells the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Halt;

impl fmt::Display for Halt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("planning has halted")
    }
}

impl std::error::Error for Halt {}

/// What a planner writes its plan into.
///
/// Every round runs at once, so [`Builder::structure`] is always the state reached so far.
/// After a fault, every further step returns [`Halt`] and changes nothing, until
/// [`Builder::undo`] or [`Builder::attempt`] takes the fault back.
pub struct Builder {
    pub(crate) record: Record,
    pub(super) engine: Engine,
    pub(crate) settings: Settings,
    /// Kept where the run may be edited, and was made from a scenario.
    pub(crate) script: Option<Script>,
    /// For the steps that go on to it.
    pub(crate) target: Option<Target>,
    /// What a user's planner has printed to its standard error.
    pub(crate) log: Option<String>,
    pub(crate) crash: Option<Arc<Crash>>,
    /// A trial halts here, where it can no longer be the shortest, and so does a first look.
    pub(crate) round_limit: Option<usize>,
    /// How long the plan would have been, if a written step has halted.
    pub(crate) length: Option<Length>,
    /// The innermost span that is open.
    pub(crate) parent: Option<SpanId>,
    /// The steps that came before the innermost open span or attempt, and cannot be taken back in it.
    pub(super) floor: usize,
    pub(crate) fault: Option<Box<Fault>>,
    /// Those of each whole position so far, if the settings ask for them.
    pub(super) measures: Option<Vec<Measures>>,
    pub(super) latest: Latest,
    stopped: bool,
}

impl Builder {
    /// An empty plan that starts from `start`.
    pub fn new(start: Structure) -> Builder {
        Builder::with(start, Settings { keep: Keep::Rounds, ..Settings::default() })
    }

    pub(crate) fn with(start: Structure, settings: Settings) -> Builder {
        let measures = settings.is_measured.then(|| vec![Measures::of(&start, None)]);
        Builder { measures, ..Builder::resuming(Record::new(start.clone()), start, settings) }
    }

    /// Goes on with a record whose rounds end in `state`.
    pub(super) fn resuming(record: Record, state: Structure, settings: Settings) -> Builder {
        Builder {
            record,
            engine: Engine::new(state),
            settings,
            script: None,
            target: None,
            log: None,
            crash: None,
            round_limit: None,
            length: None,
            parent: None,
            floor: 0,
            fault: None,
            measures: None,
            latest: Latest::default(),
            stopped: false,
        }
    }

    /// Also checks the rounds from here on for collisions in motion.
    #[must_use]
    pub fn swept(mut self) -> Builder {
        self.settings.swept = true;
        self
    }

    /// The state after the rounds so far.
    pub fn structure(&self) -> &Structure {
        self.engine.structure()
    }

    /// The number of complete rounds.
    pub fn rounds(&self) -> usize {
        self.record.done
    }

    /// Puts what `body` plans into a span of all amoebots, for breakpoints and stacks.
    ///
    /// # Errors
    /// Those of `body`.
    pub fn span(
        &mut self,
        name: &str,
        body: impl FnOnce(&mut Builder) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.within(Span::new(name.to_owned(), Members::Everyone), body)
    }

    /// Like [`Builder::span`], for a span of some amoebots. Unknown ids are left out.
    ///
    /// # Errors
    /// Those of `body`.
    pub fn span_of(
        &mut self,
        name: &str,
        amoebots: impl IntoIterator<Item = impl Into<Id>>,
        body: impl FnOnce(&mut Builder) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let members = self.members(amoebots.into_iter().map(Into::into));
        self.within(Span::new(name.to_owned(), members), body)
    }

    /// The run so far, with its fault if it has one, judged against `target` if there is one.
    pub fn finish(mut self, target: Option<Target>) -> Run {
        let is_over = self.may_go_on().is_ok();
        let begun = self.rounds_begun();
        self.record.spans.cut_off(begun, |_, _| is_over);
        let fault = self.diagnosis().map(|fault| *fault);
        let so_far = if is_over { Length::Exactly(begun) } else { Length::AtLeast(begun) };
        let length = if fault.is_some() { self.length.unwrap_or(so_far) } else { so_far };
        let end = self.engine.into_structure();
        Run {
            name: None,
            reached: target.as_ref().filter(|_| is_over).map(|target| target.is_met_by(&end)),
            record: self.record,
            end,
            target,
            fault,
            length,
            swept: self.settings.swept,
            stopped: self.stopped,
            misfit: Default::default(),
            measures: Arc::new(self.measures.map_or_else(OnceLock::new, OnceLock::from)),
            variables: Arc::default(),
            written: 0,
            was_finished: false,
            unplanned: None,
            log: self.log,
            crash: self.crash,
            script: self.script.map(Arc::new),
        }
    }

    /// The fault, with what the plan knows about it and the engine does not.
    pub(super) fn diagnosis(&self) -> Option<Box<Fault>> {
        let (mut fault, spans) = (self.fault.clone()?, &self.record.spans);
        fault.round = self.record.done + 1;
        if let (Some(round), None) = (self.record.rounds.last(), fault.remedy) {
            self.engine.prescribe(round, &mut fault);
        }
        fault.written = self.record.steps.last().and_then(|taken| taken.step.place.clone());
        fault.span = blame(spans, &fault);
        let stack = spans.stack(fault.span);
        fault.stack = stack.iter().map(|&id| spans[id].name.to_string()).collect();
        let around = &stack[..stack.len().saturating_sub(1)];
        fault.primitive = around.iter().position(|&id| spans[id].points.is_some());
        Some(fault)
    }

    /// Notes that the rounds from here on are those of `step`.
    pub(crate) fn begin(&mut self, step: Step) -> Flow {
        self.may_go_on()?;
        if self.settings.keep == Keep::Verdict {
            self.record.steps.truncate(0);
        }
        // Spans that were opened for this step go with it, once they are closed.
        let (mut before, mut open) = (self.record.mark(), self.parent);
        while let Some(span) = open.filter(|span| span.0 as usize + 1 == before.spans) {
            (before.spans, open) = (before.spans - 1, self.record.spans[span].parent);
        }
        self.record.steps.push(Taken { step, before });
        Ok(())
    }

    /// Runs one round of the current step.
    pub(crate) fn push(&mut self, round: impl Into<Arc<Round>>) -> Flow {
        let mut round = round.into();
        self.stopped |=
            self.settings.progress.stop.load(Relaxed) || self.round_limit == Some(self.record.done);
        self.may_go_on()?;
        if self.record.done == MAX_ROUNDS {
            let why = format!("the run reaches the limit of {MAX_ROUNDS} rounds");
            round = Round::refusal(why).into();
        }
        self.fault = self.engine.step(&round, self.settings.swept).err();
        if let (Some(measures), None) = (&mut self.measures, &self.fault) {
            measures.push(Measures::of(self.engine.structure(), Some(&round)));
        }
        if self.settings.keep != Keep::Verdict || self.fault.is_some() {
            Arc::get_mut(&mut round).into_iter().for_each(Round::shrink);
            self.record.rounds.push(round);
        }
        self.may_go_on()?;
        if self.settings.keep != Keep::Verdict {
            let extent = self.record.extents[self.record.done].next(&self.engine);
            self.record.extents.push(extent);
        }
        self.record.done += 1;
        self.settings.progress.rounds.fetch_add(1, Relaxed);
        if self.settings.keep == Keep::History {
            self.record.history.note(self.record.done, &self.engine);
        }
        Ok(())
    }

    pub(crate) fn rounds_begun(&self) -> usize {
        self.record.done + usize::from(self.fault.is_some())
    }

    /// As the latest round has left it.
    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

    pub(crate) fn may_go_on(&self) -> Flow {
        if self.fault.is_some() || self.stopped { Err(Halt) } else { Ok(()) }
    }

    /// A list of the known ones among some ids, each once.
    pub(crate) fn members(&mut self, ids: impl Iterator<Item = Id>) -> Members {
        let mut ids: Vec<Id> = ids.filter(|id| id.index() < self.record.start.size()).collect();
        ids.sort_unstable();
        ids.dedup();
        self.record.spans.list(ids)
    }

    /// Makes the open span, which asked for all of the round that failed, hold those who caused that.
    pub(crate) fn own_the_fault(&mut self) {
        let (Some(span), Some(fault)) = (self.parent, &self.fault) else { return };
        let (spans, causes) = (&self.record.spans, fault.causes());
        let Some(own) = spans.listed(span) else { return };
        if !causes.iter().any(|id| own.binary_search(id).is_ok()) {
            let all = [own, &causes[..]].concat();
            self.record.spans[span].members =
                if causes.is_empty() { Members::Everyone } else { self.members(all.into_iter()) };
        }
    }

    /// A list of the amoebots on some nodes.
    pub(crate) fn members_on(&mut self, nodes: impl Iterator<Item = Node>) -> Members {
        self.record.spans.list(nodes.filter_map(|node| self.engine.structure().id_at(node)))
    }

    /// Begins a span with the next round. It runs on until it is closed, so a fault finds it open.
    pub(crate) fn open(&mut self, span: Span) -> SpanId {
        let parent = span.parent.or(self.parent);
        self.record.spans.push(span.during(self.record.done, MAX_ROUNDS + 1).inside(parent))
    }

    pub(crate) fn close(&mut self, span: SpanId) {
        self.record.spans[span].end = self.record.done as u32;
    }

    pub(crate) fn within(&mut self, span: Span, body: impl FnOnce(&mut Builder) -> Flow) -> Flow {
        self.may_go_on()?;
        let (outer, id) = (self.parent, self.open(span));
        let floor = std::mem::replace(&mut self.floor, self.record.steps.len());
        self.parent = Some(id);
        let flow = body(self);
        (self.parent, self.floor) = (outer, floor);
        if self.may_go_on().is_ok() {
            self.close(id);
        }
        flow
    }

    /// An illegal round, blamed on `span`.
    pub(crate) fn refuse(&mut self, span: Span, why: String) -> Flow {
        self.within(span, |builder| builder.push(Round::refusal(why)))
    }

    pub(crate) fn play(&mut self, film: Film<Round>) -> Flow {
        self.play_lazily(film.spans, film.beats)
    }

    pub(crate) fn play_lazily(
        &mut self,
        spans: Spans,
        rounds: impl IntoIterator<Item = Round>,
    ) -> Flow {
        self.under(spans, |builder| rounds.into_iter().try_for_each(|round| builder.push(round)))
    }

    /// Runs the rounds of `body` under some spans, which count from the first of them.
    pub(crate) fn under(&mut self, spans: Spans, body: impl FnOnce(&mut Builder) -> Flow) -> Flow {
        self.passing(|builder| {
            builder.record.spans.graft(spans, builder.parent, builder.record.done);
            body(builder)
        })
    }

    /// For a stretch whose spans all end in it. A verdict needs their members only for a fault.
    pub(crate) fn passing(&mut self, body: impl FnOnce(&mut Builder) -> Flow) -> Flow {
        let (first, pool) = (self.record.spans.len(), self.record.spans.pool_len());
        body(self)?;
        if self.settings.keep == Keep::Verdict {
            self.record.spans.forget_members(first, pool);
        }
        Ok(())
    }

    /// A separate plan that stops when this one is told to. Its motion is not checked.
    pub(crate) fn aside(&self, start: &Structure, keep: Keep) -> Builder {
        let settings = Settings { swept: false, keep, is_measured: false, ..self.settings.clone() };
        Builder::with(start.clone(), settings)
    }

    /// The rounds that `planner` would take from here, if they are at most `limit`.
    pub(crate) fn trial(
        &self,
        limit: usize,
        planner: impl FnOnce(&mut Builder) -> Flow,
    ) -> Option<usize> {
        let mut trial = self.aside(self.structure(), Keep::Verdict);
        trial.round_limit = Some(limit);
        planner(&mut trial).ok().map(|()| trial.record.done)
    }

    /// Halts because a plan made aside was stopped.
    pub(crate) fn stop(&mut self) -> Flow {
        self.stopped = true;
        Err(Halt)
    }
}
