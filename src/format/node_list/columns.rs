//! Which columns may be x and y.

use super::cells::{is_a_name, number};
use super::table::Table;
use crate::grid::Dir;

/// The places of x and y.
pub(super) type Pair = [usize; 2];

/// The pairs of names that say x and y. There are several only if a name fits twice.
pub(super) fn named<T: AsRef<str>>(names: &[T]) -> Vec<Pair> {
    type Fits = fn(&str, &str) -> bool;
    let exactly: Fits = |name, letter| name == letter;
    let in_capitals: Fits = |name, letter| name == letter.to_uppercase();
    let in_any_case: Fits = |name, letter| name.eq_ignore_ascii_case(letter);
    for fits in [exactly, in_capitals, in_any_case, has_the_word] {
        for letters in [["x", "y"], ["q", "r"]] {
            let [xs, ys] = letters.map(|letter| {
                let places = (0..names.len()).filter(|&at| fits(names[at].as_ref(), letter));
                places.take(4).collect::<Vec<_>>()
            });
            let all = xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y]));
            let pairs: Vec<Pair> = all.filter(|[x, y]| x != y).collect();
            if !pairs.is_empty() {
                return pairs;
            }
        }
    }
    Vec::new()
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

/// The pairs that the rules leave open. A counter is no coordinate while other columns could be, so
/// they are those with the fewest counters.
pub(super) fn candidates(table: &Table) -> Vec<Pair> {
    let mut pairs = named(&table.header);
    if pairs.is_empty() {
        pairs = leftmost(table);
    }
    let counters = |pair: &Pair| pair.iter().filter(|&&column| is_a_counter(table, column)).count();
    let fewest = pairs.iter().map(counters).min();
    pairs.retain(|pair| Some(counters(pair)) == fewest);
    pairs
}

/// The first two columns after the names of the rows, and the next two for each counter that leads.
fn leftmost(table: &Table) -> Vec<Pair> {
    let names_the_rows = |column: usize| {
        let is_headed_so = column < table.header.len() && is_an_index(table.name(column));
        is_headed_so || table.column(column).all(is_a_name)
    };
    let mut x = 0;
    while x + 2 < table.width && names_the_rows(x) {
        x += 1;
    }
    let could_be_y = |column: usize| table.column(column).any(|cell| number(cell).is_some());
    let mut pairs = vec![[x, x + 1]];
    while is_a_counter(table, x) && could_be_y(x + 2) {
        x += 1;
        pairs.push([x, x + 1]);
    }
    pairs
}

/// Whether it holds each number from 0 or 1 up once, in any order.
fn is_a_counter(table: &Table, column: usize) -> bool {
    let height = table.height();
    let mut is_there = vec![false; height + 1];
    for cell in table.column(column) {
        match number(cell).and_then(|number| usize::try_from(number).ok()) {
            Some(number) if number <= height && !is_there[number] => is_there[number] = true,
            _ => return false,
        }
    }
    !is_there[0] || !is_there[height]
}

/// The column that is named for directions, or else a later one without a name that holds any.
pub(super) fn direction(table: &Table, [x, y]: Pair) -> Option<usize> {
    let is_named_so = |name: &String| has_the_word(name, "dir") || has_the_word(name, "direction");
    if let Some(column) = table.header.iter().position(is_named_so) {
        return Some(column);
    }
    let do_names_count = !named(&table.header).is_empty();
    (x.max(y) + 1..table.width).find(|&column| {
        let has_another_name = do_names_count && !table.name(column).is_empty();
        !has_another_name && has_directions(table, column)
    })
}

pub(super) fn has_directions(table: &Table, column: usize) -> bool {
    table.column(column).any(|cell| Dir::from_name(cell).is_some())
}
