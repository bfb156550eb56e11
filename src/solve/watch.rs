//! Keeps the time while another thread searches. So the limit and Ctrl-C act at once, whatever that
//! thread is busy with.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::answer::Answer;
use super::problem::{MOST_AMOEBOTS, Problem};
use super::search::{Bound, Search};
use crate::error::Result;
use crate::plan::{Builder, Keep, Progress, Run, Settings};
use crate::scenario::Scenario;

/// In seconds.
pub(crate) const DEFAULT_TIMEOUT: &str = "300";

/// How often the clock is looked at.
const TICK: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub(crate) struct Limits {
    pub max_rounds: Option<usize>,
    pub timeout: Duration,
    /// Stops the search, which keeps what it has.
    pub progress: Arc<Progress>,
}

/// From the thread that searches.
enum News {
    Bound(Bound),
    /// With the reason, unless the bounds have met.
    End(Result<Option<String>>),
}

/// Hears what is known and the time used, at each new bound and at each tick.
pub(crate) type Report<'a> = &'a mut dyn FnMut(&Answer, Duration);

pub(crate) fn solve(problem: &Problem, limits: Limits, report: Report) -> Result<Answer> {
    let began = Instant::now();
    problem.check()?;
    // The other thread has a stop of its own, which is set only when nobody listens any more.
    let unheard = Arc::<Progress>::default();
    let theirs = Limits { progress: unheard.clone(), ..limits.clone() };
    let mut answer = Answer { run: None, at_least: problem.least_rounds(), why: None };
    let is_small = problem.start.size() <= MOST_AMOEBOTS;
    if is_small {
        // This takes no time to speak of, so even the shortest limit leaves a plan.
        answer.run = first_plan(problem, &theirs)?;
    }
    let (sender, news) = mpsc::channel();
    let (problem, best) = (problem.clone(), answer.run.as_ref().map(Run::rounds));
    std::thread::spawn(move || {
        let end = if is_small {
            search(&problem, best, &theirs, &sender)
        } else {
            only_plan(&problem, &theirs, &sender)
        };
        let _ = sender.send(News::End(end));
    });
    let why = listen(&news, &mut answer, &limits, began, report);
    unheard.stop.store(true, Relaxed);
    answer.why = why?;
    if answer.is_optimal() {
        answer.why = None;
    }
    Ok(answer)
}

/// Says why it ends. News that has come is always taken first.
fn listen(
    news: &Receiver<News>,
    answer: &mut Answer,
    limits: &Limits,
    began: Instant,
    report: Report,
) -> Result<Option<String>> {
    loop {
        report(answer, began.elapsed());
        let left = limits.timeout.saturating_sub(began.elapsed());
        match news.recv_timeout(left.min(TICK)) {
            Ok(News::Bound(Bound::Plan(run))) => answer.run = Some(*run),
            Ok(News::Bound(Bound::AtLeast(rounds))) => answer.at_least = rounds,
            Ok(News::End(why)) => return why,
            Err(RecvTimeoutError::Disconnected) => panic!("the search has panicked"),
            Err(RecvTimeoutError::Timeout) if limits.progress.stop.load(Relaxed) => {
                return Ok(Some("the search was interrupted".into()));
            }
            Err(RecvTimeoutError::Timeout) if left.is_zero() => {
                return Ok(Some("the time limit was reached".into()));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

fn search(
    problem: &Problem,
    best: Option<usize>,
    limits: &Limits,
    sender: &Sender<News>,
) -> Result<Option<String>> {
    let mut search = Search::new(problem, best, limits.max_rounds, limits.progress.clone());
    let why = search.run(|bound| _ = sender.send(News::Bound(bound)))?;
    Ok(why.map(String::from))
}

/// For a problem that is too large to search.
fn only_plan(problem: &Problem, limits: &Limits, sender: &Sender<News>) -> Result<Option<String>> {
    if let Some(run) = first_plan(problem, limits)? {
        let _ = sender.send(News::Bound(Bound::Plan(Box::new(run))));
    }
    let size = problem.start.size();
    Ok(Some(format!(
        "{size} amoebots are too large a problem to search: the limit is {MOST_AMOEBOTS}"
    )))
}

fn first_plan(problem: &Problem, limits: &Limits) -> Result<Option<Run>> {
    let (start, target) = (problem.start.clone(), problem.target.clone());
    if problem.least_rounds() == 0 {
        return Ok(Some(Builder::new(start).finish(Some(target))));
    }
    // `auto` knows nothing of pins and regions.
    if !problem.pins.is_empty() {
        return Ok(None);
    }
    let settings = Settings {
        swept: problem.swept,
        keep: Keep::Rounds,
        progress: limits.progress.clone(),
        ..Settings::default()
    };
    let run = Scenario::new(start).with_target(target).run_with(settings)?;
    let is_usable = run.is_ok() && limits.max_rounds.is_none_or(|most| run.rounds() <= most);
    Ok(is_usable.then_some(run))
}
