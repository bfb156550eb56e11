//! Which reading of a table counts. A list that reads as two different structures is refused.

use super::Fields;
use super::columns::{candidates, named};
use super::reading::Reading;
use super::table::{Form, Table};
use crate::error::{Error, Result};
use crate::model::Structure;
use crate::text::{count, quoted};

/// An amoebot has at most this many fields worth writing: an id, x, y and a direction.
const FEW: usize = 4;

/// A structure, and notes on what it has not been made from.
type Outcome = (Structure, Vec<String>);

pub(super) fn as_chosen(table: &Table, Fields { are_rows, names }: &Fields) -> Result<Outcome> {
    let table = if *are_rows { &table.turned()? } else { table };
    let mut chosen = Vec::new();
    for word in names {
        let column = match word.parse::<usize>() {
            Ok(number) => number.checked_sub(1).filter(|&column| column < table.width),
            Err(_) => {
                let in_any_case =
                    table.header.iter().position(|own| own.eq_ignore_ascii_case(word));
                table.header.iter().position(|own| own == word).or(in_any_case)
            }
        };
        chosen.push(column.ok_or_else(|| {
            Error::new(format!("the list has no {} {}", table.noun(), quoted(word)))
                .cure(format!("give a name of its header, or a number from 1 to {}", table.width))
        })?);
    }
    let mut reading = Reading::new(table, [chosen[0], chosen[1]]);
    reading.dir = chosen.get(2).copied().or(reading.dir);
    Ok((reading.structure()?, reading.notes()))
}

pub(super) fn by_the_rules(table: &mut Table) -> Result<Outcome> {
    let has_names = !named(&table.header).is_empty();
    let line = table.line(0, 0);
    if table.form == Form::Records && !has_names {
        let error = Error::new("the records have no keys `x` and `y`");
        return Err(error.cure("choose two keys with --list-columns X,Y").on_line(line));
    }
    let mut found = best_readings(table);
    if table.is_shift_in_doubt {
        table.header.remove(0);
        found = either(found, best_readings(table));
    }
    if !has_names && (2..=FEW).contains(&table.height()) {
        let turned = table.turned()?;
        if !named(&turned.header).is_empty() {
            found = best_readings(&turned);
        } else if turned.height() > FEW {
            // A few long rows with a slip in them must not pass for a few nodes.
            found = either(Ok(best_readings(&turned)?), found);
        } else if turned.height() > 2 && turned.width == 2 {
            found = either(found, best_readings(&turned));
        }
    }
    the_only_one(found?).map_err(|error| error.on_line(line))
}

/// A reading that gives a structure.
struct Found {
    structure: Structure,
    /// Or the doubt that remains.
    notes: Result<Vec<String>>,
    flag: String,
}

/// The candidates that give a structure. A counter is no coordinate while other columns could be, so
/// only those with the fewest counters stay.
fn best_readings(table: &Table) -> Result<Vec<Found>> {
    let (mut candidates, mut found) = (candidates(table), Vec::new());
    candidates.sort_by_key(|&(_, counters)| counters);
    let mut first_error = None;
    for equals in candidates.chunk_by(|a, b| a.1 == b.1) {
        for reading in equals.iter().map(|&(pair, _)| Reading::new(table, pair)) {
            match reading.structure() {
                Ok(structure) => {
                    let notes = reading.require_no_doubt().map(|()| reading.notes_on_a_guess());
                    found.push(Found { structure, notes, flag: reading.flag() });
                }
                Err(error) => {
                    _ = first_error.get_or_insert_with(|| reading.with_other_cures(error))
                }
            }
        }
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Err(first_error.expect("a table has a candidate"))
}

/// What both have found, or else the first one's error.
fn either(first: Result<Vec<Found>>, second: Result<Vec<Found>>) -> Result<Vec<Found>> {
    match (first, second) {
        (Ok(first), Ok(second)) => Ok(first.into_iter().chain(second).collect()),
        (Err(_), Ok(second)) => Ok(second),
        (first, Err(_)) => first,
    }
}

fn the_only_one(mut found: Vec<Found>) -> Result<Outcome> {
    if found.iter().all(|other| other.structure == found[0].structure) {
        let Found { structure, notes, .. } = found.swap_remove(0);
        return Ok((structure, notes?));
    }
    let sizes = Vec::from_iter(found.iter().map(|own| count(own.structure.size(), "amoebot")));
    let flags = Vec::from_iter(found.iter().map(|own| own.flag.as_str()));
    let sizes = sizes.join(" and of ");
    Err(Error::new(format!("the list is ambiguous: it reads as different structures, of {sizes}"))
        .cure(format!("choose with {}, or name x and y in a header", flags.join(" or "))))
}
