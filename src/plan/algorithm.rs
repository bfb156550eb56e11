//! The algorithms that a step can name. `names` says what each does.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;
use crate::model::{Measure, Members, Span};
use crate::text::{quoted, suggest};

/// A built-in planner. `docs/algorithms.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Whichever of the others reaches a line in the fewest rounds.
    Auto,
    /// A monotone structure to a line, in at most 16 rounds.
    Monotone2Line,
    /// A histogram to a line without crossing the axes through its corner, in at most 10 rounds.
    Histogram2Line,
    /// A star-convex structure to a monotone one, in at most 10 rounds.
    StarConvex2Monotone,
    /// A star-convex structure to a line, in at most 26 rounds.
    StarConvex2Line,
    /// Any structure to at most sqrt(n) rows.
    Arbitrary2Bounded,
    /// A structure of k rows to a histogram, in fewer than 2k rounds.
    Bounded2Monotone,
    /// Any structure to a line in O(sqrt(n) log n) rounds, as in the paper.
    Universal,
    /// Any structure to a line in O(sqrt(n)) rounds.
    UniversalFast,
    /// A spiral to a line in the same order, in 2 rounds a corner.
    Unroll,
    /// A spiral to a monotone structure, in at most 120 rounds.
    Spiral2Monotone,
    /// A spiral to a line, in at most 136 rounds.
    Spiral2Line,
    /// Any state to one in which all amoebots are contracted.
    Settle,
    /// A monotone structure to a line, in at most 6 rounds.
    Monotone2LineFast,
    /// Any structure to a line by halving its rows again and again, in rounds that are measured to
    /// grow about as log n.
    Fold,
}

impl Algorithm {
    /// In the order of the table of names.
    pub(crate) fn all() -> impl Iterator<Item = Algorithm> {
        use Algorithm::*;
        [
            Auto,
            Monotone2Line,
            Histogram2Line,
            StarConvex2Monotone,
            StarConvex2Line,
            Monotone2LineFast,
            Arbitrary2Bounded,
            Bounded2Monotone,
            Universal,
            UniversalFast,
            Fold,
            Unroll,
            Spiral2Monotone,
            Spiral2Line,
            Settle,
        ]
        .into_iter()
    }

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Algorithm::Auto => "auto",
            Algorithm::Monotone2Line => "monotone2line",
            Algorithm::Histogram2Line => "histogram2line",
            Algorithm::StarConvex2Monotone => "starconvex2monotone",
            Algorithm::StarConvex2Line => "starconvex2line",
            Algorithm::Monotone2LineFast => "monotone2line-fast",
            Algorithm::Arbitrary2Bounded => "arbitrary2bounded",
            Algorithm::Bounded2Monotone => "bounded2monotone",
            Algorithm::Universal => "universal",
            Algorithm::UniversalFast => "universal-fast",
            Algorithm::Fold => "fold",
            Algorithm::Unroll => "unroll",
            Algorithm::Spiral2Monotone => "spiral2monotone",
            Algorithm::Spiral2Line => "spiral2line",
            Algorithm::Settle => "settle",
        }
    }

    pub(crate) fn ends_in_a_line(self) -> bool {
        use Algorithm::*;
        !matches!(
            self,
            StarConvex2Monotone | Arbitrary2Bounded | Bounded2Monotone | Spiral2Monotone | Settle
        )
    }

    /// The measures that it drives down, the most telling first. Which of them falls depends on the
    /// axes that it chooses.
    pub(crate) fn drives_down(self) -> &'static [Measure] {
        use Algorithm::*;
        use Measure::*;
        match self {
            Settle => &[Expanded],
            StarConvex2Monotone | Bounded2Monotone | Spiral2Monotone => &[Gaps, Holes],
            Unroll => &[Holes, Gaps],
            Auto | Monotone2Line | Monotone2LineFast | Histogram2Line | StarConvex2Line
            | Arbitrary2Bounded | Universal | UniversalFast | Fold | Spiral2Line => {
                &[Rows, Columns, Gaps]
            }
        }
    }

    pub(crate) fn span(self) -> Span {
        Span::new(self.name(), Members::Everyone)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Algorithm, Error> {
        let named = |algorithm: &Algorithm| algorithm.name().eq_ignore_ascii_case(name.trim());
        Algorithm::all().find(named).ok_or_else(|| {
            let cure = suggest(name, &Algorithm::all().map(Algorithm::name).collect::<Vec<_>>());
            Error::new(format!("unknown algorithm {}", quoted(name))).cure(cure)
        })
    }
}
