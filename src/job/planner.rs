//! A user's planner: any program that reads a start and prints steps.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::process::{Mishap, Process};
use crate::algorithms;
use crate::error::{Error, Result};
use crate::format::{decode, read_answer, write_request};
use crate::model::{Structure, Target};
use crate::plan::{Action, Algorithm, Builder};
use crate::scenario::{Aim, Scenario};
use crate::text::quoted;

/// In seconds.
pub(crate) const DEFAULT_TIMEOUT: &str = "30";

/// How much of the end of its standard error an error shows.
const TAIL_LINES: usize = 12;
const TAIL_WIDTH: usize = 300;

#[derive(Clone, Debug)]
pub(crate) struct External {
    /// For the shell.
    pub command: String,
    pub timeout: Duration,
}

impl External {
    /// Asks the planner how to go on, and does all that it says.
    pub fn plan(&self, builder: &mut Builder, aim: &mut Aim) -> Result<()> {
        let (answer, log) =
            self.ask(builder.structure(), aim.target.as_ref(), &builder.settings.progress.stop)?;
        // Taken apart, so that no key can be dropped.
        let Scenario { name, start: _, target, algorithm, schedule, variables, swept, notes: _ } =
            answer;
        (aim.name, aim.target) = (name.or(aim.name.take()), aim.target.take().or(target));
        builder.settings.swept |= swept;
        if let Some(script) = &mut builder.script {
            script.algorithm = algorithm;
        }
        builder.record.variables.graft(&variables, builder.record.done);
        builder.target = aim.target.clone();
        builder.log = if log.trim().is_empty() { None } else { Some(log) };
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

    fn ask(
        &self,
        start: &Structure,
        target: Option<&Target>,
        stop: &AtomicBool,
    ) -> Result<(Scenario, String)> {
        let failed = |Mishap(kind, what, cure): Mishap, log: &str| {
            Error::of(kind, format!("the planner {} {what}{}", quoted(&self.command), tail(log)))
                .cure(cure)
        };
        let mut request = Vec::new();
        let process = write_request(&mut request, start, target)
            .and_then(|()| Process::start(&self.command, request));
        let mut process = process.map_err(|error| {
            failed(Mishap::failure(format!("cannot be started: {error}"), "check the command"), "")
        })?;
        let outcome = process.finish(self.timeout, stop);
        let log = process.end();
        let output = outcome.map_err(|mishap| failed(mishap, &log))?;
        let text = decode(output).unwrap_or_else(|_| "binary data".into());
        let answer = read_answer(&text, start, target).map_err(|error| {
            let what = match text.trim() {
                "" => "printed nothing".into(),
                text if !text.starts_with('{') => {
                    format!("printed {}, which is no JSON object", quoted(text))
                }
                _ => format!("printed no usable plan: {}", error.one_line()),
            };
            let cure = "print one JSON object with `steps`, and anything else to standard error";
            failed(Mishap::failure(what, cure), &log)
        });
        Ok((answer?, log))
    }
}

fn tail(log: &str) -> String {
    let lines: Vec<&str> = log.trim_end().lines().collect();
    let last = lines[lines.len().saturating_sub(TAIL_LINES)..].iter();
    let last: String = last.map(|line| format!("\n| {line:.TAIL_WIDTH$}")).collect();
    if last.is_empty() { last } else { format!("\nthe end of its standard error:{last}") }
}
