//! One colour for each name, on the screen and in every figure.

use std::sync::Arc;

use ratatui::style::Color;
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::Classes;
use crate::model::{Spans, Variable};
use crate::names::{Hue, Name};

/// The most distinct first. Red comes last, since it is like a fault.
pub(crate) const HUES: [Hue; 7] =
    [Hue::Blue, Hue::Green, Hue::Magenta, Hue::Cyan, Hue::Pink, Hue::Navy, Hue::Red];

/// A named colour, which a terminal fits to its own background.
pub(crate) fn colour_of(hue: Hue) -> Color {
    match hue {
        Hue::Blue => Color::LightBlue,
        Hue::Green => Color::Green,
        Hue::Magenta => Color::Magenta,
        Hue::Cyan => Color::Cyan,
        Hue::Pink => Color::LightMagenta,
        Hue::Navy => Color::Blue,
        Hue::Red => Color::Red,
    }
}

/// The same in a picture, as hexadecimal digits. Each can be read on white, and on a dark screen.
pub(crate) fn ink_of(hue: Hue) -> &'static str {
    match hue {
        Hue::Blue => "2B83E2",
        Hue::Green => "2E9437",
        Hue::Magenta => "B04FD4",
        Hue::Cyan => "0E909C",
        Hue::Pink => "DE4F9B",
        Hue::Navy => "6064D8",
        Hue::Red => "C9573A",
    }
}

/// The colours of one run.
#[derive(Clone, Default)]
pub(crate) struct Palette {
    hues: FxHashMap<String, Hue>,
    /// While a variable is shown, amoebots have the colours of its values, and not of their spans.
    pub shown: Option<Arc<Classes>>,
}

impl Palette {
    /// Our names have the hues of their table. A user's get those that are least used in the run.
    pub fn new(spans: &Spans) -> Palette {
        let (mut hues, mut seen, mut users) =
            (FxHashMap::default(), FxHashSet::default(), Vec::new());
        for (_, span) in spans.iter() {
            if !seen.insert(&*span.name) {
                continue;
            }
            match Name::find(&span.name) {
                Some(entry) => hues.extend(entry.hue.map(|hue| (span.name.to_string(), hue))),
                None => users.push(span.name.to_string()),
            }
        }
        let mut uses = HUES.map(|hue| hues.values().filter(|&&used| used == hue).count());
        for name in users {
            let least = (0..HUES.len()).min_by_key(|&k| uses[k]).unwrap_or(0);
            uses[least] += 1;
            hues.insert(name, HUES[least]);
        }
        Palette { hues, shown: None }
    }

    pub fn show(&mut self, variable: Option<&Variable>) {
        self.shown = variable.map(|variable| Arc::new(Classes::new(variable)));
    }

    pub fn hue(&self, name: &str) -> Option<Hue> {
        self.hues.get(name).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As the Web Content Accessibility Guidelines define it.
    fn luminance(ink: &str) -> f64 {
        let channel = |at: usize| {
            let value = f64::from(u8::from_str_radix(&ink[at..at + 2], 16).unwrap()) / 255.0;
            ((value + 0.055) / 1.055).powf(2.4)
        };
        0.2126 * channel(0) + 0.7152 * channel(2) + 0.0722 * channel(4)
    }

    #[test]
    fn every_ink_stands_out_from_white_and_from_a_dark_screen() {
        for ink in HUES.map(ink_of) {
            let own = luminance(ink) + 0.05;
            let contrasts = [1.05 / own, own / (luminance("1D1F21") + 0.05)];
            assert!(contrasts.iter().all(|&contrast| contrast >= 3.0), "{ink}: {contrasts:?}");
        }
    }
}
