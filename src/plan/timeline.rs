//! A run at one position. Every state comes out of the engine, by replay from a checkpoint.

use std::cell::OnceCell;
use std::sync::Arc;

use super::{Extent, Run};
use crate::grid::Offset;
use crate::model::{
    Active, Bearer, Engine, Fault, Id, Misfit, Position, Round, Slot, Spans, Structure, Value,
    Variable,
};

#[derive(Clone)]
pub(crate) struct Timeline {
    run: Arc<Run>,
    position: Position,
    /// The state after the complete rounds, with the coming round read.
    engine: Engine,
    /// That round's anchor, if it is legal.
    anchor: Option<Slot>,
    /// A copy that has also worked out how far everything is displaced. That takes as long again,
    /// and a frame seldom needs it.
    placed: OnceCell<Box<Engine>>,
    /// The spans of the coming round. Finding them takes a pass over all, which snapshots can spare.
    active: OnceCell<Active>,
}

impl Timeline {
    /// Any position of a run that has kept its rounds, or the last of one that has not.
    pub fn new(run: Arc<Run>, position: Position) -> Timeline {
        let position = position.min(run.last_position());
        let (rounds, structure) = match position.rounds_done() == run.rounds() {
            true => (run.rounds(), run.end.clone()),
            false => (0, run.start().clone()),
        };
        let mut timeline = Timeline {
            run,
            position: Position::after(rounds),
            engine: Engine::new(structure),
            anchor: None,
            placed: OnceCell::new(),
            active: OnceCell::new(),
        };
        timeline.replay_to(position);
        timeline
    }

    /// Goes to a position, or to the last if that is earlier.
    pub fn seek(&mut self, position: Position) {
        let position = position.min(self.run.last_position());
        if position.rounds_done() != self.position.rounds_done() {
            self.carry_out_the_coming_round(position);
            self.replay_to(position);
        }
        self.position = position;
    }

    /// A step forwards need not work out again what the engine has read.
    fn carry_out_the_coming_round(&mut self, goal: Position) {
        let done = self.position.rounds_done();
        // Restoring a checkpoint is quicker still.
        let latest = self.run.record.history.latest(goal.rounds_done());
        if goal.rounds_done() != done + 1 || latest.is_some_and(|(rounds, _)| rounds > done) {
            return;
        }
        if let Some(anchor) = self.anchor {
            let round = &self.run.record.rounds[done];
            self.engine.carry_out(round, anchor).expect("the round has been checked");
            self.position = Position::after(done + 1);
        }
    }

    fn replay_to(&mut self, position: Position) {
        let (done, wanted) = (self.position.rounds_done(), position.rounds_done());
        self.run.record.replay(&mut self.engine, done, wanted, |_, _| {});
        self.position = position;
        // A fault is in the run already. What the engine has worked out up to it is what we show.
        self.anchor = self.engine.read(coming(&self.run, position).unwrap_or(&Round::new())).ok();
        (self.placed, self.active) = Default::default();
    }

    /// Takes a run that differs only in what it says about its rounds.
    pub fn exchange_run(&mut self, run: Run) {
        self.run = Arc::new(run);
    }

    /// A copy at another position.
    pub fn at(&self, position: Position) -> Timeline {
        let mut copy = self.clone();
        copy.seek(position);
        copy
    }

    pub fn run(&self) -> &Arc<Run> {
        &self.run
    }

    pub fn spans(&self) -> &Spans {
        &self.run.record.spans
    }

    pub fn position(&self) -> Position {
        self.position
    }

    pub fn structure(&self) -> &Structure {
        self.engine.structure()
    }

    pub fn extent(&self) -> Extent {
        self.run.record.extents[self.position.rounds_done()]
    }

    /// How far the larger part is displaced in the coming round, if that is sound.
    pub fn rest(&self) -> Offset {
        let next = self.run.record.extents.get(self.position.rounds_done() + 1);
        next.map_or(Offset::ZERO, |next| next.drift - self.extent().drift)
    }

    /// It knows which bonds stay in the coming round, and who makes which move.
    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    /// It knows the displacements too.
    pub fn placed(&self) -> &Engine {
        self.placed.get_or_init(|| {
            let mut engine = Box::new(self.engine.clone());
            let _ = engine.prepare(self.coming().unwrap_or(&Round::new()));
            engine
        })
    }

    pub fn active(&self) -> &Active {
        let (spans, round) = (&self.run.record.spans, self.position.coming_round());
        self.active
            .get_or_init(|| Active::new(spans, round, self.run.start().size(), self.movers()))
    }

    /// Who makes a move in the coming round. An illegal round may name strangers, which are left out.
    pub fn movers(&self) -> impl Iterator<Item = Id> {
        let size = self.run.start().size();
        self.coming().into_iter().flat_map(Round::movers).filter(move |id| id.index() < size)
    }

    /// Each amoebot's value of a variable, by id.
    pub fn values_of<'a>(&self, variable: &'a Variable) -> Vec<&'a Value> {
        let mut values = vec![&Value::UNSET; self.structure().size()];
        for (bearer, track) in variable.tracks() {
            if let Bearer::Amoebot(id) = bearer {
                values[id.index()] = track.value(self.position.rounds_done());
            }
        }
        values
    }

    /// How many bonds the coming round releases.
    pub fn released(&self) -> usize {
        self.engine.released()
    }

    /// The round that the coming half-round belongs to.
    pub fn coming(&self) -> Option<&Round> {
        coming(&self.run, self.position)
    }

    /// The run's fault, if this is where it happens.
    pub fn fault(&self) -> Option<&Fault> {
        self.run.fault().filter(|_| self.is_at_end())
    }

    /// How the run misses its target, if this is its end.
    pub fn misfit(&self) -> Option<&Misfit> {
        self.is_at_end().then(|| self.run.misfit()).flatten()
    }

    /// Whether this is the run's fault, or an end that misses the target.
    pub fn is_at_a_failure(&self) -> bool {
        self.is_at_end() && self.run.has_failed()
    }

    pub fn is_at_end(&self) -> bool {
        self.position == self.run.last_position()
    }
}

fn coming(run: &Run, position: Position) -> Option<&Round> {
    match position.rounds_done() {
        done if done == run.rounds() => run.failed_round(),
        done => run.record.rounds.get(done).map(Arc::as_ref),
    }
}
