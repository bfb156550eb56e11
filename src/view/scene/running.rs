//! All that runs in the coming round, by name, and the name that each amoebot is drawn for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::palette::Palette;
use crate::model::{Active, Id, SpanId, Spans};
use crate::names::{Feature, Hue, NAMES, Name, Sort};
use crate::plan::Timeline;

/// These stand in for the colours. Those that mean something else on the grid are left out.
const LETTERS: &[u8] = b"cdefgijknpqsuwyz";

#[derive(Clone)]
pub(crate) struct Entry {
    pub name: String,
    pub spans: usize,
    pub hue: Option<Hue>,
    /// Only a name that some amoebot is drawn for has one.
    pub letter: Option<char>,
}

#[derive(Clone, Default)]
pub(crate) struct Running<'a> {
    /// Those that amoebots are drawn for come first.
    pub entries: Vec<Entry>,
    active: Option<&'a Active>,
    /// For each innermost span, the index of the entry that its amoebots are drawn for.
    drawn_for: FxHashMap<SpanId, usize>,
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

impl<'a> Running<'a> {
    pub fn new(timeline: &'a Timeline, palette: &Palette) -> Running<'a> {
        let (spans, active) = (timeline.spans(), timeline.active());
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for span in active.all() {
            *counts.entry(&spans[span].name).or_default() += 1;
        }
        let mut subjects: Vec<(SpanId, &str)> =
            active.listings(spans).map(|span| (span, subject(spans, span))).collect();
        // A span of all amoebots is drawn only on those that move for it.
        let of_all = active.acting().filter(|&span| spans.listed(span).is_none());
        let of_all = of_all.filter(|&span| palette.hue(&spans[span].name).is_some());
        subjects.extend(of_all.map(|span| (span, subject(spans, span))));
        let drawn: FxHashSet<&str> = subjects.iter().map(|&(_, name)| name).collect();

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

        let by_name: FxHashMap<&str, usize> = names.into_iter().zip(0..).collect();
        let drawn_for = subjects.into_iter().map(|(span, name)| (span, by_name[name])).collect();
        Running { entries, active: Some(active), drawn_for }
    }

    pub fn entry_of(&self, id: Id) -> Option<&Entry> {
        Some(&self.entries[self.drawn_for[&self.active?.listing(id)?]])
    }

    /// The same for one that moves in this round.
    pub fn entry_of_mover(&self, id: Id) -> Option<&Entry> {
        match self.drawn_for.get(&self.active?.holding(id)?) {
            Some(&index) => Some(&self.entries[index]),
            None => self.entry_of(id),
        }
    }

    /// Whether it has an entry. This is quicker than to find that.
    pub fn has(&self, id: Id) -> bool {
        self.active.is_some_and(|active| active.listing(id).is_some())
    }

    /// Without colour, letters tell the names apart where there are several.
    pub fn needs_letters(&self) -> bool {
        self.drawn().nth(1).is_some()
    }

    /// The entries that amoebots are drawn for.
    pub fn drawn(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().take_while(|entry| entry.letter.is_some())
    }
}
