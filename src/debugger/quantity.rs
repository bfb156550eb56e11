//! Measures and variables as commands name them: `rows`, `role`, `$rows`, `3.role`, `"two words"`.

use std::borrow::Cow;
use std::fmt;

use super::quoting::{in_quotes, is_one_word, with_quotes};
use crate::edit::Renumbering;
use crate::error::{Error, Result};
use crate::model::{Bearer, Id, Measure, Variable};
use crate::plan::Run;
use crate::text::{nearest, quoted, some_of};

/// What `print` takes beside these names.
pub(super) const TOPICS: [&str; 4] = ["position", "round", "span", "verdict"];

/// What a condition takes beside them.
pub(super) const FACTS: [&str; 4] = ["round", "size", "length", "amoebot"];

/// Whether a name means something else in some command, so that its variable needs the `$`.
fn is_reserved(name: &str) -> bool {
    TOPICS
        .iter()
        .chain(&FACTS)
        .chain(&["fault", "none"])
        .any(|word| word.eq_ignore_ascii_case(name))
}

/// The most names that an error lists.
const MOST_NAMES: usize = 60;

/// A name as it is written. What it means depends on the run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reference {
    amoebot: Option<Id>,
    name: String,
    has_a_dollar: bool,
}

/// What a [`Reference`] means in a run.
#[derive(Clone, Copy)]
pub(crate) enum Quantity<'a> {
    Measure(Measure),
    Variable(&'a Variable),
    OfOne(Id, &'a Variable),
}

impl Reference {
    pub fn parse(text: &str) -> Result<Reference> {
        let text = text.trim();
        let with_an_id = text.split_once('.').and_then(|(id, rest)| Some((id.parse().ok()?, rest)));
        let (amoebot, rest) = with_an_id.map_or((None, text), |(id, rest)| (Some(Id(id)), rest));
        let bare = rest.strip_prefix('$').unwrap_or(rest);
        if bare.is_empty() {
            return Err(Error::new("the name of a measure or a variable is missing"));
        }
        let name = in_quotes(bare)?.unwrap_or(bare.into());
        Ok(Reference { amoebot, name, has_a_dollar: bare != rest })
    }

    /// To a variable, by its very name.
    pub fn to_variable(name: &str) -> Reference {
        let has_a_dollar = Measure::named(name).is_some() || is_reserved(name);
        Reference { amoebot: None, name: name.into(), has_a_dollar }
    }

    /// None if it names an amoebot that gets no new id.
    pub fn renumbered(&self, ids: Renumbering) -> Option<Reference> {
        let Some(id) = self.amoebot else { return Some(self.clone()) };
        Some(Reference { amoebot: Some(ids.of(id)?), ..self.clone() })
    }

    pub fn is_a_measure_in(&self, run: &Run) -> bool {
        self.measure_in(run).is_some()
    }

    /// Where the letter case differs from a measure's, a variable of that very name comes first.
    fn measure_in(&self, run: &Run) -> Option<Measure> {
        let measure = Measure::named(&self.name)?;
        let is_marked_as_a_variable = self.has_a_dollar || self.amoebot.is_some();
        let fits_a_variable_better =
            measure.name() != self.name && run.variables().get(&self.name).is_some();
        if is_marked_as_a_variable || fits_a_variable_better { None } else { Some(measure) }
    }

    /// The one of that very name, or else the only one that differs from it in letter case.
    fn variable_in<'a>(&self, run: &'a Run) -> Option<&'a Variable> {
        if let Some(variable) = run.variables().get(&self.name) {
            return Some(variable);
        }
        let lower = self.name.to_lowercase();
        let mut alike = run.variables().iter().filter(|own| own.name.to_lowercase() == lower);
        match (alike.next(), alike.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }

    pub fn resolve<'a>(&self, run: &'a Run) -> Result<Quantity<'a>> {
        self.resolve_beside(&[], run)
    }

    /// `other_words` may stand in its place, and are listed too if it is unknown.
    pub(super) fn resolve_beside<'a>(
        &self,
        other_words: &[&str],
        run: &'a Run,
    ) -> Result<Quantity<'a>> {
        if let Some(measure) = self.measure_in(run) {
            return Ok(Quantity::Measure(measure));
        }
        let Some(variable) = self.variable_in(run) else {
            if self.has_a_dollar || self.amoebot.is_some() {
                return Err(self.unknown("variable", variable_names(run)));
            }
            let others = other_words.iter().map(|word| word.to_string());
            return Err(self.unknown(
                "measure or variable",
                all_names(run).into_iter().chain(others).collect(),
            ));
        };
        let Some(id) = self.amoebot else { return Ok(Quantity::Variable(variable)) };
        if !variable.is_by_amoebot {
            let cause = format!("{} has one value for the whole plan", quoted(&variable.name));
            return Err(Error::new(cause).cure("leave the id out"));
        }
        run.start().require(id)?;
        Ok(Quantity::OfOne(id, variable))
    }

    /// For `show`, where no measure is in the way.
    pub fn resolve_by_amoebot<'a>(&self, run: &'a Run) -> Result<&'a Variable> {
        let variable = self.variable_in(run);
        if variable.is_none() && !self.is_a_measure_in(run) {
            return Err(self.unknown("variable", variable_names(run)));
        }
        match variable {
            Some(variable) if variable.is_by_amoebot && self.amoebot.is_none() => Ok(variable),
            _ => Err(Error::new(format!("{} is a single value", quoted(&self.to_string())))
                .cure("name a variable by amoebot; `chart` draws a single number")),
        }
    }

    fn unknown(&self, what: &str, known: Vec<String>) -> Error {
        let error = Error::new(format!("there is no {what} {}", quoted(&self.name)));
        if known.is_empty() {
            return error
                .cure("this run has none; a file or a planner sets them under `variables`");
        }
        let all = format!("there are {}", some_of(known.iter(), MOST_NAMES));
        match nearest(&self.name, known.iter().map(String::as_str)) {
            Some(near) => error.cure(format!("did you mean {}? {all}", quoted(near))),
            None => error.cure(all),
        }
    }
}

/// As it can be typed again.
impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(id) = self.amoebot {
            write!(f, "{id}.")?;
        } else if self.has_a_dollar {
            f.write_str("$")?;
        }
        let is_bare = self.amoebot.is_none() && !self.has_a_dollar;
        if is_one_word(&self.name) && !(is_bare && is_reserved(&self.name)) {
            f.write_str(&self.name)
        } else {
            f.write_str(&with_quotes(&self.name))
        }
    }
}

/// As they are typed.
pub(super) fn variable_names(run: &Run) -> Vec<String> {
    run.variables()
        .iter()
        .map(|variable| Reference::to_variable(&variable.name).to_string())
        .collect()
}

/// Those of the variables, and of the measures.
pub(super) fn all_names(run: &Run) -> Vec<String> {
    let mut names = variable_names(run);
    names.extend(Measure::ALL.map(|measure| measure.name().to_owned()));
    names
}

impl<'a> Quantity<'a> {
    /// All three as a variable, so that they are watched and charted alike. A measure takes a replay,
    /// unless the run's measures are known.
    pub fn over_time(self, run: &Run) -> Cow<'a, Variable> {
        match self {
            Quantity::Measure(measure) => {
                let numbers = run.measures().iter().map(|measures| measures.get(measure));
                Cow::Owned(Variable::of_numbers(measure.name(), numbers))
            }
            Quantity::Variable(variable) => Cow::Borrowed(variable),
            Quantity::OfOne(id, variable) => Cow::Owned(variable.only_of(Bearer::Amoebot(id))),
        }
    }

    /// Whose value it is, where it is taken for a single one.
    pub fn single_bearer(self) -> Bearer {
        if let Quantity::OfOne(id, _) = self { Bearer::Amoebot(id) } else { Bearer::Plan }
    }

    /// How many have a value, or could have one.
    pub fn bearers(self, run: &Run) -> usize {
        let Quantity::Variable(variable) = self else { return 1 };
        let amoebots = if variable.is_by_amoebot { run.start().size() } else { 0 };
        amoebots + usize::from(variable.is_the_plans)
    }
}
