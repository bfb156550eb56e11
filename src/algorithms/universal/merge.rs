//! Merging pairs of rows: expand across, tunnel the surplus to free columns, contract.
//!
//! ```text
//!    b   d      b C D      A B C D
//!   a c        a C D      A B C D      a b c d
//!   start      phase 1    phase 2      phase 3
//! ```

use super::band::{self, Band, Place, Shift};
use super::rows::{Filling, Rows, overlay};
use crate::grid::{Dir, DirSet, Node};
use crate::model::{Detail, Members, Round, Slot, Span, SpanId, Structure};
use crate::plan::{Builder, Flow};

/// The merge of each pair of rows as the paper has it, five rounds an iteration.
pub(super) fn one_at_a_time(builder: &mut Builder, rows: &Rows, pairs: &[usize]) -> Flow {
    builder.passing(|builder| {
        let merges: Vec<Merge> = pairs.iter().map(|&low| Merge::open(builder, rows, low)).collect();
        let mut expansions = Round::new();
        for merge in &merges {
            let (lower, upper) = merge.both_rows();
            let before = expansions.expand.len();
            overlay(lower, upper).for_each(|column| {
                merge.expand_across(builder.structure(), &mut expansions, column)
            });
            if expansions.expand.len() > before {
                merge.one_round_phase(builder, "merge-phase1", "expand");
            }
        }
        run_unless_idle(builder, expansions)?;

        let mut bands: Vec<Band> = merges
            .iter()
            .map(|merge| Band::new(merge.both_rows().0, merge.both_rows().1))
            .collect();
        let mut working: Vec<(usize, Option<SpanId>)> =
            (0..merges.len()).map(|k| (k, None)).collect();
        while !working.is_empty() {
            let mut tunnels = Vec::new();
            working.retain_mut(|(k, phase)| {
                let own = bands[*k].iterate();
                if own.is_empty() {
                    phase.inspect(|&phase| builder.close(phase));
                    return false;
                }
                let phase = *phase
                    .get_or_insert_with(|| merges[*k].phase(builder, "merge-phase2", "tunnel"));
                tunnels.extend(own.into_iter().map(|tunnel| (&merges[*k], phase, tunnel)));
                true
            });
            builder.passing(|builder| iterate(builder, &tunnels))?;
        }
        contract(builder, rows, &merges, bands.into_iter().map(Band::into_columns))
    })
}

fn iterate(builder: &mut Builder, tunnels: &[(&Merge, SpanId, (i32, i32))]) -> Flow {
    let Some(first) = tunnels.iter().map(|&(.., tunnel)| band::first_round(tunnel)).min() else {
        return Ok(());
    };
    let mut rounds: [Vec<(&Merge, Shift)>; 5] = Default::default();
    for &(merge, phase, tunnel @ (source, free)) in tunnels {
        band::iteration(tunnel, |round, shift| rounds[round].push((merge, shift)));
        let chain = std::iter::once((source, 1)).chain((source..free).map(|x| (x, 0)));
        let (members, own) = (merge.members_at(builder, chain), band::first_round(tunnel));
        builder.record.spans.push(
            Span::new("tunnel", members)
                .during(builder.rounds() + own - first, 5 - own)
                .inside(phase),
        );
    }
    rounds[first..].iter().try_for_each(|shifts| {
        let mut round = Round::new();
        shifts
            .iter()
            .for_each(|&(merge, shift)| merge.shift(builder.structure(), &mut round, shift));
        builder.push(round)
    })
}

pub(crate) fn run_unless_idle(builder: &mut Builder, round: Round) -> Flow {
    if round.movers().next().is_none() { Ok(()) } else { builder.push(round) }
}

/// The last phase: everything above a band drops by one row, so its diagonal bonds must go.
pub(crate) fn contract(
    builder: &mut Builder,
    rows: &Rows,
    merges: &[Merge],
    columns: impl Iterator<Item = impl Iterator<Item = i32>>,
) -> Flow {
    let (middle, diagonal) = (rows.len() / 2, DirSet::from(rows.axes.dir(Dir::NW)));
    let mut round = Round::new();
    round.anchor =
        builder.structure().slot_at(rows.node(rows.row(middle)[0], middle)).map(Into::into);
    for (merge, columns) in merges.iter().zip(columns) {
        merge.one_round_phase(builder, "merge-phase3", "contract");
        let structure = builder.structure();
        for slot in columns.filter_map(|x| structure.slot_at(merge.node((x, 0)))) {
            round.let_go(slot, diagonal);
            round.contract.extend(structure.is_expanded(slot.id()).then_some(slot.id()));
        }
    }
    builder.push(round)?;
    merges.iter().for_each(|merge| builder.close(merge.span));
    Ok(())
}

/// One pair of rows.
pub(crate) struct Merge<'a> {
    rows: &'a Rows,
    low: usize,
    members: Members,
    pub span: SpanId,
}

impl<'a> Merge<'a> {
    pub fn open(builder: &mut Builder, rows: &'a Rows, low: usize) -> Merge<'a> {
        let nodes =
            (low..low + 2).flat_map(|row| rows.row(row).iter().map(move |&x| rows.node(x, row)));
        let members = builder.members_on(nodes);
        let detail = Detail::Rows([low, low + 1].map(|row| rows.row(row).len() as u32));
        Merge {
            rows,
            low,
            members,
            span: builder.open(Span { detail, ..Span::new("merge", members) }),
        }
    }

    pub fn both_rows(&self) -> (&'a [i32], &'a [i32]) {
        (self.rows.row(self.low), self.rows.row(self.low + 1))
    }

    fn node(&self, (x, row): Place) -> Node {
        self.rows.node(x, self.low + row)
    }

    pub fn dir(&self, [from, to]: [Place; 2]) -> Dir {
        (self.node(to) - self.node(from)).dir().expect("the two are neighbours")
    }

    pub fn members_at(
        &self,
        builder: &mut Builder,
        places: impl Iterator<Item = Place>,
    ) -> Members {
        builder.members_on(places.map(|place| self.node(place)))
    }

    fn phase(&self, builder: &mut Builder, name: &'static str, detail: &'static str) -> SpanId {
        builder.open(Span::new(name, self.members).noting(detail).inside(self.span))
    }

    pub fn one_round_phase(&self, builder: &mut Builder, name: &'static str, detail: &'static str) {
        let phase = self.phase(builder, name, detail);
        builder.record.spans[phase].end = builder.record.spans[phase].begin + 1;
    }

    pub fn expand_across(
        &self,
        structure: &Structure,
        round: &mut Round,
        (x, filling): (i32, Filling),
    ) {
        match filling {
            Filling::Lower => self.shift(structure, round, Shift::Grow((x, 0), (x, 1))),
            Filling::Upper => self.shift(structure, round, Shift::Grow((x, 1), (x, 0))),
            Filling::Both => {}
        }
    }

    fn shift(&self, structure: &Structure, round: &mut Round, shift: Shift) {
        let at = |place| structure.slot_at(self.node(place)).expect("the band is as planned");
        match shift {
            Shift::Grow(own, ahead) => {
                round.expand_carrying(at(own).id(), self.dir([own, ahead]), DirSet::NONE)
            }
            Shift::Take(own, ahead) => round.handover.push((at(own).id(), at(ahead).into())),
            Shift::Leave(place) => {
                let slot = at(place);
                round.let_go(slot, DirSet::ALL);
                round.contract.push(slot.id());
                round.anchor = Some(Slot::new(slot.id(), slot.end().other()).into());
            }
        }
    }
}
