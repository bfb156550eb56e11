//! Getting an algorithm ready for a start, running it, and `auto`.

use super::table::{NAMES, Name};
use super::{fast, monotone};
use crate::error::{Error, ErrorKind};
use crate::model::{Members, Span, Structure};
use crate::plan::{Algorithm, Builder, Flow, MAX_ROUNDS, Triangles};

/// An algorithm that has read its start and is ready to run on it.
pub(crate) type Ready = Box<dyn FnOnce(&mut Builder) -> Flow>;

/// That, or why the algorithm does not apply.
pub(super) type Prepared = Result<Ready, &'static str>;

/// What can be told of an algorithm's rounds without running it.
pub(super) enum Foresight {
    DoesNotApply,
    Rounds(usize),
    /// Another candidate takes no more.
    NoBetter,
    Unknown,
}

pub(crate) struct Planner {
    pub algorithm: Algorithm,
    pub(super) prepare: fn(&Structure, Triangles) -> Prepared,
    pub(super) ends_in_a_line: bool,
    pub(super) in_auto: Option<Candidate>,
}

/// What `auto` needs of an algorithm to choose it.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// The lower wins a tie.
    pub rank: u8,
    pub foresee: fn(&Structure) -> Foresight,
}

impl Algorithm {
    pub(crate) fn all() -> impl Iterator<Item = Algorithm> {
        NAMES.iter().filter_map(|name| Some(name.planner.as_ref()?.algorithm))
    }

    pub(crate) fn entry(self) -> (&'static Name, &'static Planner) {
        let mut planners = NAMES.iter().filter_map(|name| Some((name, name.planner.as_ref()?)));
        planners.find(|(_, planner)| planner.algorithm == self).expect("the table has them all")
    }

    pub(crate) fn ends_in_a_line(self) -> bool {
        self.entry().1.ends_in_a_line
    }

    pub(crate) fn applying_to(structure: &Structure) -> Vec<Algorithm> {
        Algorithm::all().filter(|algorithm| algorithm.prepare(structure).is_ok()).collect()
    }

    /// Gets ready to run on a structure, or says why it cannot.
    pub(crate) fn prepare(self, structure: &Structure) -> Result<Ready, String> {
        self.prepare_with(structure, Triangles::Paper)
    }

    /// The same, as an error that says `which` structure it is, and what would apply.
    pub(crate) fn ready_for(self, structure: &Structure, which: &str) -> Result<Ready, Error> {
        self.prepare(structure).map_err(|why| {
            let names: Vec<_> =
                Algorithm::applying_to(structure).iter().map(|a| a.name()).collect();
            Error::of(
                ErrorKind::DoesNotApply,
                format!("{self} does not apply to the {which}: {why}"),
            )
            .cure(format!("these do: {}", names.join(", ")))
        })
    }

    fn prepare_with(self, structure: &Structure, triangles: Triangles) -> Result<Ready, String> {
        let takes_any = matches!(self, Algorithm::Auto | Algorithm::Settle);
        if let Some(id) = structure.first_expanded().filter(|_| !takes_any) {
            return Err(format!("amoebot {id} is expanded, and it starts from contracted ones"));
        }
        let body = (self.entry().1.prepare)(structure, triangles)?;
        if self == Algorithm::Auto {
            return Ok(body);
        }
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
            Ok(ready) => ready(self),
            Err(why) => self.refuse(algorithm.span(), format!("{algorithm} does not apply: {why}")),
        }
    }
}

/// To a line, through the monotone structure that `first` gives.
pub(super) fn by_way_of(first: Algorithm, structure: &Structure, triangles: Triangles) -> Prepared {
    let body = (first.entry().1.prepare)(structure, triangles)?;
    Ok(Box::new(move |builder| {
        builder.within(first.span(), body)?;
        // Only `auto` may leave the paper's way, and it asks for quick triangles.
        let rounds =
            |foresight| if let Foresight::Rounds(rounds) = foresight { rounds } else { MAX_ROUNDS };
        let state = builder.structure();
        if state.is_line() {
            Ok(())
        } else if triangles == Triangles::Quick
            && first == Algorithm::Spiral2Monotone
            && rounds(fast::turns::foresee(state)) < rounds(monotone::foresee(state))
        {
            builder.run(Algorithm::Monotone2LineFast)
        } else {
            builder.run(Algorithm::Monotone2Line)
        }
    }))
}

/// Runs the candidate of the fewest rounds. Only those that cannot foresee theirs are tried out.
pub(super) fn auto(builder: &mut Builder) -> Flow {
    if builder.structure().first_expanded().is_some() {
        builder.within(Algorithm::Settle.span(), super::settle::settle)?;
    }
    let prepare = |algorithm: Algorithm, builder: &Builder| {
        algorithm.prepare_with(builder.structure(), Triangles::Quick).ok()
    };
    let mut candidates: Vec<(Algorithm, Candidate)> =
        Algorithm::all().filter_map(|a| Some((a, a.entry().1.in_auto?))).collect();
    candidates.sort_by_key(|(_, candidate)| candidate.rank);
    // The last applies to anything, and needs no trial if it has no rival.
    let last = candidates[candidates.len() - 1].0;
    let mut best = (last, MAX_ROUNDS);
    for (algorithm, candidate) in candidates {
        if best.1 == 0 || best.0 == algorithm {
            break;
        }
        let rounds = match (candidate.foresee)(builder.structure()) {
            Foresight::DoesNotApply | Foresight::NoBetter => None,
            Foresight::Rounds(rounds) => Some(rounds).filter(|&rounds| rounds < best.1),
            Foresight::Unknown => {
                prepare(algorithm, builder).and_then(|ready| builder.trial(best.1 - 1, ready))
            }
        };
        best = rounds.map_or(best, |rounds| (algorithm, rounds));
    }
    prepare(best.0, builder).expect("it is known to apply")(builder)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes::Kind;

    #[test]
    fn what_is_foreseen_comes_true() {
        let kinds = [
            Kind::Monotone,
            Kind::Histogram,
            Kind::StarConvex,
            Kind::Convex,
            Kind::Spiral,
            Kind::Blob,
        ];
        let mut foreseen = 0;
        for (kind, seed) in kinds.into_iter().cycle().zip(0..1200) {
            let start =
                kind.generate(1 + seed as usize / 6 % [9, 150][seed as usize / 600], seed).unwrap();
            for algorithm in Algorithm::all() {
                let Some(candidate) = algorithm.entry().1.in_auto else { continue };
                let ready = algorithm.prepare_with(&start, Triangles::Quick).ok();
                let rounds = ready.and_then(|ready| Builder::new(start.clone()).trial(999, ready));
                match (candidate.foresee)(&start) {
                    Foresight::DoesNotApply => assert_eq!(rounds, None, "{algorithm}: {start:?}"),
                    Foresight::Rounds(n) => assert_eq!(rounds, Some(n), "{algorithm}: {start:?}"),
                    Foresight::Unknown | Foresight::NoBetter => continue,
                }
                foreseen += usize::from(rounds.is_some());
            }
        }
        assert!(foreseen > 3000, "{foreseen}");
    }
}
