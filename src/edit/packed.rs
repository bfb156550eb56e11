//! A draft as data, for keeping unsaved edits on the disk.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::draft::{Basis, Draft, Drawing, Goal};
use super::entry::Entry;
use super::revision::Revision;
use crate::format::{Syntax, write_scenario};
use crate::grid::Dir;
use crate::model::{Body, MAX_COORDINATE, Structure};
use crate::plan::{Algorithm, Step};
use crate::scenario::{Scenario, Schedule};

/// A tail's x and y, and the number of the head's direction.
type PackedBody = (i32, i32, Option<usize>);

/// A scenario cannot be in pieces, so the drawings stand beside one that starts from a line.
#[derive(Serialize, Deserialize)]
pub(crate) struct Packed {
    start: Vec<PackedBody>,
    target: Option<Vec<PackedBody>>,
    scenario: String,
}

impl Packed {
    pub fn of(draft: &Draft) -> std::io::Result<Packed> {
        let mut scenario = draft.scenario();
        let line = (0..scenario.start.size() as i32).map(|x| (x, 0));
        scenario.start = Structure::new(line).map_err(std::io::Error::other)?;
        if draft.goal.drawing().is_some() {
            scenario.target = None;
        }
        let mut text = Vec::new();
        write_scenario(&mut text, Syntax::Json, &scenario)?;
        let (start, target) = (pack(&draft.start), draft.goal.drawing().map(pack));
        Ok(Packed { start, target, scenario: String::from_utf8_lossy(&text).into() })
    }

    /// None if it is damaged.
    pub fn unpack(&self, basis: Basis) -> Option<Draft> {
        let Scenario { name, target, mut algorithm, schedule, swept, .. } =
            Scenario::parse(&self.scenario).ok()?;
        if schedule.is_none() {
            algorithm.get_or_insert(Algorithm::Auto);
        }
        let Schedule { steps, spans } = schedule.unwrap_or_default();
        let goal = match &self.target {
            Some(drawn) => Goal::Drawn(unpack(drawn)?),
            None => Goal::of(target.as_ref()),
        };
        Some(Draft {
            revision: Revision::new(),
            basis: Arc::new(Basis { name, swept, ..basis }),
            start: unpack(&self.start)?,
            goal,
            entries: Entry::all(steps.into_iter().map(|step| Step { place: None, ..step })),
            spans: Arc::new(spans),
            algorithm,
            kept: Vec::new(),
        })
    }
}

fn pack(drawing: &Drawing) -> Vec<PackedBody> {
    let packed = |Body { tail, dir }| (tail.x, tail.y, dir.map(|dir| dir as usize));
    drawing.structure.bodies().map(packed).collect()
}

fn unpack(packed: &[PackedBody]) -> Option<Drawing> {
    let (mut bodies, mut taken) = (Vec::new(), FxHashSet::default());
    for &(x, y, dir) in packed {
        let body = Body { tail: (x, y).into(), dir: dir.map(|dir| Dir::ALL[dir % 6]) };
        let is_near = x.unsigned_abs().max(y.unsigned_abs()) <= MAX_COORDINATE as u32;
        if !is_near || !body.nodes().all(|node| taken.insert(node)) {
            return None;
        }
        bodies.push(body);
    }
    if bodies.is_empty() { None } else { Some(Drawing::new(&bodies)) }
}
