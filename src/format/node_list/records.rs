//! JSON with an object for each amoebot, in a list or one to a line. The keys are the header.

use indexmap::{IndexMap, IndexSet};
use serde_json::value::RawValue;

use super::table::Table;
use crate::error::{Error, Result};
use crate::format::lines::{LineCounter, place_in};
use crate::format::source::Source;
use crate::format::yaml::is_json;

pub(super) fn is_recognised(text: &str) -> bool {
    let text = text.trim_start();
    let is_a_record = |line: &str| is_json(line) && line.trim_end().ends_with('}');
    let begins_with_two = text.lines().take(2).filter(|line| is_a_record(line)).count() == 2;
    begins_with_two || text.strip_prefix('[').is_some_and(is_json)
}

pub(super) fn table(text: &str) -> Result<Table<'_>> {
    let records: Vec<&str> = if text.trim_start().starts_with('[') {
        let records: Vec<&RawValue> = Source::json(text).parse()?;
        records.into_iter().map(RawValue::get).collect()
    } else {
        text.lines().filter(|line| !line.trim().is_empty()).collect()
    };
    let (mut table, mut header) = (Table::default(), IndexSet::new());
    let mut lines = LineCounter::new(text);
    for record in records {
        let line = lines.line_at(place_in(text, record).start) as usize;
        let Ok(entries) = serde_json::from_str::<IndexMap<String, &RawValue>>(record) else {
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
