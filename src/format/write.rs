//! Writes scenarios and plans with one line to a key, where serde would put one number to a line.

use std::fmt::Display;
use std::io::{Error, Result, Write};

use super::VERSION;
use super::capped::Limited;
use super::source::Syntax;
use super::spans::{self, MAX_DEPTH, MAX_SPANS};
use super::variables::{self, MAX_VALUES};
use crate::model::{
    Assigned, Assignments, Body, Content, Detail, FaultKind, Id, Members, NodeName, Round, Spans,
    Structure, Target, Value,
};
use crate::plan::{Action, Call, Primitive, Run, Step, Strand, Triangles};
use crate::scenario::Scenario;

const AMOEBOTS_A_LINE: usize = 8;

/// The keys whose entries each get a line.
pub(super) const LISTS_OF_ROWS: [&str; 3] = ["steps", "spans", "variables"];

pub(crate) fn write_scenario(
    out: &mut dyn Write,
    syntax: Syntax,
    scenario: &Scenario,
) -> Result<()> {
    let mut writer = Writer::new(out, syntax);
    writer.head(
        scenario.name.as_deref(),
        &scenario.start,
        scenario.target.as_ref(),
        scenario.swept,
    )?;
    if let Some(algorithm) = scenario.algorithm {
        writer.key("algorithm")?.word(algorithm)?;
    }
    if let Some(schedule) = &scenario.schedule {
        writer
            .key("steps")?
            .rows(&schedule.steps, |writer, step| writer.step(|w| w.written(step)))?;
        if schedule.spans.len() > 0 {
            writer.spans(&schedule.spans)?;
        }
    }
    writer.variables(&scenario.variables)?;
    writer.finish()
}

pub(crate) fn write_plan(out: &mut dyn Write, syntax: Syntax, run: &Run) -> Result<()> {
    let mut writer = Writer::new(out, syntax);
    // The plan ends at its fault, so it must ask for the check that finds it.
    let swept = run.fault().is_some_and(|fault| fault.kind() == FaultKind::Swept);
    writer.head(run.name.as_deref(), run.start(), run.promised_target(), swept)?;
    writer.key("steps")?.rows(run.schedule(), |writer, round| writer.step(|w| w.round(&round)))?;
    writer.spans(&run.record.spans)?;
    writer.variables(&run.record.variables)?;
    writer.finish()
}

/// One step, in YAML on one line.
pub(crate) fn step_text(step: &Step) -> String {
    let mut text = Vec::new();
    Writer::new(&mut text, Syntax::Yaml)
        .braced(|writer| writer.written(step))
        .expect("memory takes all");
    String::from_utf8_lossy(&text).into_owned()
}

/// What a user's planner gets on its standard input.
pub(crate) fn write_request(
    out: &mut dyn Write,
    start: &Structure,
    target: Option<&Target>,
) -> Result<()> {
    let mut writer = Writer::new(out, Syntax::Json);
    writer.head(None, start, target, false)?;
    if target.is_none() {
        writer.key("target")?.bare("null")?;
    }
    writer.finish()
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    is_json: bool,
    /// What stands before the first key of the current map, and before each further one.
    before_key: [&'static str; 2],
    has_keys: bool,
    /// How many maps are around the current one.
    depth: usize,
}

impl<'a> Writer<'a> {
    fn new(out: &'a mut dyn Write, syntax: Syntax) -> Writer<'a> {
        let is_json = syntax == Syntax::Json;
        Writer {
            out,
            is_json,
            before_key: if is_json { ["{\n  ", ",\n  "] } else { ["", "\n"] },
            has_keys: false,
            depth: 0,
        }
    }

    fn finish(mut self) -> Result<()> {
        self.bare(if self.is_json { "\n}\n" } else { "\n" })
    }

    fn head(
        &mut self,
        name: Option<&str>,
        start: &Structure,
        target: Option<&Target>,
        swept: bool,
    ) -> Result<()> {
        self.key("version")?.bare(VERSION)?;
        name.iter().try_for_each(|name| self.key("name")?.text(name))?;
        self.key("start")?.structure(start)?;
        match target {
            Some(Target::Line) => self.key("target")?.word("line")?,
            Some(Target::Shape(shape)) => self.key("target")?.structure(shape)?,
            None => {}
        }
        if swept { self.key("swept")?.bare(true) } else { Ok(()) }
    }

    fn structure(&mut self, structure: &Structure) -> Result<()> {
        let new_line = if self.is_json { "\n    " } else { "\n  " };
        self.bare("[")?;
        for (index, body) in structure.bodies().enumerate() {
            let is_new_line = structure.size() > AMOEBOTS_A_LINE && index % AMOEBOTS_A_LINE == 0;
            let gap = if is_new_line {
                new_line
            } else if index > 0 {
                " "
            } else {
                ""
            };
            write!(self.out, "{}{gap}", if index > 0 { "," } else { "" })?;
            self.body(None, body)?;
        }
        self.bare("]")
    }

    fn body(&mut self, id: Option<Id>, Body { tail, dir }: Body) -> Result<()> {
        self.bare("[")?;
        id.iter().try_for_each(|id| write!(self.out, "{id}, "))?;
        write!(self.out, "{}, {}", tail.x, tail.y)?;
        dir.iter().try_for_each(|dir| self.bare(", ").and_then(|()| self.word(dir)))?;
        self.bare("]")
    }

    fn written(&mut self, step: &Step) -> Result<()> {
        self.label(step.label.as_deref())?;
        match &step.action {
            Action::Round(round) => self.round(round),
            Action::Pose(pose) => self
                .key("pose")?
                .list(pose.iter(), |writer, &(id, body)| writer.body(Some(id), body)),
            Action::Algorithm(algorithm) => self.key("call")?.word(algorithm),
            Action::Reach => {
                self.key("call")?.word("auto").and_then(|()| self.key("reach")?.bare(true))
            }
            Action::Calls(strands) => match &strands[..] {
                [Strand::Call(call)] => self.call(call),
                _ => self.key("parallel")?.list(strands, |w, own| w.braced(|w| w.strand(own))),
            },
        }
    }

    fn strand(&mut self, strand: &Strand) -> Result<()> {
        match strand {
            Strand::Call(call) => self.call(call),
            Strand::Rounds(rounds) => self.key("steps")?.list(rounds, |writer, own| {
                writer.braced(|writer| {
                    writer.label(own.label.as_deref())?;
                    writer.round(&own.round)
                })
            }),
        }
    }

    fn label(&mut self, label: Option<&str>) -> Result<()> {
        match label {
            Some(label) => self.key("label")?.text(label),
            None => Ok(()),
        }
    }

    fn round(&mut self, round: &Round) -> Result<()> {
        if let Some(why) = &round.refused {
            // No amoebot has a bond to itself, so readers that do not know the key find it illegal too.
            self.key("refused")?.text(why)?;
            if !round.keeps_only && round.release.is_empty() {
                self.key("release")?.bare("[[0, 0]]")?;
            }
        }
        if round.keeps_only || !round.release.is_empty() {
            let (key, bonds) =
                if round.keeps_only { ("keep", &round.keep) } else { ("release", &round.release) };
            self.key(key)?.list(bonds, |writer, bond| writer.list(*bond, Writer::name))?;
        }
        self.list_unless_empty("expand", round.expansions(), |writer, (id, dir, carried)| {
            writer.braced(|writer| {
                writer.key("id")?.bare(id)?;
                writer.key("dir")?.word(dir)?;
                writer.list_unless_empty("carry", carried, Writer::name)
            })
        })?;
        self.list_unless_empty("contract", &round.contract, Writer::bare)?;
        self.list_unless_empty("handover", &round.handover, |writer, &(c, x)| {
            writer.list([c.into(), x], Writer::name)
        })?;
        round.anchor.into_iter().try_for_each(|anchor| self.key("anchor")?.name(anchor))
    }

    fn call(&mut self, call: &Call) -> Result<()> {
        self.key("call")?.word(call.name())?;
        if let [from, via @ .., to] = call.corners() {
            self.key("from")?.bare(from)?;
            self.list_unless_empty("via", via, Writer::bare)?;
            self.key("to")?.bare(to)?;
        }
        match &call.primitive {
            Primitive::Tunnel { path, dir } => {
                self.key("path")?.list(path.iter().copied(), Writer::name)?;
                self.key("dir")?.word(dir)?;
            }
            Primitive::Shear { onto, .. } | Primitive::BlockShear { onto, .. } => {
                self.key("onto")?.word(onto)?
            }
            Primitive::Trapezoid { start, .. } => self.key("start")?.bare(start)?,
            Primitive::Parallelogram { .. } | Primitive::Triangle { .. } => {}
        }
        if call.triangles == Triangles::Quick {
            self.key("quick")?.bare(true)?;
        }
        self.list_unless_empty("release", &call.release, |w, bond| w.list(*bond, Writer::name))
    }

    fn spans(&mut self, spans: &Spans) -> Result<()> {
        if spans.len() > MAX_SPANS {
            return Err(Error::other(spans::SpanEntry::too_many()));
        }
        self.key("spans")?.rows(spans.iter(), |writer, (id, span)| {
            if std::iter::successors(span.parent, |&id| spans[id].parent).count() >= MAX_DEPTH {
                let cause = format!("the spans are nested deeper than the limit of {MAX_DEPTH}");
                return Err(Error::other(crate::Error::new(cause).cure("flatten the spans")));
            }
            writer.braced(|writer| {
                writer.key("name")?.text(&span.name)?;
                if span.detail != Detail::None {
                    writer.key("detail")?.text(&span.detail.to_string())?;
                }
                span.parent.iter().try_for_each(|parent| writer.key("parent")?.bare(parent.0))?;
                writer.key("rounds")?.list([span.begin + 1, span.end], Writer::bare)?;
                span.points
                    .iter()
                    .try_for_each(|points| writer.key("points")?.list(points, Writer::bare))?;
                match spans.listed(id) {
                    _ if span.members
                        == span.parent.map_or(Members::Everyone, |id| spans[id].members) =>
                    {
                        Ok(())
                    }
                    Some(ids) => writer.key("amoebots")?.list(ids, Writer::bare),
                    None => writer.key("amoebots")?.word("all"),
                }
            })
        })
    }

    fn variables(&mut self, all: &Assignments) -> Result<()> {
        if all.is_empty() {
            return Ok(());
        }
        if all.iter().map(variables::weight).sum::<usize>() > MAX_VALUES {
            return Err(Error::other(variables::too_many()));
        }
        self.key("variables")?.rows(all.iter(), |writer, assignment| {
            writer.braced(|writer| {
                writer.key("at")?.bare(assignment.at)?;
                writer.key("name")?.text(&assignment.name)?;
                match &assignment.values {
                    Assigned::ToThePlan(value) => writer.key("value")?.value(value),
                    Assigned::ToAmoebots(values) => writer.key("values")?.values_by_id(values),
                }
            })
        })
    }

    fn values_by_id(&mut self, values: &[(Id, Value)]) -> Result<()> {
        self.items(["{", ", ", "}", "{}"], values, |writer, (id, value)| {
            writer.word(id)?;
            writer.bare(": ")?;
            writer.value(value)
        })
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        match &value.0 {
            Content::Text(text) => self.text(text),
            _ => self.bare(value),
        }
    }

    fn bare(&mut self, value: impl Display) -> Result<()> {
        write!(self.out, "{value}")
    }

    /// One of our own words, which YAML takes without quotes.
    fn word(&mut self, word: impl Display) -> Result<()> {
        if self.is_json { write!(self.out, "\"{word}\"") } else { self.bare(word) }
    }

    fn name(&mut self, name: NodeName) -> Result<()> {
        if name.end.is_some() { self.word(name) } else { self.bare(name) }
    }

    /// Users' text, with only the escapes that YAML and JSON share.
    fn text(&mut self, text: &str) -> Result<()> {
        self.bare('"')?;
        for c in text.chars() {
            match c {
                '"' | '\\' => write!(self.out, "\\{c}")?,
                _ if c.is_control()
                    || matches!(
                        c,
                        '\u{2028}'..='\u{202e}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
                    ) =>
                {
                    write!(self.out, "\\u{:04x}", c as u32)?;
                }
                _ => self.bare(c)?,
            }
        }
        self.bare('"')
    }

    fn key(&mut self, key: &str) -> Result<&mut Self> {
        let (before, quote) =
            (self.before_key[usize::from(self.has_keys)], if self.is_json { "\"" } else { "" });
        // In YAML the rows of these follow on lines of their own.
        let has_rows = !self.is_json && self.depth == 0 && LISTS_OF_ROWS.contains(&key);
        let gap = if has_rows { "" } else { " " };
        self.has_keys = true;
        write!(self.out, "{before}{quote}{key}{quote}:{gap}").map(|()| self)
    }

    fn map(
        &mut self,
        before_key: [&'static str; 2],
        close: &str,
        keys: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = std::mem::replace(&mut self.before_key, before_key);
        self.has_keys = false;
        self.depth += 1;
        keys(self)?;
        self.depth -= 1;
        self.bare(if self.has_keys { close } else { "{}" })?;
        (self.before_key, self.has_keys) = (outer, true);
        Ok(())
    }

    fn braced(&mut self, keys: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.map(["{", ", "], "}", keys)
    }

    fn step(&mut self, keys: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.is_json {
            self.map(["{", ",\n     "], "}", keys)
        } else {
            self.map(["", "\n    "], "", keys)
        }
    }

    fn items<T>(
        &mut self,
        [open, between, close, empty]: [&str; 4],
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        let mut is_empty = true;
        for value in items {
            self.bare(if std::mem::take(&mut is_empty) { open } else { between })?;
            item(self, value)?;
        }
        self.bare(if is_empty { empty } else { close })
    }

    /// A list on one line.
    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        item: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.items(["[", ", ", "]", "[]"], items, item)
    }

    fn list_unless_empty<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        item: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() { self.key(key)?.list(items, item) } else { Ok(()) }
    }

    /// A list with a line for each entry.
    fn rows<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        item: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        let marks = if self.is_json {
            ["[\n    ", ",\n    ", "\n  ]", "[]"]
        } else {
            ["\n  - ", "\n  - ", "", " []"]
        };
        self.items(marks, items, item)
    }
}
