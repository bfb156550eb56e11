//! The engine for any language, one JSON object a line: see `docs/planners.md`.

use std::io::{BufRead, Read};
use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::error::{Error, ErrorKind, Result};
use crate::format::{
    MAX_FILE_BYTES, Syntax, fault_json, json_line, read_assignment, read_json, read_step,
    write_plan,
};
use crate::model::{Assigned, Body};
use crate::plan::{Action, Algorithm, Builder, Progress};
use crate::scenario::take_step;
use crate::text::{quoted, suggest};

const OPS: [&str; 8] = ["start", "step", "try", "undo", "set", "state", "changes", "plan"];

/// Its values stay text until the readers of files get them, since a step may be very large.
type Request<'a> = IndexMap<String, &'a RawValue>;

#[derive(Default)]
pub(crate) struct Server {
    plan: Option<Builder>,
    name: Option<String>,
    /// By id, what the client has been told by `changes`.
    told: Vec<Option<Body>>,
    progress: Arc<Progress>,
}

impl Server {
    /// Another thread can watch and stop it by `progress`.
    pub fn new(progress: Arc<Progress>) -> Server {
        Server { progress, ..Server::default() }
    }

    /// Those of its plan.
    pub fn rounds(&self) -> usize {
        self.plan.as_ref().map_or(0, Builder::rounds)
    }

    /// Reads a request, and returns the line that answers it. None at the end of the input.
    pub fn answer_next(&mut self, input: &mut impl BufRead) -> Result<Option<String>> {
        let unreadable =
            |error| Error::of(ErrorKind::Io, format!("standard input cannot be read: {error}"));
        let mut line = Vec::new();
        while line.trim_ascii().is_empty() {
            line.clear();
            let mut limited = input.by_ref().take(MAX_FILE_BYTES);
            if limited.read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
                return Ok(None);
            }
        }
        let answer = if line.len() as u64 == MAX_FILE_BYTES {
            input.skip_until(b'\n').map_err(unreadable)?;
            Err(Error::new(format!("the request is longer than {} MiB", MAX_FILE_BYTES >> 20)))
        } else {
            self.answer(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line))
        };
        let answer = answer.unwrap_or_else(|error| json!({"ok": false, "error": error.one_line()}));
        Ok(Some(json_line(&answer)))
    }

    fn answer(&mut self, line: &[u8]) -> Result<Value> {
        let (op, request) = parse(line)?;
        if op == "start" {
            return self.start(&request);
        }
        let Some(plan) = &mut self.plan else {
            return Err(Error::new("there is no plan yet").cure("send `start` first"));
        };
        match op {
            "step" => step(plan, &request),
            "try" => {
                let answer = step(plan, &request)?;
                if answer["ok"] == true {
                    plan.undo();
                }
                Ok(answer)
            }
            "undo" if plan.undo() => Ok(json!({"ok": true, "rounds": plan.rounds()})),
            "undo" => Err(Error::new("there is no step to undo")),
            "set" => set(plan, &request),
            "state" => {
                let state = plan.structure().bodies().map(|body| Value::from(entry(body)));
                Ok(success("state", state.collect()))
            }
            "changes" => Ok(success("changes", changes(plan, &mut self.told).into())),
            _ => Ok(success("plan", saved(plan, self.name.clone())?)),
        }
    }

    fn start(&mut self, request: &Request) -> Result<Value> {
        let scenario = read_json(&serde_json::to_string(request).expect("its keys are text"))?;
        self.told = vec![None; scenario.start.size()];
        let mut plan = Builder::new(scenario.start);
        (plan.settings.swept, plan.target) = (scenario.swept, scenario.target);
        plan.settings.progress = self.progress.clone();
        (self.plan, self.name) = (Some(plan), scenario.name);
        Ok(json!({"ok": true}))
    }
}

/// A request's `op`, and its other keys.
fn parse(line: &[u8]) -> Result<(&'static str, Request<'_>)> {
    let mut request: Request = serde_json::from_slice(line).map_err(|error| {
        Error::new(format!("the request is no JSON object: {error}")).cure("write one on each line")
    })?;
    let written = request.shift_remove("op").map_or("null", RawValue::get);
    let word: String = serde_json::from_str(written).unwrap_or_default();
    let Some(op) = OPS.into_iter().find(|&op| op == word) else {
        return Err(Error::new(format!("unknown `op` {written}")).cure(suggest(&word, &OPS)));
    };
    let keys: &[&str] = match op {
        "start" => &["version", "name", "start", "target", "swept"],
        "step" | "try" => &["step"],
        "set" => &["name", "value", "values"],
        _ => &[],
    };
    if let Some(key) = request.keys().find(|key| !keys.contains(&key.as_str())) {
        return Err(Error::new(format!("`{op}` takes no {}", quoted(key))).cure("leave it out"));
    }
    Ok((op, request))
}

/// `json!` would copy the value.
fn success(key: &str, value: Value) -> Value {
    let mut answer = json!({"ok": true});
    answer[key] = value;
    answer
}

fn step(plan: &mut Builder, request: &Request) -> Result<Value> {
    let text = request.get("step").map_or("", |step| step.get());
    let Ok(keys) = serde_json::from_str::<Request>(text) else {
        return Err(Error::new("there is no `step`")
            .cure("give a round, call or pose, like {\"contract\": [1]}"));
    };
    // A key may come twice in a request, and the later one counts.
    let without_repeats = || serde_json::from_str::<Value>(text).map(|step| step.to_string());
    let mut step = match read_step(text) {
        Ok(step) => step,
        Err(error) => read_step(&without_repeats().map_err(|_| error)?)?,
    };
    if step.action == Action::Algorithm(Algorithm::Auto) && !keys.contains_key("reach") {
        step.action = Action::Reach;
    }
    Ok(match plan.attempt(|plan| take_step(plan, step)) {
        Ok(()) => json!({"ok": true, "rounds": plan.rounds()}),
        Err(fault) => json!({"ok": false, "fault": fault_json(&fault)}),
    })
}

fn set(plan: &mut Builder, request: &Request) -> Result<Value> {
    let mut entry = serde_json::to_value(request).map_err(|why| Error::new(why.to_string()))?;
    entry["at"] = plan.rounds().into();
    let assignment = read_assignment(&entry.to_string(), plan.structure().size())?;
    match assignment.values {
        Assigned::ToThePlan(value) => plan.set(&assignment.name, value),
        Assigned::ToAmoebots(values) => plan.set_each(&assignment.name, values.iter().cloned()),
    }
    Ok(json!({"ok": true}))
}

/// The amoebots that are not as the client has been `told`, as a pose lists them.
fn changes(plan: &Builder, told: &mut [Option<Body>]) -> Vec<Value> {
    let mut changes = Vec::new();
    for (id, body) in plan.structure().bodies().enumerate() {
        if told[id].replace(body) != Some(body) {
            changes.push(std::iter::once(id.into()).chain(entry(body)).collect::<Value>());
        }
    }
    changes
}

fn entry(Body { tail, dir }: Body) -> Vec<Value> {
    let mut entry = vec![tail.x.into(), tail.y.into()];
    entry.extend(dir.map(|dir| Value::from(dir.name())));
    entry
}

fn saved(plan: &Builder, name: Option<String>) -> Result<Value> {
    let (mut run, mut text) = (plan.so_far(), Vec::new());
    run.name = name;
    write_plan(&mut text, Syntax::Json, &run).map_err(|why| Error::new(why.to_string()))?;
    let mut saved: Value = serde_json::from_slice(&text).expect("we write JSON");
    if run.swept {
        saved["swept"] = true.into();
    }
    Ok(saved)
}
