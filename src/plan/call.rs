//! Users' calls of the primitives, and whether they fit the structure that they find.

use rustc_hash::FxHashSet;

use super::film::Film;
use super::keyframes::{Pose, Spot};
use super::primitives::{self, Triangles};
use crate::grid::Dir;
use crate::model::{Body, End, Id, NodeName, Structure};

/// A primitive with its arguments. `from` and `to` are the ids of its connection points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub(crate) primitive: Primitive,
    pub(crate) triangles: Triangles,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Tunnel { path: Vec<NodeName>, dir: Dir },
    Shear { corners: [Id; 2], onto: Dir },
    Parallelogram { corners: [Id; 3] },
    Triangle { corners: [Id; 3] },
    Trapezoid { corners: [Id; 4], start: u32 },
}

/// A call laid out on a structure.
pub(super) struct Fitted {
    pub cast: Vec<(Id, Body)>,
    /// A tunnel has no connection points.
    pub points: Option<[Id; 2]>,
    pub film: Film<Pose>,
}

impl Call {
    fn of(primitive: Primitive) -> Call {
        Call { primitive, triangles: Triangles::Paper }
    }

    /// Moves a chain one place on. `path` names the last amoebot first, and an expanded one by its
    /// rear end. The front expands in direction `dir`.
    pub fn tunnel(path: impl IntoIterator<Item = impl Into<NodeName>>, dir: Dir) -> Call {
        Call::of(Primitive::Tunnel { path: path.into_iter().map(Into::into).collect(), dir })
    }

    /// Turns a line by 60 degrees around `from`, so that `to` lies in direction `onto`.
    pub fn shear<I: Into<Id>>(from: I, to: I, onto: Dir) -> Call {
        Call::of(Primitive::Shear { corners: [from, to].map(Into::into), onto })
    }

    /// Moves the two sides at the obtuse corner `via` to the other two sides.
    pub fn parallelogram<I: Into<Id>>(from: I, via: I, to: I) -> Call {
        Call::of(Primitive::Parallelogram { corners: [from, via, to].map(Into::into) })
    }

    /// Moves the two legs of an equilateral triangle to its base and the leg at `from`.
    pub fn triangle<I: Into<Id>>(from: I, apex: I, to: I) -> Call {
        Call::of(Primitive::Triangle { corners: [from, apex, to].map(Into::into) })
    }

    /// Moves the legs and the short base of a trapezoid to its long base, and to an arm that
    /// starts there at distance `start` from `from`.
    pub fn trapezoid<I: Into<Id>>(from: I, via: [I; 2], to: I, start: u32) -> Call {
        let [first, second] = via;
        Call::of(Primitive::Trapezoid { corners: [from, first, second, to].map(Into::into), start })
    }

    /// Makes a triangle or trapezoid use the construction of 6 rounds in place of the paper's.
    #[must_use]
    pub fn quick(self) -> Call {
        Call { triangles: Triangles::Quick, ..self }
    }

    pub(crate) fn name(&self) -> &'static str {
        match self.primitive {
            Primitive::Tunnel { .. } => "tunnel",
            Primitive::Shear { .. } => "shear",
            Primitive::Parallelogram { .. } => "parallelogram",
            Primitive::Triangle { .. } => "triangle",
            Primitive::Trapezoid { .. } => "trapezoid",
        }
    }

    /// The connection points and the corners between them.
    pub(crate) fn corners(&self) -> &[Id] {
        match &self.primitive {
            Primitive::Tunnel { .. } => &[],
            Primitive::Shear { corners, .. } => corners,
            Primitive::Parallelogram { corners } | Primitive::Triangle { corners } => corners,
            Primitive::Trapezoid { corners, .. } => corners,
        }
    }

    /// The amoebots that the arguments name.
    pub(super) fn named(&self) -> Vec<Id> {
        match &self.primitive {
            Primitive::Tunnel { path, .. } => path.iter().map(|name| name.id).collect(),
            _ => self.corners().to_vec(),
        }
    }

    /// With `still_end`, a shear keeps `to` contracted where it can, for another call that shares it.
    pub(super) fn fit(&self, structure: &Structure, still_end: bool) -> Result<Fitted, String> {
        if let Some(id) = self.named().into_iter().find(|id| id.index() >= structure.size()) {
            return Err(format!("there is no amoebot {id}"));
        }
        if let Primitive::Tunnel { path, dir } = &self.primitive {
            return fit_tunnel(structure, path, *dir);
        }
        let (path, sides) = outline(structure, self.corners())?;
        let film = match (&self.primitive, &sides[..]) {
            (&Primitive::Shear { onto, .. }, &[Some((dir, length))]) => {
                if !dir.is_beside(onto) {
                    let (left, right) = (dir.turned(1), dir.turned(-1));
                    return Err(format!(
                        "its line runs {dir} and turns onto {left} or {right}, not {onto}"
                    ));
                }
                // With a load on both sides, an expanding end would have to tear that apart.
                let (end, growth) = (path[path.len() - 1].1, onto.offset() - dir.offset());
                let is_hemmed_in =
                    [growth, -growth].iter().all(|&way| structure.id_at(end + way).is_some());
                let first = if still_end || is_hemmed_in { length % 2 } else { 0 };
                primitives::bend(&path, &[(first, onto), (length - first, onto)])
            }
            (Primitive::Parallelogram { corners }, &[Some((first, _)), Some((second, _))]) => {
                if !first.is_beside(second) {
                    return Err(format!(
                        "its sides run {first} and {second}, so {} is no obtuse corner",
                        corners[1]
                    ));
                }
                primitives::parallelogram(&path)
            }
            (Primitive::Triangle { .. }, &[first, last]) => {
                legs(first, last)?;
                primitives::triangle(&path, &[], self.triangles)
            }
            (&Primitive::Trapezoid { start, .. }, &[first, top, last]) => {
                if let (Some(base), Some((dir, _))) = (legs(first, last)?, top)
                    && base != dir
                {
                    return Err(format!("its short base runs {dir}, where its legs need {base}"));
                }
                let base = (path[path.len() - 1].1 - path[0].1).length();
                if start > base {
                    return Err(format!(
                        "its long base has length {base}, so `start` cannot be {start}"
                    ));
                }
                primitives::trapezoid(&path, start as i32, self.triangles)
            }
            _ => Film::default(),
        };
        let points = Some([path[0].0, path[path.len() - 1].0]);
        Ok(Fitted {
            cast: path.into_iter().map(|(id, node)| (id, node.into())).collect(),
            points,
            film,
        })
    }
}

/// A side's direction and length, unless its two corners are one amoebot.
type Side = Option<(Dir, i32)>;

/// The contracted amoebots on the straight sides from corner to corner.
fn outline(structure: &Structure, corners: &[Id]) -> Result<(Vec<Spot>, Vec<Side>), String> {
    let node = |id: Id| structure.body(id).tail;
    let side = |pair: &[Id]| match (node(pair[1]) - node(pair[0])).straight() {
        None if pair[0] != pair[1] => {
            Err(format!("amoebots {} and {} lie on no common axis", pair[0], pair[1]))
        }
        side => Ok(side),
    };
    let sides: Vec<Side> = corners.windows(2).map(side).collect::<Result<_, _>>()?;
    let spot = |node| match structure.id_at(node) {
        None => Err(format!("node {node} on its way is free")),
        Some(id) if structure.is_expanded(id) => {
            Err(format!("amoebot {id} on its way is expanded"))
        }
        Some(id) => Ok((id, node)),
    };
    let nodes = node(corners[0]).walk(sides.iter().flatten().map(|&(dir, length)| (length, dir)));
    Ok((nodes.map(spot).collect::<Result<_, _>>()?, sides))
}

/// The direction of the base under two legs, unless they have no length.
fn legs(first: Side, last: Side) -> Result<Option<Dir>, String> {
    let length = |side: Side| side.map_or(0, |(_, length)| length);
    if length(first) != length(last) {
        return Err(format!(
            "its legs have lengths {} and {}, which must be equal",
            length(first),
            length(last)
        ));
    }
    let (Some((up, _)), Some((down, _))) = (first, last) else { return Ok(None) };
    let base = (up.offset() + down.offset()).dir();
    base.map(Some).ok_or(format!("its legs run {up} and {down}, which must be 120 degrees apart"))
}

fn fit_tunnel(structure: &Structure, path: &[NodeName], dir: Dir) -> Result<Fitted, String> {
    let (mut chain, mut seen) = (Vec::<(Id, Body, End)>::new(), FxHashSet::default());
    for &name in path {
        let rear =
            structure.named(name).next().ok_or(format!("amoebot {} has no head", name.id))?;
        if !seen.insert(name.id) {
            return Err(format!("amoebot {} is on its path twice", name.id));
        }
        if let Some(&(behind, body, end)) = chain.last()
            && (structure.node(rear) - body.end(end.other())).dir().is_none()
        {
            return Err(format!("the front of amoebot {behind} does not touch {name}"));
        }
        chain.push((name.id, structure.body(name.id), rear.end()));
    }
    let &(_, front, rear) = chain.last().ok_or("its path is empty")?;
    let film = primitives::tunnel(&chain, &[front.end(rear.other()) + dir]);
    Ok(Fitted {
        cast: chain.into_iter().map(|(id, body, _)| (id, body)).collect(),
        points: None,
        film,
    })
}
