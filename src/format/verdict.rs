//! A run's verdict and its fault, as `run --json` and `serve` give them.

use serde_json::json;

use crate::model::{Fault, Id, NodeName};
use crate::plan::Run;

/// One line of JSON. JSON leaves some control characters as they are, which a terminal would obey.
pub(crate) fn json_line(value: &serde_json::Value) -> String {
    let mut line = String::new();
    for c in value.to_string().chars() {
        if c.is_control() {
            line += &format!("\\u{:04x}", c as u32);
        } else {
            line.push(c);
        }
    }
    line + "\n"
}

fn numbers(ids: &[Id]) -> Vec<u32> {
    ids.iter().map(|id| id.0).collect()
}

/// As a file writes them.
fn names(bonds: &[[NodeName; 2]]) -> Vec<[serde_json::Value; 2]> {
    let name = |name: NodeName| {
        if name.end.is_some() { json!(name.to_string()) } else { json!(name.id.0) }
    };
    bonds.iter().map(|bond| bond.map(name)).collect()
}

pub(crate) fn fault_json(fault: &Fault) -> serde_json::Value {
    json!({
        "kind": fault.kind().to_string(),
        "round": fault.round(),
        "message": fault.message(),
        "stack": fault.stack(),
        "position": fault.position().to_string(),
        "amoebots": numbers(fault.amoebots()),
        "causes": numbers(&fault.causes()),
        "file": fault.written.as_ref().and_then(|place| place.origin.name.as_ref()),
        "line": fault.line(),
        "cycle": names(&fault.cycle),
        "release": names(fault.releases()),
    })
}

pub(crate) fn verdict_json(run: &Run) -> serde_json::Value {
    json!({
        "ok": run.is_ok(),
        "amoebots": run.start().size(),
        "rounds": run.rounds(),
        "written": run.written.min(run.rounds()),
        "reached": run.reached(),
        "misplaced": run.misfit().map(|misfit| numbers(&misfit.misplaced)),
        "algorithm": run.record.algorithms.first().map(|algorithm| algorithm.name()),
        "spans": run.span_counts(),
        "fault": run.fault().map(fault_json),
    })
}
