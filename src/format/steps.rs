//! The entries of `steps`: rounds, poses and calls.

use std::fmt;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, Deserializer, SeqAccess, Visitor};

use super::capped::Limited;
use super::keyed::{FromKeys, Keyed};
use super::values::{One, Pair, Placed, Text};
use crate::error::{Error, Result};
use crate::grid::Dir;
use crate::model::{Id, NodeName, Origin, Place, Round};
use crate::names::{Name, Sort};
use crate::plan::{Action, Algorithm, Call, MAX_ROUNDS, OwnRound, Step, Strand};
use crate::text::{quoted, suggest};

impl Limited for Step {
    const EXPECTING_LIST: &str = "a list of rounds and calls";

    fn limit(&self) -> usize {
        // A run that reaches the limit is saved with one more round, which says so.
        let is_refusal = matches!(&self.action, Action::Round(round) if round.refused.is_some());
        MAX_ROUNDS + usize::from(is_refusal)
    }

    fn too_many() -> Error {
        Error::new(format!("there are more steps than the limit of {MAX_ROUNDS}"))
            .cure("split the run")
    }
}

#[derive(Deserialize)]
pub(super) struct Expand {
    id: One<Id>,
    dir: One<Dir>,
    carry: Option<Vec<One<NodeName>>>,
}

impl FromKeys for Expand {
    type Keys = Expand;
    const EXPECTING: &str = "an expansion, like {id: 1, dir: NW}";

    fn from_keys(keys: Expand) -> Result<Expand> {
        Ok(keys)
    }
}

type Bonds = Vec<Pair<NodeName, NodeName>>;

#[derive(Deserialize)]
pub(super) struct StepKeys {
    release: Option<Bonds>,
    #[serde(default, deserialize_with = "kept_bonds")]
    keep: Option<Bonds>,
    expand: Option<Vec<Keyed<Expand>>>,
    contract: Option<Vec<One<Id>>>,
    handover: Option<Vec<Pair<Id, NodeName>>>,
    anchor: Option<One<NodeName>>,
    refused: Option<Text>,
    label: Option<Text>,
    pose: Option<Vec<Placed>>,
    call: Option<Text>,
    parallel: Option<Vec<Keyed<Strand>>>,
    steps: Option<Vec<Keyed<OwnRound>>>,
    from: Option<One<Id>>,
    via: Option<Vec<One<Id>>>,
    to: Option<One<Id>>,
    onto: Option<One<Dir>>,
    path: Option<Vec<One<NodeName>>>,
    dir: Option<One<Dir>>,
    start: Option<One<u32>>,
    quick: Option<One<bool>>,
    reach: Option<One<bool>>,
    source: Option<Text>,
}

/// `keep:` with nothing after it keeps no bond, while `keep: null` is no `keep` at all.
fn kept_bonds<'de, D: Deserializer<'de>>(parser: D) -> Result<Option<Bonds>, D::Error> {
    parser.deserialize_any(KeepVisitor)
}

struct KeepVisitor;

impl<'de> Visitor<'de> for KeepVisitor {
    type Value = Option<Bonds>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of bonds, like [[0, 1]]")
    }

    fn visit_none<E: de::Error>(self) -> Result<Option<Bonds>, E> {
        Ok(Some(Vec::new()))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Option<Bonds>, E> {
        Ok(None)
    }

    fn visit_seq<L: SeqAccess<'de>>(self, list: L) -> Result<Option<Bonds>, L::Error> {
        Bonds::deserialize(SeqAccessDeserializer::new(list)).map(Some)
    }
}

fn names(sort: Sort) -> Vec<&'static str> {
    Name::of_sort(sort).map(|entry| entry.name).collect()
}

impl StepKeys {
    /// Each kind of step takes out the keys that it uses. None may be left.
    fn ensure_used_up(&self, what: &str) -> Result<()> {
        macro_rules! first_left {
            ($($key:ident)*) => { None$(.or(self.$key.as_ref().map(|_| stringify!($key))))* };
        }
        match first_left!(release keep expand contract handover anchor refused label pose call parallel steps from via to onto path dir start quick reach source)
        {
            Some("steps") => Err(Error::new(format!("{what} takes no `steps`"))
                .cure("give `steps` an entry of its own in `parallel`")),
            Some(key) => Err(Error::new(format!("{what} takes no `{key}`"))
                .cure("remove it, or give it a step of its own")),
            None => Ok(()),
        }
    }

    fn round(&mut self) -> Result<Round> {
        if self.keep.is_some() && self.release.is_some() {
            return Err(Error::new("a round has both `keep` and `release`")
                .cure("name either the bonds that stay or those that go"));
        }
        let mut round = Round {
            keeps_only: self.keep.is_some(),
            keep: bonds(self.keep.take()),
            release: bonds(self.release.take()),
            contract: all(self.contract.take().unwrap_or_default()),
            handover: self
                .handover
                .take()
                .unwrap_or_default()
                .into_iter()
                .map(|Pair(c, x)| (c, x))
                .collect(),
            anchor: self.anchor.take().map(|anchor| anchor.0),
            refused: self.refused.take().map(|why| why.0),
            ..Round::new()
        };
        for Keyed(Expand { id, dir, carry }) in self.expand.take().unwrap_or_default() {
            round = all(carry.unwrap_or_default())
                .into_iter()
                .fold(round.expand(id.0, dir.0), Round::carry);
        }
        self.ensure_used_up("a step without `call`").map(|()| round)
    }

    fn call(&mut self, name: &str) -> Result<Action> {
        let name = name.trim().to_lowercase();
        let missing = |key: &str| {
            Error::new(format!("`{name}` needs `{key}`"))
                .cure("see the table of calls in docs/format.md")
        };
        macro_rules! need {
            ($key:ident) => {
                self.$key.take().ok_or_else(|| missing(stringify!($key)))?
            };
        }
        let call = match name.as_str() {
            "tunnel" => Call::tunnel(all(need!(path)), need!(dir).0),
            "shear" => Call::shear(need!(from).0, need!(to).0, need!(onto).0),
            "block-shear" => {
                let [via] = corners(need!(via))?;
                Call::block_shear(need!(from).0, via, need!(to).0, need!(onto).0)
            }
            "parallelogram" => {
                Call::parallelogram(need!(from).0, corners::<1>(need!(via))?[0], need!(to).0)
            }
            "triangle" => Call::triangle(need!(from).0, corners::<1>(need!(via))?[0], need!(to).0),
            "trapezoid" => {
                Call::trapezoid(need!(from).0, corners(need!(via))?, need!(to).0, need!(start).0)
            }
            _ => {
                let known = [names(Sort::Primitive), names(Sort::Whole)].concat();
                let unknown = |_| {
                    Error::new(format!("unknown call {}", quoted(&name)))
                        .cure(suggest(&name, &known))
                };
                let algorithm = name.parse().map_err(unknown)?;
                let reach = self.reach.take_if(|_| algorithm == Algorithm::Auto);
                let action = if reach.is_some_and(|reach| reach.0) {
                    Action::Reach
                } else {
                    Action::Algorithm(algorithm)
                };
                return self.ensure_used_up(&format!("`{name}`")).map(|()| action);
            }
        };
        let has_triangles = matches!(name.as_str(), "triangle" | "trapezoid");
        let is_quick = self.quick.take_if(|_| has_triangles).is_some_and(|quick| quick.0);
        let call = Call { release: bonds(self.release.take()), ..call };
        self.ensure_used_up(&format!("`{name}`"))?;
        Ok(Action::Calls(vec![Strand::Call(if is_quick { call.quick() } else { call })]))
    }
}

/// Where a planner's own code made a step.
fn place(source: &str) -> Result<Place> {
    let parts = source.rsplit_once(':').and_then(|(file, line)| Some((file, line.parse().ok()?)));
    let (file, line) = parts.ok_or_else(|| {
        Error::new(format!("{} is no `source`", quoted(source))).cure("write it like `mine.py:12`")
    })?;
    Ok(Place { origin: Arc::new(Origin { name: Some(file.into()), text: None }), lines: [line; 2] })
}

fn bonds(bonds: Option<Bonds>) -> Vec<[NodeName; 2]> {
    bonds.unwrap_or_default().into_iter().map(|Pair(a, b)| [a, b]).collect()
}

fn all<T>(list: Vec<One<T>>) -> Vec<T> {
    list.into_iter().map(|one| one.0).collect()
}

fn corners<const N: usize>(via: Vec<One<Id>>) -> Result<[Id; N]> {
    all(via).try_into().map_err(|via: Vec<Id>| {
        Error::new(format!("`via` has {} ids", via.len()))
            .cure(format!("list exactly {N}: the corners between `from` and `to`"))
    })
}

impl FromKeys for Step {
    type Keys = StepKeys;
    const EXPECTING: &str = "a round or a call, like {contract: [1]}";

    fn from_keys(mut keys: StepKeys) -> Result<Step> {
        let label = keys.label.take().map(|label| label.0);
        let place = keys.source.take().map(|source| place(&source.0)).transpose()?;
        let action = if let Some(Text(name)) = keys.call.take() {
            keys.call(&name)?
        } else if let Some(strands) = keys.parallel.take() {
            keys.ensure_used_up("`parallel`")?;
            Action::Calls(strands.into_iter().map(|strand| strand.0).collect())
        } else if let Some(pose) = keys.pose.take() {
            keys.ensure_used_up("`pose`")?;
            Action::Pose(pose.into_iter().map(|Placed(id, body)| (id, body)).collect())
        } else {
            Action::Round(Arc::new(keys.round()?))
        };
        Ok(Step { action, label, place })
    }
}

impl FromKeys for Strand {
    type Keys = StepKeys;
    const EXPECTING: &str = "a call, like {call: shear, from: 0, to: 4, onto: NE}, or `steps`";

    fn from_keys(mut keys: StepKeys) -> Result<Strand> {
        if let Some(Text(name)) = keys.call.take() {
            if let Action::Calls(mut strands) = keys.call(&name)? {
                return Ok(strands.remove(0));
            }
        } else if let Some(rounds) = keys.steps.take() {
            keys.ensure_used_up("an entry with `steps`")?;
            return Ok(Strand::Rounds(rounds.into_iter().map(|round| round.0).collect()));
        }
        let primitives = names(Sort::Primitive).join(", ");
        Err(Error::new("`parallel` holds only calls of primitives, and `steps`")
            .cure(format!("call one of {primitives}, or write rounds as {{steps: [...]}}")))
    }
}

impl FromKeys for OwnRound {
    type Keys = StepKeys;
    const EXPECTING: &str = "a round, like {contract: [1]}";

    fn from_keys(mut keys: StepKeys) -> Result<OwnRound> {
        if keys.call.is_some() || keys.parallel.is_some() || keys.pose.is_some() {
            return Err(Error::new("the `steps` in `parallel` are rounds, and no calls or poses")
                .cure("give a call its own entry in `parallel`, and write a pose as its round"));
        }
        let label = keys.label.take().map(|label| label.0);
        Ok(OwnRound { round: keys.round()?, label })
    }
}
