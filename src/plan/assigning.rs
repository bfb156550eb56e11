//! A planner sets variables.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Builder, Mark};
use crate::model::{Assigned, Assignment, Bearer, Id, Value};

/// What a planner has set last, by name, so that only changes are kept. A value that is missing here
/// is unknown, and counts as changed.
#[derive(Default)]
pub(super) struct Latest(FxHashMap<Arc<str>, FxHashMap<Bearer, Value>>);

impl Builder {
    /// Gives a variable of the whole plan a value, from the current position on.
    ///
    /// Variables change nothing in a run. The debugger prints, watches and draws them. Taking a
    /// step back also takes back what was set after it.
    ///
    /// ```
    /// use amoebug::{Builder, Structure};
    ///
    /// let mut plan = Builder::new(Structure::new([(0, 0), (1, 0)])?);
    /// plan.set("floor", -4);
    /// plan.set_each("role", [(0, "leader"), (1, "follower")]);
    /// plan.set_each("role", [(1, None::<&str>)]); // unset
    /// # Ok::<(), amoebug::Error>(())
    /// ```
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        let (name, value) = (self.latest.shared_name(name), value.into());
        if self.may_go_on().is_ok() && self.latest.note(&name, Bearer::Plan, &value) {
            self.assign(name, Assigned::ToThePlan(value));
        }
    }

    /// Like [`Builder::set`], with a value for each of some amoebots. The others keep what they had,
    /// and unknown ids are left out. Only the values that change take memory.
    pub fn set_each(
        &mut self,
        name: &str,
        values: impl IntoIterator<Item = (impl Into<Id>, impl Into<Value>)>,
    ) {
        if self.may_go_on().is_err() {
            return;
        }
        let name = self.latest.shared_name(name);
        let mut changes: IndexMap<Id, Value, FxBuildHasher> = IndexMap::default();
        for (id, value) in values {
            let (id, value): (Id, Value) = (id.into(), value.into());
            let exists = id.index() < self.record.start.size();
            if exists && self.latest.note(&name, Bearer::Amoebot(id), &value) {
                changes.insert(id, value);
            }
        }
        if !changes.is_empty() {
            self.assign(name, Assigned::ToAmoebots(Arc::new(changes.into_iter().collect())));
        }
    }

    fn assign(&mut self, name: Arc<str>, values: Assigned) {
        self.record.variables.push(Assignment { at: self.record.done as u32, name, values });
    }

    /// Takes back all that was set after a mark.
    pub(super) fn unassign(&mut self, mark: Mark) {
        let variables = &mut self.record.variables;
        for (index, assignment) in variables.iter().enumerate() {
            // A file's variables are all there before its first step, so their time counts too.
            if index >= mark.variables || assignment.at as usize > mark.rounds {
                self.latest.forget(assignment);
            }
        }
        variables.truncate(mark.variables);
        variables.cut_off(mark.rounds);
    }
}

impl Latest {
    /// All assignments of a name share its text.
    fn shared_name(&self, name: &str) -> Arc<str> {
        self.0.get_key_value(name).map_or_else(|| name.into(), |(known, _)| known.clone())
    }

    /// Says whether the value is a change.
    fn note(&mut self, name: &Arc<str>, bearer: Bearer, value: &Value) -> bool {
        let old = self.0.entry(name.clone()).or_default().insert(bearer, value.clone());
        old.as_ref() != Some(value)
    }

    fn forget(&mut self, assignment: &Assignment) {
        let Some(values) = self.0.get_mut(&assignment.name) else { return };
        for (bearer, _) in assignment.values() {
            values.remove(&bearer);
        }
    }
}
