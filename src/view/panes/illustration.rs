//! `help NAME`: what a name stands for, with its example before and after.

use std::sync::Arc;

use super::excerpt::picture;
use crate::debugger::explain;
use crate::error::Result;
use crate::job::examples;
use crate::model::Position;
use crate::names::{self, Name, Sort};
use crate::plan::Timeline;
use crate::view::camera::Scale;
use crate::view::scene::{Palette, Scene, Selection};
use crate::view::{Theme, to_text};

/// The room for the two pictures.
const WIDTH: usize = 72;
const HEIGHT: i64 = 13;

/// The sentences, and then the lines of the drawing.
pub(crate) fn illustrate(entry: &Name, theme: Theme) -> Result<[Vec<String>; 2]> {
    let run = Arc::new(examples::find(entry.name)?.load()?.run()?);
    let found =
        run.record.spans.iter().find(|(_, span)| span.name == entry.name && !span.is_empty());
    let (id, rounds) = found.map_or((None, [0, run.rounds()]), |(id, span)| {
        (Some(id), [span.begin as usize, span.end as usize])
    });
    let sort = match entry.sort {
        Sort::Whole => "an algorithm",
        Sort::Rule => "a rule",
        Sort::Phase => "a phase",
        Sort::Primitive => "a primitive",
    };
    let mut words = vec![
        format!(
            "{}: {sort} ({}). Rounds at most: {}.",
            entry.name,
            explain::source(entry),
            entry.rounds
        ),
        entry.does.to_owned(),
    ];
    words.extend(names::reason(entry.name).map(|why| format!("Why: {why}")));
    words.extend(id.and_then(|id| explain::span(&run, id).here));
    words.push(format!("To watch it: amoebug --example {}", entry.name));

    let states = rounds.map(|rounds| Timeline::new(run.clone(), Position::after(rounds)));
    let regions = states.each_ref().map(|state| state.structure().region());
    let fits = regions.iter().all(|r| 2 * (r.top - r.bottom) < HEIGHT && r.cells().0 < WIDTH);
    let [before, after] = [0, 1].map(|k| {
        let mut scene = Scene::new(&states[k], &Palette::default());
        let selection = Selection::of_span(&states[k], id.as_slice());
        let joints = if k == 0 { selection.joints } else { None };
        scene.selection = Selection { joints, ..selection };
        scene.running = Default::default();
        scene.movers = Default::default();
        words.iter().for_each(|text| scene.name_those_in(text));
        let scale = if fits { Scale::FULL } else { Scale::COMPACT };
        let text = to_text(&picture(&scene, regions[k], scale, theme).0);
        let rows = text.lines().map(|row| row.replace(['·', '.'], " ").trim_end().to_owned());
        std::iter::once([" before", " after"][k].to_owned()).chain(rows).collect::<Vec<_>>()
    });
    let widths =
        [&before, &after].map(|rows| rows.iter().map(|row| row.chars().count()).max().unwrap_or(0));
    if widths[0] + widths[1] + 6 > WIDTH {
        return Ok([words, [before, vec![String::new()], after].concat()]);
    }
    let row = |rows: &[String], k: usize| rows.get(k).cloned().unwrap_or_default();
    let both = |k| {
        format!("{:1$}{2}", row(&before, k), widths[0] + 6, row(&after, k)).trim_end().to_owned()
    };
    Ok([words, (0..before.len().max(after.len())).map(both).collect()])
}
