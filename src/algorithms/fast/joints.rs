//! The quickest way from a monotone structure to a line: `monotone2line-fast`, or the paper's rules
//! with the axis and the horizontal bonds that take the fewest rounds. The paper leaves both open.

use std::cell::OnceCell;

use super::turns::Unfolding;
use crate::algorithms::monotone::{apply_rules, rounds, rule0};
use crate::model::{Round, Structure};
use crate::plan::{Algorithm, Builder, Film, Flow};
use crate::shapes::Columns;

pub(crate) struct Straightening {
    pub rounds: usize,
    way: Way,
}

enum Way {
    Rules { lift: Film<Round>, columns: Columns, joints: Vec<i32> },
    Unfolding(Unfolding),
}

/// A start, for the several candidates of `auto` that ask how it would be straightened.
pub(crate) struct Survey<'a> {
    pub structure: &'a Structure,
    straightening: OnceCell<Option<Straightening>>,
}

impl Survey<'_> {
    pub fn of(structure: &Structure) -> Survey<'_> {
        Survey { structure, straightening: OnceCell::new() }
    }

    /// There is none for a structure that is not monotone.
    pub fn straightening(&self) -> Option<&Straightening> {
        self.straightening.get_or_init(|| Straightening::shortest(self.structure)).as_ref()
    }
}

impl Straightening {
    /// There is none for a structure that is not monotone. The paper's rules win a tie.
    pub fn shortest(structure: &Structure) -> Option<Straightening> {
        let options = Columns::monotone(structure).flat_map(|mut columns| {
            let unfolding = Unfolding::of(&columns);
            let ours = Straightening { rounds: unfolding.rounds(), way: Way::Unfolding(unfolding) };
            let lift = rule0(&mut columns);
            let (rounds, joints) = best_joints(&columns);
            let rounds = lift.beats.len() + rounds;
            [ours, Straightening { rounds, way: Way::Rules { lift, columns, joints } }]
        });
        options.min_by_key(|option| (option.rounds, option.is_an_unfolding()))
    }

    pub fn is_an_unfolding(&self) -> bool {
        matches!(self.way, Way::Unfolding(_))
    }

    pub fn run(self, builder: &mut Builder) -> Flow {
        match self.way {
            Way::Unfolding(unfolding) => builder
                .within(Algorithm::Monotone2LineFast.span(), |builder| unfolding.run(builder)),
            Way::Rules { lift, columns, joints } => {
                builder.within(Algorithm::Monotone2Line.span(), |builder| {
                    builder.play(lift)?;
                    builder.play(apply_rules(&columns, &joints))
                })
            }
        }
    }
}

/// The rounds depend on the parity of the parts beyond the bonds, and on whether there are any.
/// So the two lowest and the two highest bonds are the ones to try.
fn best_joints(columns: &Columns) -> (usize, Vec<i32>) {
    let last = columns.len() - 1;
    let choices = |k: usize| match k {
        0 => [columns.bottom(0); 4],
        _ if k > last => [columns.top(last); 4],
        _ => {
            let low = columns.bottom(k - 1).max(columns.bottom(k));
            let high = columns.top(k - 1).min(columns.top(k));
            [low, high.min(low + 1), low.max(high - 1), high]
        }
    };
    // For each choice right of a column: the slowest column so far, and the choice on its left.
    let mut table: Vec<[(u8, u8); 4]> = vec![[(0, 0); 4]];
    for k in 0..=last {
        let (m, left) = (columns.column(k).len(), choices(k));
        let index = |row: i32| (row - columns.bottom(k)) as usize;
        let best = |r: i32| {
            let by =
                |l: usize| (table[k][l].0.max(rounds(m, index(left[l]), index(r)) as u8), l as u8);
            (1..4).map(by).fold(by(0), Ord::min)
        };
        table.push(choices(k + 1).map(best));
    }
    let (total, mut choice) = table[last + 1][0];
    let mut joints = vec![0; last];
    for k in (1..=last).rev() {
        joints[k - 1] = choices(k)[usize::from(choice)];
        choice = table[k][usize::from(choice)].1;
    }
    (usize::from(total), joints)
}
