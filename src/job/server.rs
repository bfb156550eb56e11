//! The engine for any language, one JSON object a line: see `docs/planners.md`.

use std::fmt::Write;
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
use crate::model::{Assigned, Body, Id};
use crate::plan::{Action, Algorithm, Builder, Progress};
use crate::scenario::take_step;
use crate::text::{quoted, suggest};

const OPS: [&str; 8] = ["start", "step", "try", "undo", "set", "state", "changes", "plan"];

const MOST_BYTES_WITH_REPEATS: usize = 8 << 20;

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
        let refusal = |error: Error| json_line(&json!({"ok": false, "error": error.one_line()}));
        Ok(Some(answer.unwrap_or_else(refusal)))
    }

    fn answer(&mut self, line: &[u8]) -> Result<String> {
        let (op, request) = parse(line)?;
        if op == "start" {
            self.start(&request)?;
            return Ok(json_line(&json!({"ok": true})));
        }
        let Some(plan) = &mut self.plan else {
            return Err(Error::new("there is no plan yet").cure("send `start` first"));
        };
        let answer = match op {
            "step" => step(plan, &request)?,
            "try" => {
                let answer = step(plan, &request)?;
                if answer["ok"] == true {
                    plan.undo();
                }
                answer
            }
            "undo" if plan.undo() => json!({"ok": true, "rounds": plan.rounds()}),
            "undo" => return Err(Error::new("there is no step to undo")),
            "set" => set(plan, &request)?,
            // These are written straight as text. As values they would take ten times the memory.
            "state" => return Ok(listing("state", plan.structure().bodies().map(|b| (None, b)))),
            "changes" => return Ok(changes(plan, &mut self.told)),
            _ => return saved(plan, self.name.clone()),
        };
        Ok(json_line(&answer))
    }

    fn start(&mut self, request: &Request) -> Result<()> {
        let scenario = read_json(&serde_json::to_string(request).expect("its keys are text"))?;
        let mut plan = Builder::new(scenario.start);
        (plan.settings.swept, plan.target) = (scenario.swept, scenario.target);
        plan.settings.progress = self.progress.clone();
        (self.plan, self.name, self.told) = (Some(plan), scenario.name, Vec::new());
        Ok(())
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

/// A key may come twice in a request, and the later one counts. The readers of files refuse that.
fn read_despite_repeats<T>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<T> {
    let error = match read(text) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    // A text that is refused for its size must not be made into values, which are far larger.
    if text.len() > MOST_BYTES_WITH_REPEATS {
        return Err(error);
    }
    let without_repeats: Value = serde_json::from_str(text).map_err(|_| error)?;
    read(&without_repeats.to_string())
}

fn step(plan: &mut Builder, request: &Request) -> Result<Value> {
    let text = request.get("step").map_or("", |step| step.get());
    let Ok(keys) = serde_json::from_str::<Request>(text) else {
        return Err(Error::new("there is no `step`")
            .cure("give a round, call or pose, like {\"contract\": [1]}"));
    };
    let mut step = read_despite_repeats(text, read_step)?;
    if step.action == Action::Algorithm(Algorithm::Auto) && !keys.contains_key("reach") {
        step.action = Action::Reach;
    }
    Ok(match plan.attempt(|plan| take_step(plan, step)) {
        Ok(()) => json!({"ok": true, "rounds": plan.rounds()}),
        Err(fault) => json!({"ok": false, "fault": fault_json(&fault)}),
    })
}

fn set(plan: &mut Builder, request: &Request) -> Result<Value> {
    let at = serde_json::value::to_raw_value(&plan.rounds()).expect("it is a number");
    let mut entry = request.clone();
    entry.insert("at".into(), &at);
    let entry = serde_json::to_string(&entry).expect("its keys are text");
    let assignment =
        read_despite_repeats(&entry, |text| read_assignment(text, plan.structure().size()))?;
    match assignment.values {
        Assigned::ToThePlan(value) => plan.set(&assignment.name, value),
        Assigned::ToAmoebots(values) => plan.set_each(&assignment.name, values.iter().cloned()),
    }
    Ok(json!({"ok": true}))
}

/// The amoebots that are not as the client has been `told`, as a pose lists them.
fn changes(plan: &Builder, told: &mut Vec<Option<Body>>) -> String {
    told.resize(plan.structure().size(), None);
    let mut changes = Vec::new();
    for (id, body) in (0..).map(Id).zip(plan.structure().bodies()) {
        if told[id.index()].replace(body) != Some(body) {
            changes.push((Some(id), body));
        }
    }
    listing("changes", changes)
}

/// The answer that lists these amoebots under a key.
fn listing(key: &str, amoebots: impl IntoIterator<Item = (Option<Id>, Body)>) -> String {
    let mut line = format!("{{\"ok\":true,\"{key}\":[");
    for (index, (id, Body { tail, dir })) in amoebots.into_iter().enumerate() {
        line += if index == 0 { "[" } else { ",[" };
        if let Some(id) = id {
            let _ = write!(line, "{id},");
        }
        let _ = write!(line, "{},{}", tail.x, tail.y);
        if let Some(dir) = dir {
            let _ = write!(line, ",\"{}\"", dir.name());
        }
        line += "]";
    }
    line + "]}\n"
}

fn saved(plan: &Builder, name: Option<String>) -> Result<String> {
    let (mut run, mut line) = (plan.so_far(), Vec::from(r#"{"ok":true,"plan":"#));
    run.name = name;
    write_plan(&mut line, Syntax::Json, &run).map_err(|why| Error::new(why.to_string()))?;
    remove_layout(&mut line);
    let mut line = String::from_utf8(line).expect("we write UTF-8");
    // A step with a fault is taken back, so the plan does not say this by itself.
    if run.swept {
        line.insert_str(line.len() - 1, r#","swept":true"#);
    }
    Ok(line + "}\n")
}

/// Takes the line breaks and spaces out of JSON, but not out of its strings.
fn remove_layout(json: &mut Vec<u8>) {
    let (mut is_in_a_string, mut is_escaped) = (false, false);
    json.retain(|&byte| {
        if byte == b'"' && !is_escaped {
            is_in_a_string = !is_in_a_string;
        }
        is_escaped = byte == b'\\' && !is_escaped;
        is_in_a_string || !byte.is_ascii_whitespace()
    });
}
