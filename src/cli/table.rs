//! Rounds against the number of amoebots, as `amoebug stress` prints them.

use serde_json::{Value, json};

use crate::regression::Tally;
use crate::text::count;

const MOST_ROWS: usize = 12;
const PLOT_WIDTH: usize = 36;

/// The least, the median and the most of some sorted values.
fn spread(sorted: &[usize]) -> [usize; 3] {
    [sorted[0], sorted[(sorted.len() - 1) / 2], sorted[sorted.len() - 1]]
}

fn cases(tally: &Tally) -> usize {
    tally.rounds.values().map(Vec::len).sum()
}

pub(super) fn csv(tally: &Tally) -> Vec<String> {
    let row = |(n, rounds): (&usize, &Vec<usize>)| {
        let [least, median, most] = spread(rounds);
        format!("{n},{},{least},{median},{most}", rounds.len())
    };
    std::iter::once("n,cases,least,median,most".into())
        .chain(tally.rounds.iter().map(row))
        .collect()
}

pub(super) fn json(tally: &Tally) -> Value {
    let row = |(n, rounds): (&usize, &Vec<usize>)| {
        let [least, median, most] = spread(rounds);
        json!({"n": n, "cases": rounds.len(), "least": least, "median": median, "most": most})
    };
    let rows: Vec<Value> = tally.rounds.iter().map(row).collect();
    json!({"ok": true, "cases": cases(tally), "skipped": tally.skipped, "rounds": rows, "failure": null})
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
