//! Collects a plan round by round, with the engine checking each.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::film::Film;
use super::{Algorithm, Flow, Run};
use crate::grid::Node;
use crate::model::{
    Active, Engine, Fault, History, Id, Members, Round, Span, SpanId, Spans, Structure, Target,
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

/// How much of a run is held on to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Keep {
    Verdict,
    Rounds,
    /// The rounds, and checkpoints to replay them from.
    #[default]
    History,
}

/// Lets another thread watch planning, and stop it.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub rounds: AtomicUsize,
    pub stop: AtomicBool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub swept: bool,
    pub keep: Keep,
    pub progress: Arc<Progress>,
}

/// What a planner writes its plan into.
///
/// Every round runs at once, so [`Builder::structure`] is always the state reached so far.
/// After a fault, whatever is asked for returns [`Halt`] and changes nothing.
pub struct Builder {
    engine: Engine,
    start: Structure,
    settings: Settings,
    /// A trial halts here, where it can no longer be the shortest.
    round_limit: Option<usize>,
    done: usize,
    rounds: Vec<Round>,
    history: History,
    pub(crate) spans: Spans,
    /// The innermost span that is open.
    pub(crate) parent: Option<SpanId>,
    fault: Option<Box<Fault>>,
    stopped: bool,
    /// The algorithms that ran, with `auto` resolved.
    pub(crate) algorithms: Vec<Algorithm>,
}

impl Builder {
    /// An empty plan that starts from `start`.
    pub fn new(start: Structure) -> Builder {
        Builder::with(start, Settings { keep: Keep::Rounds, ..Settings::default() })
    }

    pub(crate) fn with(start: Structure, settings: Settings) -> Builder {
        Builder {
            engine: Engine::new(start.clone()),
            history: History::new(start.size()),
            start,
            settings,
            round_limit: None,
            done: 0,
            rounds: Vec::new(),
            spans: Spans::default(),
            parent: None,
            fault: None,
            stopped: false,
            algorithms: Vec::new(),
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

    /// Runs one round.
    ///
    /// # Errors
    /// If it has a fault, or an earlier one had.
    pub fn round(&mut self, mut round: Round) -> Result<(), Halt> {
        self.stopped |=
            self.settings.progress.stop.load(Relaxed) || self.round_limit == Some(self.done);
        self.may_go_on()?;
        if self.done == MAX_ROUNDS {
            round = Round::refusal(format!("the run reaches the limit of {MAX_ROUNDS} rounds"));
        }
        self.fault = self.engine.step(&round, self.settings.swept).err();
        if self.settings.keep != Keep::Verdict || self.fault.is_some() {
            round.shrink();
            self.rounds.push(round);
        }
        self.may_go_on()?;
        self.done += 1;
        self.settings.progress.rounds.fetch_add(1, Relaxed);
        if self.settings.keep == Keep::History {
            self.history.note(self.done, &self.engine);
        }
        Ok(())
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
        let end = self.engine.into_structure();
        if self.fault.is_some() || self.stopped {
            self.spans.cut_off(self.done + usize::from(self.fault.is_some()));
        } else {
            self.spans.trim(self.done);
        }
        if let Some(fault) = &mut self.fault {
            fault.round = self.done + 1;
            fault.span =
                Active::new(&self.spans, fault.round, end.size()).blame(&self.spans, fault);
            let stack = self.spans.stack(fault.span);
            fault.stack = stack.iter().map(|&id| self.spans[id].name.to_string()).collect();
            let around = &stack[..stack.len().saturating_sub(1)];
            fault.primitive = around.iter().position(|&id| self.spans[id].points.is_some());
        }
        let is_over = self.fault.is_none() && !self.stopped;
        Run {
            name: None,
            reached: target.as_ref().filter(|_| is_over).map(|target| target.is_met_by(&end)),
            start: self.start,
            end,
            target,
            done: self.done,
            schedule: Arc::new(self.rounds),
            history: Arc::new(self.history),
            spans: Arc::new(self.spans),
            fault: self.fault.map(|fault| *fault),
            stopped: self.stopped,
            unplanned: None,
            algorithms: self.algorithms,
        }
    }

    pub(crate) fn may_go_on(&self) -> Flow {
        if self.fault.is_some() || self.stopped { Err(Halt) } else { Ok(()) }
    }

    /// The number of complete rounds.
    pub(crate) fn done(&self) -> usize {
        self.done
    }

    /// A list of the known ones among some ids, each once.
    pub(crate) fn members(&mut self, ids: impl Iterator<Item = Id>) -> Members {
        let mut ids: Vec<Id> = ids.filter(|id| id.index() < self.start.size()).collect();
        ids.sort_unstable();
        ids.dedup();
        self.spans.list(ids)
    }

    /// A list of the amoebots on some nodes.
    pub(crate) fn members_on(&mut self, nodes: impl Iterator<Item = Node>) -> Members {
        self.spans.list(nodes.filter_map(|node| self.engine.structure().id_at(node)))
    }

    /// Begins a span with the next round. It runs on until it is closed, so a fault finds it open.
    pub(crate) fn open(&mut self, span: Span) -> SpanId {
        let parent = span.parent.or(self.parent);
        self.spans.push(span.during(self.done, MAX_ROUNDS + 1).inside(parent))
    }

    pub(crate) fn close(&mut self, span: SpanId) {
        self.spans[span].end = self.done as u32;
    }

    pub(crate) fn within(&mut self, span: Span, body: impl FnOnce(&mut Builder) -> Flow) -> Flow {
        self.may_go_on()?;
        let (outer, id) = (self.parent, self.open(span));
        self.parent = Some(id);
        let flow = body(self);
        self.parent = outer;
        if self.may_go_on().is_ok() {
            self.close(id);
        }
        flow
    }

    /// An illegal round, laid at `span`.
    pub(crate) fn refuse(&mut self, span: Span, why: String) -> Flow {
        self.within(span, |builder| builder.round(Round::refusal(why)))
    }

    pub(crate) fn play(&mut self, film: Film<Round>) -> Flow {
        self.play_lazily(film.spans, film.beats)
    }

    pub(crate) fn play_lazily(
        &mut self,
        spans: Spans,
        rounds: impl IntoIterator<Item = Round>,
    ) -> Flow {
        self.passing(|builder| {
            builder.spans.graft(spans, builder.parent, builder.done);
            rounds.into_iter().try_for_each(|round| builder.round(round))
        })
    }

    /// For a stretch whose spans all end in it. A verdict needs their members only for a fault.
    pub(crate) fn passing(&mut self, body: impl FnOnce(&mut Builder) -> Flow) -> Flow {
        let (first, pool) = (self.spans.len(), self.spans.pool_len());
        body(self)?;
        if self.settings.keep == Keep::Verdict {
            self.spans.forget_members(first, pool);
        }
        Ok(())
    }

    /// A separate plan that stops when this one is told to. Its motion is not checked.
    pub(crate) fn aside(&self, start: &Structure, keep: Keep) -> Builder {
        Builder::with(start.clone(), Settings { swept: false, keep, ..self.settings.clone() })
    }

    /// The rounds that `planner` would take from here, if they are at most `limit`.
    pub(crate) fn trial(
        &self,
        limit: usize,
        planner: impl FnOnce(&mut Builder) -> Flow,
    ) -> Option<usize> {
        let mut trial = self.aside(self.structure(), Keep::Verdict);
        trial.round_limit = Some(limit);
        planner(&mut trial).ok().map(|()| trial.done)
    }

    /// Halts because a plan made aside was stopped.
    pub(crate) fn stop(&mut self) -> Flow {
        self.stopped = true;
        Err(Halt)
    }
}
