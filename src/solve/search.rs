//! Closing in on the fewest rounds from both sides.
//!
//! An attempt with the full reach can prove that some number of rounds is too few. One with a short
//! reach proves nothing, but finds plans sooner. They take turns, and keep what they have learnt.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::area::Area;
use super::attempt::{Attempt, Finding};
use super::formula::Formula;
use super::problem::{MOST_AMOEBOTS, Problem};
use crate::error::Result;
use crate::model::Body;
use crate::plan::{Progress, Run};

/// No longer plan is searched for.
const MOST_ROUNDS: usize = 24;

/// The most that [`Area::size`] may be, for one attempt and for all at once. A unit takes 2 kB.
const LARGEST: usize = 150_000;
const MEMORY: usize = 300_000;

/// How many numbers of rounds are tried at once, from the least that is still open.
const WINDOW: usize = 3;
const SHORT_REACHES: [usize; 2] = [1, 2];
const CONFLICTS_A_SLICE: u64 = 500;

/// A bound that has moved.
pub(super) enum Bound {
    Plan(Box<Run>),
    AtLeast(usize),
}

struct Question {
    rounds: usize,
    reach: usize,
    size: usize,
    /// Made when it is first worked on.
    attempt: Option<Attempt>,
    is_settled: bool,
}

pub(super) struct Search<'a> {
    problem: &'a Problem,
    progress: Arc<Progress>,
    endings: Vec<Vec<Body>>,
    full_reach: usize,
    questions: Vec<Question>,
    /// No plan has fewer rounds.
    at_least: usize,
    /// The rounds of the shortest plan so far.
    best: Option<usize>,
    max_rounds: usize,
}

impl<'a> Search<'a> {
    /// The problem has at most [`MOST_AMOEBOTS`]. Once `progress` says stop, nothing more is found.
    pub fn new(
        problem: &'a Problem,
        best: Option<usize>,
        max_rounds: Option<usize>,
        progress: Arc<Progress>,
    ) -> Search<'a> {
        debug_assert!(problem.start.size() <= MOST_AMOEBOTS);
        Search {
            problem,
            progress,
            endings: problem.endings(),
            full_reach: problem.full_reach(),
            questions: Vec::new(),
            at_least: problem.least_rounds(),
            best,
            max_rounds: max_rounds.unwrap_or(MOST_ROUNDS).min(MOST_ROUNDS),
        }
    }

    /// Says why it ends, unless that is because the bounds have met or it was stopped.
    pub fn run(&mut self, report: impl Fn(Bound)) -> Result<Option<&'static str>> {
        while self.best != Some(self.at_least) && !self.progress.stop.load(Relaxed) {
            if self.endings.is_empty() {
                return Ok(Some(
                    "there is none at all: the target cannot be laid over the pins and into the region",
                ));
            }
            if self.at_least > self.max_rounds {
                return Ok(Some("the limit on rounds was reached"));
            }
            let Some(index) = self.next_question() else {
                return Ok(Some(
                    "the rest is too large to search; --pin and --within make a problem smaller",
                ));
            };
            if let Some(bound) = self.work_on(index)? {
                report(bound);
            }
        }
        Ok(None)
    }

    /// The most rounds that are still of interest.
    fn most_rounds(&self) -> usize {
        self.best.map_or(self.max_rounds, |best| self.max_rounds.min(best - 1))
    }

    /// The one that is furthest behind its share of the effort. Fewer rounds get more of it.
    fn next_question(&mut self) -> Option<usize> {
        let (least, most) = (self.at_least, self.most_rounds());
        self.questions.retain(|question| (least..=most).contains(&question.rounds));
        let mut open = Vec::new();
        for rounds in least..=most {
            self.pose(rounds);
            if self.questions.iter().any(|own| own.rounds == rounds && !own.is_settled) {
                open.push(rounds);
            }
            if open.len() == WINDOW || self.progress.stop.load(Relaxed) {
                break;
            }
        }
        let in_use: usize =
            self.questions.iter().filter(|own| own.attempt.is_some()).map(|own| own.size).sum();
        let lead = |own: &Question| {
            let rank = open.iter().position(|&rounds| rounds == own.rounds)?;
            let has_room = own.attempt.is_some() || in_use + own.size <= MEMORY;
            let effort = own.attempt.as_ref().map_or(0, |attempt| attempt.formula.effort());
            // Making a formula costs as much as some hundred propagations for each unit.
            (has_room && !own.is_settled).then_some((effort + 100 * own.size as u64) << rank)
        };
        let leads =
            self.questions.iter().enumerate().filter_map(|(index, own)| Some((lead(own)?, index)));
        leads.min().map(|(_, index)| index)
    }

    fn pose(&mut self, rounds: usize) {
        if self.questions.iter().any(|own| own.rounds == rounds) {
            return;
        }
        // A reach that is nearly the full one saves nothing.
        let short = SHORT_REACHES.into_iter().filter(|&reach| reach + 2 < self.full_reach);
        for reach in short.chain([self.full_reach]) {
            let size = Area::new(self.problem, &self.endings, rounds, reach).size();
            self.questions.push(Question {
                rounds,
                reach,
                size,
                attempt: None,
                is_settled: size > LARGEST,
            });
        }
    }

    fn work_on(&mut self, index: usize) -> Result<Option<Bound>> {
        let Question { rounds, reach, attempt, is_settled, .. } = &mut self.questions[index];
        let begun = attempt.get_or_insert_with(|| {
            let area = Area::new(self.problem, &self.endings, *rounds, *reach);
            Attempt::new(Formula::new(self.progress.clone()), self.problem, &self.endings, area)
        });
        match begun.work(self.problem, CONFLICTS_A_SLICE)? {
            Finding::Unknown => Ok(None),
            Finding::Plan(run) => {
                self.best = Some(run.rounds());
                Ok(Some(Bound::Plan(run)))
            }
            // A plan could wait, so there is none of fewer rounds either.
            Finding::Impossible if *reach == self.full_reach => {
                self.at_least = *rounds + 1;
                Ok(Some(Bound::AtLeast(self.at_least)))
            }
            Finding::Impossible => {
                (*attempt, *is_settled) = (None, true);
                Ok(None)
            }
        }
    }
}
