//! Closing in on the fewest rounds from both sides.
//!
//! An attempt with the full reach can prove that some number of rounds is too few. One with a short
//! reach proves nothing, but finds plans sooner. They take turns, and keep what they have learnt.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::area::Area;
use super::attempt::{Attempt, Finding};
use super::formula::Formula;
use super::problem::{MOST_AMOEBOTS, Problem};
use crate::error::Result;
use crate::model::Body;
use crate::plan::{Builder, Keep, Progress, Run, Settings};
use crate::scenario::Scenario;
use crate::text::count;

/// In seconds.
pub(crate) const DEFAULT_TIMEOUT: &str = "300";

/// No longer plan is searched for.
const MOST_ROUNDS: usize = 24;

/// The most that [`Area::size`] may be, for one attempt and for all at once. A unit takes 2 kB.
const LARGEST: usize = 150_000;
const MEMORY: usize = 300_000;

/// How many numbers of rounds are tried at once, from the least that is still open.
const WINDOW: usize = 3;
const SHORT_REACHES: [usize; 2] = [1, 2];
const CONFLICTS_A_SLICE: u64 = 500;

#[derive(Clone)]
pub(crate) struct Limits {
    pub max_rounds: Option<usize>,
    pub timeout: Duration,
    /// Stops the search, which keeps what it has.
    pub progress: Arc<Progress>,
}

pub(crate) struct Answer {
    /// The shortest plan that was found.
    pub run: Option<Run>,
    /// No plan of fewer rounds exists.
    pub at_least: usize,
    /// Why the search ended before the two met.
    pub why: Option<String>,
}

impl Answer {
    pub fn is_optimal(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.rounds() == self.at_least)
    }

    /// Both bounds in a few words.
    pub fn bounds(&self) -> String {
        match (&self.run, self.at_least) {
            (Some(run), _) if self.is_optimal() => {
                format!("{}, which is optimal", count(run.rounds(), "round"))
            }
            (Some(run), least) => format!("{}, and at least {least}", count(run.rounds(), "round")),
            (None, least) => format!("no plan, and none of fewer than {}", count(least, "round")),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.bounds())?;
        self.why.iter().try_for_each(|why| write!(f, "; {why}"))
    }
}

struct Question {
    rounds: usize,
    reach: usize,
    size: usize,
    /// Made when it is first worked on.
    attempt: Option<Attempt>,
    is_settled: bool,
}

struct Search<'a> {
    problem: &'a Problem,
    limits: Limits,
    deadline: Option<Instant>,
    endings: Vec<Vec<Body>>,
    full_reach: usize,
    questions: Vec<Question>,
    answer: Answer,
}

/// `report` hears of each new bound.
pub(crate) fn solve(
    problem: &Problem,
    limits: Limits,
    report: &mut dyn FnMut(&Answer),
) -> Result<Answer> {
    problem.check()?;
    let deadline = Instant::now().checked_add(limits.timeout);
    let (size, at_least) = (problem.start.size(), problem.least_rounds());
    let mut answer = Answer { run: first_plan(problem, &limits)?, at_least, why: None };
    report(&answer);
    if answer.is_optimal() {
        return Ok(answer);
    }
    if size > MOST_AMOEBOTS {
        let why = format!(
            "{size} amoebots are too large a problem to search: the limit is {MOST_AMOEBOTS}"
        );
        answer.why = Some(why);
        return Ok(answer);
    }
    let (endings, full_reach) = (problem.endings(), problem.full_reach());
    let mut search =
        Search { problem, limits, deadline, endings, full_reach, questions: Vec::new(), answer };
    search.answer.why = search.run(report)?;
    Ok(search.answer)
}

/// `auto` knows nothing of pins and regions.
fn first_plan(problem: &Problem, limits: &Limits) -> Result<Option<Run>> {
    let (start, target) = (problem.start.clone(), problem.target.clone());
    if problem.least_rounds() == 0 {
        return Ok(Some(Builder::new(start).finish(Some(target))));
    }
    let settings = Settings {
        swept: problem.swept,
        keep: Keep::Rounds,
        progress: limits.progress.clone(),
        ..Settings::default()
    };
    let run = problem
        .pins
        .is_empty()
        .then(|| Scenario::new(start).with_target(target).run_with(settings));
    let is_usable =
        |run: &Run| run.is_ok() && limits.max_rounds.is_none_or(|most| run.rounds() <= most);
    Ok(run.transpose()?.filter(is_usable))
}

impl Search<'_> {
    /// Says why it ends, unless that is because the answer is optimal.
    fn run(&mut self, report: &mut dyn FnMut(&Answer)) -> Result<Option<String>> {
        while !self.answer.is_optimal() {
            let why = if self.endings.is_empty() {
                "there is none at all: the target cannot be laid over the pins and into the region"
            } else if self.limits.progress.stop.load(Relaxed) {
                "the search was interrupted"
            } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                "the time limit was reached"
            } else if self.answer.at_least > self.most_rounds() {
                "the limit on rounds was reached"
            } else if let Some(index) = self.next_question() {
                if self.work_on(index)? {
                    report(&self.answer);
                }
                continue;
            } else {
                "the rest is too large to search; --pin and --within make a problem smaller"
            };
            return Ok(Some(why.into()));
        }
        Ok(None)
    }

    /// The most rounds that are still of interest.
    fn most_rounds(&self) -> usize {
        let known = self.answer.run.as_ref().map(|run| run.rounds() - 1);
        known.into_iter().chain(self.limits.max_rounds).fold(MOST_ROUNDS, usize::min)
    }

    /// The one that is furthest behind its share of the effort. Fewer rounds get more of it.
    fn next_question(&mut self) -> Option<usize> {
        let (least, most) = (self.answer.at_least, self.most_rounds());
        self.questions.retain(|question| (least..=most).contains(&question.rounds));
        let mut open = Vec::new();
        for rounds in least..=most {
            self.pose(rounds);
            if self.questions.iter().any(|own| own.rounds == rounds && !own.is_settled) {
                open.push(rounds);
            }
            if open.len() == WINDOW {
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

    /// Says whether a bound has moved.
    fn work_on(&mut self, index: usize) -> Result<bool> {
        let Question { rounds, reach, attempt, is_settled, .. } = &mut self.questions[index];
        let fresh = || {
            let formula = Formula::new(self.deadline, self.limits.progress.clone());
            let area = Area::new(self.problem, &self.endings, *rounds, *reach);
            Attempt::new(formula, self.problem, &self.endings, area)
        };
        match attempt.get_or_insert_with(fresh).work(self.problem, CONFLICTS_A_SLICE)? {
            Finding::Unknown => return Ok(false),
            Finding::Plan(run) => self.answer.run = Some(*run),
            // A plan could wait, so there is none of fewer rounds either.
            Finding::Impossible if *reach == self.full_reach => self.answer.at_least = *rounds + 1,
            Finding::Impossible => {
                (*attempt, *is_settled) = (None, true);
                return Ok(false);
            }
        }
        Ok(true)
    }
}
