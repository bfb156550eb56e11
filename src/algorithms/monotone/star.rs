//! StarConvex2Monotone (Theorem 10): six histograms at once, each hanging on the centre.

use super::histogram_rules;
use crate::grid::Dir::{self, E, NE, NW, SE, SW, W};
use crate::grid::{Axes, DirSet, Node};
use crate::model::{Ports, Round, Slot, Span};
use crate::plan::{Algorithm, Builder, Film, Flow};
use crate::shapes::Columns;

/// Where each histogram's corner lies, where its line points, and where its columns point.
const SECTORS: [[Dir; 3]; 6] =
    [[E, E, NE], [NE, NE, NW], [NW, W, NW], [W, W, SW], [SW, SW, SE], [SE, E, SE]];

pub(crate) fn star_to_monotone(builder: &mut Builder, centre: Node) -> Flow {
    let structure = builder.structure();
    let histograms = SECTORS.map(|[corner, line, up]| {
        let axes = Axes::new(line, up);
        let local =
            structure.tails().map(|node| axes.local(Node::ORIGIN + (node - (centre + corner))));
        let inside: Vec<_> =
            structure.ids().zip(local).filter(|(_, node)| node.x >= 0 && node.y >= 0).collect();
        let columns = Columns::from_local(&inside, axes)?;
        let film = histogram_rules(&columns).into_film(columns.column(0)[0]);
        Some((corner, columns, film))
    });
    let rounds = histograms.iter().flatten().map(|(.., film)| film.beats.len()).max().unwrap_or(0);
    let mut is_working = vec![false; structure.size()];
    let films = histograms.into_iter().flatten().map(|(corner, columns, film)| {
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
