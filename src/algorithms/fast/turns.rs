//! `monotone2line-fast`, and its second stage: every step of a path turns into one direction.
//!
//! An amoebot turns a step beside it by 60 degrees in two rounds. It expands by the difference of
//! the two directions and carries the rest of the path, and then contracts on the new bond:
//!
//! ```text
//!      b        A b      a b      NE turns into E, by an expansion SE.
//!     a          A
//! ```
//!
//! A step SW is 120 degrees from E. Its two amoebots turn it one after the other, and the second
//! expands in the round in which the first contracts.

use super::path::Path;
use crate::algorithms::ready::{Foresight, Prepared};
use crate::grid::Dir::{self, E, NE, SE, SW};
use crate::grid::DirSet;
use crate::model::{End, Members, Round, Slot, Span, Structure};
use crate::plan::{Builder, Flow};
use crate::shapes::Columns;

pub(super) struct Unfolding {
    path: Path,
    turns: Turns,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Turns {
    Straight,
    /// No step is more than 60 degrees from this direction.
    Once(Dir),
    Twice,
}

/// What an amoebot turns in one wave: the step behind it, the one ahead, or both.
#[derive(Clone, Copy, Default)]
struct Duty {
    growth: Option<Dir>,
    behind: bool,
    ahead: bool,
}

pub(in crate::algorithms) fn prepare(start: &Structure) -> Prepared {
    let unfolding = Unfolding::shortest(start);
    let unfolding = unfolding.ok_or("it is not monotone: on each axis some section has a gap")?;
    Ok(Box::new(|builder| unfolding.run(builder)))
}

/// Where the paper's rules are as quick, `auto` stays with them.
pub(in crate::algorithms) fn foresee(start: &super::Survey) -> Foresight {
    match start.straightening() {
        Some(shortest) if shortest.is_an_unfolding() => Foresight::Rounds(shortest.rounds),
        Some(_) => Foresight::NoBetter,
        None => Foresight::DoesNotApply,
    }
}

impl Unfolding {
    fn shortest(start: &Structure) -> Option<Unfolding> {
        Columns::monotone(start)
            .map(|columns| Unfolding::of(&columns))
            .min_by_key(Unfolding::rounds)
    }

    pub fn of(columns: &Columns) -> Unfolding {
        let path = Path::through(columns);
        let used: DirSet = path.steps.iter().copied().collect();
        let turns = match (used.has(NE), used.has(SW)) {
            _ if used.iter().count() < 2 => Turns::Straight,
            (_, false) => Turns::Once(E),
            (false, true) => Turns::Once(SE),
            (true, true) => Turns::Twice,
        };
        Unfolding { path, turns }
    }

    pub fn rounds(&self) -> usize {
        let turning = match self.turns {
            Turns::Straight => 0,
            Turns::Once(_) => 2,
            Turns::Twice => 3,
        };
        self.path.rounds() + turning
    }

    pub fn run(self, builder: &mut Builder) -> Flow {
        let Unfolding { mut path, turns } = self;
        // With the middle at rest, the line spreads both ways.
        let anchor = Some(path.ids[path.ids.len() / 2].tail());
        builder.play(path.split_hairs().anchored(anchor))?;
        let (name, waves) = match turns {
            Turns::Straight => return Ok(()),
            Turns::Once(onto) => ("turn", vec![once(&path.steps, onto)]),
            Turns::Twice => ("double-turn", twice(&path.steps).into()),
        };
        builder.within(Span::new(name, Members::Everyone), |builder| {
            (0..=waves.len()).try_for_each(|index| {
                let ending = index.checked_sub(1).map(|before| &waves[before][..]);
                let round = turn(&mut path, ending, waves.get(index).map(Vec::as_slice));
                builder.push(Round { anchor, ..round })
            })
        })
    }
}

fn growth(step: Dir, onto: Dir) -> Option<Dir> {
    (onto.offset() - step.offset()).dir()
}

/// Each turns the step ahead of it.
fn once(steps: &[Dir], onto: Dir) -> Vec<Duty> {
    let duty =
        |&step: &Dir| Duty { growth: growth(step, onto), behind: false, ahead: step != onto };
    steps.iter().map(duty).chain([Duty::default()]).collect()
}

/// The first wave turns NE into E and SW into SE, and the second SE into E.
///
/// Along a stretch of steps SW the amoebots take turns, and each serves both its steps. The last
/// is in the second wave, because the step ahead of it may be SE.
fn twice(steps: &[Dir]) -> [Vec<Duty>; 2] {
    let mut waves = [0, 1].map(|_| vec![Duty::default(); steps.len() + 1]);
    let mut to_go = 0;
    for index in (0..=steps.len()).rev() {
        let ahead = steps.get(index).copied();
        let behind = index > 0 && steps[index - 1] == SW;
        to_go = if ahead == Some(SW) { to_go + 1 } else { 0 };
        let (wave, growth) = match ahead {
            Some(NE) => (0, growth(NE, E)),
            _ if to_go % 2 == 1 => (0, growth(SW, SE)),
            Some(SW | SE) => (1, growth(SE, E)),
            _ => (1, growth(SE, E).filter(|_| behind)),
        };
        waves[wave][index] = Duty { growth, behind, ahead: ahead.is_some_and(|step| step != E) };
    }
    waves
}

/// The round in which one wave contracts on its new bonds, and the next expands.
fn turn(path: &mut Path, ending: Option<&[Duty]>, beginning: Option<&[Duty]>) -> Round {
    let duty =
        |wave: Option<&[Duty]>, index: usize| wave.map_or(Duty::default(), |wave| wave[index]);
    let mut round = Round { keeps_only: true, ..Round::new() };
    for (index, &id) in path.ids.iter().enumerate() {
        let (own, mut onward) = (duty(ending, index), DirSet::NONE);
        if let Some(step) = path.steps.get_mut(index) {
            let next = duty(ending, index + 1);
            let by = own.growth.filter(|_| own.ahead).or(next.growth.filter(|_| next.behind));
            *step = by.and_then(|by| (step.offset() + by.offset()).dir()).unwrap_or(*step);
            onward = path.axes.dir(*step).into();
        }
        let end = if own.growth.is_some() && !own.ahead { End::Head } else { End::Tail };
        round.hold(Slot::new(id, end), onward);
        round.contract.extend(own.growth.map(|_| id));
        if let Some(growth) = duty(beginning, index).growth {
            round.expand_carrying(id, path.axes.dir(growth), onward);
        }
    }
    round
}
