//! The files of AmoebotSim 2.0: `.aminit` holds a structure, `.amalgo` a whole run.

mod attributes;
mod recording;

use std::io::{self, Write};

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::source::Source;
use super::structure_from_lines;
use super::values::One;
use crate::error::{Error, Result};
use crate::grid::{Dir, Node, Offset};
use crate::model::{Body, Structure};
use crate::scenario::{Notes, Scenario};
use recording::{Bonds, History, Movement};

#[derive(Clone, Copy, Deserialize)]
struct Vector {
    x: One<i32>,
    y: One<i32>,
}

impl Vector {
    fn offset(self) -> Offset {
        Offset { x: self.x.0, y: self.y.0 }
    }

    fn node(self) -> Node {
        Node::ORIGIN + self.offset()
    }
}

/// Both kinds of file. Older ones lack keys, and many keys do not concern us.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Save {
    particles: Vec<Particle>,
    #[serde(default)]
    objects: Vec<IgnoredAny>,
    latest_round: Option<One<u32>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Particle {
    tail_pos: Option<Vector>,
    expansion_dir: Option<One<i32>>,
    chirality: Option<One<bool>>,
    com_dir: Option<One<i32>>,
    tail_position_history: Option<History<Vector>>,
    expansion_dir_history: Option<History<One<i32>>>,
    joint_movement_history: Option<History<Movement>>,
    bond_movement_history: Option<History<Bonds>>,
}

impl Particle {
    fn body(&self, round: u32) -> Result<Body, String> {
        let (tail, code) = match &self.tail_position_history {
            None => (self.tail_pos, self.expansion_dir.map_or(-1, |code| code.0)),
            // A run gives directions in the amoebot's own compass and chirality.
            Some(tails) => {
                let local = self
                    .expansion_dir_history
                    .as_ref()
                    .and_then(|codes| codes.at(round))
                    .map_or(-1, |code| code.0);
                let sense =
                    if self.chirality.is_some_and(|chirality| chirality.0) { 1 } else { -1 };
                let global = (self.com_dir.map_or(0, |code| code.0) + sense * local).rem_euclid(12);
                (tails.at(round).copied(), if local == -1 { -1 } else { global })
            }
        };
        let dir = match code {
            -1 => None,
            0 | 2 | 4 | 6 | 8 | 10 => Some(Dir::ALL[code as usize / 2]),
            _ => return Err(format!("is expanded in direction {code}, which is on no axis")),
        };
        Ok(Body { tail: tail.ok_or("has no position")?.node(), dir })
    }
}

impl Save {
    fn bodies(&self, round: u32) -> Result<Vec<Body>> {
        let body = |(id, particle): (usize, &Particle)| {
            particle.body(round).map_err(|why| damaged(format!("particle {id} {why}")))
        };
        self.particles.iter().enumerate().map(body).collect()
    }
}

fn damaged(cause: String) -> Error {
    Error::new(cause).cure("save the file again from AmoebotSim 2.0")
}

pub(super) fn is_recognised(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Marked {
        #[serde(rename = "particles")]
        _particles: IgnoredAny,
    }
    text.contains("\"particles\"") && serde_json::from_str::<Marked>(text).is_ok()
}

pub(super) fn read(text: &str) -> Result<Scenario> {
    let source = Source::json(text);
    let save: Save = source.parse()?;
    if !save.objects.is_empty() {
        let cause = "the file has `objects`, passive rigid bodies that the paper's model lacks";
        return Err(Error::new(cause)
            .cure("remove the objects in AmoebotSim and save again")
            .on_line(source.line_of("objects", None)));
    }
    let start =
        structure_from_lines(&save.bodies(0)?, |id| source.line_of("particles", Some(id.index())))?;
    let Some(One(rounds)) = save.latest_round else { return Ok(Scenario::new(start)) };
    let schedule = Some(recording::schedule(&save, &start, rounds)?);
    let (variables, notes) = attributes::variables(&source, rounds);
    Ok(Scenario { schedule, variables, notes: Notes(notes), ..Scenario::new(start) })
}

/// The simulator needs every key, and an algorithm that is installed; this one ships with it.
pub(super) fn write(out: &mut dyn Write, structure: &Structure) -> io::Result<()> {
    const ALGORITHM: &str = "Boundary Test";
    let attributes = ["bool", "dir", "float", "int", "enum", "pc", "string"]
        .map(|kind| format!("\"{kind}Attributes\": []"))
        .join(", ");
    write!(
        out,
        "{{\"selectedAlgorithm\": \"{ALGORITHM}\", \"objects\": [], \"anchorIdx\": 0, \"anchorIsObject\": false,\n \"particles\": ["
    )?;
    for (index, Body { tail: Node { x, y }, dir }) in structure.bodies().enumerate() {
        let (comma, code) =
            (if index == 0 { "" } else { "," }, dir.map_or(-1, |dir| 2 * dir as i32));
        write!(
            out,
            "{comma}\n  {{\"tailPos\": {{\"x\": {x}, \"y\": {y}}}, \"expansionDir\": {code}, \"chirality\": true, \"compassDir\": 0, {attributes}}}"
        )?;
    }
    writeln!(
        out,
        "],\n \"initModeSaveData\": {{\"algString\": \"{ALGORITHM}\", \"genAlgString\": \"AS2.InitRandomWithHoles\","
    )?;
    writeln!(
        out,
        "  \"genAlg_parameters\": [\"{}\", \"0.3\", \"CounterClockwise\", \"E\"]}}}}",
        structure.size()
    )
}
