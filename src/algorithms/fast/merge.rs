//! Merging pairs of rows with all tunnels under way at once.

use super::spread::Spread;
use crate::algorithms::universal::merge::{Merge, contract, run_unless_idle};
use crate::algorithms::universal::rows::Rows;
use crate::grid::DirSet;
use crate::model::{Round, Span};
use crate::plan::{Builder, Flow};
use crate::primitives::Stride;

/// The merge of each pair of rows with the first two phases in one, and all tunnels at once.
pub(super) fn all_at_once(builder: &mut Builder, rows: &Rows, pairs: &[usize]) -> Flow {
    builder.passing(|builder| {
        let merges: Vec<Merge> = pairs.iter().map(|&low| Merge::open(builder, rows, low)).collect();
        let (mut round, mut streams, mut columns) = (Round::new(), Vec::new(), Vec::new());
        for merge in &merges {
            let (lower, upper) = merge.both_rows();
            let spread = Spread::new(lower, upper);
            let (own, resting) = spread.streams(lower, upper);
            if !resting.is_empty() {
                merge.one_round_phase(builder, "merge-phase1", "expand");
            }
            resting
                .into_iter()
                .for_each(|column| merge.expand_across(builder.structure(), &mut round, column));
            for stream in own {
                let members = merge.members_at(builder, stream.places());
                streams.push((
                    merge,
                    builder.open(Span::new("tunnel", members).inside(merge.span)),
                    stream,
                ));
            }
            columns.push(spread.into_columns());
        }
        loop {
            streams.retain_mut(|(merge, span, stream)| {
                let ids = builder.record.spans.listed(*span).unwrap_or_default();
                let moved = stream.tunnel.advance(|stride| match stride {
                    Stride::Grow(k, node) => {
                        let dir = merge.dir([stream.track[node], stream.track[node + 1]]);
                        round.expand_carrying(ids[k], dir, DirSet::NONE)
                    }
                    Stride::Take(k, _) => round.handover.push((ids[k], ids[k + 1].tail())),
                    Stride::Leave => unreachable!("a stream leaves no node"),
                });
                if !moved {
                    builder.close(*span);
                }
                moved
            });
            run_unless_idle(builder, std::mem::take(&mut round))?;
            if streams.is_empty() {
                return contract(builder, rows, &merges, columns.into_iter());
            }
        }
    })
}
