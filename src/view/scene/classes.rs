//! The colours and letters of a variable that is shown.
//!
//! Its values fall into classes, which are the same for the whole run. Each text or truth value is a
//! class of its own, and the numbers share a scale:
//!
//! ```text
//!    C 0 to 4    D 5 to 9    ...    H 25 to 29        L leader    F follower
//!    blue ------------------------- red
//! ```

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::chart::share;
use super::palette::HUES;
use crate::model::{Bearer, Content, Id, Value, ValueSort, Variable};
use crate::names::Hue;
use crate::plan::Timeline;
use crate::text::rounded;

/// From cold to hot.
const SCALE: [Hue; 6] = [Hue::Navy, Hue::Blue, Hue::Cyan, Hue::Green, Hue::Pink, Hue::Red];

/// A, B, M and X mark a failure, and O is like an amoebot without a value.
const LETTERS: &str = "CDEFGHIJKLNPQRSTUVWY";
/// For all the values for which no letter is left.
const LAST_LETTER: char = 'Z';

pub(crate) struct Class {
    pub label: String,
    pub hue: Option<Hue>,
    pub letter: char,
}

pub(crate) struct Classes {
    pub name: Arc<str>,
    /// The steps of the scale, then the other values as they first appear, and then perhaps the rest.
    all: Vec<Class>,
    /// The greatest number in each step.
    steps: Vec<Value>,
    by_value: FxHashMap<Value, usize>,
}

impl Classes {
    pub fn new(variable: &Variable) -> Classes {
        let mut first_seen: FxHashMap<&Value, (u32, Bearer)> = FxHashMap::default();
        for (bearer, track) in variable.tracks().filter(|&(bearer, _)| bearer != Bearer::Plan) {
            for change in track.changes().iter().filter(|change| change.value.is_set()) {
                let seen = first_seen.entry(&change.value).or_insert((change.at, bearer));
                *seen = (*seen).min((change.at, bearer));
            }
        }
        let (mut numbers, mut others): (Vec<&Value>, Vec<&Value>) =
            first_seen.keys().partition(|value| value.sort() == ValueSort::Number);
        numbers.sort_unstable_by(|a, b| a.order(b));
        others.sort_by_cached_key(|value| first_seen[value]);

        let (all, steps, by_value) = Default::default();
        let mut classes = Classes { name: variable.name.clone(), all, steps, by_value };
        classes.add_the_scale(&numbers);
        classes.add_categories(&others);
        classes
    }

    /// `numbers` rise. A few get a step each, and many share steps of equal width.
    fn add_the_scale(&mut self, numbers: &[&Value]) {
        let (last, number) = (SCALE.len() - 1, |value: &Value| value.number().unwrap_or(0.0));
        let mut by_step: [Vec<&Value>; SCALE.len()] = Default::default();
        for (rank, &value) in numbers.iter().enumerate() {
            let step = if numbers.len() <= SCALE.len() {
                rank * last / (numbers.len() - 1).max(1)
            } else {
                let share =
                    share(number(value), number(numbers[0]), number(numbers[numbers.len() - 1]));
                last.min((share * SCALE.len() as f64) as usize)
            };
            by_step[step].push(value);
        }
        let ends =
            by_step.iter().flat_map(|values| values.first().into_iter().chain(values.last()));
        let label_of = if differ_when_short(ends.copied()) { short } else { Value::to_string };
        for (values, hue) in by_step.iter().zip(SCALE) {
            let label = match values[..] {
                [] => continue,
                [only] => only.to_string(),
                [least, .., most] => format!("{} to {}", label_of(least), label_of(most)),
            };
            let letter = char::from(LETTERS.as_bytes()[self.all.len()]);
            self.all.push(Class { label, hue: Some(hue), letter });
            self.steps.push(values[values.len() - 1].clone());
        }
    }

    fn add_categories(&mut self, values: &[&Value]) {
        let mut free: Vec<char> = LETTERS.chars().skip(self.all.len()).collect();
        let (named, rest) = values.split_at(values.len().min(free.len()));
        let labels: Vec<String> = named.iter().map(|value| value.to_string()).collect();
        // All get their initial if they can, before any takes another letter of its label.
        let mut letters: Vec<Option<char>> =
            labels.iter().map(|label| take_one(&mut free, label.chars().take(1))).collect();
        for (letter, label) in letters.iter_mut().zip(&labels) {
            if letter.is_none() {
                *letter = take_one(&mut free, label.chars().chain(LETTERS.chars()));
            }
        }
        // Colours that the scale has not taken come first.
        let mut hues = HUES;
        hues.sort_by_key(|&hue| self.all.iter().any(|step| step.hue == Some(hue)));
        for (index, (label, letter)) in labels.into_iter().zip(letters).enumerate() {
            self.by_value.insert(named[index].clone(), self.all.len());
            let letter = letter.expect("there is one for each");
            self.all.push(Class { label, hue: Some(hues[index % hues.len()]), letter });
        }
        if !rest.is_empty() {
            self.all.push(Class { label: "any other".into(), hue: None, letter: LAST_LETTER });
        }
    }

    fn index_of(&self, value: &Value) -> Option<usize> {
        match value.sort() {
            ValueSort::Unset => None,
            ValueSort::Number => Some(self.steps.partition_point(|most| most.order(value).is_lt())),
            _ => Some(self.by_value.get(value).copied().unwrap_or(self.all.len() - 1)),
        }
    }

    pub fn all(&self) -> &[Class] {
        &self.all
    }
}

/// Takes the first of some letters that is free, as a capital.
fn take_one(free: &mut Vec<char>, wanted: impl Iterator<Item = char>) -> Option<char> {
    for letter in wanted {
        if let Some(index) = free.iter().position(|own| own.eq_ignore_ascii_case(&letter)) {
            return Some(free.remove(index));
        }
    }
    None
}

fn differ_when_short<'a>(numbers: impl Iterator<Item = &'a Value>) -> bool {
    let numbers: FxHashSet<&Value> = numbers.collect();
    FxHashSet::from_iter(numbers.iter().copied().map(short)).len() == numbers.len()
}

fn short(number: &Value) -> String {
    match number.0 {
        Content::Real(real) => rounded(real.0),
        _ => number.to_string(),
    }
}

/// Who is in which class at one position.
#[derive(Clone)]
pub(crate) struct Shown {
    pub classes: Arc<Classes>,
    /// Each amoebot's class, by id.
    indices: Vec<Option<u8>>,
    /// Each class's amoebots.
    counts: Vec<usize>,
}

impl Shown {
    /// None for a run without the variable, such as a drawing of the target.
    pub fn new(classes: &Arc<Classes>, timeline: &Timeline) -> Option<Shown> {
        let variable = timeline.run().variables().get(&classes.name)?;
        let (mut indices, mut counts) = (Vec::new(), vec![0; classes.all.len()]);
        for value in timeline.values_of(variable) {
            let index = classes.index_of(value);
            if let Some(index) = index {
                counts[index] += 1;
            }
            indices.push(index.map(|index| index as u8));
        }
        Some(Shown { classes: classes.clone(), indices, counts })
    }

    pub fn class_of(&self, id: Id) -> Option<&Class> {
        Some(&self.classes.all[usize::from(self.indices[id.index()]?)])
    }

    /// Whether so few are in its class that a map would lose them among the others.
    pub fn is_rare(&self, id: Id) -> bool {
        const MOST_AMOEBOTS: usize = 50;
        const AT_MOST_ONE_IN: usize = 50;
        let Some(index) = self.indices[id.index()] else { return false };
        self.counts[usize::from(index)] <= MOST_AMOEBOTS.min(self.indices.len() / AT_MOST_ONE_IN)
    }

    /// The classes that somebody is in, each with the number of its amoebots.
    pub fn present(&self) -> impl Iterator<Item = (&Class, usize)> {
        self.classes.all.iter().zip(self.counts.iter().copied()).filter(|&(_, count)| count > 0)
    }
}
