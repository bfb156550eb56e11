//! JSON with an object for each amoebot, in a list or one to a line. The keys are the header.

use indexmap::{IndexMap, IndexSet};
use serde_json::value::RawValue;

use super::cells::comment;
use super::columns::named;
use super::table::{Form, Table};
use crate::error::{Error, Result};
use crate::format::lines::{LineCounter, place_in};
use crate::format::source::LOOK_FOR_A_SLIP;
use crate::format::yaml::is_json;

/// A longer line is a whole scenario, and is not worth a look.
const LONGEST_RECORD: usize = 10_000;

type Record<'a> = IndexMap<String, &'a RawValue>;

/// The text from its first line that is no comment.
fn without_comments(text: &str) -> &str {
    let first = text.lines().find(|line| !line.trim().is_empty() && comment(line).is_none());
    first.map_or("", |line| text[place_in(text, line).start..].trim_start())
}

pub(super) fn is_recognised(text: &str) -> bool {
    let text = without_comments(text);
    let first = text.lines().next().unwrap_or("");
    let names_x_and_y = |record: Record| !named(&Vec::from_iter(record.keys())).is_empty();
    text.strip_prefix('[').is_some_and(is_json)
        || first.len() <= LONGEST_RECORD && serde_json::from_str(first).is_ok_and(names_x_and_y)
}

pub(super) fn table(text: &str) -> Result<Table<'_>> {
    let (json, mut lines) = (without_comments(text), LineCounter::new(text));
    let first_line = lines.line_at(place_in(text, json).start) as usize;
    let records: serde_json::Result<Vec<&RawValue>> = if json.starts_with('[') {
        serde_json::from_str(json)
    } else {
        serde_json::Deserializer::from_str(json).into_iter().collect()
    };
    let records = records.map_err(|error| {
        let line = first_line + error.line().saturating_sub(1);
        Error::new("not valid JSON").cure(LOOK_FOR_A_SLIP).on_line(line)
    })?;
    let (mut table, mut header) = (Table::new(Form::Records), IndexSet::new());
    let comments = (1..first_line).zip(text.lines()).filter(|(_, line)| comment(line).is_some());
    table.pass_over("a comment", &Vec::from_iter(comments.map(|(at, _)| at)));
    for record in records.into_iter().map(RawValue::get) {
        let line = lines.line_at(place_in(text, record).start) as usize;
        let Ok(entries) = serde_json::from_str::<Record>(record) else {
            let error = Error::new("this is no JSON object");
            return Err(error.cure("write each node like {\"x\": 0, \"y\": 1}").on_line(line));
        };
        let mut row = Vec::new();
        for (key, value) in entries {
            let (column, _) = header.insert_full(key);
            row.resize(row.len().max(column + 1), "");
            row[column] = value.get().trim_matches('"');
        }
        table.push(line, row)?;
    }
    table.header = header.into_iter().collect();
    Ok(table)
}
