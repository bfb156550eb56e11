//! A spanning tree of the stations: the bonds that must stay, and the rigid parts that they form.
//!
//! It grows from the middle, the nearest stations first, counted in loose amoebots. So cycles are
//! opened about halfway round. What may not be cut is taken at once, however far it leads.

use super::queue::Queue;
use super::skeleton::{Link, Skeleton, Station, Strength};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    /// Cycles are opened between lanes, wherever that is possible.
    Whole,
    /// They are also opened in a link with loose amoebots, which then all contract.
    MayBeCut,
}

/// Stations that move as one, since the tree has no loose amoebot between them.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part(u32);

impl Part {
    /// That of the middle station.
    pub const ROOT: Part = Part(0);

    pub fn all() -> impl Iterator<Item = Part> {
        (0..).map(Part)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Tree {
    /// By station.
    parts: Vec<Option<Part>>,
    /// By station: whether the link to the east of it is in the tree.
    kept_links: Vec<bool>,
    /// By part: how far east it would move if all loose amoebots contracted.
    pub ideal_shifts: Vec<i32>,
}

/// A way by which the tree can reach a station.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    to: Station,
    /// The part that it comes from.
    from: Part,
    /// The western station of the link that it goes along, unless it is a contact.
    link: Option<Station>,
}

/// The ways that are still to be tried, each with the loose amoebots between the middle and its end.
#[derive(Default)]
struct Frontier {
    /// Those that the tree has to take, the most pressing last.
    forced: Vec<(i32, Way)>,
    offered: Queue<Way>,
}

impl Tree {
    pub fn grow(skeleton: &Skeleton, runs: Runs) -> Tree {
        let mut tree = Tree {
            parts: vec![None; skeleton.len()],
            kept_links: vec![false; skeleton.len()],
            ideal_shifts: vec![0],
        };
        let mut frontier = Frontier::default();
        frontier.offered.push(0, Way { to: skeleton.middle(), from: Part::ROOT, link: None });
        while let Some((distance, way)) = frontier.forced.pop().or_else(|| frontier.offered.pop()) {
            if !tree.has(way.to) {
                tree.take(skeleton, way);
                tree.look_around(skeleton, way.to, distance, runs, &mut frontier);
            }
        }
        tree
    }

    fn has(&self, station: Station) -> bool {
        self.parts[station.index()].is_some()
    }

    fn take(&mut self, skeleton: &Skeleton, way: Way) {
        let mut part = way.from;
        if let Some(west) = way.link {
            self.kept_links[west.index()] = true;
            let loose = skeleton.link_east_of(west).map_or(0, |link| link.loose);
            if loose > 0 {
                let pull = if way.to == west { loose } else { -loose };
                part = Part(self.ideal_shifts.len() as u32);
                self.ideal_shifts.push(self.ideal_shifts[way.from.index()] + pull);
            }
        }
        self.parts[way.to.index()] = Some(part);
    }

    /// Adds the ways that lead on from the station just reached.
    fn look_around(
        &self,
        skeleton: &Skeleton,
        station: Station,
        distance: i32,
        runs: Runs,
        frontier: &mut Frontier,
    ) {
        let from = self.part_of(station);
        // No two bodies share a station, so there is at most one.
        let mut body = None;
        for touch in skeleton.touches(station) {
            let way = Way { to: touch.station, from, link: None };
            if touch.is_body {
                body = Some((distance, way));
            } else if !self.has(way.to) {
                frontier.offered.push(distance, way);
            }
        }
        let westwards = station.west().map(|west| (west, west));
        for (to, west) in westwards.into_iter().chain([(station.east(), station)]) {
            let Some(Link { loose, weakest, .. }) = skeleton.link_east_of(west) else { continue };
            if weakest == Strength::Gap || self.has(to) {
                continue;
            }
            let (distance, way) = (distance + loose, Way { to, from, link: Some(west) });
            if weakest == Strength::Body {
                body = Some((distance, way));
            } else if runs == Runs::MayBeCut && loose > 0 {
                frontier.offered.push(distance, way);
            } else {
                frontier.forced.push((distance, way));
            }
        }
        frontier.forced.extend(body);
    }

    pub fn part_of(&self, station: Station) -> Part {
        self.parts[station.index()].expect("the structure is connected")
    }

    pub fn keeps_link_east_of(&self, station: Station) -> bool {
        self.kept_links[station.index()]
    }
}
