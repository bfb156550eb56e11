//! The spans of a halving, which tell the debugger who does what.

use super::halving::{Halving, Roles};
use crate::model::{Detail, Members, Span, Spans};

pub(super) fn spans_of(halving: &Halving) -> Spans {
    let Roles { carriers, partners, loose } = &halving.roles;
    let last = halving.rounds.len() - 1;
    let mut spans = Spans::default();

    let detail = Detail::Halving([halving.rows_before, halving.after.len()].map(|n| n as u32));
    let halve = Span { detail, ..Span::new("halve", Members::Everyone) };
    let halve = spans.push(halve.during(0, last + 1));

    let detail = Detail::Roles([carriers.len(), loose.len()].map(|n| n as u32));
    let phase = |name, members, detail| Span { detail, ..Span::new(name, members).inside(halve) };
    let with_a_role = spans.list([carriers, loose, partners].into_iter().flatten().copied());
    let widening = with_a_role.part(0..carriers.len() + loose.len());
    spans.push(phase("stretch", widening, detail.clone()).during(0, 1));
    if last > 1 {
        spans.push(phase("squeeze", with_a_role, detail).during(1, last - 1));
    }
    let contracting = spans.list(halving.rounds[last].contract.iter().copied());
    spans.push(phase("collapse", contracting, Detail::None).during(last, 1));
    spans
}
