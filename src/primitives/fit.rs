//! Whether a call fits the structure that it finds, and its film if it does.

use rustc_hash::FxHashSet;

use crate::grid::{Dir, Node};
use crate::model::{Body, End, Id, NodeName, Structure};
use crate::plan::{Call, Film, Pose, Primitive, Spot};

/// A call laid out on a structure.
pub(super) struct Fitted {
    pub cast: Vec<(Id, Body)>,
    /// A tunnel has no connection points.
    pub points: Option<[Id; 2]>,
    pub film: Film<Pose>,
}

impl Call {
    /// With `still_end`, a shear keeps `to` contracted where it can, for another call that shares it.
    pub(super) fn fit(&self, structure: &Structure, still_end: bool) -> Result<Fitted, String> {
        if let Some(id) = self.named().into_iter().find(|id| id.index() >= structure.size()) {
            return Err(format!("there is no amoebot {id}"));
        }
        if let Primitive::Tunnel { path, dir } = &self.primitive {
            return fit_tunnel(structure, path, *dir);
        }
        let (mut path, sides) = outline(structure, self.corners())?;
        let film = match (&self.primitive, &sides[..]) {
            (&Primitive::BlockShear { corners: [from, _, to], onto }, [None, Some(_)]) => {
                return Call::shear(from, to, onto).fit(structure, still_end);
            }
            (&Primitive::BlockShear { onto, .. }, &[Some((row, long)), Some((side, high))]) => {
                let slide = slide(row, side, onto)?;
                let corner = path[0].1;
                let rows =
                    (0..=high).flat_map(|y| (0..=long).map(move |x| corner + side * y + row * x));
                path = rows.map(|node| spot(structure, node)).collect::<Result<_, _>>()?;
                super::block::block_shear(&path, long as usize + 1, row, slide)
            }
            (&Primitive::Shear { onto, .. }, &[Some((dir, length))]) => {
                if !dir.is_beside(onto) {
                    let (left, right) = (dir.turned(1), dir.turned(-1));
                    return Err(format!(
                        "its line runs {dir} and turns onto {left} or {right}, not {onto}"
                    ));
                }
                // With a load on both sides, an expanding end would have to tear that apart.
                let (end, growth) = (path[path.len() - 1].1, onto.offset() - dir.offset());
                let has_no_room =
                    [growth, -growth].iter().all(|&way| structure.id_at(end + way).is_some());
                let first = if still_end || has_no_room { length % 2 } else { 0 };
                super::bend(&path, &[(first, onto), (length - first, onto)])
            }
            (Primitive::Parallelogram { corners }, &[Some((first, _)), Some((second, _))]) => {
                if !first.is_beside(second) {
                    return Err(format!(
                        "its sides run {first} and {second}, so {} is no obtuse corner",
                        corners[1]
                    ));
                }
                super::parallelogram(&path)
            }
            (Primitive::Triangle { .. }, &[first, last]) => {
                legs(first, last)?;
                super::triangle(&path, &[], self.triangles)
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
                super::trapezoid(&path, start as i32, self.triangles)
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
    let nodes = node(corners[0]).walk(sides.iter().flatten().map(|&(dir, length)| (length, dir)));
    Ok((nodes.map(|node| spot(structure, node)).collect::<Result<_, _>>()?, sides))
}

fn spot(structure: &Structure, node: Node) -> Result<Spot, String> {
    match structure.id_at(node) {
        None => Err(format!("node {node} on its way is free")),
        Some(id) if structure.is_expanded(id) => {
            Err(format!("amoebot {id} on its way is expanded"))
        }
        Some(id) => Ok((id, node)),
    }
}

/// How a block's rows slide against each other, if its other side turns `onto` the third axis.
fn slide(row: Dir, side: Dir, onto: Dir) -> Result<Dir, String> {
    if row.axis() == side.axis() {
        return Err("its three corners lie on one line".into());
    }
    let third = side.turned(if side.turned(1).axis() == row.axis() { -1 } else { 1 });
    let slide = (onto.offset() - side.offset()).dir().filter(|_| onto == third);
    slide.ok_or(format!("its second side runs {side} and turns onto {third}, not {onto}"))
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
    let film = super::tunnel(&chain, &[front.end(rear.other()) + dir]);
    Ok(Fitted {
        cast: chain.into_iter().map(|(id, body, _)| (id, body)).collect(),
        points: None,
        film,
    })
}
