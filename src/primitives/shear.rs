//! The shearing primitive (Lemma 2), for several pieces of one path at once.

use super::edges;
use crate::grid::Dir;
use crate::model::{Body, Detail, Id, Members, Span};
use crate::plan::{Film, Pose, Spot};

pub(crate) fn shear_span(members: Members, points: [Id; 2], old: Dir, onto: Dir) -> Span {
    Span {
        detail: Detail::Turn(old, onto),
        ..Span::new("shear", members).between(points[0], points[1])
    }
}

/// Two rounds around the path's first amoebot. Each run `(count, onto)` turns the next `count`
/// edges by 60 degrees, or not at all: its 1st, 3rd, ... amoebot expands and carries what follows.
/// Edges after the last run are carried along.
pub(crate) fn bend(path: &[Spot], runs: &[(i32, Dir)]) -> Film<Pose> {
    let old = edges(path);
    let turned =
        runs.iter().flat_map(|&(count, onto)| (0..count).map(move |k| Some((onto, k % 2 == 0))));
    let (mut half, mut full) = (Pose::default(), Pose::default());
    let (mut midway, mut last) = (path[0].1, path[0].1);
    for ((&(id, _), &dir), new) in
        path[1..].iter().zip(&old).zip(turned.chain(std::iter::repeat(None)))
    {
        let (onto, expands) = new.unwrap_or((dir, false));
        let growth = (onto.offset() - dir.offset()).dir().filter(|_| expands);
        let body = Body { tail: midway + dir, dir: growth };
        (midway, last) = (body.head().unwrap_or(body.tail), last + onto);
        half.bodies.push((id, body));
        full.bodies.push((id, last.into()));
    }
    let mut film = Film::of([half, full]);
    let mut start = 0;
    for &(count, onto) in runs {
        let end = start + count as usize;
        if count > 0 && old[start] != onto {
            let members = film.spans.list(path[start..=end].iter().map(|&(id, _)| id));
            film.spans.push(
                shear_span(members, [path[start].0, path[end].0], old[start], onto).during(0, 2),
            );
        }
        start = end;
    }
    if film.spans.len() == 0 { Film::default() } else { film }
}
