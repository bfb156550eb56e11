//! A draft as data, for keeping unsaved edits on the disk.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::draft::{Basis, Draft, Drawing, Goal};
use super::entry::Entry;
use super::revision::Revision;
use crate::format::{Original, Syntax, write_scenario};
use crate::grid::Dir;
use crate::model::{Body, MAX_COORDINATE, Structure};
use crate::plan::{Algorithm, Step};
use crate::scenario::{Scenario, Schedule};

const LARGEST_ORIGINAL: usize = 1 << 20;

/// A tail's x and y, and the number of the head's direction.
type PackedBody = (i32, i32, Option<usize>);

/// A scenario cannot be in pieces, so the drawings stand beside one that starts from a line.
#[derive(Serialize, Deserialize)]
pub(crate) struct Packed {
    start: Vec<PackedBody>,
    target: Option<Vec<PackedBody>>,
    scenario: String,
    /// The name and the bytes of the text that was read, for its comments, unless it is large.
    original: Option<(String, Vec<u8>)>,
    /// For each step, the index of the one in that text which it was made from.
    #[serde(default)]
    origins: Vec<Option<usize>>,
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
        let scenario = String::from_utf8_lossy(&text).into();
        let mut packed = Packed { start, target, scenario, original: None, origins: Vec::new() };
        if let Some(Original { name, bytes }) = draft.basis.original.as_deref()
            && bytes.len() <= LARGEST_ORIGINAL
        {
            packed.original = Some((name.display().to_string(), bytes.clone()));
            packed.origins = draft.origins();
        }
        Ok(packed)
    }

    /// None if it is damaged.
    pub fn unpack(self, mut basis: Basis) -> Option<Draft> {
        let Scenario { name, target, mut algorithm, schedule, variables, swept, .. } =
            Scenario::parse(&self.scenario).ok()?;
        if schedule.is_none() {
            algorithm.get_or_insert(Algorithm::Auto);
        }
        let Schedule { steps, spans } = schedule.unwrap_or_default();
        let goal = match &self.target {
            Some(drawn) => Goal::Drawn(unpack(drawn)?),
            None => Goal::of(target.as_ref()),
        };
        if let Some((name, bytes)) = self.original {
            basis.original = Some(Arc::new(Original { name: name.into(), bytes }));
        }
        let mut origins = self.origins.into_iter();
        let entry = |step| Entry::read(Step { place: None, ..step }, origins.next().flatten());
        Some(Draft {
            revision: Revision::new(),
            basis: Arc::new(Basis { name, swept, ..basis }),
            start: unpack(&self.start)?,
            goal,
            entries: steps.into_iter().map(entry).collect(),
            spans: Arc::new(spans),
            variables,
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
