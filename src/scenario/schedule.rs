//! Written steps with written spans, and how the two come together in one plan.

use rustc_hash::{FxHashMap, FxHashSet};

use super::perform::take_step;
use crate::model::{Id, Members, SpanId, Spans};
use crate::plan::{Action, Builder, Length, MAX_ROUNDS, Step, Strand, own_length};

/// The rounds of the spans count from the first step.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Schedule {
    pub steps: Vec<Step>,
    pub spans: Spans,
}

impl Schedule {
    /// A written span adopts the calls and labels in its rounds whose amoebots it includes.
    /// If a step halts, the error says how long the plan would have been.
    pub fn perform(self, builder: &mut Builder) -> Result<(), Length> {
        if let Some(script) = &mut builder.script {
            script.steps.extend(self.steps.iter().cloned());
            script.spans.graft(self.spans.clone(), None, builder.record.done);
            script.parts += usize::from(!self.steps.is_empty() || self.spans.len() > 0);
        }
        let first = builder.record.spans.len();
        builder.record.spans.graft(self.spans, builder.parent, builder.rounds());
        let mut written = Written::new(&builder.record.spans, first, builder.structure().size());
        let mut steps = self.steps.into_iter();
        while let Some(step) = steps.next() {
            let (own, action) = (builder.record.spans.len(), step.action.clone());
            let flow = take_step(builder, step);
            let (begun, outer) = (builder.rounds_begun(), builder.parent);
            let spans = &mut builder.record.spans;
            for id in (own..spans.len()).map(|index| SpanId(index as u32)) {
                if spans[id].parent == outer && first < own {
                    let rounds = (spans[id].begin, spans[id].end.min(begun as u32));
                    let amoebots = amoebots_of(spans, id, &action);
                    spans[id].parent = written.around(spans, rounds, amoebots).or(outer);
                }
            }
            if flow.is_err() {
                return Err(length_with(end_of_step(builder, &action, own), steps.as_slice()));
            }
        }
        Ok(())
    }
}

/// Where the step that has halted would have ended. Its spans are those from `first_span` on.
fn end_of_step(builder: &Builder, action: &Action, first_span: usize) -> Length {
    let begun = builder.rounds_begun();
    if action.is_one_round() {
        return Length::Exactly(begun);
    }
    // Calls that fit know their rounds in advance. A span that is still open does not.
    let ends = builder.record.spans.iter().skip(first_span).map(|(_, span)| span.end as usize);
    match (action, ends.filter(|&end| end <= MAX_ROUNDS).max()) {
        (Action::Calls(strands), Some(end)) => {
            let before = builder.record.steps.last().map_or(0, |taken| taken.before.rounds);
            Length::Exactly(end.max(begun).max(before + own_length(strands)))
        }
        _ => Length::AtLeast(begun),
    }
}

/// The length of a plan with some more steps, which are not carried out.
fn length_with(length: Length, steps: &[Step]) -> Length {
    let single_rounds = steps.iter().filter(|step| step.action.is_one_round()).count();
    match length {
        Length::Exactly(rounds) if single_rounds == steps.len() => {
            Length::Exactly(rounds + single_rounds)
        }
        _ => Length::AtLeast(length.rounds() + single_rounds),
    }
}

/// Whom an outermost span of a step is about, unless that is everyone.
fn amoebots_of(spans: &Spans, id: SpanId, action: &Action) -> Option<Vec<Id>> {
    // A label without movers of its own lists nobody, and stands for what is in it.
    match (spans.listed(id), action) {
        (Some(listed), _) => Some(listed.to_vec()),
        (None, Action::Round(round)) if !round.keeps_only => {
            Some(round.release.iter().flatten().map(|name| name.id).collect())
        }
        (None, Action::Calls(strands)) => {
            let later = (id.0 + 1..spans.len() as u32).map(SpanId);
            let calls = later.filter(|&call| spans[call].parent == Some(id));
            let called = calls.filter_map(|call| spans.listed(call)).flatten().copied();
            let movers =
                strands.iter().flat_map(Strand::own_rounds).flat_map(|own| own.round.movers());
            Some(called.chain(movers).collect())
        }
        (None, _) => None,
    }
}

/// The written spans, as the steps pass through them.
struct Written {
    /// Those that have not begun, the next one last.
    coming: Vec<SpanId>,
    /// The innermost last.
    begun: Vec<SpanId>,
    sets: FxHashMap<Members, FxHashSet<Id>>,
    /// The number of all amoebots.
    size: usize,
}

impl Written {
    fn new(spans: &Spans, first: usize, size: usize) -> Written {
        let mut coming: Vec<SpanId> = (first as u32..spans.len() as u32).map(SpanId).collect();
        coming.sort_by_cached_key(|&id| std::cmp::Reverse((spans[id].begin, id)));
        Written { coming, begun: Vec::new(), sets: FxHashMap::default(), size }
    }

    /// The innermost one that covers some rounds and amoebots. Steps must be asked for in order.
    fn around(
        &mut self,
        spans: &Spans,
        (begin, end): (u32, u32),
        amoebots: Option<Vec<Id>>,
    ) -> Option<SpanId> {
        while let Some(id) = self.coming.pop_if(|&mut id| spans[id].begin <= begin) {
            self.begun.push(id);
        }
        for index in (0..self.begun.len()).rev() {
            let id = self.begun[index];
            if spans[id].end < begin {
                self.begun.remove(index);
            } else if spans[id].end >= end && self.includes(spans, id, amoebots.as_deref()) {
                return Some(id);
            }
        }
        None
    }

    fn includes(&mut self, spans: &Spans, id: SpanId, amoebots: Option<&[Id]>) -> bool {
        let Some(listed) = spans.listed(id) else { return true };
        let set = self.sets.entry(spans[id].members);
        let set = set.or_insert_with(|| listed.iter().copied().collect());
        amoebots.map_or(set.len() == self.size, |ids| ids.iter().all(|id| set.contains(id)))
    }
}
