//! Rounds against the number of amoebots, as `amoebug stress` prints them.

use serde_json::{Value, json};
use std::collections::BTreeSet;

use crate::figure::Series;
use crate::regression::Tally;
use crate::text::{count, printable};

const MOST_ROWS: usize = 12;
const PLOT_WIDTH: usize = 36;

/// The least, the median and the most of some sorted values.
fn spread(sorted: &[usize]) -> [usize; 3] {
    [sorted[0], sorted[(sorted.len() - 1) / 2], sorted[sorted.len() - 1]]
}

fn cases(tally: &Tally) -> usize {
    tally.rounds.values().map(Vec::len).sum()
}

/// An algorithm's name or a planner's command, and how it has done.
pub(super) type Entrant = (String, Tally);

/// Each size of each entrant: its name if there are several, n, the cases and their spread.
fn rows(entrants: &[Entrant]) -> impl Iterator<Item = (Option<&str>, usize, usize, [usize; 3])> {
    entrants.iter().flat_map(|(name, tally)| {
        let name = (entrants.len() > 1).then_some(name.as_str());
        tally.rounds.iter().map(move |(&n, rounds)| (name, n, rounds.len(), spread(rounds)))
    })
}

/// A spreadsheet would run a field that begins like a formula.
fn field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let text = format!("{guard}{}", printable(text));
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

pub(super) fn csv(entrants: &[Entrant]) -> Vec<String> {
    let head =
        format!("n,cases,least,median,most{}", if entrants.len() > 1 { ",algorithm" } else { "" });
    let rows = rows(entrants).map(|(name, n, cases, [least, median, most])| {
        let name = name.map_or(String::new(), |name| format!(",{}", field(name)));
        format!("{n},{cases},{least},{median},{most}{name}")
    });
    std::iter::once(head).chain(rows).collect()
}

pub(super) fn json(entrants: &[Entrant]) -> Value {
    let rows = rows(entrants).map(|(name, n, cases, [least, median, most])| {
        let mut row =
            json!({"n": n, "cases": cases, "least": least, "median": median, "most": most});
        name.into_iter().for_each(|name| row["algorithm"] = name.into());
        row
    });
    let total = |of: fn(&Tally) -> usize| entrants.iter().map(|own| of(&own.1)).sum::<usize>();
    let (cases, skipped, rows) = (total(cases), total(|tally| tally.skipped), Vec::from_iter(rows));
    json!({"ok": true, "cases": cases, "skipped": skipped, "rounds": rows, "failure": null})
}

/// The sizes that any entrant has, in at most [`MOST_ROWS`] groups, each by its least and its most.
fn groups(entrants: &[Entrant]) -> Vec<(usize, usize)> {
    let sizes = Vec::from_iter(BTreeSet::from_iter(rows(entrants).map(|row| row.1)));
    let groups = sizes.chunks(sizes.len().div_ceil(MOST_ROWS).max(1));
    groups.map(|group| (group[0], group[group.len() - 1])).collect()
}

fn spread_of(tally: &Tally, (least, most): (usize, usize)) -> Option<[usize; 3]> {
    let mut rounds: Vec<usize> =
        tally.rounds.range(least..=most).flat_map(|own| own.1).copied().collect();
    rounds.sort_unstable();
    (!rounds.is_empty()).then(|| spread(&rounds))
}

pub(super) fn series(entrants: &[Entrant]) -> Vec<Series> {
    let groups = groups(entrants);
    let of = |(name, tally): &Entrant| {
        let point = |&group: &(usize, usize)| {
            Some(((group.0 + group.1) as f64 / 2.0, spread_of(tally, group)?))
        };
        Series { name: name.clone(), points: groups.iter().filter_map(point).collect() }
    };
    entrants.iter().map(of).collect()
}

/// A table with a column for each entrant, and a plot of its medians.
pub(super) fn comparison(entrants: &[Entrant]) -> Vec<String> {
    let letter = |index: usize| char::from(b'A' + (index % 26) as u8);
    let total: usize = entrants.iter().map(|own| cases(&own.1)).sum();
    let mut lines = vec![format!("ok: {}, no failure", count(total, "case"))];
    lines.extend(
        entrants.iter().enumerate().map(|(index, own)| format!("  {}  {}", letter(index), own.0)),
    );
    let heads: String = (0..entrants.len()).map(|index| format!("{:>18}", letter(index))).collect();
    lines.extend([
        String::new(),
        "rounds: median (least-most)".into(),
        format!("{:>13}{heads}", "n"),
    ]);
    let groups = groups(entrants);
    let spreads = |group| entrants.iter().map(move |own| spread_of(&own.1, group));
    let label =
        |(least, most)| if least == most { format!("{least}") } else { format!("{least}-{most}") };
    for &group in &groups {
        let cell =
            |own: Option<[usize; 3]>| own.map_or("-".into(), |[a, b, c]| format!("{b} ({a}-{c})"));
        let cells: String = spreads(group).map(|own| format!(" {:>17}", cell(own))).collect();
        lines.push(format!("{:>13}{cells}", label(group)));
    }
    let top = groups
        .iter()
        .flat_map(|&group| spreads(group).flatten())
        .map(|own| own[1])
        .max()
        .unwrap_or(0);
    let width = 2 * PLOT_WIDTH - 12;
    lines.extend([String::new(), format!("{:>13} 0{:>width$}", "medians", count(top, "round"))]);
    for &group in &groups {
        let mut row = vec![' '; width];
        for (index, [_, median, _]) in
            spreads(group).enumerate().filter_map(|(k, own)| Some((k, own?)))
        {
            let cell = &mut row[median * (width - 1) / top.max(1)];
            *cell = if *cell == ' ' { letter(index) } else { '*' };
        }
        lines.push(format!("{:>13} |{}", label(group), String::from_iter(row).trim_end()));
    }
    lines
}

/// With many sizes, neighbours share a row.
pub(super) fn text(tally: &Tally) -> Vec<String> {
    let sizes: Vec<_> = tally.rounds.iter().collect();
    let top = tally.rounds.values().flatten().copied().max().unwrap_or(0).max(1);
    let row = |group: &[(&usize, &Vec<usize>)]| {
        let mut rounds: Vec<usize> =
            group.iter().flat_map(|(_, rounds)| rounds.iter().copied()).collect();
        rounds.sort_unstable();
        let n = if let [(first, _), .., (last, _)] = group {
            format!("{first}-{last}")
        } else {
            group[0].0.to_string()
        };
        let [least, median, most] = spread(&rounds);
        let [from, middle, to] =
            [least, median, most].map(|rounds| rounds * (PLOT_WIDTH - 1) / top);
        let plot = format!("{:from$}{}o{}", "", "-".repeat(middle - from), "-".repeat(to - middle));
        format!("{n:>13} {:>7} {least:>5} {median:>6} {most:>5}  |{plot}", rounds.len())
    };
    let head = format!(
        "{:>13} {:>7} least median  most  0{:>PLOT_WIDTH$}",
        "n",
        "cases",
        count(top, "round")
    );
    let rows = sizes.chunks(sizes.len().div_ceil(MOST_ROWS).max(1)).map(row);
    [format!("ok: {}, no failure", count(cases(tally), "case")), head]
        .into_iter()
        .chain(rows)
        .collect()
}
