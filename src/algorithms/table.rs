//! The algorithms by name: what each needs of its start, and `auto`.

use std::fmt;
use std::str::FromStr;

use super::{fast, monotone, spiral, universal};
use crate::error::Error;
use crate::model::{Members, Span, Structure};
use crate::plan::{Algorithm, Builder, Flow, MAX_ROUNDS, Triangles};
use crate::shapes::{Columns, Spiral, fewest_sections, star_centre};
use crate::text::{quoted, suggest};

use Algorithm::*;

/// An algorithm that has read its start and is ready to run on it.
type Planner = Box<dyn FnOnce(&mut Builder) -> Flow>;

/// What `auto` chooses from; the earlier wins a tie. `universal` is never shorter than the last.
const CANDIDATES: [Algorithm; 6] =
    [Monotone2Line, Histogram2Line, StarConvex2Line, Spiral2Line, Unroll, UniversalFast];

impl Algorithm {
    pub(crate) const ALL: [Algorithm; 12] = [
        Auto,
        Monotone2Line,
        Histogram2Line,
        StarConvex2Monotone,
        StarConvex2Line,
        Arbitrary2Bounded,
        Bounded2Monotone,
        Universal,
        UniversalFast,
        Unroll,
        Spiral2Monotone,
        Spiral2Line,
    ];

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Auto => "auto",
            Monotone2Line => "monotone2line",
            Histogram2Line => "histogram2line",
            StarConvex2Monotone => "starconvex2monotone",
            StarConvex2Line => "starconvex2line",
            Arbitrary2Bounded => "arbitrary2bounded",
            Bounded2Monotone => "bounded2monotone",
            Universal => "universal",
            UniversalFast => "universal-fast",
            Unroll => "unroll",
            Spiral2Monotone => "spiral2monotone",
            Spiral2Line => "spiral2line",
        }
    }

    pub(crate) fn ends_in_a_line(self) -> bool {
        !matches!(
            self,
            StarConvex2Monotone | Arbitrary2Bounded | Bounded2Monotone | Spiral2Monotone
        )
    }

    /// All that apply to a structure.
    pub(crate) fn applying_to(structure: &Structure) -> Vec<Algorithm> {
        Algorithm::ALL
            .into_iter()
            .filter(|algorithm| algorithm.prepare(structure).is_ok())
            .collect()
    }

    /// Gets ready to run on a structure, or says why it cannot.
    pub(crate) fn prepare(self, structure: &Structure) -> Result<Planner, String> {
        self.prepare_with(structure, Triangles::Paper)
    }

    fn prepare_with(self, structure: &Structure, triangles: Triangles) -> Result<Planner, String> {
        if let Some(id) = structure.first_expanded() {
            return Err(format!(
                "amoebot {id} is expanded, and the algorithms start from contracted ones"
            ));
        }
        let centre = || {
            star_centre(structure).ok_or("it is not star-convex: no amoebot has all its shortest paths to the others occupied")
        };
        let spiral = || {
            Spiral::of(structure).ok_or("it is not a spiral: no path through all its amoebots winds outwards with every corner turning the same way")
        };
        let body: Planner = match self {
            Auto => return Ok(Box::new(auto)),
            Monotone2Line => {
                let columns = Columns::monotone(structure).next();
                let columns =
                    columns.ok_or("it is not monotone: on each axis some section has a gap")?;
                Box::new(|builder| monotone::to_line(builder, columns))
            }
            Histogram2Line => {
                let columns = Columns::histogram(structure);
                let columns = columns.ok_or(
                    "it is not a histogram: on no axis do its columns all stand on one line",
                )?;
                Box::new(move |builder| monotone::histogram_to_line(builder, &columns))
            }
            StarConvex2Monotone => {
                let centre = centre()?;
                Box::new(move |builder| monotone::star_to_monotone(builder, centre))
            }
            StarConvex2Line => {
                let centre = centre()?;
                by_way_of(StarConvex2Monotone, move |builder| {
                    monotone::star_to_monotone(builder, centre)
                })
            }
            Arbitrary2Bounded => Box::new(universal::arbitrary_to_bounded),
            Bounded2Monotone => {
                let (_, axes) = fewest_sections(structure);
                Box::new(move |builder| universal::bounded_to_monotone(builder, axes))
            }
            Universal => Box::new(universal::as_in_the_paper),
            UniversalFast => Box::new(fast::universal),
            Unroll => {
                let spiral = spiral()?;
                Box::new(|builder| spiral::unroll(builder, spiral))
            }
            Spiral2Monotone => {
                let spiral = spiral()?;
                Box::new(move |builder| spiral::to_monotone(builder, spiral, triangles))
            }
            Spiral2Line => {
                let spiral = spiral()?;
                by_way_of(Spiral2Monotone, move |builder| {
                    spiral::to_monotone(builder, spiral, triangles)
                })
            }
        };
        Ok(Box::new(move |builder| {
            let outer = builder.record.algorithms.len();
            let flow = builder.within(self.span(), body);
            builder.record.algorithms.truncate(outer);
            builder.record.algorithms.push(self);
            flow
        }))
    }

    pub(crate) fn span(self) -> Span {
        Span::new(self.name(), Members::Everyone)
    }
}

impl Builder {
    /// Runs an algorithm as a part of the current step. One that does not apply is a fault.
    pub(crate) fn run(&mut self, algorithm: Algorithm) -> Flow {
        match algorithm.prepare(self.structure()) {
            Ok(planner) => planner(self),
            Err(why) => self.refuse(algorithm.span(), format!("{algorithm} does not apply: {why}")),
        }
    }
}

/// To a line through a monotone structure.
fn by_way_of(first: Algorithm, body: impl FnOnce(&mut Builder) -> Flow + 'static) -> Planner {
    Box::new(move |builder| {
        builder.within(first.span(), body)?;
        if builder.structure().is_line() { Ok(()) } else { builder.run(Monotone2Line) }
    })
}

fn auto(builder: &mut Builder) -> Flow {
    let prepare = |algorithm: Algorithm, builder: &Builder| {
        algorithm.prepare_with(builder.structure(), Triangles::Quick).ok()
    };
    let mut best = (UniversalFast, MAX_ROUNDS);
    for algorithm in CANDIDATES {
        let is_alone = algorithm == UniversalFast && best.0 == UniversalFast;
        if best.1 > 0
            && !is_alone
            && let Some(planner) = prepare(algorithm, builder)
            && let Some(rounds) = builder.trial(best.1 - 1, planner)
        {
            best = (algorithm, rounds);
        }
    }
    prepare(best.0, builder).expect("it has been tried, or applies to anything")(builder)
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
        Algorithm::ALL.into_iter().find(named).ok_or_else(|| {
            let cure = suggest(name, &Algorithm::ALL.map(Algorithm::name));
            Error::new(format!("unknown algorithm {}", quoted(name))).cure(cure)
        })
    }
}
