//! What is known: the best plan, and the rounds that any plan needs.

use std::fmt;

use crate::plan::Run;
use crate::text::count;

pub(crate) struct Answer {
    /// The shortest plan that was found.
    pub run: Option<Run>,
    /// No plan of fewer rounds exists.
    pub at_least: usize,
    /// Why the search ended before the two met.
    pub why: Option<String>,
}

impl Answer {
    pub fn is_optimal(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.rounds() == self.at_least)
    }

    /// Both bounds in a few words.
    pub fn bounds(&self) -> String {
        match (&self.run, self.at_least) {
            (Some(run), _) if self.is_optimal() => {
                format!("{}, which is optimal", count(run.rounds(), "round"))
            }
            (Some(run), least) => format!("{}, and at least {least}", count(run.rounds(), "round")),
            (None, least) => format!("no plan, and none of fewer than {}", count(least, "round")),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.bounds())?;
        self.why.iter().try_for_each(|why| write!(f, "; {why}"))
    }
}
