//! The sentences about measures and variables.

use rustc_hash::FxHashMap;

use super::breakpoints::Breakpoint;
use super::command::Trigger;
use super::condition::Condition;
use super::quantity::{Quantity, Reference};
use crate::error::{Error, Result};
use crate::model::{Bearer, Id, Measure, Measures, Track, Value, Variable};
use crate::plan::Timeline;
use crate::text::{amoebots, count};

/// The most values of one variable that are printed, and the most ids for each.
const MOST_VALUES: usize = 40;
const MOST_IDS: usize = 30;

pub(super) fn print(quantity: Quantity, timeline: &Timeline) -> Result<Vec<String>> {
    let done = timeline.position().rounds_done();
    Ok(match quantity {
        Quantity::Measure(measure) => {
            vec![format!("{measure} = {}", measures(timeline)?.get(measure))]
        }
        Quantity::OfOne(id, variable) => {
            vec![format!(
                "{id}.{} = {}",
                variable.name,
                variable.track(Bearer::Amoebot(id)).value(done)
            )]
        }
        Quantity::Variable(variable) => {
            let mut lines = Vec::new();
            if variable.is_the_plans {
                lines.push(format!(
                    "{} = {}",
                    variable.name,
                    variable.track(Bearer::Plan).value(done)
                ));
            }
            if variable.is_by_amoebot {
                lines.extend(who_has_which(variable, timeline));
            }
            lines
        }
    })
}

/// Those of the position, which need no replay.
fn measures(timeline: &Timeline) -> Result<Measures> {
    let run = timeline.run();
    if let Some(why) = &run.unplanned {
        return Err(
            Error::new(format!("the measures are unknown, since {why}")).cure("join them first")
        );
    }
    let latest = timeline.position().rounds_done().checked_sub(1);
    Ok(Measures::of(timeline.structure(), latest.map(|index| &*run.record.rounds[index])))
}

/// A line for each value, in their order.
fn who_has_which(variable: &Variable, timeline: &Timeline) -> Vec<String> {
    let mut groups: FxHashMap<&Value, Vec<Id>> = FxHashMap::default();
    for (id, value) in timeline.structure().ids().zip(timeline.values_of(variable)) {
        groups.entry(value).or_default().push(id);
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_unstable_by(|a, b| a.0.order(b.0));
    let line = |(value, ids): &(&Value, Vec<Id>)| {
        format!("{} = {value}: {}", variable.name, amoebots(ids, MOST_IDS))
    };
    if groups.len() <= MOST_VALUES {
        return groups.iter().map(line).collect();
    }
    // The least and the greatest say the most.
    let (first, last) = (&groups[..MOST_VALUES / 2], &groups[groups.len() - MOST_VALUES / 2..]);
    let gap = format!("({} between these)", count(groups.len() - MOST_VALUES, "more value"));
    first.iter().map(line).chain([gap]).chain(last.iter().map(line)).collect()
}

/// A variable as one bearer has it now.
pub(crate) struct Held {
    /// Like `role = leader`, and if it has just changed, `role = leader, was follower`.
    pub text: String,
    pub has_changed: bool,
}

fn held(name: &str, track: Track, done: usize) -> Held {
    let (mut text, old) = (format!("{name} = {}", track.value(done)), track.just_replaced(done));
    if let Some(old) = old {
        text += &format!(", was {old}");
    }
    Held { text, has_changed: old.is_some() }
}

/// All that a bearer has, or has just lost.
pub(crate) fn held_by(bearer: Bearer, timeline: &Timeline) -> Vec<Held> {
    let (done, mut all) = (timeline.position().rounds_done(), Vec::new());
    for variable in timeline.run().variables().iter() {
        let track = variable.track(bearer);
        if track.value(done).is_set() || track.just_replaced(done).is_some() {
            all.push(held(&variable.name, track, done));
        }
    }
    all
}

/// All names, for `info variables`.
pub(super) fn list(timeline: &Timeline) -> Vec<String> {
    let mut lines = vec![format!("measures: {}", Measure::ALL.map(Measure::name).join(", "))];
    for variable in timeline.run().variables().iter() {
        let whose = match (variable.is_the_plans, variable.is_by_amoebot) {
            (true, true) => "for the whole plan, and by amoebot",
            (true, false) => "for the whole plan",
            (false, _) => "by amoebot",
        };
        lines.push(format!("{}: {whose}", Reference::to_variable(&variable.name)));
    }
    if lines.len() == 1 {
        lines.push("this run has no variables".into());
    }
    lines
}

/// What a watchpoint has stopped for, and the first amoebot that this is about.
pub(super) struct News {
    pub text: String,
    pub amoebot: Option<Id>,
}

/// None for a breakpoint that watches no value and no condition.
pub(super) fn news(breakpoint: &Breakpoint, timeline: &Timeline) -> Option<News> {
    match &breakpoint.trigger {
        Trigger::Change(reference) => {
            Some(change(reference.resolve(timeline.run()).ok()?, timeline))
        }
        Trigger::Truth => Some(truth(&breakpoint.condition, timeline)),
        _ => None,
    }
}

/// Where a watched measure or variable has changed.
fn change(quantity: Quantity, timeline: &Timeline) -> News {
    let (variable, done) = (quantity.over_time(timeline.run()), timeline.position().rounds_done());
    let (mut text, mut ids) = (None, Vec::new());
    for (bearer, track) in variable.tracks() {
        if track.just_replaced(done).is_none() {
            continue;
        }
        let mut name = String::new();
        if let Bearer::Amoebot(id) = bearer {
            ids.push(id);
            name = format!("{id}.");
        }
        text.get_or_insert_with(|| held(&(name + &variable.name), track, done).text);
    }
    let mut text = text.unwrap_or_default();
    if ids.len() > 1 {
        text += &format!("; it has changed for {}", amoebots(&ids, 6));
    }
    News { text, amoebot: ids.first().copied() }
}

/// Where a watched condition has become true.
fn truth(condition: &Condition, timeline: &Timeline) -> News {
    let (text, done) = (format!("{condition} has become true"), timeline.position().rounds_done());
    for test in condition.value_tests() {
        let (variable, only) = match test.reference.resolve(timeline.run()) {
            Ok(Quantity::Variable(variable)) => (variable, None),
            Ok(Quantity::OfOne(id, variable)) => (variable, Some(id)),
            Ok(Quantity::Measure(_)) | Err(_) => continue,
        };
        let mut ids = Vec::new();
        for (bearer, track) in variable.tracks() {
            let Bearer::Amoebot(id) = bearer else { continue };
            let failed_before = track.just_replaced(done).is_some_and(|old| !test.accepts(old));
            if failed_before
                && test.accepts(track.value(done))
                && only.is_none_or(|only| only == id)
            {
                ids.push(id);
            }
        }
        if let Some(&first) = ids.first() {
            let text =
                if only.is_some() { text } else { format!("{text}, by {}", amoebots(&ids, 6)) };
            return News { text, amoebot: Some(first) };
        }
    }
    News { text, amoebot: None }
}
