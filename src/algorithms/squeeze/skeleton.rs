//! The lanes, reduced to what a spanning tree needs to know of them.
//!
//! Where two runs touch, only their first and their last contact count, and any body between them.
//! The columns of those contacts are the *stations*. All that lies between one station and the next
//! in its lane is one *link*. So there are only a few stations for each run.
//!
//! ```text
//!    o A A B B o          s---------s         One link with two loose amoebots,
//!   o o o o o o          s---------s          and one with none.
//! ```

use std::ops::Range;

use super::lanes::{Contact, Lanes, Tie};
use crate::algorithms::piles::Piles;
use crate::model::End;

/// They are numbered in the order of their columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Station(u32);

impl Station {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn east(self) -> Station {
        Station(self.0 + 1)
    }

    pub fn west(self) -> Option<Station> {
        self.0.checked_sub(1).map(Station)
    }
}

/// What lies between a station and the next in its lane.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub loose: i32,
    /// The free columns of its gap.
    pub free: i32,
    pub weakest: Strength,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    Gap,
    /// It holds unless it is released.
    Bond,
    Body,
}

/// One end of a contact, as the other sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Touch {
    pub station: Station,
    pub is_body: bool,
}

pub(super) struct Skeleton<'a> {
    lanes: &'a Lanes,
    /// By column: its tie to the next. The last of a lane has a gap.
    ties: Vec<Tie>,
    /// By station: its column.
    columns: Vec<u32>,
    /// By station: the link to the east of it, unless it is the last of its lane.
    links: Vec<Option<Link>>,
    touches: Piles<Touch>,
    /// The number of loose amoebots.
    pub loose: usize,
}

impl<'a> Skeleton<'a> {
    pub fn of(lanes: &'a Lanes) -> Skeleton<'a> {
        let mut ties = Vec::with_capacity(lanes.columns.len());
        for lane in lanes.ranges() {
            ties.extend(lanes.columns[lane].windows(2).map(|pair| pair[0].tie_to(pair[1])));
            ties.push(Tie::Gap);
        }
        let contacts = contacts_that_count(lanes, &ties);

        // A single lane has no contact, and needs a station all the same.
        let mut is_station = vec![false; ties.len()];
        is_station[0] = contacts.is_empty();
        for contact in &contacts {
            is_station[contact.below] = true;
            is_station[contact.above] = true;
        }
        let (mut columns, mut station_at) = (Vec::new(), Vec::with_capacity(ties.len()));
        for (column, is_station) in (0..).zip(is_station) {
            station_at.push(Station(columns.len() as u32));
            if is_station {
                columns.push(column);
            }
        }
        let touches = Piles::deal(contacts.iter().flat_map(|contact| {
            let (below, above) = (station_at[contact.below], station_at[contact.above]);
            let is_body = is_body(lanes, contact);
            [(below, above), (above, below)]
                .map(|(own, station)| (own.index(), Touch { station, is_body }))
        }));

        let loose = ties.iter().filter(|&&tie| tie == Tie::Loose).count();
        let mut skeleton = Skeleton { lanes, ties, columns, links: Vec::new(), touches, loose };
        skeleton.links = skeleton.find_links();
        skeleton
    }

    fn find_links(&self) -> Vec<Option<Link>> {
        let mut links = Vec::with_capacity(self.len());
        for lane in self.lanes.ranges() {
            for pair in self.columns[self.stations_in(&lane)].windows(2) {
                links.push(Some(self.link_between(pair[0] as usize, pair[1] as usize)));
            }
            links.push(None);
        }
        links
    }

    fn link_between(&self, west: usize, east: usize) -> Link {
        let (mut loose, mut weakest) = (0, Strength::Body);
        for tie in &self.ties[west..east] {
            loose += i32::from(*tie == Tie::Loose);
            weakest = weakest.min(strength(*tie));
        }
        let width = self.lanes.columns[east].x - self.lanes.columns[west].x;
        Link { loose, free: width - (east - west) as i32, weakest }
    }

    /// The indices of the stations among some columns.
    fn stations_in(&self, columns: &Range<usize>) -> Range<usize> {
        let before = |end: usize| self.columns.partition_point(|&column| (column as usize) < end);
        before(columns.start)..before(columns.end)
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn stations(&self) -> impl Iterator<Item = Station> + use<> {
        (0..self.len() as u32).map(Station)
    }

    /// The middle station of the lane that has as many stations below it as above.
    pub fn middle(&self) -> Station {
        let median = self.columns[self.len() / 2] as usize;
        let lane = self.lanes.ranges().find(|lane| lane.contains(&median)).unwrap_or_default();
        let stations = self.stations_in(&lane);
        Station(stations.start.midpoint(stations.end - 1) as u32)
    }

    pub fn link_east_of(&self, station: Station) -> Option<Link> {
        self.links[station.index()]
    }

    pub fn touches(&self, station: Station) -> &[Touch] {
        self.touches.get(station.index())
    }

    /// From the shifts of the stations to those of all columns.
    ///
    /// In a link that is kept, as many contract as its stations come closer. Elsewhere all do, and
    /// what the stations do not take up opens at the link's weakest tie.
    pub fn column_shifts(
        &self,
        shift_of: impl Fn(Station) -> i32,
        keeps_link_east_of: impl Fn(Station) -> bool,
    ) -> Vec<i32> {
        let mut shifts = Vec::with_capacity(self.ties.len());
        let loose_in = |columns: Range<usize>| {
            self.ties[columns].iter().filter(|&&tie| tie == Tie::Loose).count() as i32
        };
        let mut stations = self.stations();
        for lane in self.lanes.ranges() {
            let mut station = stations.next().expect("each lane has a station");
            let first = self.columns[station.index()] as usize;
            shifts.push(shift_of(station) + loose_in(lane.start..first));
            self.walk(&mut shifts, first, ALL_CONTRACT);
            while let Some(link) = self.link_east_of(station) {
                let closer = shift_of(station) - shift_of(station.east());
                let contracting = if keeps_link_east_of(station) { closer } else { link.loose };
                let change =
                    Change { contracting, opening: contracting - closer, at: link.weakest };
                station = stations.next().expect("a link ends in a station");
                self.walk(&mut shifts, self.columns[station.index()] as usize, change);
            }
            self.walk(&mut shifts, lane.end - 1, ALL_CONTRACT);
        }
        shifts
    }

    /// Goes on with the shifts of the columns, up to and including `last`.
    fn walk(&self, shifts: &mut Vec<i32>, last: usize, mut change: Change) {
        let mut shift = shifts[shifts.len() - 1];
        for &tie in &self.ties[shifts.len() - 1..last] {
            if tie == Tie::Loose && change.contracting > 0 {
                change.contracting -= 1;
                shift -= 1;
            } else if strength(tie) == change.at {
                shift += std::mem::take(&mut change.opening);
            }
            shifts.push(shift);
        }
    }
}

/// What happens along a stretch of a lane.
#[derive(Clone, Copy)]
struct Change {
    contracting: i32,
    /// The columns by which the first tie of the strength `at` widens. A gap may narrow.
    opening: i32,
    at: Strength,
}

/// Beyond the outer stations of a lane, nothing hangs that could be in the way.
const ALL_CONTRACT: Change = Change { contracting: i32::MAX, opening: 0, at: Strength::Gap };

fn strength(tie: Tie) -> Strength {
    match tie {
        Tie::Gap => Strength::Gap,
        Tie::Bond => Strength::Bond,
        Tie::Loose | Tie::Carrier => Strength::Body,
    }
}

fn is_body(lanes: &Lanes, contact: &Contact) -> bool {
    lanes.columns[contact.below].upper.is_some_and(|end| end.id() == contact.slot.id())
}

fn contacts_that_count(lanes: &Lanes, ties: &[Tie]) -> Vec<Contact> {
    let (mut run_of, mut runs) = (Vec::with_capacity(ties.len()), 0u32);
    for &tie in ties {
        run_of.push(runs);
        runs += u32::from(tie == Tie::Gap);
    }
    let mut contacts: Vec<Contact> = Vec::new();
    let (mut touching, mut may_replace_latest) = (None, false);
    lanes.for_each_contact(|contact| {
        // The head of a loose amoebot in a lower row is passed over, since it holds nothing in the
        // stretch, and so is never needed. Such an amoebot can then always contract at a run's
        // eastern end. Otherwise it could be stuck beside the next run without touching it.
        if contact.slot.end() == End::Head && lanes.columns[contact.above].upper.is_none() {
            return;
        }
        // Of those between the same two runs, each takes the place of the one before it, unless that
        // is the first or a body.
        let runs = Some((run_of[contact.below], run_of[contact.above]));
        let is_first = runs != touching;
        if !is_first && may_replace_latest {
            contacts.pop();
        }
        contacts.push(contact);
        touching = runs;
        may_replace_latest = !is_first && !is_body(lanes, &contact);
    });
    contacts
}
