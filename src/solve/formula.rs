//! Clauses, and the solver that they go into.

use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

pub(super) use batsat::Lit;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, Theory, lbool};
use rustc_hash::FxHashMap;

use crate::plan::Progress;

/// Ends a call of the solver. Slices are counted in conflicts, so that a search is repeatable.
struct Slice {
    conflicts_left: u64,
    progress: Arc<Progress>,
}

impl Callbacks for Slice {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if kind != ClauseKind::Axiom {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.progress.stop.load(Relaxed)
    }
}

pub(super) struct Formula {
    solver: Solver<Slice>,
    /// Always true.
    pub yes: Lit,
    buffer: Vec<Lit>,
}

/// Variables by a key. One that is not there is false.
pub(super) struct Table<K> {
    lits: FxHashMap<K, Lit>,
    no: Lit,
}

impl<K: Hash + Eq> Table<K> {
    pub fn new(formula: &Formula) -> Table<K> {
        Table { lits: FxHashMap::default(), no: !formula.yes }
    }

    pub fn get(&self, key: K) -> Lit {
        self.lits.get(&key).copied().unwrap_or(self.no)
    }

    pub fn has(&self, key: K) -> bool {
        self.lits.contains_key(&key)
    }

    pub fn set(&mut self, key: K, lit: Lit) -> Lit {
        self.lits.insert(key, lit);
        lit
    }
}

impl Formula {
    pub fn new(progress: Arc<Progress>) -> Formula {
        let slice = Slice { conflicts_left: 0, progress };
        // Both were tuned on the benchmark. Propagation takes most of the time, so few learnt clauses pay.
        let options =
            SolverOpts { var_decay: 0.9, learntsize_factor: 0.03, ..SolverOpts::default() };
        let mut solver = Solver::new(options, slice);
        let yes = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![yes]);
        Formula { solver, yes, buffer: Vec::new() }
    }

    /// From then on it takes no more clauses, which can be seconds of work, and solves nothing.
    fn is_stopped(&self) -> bool {
        self.solver.cb().progress.stop.load(Relaxed)
    }

    pub fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        if self.is_stopped() {
            return;
        }
        self.buffer.clear();
        self.buffer.extend(lits);
        if !self.buffer.contains(&self.yes) {
            self.solver.add_clause_reuse(&mut self.buffer);
        }
    }

    /// If all of the first hold, one of the second does.
    pub fn implies<const N: usize>(&mut self, all: [Lit; N], any: impl IntoIterator<Item = Lit>) {
        self.clause(all.map(|lit| !lit).into_iter().chain(any));
    }

    /// A literal that is true just if one of these is.
    pub fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let lits: Vec<Lit> = lits.into_iter().filter(|&lit| lit != !self.yes).collect();
        match lits[..] {
            [] => !self.yes,
            [only] => only,
            _ => {
                let any = self.fresh();
                lits.iter().for_each(|&lit| self.implies([lit], [any]));
                self.implies([any], lits);
                any
            }
        }
    }

    /// Pair by pair for a few. Of many, one group at most has one.
    pub fn at_most_one(&mut self, lits: impl IntoIterator<Item = Lit>) {
        const GROUP: usize = 6;
        let lits: Vec<Lit> = lits.into_iter().filter(|&lit| lit != !self.yes).collect();
        if lits.len() > 2 * GROUP {
            let mut groups = Vec::new();
            for group in lits.chunks(GROUP) {
                self.at_most_one(group.iter().copied());
                groups.push(self.any(group.iter().copied()));
            }
            return self.at_most_one(groups);
        }
        for (index, &first) in lits.iter().enumerate() {
            lits[..index].iter().for_each(|&second| self.clause([!first, !second]));
        }
    }

    /// For each number from 1 on, a literal that is true just if at least so many of these are.
    pub fn tally(&mut self, lits: &[Lit], most: usize) -> Vec<Lit> {
        if lits.len() < 2 {
            return lits.to_vec();
        }
        let (left, right) = lits.split_at(lits.len() / 2);
        let (left, right) = (self.tally(left, most), self.tally(right, most));
        let sum: Vec<Lit> = (0..lits.len().min(most)).map(|_| self.fresh()).collect();
        let yes = self.yes;
        let at_least = |tally: &[Lit], n: usize| {
            n.checked_sub(1).map_or(yes, |k| *tally.get(k).unwrap_or(&!yes))
        };
        for (a, b) in (0..=left.len()).flat_map(|a| (0..=right.len()).map(move |b| (a, b))) {
            self.implies(
                [at_least(&left, a), at_least(&right, b)],
                [at_least(&sum, (a + b).min(most))],
            );
            if a + b < most {
                self.implies(
                    [at_least(&sum, a + b + 1)],
                    [at_least(&left, a + 1), at_least(&right, b + 1)],
                );
            }
        }
        sum
    }

    /// Whether it can be satisfied, if that is found within some conflicts.
    pub fn solve(&mut self, theory: &mut impl Theory, conflicts: u64) -> Option<bool> {
        if self.is_stopped() {
            return None;
        }
        // The solver starts each slice with short restarts again, so the slices must grow.
        self.solver.cb_mut().conflicts_left = conflicts + self.solver.num_conflicts() / 4;
        let outcome = self.solver.solve_limited_th(theory, &[]);
        (outcome != lbool::UNDEF).then_some(outcome == lbool::TRUE)
    }

    /// How much it has done, in a unit that goes with time.
    pub fn effort(&self) -> u64 {
        self.solver.num_propagations()
    }

    /// In the latest model.
    pub fn holds(&self, lit: Lit) -> bool {
        self.solver.value_lit(lit) == lbool::TRUE
    }
}
