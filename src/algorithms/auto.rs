//! `auto`: settles expanded amoebots, and runs the candidate of the fewest rounds.

use super::fast::Survey;
use super::ready::{Foresight, Prepared, refuse, run_as, run_stage};
use super::settle::settle_before;
use super::{fast, fold, monotone, spiral};
use crate::model::Structure;
use crate::plan::{Algorithm, Builder, Flow, MAX_ROUNDS, Triangles};

struct Candidate {
    algorithm: Algorithm,
    foresee: fn(&Survey) -> Foresight,
    prepare: fn(&Structure) -> Prepared,
}

/// Those for one class of structures. The earlier wins a tie.
const SPECIALISTS: [Candidate; 6] = [
    Candidate {
        algorithm: Algorithm::Monotone2Line,
        foresee: |start| monotone::foresee(start.structure),
        prepare: monotone::prepare,
    },
    Candidate {
        algorithm: Algorithm::Histogram2Line,
        foresee: |start| monotone::foresee_histogram(start.structure),
        prepare: monotone::prepare_histogram,
    },
    Candidate {
        algorithm: Algorithm::StarConvex2Line,
        foresee: |start| monotone::foresee_star(start.structure),
        prepare: monotone::prepare_star_to_line,
    },
    Candidate {
        algorithm: Algorithm::Spiral2Line,
        foresee: |start| spiral::foresee(start.structure),
        prepare: prepare_quick_spiral,
    },
    Candidate {
        algorithm: Algorithm::Unroll,
        foresee: |start| spiral::foresee_unrolling(start.structure),
        prepare: spiral::prepare_unrolling,
    },
    Candidate {
        algorithm: Algorithm::Monotone2LineFast,
        foresee: fast::turns::foresee,
        prepare: fast::turns::prepare,
    },
];

const FOLD: Candidate = Candidate {
    algorithm: Algorithm::Fold,
    foresee: fold::foresee,
    prepare: |_| Ok(Box::new(fold::run)),
};

/// It applies to every structure, so there is always a choice. It also gives `auto` its bound.
const UNIVERSAL: Candidate = Candidate {
    algorithm: Algorithm::UniversalFast,
    foresee: fast::foresee,
    prepare: |_| Ok(Box::new(fast::universal)),
};

pub(super) fn run(builder: &mut Builder) -> Flow {
    if builder.structure().first_expanded().is_some() {
        builder.within(Algorithm::Settle.span(), |builder| settle_before(builder, run_best))?;
    }
    run_best(builder)
}

fn run_best(builder: &mut Builder) -> Flow {
    let chosen = choose(builder);
    match (chosen.prepare)(builder.structure()) {
        Ok(ready) => run_as(builder, chosen.algorithm, ready),
        Err(why) => refuse(builder, chosen.algorithm, why),
    }
}

fn choose(builder: &Builder) -> &'static Candidate {
    let start = Survey::of(builder.structure());
    // The next candidate wins with fewer rounds than `to_beat`.
    let (mut best, mut to_beat) = (None, MAX_ROUNDS);
    for candidate in &SPECIALISTS {
        if let Some(rounds) = candidate.rounds_below(to_beat, &start, builder) {
            (best, to_beat) = (Some(candidate), rounds);
        }
    }
    // `fold` is asked first, to cut the long trial of `universal-fast` short. It loses a tie to that.
    if let Some(rounds) = FOLD.rounds_below(to_beat, &start, builder) {
        (best, to_beat) = (Some(&FOLD), rounds + 1);
    }
    match best {
        Some(best) if UNIVERSAL.rounds_below(to_beat, &start, builder).is_none() => best,
        _ => &UNIVERSAL,
    }
}

impl Candidate {
    /// Its rounds, if it applies and they are fewer than `limit`. It is tried out only if they
    /// cannot be foreseen.
    fn rounds_below(&self, limit: usize, start: &Survey, builder: &Builder) -> Option<usize> {
        if limit == 0 {
            return None;
        }
        match (self.foresee)(start) {
            Foresight::Rounds(rounds) if rounds < limit => Some(rounds),
            Foresight::Unknown => builder.trial(limit - 1, (self.prepare)(start.structure).ok()?),
            _ => None,
        }
    }
}

/// `spiral2line` with quick triangles, and with the quicker way on from the monotone structure.
fn prepare_quick_spiral(start: &Structure) -> Prepared {
    let to_monotone = spiral::prepare(start, Triangles::Quick)?;
    Ok(Box::new(|builder| {
        builder.within(Algorithm::Spiral2Monotone.span(), to_monotone)?;
        match fast::turns::foresee(&Survey::of(builder.structure())) {
            Foresight::Rounds(_) => {
                run_stage(builder, Algorithm::Monotone2LineFast, fast::turns::prepare)
            }
            _ => monotone::finish(builder),
        }
    }))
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
            for Candidate { algorithm, foresee, prepare } in
                SPECIALISTS.iter().chain([&FOLD, &UNIVERSAL])
            {
                let ready = prepare(&start).ok();
                let rounds = ready.and_then(|ready| Builder::new(start.clone()).trial(999, ready));
                match foresee(&Survey::of(&start)) {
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
