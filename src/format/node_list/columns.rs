//! Which columns may be x and y.

use super::cells::{is_a_name, number};
use super::table::Table;

/// The places of x and y.
pub(super) type Pair = [usize; 2];

/// The names of x and y. Axial coordinates are often called q and r.
const LETTERS: [[&str; 2]; 2] = [["x", "y"], ["q", "r"]];

/// Of the columns that fit a rule, only so many are tried.
const MOST_TRIED: usize = 4;

/// The pairs of names that say x and y.
pub(super) fn named<T: AsRef<str>>(names: &[T]) -> Vec<Pair> {
    let twins = twins(names);
    if !twins.is_empty() {
        return twins;
    }
    for letters in LETTERS {
        let pairs = pairs_of(letters.map(|letter| with_the_letter(names, letter)));
        if !pairs.is_empty() {
            return pairs;
        }
    }
    Vec::new()
}

/// The pairs of names that differ in nothing but the letter: `x` and `y`, or else `X` and `Y`, or else
/// such as `pos_x` and `pos_y`.
fn twins<T: AsRef<str>>(names: &[T]) -> Vec<Pair> {
    let name = |at: usize| names[at].as_ref();
    for [x, y] in LETTERS {
        let [big_x, big_y] = [x, y].map(str::to_uppercase);
        let with_y_for_x = |at: usize| name(at).replace(x, y).replace(&big_x, &big_y);
        let mut pairs = pairs_of([x, y].map(|letter| with_the_letter(names, letter)));
        pairs.retain(|&[a, b]| with_y_for_x(a) == with_y_for_x(b));
        let is_bare = |&[a, _]: &Pair| name(a) == big_x;
        if pairs.iter().any(is_bare) {
            pairs.retain(is_bare);
        }
        if !pairs.is_empty() {
            return pairs;
        }
    }
    Vec::new()
}

/// The name that is exactly this letter, or else all that have it as a word.
fn with_the_letter<T: AsRef<str>>(names: &[T], letter: &str) -> Vec<usize> {
    let exact = places(names, |name| name == letter);
    if exact.is_empty() { places(names, |name| has_the_word(name, letter)) } else { exact }
}

fn places<T: AsRef<str>>(names: &[T], fits: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..names.len()).filter(|&at| fits(names[at].as_ref())).take(MOST_TRIED).collect()
}

fn pairs_of([xs, ys]: [Vec<usize>; 2]) -> Vec<Pair> {
    let all = xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y]));
    all.filter(|[x, y]| x != y).collect()
}

/// As `pos_x` has `x`.
pub(super) fn has_the_word(name: &str, word: &str) -> bool {
    name.split(|c: char| !c.is_alphanumeric()).any(|own| own.eq_ignore_ascii_case(word))
}

/// Whether a column of this name only tells the rows apart.
pub(super) fn is_an_index(name: &str) -> bool {
    name.is_empty()
        || name.starts_with("Unnamed: ")
        || ["id", "index"].contains(&&*name.to_lowercase())
}

/// The pairs that the rules leave open, each with the number of its columns that may be counters.
pub(super) fn candidates(table: &Table) -> Vec<(Pair, usize)> {
    let twins = twins(&table.header);
    if !twins.is_empty() {
        return twins.into_iter().map(|pair| (pair, 0)).collect();
    }
    let mut pairs = named(&table.header);
    match pairs[..] {
        [] => pairs = leftmost(table),
        // R calls its old counter `X`. x may then be the column before y.
        [[x, y]] if table.name(x) == "X" && is_a_counter(table, x) && y > x + 1 => {
            pairs.push([y - 1, y]);
        }
        _ => {}
    }
    let counters = |pair: Pair| pair.into_iter().filter(|&at| is_a_counter(table, at)).count();
    pairs.into_iter().map(|pair| (pair, counters(pair))).collect()
}

/// The first two columns after the names of the rows, and the next two for each counter that leads.
fn leftmost(table: &Table) -> Vec<Pair> {
    let is_headed_as_an_index = |at: usize| at < table.header.len() && is_an_index(table.name(at));
    let mut x = 0;
    while x + 2 < table.width && (is_headed_as_an_index(x) || table.column(x).all(is_a_name)) {
        x += 1;
    }
    let mut pairs = vec![[x, x + 1]];
    let could_be_y = |at: usize| {
        !is_headed_as_an_index(at) && table.column(at).any(|cell| number(cell).is_some())
    };
    while pairs.len() < MOST_TRIED && is_a_counter(table, x) && could_be_y(x + 2) {
        x += 1;
        pairs.push([x, x + 1]);
    }
    pairs
}

/// Whether its n cells are the numbers 0 to n - 1, or 1 to n, in any order.
pub(super) fn is_a_counter(table: &Table, column: usize) -> bool {
    let n = table.height();
    let mut is_there = vec![false; n + 1];
    for cell in table.column(column) {
        match number(cell).and_then(|number| usize::try_from(number).ok()) {
            Some(number) if number <= n && !is_there[number] => is_there[number] = true,
            _ => return false,
        }
    }
    let has_a_gap = is_there[0] && is_there[n];
    !has_a_gap
}

/// The column that is named for directions, or else a later one that holds any. Where x and y have
/// their names, that one must have none.
pub(super) fn direction(table: &Table, [x, y]: Pair) -> Option<usize> {
    let in_any_case =
        |name: &str| name.eq_ignore_ascii_case("dir") || name.eq_ignore_ascii_case("direction");
    let by_name = [places(&table.header, |name| name == "dir"), places(&table.header, in_any_case)];
    if let Some(&column) = by_name.concat().first() {
        return Some(column);
    }
    let do_names_count = !named(&table.header).is_empty();
    (x.max(y) + 1..table.width).find(|&column| {
        let has_another_name = do_names_count && !table.name(column).is_empty();
        !has_another_name && table.contents(column).has_directions
    })
}
