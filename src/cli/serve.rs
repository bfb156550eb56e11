//! `amoebug serve`: the engine for any language, one JSON object a line.

use std::io::{BufRead, Read};

use serde_json::{Map, Value, json};

use super::Status;
use super::output::print_json;
use super::run::fault;
use crate::error::{Error, ErrorKind, Result};
use crate::format::{MAX_FILE_BYTES, Syntax, read_assignment, read_json, read_step, write_plan};
use crate::model::{Assigned, Body};
use crate::plan::{Action, Algorithm, Builder};
use crate::scenario::take_step;
use crate::text::{quoted, suggest};

const OPS: [&str; 7] = ["start", "step", "try", "undo", "set", "state", "plan"];

#[derive(Default)]
struct Server {
    plan: Option<Builder>,
    name: Option<String>,
}

pub(super) fn main() -> Result<Status> {
    let (mut server, mut input) = (Server::default(), std::io::stdin().lock());
    let unreadable =
        |error| Error::of(ErrorKind::Io, format!("standard input cannot be read: {error}"));
    loop {
        let mut line = Vec::new();
        let length =
            input.by_ref().take(MAX_FILE_BYTES).read_until(b'\n', &mut line).map_err(unreadable)?;
        let answer = match length as u64 {
            0 => return Ok(Status::Fine),
            MAX_FILE_BYTES => {
                input.skip_until(b'\n').map_err(unreadable)?;
                Err(Error::new(format!("the request is longer than {} MiB", MAX_FILE_BYTES >> 20)))
            }
            _ if line.trim_ascii().is_empty() => continue,
            _ => server.answer(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line)),
        };
        print_json(
            &answer.unwrap_or_else(|error| json!({"ok": false, "error": error.one_line()})),
        )?;
    }
}

impl Server {
    fn answer(&mut self, line: &[u8]) -> Result<Value> {
        let mut request: Map<String, Value> = serde_json::from_slice(line).map_err(|error| {
            Error::new(format!("the request is no JSON object: {error}"))
                .cure("write one on each line")
        })?;
        let op = request.shift_remove("op").unwrap_or_default();
        let op = op.as_str().filter(|op| OPS.contains(op)).ok_or_else(|| {
            Error::new(format!("unknown `op` {op}")).cure(suggest(op.as_str().unwrap_or(""), &OPS))
        })?;
        let keys: &[&str] = match op {
            "start" => &["version", "name", "start", "target", "swept"],
            "step" | "try" => &["step"],
            "set" => &["name", "value", "values"],
            _ => &[],
        };
        if let Some(key) = request.keys().find(|key| !keys.contains(&key.as_str())) {
            return Err(Error::new(format!("`{op}` takes no {}", quoted(key))).cure("leave it out"));
        }
        if op == "start" {
            return self.start(request);
        }
        let plan = self
            .plan
            .as_mut()
            .ok_or_else(|| Error::new("there is no plan yet").cure("send `start` first"))?;
        match op {
            "step" | "try" => step(plan, request.get("step"), op == "try"),
            "undo" if plan.undo() => Ok(json!({"ok": true, "rounds": plan.rounds()})),
            "undo" => Err(Error::new("there is no step to undo")),
            "set" => set(plan, request),
            "state" => Ok(
                json!({"ok": true, "state": Vec::from_iter(plan.structure().bodies().map(entry))}),
            ),
            _ => {
                let (mut run, mut text) = (plan.so_far(), Vec::new());
                run.name.clone_from(&self.name);
                write_plan(&mut text, Syntax::Json, &run)
                    .map_err(|why| Error::new(why.to_string()))?;
                let mut plan: Value = serde_json::from_slice(&text).expect("we write JSON");
                if run.swept {
                    plan["swept"] = true.into();
                }
                Ok(json!({"ok": true, "plan": plan}))
            }
        }
    }

    fn start(&mut self, request: Map<String, Value>) -> Result<Value> {
        let scenario = read_json(&Value::Object(request).to_string())?;
        let mut plan = Builder::new(scenario.start);
        (plan.settings.swept, plan.target) = (scenario.swept, scenario.target);
        *self = Server { plan: Some(plan), name: scenario.name };
        Ok(json!({"ok": true}))
    }
}

fn step(plan: &mut Builder, step: Option<&Value>, is_a_try: bool) -> Result<Value> {
    let written = step.filter(|step| step.is_object()).ok_or_else(|| {
        Error::new("there is no `step`")
            .cure("give a round, call or pose, like {\"contract\": [1]}")
    })?;
    let mut step = read_step(&written.to_string())?;
    if step.action == Action::Algorithm(Algorithm::Auto) && written.get("reach").is_none() {
        step.action = Action::Reach;
    }
    if let Err(failure) = plan.attempt(|plan| take_step(plan, step)) {
        return Ok(json!({"ok": false, "fault": fault(&failure)}));
    }
    let rounds = plan.rounds();
    if is_a_try {
        plan.undo();
    }
    Ok(json!({"ok": true, "rounds": rounds}))
}

fn set(plan: &mut Builder, mut entry: Map<String, Value>) -> Result<Value> {
    entry.insert("at".into(), plan.rounds().into());
    let assignment = read_assignment(&Value::Object(entry).to_string(), plan.structure().size())?;
    match assignment.values {
        Assigned::ToThePlan(value) => plan.set(&assignment.name, value),
        Assigned::ToAmoebots(values) => plan.set_each(&assignment.name, values.iter().cloned()),
    }
    Ok(json!({"ok": true}))
}

fn entry(Body { tail, dir }: Body) -> Value {
    dir.map_or(json!([tail.x, tail.y]), |dir| json!([tail.x, tail.y, dir.name()]))
}
