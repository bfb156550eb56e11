//! All that runs in the coming round, by name, and the name that each amoebot is drawn for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::palette::Palette;
use crate::model::{Id, SpanId, Spans};
use crate::names::{Feature, Hue, NAMES, Name, Sort};
use crate::plan::Timeline;

/// These stand in for the colours. Those that mean something else on the grid are left out.
const LETTERS: &[u8] = b"cdefghijknpqstuwyz";

#[derive(Clone)]
pub(crate) struct Entry {
    pub name: String,
    pub spans: usize,
    pub hue: Option<Hue>,
    /// Only a name that some amoebot is drawn for has one.
    pub letter: Option<char>,
}

#[derive(Clone, Default)]
pub(crate) struct Running {
    /// Those that amoebots are drawn for come first.
    pub entries: Vec<Entry>,
    /// By id: the index of its entry.
    drawn_for: Vec<Option<u32>>,
}

/// The name that the amoebots of a span are drawn for. A shear is only how a rule works, and two
/// rules that both shear must still look different.
fn subject(spans: &Spans, span: SpanId) -> &str {
    if let Some(outer) = spans[span].parent
        && spans[span].has(Feature::IsAMeans)
        && Name::find(&spans[outer].name).is_some_and(|entry| entry.sort == Sort::Rule)
    {
        return &spans[outer].name;
    }
    &spans[span].name
}

impl Running {
    pub fn new(timeline: &Timeline, palette: &Palette) -> Running {
        let (spans, active, structure) =
            (timeline.spans(), timeline.active(), timeline.structure());
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for span in active.all() {
            *counts.entry(&spans[span].name).or_default() += 1;
        }
        let mut subjects: FxHashMap<SpanId, &str> = FxHashMap::default();
        for span in structure.ids().filter_map(|id| active.listing(id)) {
            subjects.entry(span).or_insert_with(|| subject(spans, span));
        }
        let drawn: FxHashSet<&str> = subjects.values().copied().collect();

        let mut names: Vec<&str> = counts.keys().chain(&drawn).copied().collect();
        names.sort_by_cached_key(|&name| {
            let place_in_table = NAMES.iter().position(|entry| entry.name == name);
            (!drawn.contains(name), place_in_table.unwrap_or(usize::MAX), name)
        });
        names.dedup();
        let mut entries = Vec::new();
        for (index, &name) in names.iter().enumerate() {
            entries.push(Entry {
                name: name.into(),
                spans: counts.get(name).copied().unwrap_or(0),
                hue: palette.hue(name),
                letter: drawn.contains(name).then(|| char::from(LETTERS[index % LETTERS.len()])),
            });
        }

        let by_name: FxHashMap<&str, u32> = names.into_iter().zip(0..).collect();
        let by_span: FxHashMap<SpanId, u32> =
            subjects.into_iter().map(|(span, name)| (span, by_name[name])).collect();
        let drawn_for = structure.ids().map(|id| Some(by_span[&active.listing(id)?])).collect();
        Running { entries, drawn_for }
    }

    pub fn entry_of(&self, id: Id) -> Option<&Entry> {
        let index = (*self.drawn_for.get(id.index())?)?;
        Some(&self.entries[index as usize])
    }

    /// The entries that amoebots are drawn for.
    pub fn drawn(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().take_while(|entry| entry.letter.is_some())
    }
}
