//! StarConvex2Monotone (Theorem 10): six histograms at once, each hanging on the centre.
//!
//! ```text
//!                          b
//!     c b b               b         Each neighbour of the centre + is the corner of one
//!    c c b a       c c c b          histogram. Its line points so that the six lines
//!   d d + a a     d d d + a a a     together have connected columns.
//!    d e f f           e f f f
//!     e e f           e
//!                    e
//! ```

use super::{histogram_rounds, histogram_rules};
use crate::algorithms::ready::{Foresight, Prepared};
use crate::grid::Dir::{self, E, NE, NW, SE, SW, W};
use crate::grid::{Axes, DirSet, Node};
use crate::model::{Body, Ports, Round, Slot, Span, Structure};
use crate::plan::{Algorithm, Builder, Film, Flow};
use crate::shapes::{Columns, star_centre};

/// Where each histogram's corner lies, where its line points, and where its columns point.
const SECTORS: [[Dir; 3]; 6] =
    [[E, E, NE], [NE, NE, NW], [NW, W, NW], [W, W, SW], [SW, SW, SE], [SE, E, SE]];

pub(crate) fn prepare(start: &Structure) -> Prepared {
    let centre = star_centre(start).ok_or(
        "it is not star-convex: no amoebot has all its shortest paths to the others occupied",
    )?;
    Ok(Box::new(move |builder| to_monotone(builder, centre)))
}

/// The rounds to a line: those of the slowest histogram, and those of the six lines.
pub(crate) fn foresee(start: &Structure) -> Foresight {
    let Some(centre) = star_centre(start) else { return Foresight::DoesNotApply };
    let (mut slowest, mut lines) = (0, vec![Body::contracted(centre)]);
    for (corner, columns) in histograms(start, centre) {
        let line = (columns.ids().len() as i32 - 1, columns.axes.dir(E));
        lines.extend((centre + corner).walk([line]).map(Body::contracted));
        slowest = slowest.max(histogram_rounds(&columns));
    }
    let lines = Structure::restore(&lines);
    match super::foresee(&lines) {
        Foresight::Rounds(rounds) if !lines.is_line() => Foresight::Rounds(slowest + rounds),
        _ => Foresight::Rounds(slowest),
    }
}

/// Those that have amoebots, each with the direction of its corner.
fn histograms(structure: &Structure, centre: Node) -> impl Iterator<Item = (Dir, Columns)> {
    SECTORS.into_iter().filter_map(move |[corner, line, up]| {
        let axes = Axes::new(line, up);
        let local =
            structure.tails().map(|node| axes.local(Node::ORIGIN + (node - (centre + corner))));
        let inside: Vec<_> =
            structure.ids().zip(local).filter(|(_, node)| node.x >= 0 && node.y >= 0).collect();
        Some((corner, Columns::from_local(&inside, axes)?))
    })
}

fn to_monotone(builder: &mut Builder, centre: Node) -> Flow {
    let structure = builder.structure();
    let planned = histograms(structure, centre).map(|(corner, columns)| {
        let film = histogram_rules(&columns).into_film(columns.column(0)[0]);
        (corner, columns, film)
    });
    let histograms: Vec<_> = planned.collect();
    let rounds = histograms.iter().map(|(.., film)| film.beats.len()).max().unwrap_or(0);
    let mut is_working = vec![false; structure.size()];
    let films = histograms.into_iter().map(|(corner, columns, film)| {
        let (axes, root) = (columns.axes, columns.column(0)[0]);
        let span =
            |members| Span { members, ..Algorithm::Histogram2Line.span() }.between(root, root);
        let mut film = film.within(span, columns.ids().iter().copied());
        film.beats.resize(rounds, Round::new());
        for round in &mut film.beats {
            // Amoebots that have lain down are pushed past the next histogram, and must not stick to it.
            round
                .release_ports
                .iter()
                .for_each(|ports| is_working[ports.slot().id().index()] = true);
            for &id in columns.ids() {
                if !std::mem::take(&mut is_working[id.index()]) {
                    round.let_go(Slot::tail(id), !axes.dirs(DirSet::from(W) | E));
                }
            }
            for ports in
                round.release_ports.iter_mut().filter(|ports| ports.slot() == Slot::tail(root))
            {
                *ports = Ports::new(ports.slot(), ports.dirs() & !DirSet::from(-corner));
            }
        }
        film
    });
    let film = Film::together(films);
    builder.play(film)
}
