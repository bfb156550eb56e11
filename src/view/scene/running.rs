//! All that runs in the coming round, by name, and the colour of each name.

use ratatui::style::Color::{self, Blue, Cyan, Green, LightBlue, LightMagenta, Magenta, Red};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Id, SpanId, Spans};
use crate::names::{Feature, NAMES, Name, Sort};
use crate::plan::Timeline;

/// Named colours only, so that they suit light and dark terminals. The last two are for when the
/// others are taken: one is like another, and red is like a fault.
const PALETTE: [Color; 7] = [Cyan, Blue, Magenta, Green, LightBlue, LightMagenta, Red];

/// The colour that a name has whenever that is free.
fn own_colour(name: &str) -> Color {
    let hue = Name::find(name).and_then(|entry| entry.hue);
    hue.map_or(Green, super::colour_of)
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub name: String,
    pub spans: usize,
    /// Only a name that some amoebot is drawn for has a colour, and a letter to stand in for that.
    pub tint: Option<(Color, char)>,
}

#[derive(Clone, Default)]
pub(crate) struct Running {
    /// Those with a colour first.
    pub entries: Vec<Entry>,
    /// By id: one more than the index of its entry, or 0.
    tints: Vec<u32>,
}

/// A shear is how a rule works, and two rules that both shear must still look different.
fn subject(spans: &Spans, span: SpanId) -> SpanId {
    let is_a_rule =
        |&outer: &SpanId| Name::find(&spans[outer].name).is_some_and(|n| n.sort == Sort::Rule);
    spans[span]
        .parent
        .filter(|outer| spans[span].has(Feature::IsAMeans) && is_a_rule(outer))
        .unwrap_or(span)
}

impl Running {
    pub fn new(timeline: &Timeline) -> Running {
        let (spans, active) = (timeline.spans(), timeline.active());
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        active.all().for_each(|span| *counts.entry(&spans[span].name).or_default() += 1);
        let mut subjects: FxHashMap<SpanId, &str> = FxHashMap::default();
        let own: Vec<_> = timeline.structure().ids().map(|id| active.listing(id)).collect();
        for &span in own.chunk_by(|a, b| a == b).filter_map(|run| run[0].as_ref()) {
            subjects.entry(span).or_insert_with(|| &spans[subject(spans, span)].name);
        }
        let drawn: FxHashSet<&str> = subjects.values().copied().collect();
        let rank = |name: &str| NAMES.iter().position(|entry| entry.name == name);
        let mut names: Vec<&str> = counts.keys().copied().collect();
        names.sort_by_cached_key(|&name| {
            (!drawn.contains(name), rank(name).unwrap_or(usize::MAX), name)
        });

        let mut taken = Vec::new();
        let entry = |(k, &name): (usize, &&str)| {
            let tint = drawn.contains(name).then(|| {
                let mut choices = [own_colour(name)].into_iter().chain(PALETTE);
                let colour = choices
                    .find(|colour| !taken.contains(colour))
                    .unwrap_or(PALETTE[k % PALETTE.len()]);
                taken.extend((taken.len() < PALETTE.len()).then_some(colour));
                (colour, char::from(b"abcdefghijkmnpqstuwyz"[k % 21]))
            });
            Entry { name: name.into(), spans: counts[name], tint }
        };
        let entries = names.iter().enumerate().map(entry).collect();
        let numbers: FxHashMap<&str, u32> = names.into_iter().zip(1..).collect();
        let numbers: FxHashMap<SpanId, u32> =
            subjects.into_iter().map(|(span, name)| (span, numbers[name])).collect();
        Running {
            entries,
            tints: own.into_iter().map(|span| span.map_or(0, |span| numbers[&span])).collect(),
        }
    }

    pub fn tint(&self, id: Id) -> Option<(Color, char)> {
        self.entries[(*self.tints.get(id.index())? as usize).checked_sub(1)?].tint
    }

    pub fn colour_of(&self, name: &str) -> Option<Color> {
        Some(self.entries.iter().find(|entry| entry.name == name)?.tint?.0)
    }

    /// Whether amoebots are drawn for more than one name.
    pub fn has_several(&self) -> bool {
        self.entries.get(1).is_some_and(|entry| entry.tint.is_some())
    }
}
