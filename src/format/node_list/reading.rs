//! Which cells of a table are x, y and the direction.
//!
//! Names decide where there are any. Otherwise each way in which programs write such a table is
//! tried, and the list is taken only if just one of them gives a structure.

use super::Fields;
use super::table::{Table, is_missing, number};
use crate::error::{Error, Result};
use crate::format::structure_from_lines;
use crate::format::values::coordinate;
use crate::grid::{Dir, Node};
use crate::model::{Body, MAX_AMOEBOTS, Structure};
use crate::text::{count, quoted, some_of};

/// A few rows that are longer than this are more likely all x and all y than a few nodes.
const WIDE: usize = 4;

/// The table with an amoebot in each row, or in each column. Its other way are the *fields*.
#[derive(Clone)]
struct View<'a> {
    table: &'a Table<'a>,
    is_turned: bool,
    /// By field. A turned table has them in its first column, if it has any.
    names: Vec<&'a str>,
}

#[derive(Clone)]
struct Reading<'a> {
    view: View<'a>,
    x: usize,
    y: usize,
    dir: Option<usize>,
}

/// The places of x and y among some names.
pub(super) fn named(names: &[&str]) -> Option<(usize, usize)> {
    let pairs = [("x", "y"), ("q", "r")].into_iter();
    pairs.filter_map(|(x, y)| find(names, &[x]).zip(find(names, &[y]))).find(|(x, y)| x != y)
}

fn find(names: &[&str], wanted: &[&str]) -> Option<usize> {
    let is_wanted = |word: &str| wanted.iter().any(|own| own.eq_ignore_ascii_case(word));
    let has_word = |name: &&str| name.split(|c: char| !c.is_alphanumeric()).any(is_wanted);
    names.iter().position(|name| is_wanted(name)).or_else(|| names.iter().position(has_word))
}

impl<'a> View<'a> {
    fn plain(table: &'a Table<'a>) -> View<'a> {
        View { table, is_turned: false, names: table.header.clone().unwrap_or_default() }
    }

    /// R and pandas write no name above the row names.
    fn shifted(table: &'a Table<'a>) -> Option<View<'a>> {
        let header = table.header.as_ref()?;
        let is_longer = |row: usize| table.row(row).len() == header.len() + 1;
        let view = View { table, is_turned: false, names: [&[""], &header[..]].concat() };
        ((0..table.height()).all(is_longer) && view.is_distinct(0)).then_some(view)
    }

    fn turned(table: &'a Table<'a>) -> View<'a> {
        let firsts: Vec<&str> = (0..table.height()).map(|row| table.cell(row, 0)).collect();
        let is_unnamed = |header: &Vec<&str>| header[0].is_empty() || header.len() < table.width;
        let has_names = table.header.as_ref().is_some_and(is_unnamed)
            || firsts.iter().all(|own| is_a_name(own));
        View { table, is_turned: true, names: if has_names { firsts } else { Vec::new() } }
    }

    fn first(&self) -> usize {
        usize::from(self.is_turned && !self.names.is_empty())
    }

    fn amoebots(&self) -> usize {
        if self.is_turned { self.table.width - self.first() } else { self.table.height() }
    }

    fn fields(&self) -> usize {
        if self.is_turned { self.table.height() } else { self.table.width }
    }

    /// The cell's row and column.
    fn place(&self, amoebot: usize, field: usize) -> (usize, usize) {
        if self.is_turned { (field, amoebot + self.first()) } else { (amoebot, field) }
    }

    fn values(&self, field: usize) -> impl Iterator<Item = &'a str> {
        (0..self.amoebots())
            .map(move |own| self.place(own, field))
            .map(|(row, column)| self.table.cell(row, column))
    }

    fn is_distinct(&self, field: usize) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        self.values(field).all(|value| seen.insert(value))
    }

    fn counts_up(&self, field: usize) -> bool {
        let from =
            |first: i64| self.values(field).zip(first..).all(|(value, k)| number(value) == Some(k));
        self.amoebots() > 1 && (from(0) || from(1))
    }

    fn has_dirs(&self, field: usize) -> bool {
        self.values(field).any(|value| Dir::from_name(value).is_some())
    }

    fn noun(&self) -> &'static str {
        if self.is_turned { "row" } else { "column" }
    }

    /// The direction is the field of that name, or one after y that has no name and holds any.
    fn reading(&self, (x, y): (usize, usize)) -> Reading<'a> {
        let is_nameless = |field: usize| {
            named(&self.names).is_none() || self.names.get(field).is_none_or(|own| own.is_empty())
        };
        let by_look = || {
            (x.max(y) + 1..self.fields()).find(|&field| is_nameless(field) && self.has_dirs(field))
        };
        Reading {
            view: self.clone(),
            x,
            y,
            dir: find(&self.names, &["dir", "direction"]).or_else(by_look),
        }
    }

    /// Where nothing is named: from the first field, or from the second if the first may name the nodes.
    fn guesses(&self) -> Vec<Reading<'a>> {
        let is_headed_so =
            |name: &&str| name.is_empty() || ["id", "index"].contains(&&*name.to_lowercase());
        let are_names =
            self.names.first().is_some_and(is_headed_so) || self.values(0).all(is_a_name);
        let starts = match self.fields() > 2 {
            true if are_names => 1..2,
            true if self.counts_up(0) => 0..2,
            _ => 0..1,
        };
        starts.map(|x| self.reading((x, x + 1))).collect()
    }
}

fn is_a_name(cell: &str) -> bool {
    cell.contains(|c: char| c.is_alphabetic() || c == '[')
        && number(cell).is_none()
        && !is_missing(cell)
}

impl Reading<'_> {
    fn structure(&self) -> Result<Structure> {
        let view = &self.view;
        let cell = |amoebot: usize, field: usize| {
            let (row, column) = view.place(amoebot, field);
            (view.table.cell(row, column), view.table.line(row), column + 1)
        };
        let value = |amoebot: usize, field: usize, name: &str| {
            let (text, line, column) = cell(amoebot, field);
            let number = number(text).ok_or_else(|| {
                Error::new(format!("column {column} should hold {name}, a whole number, but has {}", quoted(text)))
                    .cure("give one node to a line, with one kind of delimiter; start any other line with #")
            });
            number.and_then(coordinate).map_err(|error| error.on_line(line))
        };
        let body = |amoebot: usize| {
            let tail = Node::new(value(amoebot, self.x, "x")?, value(amoebot, self.y, "y")?);
            let (text, line, _) = self.dir.map_or(("", 0, 0), |field| cell(amoebot, field));
            let dir = Dir::from_name(text);
            let cure = "write E, NE, NW, W, SW or SE for an expanded amoebot, and nothing for a contracted one";
            let error = || {
                Error::new(format!("{} is not a direction", quoted(text))).cure(cure).on_line(line)
            };
            (dir.is_some() || is_missing(text)).then_some(Body { tail, dir }).ok_or_else(error)
        };
        let bodies: Vec<Body> =
            (0..view.amoebots().min(MAX_AMOEBOTS + 1)).map(body).collect::<Result<_>>()?;
        structure_from_lines(&bodies, |id| {
            (id.index() < bodies.len()).then(|| cell(id.index(), self.x).1)
        })
    }

    fn unused(&self) -> impl Iterator<Item = usize> {
        let is_used = |field: usize| [Some(self.x), Some(self.y), self.dir].contains(&Some(field));
        (0..self.view.fields()).filter(move |&field| {
            !is_used(field) && self.view.values(field).any(|own| !own.is_empty())
        })
    }

    fn notes(&self) -> Vec<String> {
        let (view, noun) = (&self.view, self.view.noun());
        let label = |field: usize| match view.names.get(field).filter(|name| !name.is_empty()) {
            Some(name) => format!("{} ({})", field + 1, quoted(name)),
            None => (field + 1).to_string(),
        };
        let unused: Vec<String> = self.unused().map(label).collect();
        let is_header_unused =
            view.table.header.is_some() && (view.is_turned || named(&view.names).is_none());
        let passed = [
            is_header_unused.then(|| "the header".to_owned()),
            (view.first() > 0 && named(&view.names).is_none())
                .then(|| "the names of the rows".into()),
            (!unused.is_empty()).then(|| {
                format!(
                    "{noun}{} {}",
                    if unused.len() > 1 { "s" } else { "" },
                    some_of(unused.iter(), 4)
                )
            }),
        ];
        let passed: Vec<String> = passed.into_iter().flatten().collect();
        let read = format!("x is {noun} {} and y {noun} {}", label(self.x), label(self.y));
        match passed[..] {
            [] => Vec::from_iter(view.is_turned.then_some(read)),
            _ => vec![format!("{read}; passed over {}", passed.join(", and "))],
        }
    }

    /// The flag that chooses it.
    fn flag(&self) -> String {
        let fields = [Some(self.x), Some(self.y), self.dir]
            .into_iter()
            .flatten()
            .map(|field| (field + 1).to_string());
        format!("--list-{}s {}", self.view.noun(), Vec::from_iter(fields).join(","))
    }
}

fn chosen<'a>(table: &'a Table<'a>, Fields { are_rows, names }: &Fields) -> Result<Reading<'a>> {
    let view = if *are_rows {
        View::turned(table)
    } else {
        View::shifted(table).unwrap_or(View::plain(table))
    };
    let field = |word: &String| {
        let by_name = || view.names.iter().position(|name| name.eq_ignore_ascii_case(word));
        let field =
            word.parse::<usize>().map_or_else(|_| by_name(), |number| number.checked_sub(1));
        field.filter(|&field| field < view.fields()).ok_or_else(|| {
            Error::new(format!("the list has no {} {}", view.noun(), quoted(word)))
                .cure(format!("give a name of its header, or a number from 1 to {}", view.fields()))
        })
    };
    let fields: Vec<usize> = names.iter().map(field).collect::<Result<_>>()?;
    let guess = view.reading((fields[0], fields[1]));
    Ok(Reading { dir: fields.get(2).copied().or(guess.dir), ..guess })
}

/// The likeliest first.
fn readings<'a>(table: &'a Table<'a>) -> Vec<Reading<'a>> {
    let (plain, shifted) = (View::plain(table), View::shifted(table));
    let turned = (2..=WIDE).contains(&table.height()).then(|| View::turned(table));
    if let Some(places) = named(&plain.names) {
        // What counts up beside such a header is row names. Other numbers could be either.
        let is_sure =
            shifted.as_ref().is_some_and(|own| own.counts_up(0) && !own.has_dirs(own.fields() - 1));
        let shifted = shifted.map(|view| view.reading((places.0 + 1, places.1 + 1)));
        return shifted.into_iter().chain((!is_sure).then(|| plain.reading(places))).collect();
    }
    if let Some((view, places)) = turned.as_ref().and_then(|view| Some((view, named(&view.names)?)))
    {
        return vec![view.reading(places)];
    }
    let upright = shifted.unwrap_or(plain).guesses();
    let is_long =
        |view: &View| view.amoebots() > 2 && (view.fields() == 2 || view.amoebots() > WIDE);
    let turned = turned.filter(is_long).map_or(Vec::new(), |view| view.guesses());
    if table.width > WIDE { [turned, upright].concat() } else { [upright, turned].concat() }
}

pub(super) fn read(table: &Table, fields: Option<&Fields>) -> Result<(Structure, Vec<String>)> {
    let all =
        fields.map_or_else(|| Ok(readings(table)), |fields| Ok(vec![chosen(table, fields)?]))?;
    let outcomes: Vec<Result<Structure>> = all.iter().map(Reading::structure).collect();
    let sound: Vec<(&Reading, &Structure)> = all
        .iter()
        .zip(&outcomes)
        .filter_map(|(reading, own)| Some((reading, own.as_ref().ok()?)))
        .collect();
    let doubt =
        |cause: String, cure: String| Err(Error::new(cause).cure(cure).on_line(table.line(0)));
    let &(reading, structure) = match (sound.first(), &outcomes[0]) {
        (Some(first), Ok(_)) => first,
        // Two long rows with a slip in them must not pass for two nodes.
        (Some(first), _) if first.0.view.is_turned || !all[0].view.is_turned => first,
        (_, outcome) => return Err(outcome.clone().expect_err("it is not among the sound ones")),
    };
    if sound.iter().any(|own| own.1 != structure) {
        let ways = sound.iter().map(|(own, structure)| {
            let (noun, size) = (own.view.noun(), count(structure.size(), "amoebot"));
            format!("{size} with x and y in {noun}s {} and {}", own.x + 1, own.y + 1)
        });
        let flags = Vec::from_iter(sound.iter().map(|own| own.0.flag())).join(" or ");
        let cause =
            format!("the list is ambiguous: it reads as {}", Vec::from_iter(ways).join(", or as "));
        return doubt(cause, format!("choose with {flags}, or name x and y in a header"));
    }
    let (view, is_guessed) = (&reading.view, fields.is_none());
    let holds_dirs = |&field: &usize| {
        view.has_dirs(field)
            && view.values(field).all(|own| is_missing(own) || Dir::from_name(own).is_some())
    };
    if let Some(field) =
        reading.unused().find(holds_dirs).filter(|_| is_guessed && reading.dir.is_none())
    {
        let with = Reading { dir: Some(field), ..reading.clone() };
        let cause =
            format!("the list is ambiguous: {} {} may hold the directions", view.noun(), field + 1);
        return doubt(cause, format!("choose with {} or {}", with.flag(), reading.flag()));
    }
    if is_guessed && table.height() == 1 && table.width > WIDE - 1 && table.header.is_none() {
        let cause = format!(
            "the list is ambiguous: one row of {} fields may hold more than one node",
            table.width
        );
        return doubt(cause, format!("give each node a line, or choose with {}", reading.flag()));
    }
    Ok((structure.clone(), reading.notes()))
}
