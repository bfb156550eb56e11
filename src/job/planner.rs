//! A user's planner: any program that reads a start and prints steps.

use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;

use super::errand::{Ended, Errand, Mishap};
#[cfg(unix)]
use super::keeper::Keepers;
use super::link::Link;
use super::process;
use crate::algorithms;
use crate::error::{Error, ErrorKind, Result};
use crate::format::{decode, read_answer, write_request};
use crate::model::{Structure, Target};
use crate::plan::{Action, Algorithm, Builder, Crash, Run, Settings};
use crate::scenario::{Aim, Scenario};
use crate::text::quoted;

/// In seconds.
pub(crate) const DEFAULT_TIMEOUT: &str = "30";

/// How much of the end of its standard error an error shows.
const TAIL_LINES: usize = 12;
const TRACEBACK_LINES: usize = 40;
const TAIL_WIDTH: usize = 300;

/// How many more times a case must fail in a fork and pass by itself, for the fork to be blamed.
#[cfg(unix)]
const TURNS: usize = 4;

/// Takes an errand to a process of its own, or to a keeper.
type Courier<'a> = &'a dyn Fn(&Errand) -> Ended;

#[derive(Clone)]
pub(crate) struct External {
    /// For the shell.
    pub command: String,
    pub timeout: Duration,
    /// Only where many cases are planned.
    #[cfg(unix)]
    keepers: Option<Arc<Keepers>>,
}

impl External {
    pub fn new(command: String, timeout: Duration) -> External {
        External {
            command,
            timeout,
            #[cfg(unix)]
            keepers: None,
        }
    }

    /// Lets it stay running between plans, until this and all its copies are dropped.
    pub fn keep_running(&mut self) {
        // Anything else on the line is meant to run for every case.
        #[cfg(unix)]
        if super::shell::is_one_program(&self.command) {
            self.keepers = Some(Arc::default());
        }
    }

    /// Runs the scenario's steps, and then the planner's.
    pub fn run(&self, scenario: Scenario, settings: Settings) -> Result<Run> {
        #[cfg(unix)]
        if let Some(keepers) = self.keepers.as_ref().filter(|keepers| !keepers.are_given_up()) {
            return self.run_kept(keepers, &scenario, &settings);
        }
        self.run_by(&process::ask, scenario, settings)
    }

    /// A failure must not come from being kept, as that of a planner with a deadline would.
    #[cfg(unix)]
    fn run_kept(&self, keepers: &Keepers, scenario: &Scenario, settings: &Settings) -> Result<Run> {
        let run_by = |courier: Courier| self.run_by(courier, scenario.clone(), settings.clone());
        let is_ok = |run: &Result<Run>| run.as_ref().is_ok_and(Run::is_ok);
        let kept = run_by(&|errand| keepers.ask(errand));
        if is_ok(&kept) || !keepers.has_had_one() {
            return kept;
        }
        let alone = run_by(&process::ask);
        if !is_ok(&alone) {
            return alone;
        }
        // A planner that fails by chance would not go on taking turns like that.
        for _ in 0..TURNS {
            if is_ok(&run_by(&|errand| keepers.ask(errand))) || !is_ok(&run_by(&process::ask)) {
                return kept;
            }
        }
        keepers.give_up();
        alone
    }

    fn run_by(&self, courier: Courier, scenario: Scenario, settings: Settings) -> Result<Run> {
        let plan = |builder: &mut Builder, aim: &mut Aim| self.plan(courier, builder, aim);
        Scenario { algorithm: None, ..scenario }.run_then(settings, Some(plan))
    }

    /// Asks the planner how to go on, and does all that it says.
    fn plan(&self, courier: Courier, builder: &mut Builder, aim: &mut Aim) -> Result<()> {
        let Answer { scenario, log, crash } = self.ask(courier, builder, aim.target.as_ref())?;
        // Taken apart, so that no key can be dropped.
        let Scenario { name, start: _, target, algorithm, schedule, variables, swept, notes: _ } =
            scenario;
        (aim.name, aim.target) = (name.or(aim.name.take()), aim.target.take().or(target));
        builder.settings.swept |= swept;
        if let Some(script) = &mut builder.script {
            script.algorithm = algorithm;
        }
        builder.record.variables.graft(&variables, builder.record.done);
        builder.target = aim.target.clone();
        builder.log = if log.trim().is_empty() { None } else { Some(log) };
        builder.crash = crash.map(Arc::new);
        let mut schedule = schedule.unwrap_or_default();
        // A planner that ends in `auto` leaves the rest to it, whatever the target.
        if let (Some(last), None, Some(Target::Shape(_))) =
            (schedule.steps.last_mut(), algorithm, &aim.target)
            && last.action == Action::Algorithm(Algorithm::Auto)
        {
            last.action = Action::Reach;
        }
        // A halt is no error: the builder keeps the fault for the run.
        match (schedule.perform(builder), algorithm) {
            (Ok(()), Some(algorithm)) => {
                return algorithms::plan_to(builder, algorithm, aim.target.as_ref());
            }
            (Ok(()), None) => {}
            (Err(length), Some(_)) => builder.length = Some(length.and_more()),
            (Err(length), None) => builder.length = Some(length),
        }
        Ok(())
    }

    fn ask(&self, courier: Courier, builder: &Builder, target: Option<&Target>) -> Result<Answer> {
        let (start, progress) = (builder.structure(), &builder.settings.progress);
        let mut request = Vec::new();
        write_request(&mut request, start, target).expect("memory takes all");
        let link = Link::open(progress.clone());
        let (command, timeout) = (self.command.as_str(), self.timeout);
        let errand = Errand { command, request, link: &link, timeout, stop: &progress.stop };
        let Ended { output, log } = courier(&errand);
        let mishap = match output.and_then(|output| read(output, start, target)) {
            Ok(scenario) => return Ok(Answer { scenario, log, crash: None }),
            Err(mishap) => mishap,
        };
        let report = link.take_crash().and_then(|report| read_report(&report, start, target));
        match report {
            Some((Report { what, traceback }, scenario))
                if mishap.kind != ErrorKind::Interrupted =>
            {
                // Shrinking goes by the first line, and so keeps to this exception.
                let what = format!("{}, after {what}", mishap.what);
                let error = self.error(Mishap { what, ..mishap }, &tail(&log, TRACEBACK_LINES));
                Ok(Answer { scenario, log, crash: Some(Crash { error, traceback }) })
            }
            _ => Err(self.error(mishap, &tail(&log, TAIL_LINES))),
        }
    }

    fn error(&self, Mishap { kind, what, cure }: Mishap, tail: &str) -> Error {
        let cause = format!("the planner {} {what}{tail}", quoted(&self.command));
        Error::of(kind, cause).cure(cure)
    }
}

struct Answer {
    scenario: Scenario,
    /// The end of its standard error.
    log: String,
    crash: Option<Crash>,
}

/// What the Python module says of an exception, in the line before its steps so far.
#[derive(Deserialize)]
struct Report {
    /// Like `KeyError at mine.py:12`.
    what: String,
    traceback: Vec<String>,
}

fn read_report(
    text: &str,
    start: &Structure,
    target: Option<&Target>,
) -> Option<(Report, Scenario)> {
    let (report, answer) = text.split_once('\n')?;
    Some((serde_json::from_str(report).ok()?, read_answer(answer, start, target).ok()?))
}

fn read(output: Vec<u8>, start: &Structure, target: Option<&Target>) -> Result<Scenario, Mishap> {
    let text = decode(output).unwrap_or_else(|_| "binary data".into());
    read_answer(&text, start, target).map_err(|error| {
        let what = match text.trim() {
            "" => "printed nothing".into(),
            text if !text.starts_with('{') => {
                format!("printed {}, which is no JSON object", quoted(text))
            }
            _ => format!("printed no usable plan: {}", error.one_line()),
        };
        let cure = "print one JSON object with `steps`, and anything else to standard error";
        Mishap::failure(what, cure)
    })
}

fn tail(log: &str, most: usize) -> String {
    let lines: Vec<&str> = log.trim_end().lines().collect();
    let last = lines[lines.len().saturating_sub(most)..].iter();
    let last: String = last.map(|line| format!("\n| {line:.TAIL_WIDTH$}")).collect();
    if last.is_empty() { last } else { format!("\nthe end of its standard error:{last}") }
}
