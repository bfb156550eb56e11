//! Finds what must change in a scenario's text for it to mean another scenario.
//!
//! People write one meaning in many ways. So the old meaning and the new one are both written as
//! our own JSON, and compared there. Only where they differ is the text itself touched.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::value::RawValue;

use super::outline::{Item, Outline, Style, Value};
use super::pairs::{equal_pairs, paired_in_order, pairs_between};
use super::splices::{Splice, Splicer, Wanted, wrapped};
use super::variables::is_the_key_of_a_value;
use super::write::LISTS_OF_ROWS;
use super::{Syntax, picture};
use crate::model::{Id, Structure, Target};
use crate::scenario::Scenario;

/// Our own words need no quotes in YAML, and users' text does.
fn is_users_text(key: &str) -> bool {
    matches!(key, "name" | "label" | "detail" | "refused") || is_the_key_of_a_value(key)
}

/// The lists within a step or a span, and how many numbers at the start of an entry are ids that
/// tell it from the others.
#[rustfmt::skip]
const LISTS_BY_ID: [(&str, usize); 9] = [
    ("release", 2), ("keep", 2), ("handover", 2), ("expand", 1), ("carry", 1), ("contract", 1),
    ("pose", 1), ("path", 1), ("amoebots", 1),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aliases {
    Kept,
    /// For when an anchor's value changes, and its aliases must not.
    WrittenOut,
}

/// Whether a map is the scenario itself, or a step or the like.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Top,
    Within,
}

pub(super) struct Merge<'a> {
    pub old: &'a Scenario,
    pub scenario: &'a Scenario,
    /// For each of its steps, the index of the old step that it was made from.
    pub origins: &'a [Option<usize>],
    /// In which new text is written.
    pub syntax: Syntax,
    pub aliases: Aliases,
}

/// The meaning of a value before and after, in our JSON.
#[derive(Clone, Copy)]
pub(super) struct Meanings<'a> {
    pub old: &'a str,
    pub new: &'a str,
}

fn entries(list: &str) -> Option<Vec<&str>> {
    let entries: Vec<&RawValue> = serde_json::from_str(list).ok()?;
    Some(entries.into_iter().map(RawValue::get).collect())
}

fn keys(map: &str) -> Option<IndexMap<&str, &str>> {
    let keys: IndexMap<&str, &RawValue> = serde_json::from_str(map).ok()?;
    Some(keys.into_iter().map(|(key, value)| (key, value.get())).collect())
}

fn ids(entry: &str, count: usize) -> impl Iterator<Item = Id> {
    let numbers =
        entry.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse().ok());
    numbers.take(count).map(Id)
}

impl Merge<'_> {
    pub fn splices(
        &self,
        text: &str,
        outline: &Outline,
        meanings: Meanings,
    ) -> Option<Vec<Splice>> {
        let mut splicer = Splicer { text, comments: &outline.comments, splices: Vec::new() };
        self.change_map(&mut splicer, &outline.root, meanings, Level::Top)?;
        Some(splicer.splices)
    }

    /// Changes the parts of a value, which stands under `key`. Here and below, None means that the
    /// value has no parts to go by, and has to be replaced whole.
    fn change(
        &self,
        splicer: &mut Splicer,
        value: &Value,
        meanings: Meanings,
        key: &str,
    ) -> Option<()> {
        let is_written_out = value.has_alias && self.aliases == Aliases::WrittenOut;
        if meanings.old == meanings.new && !is_written_out {
            return Some(());
        }
        match value.items.first()?.key {
            Some(_) if key == "values" => self.renumber_values(splicer, value, meanings),
            Some(_) => self.change_map(splicer, value, meanings, Level::Within),
            None => self.change_list(splicer, value, meanings, key),
        }
    }

    fn change_map(
        &self,
        splicer: &mut Splicer,
        map: &Value,
        meanings: Meanings,
        level: Level,
    ) -> Option<()> {
        let (old, new) = (keys(meanings.old)?, keys(meanings.new)?);
        let written: Vec<&str> =
            map.items.iter().filter_map(|item| Some(item.key.as_ref()?.0.as_str())).collect();
        // A variable may have a key for each amoebot.
        let is_written: FxHashSet<&str> = written.iter().copied().collect();
        // A `parallel` of one call, for instance, means other keys than it has.
        let is_as_written = old.keys().all(|key| is_written.contains(key));
        let has_a_key_left = written.iter().any(|key| new.contains_key(key));
        if level == Level::Within && !(is_as_written && has_a_key_left) {
            return None;
        }
        let mut wanted = Vec::new();
        for (index, (item, key)) in map.items.iter().zip(&written).enumerate() {
            match (old.get(key), new.get(key)) {
                (Some(_), None) => continue,
                // It says what holds anyway, like `swept: false`.
                (None, None) => {}
                (old, Some(new)) => {
                    let meanings = Meanings { old: old.copied().unwrap_or("null"), new };
                    // Only the plan's `steps` have origins to go by, and not those in a `parallel`.
                    let key = if level == Level::Within && *key == "steps" { "" } else { key };
                    if self.change(splicer, &item.value, meanings, key).is_none() {
                        self.replace_value(splicer, map, item, new, level);
                    }
                }
            }
            wanted.push(Wanted::Old(index));
        }
        for (key, value) in &new {
            if !is_written.contains(key) && old.get(key) != Some(value) {
                let value = self.after_the_colon(splicer, map, key, value, level);
                wanted.push(Wanted::New(format!("{}:{value}", self.key(key))));
            }
        }
        splicer.rearrange(map, &wanted);
        Some(())
    }

    /// No edit changes a variable's values, but one may change their ids. A value then stays on its
    /// line, with its comment.
    fn renumber_values(
        &self,
        splicer: &mut Splicer,
        map: &Value,
        meanings: Meanings,
    ) -> Option<()> {
        let (old, new) = (keys(meanings.old)?, keys(meanings.new)?);
        let (mut wanted, mut new_keys) = (Vec::new(), Vec::new());
        for (index, item) in map.items.iter().enumerate() {
            let (key, colon) = item.key.as_ref()?;
            let Some(id) = self.renumbered(Id(key.parse().ok()?)) else { continue };
            let id = id.to_string();
            if new.get(id.as_str()) != Some(old.get(key.as_str())?) || item.value.has_alias {
                return None;
            }
            wanted.push(Wanted::Old(index));
            if id != *key {
                let start = item.start + splicer.text[item.start..*colon].rfind(key.as_str())?;
                new_keys.push((start..start + key.len(), id));
            }
        }
        if wanted.is_empty() || wanted.len() != new.len() {
            return None;
        }
        splicer.splices.extend(new_keys);
        splicer.rearrange(map, &wanted);
        Some(())
    }

    /// Replaces the whole value of one of a map's keys.
    fn replace_value(
        &self,
        splicer: &mut Splicer,
        map: &Value,
        item: &Item,
        new: &str,
        level: Level,
    ) {
        let Some((key, colon)) = &item.key else { return };
        if map.style == Style::Flow {
            return splicer.replace(&item.value, &self.on_one_line(key, new));
        }
        if level == Level::Within || self.redraw(splicer, item).is_none() {
            let text = self.after_the_colon(splicer, map, key, new, level);
            splicer.replace_after(*colon, &item.value, &text);
        }
    }

    /// Keeps a start or a target a picture, if it is one and that can give the same ids and nodes.
    fn redraw(&self, splicer: &mut Splicer, item: &Item) -> Option<()> {
        let (key, colon) = item.key.as_ref()?;
        let structure: &Structure = match (key.as_str(), &self.scenario.target) {
            ("start", _) => &self.scenario.start,
            ("target", Some(Target::Shape(shape))) => shape,
            _ => return None,
        };
        let (text, end) = (splicer.text, item.value.range.end);
        let is_a_row = |line: &str| line.contains(['o', 'O']) && picture::is_row(line);
        if !text[item.value.range.clone()].lines().any(is_a_row) {
            return None;
        }
        let indentation = splicer.indentation(item.start);
        let first_row = text[*colon..end].find('\n').map(|at| colon + at + 1);
        if let Some(start) = first_row
            && let Some(rows) =
                picture::retouch(&text[start..end], indentation.len() + 1, structure)
        {
            splicer.splices.push((start..end, rows));
            return Some(());
        }
        let rows = picture::draw(structure).ok()?;
        if picture::read(&rows, |_| None).ok()? != *structure {
            return None;
        }
        let new = match first_row {
            None if rows.lines().count() == 1 => format!(" {}", rows.trim_end()),
            _ => rows.lines().fold(" |".into(), |new, row| format!("{new}\n{indentation}  {row}")),
        };
        splicer.replace_after(*colon, &item.value, &new);
        Some(())
    }

    fn change_list(
        &self,
        splicer: &mut Splicer,
        list: &Value,
        meanings: Meanings,
        key: &str,
    ) -> Option<()> {
        let (old, new) = (entries(meanings.old)?, entries(meanings.new)?);
        if old.len() != list.items.len() || new.is_empty() {
            return None;
        }
        let by_id = LISTS_BY_ID.iter().find(|(own, _)| *own == key);
        let pairs = match (key, by_id) {
            ("steps", _) if self.origins.iter().any(Option::is_some) => {
                pairs_between(self.origins, &old, &new)
            }
            // Only a cut takes variables out, and no edit adds any.
            ("variables", _) if old.len() == new.len() => (0..new.len()).map(Some).collect(),
            // An amoebot that is added is not the one that was removed.
            ("start" | "target", _) => equal_pairs(&old, &new),
            (_, Some(&(_, count))) => {
                let old = old
                    .iter()
                    .map(|entry| ids(entry, count).map(|id| self.renumbered(id)).collect());
                let new = new.iter().map(|entry| ids(entry, count).map(Some).collect());
                equal_pairs::<Vec<_>>(&Vec::from_iter(old), &Vec::from_iter(new))
            }
            _ => paired_in_order(equal_pairs(&old, &new), old.len()),
        };
        let mut wanted = Vec::new();
        for (pair, new) in pairs.into_iter().zip(new) {
            let Some(index) = pair else {
                wanted.push(Wanted::New(self.on_one_line(key, new)));
                continue;
            };
            let (value, meanings) = (&list.items[index].value, Meanings { old: old[index], new });
            if self.change(splicer, value, meanings, key).is_none() {
                splicer.replace(value, &self.on_one_line(key, new));
            }
            wanted.push(Wanted::Old(index));
        }
        splicer.rearrange(list, &wanted);
        Some(())
    }

    /// The new id of an amoebot of the old start, found by its node.
    fn renumbered(&self, old: Id) -> Option<Id> {
        self.scenario.start.id_at(self.old.start.get(old)?.tail)
    }

    fn key(&self, key: &str) -> String {
        if self.syntax == Syntax::Json { format!("\"{key}\"") } else { key.into() }
    }

    /// A value as it follows its key. At the top of a block, long lists get lines of their own.
    fn after_the_colon(
        &self,
        splicer: &Splicer,
        map: &Value,
        key: &str,
        value: &str,
        level: Level,
    ) -> String {
        let entries = entries(value).unwrap_or_default();
        if level == Level::Within || map.style == Style::Flow || entries.is_empty() {
            return format!(" {}", self.on_one_line(key, value));
        }
        let line_break = format!("\n{}  ", splicer.indentation(map.range.start));
        let entries: Vec<String> =
            entries.iter().map(|entry| self.on_one_line(key, entry)).collect();
        if LISTS_OF_ROWS.contains(&key) {
            return entries.iter().map(|entry| format!("{line_break}- {entry}")).collect();
        }
        format!(" [{}]", wrapped(&entries, &line_break))
    }

    fn on_one_line(&self, key: &str, value: &str) -> String {
        match value.as_bytes()[0] {
            b'[' => {
                let entries = entries(value).unwrap_or_default().into_iter();
                let entries: Vec<String> =
                    entries.map(|entry| self.on_one_line(key, entry)).collect();
                format!("[{}]", entries.join(", "))
            }
            b'{' => {
                let pair =
                    |(key, value)| format!("{}: {}", self.key(key), self.on_one_line(key, value));
                let pairs: Vec<String> =
                    keys(value).unwrap_or_default().into_iter().map(pair).collect();
                format!("{{{}}}", pairs.join(", "))
            }
            b'"' if self.syntax == Syntax::Yaml && !is_users_text(key) => {
                value.trim_matches('"').into()
            }
            _ => value.into(),
        }
    }
}
