//! How one draft differs from another, in memory that grows with the difference.

use std::sync::Arc;

use super::draft::{Basis, Draft, Drawing, Goal};
use super::entry::Entry;
use super::revision::Revision;
use super::rounds::Bond;
use crate::model::{Assignments, Body, SpanId, Spans};
use crate::plan::Algorithm;

/// What makes one draft into another.
pub(super) struct Difference {
    pub revision: Revision,
    basis: Arc<Basis>,
    spans: SpansChange,
    variables: VariablesChange,
    algorithm: Option<Algorithm>,
    is_to_end_in_a_line: bool,
    start: ListChange<Body>,
    target: ListChange<Body>,
    entries: ListChange<Arc<Entry>>,
    kept: ListChange<(usize, Bond)>,
}

impl Difference {
    pub fn between(from: &Draft, to: &Draft) -> Difference {
        Difference {
            revision: to.revision,
            basis: to.basis.clone(),
            spans: SpansChange::between(&from.spans, &to.spans),
            variables: VariablesChange::between(&from.variables, &to.variables),
            algorithm: to.algorithm,
            is_to_end_in_a_line: matches!(to.goal, Goal::Line),
            start: ListChange::between_drawings(Some(&from.start), Some(&to.start)),
            target: ListChange::between_drawings(from.goal.drawing(), to.goal.drawing()),
            entries: ListChange::between(&from.entries, &to.entries, Arc::ptr_eq),
            kept: ListChange::between(&from.kept, &to.kept, PartialEq::eq),
        }
    }

    /// Whether it leaves the scenario that `from` holds as it is.
    pub fn changes_nothing_in(&self, from: &Draft) -> bool {
        let has_the_same_lists =
            self.start.is_empty() && self.target.is_empty() && self.entries.is_empty();
        has_the_same_lists
            && matches!(&self.spans, SpansChange::Moved(runs) if runs.is_empty())
            && matches!(self.variables, VariablesChange::None)
            && self.algorithm == from.algorithm
            && self.is_to_end_in_a_line == matches!(from.goal, Goal::Line)
    }

    pub fn applied_to(&self, from: &Draft) -> Draft {
        let goal = match self.target.applied_to_drawing(from.goal.drawing()) {
            Some(drawing) => Goal::Drawn(drawing),
            None if self.is_to_end_in_a_line => Goal::Line,
            None => Goal::Nothing,
        };
        Draft {
            basis: self.basis.clone(),
            revision: self.revision,
            start: self.start.applied_to_drawing(Some(&from.start)).expect("a start is not empty"),
            goal,
            entries: self.entries.applied_to(from.entries.clone()),
            kept: self.kept.applied_to(from.kept.clone()),
            spans: self.spans.applied_to(&from.spans),
            variables: self.variables.applied_to(&from.variables),
            algorithm: self.algorithm,
        }
    }
}

/// What makes one list into another: all between the start and the end that they share.
struct ListChange<T> {
    old: std::ops::Range<usize>,
    new: Vec<T>,
}

impl<T: Clone> ListChange<T> {
    fn between(from: &[T], to: &[T], is_same: impl Fn(&T, &T) -> bool) -> ListChange<T> {
        let front = from.iter().zip(to).take_while(|(a, b)| is_same(a, b)).count();
        let ends = from[front..].iter().rev().zip(to[front..].iter().rev());
        let back = ends.take_while(|(a, b)| is_same(a, b)).count();
        ListChange { old: front..from.len() - back, new: to[front..to.len() - back].to_vec() }
    }

    fn is_empty(&self) -> bool {
        self.old.is_empty() && self.new.is_empty()
    }

    fn applied_to(&self, mut list: Vec<T>) -> Vec<T> {
        list.splice(self.old.clone(), self.new.iter().cloned());
        list
    }
}

fn bodies(drawing: Option<&Drawing>) -> Vec<Body> {
    drawing.map_or(Vec::new(), |drawing| drawing.structure.bodies().collect())
}

impl ListChange<Body> {
    fn between_drawings(from: Option<&Drawing>, to: Option<&Drawing>) -> ListChange<Body> {
        match from.zip(to) {
            Some((from, to)) if Arc::ptr_eq(&from.structure, &to.structure) => {
                ListChange { old: 0..0, new: Vec::new() }
            }
            _ => ListChange::between(&bodies(from), &bodies(to), Body::eq),
        }
    }

    fn applied_to_drawing(&self, drawing: Option<&Drawing>) -> Option<Drawing> {
        if self.is_empty() {
            return drawing.cloned();
        }
        let bodies = self.applied_to(bodies(drawing));
        if bodies.is_empty() { None } else { Some(Drawing::new(&bodies)) }
    }
}

enum SpansChange {
    /// An inserted step moves all later spans. Each run is a number of spans in a row, and the
    /// rounds by which their begins and ends move. There is none if nothing moves.
    Moved(Vec<(usize, [i32; 2])>),
    Replaced(Arc<Spans>),
}

impl SpansChange {
    fn between(from: &Arc<Spans>, to: &Arc<Spans>) -> SpansChange {
        if Arc::ptr_eq(from, to) || from == to {
            return SpansChange::Moved(Vec::new());
        }
        let mut runs: Vec<(usize, [i32; 2])> = Vec::new();
        for ((_, old), (_, new)) in from.iter().zip(to.iter()) {
            let by =
                [new.begin.wrapping_sub(old.begin) as i32, new.end.wrapping_sub(old.end) as i32];
            match runs.last_mut() {
                Some((length, own)) if *own == by => *length += 1,
                _ => runs.push((1, by)),
            }
        }
        let moved = SpansChange::Moved(runs);
        if moved.applied_to(from) == *to { moved } else { SpansChange::Replaced(to.clone()) }
    }

    fn applied_to(&self, from: &Arc<Spans>) -> Arc<Spans> {
        let runs = match self {
            SpansChange::Replaced(spans) => return spans.clone(),
            SpansChange::Moved(runs) => runs,
        };
        let mut spans = from.clone();
        let moves = runs.iter().flat_map(|&(length, by)| std::iter::repeat_n(by, length));
        for (id, [begin, end]) in (0..).map(SpanId).zip(moves) {
            let span = &mut Arc::make_mut(&mut spans)[id];
            span.begin = span.begin.wrapping_add_signed(begin);
            span.end = span.end.wrapping_add_signed(end);
        }
        spans
    }
}

enum VariablesChange {
    None,
    /// An inserted step moves all that are set after `done` rounds.
    Shifted {
        done: usize,
        rounds: i32,
    },
    Replaced(Assignments),
}

impl VariablesChange {
    fn between(from: &Assignments, to: &Assignments) -> VariablesChange {
        if from == to {
            return VariablesChange::None;
        }
        // The earliest entry that has moved suggests a shift, which then has to prove itself.
        let times = from.iter().zip(to.iter()).map(|(old, new)| (old.at, new.at));
        if let Some((old @ 1.., new)) = times.filter(|(old, new)| old != new).min() {
            let (done, rounds) = (old as usize - 1, new.wrapping_sub(old) as i32);
            let shifted = VariablesChange::Shifted { done, rounds };
            if shifted.applied_to(from) == *to {
                return shifted;
            }
        }
        VariablesChange::Replaced(to.clone())
    }

    fn applied_to(&self, from: &Assignments) -> Assignments {
        let mut variables = from.clone();
        match self {
            VariablesChange::None => {}
            &VariablesChange::Shifted { done, rounds } => variables.shift_after(done, rounds),
            VariablesChange::Replaced(all) => variables = all.clone(),
        }
        variables
    }
}
