//! Which of the amoebots that expand in a pose do so by handover.
//!
//! ```text
//!   before       by handover       by expansion and contraction
//!         t            t                 t
//!        /            /
//!   c---x===x    c===c---x         c===c---x
//! ```
//!
//! The pose is the same both ways, but other bonds can stay: a handover keeps that of `t`, and an
//! expansion can carry a load. So each pair is a choice, and the choices must hold all together.

use rustc_hash::FxHashMap;

use crate::grid::{Dir, Node};
use crate::model::{Body, Id, Offsets, Slot, Structure};

/// How many sets of choices are tried. The first nearly always does.
const PATIENCE: usize = 2000;

/// A handover that would give the two their bodies.
struct Candidate {
    taker: Id,
    given: Slot,
    /// Where the given node is in the pose.
    taken: Node,
    /// The candidates that share an amoebot with it.
    rivals: Vec<usize>,
}

/// That the candidate of this number is made, or is not.
type Choice = (usize, bool);

/// A bond that can stay under some choices, between two sets of amoebots that hold in any case.
struct Link {
    ends: [u32; 2],
    needs: Vec<Choice>,
}

struct Search {
    candidates: Vec<Candidate>,
    /// By candidate: whether it keeps at least as many bonds as it loses.
    is_promising: Vec<bool>,
    links: Vec<Link>,
    sets: usize,
    made: Vec<Option<bool>>,
    patience: usize,
}

/// Handovers with which the pose holds together, or the likeliest ones if it does with none.
/// There is no answer if the search has to give up.
pub(super) fn choose(
    structure: &Structure,
    after: &FxHashMap<Id, Body>,
) -> Option<Vec<(Id, Slot)>> {
    let candidates = candidates(structure, after);
    if candidates.is_empty() {
        return Some(Vec::new());
    }
    let mut search = Search::new(structure, after, candidates);
    let chosen = search.solve().or_else(|| (search.patience > 0).then(|| search.guess()))?;
    let made = search.candidates.iter().zip(chosen).filter(|&(_, is_made)| is_made);
    Some(made.map(|(candidate, _)| (candidate.taker, candidate.given)).collect())
}

/// Those in which nothing is displaced come first.
fn candidates(structure: &Structure, after: &FxHashMap<Id, Body>) -> Vec<Candidate> {
    let mut all = Vec::new();
    for (&taker, body) in after.iter().filter(|(id, _)| !structure.is_expanded(**id)) {
        let Some(head) = body.head() else { continue };
        for (dir, given) in structure.bonds_at(Slot::tail(taker)) {
            let (before, Some(giver)) = (structure.body(given.id()), after.get(&given.id())) else {
                continue;
            };
            let taken = giver.tail + (structure.node(given) - before.end(given.end().other()));
            let own = taken + -dir;
            let fits = [own, taken] == [body.tail, head] || [own, taken] == [head, body.tail];
            if fits && before.dir.is_some() && giver.dir.is_none() {
                all.push(Candidate { taker, given, taken, rivals: Vec::new() });
            }
        }
    }
    all.sort_by_key(|c| (c.taken != structure.node(c.given), c.taker, c.given));
    let mut earlier: FxHashMap<Id, usize> = FxHashMap::default();
    for k in 0..all.len() {
        for rival in
            [all[k].taker, all[k].given.id()].map(|id| earlier.insert(id, k)).into_iter().flatten()
        {
            all[k].rivals.push(rival);
            all[rival].rivals.push(k);
        }
    }
    all
}

impl Search {
    fn new(
        structure: &Structure,
        after: &FxHashMap<Id, Body>,
        candidates: Vec<Candidate>,
    ) -> Search {
        // The candidate that makes a node of the pose the taker's head, which its old bonds cannot use.
        let taking: FxHashMap<Node, usize> = candidates.iter().map(|c| c.taken).zip(0..).collect();
        let giving: FxHashMap<Slot, usize> = candidates.iter().map(|c| c.given).zip(0..).collect();
        // Where the bonds of a node may end up, on whom, and under which choice.
        let places = |slot: Slot| {
            let (id, before) = (slot.id(), structure.body(slot.id()));
            let body = after.get(&id).copied().unwrap_or(before);
            let unless = |k: Option<&usize>| k.map(|&k| (k, false));
            let own = |node: Node| Some((node, id, unless(taking.get(&node))));
            match (before.dir, giving.get(&slot)) {
                (None, _) => [own(body.tail), body.head().and_then(own)],
                (_, given) => [
                    Some((body.end(slot.end()), id, unless(given))),
                    given.map(|&k| (candidates[k].taken, candidates[k].taker, Some((k, true)))),
                ],
            }
        };
        let (mut sure, mut links) = (Offsets::default(), Vec::new());
        sure.reset(structure.size());
        for slot in structure.slots() {
            for (dir, other) in
                structure.bonds_at(slot).filter(|(dir, _)| Dir::FORWARD.contains(dir))
            {
                for (here, a, need) in places(slot).into_iter().flatten() {
                    for (_, b, other_need) in
                        places(other).into_iter().flatten().filter(|p| p.0 == here + dir)
                    {
                        match need.into_iter().chain(other_need).collect::<Vec<_>>() {
                            needs if needs.is_empty() => sure.relate(a.0, b.0, 0),
                            needs => links.push(Link { ends: [a.0, b.0], needs }),
                        }
                    }
                }
            }
        }
        // The giver's body becomes a bond.
        let bodies = candidates.iter().zip(0..);
        links.extend(
            bodies.map(|(c, k)| Link { ends: [c.taker.0, c.given.id().0], needs: vec![(k, true)] }),
        );
        let (mut numbers, mut gains) = (FxHashMap::default(), vec![0; candidates.len()]);
        for link in &mut links {
            link.needs.iter().for_each(|&(k, made)| gains[k] += if made { 1 } else { -1 });
            link.ends = link.ends.map(|id| {
                let next = numbers.len() as u32;
                *numbers.entry(sure.find(id).0).or_insert(next)
            });
        }
        let (made, is_promising) = gains.into_iter().map(|gain| (None, gain >= 0)).unzip();
        Search { candidates, is_promising, links, sets: sure.sets(), made, patience: PATIENCE }
    }

    /// The choices made, and the promising candidates that go with them.
    fn guess(&self) -> Vec<bool> {
        let mut chosen: Vec<bool> = self.made.iter().map(|&made| made == Some(true)).collect();
        for (k, candidate) in self.candidates.iter().enumerate() {
            let is_free = self.made[k].is_none() && !candidate.rivals.iter().any(|&r| chosen[r]);
            chosen[k] |= is_free && self.is_promising[k];
        }
        chosen
    }

    fn is_possible(&self, (k, made): Choice) -> bool {
        let has_lost = || self.candidates[k].rivals.iter().any(|&r| self.made[r] == Some(true));
        self.made[k] != Some(!made) && !(made && has_lost())
    }

    fn pieces(&self, holds: impl Fn(Choice) -> bool) -> Offsets {
        let mut pieces = Offsets::default();
        pieces.reset(self.sets);
        let staying = self.links.iter().filter(|link| link.needs.iter().all(|&need| holds(need)));
        staying.for_each(|link| pieces.relate(link.ends[0], link.ends[1], 0));
        pieces
    }

    /// If the guess falls apart, a bond across the gap is tried with its choice, and without.
    fn solve(&mut self) -> Option<Vec<bool>> {
        self.patience = self.patience.checked_sub(1)?;
        let guess = self.guess();
        let pieces = self.pieces(|(k, made)| guess[k] == made);
        if pieces.sets() == 1 {
            return Some(guess);
        }
        if self.pieces(|choice| self.is_possible(choice)).sets() > 1 {
            return None;
        }
        let bridge = self.links.iter().find(|Link { ends: [a, b], needs }| {
            pieces.find(*a).0 != pieces.find(*b).0
                && needs.iter().all(|&need| self.is_possible(need))
        })?;
        let &(k, made) = bridge.needs.iter().find(|&&(k, made)| guess[k] != made)?;
        let solution = [made, !made].into_iter().find_map(|made| {
            self.made[k] = Some(made);
            self.solve()
        });
        self.made[k] = None;
        solution
    }
}
