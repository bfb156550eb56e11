//! Finds what must change in a scenario's text for it to mean another scenario.
//!
//! People write one meaning in many ways. So the old meaning and the new one are both written as
//! our own JSON, and compared there. Only where they differ is the text itself touched.

use std::time::{Duration, Instant};

use indexmap::IndexMap;
use serde_json::value::RawValue;
use similar::{Algorithm, DiffOp, capture_diff_slices_deadline};

use super::outline::{Item, Outline, Style, Value};
use super::splices::{Splice, Splicer, Wanted, wrapped};
use super::{Syntax, picture};
use crate::model::{Structure, Target};
use crate::scenario::Scenario;

/// The keys whose values are users' text. Our own words need no quotes in YAML.
const TEXTS: [&str; 4] = ["name", "label", "detail", "refused"];

/// After this, two lists count as different from there on, which is coarser but still right.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aliases {
    Kept,
    /// For when an anchor's value changes, and its aliases must not.
    WrittenOut,
}

pub(super) struct Merge<'a> {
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

impl Merge<'_> {
    pub fn splices(
        &self,
        text: &str,
        outline: &Outline,
        meanings: Meanings,
    ) -> Option<Vec<Splice>> {
        let mut splicer = Splicer { text, comments: &outline.comments, splices: Vec::new() };
        self.change_map(&mut splicer, &outline.root, meanings, 0)?;
        Some(splicer.splices)
    }

    /// Changes the parts of a value. None means that it has to be replaced whole.
    fn change(
        &self,
        splicer: &mut Splicer,
        value: &Value,
        meanings: Meanings,
        (key, depth): (&str, usize),
    ) -> Option<()> {
        let is_written_out = value.has_alias && self.aliases == Aliases::WrittenOut;
        if meanings.old == meanings.new && !is_written_out {
            return Some(());
        }
        match value.items.first()?.key {
            Some(_) => self.change_map(splicer, value, meanings, depth),
            None => self.change_list(splicer, value, meanings, (key, depth)),
        }
    }

    fn change_map(
        &self,
        splicer: &mut Splicer,
        map: &Value,
        meanings: Meanings,
        depth: usize,
    ) -> Option<()> {
        let (old, new) = (keys(meanings.old)?, keys(meanings.new)?);
        let written: Vec<&str> =
            map.items.iter().filter_map(|item| Some(item.key.as_ref()?.0.as_str())).collect();
        // A `parallel` of one call, for instance, means other keys than it has.
        let is_as_written = old.keys().all(|key| written.contains(key));
        let has_a_key_left = written.iter().any(|key| new.contains_key(key));
        if depth > 0 && !(is_as_written && has_a_key_left) {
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
                    if self.change(splicer, &item.value, meanings, (key, depth + 1)).is_none() {
                        self.replace_value(splicer, (map, item), new, depth);
                    }
                }
            }
            wanted.push(Wanted::Old(index));
        }
        for (key, value) in &new {
            if !written.contains(key) && old.get(key) != Some(value) {
                let value = self.after_the_colon(splicer, map, (key, value), depth);
                wanted.push(Wanted::New(format!("{}:{value}", self.key(key))));
            }
        }
        splicer.rearrange(map, &wanted);
        Some(())
    }

    fn replace_value(
        &self,
        splicer: &mut Splicer,
        (map, item): (&Value, &Item),
        new: &str,
        depth: usize,
    ) {
        let Some((key, colon)) = &item.key else { return };
        if map.style == Style::Flow {
            return splicer.replace(&item.value, &self.on_one_line(key, new));
        }
        let old = &splicer.text[item.value.range.clone()];
        let was_drawn =
            depth == 0 && old.lines().any(|row| row.contains('o') && picture::is_row(row));
        let text = match self.picture_for(key) {
            Some(row) if was_drawn && !old.contains('\n') && row.lines().count() == 1 => {
                format!(" {}", row.trim_end())
            }
            Some(rows) if was_drawn => {
                let indentation = splicer.indentation(item.start);
                rows.lines().fold(" |".into(), |text, row| format!("{text}\n{indentation}  {row}"))
            }
            _ => self.after_the_colon(splicer, map, (key, new), depth),
        };
        splicer.replace_after(*colon, &item.value, &text);
    }

    /// The start or the target as a picture, if that gives the same ids and the same nodes.
    fn picture_for(&self, key: &str) -> Option<String> {
        let structure: &Structure = match (key, &self.scenario.target) {
            ("start", _) => &self.scenario.start,
            ("target", Some(Target::Shape(shape))) => shape,
            _ => return None,
        };
        let rows = picture::draw(structure).ok()?;
        (picture::read(&rows, |_| None).ok()? == *structure).then_some(rows)
    }

    fn change_list(
        &self,
        splicer: &mut Splicer,
        list: &Value,
        meanings: Meanings,
        (key, depth): (&str, usize),
    ) -> Option<()> {
        let (old, new) = (entries(meanings.old)?, entries(meanings.new)?);
        if old.len() != list.items.len() || new.is_empty() {
            return None;
        }
        let pairs = match (key, depth) {
            ("steps", 1) if self.origins.iter().any(Option::is_some) => {
                pairs_between(self.origins, &old, &new)
            }
            // An amoebot that is added is not the one that was removed.
            ("start" | "target", 1) => equal_pairs(&old, &new),
            _ => paired_in_order(equal_pairs(&old, &new), old.len()),
        };
        if pairs.iter().all(Option::is_none) && depth > 1 {
            return None;
        }
        let mut wanted = Vec::new();
        for (pair, new) in pairs.into_iter().zip(new) {
            let Some(index) = pair else {
                wanted.push(Wanted::New(self.on_one_line(key, new)));
                continue;
            };
            let (value, meanings) = (&list.items[index].value, Meanings { old: old[index], new });
            if self.change(splicer, value, meanings, (key, depth + 1)).is_none() {
                splicer.replace(value, &self.on_one_line(key, new));
            }
            wanted.push(Wanted::Old(index));
        }
        splicer.rearrange(list, &wanted);
        Some(())
    }

    fn key(&self, key: &str) -> String {
        if self.syntax == Syntax::Json { format!("\"{key}\"") } else { key.into() }
    }

    /// A value as it follows its key. At the top of a block, long lists get lines of their own.
    fn after_the_colon(
        &self,
        splicer: &Splicer,
        map: &Value,
        (key, value): (&str, &str),
        depth: usize,
    ) -> String {
        let entries = entries(value).unwrap_or_default();
        if depth > 0 || map.style == Style::Flow || entries.is_empty() {
            return format!(" {}", self.on_one_line(key, value));
        }
        let line_break = format!("\n{}  ", splicer.indentation(map.range.start));
        let entries: Vec<String> =
            entries.iter().map(|entry| self.on_one_line(key, entry)).collect();
        if matches!(key, "steps" | "spans") {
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
            b'"' if self.syntax == Syntax::Yaml && !TEXTS.contains(&key) => {
                value.trim_matches('"').into()
            }
            _ => value.into(),
        }
    }
}

/// For each new entry, the index of the old one that it stands for. The indices rise.
type Pairs = Vec<Option<usize>>;

fn equal_pairs(old: &[&str], new: &[&str]) -> Pairs {
    let (mut pairs, deadline) = (vec![None; new.len()], Instant::now() + PATIENCE);
    for stretch in capture_diff_slices_deadline(Algorithm::Myers, old, new, Some(deadline)) {
        if let DiffOp::Equal { old_index, new_index, len } = stretch {
            for offset in 0..len {
                pairs[new_index + offset] = Some(old_index + offset);
            }
        }
    }
    pairs
}

/// The known pairs, and equal entries in the stretches between them.
fn pairs_between(known: &[Option<usize>], old: &[&str], new: &[&str]) -> Pairs {
    let (mut pairs, mut next_old) = (Vec::new(), 0);
    let known = known.iter().enumerate().filter_map(|(index, &origin)| Some((origin?, index)));
    for (old_index, new_index) in known.chain([(old.len(), new.len())]) {
        if !(next_old..=old.len()).contains(&old_index) {
            continue;
        }
        let between = equal_pairs(&old[next_old..old_index], &new[pairs.len()..new_index]);
        pairs.extend(between.into_iter().map(|pair| Some(pair? + next_old)));
        pairs.push(Some(old_index));
        next_old = old_index + 1;
    }
    pairs.truncate(new.len());
    pairs
}

/// Takes each entry without a pair for a changed old one, while there is one at its place.
fn paired_in_order(mut pairs: Pairs, old_length: usize) -> Pairs {
    let mut is_taken = vec![false; old_length];
    for &index in pairs.iter().flatten() {
        is_taken[index] = true;
    }
    let mut next_old = 0;
    for pair in &mut pairs {
        if pair.is_none() && is_taken.get(next_old) == Some(&false) {
            *pair = Some(next_old);
        }
        if let Some(index) = pair {
            next_old = *index + 1;
        }
    }
    pairs
}
