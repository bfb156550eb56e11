//! Where a draft's steps stand in the file that is on the disk. Saving moves them.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::revision::Revision;
use crate::model::Place;
use crate::plan::Run;

/// By the revision of each entry.
#[derive(Default)]
pub(crate) struct Lines(FxHashMap<Revision, Place>);

impl Lines {
    /// `places` are those of the draft's first steps.
    pub fn of(draft: &Draft, places: impl IntoIterator<Item = Option<Place>>) -> Lines {
        let entries = draft.entries.iter().zip(places);
        Lines(entries.filter_map(|(entry, place)| Some((entry.revision, place?))).collect())
    }

    /// Makes a run of the draft cite these lines. A step that is not on the disk cites none.
    pub fn cite(&self, draft: &Draft, run: &mut Run) {
        let steps = &mut run.record.steps;
        for (index, entry) in draft.entries.iter().enumerate().take(steps.len()) {
            steps[index].step.place = entry.source().or(self.0.get(&entry.revision).cloned());
        }
        if let (Some(fault), Some(last)) = (&mut run.fault, steps.last()) {
            fault.written = last.step.place.clone();
        }
    }
}
