//! When the ids change, all that the user has set stays with its amoebot.

use super::command::{Number, Query, Subject};
use super::session::{Session, SetAside};
use crate::edit::Renumbering;

impl Session {
    /// What names a removed amoebot is set aside until that is restored. Returns the numbers of
    /// such breakpoints. The hits are found with the next run.
    pub fn renumber(&mut self, ids: Renumbering) -> Vec<Number> {
        self.amoebot = self.amoebot.and_then(|id| ids.of(id));
        let mut aside = SetAside::default();
        aside.breakpoints.extend(self.breakpoints.list.extract_if(.., |b| !b.renumber(ids)));
        for (index, display) in self.displays.iter_mut().enumerate() {
            let renumbered = match display {
                Some(Query::Subject(Subject::Amoebot(id))) => {
                    ids.of(*id).map(|id| Query::Subject(Subject::Amoebot(id)))
                }
                Some(Query::Value(reference)) => reference.renumbered(ids).map(Query::Value),
                _ => continue,
            };
            match renumbered {
                Some(query) => *display = Some(query),
                None => aside.displays.push((index, display.take())),
            }
        }
        let numbers = aside.breakpoints.iter().map(|breakpoint| breakpoint.number).collect();
        if let Renumbering::Removed(_) = ids {
            self.set_aside.push(aside);
        } else if let Some(back) = self.set_aside.pop() {
            self.breakpoints.list.extend(back.breakpoints);
            self.breakpoints.list.sort_by_key(|breakpoint| breakpoint.number.0);
            for (index, query) in back.displays {
                self.displays[index] = query;
            }
        }
        numbers
    }
}
