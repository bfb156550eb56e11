//! The bonds that calls keep released, while amoebots expand and contract around them.

use rustc_hash::FxHashSet;

use crate::model::{NodeName, Round, Slot, Structure};

/// Each bond is here from both sides. Two bare ids stand for any bond that the two come to have.
/// An end is named only where the two keep another bond.
#[derive(Clone, Default)]
pub(super) struct Released(FxHashSet<[NodeName; 2]>);

impl Released {
    /// For a bond of the structure that the calls begin with.
    pub fn add(&mut self, structure: &Structure, bond: [NodeName; 2]) {
        let lasting =
            |name: NodeName| if structure.is_expanded(name.id) { name } else { bare(name) };
        self.insert(bond.map(lasting));
        let [a, b] = bond.map(bare);
        if structure.bonds_between(a, Some(b)).iter().all(|&(own, _, far)| self.has(own, far)) {
            self.insert([a, b]);
        }
    }

    fn insert(&mut self, [a, b]: [NodeName; 2]) {
        self.0.extend([[a, b], [b, a]]);
    }

    pub fn has(&self, a: Slot, b: Slot) -> bool {
        let names = |slot: Slot| [NodeName::from(slot), slot.id().into()];
        names(a).iter().any(|&a| names(b).iter().any(|&b| self.0.contains(&[a, b])))
    }

    /// Adds them to the next round, which starts from `structure`, where the two still touch.
    pub fn let_go(&mut self, round: &mut Round, structure: &Structure) {
        // The ends of an amoebot that has contracted are one node, which has the bond that was kept.
        let still_holds = |name: &NodeName| name.end.is_none() || structure.is_expanded(name.id);
        self.0.retain(|bond| bond.iter().all(still_holds));
        for &[a, b] in &self.0 {
            for (slot, dir, _) in structure.bonds_between(a, Some(b)) {
                round.let_go(slot, dir.into());
            }
        }
    }
}

fn bare(name: NodeName) -> NodeName {
    name.id.into()
}
